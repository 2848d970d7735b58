"""The filtering of Lin and Vitter (STOC 1992), and the weighted instance G′ of Theorem 4.1.

A client whose LP cost per unit of demand is C has more than half a unit of y within 2C. So fewer
than 2k clients can be pairwise far apart. Proofs: `proofs_notes/filtering.md`.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from treeround.kmedian.instance import KMedianInstance
from treeround.kmedian.lp import nearest_assignment


@dataclass(frozen=True)
class Filtering:
    """At most 2k `centers`, each client's nearest one in `assignment`, and the `cost` of moving there.

    `leaders` are the clients that opened them. `cost` is at most `factor` times the LP cost of y.
    """

    leaders: tuple[int, ...]
    centers: tuple[int, ...]
    assignment: Mapping[int, int]
    cost: Fraction
    factor: int


def filter_solution(instance: KMedianInstance, y: Sequence[Fraction]) -> Filtering:
    """Go through the clients by rising C; one with no leader within 4C leads, and opens its nearest site.

    Ties go by vertex order. The factor is 4 if every client is a site, and 5 otherwise.
    """
    metric = instance.graph.metric
    unit_cost = dict.fromkeys(instance.clients, Fraction(0))
    for (u, v), amount in nearest_assignment(instance, y).items():
        unit_cost[u] += amount * metric.distance(u, v)
    leaders: list[int] = []
    for u in sorted(unit_cost, key=lambda u: unit_cost[u]):
        if not (metric.ranks[u, leaders] <= metric.rank_within(4 * unit_cost[u])).any():
            leaders.append(u)

    def nearest(u: int, among: list[int]) -> int:
        return among[int(metric.ranks[u, among].argmin())]

    sites = list(instance.sites)
    centers = sorted({nearest(u, sites) for u in leaders})
    assignment = {u: nearest(u, centers) for u in unit_cost}
    cost = instance.cost(centers) if centers else Fraction(0)
    return Filtering(
        tuple(leaders), tuple(centers), assignment, cost, 4 if set(sites) >= set(unit_cost) else 5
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
