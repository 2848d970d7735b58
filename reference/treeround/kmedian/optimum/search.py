"""Lagrangian branch and bound on the sites, the part with the least bound first.

In each part an ascent raises the bound, and sites whose reduced cost closes the gap are eliminated. Where the
gap is too fine for the ascent, the part's LP is solved exactly. Costs are whole numbers of grains.
"""

import heapq
import math
from itertools import count

import numpy as np

from treeround.exact.integers import IntArray
from treeround.exact.rationals import scaled
from treeround.kmedian.optimum.ascent import Ascent
from treeround.kmedian.optimum.core import solve_table
from treeround.kmedian.optimum.grid import Grid
from treeround.kmedian.optimum.incumbent import Incumbent
from treeround.kmedian.optimum.parts import Branch, Elimination, Multipliers, Part, Proof
from treeround.progress import report

_STEPS = 15  # Of the ascent, between two looks at it.
_LOOKS, _STALL = 2, 0.1  # The ascent stops when so many looks close less than this share of the gap.
_WORTH, _LAST = 0.3, 0.1  # The share of the sites that is worth an elimination, and a part's last one.
_ROUNDING = 8  # One part in so many gets a descent.
_FINE = 2**20  # A gap below the cost over this is left to the exact LP.


class Search:
    """Look in `root` for centres that beat the incumbent. `run` reports often, and may be ended by an exception."""

    def __init__(self, grid: Grid, k: int, root: Part, incumbent: Incumbent) -> None:
        self._grid, self._k, self._root, self._incumbent = grid, k, root, incumbent
        self.explored = 0

    def run(self, alpha: IntArray | None = None, enough: int = -1) -> None:
        """Go on until no part can beat the incumbent, or that costs `enough` or less."""
        order = count()
        queue = [(self._root.proof.bound, next(order), self._root, alpha)]
        while queue and not self._is_hopeless(queue[0][2]) and self._incumbent.cost > enough:
            *_, part, alpha = heapq.heappop(queue)
            self._waiting = queue[0][0] if queue else math.inf
            self._enough = enough
            for child, start in self._explore(part, alpha):
                heapq.heappush(queue, (child.proof.bound, next(order), child, start))
            self.explored += 1

    def _is_hopeless(self, part: Part) -> bool:
        return part.proof.bound > self._incumbent.cost - 1

    def _explore(self, part: Part, alpha: IntArray | None) -> list[tuple[Part, IntArray]]:
        """Bound a part, or split it and return the halves with multipliers to start from."""
        grid, incumbent = self._grid, self._incumbent
        is_root, ascent, bounds = part is self._root, None, []
        while True:
            wanted = self._k - len(part.opened)
            if wanted <= 1 or wanted == len(part.free):
                self._settle(part, wanted)
                return []
            if ascent is None:
                ascent = Ascent(grid.costs[part.free], grid.ceiling(part.opened), wanted, alpha)
            incumbent.lower_bound = min(part.proof.bound, self._waiting)
            report("searching")
            ascent.climb(grid.level(incumbent.cost), _STEPS * (4 if is_root else 1))
            bounds.append(ascent.bound)
            gap = grid.level(incumbent.cost - 1) - ascent.bound
            stalled = len(bounds) > _LOOKS and bounds[-1] - bounds[-1 - _LOOKS] <= gap * _STALL / (
                8 if is_root else 1
            )
            if gap >= 0:
                if is_root or (stalled and self.explored % _ROUNDING == 0):
                    incumbent.round(grid, part.opened, part.free, ascent.y, wanted, self._root)
                elif stalled:
                    incumbent.offer(
                        [*part.opened, *part.free[np.argsort(-ascent.y, kind="stable")[:wanted]].tolist()]
                    )
                if incumbent.cost <= self._enough:
                    return []
            level = grid.level(incumbent.cost - 1)
            chosen, flipped = ascent.flipped()
            ruled_out = sum(bound > level for bound in flipped)
            if not (stalled or is_root or ruled_out >= _WORTH * len(flipped)):
                continue
            short = ascent.shortened(grid.spare_bits)
            proof = Proof(
                Multipliers.of(*grid.multipliers(short.alpha, grid.spare_bits)), grid.true(short.bound)
            )
            if proof.bound > part.proof.bound:
                part.proof = proof
            if self._is_hopeless(part):
                return []
            chosen, flipped = short.flipped()
            gone = np.array([bound > level for bound in flipped])
            if gone.sum() >= (_LAST if stalled else _WORTH) * len(gone):
                force, close = part.free[gone & chosen].tolist(), part.free[gone & ~chosen].tolist()
                rest = Part([*part.opened, *force], part.free[~gone], proof)
                part.split = Elimination(proof.multipliers, close, force, rest)
                part = rest
                if 1 < wanted - len(force) < len(rest.free):
                    ascent.keep(np.flatnonzero(~gone), grid.ceiling(rest.opened), wanted - len(force))
                    if not stalled:
                        continue
                else:
                    continue
            if stalled:
                break
        y = ascent.y
        if (
            incumbent.cost - part.proof.bound
        ) * _FINE <= incumbent.cost - grid.offset or ascent.bound > level:
            y = self._solve_lp(part, ascent.count)
            if self._is_hopeless(part):
                return []
        j = int(np.abs(y - 0.5).argmin())
        site, others = int(part.free[j]), np.delete(part.free, j)
        halves = Part([*part.opened, site], others, part.proof), Part(part.opened, others, part.proof)
        part.split = Branch(site, *halves)
        return [(half, ascent.alpha) for half in halves]

    def _table(self, part: Part) -> IntArray:
        """Return the true costs at the free sites, capped by what each client pays at the open ones."""
        table = self._grid.service[:, part.free]
        if part.opened:
            np.minimum(table, self._grid.service[:, part.opened].min(axis=1)[:, None], out=table)
        return table

    def _settle(self, part: Part, wanted: int) -> None:
        """Solve a part with at most one site to choose, or none to leave out. Plain multipliers are exact here."""
        service = self._grid.service
        if wanted == 1:
            table = self._table(part)
            centers, alpha = [*part.opened, int(part.free[table.sum(axis=0).argmin()])], table.max(axis=1)
        else:
            centers = [*part.opened, *part.free[:wanted].tolist()]
            alpha = service[:, centers].min(axis=1)
        cost = self._incumbent.offer(centers)
        part.proof = Proof(Multipliers.of(alpha.tolist(), 1), cost)

    def _solve_lp(self, part: Part, wanted: int) -> IntArray:
        """Give a part the bound of its LP, and return y."""
        table = self._table(part)
        alpha, ceiling = table.min(axis=1), table.max(axis=1)
        moving = np.flatnonzero(alpha < ceiling)
        lp = solve_table(table[moving] - alpha[moving, None], [1] * len(moving), wanted)
        numerators, denominator = scaled(lp.multipliers)
        multipliers = [a * denominator for a in alpha.tolist()]
        for u, numerator in zip(moving.tolist(), numerators, strict=True):
            multipliers[u] = min(multipliers[u] + numerator, int(ceiling[u]) * denominator)
        y = np.array(lp.y, dtype=float)
        self._incumbent.offer([*part.opened, *part.free[np.argsort(-y, kind="stable")[:wanted]].tolist()])
        part.proof = Proof(Multipliers.of(multipliers, denominator), lp.value + int(alpha.sum()))
        return y
