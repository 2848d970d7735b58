"""What a file holds, whichever format it came in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING

from treeround.errors import InputError
from treeround.graph import Graph, Weights

if TYPE_CHECKING:
    from treeround.commtree import CommTreeInstance
    from treeround.kmedian import KMedianInstance
    from treeround.steiner import SteinerInstance


@dataclass(frozen=True)
class Dataset:
    """A graph with text labels, and whatever else the file gave; the rest is `None`.

    Vertices are positions in `graph.labels`. `coordinates` serve pictures only. `reading` says in one
    line how the file was read, and `notes` what was inferred or left out. `distances` is "given" if
    k-median is to use the costs as they stand, and "closure" if it takes shortest paths. `doubt` is
    why `kmedian` refuses edges that may as well be clients by sites; the graph is the same either way.
    """

    graph: Graph
    format: str = "json"
    k: int | None = None
    demands: tuple[Fraction, ...] | None = None
    candidates: tuple[int, ...] | None = None
    groups: tuple[tuple[int, ...], ...] | None = None
    root: int | None = None
    x: Weights | None = None
    requirements: Weights | None = None
    coordinates: Mapping[int, tuple[Fraction, Fraction]] | None = None
    notes: tuple[str, ...] = ()
    reading: str = field(default="", compare=False)
    distances: str = "closure"
    doubt: str | None = field(default=None, compare=False)

    # The solvers are imported on use, so that a bad file is refused before they load.

    def kmedian(self, k: int | None = None, *, distances: str | None = None) -> KMedianInstance:
        """Return the k-median instance. By default every vertex is a site and has demand 1."""
        from treeround.kmedian import KMedianInstance

        k = self.k if k is None else k
        if k is None:
            raise InputError("the file does not say how many centres to open; give -k")
        if self.doubt and self.candidates is None:
            raise InputError(self.doubt)
        n = self.graph.n
        sites = tuple(range(n)) if self.candidates is None else self.candidates
        demands = self.demands or (Fraction(1),) * n
        return KMedianInstance(self.graph, k, demands, sites, distances or self.distances)

    def steiner(self, root: str | None = None) -> SteinerInstance:
        """Return the group Steiner instance, rooted at the label `root` or else as the file says."""
        from treeround.steiner import SteinerInstance

        if self.groups is None:
            raise InputError("the file has no terminals or groups; give them with --groups FILE")
        return SteinerInstance(
            self.graph, self.groups, self.root if root is None else self.graph.index(root, "root")
        )

    def commtree(self) -> CommTreeInstance:
        """Return the communication tree instance. By default every pair requires 1."""
        from treeround.commtree import CommTreeInstance

        if self.requirements is None:
            return CommTreeInstance.of(self.graph)
        return CommTreeInstance(self.graph, self.requirements)

    def weights(self) -> Weights:
        """Return x for an embedding. By default it is 1 on every edge."""
        return dict.fromkeys(self.graph.costs, Fraction(1)) if self.x is None else self.x
