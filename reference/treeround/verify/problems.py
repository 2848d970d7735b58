"""For each problem: is an answer feasible, what does it cost, and what does the certificate prove?"""

from fractions import Fraction
from typing import Any, Protocol


class Problem(Protocol):
    """Every feasible answer costs a multiple of `grain`."""

    grain: Fraction

    def cost(self, answer: Any) -> Fraction:
        """Check that an answer is feasible, and return its cost."""

    def lower_bound(self, result: Any) -> Fraction:
        """Check the certificate, and return the bound that it proves."""
