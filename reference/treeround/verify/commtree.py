"""Communication spanning trees: the cost of a tree, and the bound Σ w·d."""

from fractions import Fraction
from typing import Any

from treeround.verify.base import field
from treeround.verify.instance import Instance, walk


class CommTree:
    """No spanning tree brings a pair closer than the graph does."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.requirements, self.scale = instance.amounts("requirements")
        self.grain = Fraction(1, instance.scale * self.scale)

    def cost(self, answer: Any) -> Fraction:
        arcs = self.instance.tree(field(answer, "edges", list), set(range(self.instance.n)))
        along = [walk(arcs, source) for source in range(self.instance.n)]
        return sum(amount * along[u][v] for (u, v), amount in self.requirements.items()) * self.grain

    def lower_bound(self, result: Any) -> Fraction:
        return self.instance.volume(self.requirements, self.scale)
