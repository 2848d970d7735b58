"""The Coq proofs of `proofs_notes/formal`: what they state, and a check of what Coq confirms.

A subject is a folder with a `theorems.toml`. For its entry `name`, `Statements.v` defines the proposition
`Name`, `Theorems.v` proves it as `name`, and `Examples.v` has an instance. Only `check_proofs` needs Coq.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from treeround.errors import InputError, TreeroundError

__all__ = ["Confirmation", "ProofError", "Theorem", "check_proofs", "definitions", "theorems"]

_INSTALLED = Path(__file__).parent / "notes" / "formal"
SOURCES = _INSTALLED if _INSTALLED.is_dir() else Path(__file__).parents[2] / "proofs_notes" / "formal"

AXIOMS_OF_THE_REALS = frozenset(
    {
        "Classical_Prop.classic",
        "ClassicalDedekindReals.sig_forall_dec",
        "ClassicalDedekindReals.sig_not_dec",
        "FunctionalExtensionality.functional_extensionality_dep",
    }
)
_FORBIDDEN = re.compile(
    r"\b(Admitted|Admit|admit|give_up|Axioms?|Parameters?|Conjectures?|Declare|Primitive|Load|bypass_check"
    r"|(?:Guard|Positivity|Universe)\s+Checking|Definitional\s+UIP)\b"
)
_STATEMENT = re.compile(
    r"(?:^\(\*\*(?:(?!\*\)).)*\*\)\n)?^Definition ([A-Z]\w*) : Prop :=.*?\.$", re.M | re.S
)


class ProofError(TreeroundError):
    """A proof does not compile, or a guard rejects it."""


@dataclass(frozen=True)
class Theorem:
    """`statement` is source text from `file`, with its comment. `claims` and `errata` hold the audit's ids."""

    name: str
    subject: str
    file: str
    claims: tuple[str, ...]
    errata: tuple[str, ...]
    statement: str
    example: str


@dataclass(frozen=True)
class Confirmation:
    """Coq has accepted a proof of this theorem's statement, and its example, from these axioms alone."""

    theorem: Theorem
    axioms: tuple[str, ...]


def definitions(sources: Path = SOURCES) -> dict[str, str]:
    """Return for each subject the source of its file of definitions and statements."""
    folders = sorted(listing.parent for listing in sources.glob("*/theorems.toml"))
    return {folder.name: (folder / "Statements.v").read_text(encoding="utf-8") for folder in folders}


def theorems(sources: Path = SOURCES) -> tuple[Theorem, ...]:
    """Return the listed theorems. This checks no proof; it raises `ProofError` if list and statements differ."""
    found = []
    for subject, source in definitions(sources).items():
        listed = tomllib.loads((sources / subject / "theorems.toml").read_text(encoding="utf-8"))
        stated = {match[1]: match[0] for match in _STATEMENT.finditer(source)}
        if odd := stated.keys() ^ set(map(_proposition, listed)):
            raise ProofError(f"{subject}: Statements.v and theorems.toml differ on {', '.join(sorted(odd))}")
        for name, entry in listed.items():
            if "example" not in entry or not entry.keys() <= {"claims", "errata", "example"}:
                raise ProofError(
                    f"{subject}: {name} needs an example, and may have only claims and errata too"
                )
            claims, errata = tuple(entry.get("claims", ())), tuple(entry.get("errata", ()))
            file, statement = f"proofs_notes/formal/{subject}/Statements.v", stated[_proposition(name)]
            found.append(Theorem(name, subject, file, claims, errata, statement, entry["example"]))
    return tuple(found)


def check_proofs(
    subjects: Iterable[str] | None = None,
    *,
    build: Path | None = None,
    jobs: int = 2,
    sources: Path = SOURCES,
) -> tuple[Confirmation, ...]:
    """Compile the proofs of some subjects, or of all, and return what Coq confirmed.

    The build goes to a scratch folder unless one is given. Raises `InputError` if Coq is absent, and
    `ProofError` if a proof, an example or a guard fails.
    """
    if absent := [tool for tool in ("coqc", "coqdep", "make", "timeout") if not shutil.which(tool)]:
        raise InputError(
            f"cannot check the proofs without {', '.join(absent)}; on Debian, install the packages coq and make"
        )
    known = list(definitions(sources))
    wanted = known if subjects is None else list(dict.fromkeys(subjects))
    if unknown := [subject for subject in wanted if subject not in known]:
        raise InputError(f"no proofs on the subject {unknown[0]!r}; there are: {', '.join(known)}")
    for path in sorted(sources.rglob("*.v")):
        code = _without_comments(path.read_text(encoding="utf-8"))
        if word := _FORBIDDEN.search(code):
            line = code.count("\n", 0, word.start()) + 1
            raise ProofError(f"{path.relative_to(sources)}, line {line}: {word[0]} is not allowed")
    listed = theorems(sources)
    with tempfile.TemporaryDirectory(prefix="treeround-coq-") as scratch:
        folder = (build or Path(scratch)).resolve()
        if not re.fullmatch(r"[\w/.+@-]+", str(folder)):
            raise InputError(
                f"make cannot build in {str(folder)!r}; choose a path without spaces or punctuation"
            )
        _run(
            ["make", "-s", f"-j{jobs}", "compile", f"BUILD={folder}", f"SUBJECTS={' '.join(wanted)}"], sources
        )
        return tuple(
            confirmation
            for subject in wanted
            for confirmation in _confirm(subject, [t for t in listed if t.subject == subject], folder)
        )


