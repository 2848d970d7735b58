"""A result for people, written from its JSON."""

from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from typing import Any

from treeround.exact.rationals import decimal_text

_TITLES = {
    "kmedian": "k-median",
    "steiner": "Group Steiner tree",
    "commtree": "Communication spanning tree",
    "embed": "Tree embedding",
    "mixture": "Mixture of trees",
}


def number(text: str) -> str:
    """Write a rational given as text: exactly if it is short, with its decimal value if that helps."""
    value = Fraction(*(int(Decimal(part)) for part in text.split("/")))
    if len(text) > 24:
        return f"≈ {decimal_text(value, 16)}"
    return text if value.denominator == 1 else f"{text} ≈ {decimal_text(value, 7)}"


def _row(name: str, value: object) -> str:
    return f"  {name:<13}{value}"


def _answer(answer: dict[str, Any], *, bound: bool) -> Iterator[str]:
    if "centers" in answer:
        yield _row("centres", ", ".join(answer["centers"]))
    else:
        alone = f"none; the tree is the vertex {answer['vertices'][0]}" if "vertices" in answer else "none"
        yield _row("edges", ", ".join(f"{u}–{v}" for u, v in answer["edges"]) or alone)
    yield _row("cost", number(answer["cost"]) + "  (proved optimal)" * answer["proved_optimal"])
    if bound:
        yield _row("lower bound", number(answer["lower_bound"]))
    yield _row("ratio", "none: the lower bound is 0" if answer["ratio"] is None else number(answer["ratio"]))


def _count(items: list[Any], one: str, several: str) -> str:
    return f"{len(items)} {one if len(items) == 1 else several}"


def summary(document: dict[str, Any]) -> Iterator[str]:
    """Yield the lines."""
    instance, problem = document["instance"], document["problem"]
    facts = [_count(instance["vertices"], "vertex", "vertices"), _count(instance["edges"], "edge", "edges")]
    facts += [f"k = {instance['k']}"] if "k" in instance else []
    facts += [_count(instance["groups"], "group", "groups")] if "groups" in instance else []
    facts += [f"{key} {document[key]}" for key in ("builder", "method", "separation") if key in document]
    yield f"{_TITLES[problem]}: {', '.join(facts)}"
    if problem == "embed":
        yield _row("tree", f"{len(document['tree'])} nodes (see --json, --explain or --plot)")
        yield _row("cost", number(document["cost"]) + "  (Σ x·d_T)")
        yield _row("lower bound", number(document["lower_bound"]) + "  (Σ x·d)")
        yield _row("stretch", number(document["stretch"]) + "  (their ratio)")
    elif problem == "mixture":
        yield _row("trees", len(document["trees"]))
        yield _row("stretch", number(document["stretch"]) + "  (the largest expected stretch of an edge)")
    else:
        yield from _answer(document, bound=True)
    measure = "stretch" if "stretch" in document else "ratio"
    yield _row(
        "guarantee",
        f"{measure} ≤ {number(document['guarantee'])}, proved" if document["guarantee"] else "none",
    )
    for key, title in (
        ("improved", "Improved by local search"),
        ("optimal", "Optimal, by exhaustive search"),
    ):
        if key in document:
            yield title
            yield from _answer(document[key], bound=False)
    yield from document["notes"]
