"""k-median: the cost of some centres, and the bound that multipliers prove."""

import math
from fractions import Fraction
from typing import Any

from treeround.verify.base import field, number, require
from treeround.verify.instance import Instance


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
