"""Plan an audit, run it on any executor, and derive each verdict from what the checks did."""

import inspect
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from difflib import get_close_matches
from importlib.resources import files
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from treeround.errors import InputError
from treeround.exact import decimal_text
from treeround_properties.audit.cores import CORES, prove
from treeround_properties.audit.tasks import Tally, Task, perform
from treeround_properties.claims import CLAIMS, Claim
from treeround_properties.printed import ERRATA

DEFAULT_EXAMPLES = 300
DEFAULT_SIZE = 4
MAX_SIZE = 7
_SHARD = 300

Report = dict[str, Any]


def select(ids: Sequence[str]) -> list[Claim]:
    """Return the named claims, or all. `lemma-3.3` means both of its parts."""
    wanted = set()
    for id in (given.lower() for given in ids):
        if not (found := {id, id + "a", id + "b"} & CLAIMS.keys()):
            close = get_close_matches(id, CLAIMS, 3) or list(CLAIMS)
            raise InputError(f"there is no claim {id!r}; try {', '.join(close)}")
        wanted |= found
    return [claim for claim in CLAIMS.values() if claim.id in wanted or not ids]


def _plan(claims: Sequence[Claim], examples: int, seed: int, size: int) -> list[Task]:
    tasks = []
    for claim in claims:
        if claim.check is not None:
            tasks += [Task(claim.id, "constructed"), Task(claim.id, "exhaustive", size)]
        for start in range(0, examples if claim.strategy is not None else 0, _SHARD):
            tasks.append(Task(claim.id, "random", min(_SHARD, examples - start), seed, start // _SHARD))
    ids = {claim.id for claim in claims}
    return tasks + [
        Task(e.id, "erratum", seed=seed) for e in ERRATA.values() if ids & {*e.repairs, *e.concerns}
    ]


def run_audit(
    claims: Sequence[str] = (),
    *,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    size: int = DEFAULT_SIZE,
    executor: Executor | None = None,
    progress: Callable[[int, int, str], None] = lambda done, total, id: None,
) -> Report:
    """Return the report as JSON data. It depends on the arguments, and not on `executor`.

    Each claim gets its constructed cases, all small cases up to `size` vertices, and `examples` random ones.

    >>> run_audit(["lemma-4.3"], examples=5)["claims"][0]["verdict"]
    'repaired'
    """
    if examples < 0 or not 0 <= size <= MAX_SIZE:
        raise InputError(
            f"the number of examples must be 0 or more, and the exhaustive size from 0 to {MAX_SIZE}"
        )
    chosen = select(claims)
    tasks = _plan(chosen, examples, seed, size)
    tallies: dict[Task, Tally] = {}
    for task, tally in zip(tasks, (executor.map if executor else map)(perform, tasks), strict=True):
        tallies[task] = tally
        progress(len(tallies), len(tasks), task.id)
    errata = {
        task.id: _erratum(task.id, tally) for task, tally in tallies.items() if task.source == "erratum"
    }
    cores = {core: prove(core) for core, ids in CORES.items() if any(claim.id in ids for claim in chosen)}
    entries = [
        _entry(
            claim,
            {
                task: tally
                for task, tally in tallies.items()
                if task.id == claim.id and task.source != "erratum"
            },
            [erratum for erratum in errata.values() if erratum["counterexample"]],
            [report for core, report in cores.items() if claim.id in CORES[core]],
        )
        for claim in chosen
    ]
    head = {
        "format": "treeround-audit",
        "version": 1,
        "seed": seed,
        "examples": examples,
        "exhaustive_size": size,
    }
    return {**head, "claims": entries, "errata": list(errata.values()), "cores": list(cores.values())}


def _erratum(id: str, tally: Tally) -> Report:
    erratum = ERRATA[id]
    links = {"repairs": list(erratum.repairs), "concerns": list(erratum.concerns)}
    return {
        "id": id,
        "kind": erratum.kind,
        "summary": erratum.summary,
        **links,
        "counterexample": tally.failure,
    }


def _entry(
    claim: Claim, tallies: dict[Task, Tally], errata: Sequence[Report], cores: Sequence[Report]
) -> Report:
    cases: Counter[str] = Counter({"constructed": 0, "exhaustive": 0, "random": 0})
    features: Counter[str] = Counter()
    for task, tally in tallies.items():
        cases[task.source] += tally.cases
        features += tally.features
    non_trivial = sum(tally.non_trivial for tally in tallies.values())
    tightest = max((tally.tightest for tally in tallies.values() if tally.tightest is not None), default=None)
    failure = next((tally.failure for tally in tallies.values() if tally.failure), None)
    if claim.check is None:
        verdict = "cited"
    elif failure or any(core["status"] == "refuted" for core in cores):
        verdict = "fails"
    elif claim.asymptotic or not non_trivial:
        verdict = "evidence"
    else:
        verdict = "repaired" if any(claim.id in erratum["repairs"] for erratum in errata) else "holds"
    return {
        "id": claim.id,
        "verdict": verdict,
        "statement": claim.statement,
        "constant": claim.constant,
        "note": f"proofs_notes/{claim.note}",
        "function": claim.code,
        "source": _location(resolve_name(claim.code)) if claim.code else None,
        "check": _location(claim.check) if claim.check else None,
        "cases": cases.total(),
        "cases_by_source": dict(cases),
        "non_trivial": non_trivial,
        "non_trivial_means": list(claim.telling),
        "features": dict(sorted(features.items())),
        "tightest": None if tightest is None else decimal_text(tightest, 4),
        "machine_proved": [core["id"] for core in cores if core["status"] == "proved"],
        "errata": [e["id"] for e in errata if claim.id in (*e["repairs"], *e["concerns"])],
        "counterexample": failure,
    }


def _location(function: Callable[..., Any]) -> str:
    return f"{function.__module__.replace('.', '/')}.py:{inspect.getsourcelines(function)[1]}"


def note_text(name: str) -> str:
    """Return a proof note, from the installed package or else from the checkout."""
    installed = files("treeround_properties") / "notes" / Path(name).name
    note = installed if installed.is_file() else Path(__file__).parents[3] / "proofs_notes" / Path(name).name
    return note.read_text(encoding="utf-8")
