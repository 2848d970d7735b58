"""The k-median optimum with a certificate, by branch and bound."""

from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from time import monotonic

import numpy as np

from treeround.errors import InputError
from treeround.exact.rationals import decimal_text
from treeround.kmedian.instance import Centers, KMedianInstance
from treeround.kmedian.optimum.grid import Grid
from treeround.kmedian.optimum.incumbent import Incumbent
from treeround.kmedian.optimum.parts import Multipliers, Part, Proof, certificate, proved_bound
from treeround.kmedian.optimum.search import Search
from treeround.kmedian.optimum.swaps import spread
from treeround.kmedian.optimum.ties import settle_ties
from treeround.optimum import Optimum
from treeround.progress import listener, report


class _TimeIsUp(Exception):
    pass


def certify_kmedian(
    instance: KMedianInstance, *, time_limit: float | None = None, start: Centers | None = None
) -> Optimum[Centers]:
    """Return cheapest centres, with a certificate that `treeround.verify` checks.

    After `time_limit` seconds, or on Ctrl-C, return the best centres and the best bound so far. The answer is
    never worse than `start`. Where `optimal_kmedian` has an answer, a finished search has the same one. The
    time is exponential in the worst case. Raises `InputError` if `start` is not k of the sites.

    >>> optimum = certify_kmedian(KMedianInstance.of([[0, 1, 9], [1, 0, 8], [9, 8, 0]], k=2))
    >>> optimum.answer.centers, optimum.lower_bound, optimum.proved
    ((0, 2), Fraction(1, 1), True)
    """
    if time_limit is not None and not time_limit >= 0:
        raise InputError(f"the time limit is {time_limit}; it must be 0 or more seconds")
    deadline = None if time_limit is None else monotonic() + time_limit
    centers = list(range(instance.k)) if start is None else _positions(instance, start)
    service, k = instance.service_matrix(), instance.k
    incumbent = Incumbent(service, int(service[:, centers].min(axis=1).sum()), centers)
    nearest = service.min(axis=1).tolist()
    root = Part([], np.arange(len(instance.sites)), [], Proof(Multipliers.of(nearest, 1), sum(nearest)))
    interrupted = False
    try:
        with _watching(incumbent, instance.grain, deadline):
            incumbent.offer(spread(service, k))
            grid = _first_grid(service, incumbent)
            Search(grid, k, incumbent).run(root)
            incumbent.lower_bound = incumbent.cost
            settle_ties(instance, grid, incumbent)
    except _TimeIsUp:
        pass
    except KeyboardInterrupt:
        interrupted = True
    cost, centers = incumbent.best
    bound, names = (
        proved_bound(root, service, k, cost),
        [str(instance.graph.labels[v]) for v in instance.sites],
    )
    answer = instance.answer(instance.sites[j] for j in centers)
    proof = certificate(root, names, instance.grain)
    return Optimum(answer, bound * instance.grain, bound == cost, proof, interrupted)


def _positions(instance: KMedianInstance, start: Centers) -> list[int]:
    chosen = {instance.graph.index(label, "the starting centre") for label in start.centers}
    if len(chosen) != instance.k or not chosen <= set(instance.sites):
        raise InputError(f"the start must be {instance.k} distinct candidate sites")
    return [j for j, v in enumerate(instance.sites) if v in chosen]


def _first_grid(service: np.ndarray, incumbent: Incumbent) -> Grid:
    """Return a grid that is fine enough: a poor answer would make it coarse, so swap while that helps much."""
    while True:
        report("searching")
        grid, before = Grid(service, incumbent.cost), incumbent.cost
        if grid.scale < 1:
            incumbent.descend(grid, [], np.arange(service.shape[1]), np.array(incumbent.best[1]))
        if 4 * (incumbent.cost - grid.offset) >= before - grid.offset:
            return grid


@contextmanager
def _watching(incumbent: Incumbent, grain: Fraction, deadline: float | None) -> Iterator[None]:
    """At every report of progress, down to those of an LP, look at the clock and tell the gap instead."""
    outer = listener.get()

    def watch(message: str) -> None:
        if deadline is not None and monotonic() >= deadline:
            raise _TimeIsUp
        if outer is not None:
            cost, bound = incumbent.cost, min(incumbent.cost, -(-incumbent.lower_bound // 1))
            gap = decimal_text(Fraction(100 * (cost - bound), cost or 1), 3)
            outer(
                f"optimum: best {decimal_text(cost * grain, 10)}, bound {decimal_text(bound * grain, 10)}, gap {gap}%"
            )

    token = listener.set(watch)
    try:
        yield
    finally:
        listener.reset(token)
