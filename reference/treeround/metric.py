"""Exact shortest-path distances.

All distances share one denominator, so the matrix holds integers: machine words when the longest
possible path fits, Python integers otherwise.
"""

from __future__ import annotations

import heapq
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from treeround.errors import TooLargeError
from treeround.exact.integers import IntArray, integer_array
from treeround.exact.rationals import scaled, total
from treeround.graph import Graph, Pair, Weights, pair
from treeround.progress import report

__all__ = ["Metric"]

MAX_MATRIX_BYTES = 4 * 2**30

Adjacency = Mapping[int, Sequence[tuple[int, int]]]
"""For each vertex, its (neighbour, length) pairs."""


@dataclass(frozen=True, eq=False)
class Metric:
    """The distance between u and v is `matrix[u, v] / scale`; distinct vertices may be at distance 0."""

    graph: Graph
    matrix: IntArray
    scale: int

    @classmethod
    def of(cls, graph: Graph) -> Metric:
        """Compute all distances of a connected graph; `graph.metric` does so once and keeps them."""
        graph.require_connected()
        report("shortest paths")
        lengths, scale = scaled(graph.costs.values())
        infinity = max(lengths, default=0) * graph.n + 1
        if graph.n**2 * max(64, infinity.bit_length()) > 8 * MAX_MATRIX_BYTES:
            raise TooLargeError(
                f"the distances among {graph.n} vertices, {infinity.bit_length()} bits each over their common "
                f"denominator, would take more than {MAX_MATRIX_BYTES >> 30} GiB"
            )
        # A step of Dijkstra in Python costs about 200 vectorised steps on machine words, or 4 on objects.
        relative_cost = 200 if 2 * infinity < 2**63 else 4
        if (2 * len(lengths) + 4 * graph.n) * relative_cost < graph.n**2:
            arcs = adjacency(range(graph.n), dict(zip(graph.costs, lengths, strict=True)))
            matrix = integer_array(np.zeros((graph.n, graph.n), dtype=np.int64), 2 * infinity)
            for source in range(graph.n):
                distances = dijkstra(arcs, source)
                matrix[source] = [distances[v] for v in range(graph.n)]
        else:
            matrix = integer_array([infinity], 2 * infinity).repeat(graph.n**2).reshape(graph.n, graph.n)
            us, vs = np.array(list(graph.costs), dtype=np.intp).reshape(-1, 2).T
            matrix[us, vs] = matrix[vs, us] = integer_array(lengths, 2 * infinity)
            np.fill_diagonal(matrix, 0)
            matrix = closure(matrix, range(graph.n))
        matrix.flags.writeable = False
        return cls(graph, matrix, scale)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return self.graph.n

    def distance(self, u: int, v: int) -> Fraction:
        """Return d(u, v)."""
        return Fraction(int(self.matrix[u, v]), self.scale)

    def volume(self, x: Weights) -> Fraction:
        """Return the paper's vol(G) = Σ x(u, v)·d(u, v)."""
        amounts, denominator = scaled(x.values())
        lengths = (self.matrix.item(key) for key in x)
        return Fraction(sum(a * d for a, d in zip(amounts, lengths, strict=True)), denominator * self.scale)

    @cached_property
    def _ranked(self) -> tuple[list[int], IntArray]:
        # Sorting, not hashing: differences of powers of two collide badly in Python's hash.
        upper = np.triu(np.ones(self.matrix.shape, dtype=bool))
        entries = self.matrix[upper]
        order = np.argsort(entries, kind="stable")
        fresh = np.append(True, entries[order[1:]] != entries[order[:-1]])
        flat, ranks = np.empty(len(entries), dtype=np.int32), np.zeros(self.matrix.shape, dtype=np.int32)
        flat[order] = fresh.cumsum() - 1
        ranks[upper] = flat
        return entries[order[fresh]].tolist(), np.maximum(ranks, ranks.T)

    @property
    def ranks(self) -> IntArray:
        """Each distance's position among the distinct distances: machine words that compare the same."""
        return self._ranked[1]

    @property
    def levels(self) -> list[int]:
        """The distinct entries of `matrix`, ascending: `levels[ranks[u, v]] == matrix[u, v]`."""
        return self._ranked[0]

    @cached_property
    def level_array(self) -> IntArray:
        """`levels` as an array, to turn many ranks into lengths at once."""
        return np.array(self.levels, dtype=self.matrix.dtype)

    def rank_within(self, radius: Fraction) -> int:
        """Return r such that d(u, v) ≤ radius exactly when `ranks[u, v] ≤ r`."""
        return bisect_right(self.levels, radius * self.scale // 1) - 1

    def block(self, vertices: Sequence[int]) -> IntArray:
        """Return the ranks among some vertices."""
        return self.ranks.take(vertices, axis=0).take(vertices, axis=1)

    def diameter(self, vertices: Sequence[int]) -> Fraction:
        """Return the weak diameter: the largest distance, in the whole graph, between two of `vertices`."""
        return Fraction(self.levels[self.block(vertices).max()], self.scale)

    @cached_property
    def arcs(self) -> Adjacency:
        """The edges that are shortest paths, with lengths in units of 1/scale."""
        tight = {
            edge: self.matrix.item(edge)
            for edge, cost in self.graph.costs.items()
            if self.matrix.item(edge) * cost.denominator == cost.numerator * self.scale
        }
        return adjacency(range(self.n), tight)

    def path(self, source: int, target: int) -> list[Pair]:
        """Return the edges of a shortest path: of those with fewest edges, the first in vertex order."""
        to_target = self.matrix[target].tolist()
        previous = {source: source}
        queue = [source]
        for u in queue:
            if target in previous:
                break
            for v, length in self.arcs[u]:
                if length + to_target[v] == to_target[u] and v not in previous:
                    previous[v] = u
                    queue.append(v)
        edges = []
        while target != source:
            edges.append(pair(previous[target], target))
            target = previous[target]
        return edges[::-1]

    def shortened(self) -> list[Pair]:
        """Return the edges that cost more than the distance between their ends."""
        return [
            edge
            for edge, cost in self.graph.costs.items()
            if self.matrix.item(edge) * cost.denominator != cost.numerator * self.scale
        ]

    def service_cost(self, demands: Sequence[Fraction], centers: Sequence[int]) -> Fraction:
        """Return Σ demand(u)·d(u, centers)."""
        nearest = self.matrix.take(centers, axis=1).min(axis=1).tolist()
        return total(demand * d for demand, d in zip(demands, nearest, strict=True)) / self.scale


def closure(matrix: IntArray, through: Iterable[int]) -> IntArray:
    """Floyd–Warshall: shorten a symmetric matrix by paths whose inner vertices are in `through`."""
    work = matrix.astype(np.int32 if matrix.dtype != object and matrix.max() < 2**30 else matrix.dtype)
    for via in through:
        np.minimum(work, work[via, :, None] + work[via], out=work)
    return work.astype(matrix.dtype)


def adjacency(vertices: Iterable[int], lengths: Mapping[Pair, int]) -> Adjacency:
    """List the arcs out of each vertex; sorted edges give sorted neighbours."""
    arcs: dict[int, list[tuple[int, int]]] = {v: [] for v in vertices}
    for (u, v), length in lengths.items():
        arcs[u].append((v, length))
        arcs[v].append((u, length))
    return arcs


def dijkstra(arcs: Adjacency, source: int) -> dict[int, int]:
    """Return the distance to each vertex that `source` reaches."""
    settled: dict[int, int] = {}
    heap = [(0, source)]
    while heap:
        distance, u = heapq.heappop(heap)
        if u not in settled:
            settled[u] = distance
            for v, length in arcs[u]:
                if v not in settled:
                    heapq.heappush(heap, (distance + length, v))
    return settled
