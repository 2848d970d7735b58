"""Seeded search for a failing case, with shrinking, by Hypothesis."""

from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

import hypothesis
from hypothesis.errors import Flaky
from hypothesis.strategies import SearchStrategy

from treeround_properties.evidence import Violation

T = TypeVar("T")

_MOST_SHRINK_CALLS = 600


class FinalViolation(Violation):
    """A failure that is too slow to repeat, such as a hang. It is reported without shrinking."""


class _StopError(BaseException):
    """Leaves Hypothesis at once; it lets only `BaseException` through."""


def search(
    strategy: SearchStrategy[T],
    check: Callable[[T], float | None],
    *,
    examples: int,
    seed: int,
) -> tuple[T, Violation] | None:
    """Return the smallest failing case found, with its violation.

    `check` may return a score; the search then leans towards cases with a higher one.
    """
    failures: list[tuple[T, Violation]] = []
    shrink_calls = 0

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        print_blob=False,
        report_multiple_bugs=False,
        verbosity=hypothesis.Verbosity.quiet,
        suppress_health_check=list(hypothesis.HealthCheck),
        phases=[hypothesis.Phase.generate, hypothesis.Phase.target, hypothesis.Phase.shrink],
    )
    @hypothesis.given(strategy)
    def test(case: T) -> None:
        nonlocal shrink_calls
        shrink_calls += bool(failures)
        if shrink_calls > _MOST_SHRINK_CALLS:
            raise _StopError
        found = None
        try:
            score = check(case)
        except Violation as violation:
            found = violation
        if found is not None:
            failures.append((case, found))
            # One place and one type, so that shrinking may pass from one violation to another.
            raise _StopError if isinstance(found, FinalViolation) else AssertionError
        if score is not None:
            hypothesis.target(score)

    try:
        with suppress(_StopError):
            test()
    except (AssertionError, Flaky):
        if not failures:
            raise
    return min(reversed(failures), key=lambda failure: len(repr(failure[0])), default=None)
