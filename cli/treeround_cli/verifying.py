"""The verify command."""

import sys
from dataclasses import replace
from typing import Annotated, Any

import typer
from typer import Argument, Option

from treeround import verify as checker
from treeround.errors import InputError
from treeround.exact.rationals import rational_text
from treeround.formats import ReadOptions, instance_to_json, read
from treeround.formats.limits import MAX_BYTES
from treeround.formats.reading import naming
from treeround.formats.text import decode, read_bytes
from treeround_cli.flags import Centers, Json, Root, shared_flags
from treeround_cli.terminal import (
    complain,
    json_text,
    say,
)

_MAX_RESULT_BYTES = 4 * MAX_BYTES  # A result repeats its instance, as an explicit list of edges.


@shared_flags("demands", "candidates", "groups", "requirements")
def verify(
    result: Annotated[
        str, Argument(metavar="RESULT", help="A result of ours; with --instance, anybody's answer.")
    ],
    instance: Annotated[
        str | None, Option(metavar="FILE", help="Judge RESULT as an answer to this instance.")
    ] = None,
    problem: Annotated[
        str | None, Option(metavar="P", help="kmedian, steiner or commtree, if the file leaves it open.")
    ] = None,
    k: Centers = None,
    root: Root = None,
    json: Json = False,
    *,
    options: ReadOptions,
) -> None:
    """Check a result against its certificate, or judge somebody else's answer.

    \b
    Examples:
      treeround verify result.json
      treeround verify pace-output.txt --instance instance001.gr
    """
    if instance is None and (problem, k, root, options) != (None, None, None, ReadOptions()):
        raise InputError("a result holds its own instance; those flags go with --instance")
    with naming(result):
        text = decode(read_bytes(result, _MAX_RESULT_BYTES), options.encoding)
    try:
        if instance is None:
            verdict: dict[str, Any] = {"valid": True, "findings": checker.verify(checker.load(text))}
        else:
            cost = rational_text(checker.judge(*_instance(instance, options, problem, k, root), text))
            verdict = {"valid": True, "cost": cost, "findings": [f"the answer is feasible and costs {cost}"]}
    except checker.MalformedError as error:
        raise InputError(f"{result}: {error}") from None
    except checker.RejectedError as error:
        verdict = {"valid": False, "condition": error.condition, "findings": [str(error)]}
    if json:
        sys.stdout.write(json_text({"format": "treeround-verdict", "version": 1, **verdict}))
    else:
        say(f"{'Verified' if verdict['valid'] else 'Rejected'}: {finding}" for finding in verdict["findings"])
    raise typer.Exit(0 if verdict["valid"] else 1)


def _instance(
    file: str, options: ReadOptions, problem: str | None, k: int | None, root: str | None
) -> tuple[Any, str]:
    dataset = read(file, options)
    for note in dataset.notes:
        complain(f"note: {note}")
    dataset = replace(dataset, k=dataset.k if k is None else k)
    if root is not None:
        dataset = replace(dataset, root=dataset.graph.index(root, "root"))
    given = {"kmedian": dataset.k, "steiner": dataset.groups, "commtree": dataset.requirements}
    fitting = [name for name, part in given.items() if part is not None]
    if problem is None and len(fitting) != 1:
        raise InputError(f"{file} does not settle which problem is meant; give --problem, -k or --groups")
    problem = problem or fitting[0]
    if problem == "commtree":
        dataset = replace(dataset, requirements=dataset.commtree().requirements)
    elif problem in given:
        dataset.kmedian() if problem == "kmedian" else dataset.steiner()  # These refuse an invalid instance.
    return instance_to_json(dataset), problem
