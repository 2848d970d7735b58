"""The commands that solve an instance."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import TYPE_CHECKING, Annotated, Any

from typer import Option

from treeround.errors import InputError
from treeround.exact.rationals import rational
from treeround.formats import Dataset, ReadOptions, read
from treeround_cli.flags import (
    Builder,
    Centers,
    File,
    Improve,
    Optimal,
    Root,
    Separation,
    Showing,
    shared_flags,
)
from treeround_cli.summary import summary
from treeround_cli.terminal import (
    complain,
    deliver,
    json_text,
    progress,
    require_extra,
    require_writable,
    say,
)

if TYPE_CHECKING:
    from treeround.formats.results import Answer, Result

    Solved = tuple[Result, Answer | None, Answer | None]  # The result, its improvement, and the optimum.


def _run(file: str, options: ReadOptions, show: Showing, solve: Callable[[Dataset], Solved]) -> None:
    inputs = file, options.demands, options.candidates, options.groups, options.requirements, options.x
    require_writable(show.output, *inputs)
    require_writable(show.plot, *inputs, show.output)
    if show.plot:
        if show.plot.suffix.lower() not in (".png", ".svg"):
            raise InputError(f"--plot {show.plot}: the name must end in .png or .svg")
        require_extra("matplotlib", "plot", "--plot")
    with progress("reading"):
        dataset = read(file, options)
    for note in dataset.notes:
        complain(f"note: {note}")
    with progress("solving"):
        result, improved, optimal = solve(dataset)
        from treeround.formats.results import result_to_json

        document = result_to_json(result, improved=improved, optimal=optimal)

    def drawing() -> bytes:
        from treeround_cli.plot import picture

        with progress("drawing"):
            return picture(result, dataset, show.plot.suffix[1:].lower() if show.plot else "")

    files = (show.output, lambda: json_text(document)), (show.plot, drawing)
    deliver(files, lambda: _print(result, document, show))


def _print(result: Result, document: dict[str, Any], show: Showing) -> None:
    if show.explain:
        from treeround_cli.explain import explain

        for line in explain(result):
            complain(line) if show.json else say([line])
    if show.json:
        sys.stdout.write(json_text(document))
        for note in document["notes"]:
            complain(f"note: {note}")
    else:
        say(summary(document))


@shared_flags("demands", "candidates")
def kmedian(
    file: File,
    k: Centers = None,
    method: Annotated[str, Option(metavar="M", help="direct, or filtered for Theorem 4.1.")] = "direct",
    builder: Builder = "seymour",
    improve: Improve = False,
    optimal: Optimal = False,
    *,
    show: Showing,
    options: ReadOptions,
) -> None:
    """Open k centres (Section 4).

    \b
    Examples:
      treeround kmedian examples/towns.csv -k 3 --improve
      treeround kmedian pmed1.txt --method filtered --json > result.json
    """

    def solve(dataset: Dataset) -> Solved:
        from treeround.kmedian import improve_kmedian, optimal_kmedian, solve_kmedian

        instance = dataset.kmedian(k)
        best = optimal_kmedian(instance) if optimal else None
        result = solve_kmedian(instance, method=method, builder=builder)
        return result, improve_kmedian(result) if improve else None, best

    _run(file, options, show, solve)


@shared_flags("groups")
def steiner(
    file: File,
    root: Root = None,
    builder: Builder = "seymour",
    improve: Improve = False,
    optimal: Optimal = False,
    *,
    show: Showing,
    options: ReadOptions,
) -> None:
    """Find a group Steiner tree (Section 3).

    Without a root, each member of a smallest group is tried.

    \b
    Examples:
      treeround steiner examples/campus.stp --explain
      treeround steiner wrp3-11.stp --dummy-terminals --root 34 --plot tree.png
    """

    def solve(dataset: Dataset) -> Solved:
        from treeround.steiner import improve_steiner, optimal_steiner, solve_steiner

        instance = dataset.steiner(root)
        best = optimal_steiner(instance) if optimal else None
        result = solve_steiner(instance, builder=builder)
        return result, improve_steiner(result) if improve else None, best

    _run(file, options, show, solve)


@shared_flags("requirements")
def commtree(
    file: File,
    builder: Builder = "seymour",
    improve: Improve = False,
    optimal: Optimal = False,
    *,
    show: Showing,
    options: ReadOptions,
) -> None:
    """Find a communication spanning tree (Section 5).

    Every pair requires 1 unless the file or --requirements says otherwise.

    \b
    Example:
      treeround commtree examples/towns.csv --improve --optimal
    """

    def solve(dataset: Dataset) -> Solved:
        from treeround.commtree import improve_commtree, optimal_commtree, solve_commtree

        instance = dataset.commtree()
        best = optimal_commtree(instance) if optimal else None
        result = solve_commtree(instance, builder=builder)
        return result, improve_commtree(result) if improve else None, best

    _run(file, options, show, solve)


@shared_flags("x")
def embed(
    file: File,
    builder: Builder = "seymour",
    separation: Separation = "2",
    *,
    show: Showing,
    options: ReadOptions,
) -> None:
    """Embed a graph in a tree (Section 2).

    x is 1 on the input's edges unless the file or --x gives it.

    \b
    Example:
      treeround embed examples/campus.stp --builder planar --separation 3/2
    """

    def solve(dataset: Dataset) -> Solved:
        from treeround.embedding import build_hst

        s = rational(separation, "--separation")
        return build_hst(dataset.graph, dataset.weights(), builder=builder, separation=s), None, None

    _run(file, options, show, solve)


@shared_flags()
def mixture(
    file: File,
    builder: Builder = "seymour",
    separation: Separation = "2",
    rounds: Annotated[int, Option(metavar="N", help="Trees to price; more give a smaller stretch.")] = 30,
    *,
    show: Showing,
    options: ReadOptions,
) -> None:
    """Find a mixture of trees that stretches no edge by much (Theorem 1.1).

    \b
    Example:
      treeround mixture examples/campus.stp --rounds 50
    """

    def solve(dataset: Dataset) -> Solved:
        from treeround import embedding

        return (
            embedding.mixture(dataset.graph, builder=builder, separation=separation, rounds=rounds),
            None,
            None,
        )

    _run(file, options, show, solve)
