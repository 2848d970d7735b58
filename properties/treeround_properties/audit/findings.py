"""What an audit found, in plain words. The terminal and the page both say this."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from treeround_properties.audit.report import Report
from treeround_properties.claims import CLAIMS
from treeround_properties.printed.registry import KINDS

VERDICTS = {
    "holds": "no case violates it, with explicit constants",
    "repaired": "false or undefined as printed; holds as amended",
    "evidence": "no case came up on which it could have failed",
    "cited": "somebody else's result; not tested",
    "fails": "a check found a counterexample",
}
_KIND_NAMES = {
    "false": ("statement is false as printed", "statements are false as printed"),
    "gap": ("gap", "gaps"),
    "ambiguity": ("ambiguity", "ambiguities"),
    "typo": ("typo", "typos"),
    "convention": ("convention", "conventions"),
}


class Finding(NamedTuple):
    """A headline, the sentences that follow it, and the claims or errata meant; `each` deserves a line."""

    headline: str
    text: str
    entries: Sequence[Report] = ()
    each: bool = False


def counted(count: int, one: str, several: str = "") -> str:
    """Write a number with its noun."""
    return f"{count:,} {one if count == 1 else several or one + 's'}"


def findings(report: Report) -> Iterator[Finding]:
    """Yield the findings, the gravest first."""
    claims = report["claims"]
    by_verdict = {verdict: [c for c in claims if c["verdict"] == verdict] for verdict in VERDICTS}
    if failed := by_verdict["fails"]:
        text = "Either the code, our proof or the paper is wrong there."
        yield Finding(counted(len(failed), "claim fails", "claims fail") + ".", text, failed, each=True)
    if error := report["coq"].get("error"):
        yield Finding("The Coq proofs do not check.", error)
    if left := report["unfinished"]:
        yield Finding("The audit is unfinished.", f"There is no verdict on {', '.join(left)}.")
    if passed := by_verdict["holds"] + by_verdict["repaired"]:
        yield _passed(report, passed)
    if "not_checked" not in report:
        yield from _errata(report["errata"])
        if ours := [claim for claim in passed if claim["ours"]]:
            text = "They are not the authors' claims, and the solvers use none of them by default."
            yield Finding(
                counted(len(ours), "result goes", "results go") + " beyond the paper.", text, ours, True
            )
        yield _proved(report)
    elif large := [id for id, why in report["not_checked"].items() if "no part" not in why]:
        yield Finding("Not checked:", f"the instance is too large for {', '.join(large)}.")
    for verdict, headline in (("evidence", "Not settled:"), ("cited", "Only cited:")):
        if by_verdict[verdict]:
            yield Finding(headline, VERDICTS[verdict] + ".", by_verdict[verdict])


def _passed(report: Report, passed: Sequence[Report]) -> Finding:
    cases = counted(sum(claim["cases"] for claim in passed), "case")
    hold = counted(len(passed), "claim holds", "claims hold")
    if "not_checked" in report:
        trivial = sum(not claim["non_trivial"] for claim in passed)
        text = f"They were checked on {cases} met along the run, which says nothing of other instances."
        text += f" {trivial} of them could not have failed here." * bool(trivial)
        return Finding(f"{hold} on this instance.", text)
    repaired = sum(claim["verdict"] == "repaired" for claim in passed)
    text = f"Each has an explicit constant and a written proof, and none of {cases} violates one."
    if len(passed) == sum(claim.check is not None for claim in CLAIMS.values()):
        headline = "Every approximation result of the paper holds" + ", once its text is repaired" * bool(
            repaired
        )
        return Finding(headline + ".", f"{hold}, {repaired} of them as amended. {text}")
    return Finding(hold + f", {repaired} as amended" * bool(repaired) + ".", text)


def _errata(errata: Sequence[Report]) -> Iterator[Finding]:
    for kind, meaning in KINDS.items():
        if found := [e for e in errata if e["kind"] == kind and e["counterexample"]]:
            named = counted(len(found), *_KIND_NAMES[kind])
            if kind == "false":
                yield Finding(f"{named}.", "No reading of the words avoids the counterexample.", found, True)
            else:
                yield Finding(f"{named}:", f"{meaning}.", found)


def _proved(report: Report) -> Finding:
    claims, coq = report["claims"], report["coq"]
    formal = sum(bool(claim["coq"]) for claim in claims)
    steps = sum(core["status"] == "proved" for core in report["cores"])
    text = (
        "Coq checked the proofs in this run."
        if coq["checked"]
        else "The proofs were not checked in this run; --coq does that."
    ) * bool(formal)
    text += f" z3 proved {counted(steps, 'step')} of algebra for all values." * bool(steps)
    if skipped := next((core for core in report["cores"] if core["status"] == "not run"), None):
        text += f" z3 was not run: {skipped['reason']}."
    text += " All else is proved in prose only. Tests alone link the proofs to the Python."
    subject = counted(formal, "claim has", "claims have") if formal else "No claim here has"
    return Finding(f"{subject} theorems in Coq.", text.strip())