def _proposition(name: str) -> str:
    return name[:1].upper() + name[1:]


def _without_comments(source: str) -> str:
    """Blank out Coq's nested comments and its strings, and keep the line numbers."""
    depth, kept = 0, []
    for piece in re.split(r'(\(\*|\*\)|"[^"]*")', source):
        depth += piece == "(*"
        kept.append(" " + "\n" * piece.count("\n") if depth or piece.startswith('"') else piece)
        depth -= piece == "*)" and depth > 0
    return "".join(kept)


def _run(command: Sequence[str], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode:
        raise ProofError(f"Coq does not accept the proofs:\n{done.stderr.strip()[-2000:]}")
    return done.stdout


def _confirm(subject: str, listed: Sequence[Theorem], build: Path) -> list[Confirmation]:
    """Have Coq check each theorem against its statement, and print what the two and the example assume."""
    home = f"Treeround.{subject}"
    lines = [f"Require {home}.Statements {home}.Theorems {home}.Examples."]
    for theorem in listed:
        name = theorem.name
        lines += [
            f"Definition {name} :=",
            f"  ({home}.Theorems.{name} : {home}.Statements.{_proposition(name)}, {home}.Examples.{theorem.example}).",
            f"Print Assumptions {name}.",
        ]
    (build / f"Guard_{subject}.v").write_text("\n".join(lines) + "\n", encoding="utf-8")
    command = ["timeout", "600", "coqc", "-q", "-noglob", "-Q", ".", "Treeround", f"Guard_{subject}.v"]
    before, *reports = re.split(
        "^(?:Closed under the global context|Axioms:)$", _run(command, build), flags=re.M
    )
    if before.strip() or len(reports) != len(listed):
        raise ProofError(f"{subject}: Coq's list of assumptions has an unknown form")
    confirmed = []
    for theorem, report in zip(listed, reports, strict=True):
        axioms = set(re.findall(r"^[^\s:]+", report, re.M))
        if others := axioms - AXIOMS_OF_THE_REALS:
            raise ProofError(f"{subject}: {theorem.name} or its example assumes {', '.join(sorted(others))}")
        confirmed.append(Confirmation(theorem, tuple(sorted(axioms))))
    return confirmed


def check_ids(listed: Iterable[Theorem]) -> None:
    """Raise `ProofError` if a theorem names a claim or an erratum that the audit does not have."""
    from treeround_properties.claims import CLAIMS
    from treeround_properties.printed import ERRATA

    for theorem in listed:
        if unknown := (set(theorem.claims) - CLAIMS.keys()) | (set(theorem.errata) - ERRATA.keys()):
            raise ProofError(
                f"{theorem.subject}: {theorem.name} has unknown ids: {', '.join(sorted(unknown))}"
            )


def main(arguments: Sequence[str] | None = None) -> int:
    """Run every guard, as `make proofs` does, and list the theorems confirmed."""
    parser = argparse.ArgumentParser(description=main.__doc__)
    parser.add_argument("subjects", nargs="*")
    parser.add_argument("--build", type=Path, help="keep the build in this folder")
    options = parser.parse_args(arguments)
    try:
        confirmed = check_proofs(options.subjects or None, build=options.build)
        check_ids(confirmation.theorem for confirmation in confirmed)
    except TreeroundError as error:
        print(error, file=sys.stderr)
        return 1 if isinstance(error, ProofError) else 2
    for confirmation in confirmed:
        theorem, axioms = confirmation.theorem, "axioms of the reals" if confirmation.axioms else "no axiom"
        print(
            f"{theorem.subject + '.' + theorem.name:44} {axioms:20} {' '.join(theorem.claims + theorem.errata)}"
        )
    print(f"Coq confirmed {len(confirmed)} theorems, each with an example.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
