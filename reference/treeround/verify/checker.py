"""Checking a whole result, and judging somebody else's answer."""

import json
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from typing import Any

from treeround.verify.base import MalformedError, field, number, require, require_equal, text
from treeround.verify.commtree import CommTree
from treeround.verify.embeddings import embedding_stretch, mixture_stretch
from treeround.verify.instance import Instance
from treeround.verify.kmedian import KMedian
from treeround.verify.problems import Problem
from treeround.verify.steiner import Steiner

_PROBLEMS: dict[str, Callable[[Instance], Problem]] = {
    "kmedian": KMedian,
    "steiner": Steiner,
    "commtree": CommTree,
}
_EMBEDDINGS = {"embed": embedding_stretch, "mixture": mixture_stretch}


def load(content: str, *, numbers_as_text: bool = False) -> Any:
    """Parse JSON, refusing a repeated key: two readers could then see two different claims."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(dict(pairs)) < len(pairs):
            raise ValueError("a key appears twice in one object")
        return dict(pairs)

    try:
        return json.loads(
            content, parse_float=str, parse_int=str if numbers_as_text else None, object_pairs_hook=unique
        )
    except (ValueError, RecursionError) as error:
        raise MalformedError(f"not valid JSON: {error}") from None


def verify(result: Any) -> list[str]:
    """Check a parsed result, and return what was established, a sentence each.

    Raises `RejectedError` for a false claim, and `MalformedError` for a document that is no result.
    """
    if not isinstance(result, dict) or result.get("format") != "treeround-result":
        raise MalformedError("this is not a treeround-result; to judge a bare answer, give its instance too")
    if field(result, "version", int) != 1:
        raise MalformedError("this checker reads results of version 1")
    kind, instance = field(result, "problem", str), Instance(field(result, "instance", dict))
    if kind in _EMBEDDINGS:
        stretch = _EMBEDDINGS[kind](instance, result)
        require_equal(result, "stretch", stretch)
        _check_guarantee(result, stretch, Fraction(1))
        return [f"every tree is an HST that dominates the graph, and the stretch is {text(stretch)}"]
    if kind not in _PROBLEMS:
        raise MalformedError(f"the problem {kind[:40]!r} is not known")
    problem = _PROBLEMS[kind](instance)
    answers = {"the answer": result}
    answers |= {
        f"the {key} answer": field(result, key, dict) for key in ("improved", "optimal") if key in result
    }
    costs = {}
    for name, answer in answers.items():
        costs[name] = problem.cost(answer)
        require_equal(answer, "cost", costs[name])
    bound = problem.lower_bound(result)
    for name, answer in answers.items():
        _check_against_bound(answer, costs[name], bound, problem.grain)
    ordered = list(costs.values())
    require(ordered == sorted(ordered, reverse=True), "order", "an improved or optimal answer costs more")
    if kind != "commtree" or result.get("guarantee", "") is not None:
        _check_guarantee(result, costs["the answer"], bound)
    findings = [f"{name} is feasible and costs {text(cost)}" for name, cost in costs.items()]
    return [*findings, f"no answer costs less than {text(bound)}"]


def _check_against_bound(answer: Any, cost: Fraction, bound: Fraction, grain: Fraction) -> None:
    require_equal(answer, "lower_bound", bound)
    if bound or not cost:
        require_equal(answer, "ratio", cost / bound if bound else Fraction(1))
    else:
        require(answer.get("ratio", "") is None, "ratio", "the lower bound is 0, so there is no ratio")
    stated = field(answer, "proved_optimal", bool)
    require(stated == (cost - grain < bound), "proved_optimal", "the cost and the lower bound say otherwise")


def _check_guarantee(result: Any, cost: Fraction, bound: Fraction) -> None:
    factor = number(field(result, "guarantee", str), "the guarantee")
    require(cost <= factor * bound, "guarantee", "the result is worse than its stated guarantee")


def judge(instance: Any, problem: str, answer: str) -> Fraction:
    """Check an answer to a `treeround-instance` document, and return its cost.

    `answer` is JSON with `centers` or `edges` and perhaps `cost`; or a bare JSON list; or lines of
    labels, after an optional `VALUE cost` line as in PACE 2018.
    """
    if problem not in _PROBLEMS:
        raise MalformedError(f"the problem {problem[:40]!r} is not one of {', '.join(_PROBLEMS)}")
    key = "centers" if problem == "kmedian" else "edges"
    parsed = _parse_answer(answer, key)
    graph = Instance(instance)
    checker = _PROBLEMS[problem](graph)
    if isinstance(checker, Steiner) and "vertices" not in parsed:
        ends = [
            v
            for edge in field(parsed, key, list)
            if isinstance(edge, list)
            for v in edge
            if isinstance(v, str)
        ]
        common = (
            set.intersection(set(range(graph.n)), *checker.groups) if checker.root is None else {checker.root}
        )
        parsed["vertices"] = list(dict.fromkeys(ends)) or [graph.labels[min(common, default=0)]]
    cost = checker.cost(parsed)
    if (stated := parsed.get("cost")) is not None:
        if isinstance(stated, str) and re.fullmatch(r"[0-9]+(\.[0-9]*)?([eE][-+]?[0-9]{1,4})?", stated):
            stated = text(Fraction(Decimal(stated)))
        require_equal({"cost": stated}, "cost", cost)
    return cost


def _parse_answer(answer: str, key: str) -> dict[str, Any]:
    if answer.lstrip()[:1] in ("{", "["):
        parsed = load(answer, numbers_as_text=True)
        return parsed if isinstance(parsed, dict) else {key: parsed}
    rows = [words for line in answer.splitlines() if (words := line.replace(",", " ").split())]
    stated = rows.pop(0)[-1] if rows and rows[0][0].upper() == "VALUE" else None
    return {key: [word for row in rows for word in row] if key == "centers" else rows, "cost": stated}
