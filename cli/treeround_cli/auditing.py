"""The audit command."""

import signal
import sys
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

from treeround.errors import InputError
from treeround.progress import report
from treeround_cli.flags import Json, Seed
from treeround_cli.terminal import (
    json_text,
    progress,
    require_extra,
    require_writable,
    say,
    scratch_for_hypothesis,
    write_file,
)

_COLOURS = {"holds": "green", "repaired": "yellow", "evidence": "blue", "cited": "dim", "fails": "bold red"}


def audit(
    claim: Annotated[
        list[str] | None, Option(metavar="ID", help="Audit this claim only, and show its note.")
    ] = None,
    examples: Annotated[int, Option(metavar="N", min=0, help="Random cases per claim.")] = 300,
    seed: Seed = 0,
    exhaustive: Annotated[int, Option(metavar="N", help="Try all small cases up to this many vertices.")] = 4,
    json: Json = False,
    html: Annotated[Path | None, Option(metavar="FILE", help="Write the report as one HTML page.")] = None,
    jobs: Annotated[int, Option(metavar="N", min=1, help="Local processes to spread the work over.")] = 1,
    scheduler: Annotated[
        str | None, Option(metavar="ADDRESS", help="A Dask scheduler to spread it over.")
    ] = None,
) -> None:
    """Give every claim of the paper a verdict.

    The exit status is 1 only if a claim fails.

    \b
    Examples:
      treeround audit --html audit.html
      treeround audit --claim lemma-4.3 --examples 5000 --jobs 2
    """
    require_writable(html)
    with scratch_for_hypothesis(), _executor(jobs, scheduler) as executor, progress("auditing"):
        from treeround_properties.audit import render_html, run_audit

        found = run_audit(
            claim or (),
            examples=examples,
            seed=seed,
            size=exhaustive,
            executor=executor,
            progress=lambda done, total, id: report(f"{done} of {total} tasks done: {id}"),
        )
    try:
        if html:
            write_file(html, render_html(found))
    finally:  # A full disk does not lose the report.
        if json:
            sys.stdout.write(json_text(found))
        else:
            _table(found)
            say(_details(found, whole=bool(claim)))
    if any(entry["verdict"] == "fails" for entry in found["claims"]):
        raise typer.Exit(1)


@contextmanager
def _executor(jobs: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler is not None:
        if jobs > 1:
            raise InputError("give --jobs or --scheduler, not both")
        require_extra("distributed", "dask", "--scheduler")
        from distributed import Client

        try:
            client = Client(scheduler, timeout=10)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {scheduler}: {error}") from None
        with client:
            yield client.get_executor(pure=False)
    elif jobs > 1:
        import multiprocessing
        from concurrent.futures import ProcessPoolExecutor

        pool = ProcessPoolExecutor(
            jobs, multiprocessing.get_context("spawn"), signal.signal, (signal.SIGINT, signal.SIG_IGN)
        )
        try:
            yield pool
        except BaseException:
            for worker in multiprocessing.active_children():
                worker.kill()
            raise
        finally:
            pool.shutdown()
    else:
        yield None


def _table(found: dict[str, Any]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    numbers = (Column(name, justify="right") for name in ("cases", "non-trivial", "tightest"))
    table = Table(
        Column("claim", no_wrap=True),
        Column("verdict", no_wrap=True),
        *numbers,
        "by z3",
        box=box.SIMPLE_HEAD,
        pad_edge=False,
    )
    for entry in found["claims"]:
        counts = (str(entry["cases"]), str(entry["non_trivial"])) if entry["cases"] else ("", "")
        proved = "core proved" if entry["machine_proved"] else "tested only" if entry["cases"] else ""
        table.add_row(
            entry["id"],
            Text(entry["verdict"], _COLOURS[entry["verdict"]]),
            *counts,
            entry["tightest"] or "",
            proved,
        )
    Console().print(table)


def _details(found: dict[str, Any], *, whole: bool) -> Iterator[str]:
    from treeround_properties.audit import note_text
    from treeround_properties.audit.page import VERDICTS

    for verdict, count in Counter(entry["verdict"] for entry in found["claims"]).items():
        yield f"{count:3} {verdict}: {VERDICTS[verdict]}"
    yield "    Tightest is the largest ratio of a quantity to its bound."
    if skipped := next((core for core in found["cores"] if core["status"] == "not run"), None):
        yield f"    No step was machine-proved: {skipped['reason']}"
    for core in found["cores"]:
        if core["status"] != "not run" and (whole or core["status"] != "proved"):
            yield f"z3, {core['id']} ({core['status']}): {core['statement']}"
    for entry in found["claims"]:
        if failure := entry["counterexample"]:
            yield from ("", f"FAILS {failure['violation']}", f"  on {failure['case']}")
    if confirmed := [erratum for erratum in found["errata"] if erratum["counterexample"]]:
        yield from ("", "Errata, each with a counterexample to the literal reading (proofs_notes/errata.md):")
    for erratum in confirmed:
        yield f"  {erratum['id']} ({erratum['kind']}): {erratum['summary']}"
        if whole:
            yield f"    {erratum['counterexample']['violation']}, on {erratum['counterexample']['case']}"
    for entry in found["claims"] if whole else ():
        yield from ("", f"{entry['id']}: {entry['statement']}")
        yield from (
            f"  {key}: {entry[key]}"
            for key in ("constant", "function", "source", "check", "note")
            if entry[key]
        )
        yield from (
            f"  seen {count} times: {feature.strip()}" for feature, count in entry["features"].items()
        )
    for note in dict.fromkeys(entry["note"] for entry in found["claims"] if whole):
        yield from ("", *note_text(note).splitlines())
