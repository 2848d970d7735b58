"""Judge one output: is it valid, and is it identical to ours?"""

import json
import numbers
from collections.abc import Iterator, Mapping
from decimal import Decimal
from fractions import Fraction
from itertools import zip_longest
from typing import Any

from treeround.errors import InputError
from treeround.exact.integers import scatter
from treeround.exact.rationals import Number, nonnegative, rational, rational_text
from treeround.formats.documents.values import as_object
from treeround_properties.cases import Document
from treeround_properties.evidence import Evidence, Violation, show
from treeround_properties.oracle.stage import Stage
from treeround_properties.oracle.stages import stage_named

_NUDGES = 40


def as_json(value: Any, depth: int = 0) -> Any:
    """Turn what a Python callable returns into JSON data. Numbers become exact text."""
    if depth > 20:
        raise InputError("the output is nested too deeply")
    if hasattr(value, "tolist"):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): as_json(item, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple | set | frozenset):
        return [as_json(item, depth + 1) for item in value]
    if isinstance(value, Fraction):
        return rational_text(value)
    is_plain = value is None or isinstance(value, str | int)
    return value if is_plain else str(value) if isinstance(value, numbers.Number | Decimal) else repr(value)


def check_output(
    stage: str, document: Document, output: Any, *, strict: bool = False, tolerance: Number = 0
) -> list[str]:
    """Raise `Violation` unless the output is valid and, if `strict`, canonical. Returns the near-ties.

    The violation names the claim, and the first step at which the output differs from ours.
    """
    case, room = stage_named(stage)(document), nonnegative(tolerance, "the tolerance")
    ours = case.normal(case.answer())
    ev = Evidence(case.claim, room)
    try:
        output = as_object(as_json(output), "the output")
        theirs = case.normal(output)
        difference = _first_difference(ours, theirs, room)
        try:
            case.check(output, ev)
        except Violation as violation:
            raise Violation(
                violation.claim,
                violation.detail + (f"\nFirst difference: {difference}" if difference else ""),
            ) from None
    except InputError as error:
        raise Violation("output", str(error)) from None
    if strict and difference and not ev.near_ties:
        if not (
            room
            and any(not _first_difference(other, theirs, 4 * room) for other in _nudged_answers(case, room))
        ):
            raise Violation("canonical", f"the output is valid but not ours.\nFirst difference: {difference}")
        ev.near_ties.append(f"{difference}; yours is our answer for an input within the tolerance")
    return ev.near_ties


def _first_difference(ours: dict[str, Any], theirs: dict[str, Any], tolerance: Fraction) -> str | None:
    def same(a: Any, b: Any) -> bool:
        if isinstance(a, list) and isinstance(b, list):
            return len(a) == len(b) and all(map(same, a, b))
        if isinstance(a, Fraction) and isinstance(b, Fraction):
            return abs(a - b) <= tolerance * max(abs(a), abs(b), Fraction(not a or not b))
        return bool(a == b)

    def text(value: Any) -> str:
        if isinstance(value, list):
            return "[" + ", ".join(map(text, value)) + "]"
        return "nothing" if value is None else show(value) if isinstance(value, Fraction) else str(value)

    for name in (name for both in zip_longest(ours, theirs) for name in both if name):
        if not same(ours.get(name), theirs.get(name)):
            return f"{name}: ours is {text(ours.get(name))}, yours is {text(theirs.get(name))}"
    return None


def _nudged_answers(case: Stage, tolerance: Fraction) -> Iterator[dict[str, Any]]:
    """Yield our answers when each cost, x and requirement is moved by at most the tolerance."""
    keys = [key for key in ("edges", "x", "requirements") if key in case.document]
    for attempt in range(_NUDGES if keys else 0):
        document = json.loads(json.dumps(case.document))
        entries = (entry for key in keys for entry in document[key])
        for i, entry in enumerate(entries):
            nudge = Fraction(scatter(attempt * 1000 + i) - 32768, 32768) * min(tolerance, Fraction(1, 100))
            entry[2] = rational_text(rational(entry[2]) * (1 + nudge))
        try:
            nudged = type(case)(document)
        except InputError:
            continue  # The input's tree no longer fits its graph.
        yield nudged.normal(nudged.answer())
