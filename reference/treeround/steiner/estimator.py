"""The pessimistic estimators of Section 3.2, as exact expressions.

    C̃ = cost of the chosen edges + Σ y(e)·c(e) over the hanging trees
    P̃ = Σ_t (1 − Π_τ (1 − g_t^τ / log2(2n·f_t^τ)))

A group that a chosen edge has met counts 1. The paper is silent on that, and Lemma 3.3(b) needs it.
The harmonic estimator, which is ours, divides by H(n·f_t^τ) instead, and so is rational.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

import sympy

from treeround.exact.logs import Expression, expression, log2, sign
from treeround.exact.rationals import harmonic
from treeround.steiner.state import RoundState, require_estimator

__all__ = ["Estimate", "compare_densities", "estimate"]


@dataclass(frozen=True)
class Estimate:
    """The estimators C̃ and P̃."""

    cost: Fraction
    profit: Expression

    @property
    def density(self) -> Expression | None:
        """D̃ = C̃/P̃, or `None` if there is no profit."""
        return None if self.profit == 0 else expression(self.cost) / self.profit


@lru_cache(maxsize=4096)
def divisor(units: int, estimator: str) -> Expression:
    """Return log2(2·units) or H(units). For `units` = n, this is the factor that one ROUND loses."""
    return log2(2 * units) if require_estimator(estimator) == "log" else expression(harmonic(units))


def estimate(state: RoundState) -> Estimate:
    """Return the exact estimators of a state."""
    misses: dict[int, list[Expression]] = {}
    for tree in state.hanging:
        for t, units in tree.units.items():
            if t not in state.met:
                current_flow = tree.scale * units / state.flows.n
                chance = expression(current_flow) / divisor(units, state.estimator)
                misses.setdefault(t, []).append(1 - chance)
    profit = sympy.Add(len(state.met), *(1 - sympy.Mul(*factors) for factors in misses.values()))
    return Estimate(state.cost, profit)


def compare_densities(a: Estimate, b: Estimate) -> int:
    """Return the sign of D̃(a) − D̃(b), by cross-multiplying, so that a profit of 0 needs no care."""
    return sign(expression(a.cost) * b.profit - expression(b.cost) * a.profit)
