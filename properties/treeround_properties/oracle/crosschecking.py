"""Drive a candidate with generated cases, and shrink the first failure."""

import copy
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from treeround.errors import InputError
from treeround.exact.rationals import Number, nonnegative, rational_text
from treeround.progress import report
from treeround_properties.cases import Document
from treeround_properties.evidence import Violation
from treeround_properties.oracle.judging import as_json, check_output
from treeround_properties.oracle.process import Program
from treeround_properties.oracle.stage import VERSION
from treeround_properties.oracle.stages import answer, stage_inputs
from treeround_properties.search import search

Candidate = Callable[[Document], Any]

DEFAULT_EXAMPLES = 1000


@dataclass
class Outcome:
    """`failure` is `None`, or the smallest failing case in the format `treeround-failure`."""

    stage: str
    passed: int = 0
    skipped: int = 0
    near_ties: list[str] = field(default_factory=list)
    failure: Document | None = None


def crosscheck(
    stage: str,
    candidate: Candidate,
    *,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    strict: bool = False,
    tolerance: Number = 0,
    max_vertices: int = 8,
    builder: str | None = None,
    replay: Document | None = None,
) -> Outcome:
    """Check a callable that takes a stage's input and returns its output, or `{"skip": reason}`.

    With `replay`, only that input is tried. A candidate that skips every case fails.
    """
    room = nonnegative(tolerance, "the tolerance")
    # Small cases come first: a failure among them needs little shrinking.
    phases = [
        (stage_inputs(stage, max_vertices=size, builder=builder), amount)
        for size, amount in (
            (min(3, max_vertices), examples // 20),
            (min(5, max_vertices), examples // 5),
            (max_vertices, examples - examples // 20 - examples // 5),
        )
    ]
    if examples < 1:
        raise InputError("the number of examples must be 1 or more")
    outcome = Outcome(stage)
    outputs: dict[str, Any] = {}  # What the candidate gave for each failing input.

    def attempt(document: Document) -> None:
        report("shrinking a failure" if outputs else f"{outcome.passed} cases passed")
        output = None
        try:
            output = _call(candidate, document)
            if isinstance(output, dict) and "skip" in output:
                outcome.skipped += not outputs
                return
            near_ties = check_output(stage, document, output, strict=strict, tolerance=room)
        except Violation:
            outputs[repr(document)] = output
            raise
        if not outputs:
            outcome.passed += 1
            outcome.near_ties += near_ties[:1]

    found = None
    if replay is None:
        searches = (
            search(inputs, attempt, examples=amount, seed=seed) for inputs, amount in phases if amount
        )
        found = next(filter(None, searches), None)
    else:
        answer(stage, replay)
        try:
            attempt(replay)
        except Violation as violation:
            found = replay, violation
    head = {
        "format": "treeround-failure",
        "version": VERSION,
        "stage": stage,
        "strict": strict,
        "tolerance": rational_text(room),
    }
    if found:
        document, failed = found
        outcome.failure = head | {"claim": failed.claim, "detail": failed.detail, "input": document}
        outcome.failure |= {"output": outputs[repr(document)], "expected": answer(stage, document)}
    elif not outcome.passed:
        outcome.failure = head | {"claim": "skip", "detail": "the candidate skipped every case"}
    return outcome


def _call(candidate: Candidate, document: Document) -> Any:
    try:
        output = candidate(copy.deepcopy(document))
    except Exception as error:
        if isinstance(candidate, Program):
            raise
        raise Violation("crash", f"the candidate raised {type(error).__name__}: {error}") from error
    try:
        return as_json(output)
    except InputError as error:
        raise Violation("output", str(error)) from None


def assert_conforms(stage: str, candidate: Candidate, **options: Any) -> None:
    """For pytest: raise `Violation`, with the smallest failing case, unless `crosscheck` passes.

    >>> assert_conforms("tree-flows", lambda case: answer("tree-flows", case), examples=20, strict=True)
    """
    if failure := crosscheck(stage, candidate, **options).failure:
        shown = "".join(
            f"\n{key}: {failure[key]}" for key in ("input", "output", "expected") if key in failure
        )
        raise Violation(failure["claim"], failure["detail"] + shown)
