"""Linear programs of the form min c·x subject to A·x ≥ b and x ≥ 0, with integer data and c ≥ 0.

Both of the paper's LPs fit. The *canonical vertex* is the optimal x that is lexicographically
smallest. It is unique, so it does not depend on how it was found.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction


@dataclass(frozen=True, eq=False)
class Row:
    """The constraint Σ coefficients[j]·x[j] ≥ bound. `tag` says what the row stands for."""

    coefficients: Mapping[int, int]
    bound: int
    tag: object = None

    def restricted(self, variables: Mapping[int, object]) -> dict[int, int]:
        """Return the nonzero coefficients of some variables."""
        coefficients = self.coefficients
        return {j: a for j in coefficients.keys() & variables.keys() if (a := coefficients[j])}

    def apply(self, vector: Mapping[int, int]) -> int:
        """Return the left side at a sparse vector."""
        coefficients = self.coefficients
        return sum([coefficients[j] * vector[j] for j in coefficients.keys() & vector.keys()])


@dataclass(frozen=True)
class Point:
    """A sparse rational vector over one positive denominator."""

    numerators: Mapping[int, int]
    denominator: int

    def __getitem__(self, index: int) -> Fraction:
        return Fraction(self.numerators.get(index, 0), self.denominator)

    def slack(self, row: Row) -> int:
        """Return (left side − bound) × denominator: negative exactly when the row is violated."""
        return row.apply(self.numerators) - row.bound * self.denominator

    def dot(self, costs: Sequence[int]) -> Fraction:
        """Return costs · self."""
        return Fraction(sum(costs[j] * value for j, value in self.numerators.items()), self.denominator)


@dataclass(frozen=True)
class Solution:
    """The canonical vertex, its value, and positive multipliers on rows that prove it optimal."""

    point: Point
    value: Fraction
    dual: Mapping[Row, Fraction]


class InfeasibleError(ValueError):
    """No point satisfies the rows."""
