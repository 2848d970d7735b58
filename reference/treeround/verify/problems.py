"""What the checker asks of each problem."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, Protocol

from treeround.verify.base import MalformedError
from treeround.verify.commtree import CommTree
from treeround.verify.instance import Instance
from treeround.verify.kmedian import KMedian
from treeround.verify.steiner import Steiner


class Problem(Protocol):
    """Every feasible answer costs a multiple of `grain`."""

    grain: Fraction

    def cost(self, answer: Any) -> Fraction:
        """Check that an answer is feasible, and return its cost."""

    def lower_bound(self, result: Any) -> Fraction:
        """Check the certificate of the paper's bound, and return what it proves."""

    def search_bound(self, certificate: Any) -> Fraction:
        """Check the certificate of a branch-and-bound search, and return what it proves."""


_PROBLEMS: dict[str, Callable[[Instance], Problem]] = {
    "kmedian": KMedian,
    "steiner": Steiner,
    "commtree": CommTree,
}


def problem_on(instance: Instance, name: str) -> Problem:
    """Read an instance as one of the three problems."""
    if name not in _PROBLEMS:
        raise MalformedError(f"the problem {name[:40]!r} is not one of {', '.join(_PROBLEMS)}")
    return _PROBLEMS[name](instance)
