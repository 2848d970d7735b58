"""Undirected graphs with rational costs and any hashable labels.

Inside treeround a vertex is its position in `labels`. That order is the *vertex order*, which
breaks every tie.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any

from treeround.errors import InputError
from treeround.exact.rationals import Number, nonnegative, rational_text, total
from treeround.pairs import Pair, Weights
from treeround.pairs import pair as pair

if TYPE_CHECKING:
    from treeround.metric import Metric

__all__ = ["Graph", "Pair", "Weights", "as_graph"]


@dataclass(frozen=True)
class Graph:
    """A simple graph. `costs` maps each edge (u, v), u < v, to its cost, in sorted order.

    Build one with `from_edges`, `from_matrix` or `from_networkx`, which check their input.

    >>> graph = Graph.from_edges([("a", "b", 1), ("b", "c", "1/2")])
    >>> graph.metric.distance(graph.index("a"), graph.index("c"))
    Fraction(3, 2)
    """

    labels: tuple[Hashable, ...]
    costs: Mapping[Pair, Fraction]

    def __post_init__(self) -> None:
        if not self.labels:
            raise InputError("the graph has no vertices")
        if len(self._positions) < len(self.labels):
            twice = next(label for i, label in enumerate(self.labels) if self._positions[label] != i)
            raise InputError(f"vertex {twice!r} is listed twice")

    @classmethod
    def from_edges(
        cls, edges: Iterable[tuple[Hashable, Hashable, Number]], vertices: Iterable[Hashable] = ()
    ) -> Graph:
        """Order the vertices as in `vertices`, then by first appearance.

        Loops are dropped, and of parallel edges the cheapest stays: no optimum uses the others.
        """
        labels = list(vertices)
        position = {label: i for i, label in enumerate(labels)}
        costs: dict[Pair, Fraction] = {}
        for edge in edges:
            if not isinstance(edge, Sequence) or len(edge) != 3:
                raise InputError(f"edge {edge!r} is not of the form (u, v, cost)")
            a, b, value = edge
            cost = nonnegative(value, f"the cost of edge {a!r}–{b!r}")
            for label in (a, b):
                if position.setdefault(label, len(labels)) == len(labels):
                    labels.append(label)
            key = pair(position[a], position[b])
            if key[0] != key[1] and (key not in costs or cost < costs[key]):
                costs[key] = cost
        return cls(tuple(labels), dict(sorted(costs.items())))

    @classmethod
    def from_matrix(cls, matrix: Iterable[Iterable[Any]], labels: Iterable[Hashable] | None = None) -> Graph:
        """Read a symmetric matrix as a complete graph; `None` marks a missing edge."""
        rows = [list(row) for row in matrix]
        names = tuple(range(len(rows)) if labels is None else labels)
        if len(names) != len(rows) or any(len(row) != len(rows) for row in rows):
            raise InputError(f"the matrix is not {len(names)} by {len(names)}")

        def entry(u: int, v: int) -> Fraction | None:
            value = rows[u][v]
            return None if value is None else nonnegative(value, f"entry ({names[u]!r}, {names[v]!r})")

        costs: dict[Pair, Fraction] = {}
        for u in range(len(rows)):
            entry(u, u)  # A loop is dropped, but it has to be a valid cost.
            for v in range(u + 1, len(rows)):
                there, back = entry(u, v), entry(v, u)
                if there != back:
                    shown = ["missing" if c is None else rational_text(c) for c in (there, back)]
                    raise InputError(
                        f"the matrix is not symmetric: {names[u]!r} to {names[v]!r} is {shown[0]}, "
                        f"the way back is {shown[1]}"
                    )
                if there is not None:
                    costs[u, v] = there
        return cls(names, costs)

    @classmethod
    def from_networkx(cls, graph: Any, weight: str = "weight") -> Graph:
        """Read an undirected networkx graph in its node order. An edge without `weight` costs 1."""
        if graph.is_directed():
            raise InputError("the graph is directed; treeround needs an undirected one")
        return cls.from_edges(graph.edges(data=weight, default=1), graph.nodes)

    @property
    def n(self) -> int:
        """The number of vertices."""
        return len(self.labels)

    @cached_property
    def _positions(self) -> dict[Hashable, int]:
        return {label: i for i, label in enumerate(self.labels)}

    def index(self, label: Hashable, what: str = "vertex") -> int:
        """Return the position of a label, or raise `InputError` naming `what`."""
        try:
            return self._positions[label]
        except (KeyError, TypeError):
            raise InputError(f"{what} {label!r} is not in the graph") from None

    def weights(self, values: Mapping[Any, Number], what: str = "x") -> dict[Pair, Fraction]:
        """Turn `{(label, label): number}` into `Weights`, adding the two orientations of a pair."""
        result: dict[Pair, Fraction] = {}
        for (a, b), value in values.items():
            key = pair(self.index(a, f"{what}: vertex"), self.index(b, f"{what}: vertex"))
            amount = nonnegative(value, f"{what} of {a!r}–{b!r}")
            if amount and key[0] != key[1]:
                result[key] = result.get(key, 0) + amount
        return dict(sorted(result.items()))

    def cost(self, edges: Iterable[Pair]) -> Fraction:
        """Return the total cost of some edges."""
        return total(self.costs[edge] for edge in edges)

    def named(self, edges: Iterable[Pair]) -> tuple[tuple[Hashable, Hashable], ...]:
        """Return edges as pairs of labels."""
        return tuple((self.labels[u], self.labels[v]) for u, v in edges)

    @cached_property
    def neighbours(self) -> list[list[int]]:
        """The neighbours of each vertex, in vertex order."""
        lists: list[list[int]] = [[] for _ in self.labels]
        for u, v in self.costs:
            lists[u].append(v)
            lists[v].append(u)
        return lists

    def component(self, start: int) -> list[int]:
        """Return the vertices that `start` can reach, in vertex order."""
        if hasattr(self.costs, "component"):  # `DenseCosts`, which is not imported, as it loads numpy.
            return list(self.costs.component(start))
        seen, stack = {start}, [start]
        while stack:
            fresh = set(self.neighbours[stack.pop()]) - seen
            seen |= fresh
            stack.extend(fresh)
        return sorted(seen)

    def require_connected(self) -> None:
        """Raise `InputError`, naming two vertices, unless the graph is connected."""
        reached = set(self.component(0))
        if len(reached) < self.n:
            far = next(label for v, label in enumerate(self.labels) if v not in reached)
            raise InputError(f"the graph is not connected: no path joins {self.labels[0]!r} and {far!r}")

    def induced(self, vertices: Iterable[int]) -> Graph:
        """Return the subgraph on `vertices`, keeping their order and labels."""
        position = {v: i for i, v in enumerate(sorted(vertices))}
        if len(position) == self.n:
            return self
        if hasattr(self.costs, "induced"):
            return Graph(tuple(self.labels[v] for v in position), self.costs.induced(list(position)))
        costs = {
            (position[u], position[v]): cost
            for (u, v), cost in self.costs.items()
            if u in position and v in position
        }
        return Graph(tuple(self.labels[v] for v in position), costs)

    @cached_property
    def metric(self) -> Metric:
        """The shortest-path distances. Raises `InputError` if the graph is not connected."""
        from treeround.metric import Metric

        return Metric.of(self)


def as_graph(source: Any) -> Graph:
    """Accept a `Graph`, a networkx graph or a square matrix."""
    if isinstance(source, Graph):
        return source
    if hasattr(source, "is_directed"):
        return Graph.from_networkx(source)
    try:
        return Graph.from_matrix(source)
    except TypeError:
        raise InputError("expected a Graph, a networkx graph or a square matrix") from None
