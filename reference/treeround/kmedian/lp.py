"""The k-median LP of Section 4.

Given y, a client u is best served by filling its unit from the nearest sites outwards, at the cost

    θ_u = max over radii R of  R − Σ_v max(R − d(u, v), 0)·y_v.

So the LP is solved in y and θ with one row per client and radius, generated on demand, and lifted
back to the printed x_uv. `proofs_notes/lp.md` proves the two forms equivalent.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from treeround.exact.integers import integer_array
from treeround.exact.rationals import scaled, total
from treeround.graph import Pair, pair
from treeround.kmedian.instance import KMedianInstance
from treeround.lp import Point, Row, minimise

Assignment = Mapping[tuple[int, int], Fraction]
"""The printed x_uv, by (client, site); absent pairs have 0."""


@dataclass(frozen=True)
class KMedianLP:
    """The optimal solution with the lexicographically smallest y, and its proof.

    `y` and `multipliers` have one entry per vertex. With α the multipliers and w the demands,
    value = Σ_u α_u − k·max over sites v of Σ_u max(α_u − w_u·d(u, v), 0),
    and that expression is a lower bound for any α.
    """

    y: tuple[Fraction, ...]
    x: Assignment
    value: Fraction
    multipliers: tuple[Fraction, ...]


def solve_kmedian_lp(instance: KMedianInstance) -> KMedianLP:
    """Solve the LP relaxation exactly.

    >>> solve_kmedian_lp(KMedianInstance.of([[0, 1, 3], [1, 0, 2], [3, 2, 0]], 1)).value
    Fraction(3, 1)
    """
    radii = _RadiusRows(instance)
    sites, clients = instance.sites, instance.clients
    demands, demand_scale = scaled(instance.demands[u] for u in clients)
    budget = [Row(dict.fromkeys(range(len(sites)), sign), sign * instance.k) for sign in (1, -1)]
    uniform = Point(dict.fromkeys(range(len(sites)), instance.k), len(sites))
    costs = [0] * len(sites) + [demand * radii.unit for demand in demands]
    solution = minimise(costs, [*budget, *radii.violated(uniform)], radii.violated, radii.completed(uniform))

    matrix, unit = instance.table
    scale = demand_scale * unit
    y = [Fraction(0)] * instance.graph.n
    for j, v in enumerate(sites):
        y[v] = solution.point[j]
    multipliers = [Fraction(0)] * instance.graph.n
    for row, multiplier in solution.dual.items():
        if isinstance(row.tag, int):
            multipliers[clients[row.tag]] += multiplier * row.bound / scale
    x = nearest_assignment(instance, y)
    value = total(instance.demands[u] * amount * matrix.item(u, v) for (u, v), amount in x.items()) / unit
    if value != solution.value / scale:
        raise AssertionError("the lifted solution does not have the small form's value")
    return KMedianLP(tuple(y), x, value, tuple(multipliers))


def nearest_assignment(instance: KMedianInstance, y: Sequence[Fraction]) -> Assignment:
    """Return the cheapest x for y: each client fills its unit from the nearest sites, first ones first."""
    support = [v for v in instance.sites if y[v]]
    x = {}
    for u in instance.clients:
        missing = Fraction(1)
        for position in np.argsort(instance.table[0][u, support], kind="stable"):
            v = support[position]
            x[u, v] = min(missing, y[v])
            missing -= x[u, v]
            if not missing:
                break
    return x


def traffic(instance: KMedianInstance, x: Assignment) -> dict[Pair, Fraction]:
    """Return demand × x on unordered pairs: the weights whose stretch the tree must keep small."""
    parts: dict[Pair, list[Fraction]] = {}
    for (u, v), amount in x.items():
        if u != v:
            parts.setdefault(pair(u, v), []).append(instance.demands[u] * amount)
    return {key: total(parts[key]) for key in sorted(parts)}


class _RadiusRows:
    """The rows of the small form. Variables: y by site, then θ by client, in multiples of `unit`."""

    def __init__(self, instance: KMedianInstance) -> None:
        self._sites = len(instance.sites)
        self._distances = instance.table[0].take(instance.clients, 0).take(instance.sites, 1)
        self._longest = int(self._distances.max(initial=1))
        self.unit = max(1, self._longest // 8)

    def _service(self, point: Point) -> tuple[list[int], list[int]]:
        """Return each client's radius, where y first reaches 1, and its cost times the denominator."""
        support = sorted(j for j in point.numerators if j < self._sites)
        mass = [point.numerators[j] for j in support]
        largest = (sum(mass) + point.denominator) * self._longest
        distances = integer_array(self._distances.take(support, 1), largest)
        amounts = integer_array(mass, largest)
        order = np.argsort(distances, axis=1)
        reached = (amounts[order].cumsum(axis=1) >= point.denominator).argmax(axis=1)
        everyone = np.arange(len(distances))
        radius = distances[everyone, order[everyone, reached]]
        saved = np.maximum(radius[:, None] - distances, 0) @ amounts
        return radius.tolist(), (radius * point.denominator - saved).tolist()

    def completed(self, point: Point) -> Point:
        """Return the point's y with the least feasible θ."""
        numerators = {j: value * self.unit for j, value in point.numerators.items()}
        numerators.update((self._sites + u, cost) for u, cost in enumerate(self._service(point)[1]))
        return Point(numerators, point.denominator * self.unit)

    def violated(self, point: Point) -> list[Row]:
        """Return the most violated row of each client whose θ is too small."""
        rows = []
        for u, (radius, cost) in enumerate(zip(*self._service(point), strict=True)):
            if cost > point.numerators.get(self._sites + u, 0) * self.unit:
                closer = np.flatnonzero(self._distances[u] < radius)
                savings = radius - self._distances[u, closer]
                coefficients = dict(zip(closer.tolist(), savings.tolist(), strict=True))
                coefficients[self._sites + u] = self.unit
                rows.append(Row(coefficients, radius, u))
        return rows
