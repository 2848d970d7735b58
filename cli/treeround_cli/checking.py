"""The commands that check another implementation."""

import json as jsonlib
import shlex
import sys
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Argument, Option

from treeround import verify as checker
from treeround.errors import InputError
from treeround.formats.documents.values import as_object, parse_json
from treeround.formats.limits import MAX_BYTES
from treeround.formats.reading import naming
from treeround.formats.text import decode, read_bytes
from treeround_cli.flags import Json, Seed
from treeround_cli.terminal import (
    complain,
    json_text,
    progress,
    require_writable,
    say,
    scratch_for_hypothesis,
    write_file,
)


def stage(
    name: Annotated[str | None, Argument(metavar="NAME", help="The stage.")] = None,
    list_stages: Annotated[bool, Option("--list", help="List the stages, one a line.")] = False,
    schema: Annotated[
        bool, Option("--schema", help="Print the JSON Schemas of the input and the output.")
    ] = False,
    sample: Annotated[
        int, Option(metavar="N", min=0, help="Print N sample inputs instead of reading any.")
    ] = 0,
    json: Annotated[bool, Option("--json", help="With --list, print one JSON document.")] = False,
) -> None:
    """Answer JSON Lines with one step of the paper.

    A bad line is answered with {"error": …}, and makes the exit status 2.

    \b
    Examples:
      treeround stage --list
      treeround stage round --sample 3 | treeround stage round
    """
    from treeround_properties.oracle import STAGES, answer, stage_schemas
    from treeround_properties.oracle.stages import stage_named
    from treeround_properties.oracle.vectors import fixed_inputs

    if list_stages:
        say([jsonlib.dumps({"stages": STAGES})] if json else STAGES)
        return
    stage_named(name := name or "")
    if schema:
        print(jsonlib.dumps(stage_schemas(name), indent=1))
        return
    if sample:
        say(jsonlib.dumps(document) for _, document in zip(range(sample), fixed_inputs(name), strict=False))
        return
    failed = False
    for number, line in enumerate(iter(lambda: sys.stdin.buffer.readline(MAX_BYTES), b""), 1):
        if line.strip():
            try:
                output = answer(name, parse_json(decode(line)))
            except InputError as error:
                failed, output = True, {"version": 1, "error": str(error)}
                complain(f"error: input {number}: {error}")
            print(jsonlib.dumps(output), flush=True)
    raise typer.Exit(2 if failed else 0)


def crosscheck(
    name: Annotated[str, Argument(metavar="NAME", help="The stage; see treeround stage --list.")],
    command: Annotated[
        list[str], Argument(metavar="-- COMMAND...", help="Reads JSON Lines, and answers each line.")
    ],
    examples: Annotated[int, Option(metavar="N", min=1, help="Cases to generate.")] = 1000,
    seed: Seed = 0,
    strict: Annotated[
        bool, Option("--strict", help="Require our canonical answer, not just a valid one.")
    ] = False,
    tolerance: Annotated[
        str, Option(metavar="T", help="Relative slack for programs in floating point.")
    ] = "0",
    builder: Annotated[str | None, Option(metavar="B", help="Generate cases for this builder only.")] = None,
    max_vertices: Annotated[int, Option(metavar="N", help="The size of the largest cases.")] = 8,
    timeout: Annotated[float, Option(metavar="SECONDS", help="The time allowed for one answer.")] = 10,
    save: Annotated[
        Path | None, Option(metavar="FILE", help="Where a failing case goes; by default a new file here.")
    ] = None,
    replay: Annotated[
        Path | None, Option(metavar="FILE", help="Try only this saved case, with its settings.")
    ] = None,
    json: Json = False,
) -> None:
    """Check a program in any language against a stage.

    \b
    Examples:
      treeround crosscheck round --tolerance 1e-9 -- node examples/round.js
      treeround crosscheck hst --strict --builder seymour -- ./my-builder
    """
    require_writable(save)
    with scratch_for_hypothesis(), progress("starting the candidate"):
        from treeround_properties import oracle

        case = None
        if replay:
            saved = _saved_case(replay, name)
            case, strict = saved["input"], strict or saved.get("strict") is True
            tolerance = saved.get("tolerance", "0") if tolerance == "0" else tolerance
        with oracle.Program(command, timeout) as program:
            outcome = oracle.crosscheck(
                name, program, examples=examples, seed=seed, strict=strict, tolerance=tolerance,
                max_vertices=max_vertices, builder=builder, replay=case,
            )  # fmt: skip
    target = None
    try:  # The case is saved first, so that a closed pipe cannot lose it.
        if outcome.failure and "input" in outcome.failure and (save or not replay):
            names = (Path(f"treeround-failure{f'-{i}' * (i > 1)}.json") for i in range(1, 10**6))
            target = save or next(path for path in names if not path.exists())
            write_file(target, json_text(outcome.failure))
    finally:
        if json:
            sys.stdout.write(json_text({"format": "treeround-crosscheck", "version": 1, **asdict(outcome)}))
        else:
            say(_outcome(asdict(outcome), "identical to ours" if strict else "valid"))
    if target:
        complain(
            "Saved. To replay: "
            + shlex.join(["treeround", "crosscheck", name, "--replay", str(target), "--", *command])
        )
    raise typer.Exit(1 if outcome.failure else 0)


