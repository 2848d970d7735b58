"""The k-median problem of Section 4, with client demands and a subset of candidate sites."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from numbers import Integral
from typing import Any

from treeround.errors import InputError
from treeround.exact.integers import IntArray, integer_array
from treeround.exact.rationals import Number, nonnegative, scaled
from treeround.graph import Graph, as_graph


@dataclass(frozen=True)
class Centers:
    """An answer: the labels of k distinct sites, and their cost."""

    centers: tuple[Hashable, ...]
    cost: Fraction


@dataclass(frozen=True)
class KMedianInstance:
    """Open k of the `sites` so that Σ demands[u]·d(u, nearest open site) is least."""

    graph: Graph
    k: int
    demands: tuple[Fraction, ...]
    sites: tuple[int, ...]

    def __post_init__(self) -> None:
        if len(self.demands) != self.graph.n or min(self.demands) < 0:
            raise InputError("every vertex needs a demand of 0 or more")
        if list(self.sites) != sorted(set(self.sites) & set(range(self.graph.n))):
            raise InputError("sites must be distinct vertices, in vertex order")
        if not self.sites:
            raise InputError("there is no candidate site")
        if type(self.k) is not int or not 1 <= self.k <= len(self.sites):
            raise InputError(
                f"k is {self.k!r}; it must be a whole number from 1 to {len(self.sites)}, "
                "the number of candidate sites"
            )

    @classmethod
    def of(
        cls,
        graph: Any,
        k: int,
        *,
        demands: Mapping[Any, Number] | None = None,
        candidates: Iterable[Hashable] | None = None,
    ) -> KMedianInstance:
        """Build an instance from labels. `graph` is a `Graph`, a networkx graph or a matrix.

        Without `demands` every vertex has demand 1; with them, a vertex that is not listed has 0.
        Without `candidates` every vertex is a site.
        """
        graph = as_graph(graph)
        amounts = [Fraction(demands is None)] * graph.n
        for label, demand in (demands or {}).items():
            amounts[graph.index(label, "client")] = nonnegative(demand, f"the demand of {label!r}")
        sites = range(graph.n) if candidates is None else {graph.index(v, "candidate") for v in candidates}
        whole = isinstance(k, Integral) and not isinstance(k, bool)
        return cls(graph, int(k) if whole else k, tuple(amounts), tuple(sorted(sites)))

    @property
    def clients(self) -> list[int]:
        """The vertices with positive demand."""
        return [u for u, demand in enumerate(self.demands) if demand]

    @property
    def points(self) -> list[int]:
        """The clients and the sites: the vertices that become leaves of the tree."""
        return sorted({*self.clients, *self.sites})

    def cost(self, centers: Iterable[int]) -> Fraction:
        """Return the objective for some centres."""
        return self.graph.metric.service_cost(self.demands, list(centers))

    def answer(self, centers: Iterable[int]) -> Centers:
        """Name and price some centres, after adding the first unused sites until there are k."""
        chosen = set(centers)
        unused = [v for v in self.sites if v not in chosen]
        padded = sorted([*chosen, *unused[: self.k - len(chosen)]])
        return Centers(tuple(self.graph.labels[v] for v in padded), self.cost(padded))

    def service_matrix(self) -> IntArray:
        """Return demand × distance by client and site, scaled to integers whose sums cannot overflow."""
        demands, _ = scaled(self.demands[u] for u in self.clients)
        distances = self.graph.metric.matrix.take(self.clients, 0).take(self.sites, 1)
        largest = 4 * (sum(demands) + 1) * (int(distances.max(initial=0)) + 1)
        return integer_array(distances, largest) * integer_array(demands, largest)[:, None]
