"""An erratum: the paper's text taken literally, as a check that some case violates."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

from hypothesis.strategies import SearchStrategy

from treeround_properties.claims.registry import Check
from treeround_properties.evidence import Evidence

KINDS = {
    "false": "a statement with a counterexample under every reading of its words",
    "gap": "a case left undefined, or a step or a hypothesis that the reader has to supply",
    "ambiguity": "words with two readings, one of which is right",
    "typo": "a slip with an evident intended reading",
    "convention": "a usual practice, and no error, that an implementation has to know",
}


@dataclass(frozen=True, kw_only=True)
class Erratum:
    """`pencil` is the counterexample of `proofs_notes/errata.md`; `strategy` lets Hypothesis find its own.

    The claims in `repairs` are false or undefined under the literal reading. Those in `concerns`
    stand as stated: the trouble is in a proof, or in notation. `charitable` is the most charitable
    reading, and says what becomes of the text under it.
    """

    id: str
    kind: Literal["false", "gap", "ambiguity", "typo", "convention"]
    summary: str
    literal: Check
    strategy: SearchStrategy[Any]
    pencil: Any
    repairs: tuple[str, ...] = ()
    concerns: tuple[str, ...] = ()
    title: str = ""
    charitable: str = ""

    @property
    def survives(self) -> bool:
        """Whether the text is right under its most charitable reading. Only if it is not do we call it false."""
        return self.kind != "false"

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