def _saved_case(path: Path, name: str) -> dict[str, Any]:
    with naming(path):
        text = decode(read_bytes(path))
        saved = as_object(parse_json(text), "the file")
        if (saved.get("format"), saved.get("version"), saved.get("stage")) != (
            "treeround-failure",
            "1",
            name,
        ):
            raise InputError(f"this is not a treeround-failure of version 1 for the stage {name!r}")
        as_object(saved.get("input"), "input")
        try:
            return dict(checker.load(text))  # With whole numbers as numbers, as the candidate first saw them.
        except checker.MalformedError as error:
            raise InputError(str(error)) from None


def _outcome(outcome: dict[str, Any], standard: str) -> Iterator[str]:
    if failure := outcome["failure"]:
        yield f"FAILED {outcome['stage']} after {outcome['passed']} good cases. Violated: {failure['claim']}"
        yield from (f"  {line}" for line in failure["detail"].split("\n"))
        for key, title in (("input", "input"), ("output", "yours"), ("expected", "ours")):
            if failure.get(key) is not None:
                yield f"  {title}: {jsonlib.dumps(failure[key])[:4000]}"
        return
    skipped = f"; {outcome['skipped']} cases were skipped" if outcome["skipped"] else ""
    yield f"PASSED {outcome['stage']}: {outcome['passed']} outputs were {standard}{skipped}."
    if near_ties := outcome["near_ties"]:
        yield f"{len(near_ties)} of them differ at a near-tie, within the tolerance. The first: {near_ties[0]}"


def vectors(
    stages: Annotated[
        list[str] | None, Argument(metavar="[NAME]...", help="The stages; by default all.")
    ] = None,
    count: Annotated[int, Option(metavar="N", min=1, help="Vectors per stage, at least.")] = 30,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="Write to a file.")] = None,
    schema: Annotated[bool, Option("--schema", help="Write the file's JSON Schema instead.")] = False,
    json: Annotated[bool, Option("--json", hidden=True)] = False,
) -> None:
    """Write test vectors as JSON, flagged with the bugs that each exposes.

    \b
    Example:
      treeround vectors round hst -o vectors.json
    """
    require_writable(output)
    with progress("generating"):
        from treeround_properties import oracle
        from treeround_properties.oracle.schemas import vectors_schema
        from treeround_properties.oracle.vectors import vectors as generate

        document = vectors_schema() if schema else generate(stages or oracle.STAGES, count=count)
    text = jsonlib.dumps(document, indent=1) + "\n"
    write_file(output, text) if output else sys.stdout.write(text)
