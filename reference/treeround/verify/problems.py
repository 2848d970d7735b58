"""For each problem: is an answer feasible, what does it cost, and what does the certificate prove?"""

import math
from fractions import Fraction
from typing import Any, Protocol

from treeround.verify.base import field, number, require, require_equal
from treeround.verify.instance import Instance, walk


class Problem(Protocol):
    """Every feasible answer costs a multiple of `grain`."""

    grain: Fraction

    def cost(self, answer: Any) -> Fraction:
        """Check that an answer is feasible, and return its cost."""

    def lower_bound(self, result: Any) -> Fraction:
        """Check the certificate, and return the bound that it proves."""


class KMedian:
    """For any multipliers α, no k sites cost less than Σ α_u − k·max_v Σ_u max(α_u − w_u·d(u, v), 0)."""

    def __init__(self, instance: Instance) -> None:
        self.instance, document = instance, instance.document
        self.k = field(document, "k", int)
        self.demands = dict.fromkeys(range(instance.n), Fraction(1))
        if "demands" in document:
            listed = field(document, "demands", dict).items()
            self.demands = {instance.vertex(u): w for u, text in listed if (w := number(text, "a demand"))}
        self.sites = instance.vertices(document.get("candidates", instance.labels))
        require(1 <= self.k <= len(self.sites), "instance", "k is out of range")
        self.grain = Fraction(1, instance.scale * math.lcm(*{w.denominator for w in self.demands.values()}))

    def cost(self, answer: Any) -> Fraction:
        centers = self.instance.vertices(field(answer, "centers", list))
        require(len(centers) == self.k, "k-centers", f"there are {len(centers)} centres, and k is {self.k}")
        require(centers <= self.sites, "candidates", "a centre is not a candidate site")
        nearest = self.instance.distances(centers)
        require(self.demands.keys() <= nearest.keys(), "connected", "a client cannot reach a centre")
        return sum((w * nearest[u] for u, w in self.demands.items()), Fraction(0)) / self.instance.scale

    def lower_bound(self, result: Any) -> Fraction:
        listed = field(field(result, "certificate", dict), "multipliers", dict)
        alpha = {self.instance.vertex(u): number(text, "a multiplier") for u, text in listed.items()}
        require(alpha.keys() == self.demands.keys(), "multipliers", "each client needs one multiplier")
        unit = math.lcm(self.grain.denominator, *{a.denominator for a in alpha.values()})
        offers = [0] * self.instance.n
        for u, demand in self.demands.items():
            budget, rate = int(alpha[u] * unit), int(demand * unit / self.instance.scale)
            for v, distance in self.instance.distances([u], below=-(-budget // rate)).items():
                offers[v] += budget - rate * distance
        return sum(alpha.values()) - Fraction(self.k * max(offers[v] for v in self.sites), unit)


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
