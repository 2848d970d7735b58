"""Seeded search for a failing case, with shrinking, by Hypothesis."""

from collections.abc import Callable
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
    stop: Callable[[], bool] = lambda: False,
) -> tuple[T, Violation] | None:
    """Return the smallest failing case found, with its violation.

    `check` may return a score; the search then leans towards cases with a higher one. It ends early once
    `stop` says so. Any exception but a `Violation`, and Ctrl-C, come out as they are.
    """
    failures: list[tuple[T, Violation]] = []
    errors: list[BaseException] = []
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
        if shrink_calls > _MOST_SHRINK_CALLS or errors or stop():
            raise _StopError
        found = None
        try:
            score = check(case)
        except Violation as violation:
            found = violation
        except BaseException as error:
            errors.append(error)
            raise _StopError from None
        if found is not None:
            failures.append((case, found))
            # One place and one type, so that shrinking may pass from one violation to another.
            raise _StopError if isinstance(found, FinalViolation) else AssertionError
        if score is not None:
            hypothesis.target(score)

    try:
        test()
    except BaseException as error:
        if interrupt := _interrupt_behind(error):
            errors.append(interrupt)
        elif not isinstance(error, _StopError) and not (
            failures and isinstance(error, AssertionError | Flaky)
        ):
            errors.append(error)
    if errors:
        raise errors[0]
    return min(reversed(failures), key=lambda failure: len(repr(failure[0])), default=None)


def _interrupt_behind(error: BaseException | None) -> KeyboardInterrupt | None:
    """A signal that arrives inside Hypothesis can leave its state broken, and come out as another error."""
    if error is None or isinstance(error, KeyboardInterrupt):
        return error
    inner = error.exceptions if isinstance(error, BaseExceptionGroup) else ()
    return next(filter(None, map(_interrupt_behind, (*inner, error.__context__))), None)
