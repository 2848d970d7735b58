"""The readers' way from directed costs to a graph, with a note on whatever is dropped or merged."""

from collections.abc import Sequence

from treeround.graph import Graph, Weights
from treeround.inputs.arcs import Arcs as _Arcs
from treeround.inputs.arcs import Costs, Merger, once_a_pair


class Arcs(_Arcs):
    """Arcs read from a file."""

    def graph(self, labels: Sequence[str], symmetrize: str | None, *, directed: bool = False) -> Graph:
        """Merge the two directions of each pair."""
        return Graph(tuple(labels), self.costs(Merger(labels, symmetrize), directed=directed))


def merge_requirements(entries: Costs, labels: Sequence[str], what: str, symmetrize: str | None) -> Weights:
    """Count each unordered pair once."""
    return once_a_pair(entries, Merger(labels, symmetrize, f"the values of {what}"))
