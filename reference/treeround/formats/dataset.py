"""What a file holds, whichever format it came in."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from treeround.graph import Graph, Weights


@dataclass(frozen=True)
class Dataset:
    """A graph with text labels, and whatever else the file gave; the rest is `None`.

    Vertices are positions in `graph.labels`. `coordinates` serve pictures only. `notes` are remarks
    for the user about how the file was read.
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
