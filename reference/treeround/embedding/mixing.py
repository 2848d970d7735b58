"""Theorem 1.1, constructively: a few trees whose mixture stretches no edge by much.

Each tree T gives the row Σ x(e)·d_T(e) ≥ 1 of the program min Σ x(e)·d(e). Its dual, scaled to total
1, is the best mixture of the trees so far, and the program's value is one over that mixture's
stretch. A builder run on x prices the next tree. Proof: `proofs_notes/mixture.md`.
"""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from treeround.embedding.builders import DEFAULT_BUILDER, stretch_bound
from treeround.embedding.hst import build_hst
from treeround.errors import InputError
from treeround.exact.rationals import Number, rational, total
from treeround.graph import Graph, Pair, as_graph
from treeround.lp.generation import canonical_dual, tilted
from treeround.lp.program import Point, Row
from treeround.lp.relaxation import Relaxation
from treeround.progress import report
from treeround.tree import Tree

if TYPE_CHECKING:
    from treeround.exact.logs import Expression

DEFAULT_ROUNDS = 30


@dataclass(frozen=True)
class Mixture:
    """HSTs with positive weights that add up to 1."""

    graph: Graph
    builder: str
    separation: Fraction
    trees: tuple[tuple[Fraction, Tree], ...]

    @cached_property
    def stretches(self) -> dict[Pair, Fraction]:
        """The expected d_T/d of each edge whose ends are at a positive distance."""
        distance = self.graph.metric.distance
        return {
            edge: total(weight * tree.distance(*edge) for weight, tree in self.trees) / distance(*edge)
            for edge in self.graph.costs
            if distance(*edge)
        }

    @property
    def stretch(self) -> Fraction:
        """The largest expected stretch of an edge; it bounds that of every pair."""
        return max(self.stretches.values(), default=Fraction(1))

    @property
    def guarantee(self) -> Expression:
        """The proved bound on `stretch`."""
        return stretch_bound(self.builder, self.graph.n, self.separation)


def mixture(
    graph: Any, *, builder: str = DEFAULT_BUILDER, separation: Number = 2, rounds: int = DEFAULT_ROUNDS
) -> Mixture:
    """Return at most m trees (one if m = 0) under which each edge's expected stretch is within `guarantee`.

    Trees are added until the builder finds no better one, or `rounds` trees have been priced and
    the guarantee is met. More rounds give a smaller stretch. Raises `InputError` as `embed` does.

    >>> mixture([[0, 1, 2], [1, 0, 1], [2, 1, 0]]).stretch
    Fraction(5, 2)
    """
    from treeround.exact.logs import expression, sign

    graph, s = as_graph(graph), rational(separation, "the separation")
    if rounds < 1:
        raise InputError(f"rounds is {rounds}; it must be 1 or more")
    metric = graph.metric
    # An edge longer than a path between its ends is stretched no more than that path's edges.
    edges = [(u, v) for u in range(graph.n) for v, length in metric.arcs[u] if u < v and length]
    lengths = [metric.matrix.item(edge) for edge in edges]

    def priced(x: list[int]) -> Row:
        weights = {edge: Fraction(amount) for edge, amount in zip(edges, x, strict=True) if amount}
        tree = build_hst(graph, weights, builder=builder, separation=s).tree
        spans = (int(2 * metric.scale * tree.distance(*edge)) for edge in edges)
        return Row(dict(enumerate(spans)), 2 * max(lengths, default=1), tree)

    # Pricing at x alone chases a few edges at a time; a fading memory of earlier x settles faster.
    memory = [2**20 * max(lengths) // (length * len(edges)) + 1 for length in lengths]
    first = priced(memory)
    if not edges:
        assert isinstance(first.tag, Tree)
        return Mixture(graph, builder, s, ((Fraction(1), first.tag),))
    master, bound, unit = Relaxation(len(edges), [first]), stretch_bound(builder, graph.n, s), max(lengths)
    objective = tilted(lengths)
    while True:
        point = master.solve(objective)
        stretch = unit / point.dot(lengths)
        report(f"mixture: {len(master.rows)} trees priced")
        row = None
        if len(master.rows) < rounds or sign(bound - expression(stretch)) < 0:
            memory = [(7 * old + point[e] * stretch * 2**20) // 8 + 1 for e, old in enumerate(memory)]
            tries = map(priced, (memory, [point.numerators.get(e, 0) for e in range(len(edges))]))
            row = next((row for row in tries if point.slack(row) < 0), None)
        if row is not None:
            master.add([row])
        elif objective is lengths:
            return Mixture(graph, builder, s, _weighted_trees(lengths, master.rows, point))
        else:
            objective = lengths


def _weighted_trees(lengths: list[int], rows: list[Row], point: Point) -> tuple[tuple[Fraction, Tree], ...]:
    dual = canonical_dual(lengths, rows, point)
    whole = total(dual.values())
    return tuple((weight / whole, row.tag) for row, weight in dual.items() if isinstance(row.tag, Tree))
