"""An erratum: the paper's text taken literally, as a check that some case violates."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from hypothesis.strategies import SearchStrategy

from treeround_properties.claims.registry import Check
from treeround_properties.evidence import Evidence


@dataclass(frozen=True, kw_only=True)
class Erratum:
    """`pencil` is the counterexample of `proofs_notes/errata.md`; `strategy` lets Hypothesis find its own.

    The claims in `repairs` are false or undefined under the literal reading. Those in `concerns`
    stand as stated: the trouble is in a proof, or in notation.
    """

    id: str
    kind: Literal["false", "gap", "typo"]
    summary: str
    literal: Check
    strategy: SearchStrategy[Any]
    pencil: Any
    repairs: tuple[str, ...] = ()
    concerns: tuple[str, ...] = ()

    def __call__(self, case: Any) -> None:
        self.literal(case, Evidence(self.id))


REGISTERED: dict[str, Erratum] = {}


def erratum(id: str, **fields: Any) -> Callable[[Check], Erratum]:
    """Register a literal reading. Its docstring is the summary."""

    def register(literal: Check) -> Erratum:
        REGISTERED[id] = Erratum(
            id=id, summary=" ".join((literal.__doc__ or "").split()), literal=literal, **fields
        )
        return REGISTERED[id]

    return register
