"""Group Steiner trees: the cost of a tree, and the bound that a packing of cuts proves."""

import math
from fractions import Fraction
from typing import Any

from treeround.verify.base import field, number, require, require_equal
from treeround.verify.instance import Instance
from treeround.verify.steiner_search import search_bound


class Steiner:
    """A tree through the root crosses every cut around a group, so it pays for any packing of such cuts."""

    def __init__(self, instance: Instance) -> None:
        self.instance, document = instance, instance.document
        self.groups = [instance.vertices(group) for group in field(document, "groups", list)]
        self.root = instance.vertex(document["root"]) if "root" in document else None
        self.grain = Fraction(1, instance.scale)

    def cost(self, answer: Any) -> Fraction:
        vertices = self.instance.vertices(field(answer, "vertices", list))
        arcs = self.instance.tree(field(answer, "edges", list), vertices)
        require(self.root is None or self.root in vertices, "root", "the tree does not contain the root")
        for t, group in enumerate(self.groups, 1):
            require(group & vertices, "groups", f"the tree does not meet group {t}")
        return Fraction(sum(length for around in arcs for length, _ in around), 2 * self.instance.scale)

    def lower_bound(self, result: Any) -> Fraction:
        packings = field(field(result, "certificate", dict), "packings", list)
        roots = self.instance.vertices([field(packing, "root", str) for packing in packings])
        if self.root is None:
            covered = any(not any(map(self._could_be_root, group - roots)) for group in self.groups)
        else:
            covered = roots == {self.root}
        require(
            roots and covered,
            "roots",
            "there must be a packing for the root, or for each member of one group",
        )
        return min(map(self._value, packings))

    def search_bound(self, certificate: Any) -> Fraction:
        needs = self.groups if self.root is None else [*self.groups, {self.root}]
        return search_bound(self.instance, needs, certificate)

    def _could_be_root(self, vertex: int) -> bool:
        reached = self.instance.distances([vertex]).keys()
        return all(group & reached for group in self.groups)

    def _value(self, packing: Any) -> Fraction:
        instance, root = self.instance, self.instance.vertex(packing["root"])
        reached = instance.distances([root]).keys()
        groups = [group & reached for group in self.groups]
        cuts = [
            (
                instance.vertices(field(cut, "vertices", list)),
                number(field(cut, "weight", str), "a cut's weight"),
            )
            for cut in field(packing, "cuts", list)
        ]
        unit = math.lcm(*{weight.denominator for _, weight in cuts})
        load: dict[tuple[int, int], int] = {}
        for side, weight in cuts:
            separates = root not in side and any(group <= side for group in groups)
            require(
                separates, "cuts", "a cut must hold all of a group that the root can reach, and not the root"
            )
            share = int(weight * unit) * instance.scale
            for u in side:
                for _, v in instance.arcs[u]:
                    if v not in side:
                        edge = (u, v) if u < v else (v, u)
                        load[edge] = load.get(edge, 0) + share
        for (u, v), amount in load.items():
            name = f"{instance.labels[u]!r}–{instance.labels[v]!r}"
            require(
                amount <= instance.lengths[u, v] * unit, "packing", f"the cuts across {name} exceed its cost"
            )
        value = sum((weight for _, weight in cuts), Fraction(0))
        require_equal(packing, "value", value)
        return value
