"""Good Lagrangian multipliers, by the volume algorithm of Barahona and Anbil (2000).

For multipliers α on the clients, a site's *offer* is Σ_u max(α_u − cost, 0), and no r sites cost less than Σ α
minus the r largest offers. Floats steer, using no operation whose rounding depends on the processor. Each α
is rounded to integers before it is tried, so every bound is exact for the table.
"""

from copy import copy

import numpy as np
from numpy.typing import NDArray

from treeround.exact.integers import IntArray

_MEMORY = 0.05  # The share of the newest solution in the running averages.
_PATIENCE = 8  # Steps without gain, after which the stride shrinks.
_STRIDE = 0.1
_FLOOR = 0.1  # A multiplier moves in proportion to itself plus this share of the mean.
_HEADROOM = 1.2  # Only costs below this multiple of α are looked at.


class Ascent:
    """Open `count` rows of `costs`, sites by clients. No client pays more than its `ceiling`.

    `alpha` is the best so far, with its `bound` and `offers`. `y` estimates the LP's solution.
    """

    def __init__(self, costs: IntArray, ceiling: IntArray, count: int, alpha: IntArray | None = None) -> None:
        self.costs, self.ceiling, self.count = costs, ceiling, count
        if alpha is None:
            rank = min(len(costs) - 1, 1 + 2 * len(costs) // (5 * count))
            alpha = np.partition(costs, rank, axis=0)[rank]
        self.alpha = np.minimum(alpha, ceiling)
        self._look(self.alpha)
        self.bound, self.offers, chosen, self._direction = self._evaluate(self.alpha)
        self.y = np.zeros(len(costs))
        self.y[chosen] = 1
        self.stride, self._steps, self._idle = _STRIDE, 1, 0

    def _look(self, alpha: IntArray) -> None:
        """List, site by site, the costs that count for multipliers up to somewhat more than `alpha`."""
        self._reach = np.minimum(
            (np.maximum(alpha, self.alpha) * _HEADROOM + np.mean(alpha) / 32).astype(np.int64) + 1,
            self.ceiling,
        )
        near = self.costs < self._reach
        near[:, 0] = True  # `reduceat` needs an entry in each row.
        flat = np.flatnonzero(near)
        self._near, self._clients = self.costs.take(flat), flat % near.shape[1]
        self._starts = flat.searchsorted(np.arange(len(near)) * near.shape[1])

    def _evaluate(self, alpha: IntArray) -> tuple[int, IntArray, IntArray, NDArray[np.float64]]:
        """Return the bound, the offers, the sites with the largest offers, and a subgradient."""
        gains = alpha.take(self._clients, mode="wrap")
        gains -= self._near
        offers = np.add.reduceat(np.maximum(gains, 0, out=gains), self._starts)
        chosen = np.argsort(offers, kind="stable")[-self.count :]
        served = np.add.reduce(self.costs[chosen] < alpha, axis=0, dtype=np.int32)
        return int(alpha.sum()) - sum(offers[chosen].tolist()), offers, chosen, 1.0 - served

    def climb(self, target: int, steps: int) -> None:
        """Take some steps towards a bound of `target`, and stop early on reaching it."""
        for _ in range(steps):
            heading = np.where((self.alpha >= self.ceiling) & (self._direction > 0), 0, self._direction)
            move = heading * (self.alpha + (self.alpha.sum() / len(self.alpha) * _FLOOR + 1))
            slope = float((move * heading).sum())
            if self.bound >= target or slope < 2**-40:
                return
            moved = self.alpha + move * (self.stride * (target - self.bound) / slope)
            alpha = np.minimum(
                np.rint(np.clip(moved, 0, self._reach * 1.5 + 1)).astype(np.int64), self.ceiling
            )
            if (alpha > self._reach).any():
                self._look(alpha)
            bound, offers, chosen, gradient = self._evaluate(alpha)
            self._idle += 1
            if bound > self.bound:
                self.alpha, self.bound, self.offers, self._idle = alpha, bound, offers, 0
                if (gradient * move).sum() >= 0:
                    self.stride = min(2, self.stride * 1.1)
            elif self._idle >= _PATIENCE:
                self.stride, self._idle = self.stride * 0.66, 0
            self._steps += 1
            share = max(_MEMORY, 1 / self._steps)
            self._direction += share * (gradient - self._direction)
            self.y *= 1 - share
            self.y[chosen] += share

    def shortened(self, bits: int) -> "Ascent":
        """Return a copy to read from, whose multipliers are rounded to multiples of 2^bits."""
        short = copy(self)
        short.alpha = np.minimum((self.alpha + (1 << bits >> 1)) >> bits, self.ceiling >> bits) << bits
        if (short.alpha > self._reach).any():
            short._look(short.alpha)
        short.bound, short.offers, *_ = short._evaluate(short.alpha)
        return short

    def keep(self, rows: IntArray, ceiling: IntArray, count: int) -> None:
        """Go on with some of the sites only, the others being closed or open for good."""
        self.costs, self.y, self.ceiling, self.count = self.costs[rows], self.y[rows], ceiling, count
        self.alpha = np.minimum(self.alpha, ceiling)
        self._look(self.alpha)
        self.bound, self.offers, *_ = self._evaluate(self.alpha)

    def flipped(self) -> tuple[NDArray[np.bool_], list[int]]:
        """Return which sites have the largest offers, and the bound if a site had to be as it is not."""
        order = np.argsort(self.offers, kind="stable")
        chosen = np.zeros(len(order), dtype=bool)
        chosen[order[-self.count :]] = True
        first_out, last_in = self.offers[order[-self.count - 1]], self.offers[order[-self.count]]
        losses = np.where(chosen, self.offers - first_out, last_in - self.offers)
        return chosen, [self.bound + loss for loss in losses.tolist()]
