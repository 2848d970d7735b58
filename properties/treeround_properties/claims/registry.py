"""A claim: one function, which both pytest and the audit run, with what it says and where it is proved."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from hypothesis.strategies import SearchStrategy

from treeround_properties.evidence import Evidence

Check = Callable[[Any, Evidence], None]


@dataclass(frozen=True, kw_only=True)
class Claim:
    """Call a claim with a case: it returns the `Evidence` or raises `Violation`.

    A case is non-trivial if the check sees one of the features in `telling`. `code` names the
    reference function under test. A claim with no `check` is somebody else's result, only cited.
    An `asymptotic` one can be measured but not refuted by a finite run.
    """

    id: str
    statement: str
    note: str
    constant: str = ""
    code: str = ""
    check: Check | None = None
    strategy: SearchStrategy[Any] | None = None
    telling: Sequence[str] = ()
    constructed: Callable[[], Iterable[Any]] = tuple
    exhaustive: Callable[[int], Iterable[Any]] = lambda size: ()
    asymptotic: bool = False

    def __call__(self, case: Any) -> Evidence:
        evidence = Evidence(self.id, Fraction(0))
        if self.check is None:
            raise TypeError(f"{self.id} is only cited; it has no check")
        self.check(case, evidence)
        return evidence


REGISTERED: dict[str, Claim] = {}


def register(id: str, **fields: Any) -> Claim:
    """Add a claim."""
    REGISTERED[id] = Claim(id=id, **fields)
    return REGISTERED[id]


def claim(id: str, **fields: Any) -> Callable[[Check], Claim]:
    """Register a check. Its docstring is the statement."""
    return lambda check: register(
        id, statement=" ".join((check.__doc__ or "").split()), check=check, **fields
    )
