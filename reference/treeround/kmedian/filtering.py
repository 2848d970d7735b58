"""The filtering of Lin and Vitter (STOC 1992), and the weighted instance G′ of Theorem 4.1.

A client whose LP cost per unit of demand is C has more than 1/(1 + ε) of y within (1 + 1/ε)·C. So fewer
than (1 + ε)k clients can be pairwise far apart. Section 4 takes ε = 1. Proofs: `proofs_notes/filtering.md`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from treeround.errors import InputError
from treeround.exact.rationals import Number, rational, rational_text
from treeround.kmedian.instance import KMedianInstance
from treeround.kmedian.lp import nearest_assignment


@dataclass(frozen=True)
class Filtering:
    """Fewer than (1 + ε)k `centers`, each client's nearest one in `assignment`, and the `cost` of moving there.

    `leaders` are the clients that opened them. `cost` is at most `factor` times the LP cost of y.
    """

    leaders: tuple[int, ...]
    centers: tuple[int, ...]
    assignment: Mapping[int, int]
    cost: Fraction
    factor: Fraction | int


def filter_solution(instance: KMedianInstance, y: Sequence[Fraction], *, epsilon: Number = 1) -> Filtering:
    """Go through the clients by rising C; one with no leader within 2(1 + 1/ε)·C leads, and opens its nearest site.

    Ties go by vertex order. The factor is 2(1 + 1/ε) if every client is a site, and 1 more otherwise:
    4 or 5 for ε = 1. Raises `InputError` unless ε is positive.
    """
    epsilon = rational(epsilon, "epsilon")
    if epsilon <= 0:
        raise InputError(f"epsilon is {rational_text(epsilon)}; it must be above 0")
    metric, reach = instance.graph.metric, 2 * (1 + 1 / epsilon)
    unit_cost = dict.fromkeys(instance.clients, Fraction(0))
    for (u, v), amount in nearest_assignment(instance, y).items():
        unit_cost[u] += amount * metric.distance(u, v)
    leaders: list[int] = []
    for u in sorted(unit_cost, key=lambda u: unit_cost[u]):
        if not (metric.ranks[u, leaders] <= metric.rank_within(reach * unit_cost[u])).any():
            leaders.append(u)

    def nearest(u: int, among: list[int]) -> int:
        return among[int(metric.ranks[u, among].argmin())]

    sites = list(instance.sites)
    centers = sorted({nearest(u, sites) for u in leaders})
    assignment = {u: nearest(u, centers) for u in unit_cost}
    cost = instance.cost(centers) if centers else Fraction(0)
    factor = reach if set(sites) >= set(unit_cost) else reach + 1
    return Filtering(
        tuple(leaders), tuple(centers), assignment, cost, int(factor) if factor.denominator == 1 else factor
    )


def reduced_instance(instance: KMedianInstance, filtering: Filtering) -> KMedianInstance:
    """Return G′: the centres are the only sites, and each carries the demand of its clients.

    The paper replaces a centre by a clique at distance 0, which comes to the same. G′ needs at
    least k centres.
    """
    demands = [Fraction(0)] * instance.graph.n
    for client, center in filtering.assignment.items():
        demands[center] += instance.demands[client]
    return KMedianInstance(instance.graph, instance.k, tuple(demands), filtering.centers)
