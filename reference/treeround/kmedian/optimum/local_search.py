"""Local search from the paper's centres: best swaps, restarted from fixed perturbations.

This goes beyond the paper and has no guarantee of its own, except that the cost never rises.
"""

import numpy as np

from treeround.exact.integers import IntArray, scatter
from treeround.kmedian.instance import Centers
from treeround.kmedian.solver import KMedianResult
from treeround.progress import report

_RESTARTS = 40


def improve_kmedian(result: KMedianResult) -> Centers:
    """Return centres that no swap improves. The search is exact and deterministic.

    Each restart swaps a few centres for sites that the LP opens in part.
    """
    instance = result.instance
    if result.cost == result.lower_bound:
        return result.answer
    service = instance.service_matrix()
    position = {instance.graph.labels[v]: j for j, v in enumerate(instance.sites)}
    cost, best = _descend(service, [position[label] for label in result.centers])
    favoured = [j for j, v in enumerate(instance.sites) if result.lp.y[v]]
    for restart in range(_RESTARTS):
        report(f"improving the centres: restart {restart + 1} of {_RESTARTS}")
        unused = sorted(set(favoured) - set(best), key=lambda j: scatter(restart * len(position) + j))
        if not unused or instance.cost(instance.sites[j] for j in best) == result.lower_bound:
            break
        incoming, staying = unused[: min(instance.k, 1 + restart % 6)], best.copy()
        for _ in incoming:
            first, second, owner = _two_nearest(service, staying + incoming)
            del staying[int(_by_owner(second - first, owner, len(staying)).argmin())]
        trial_cost, trial = _descend(service, staying + incoming)
        if trial_cost <= cost:
            cost, best = trial_cost, trial
    return instance.answer(instance.sites[j] for j in best)


def _descend(service: IntArray, centers: list[int]) -> tuple[int, list[int]]:
    """Make the best swap until none helps."""
    centers = sorted(centers)
    while True:
        first, second, owner = _two_nearest(service, centers)
        kept = np.minimum(service, first[:, None])
        # after[i, j] is the cost with site j in place of the i-th centre.
        after = kept.sum(axis=0) + _by_owner(np.minimum(service, second[:, None]) - kept, owner, len(centers))
        drop, add = divmod(int(after.argmin()), service.shape[1])
        if after[drop, add] >= first.sum():
            return int(first.sum()), centers
        centers = sorted([*centers[:drop], add, *centers[drop + 1 :]])


def _two_nearest(service: IntArray, centers: list[int]) -> tuple[IntArray, IntArray, IntArray]:
    """Return each client's cost at its nearest and next centre, and which centre is nearest."""
    costs = service[:, centers]
    owner, first = costs.argmin(axis=1), costs.min(axis=1)
    costs[np.arange(len(costs)), owner] = service.max()
    return first, costs.min(axis=1), owner


def _by_owner(values: IntArray, owner: IntArray, count: int) -> IntArray:
    return np.array([values[owner == i].sum(axis=0) for i in range(count)], dtype=values.dtype)
