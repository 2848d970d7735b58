"""The entry point. Commands import their work when they run, so that `--help` and `verify` start at once."""

import io
import os
import signal
import sys
from typing import Annotated

import typer

import treeround
from treeround.errors import InputError, UndecidedError
from treeround_cli import auditing, checking, solving, verifying
from treeround_cli.terminal import complain

app = typer.Typer(
    help="The exact reference for Charikar, Chekuri, Goel and Guha, Rounding via Trees (STOC 1998).",
    epilog="Examples:\n\n\b\ntreeround kmedian examples/towns.csv -k 3\ntreeround audit --claim lemma-4.3\n"
    "treeround crosscheck round --tolerance 1e-9 -- node examples/round.js\n\n"
    "Exit status: 0 success, 1 a check failed, 2 bad input or usage.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)
for _command in (solving.kmedian, solving.steiner, solving.commtree, solving.embed, solving.mixture):
    app.command()(_command)
for _other in (verifying.verify, auditing.audit, checking.stage, checking.crosscheck, checking.vectors):
    app.command()(_other)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"treeround {treeround.__version__}")
        raise typer.Exit


@app.callback()
def _top(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
) -> None:
    pass


def main() -> None:
    """Run the command line, and turn our own errors into messages."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    os.environ.setdefault(
        "OPENBLAS_NUM_THREADS", "1"
    )  # Integer arrays use no BLAS; its threads only slow the start.
    # Unwind as for Ctrl-C, so that candidates are stopped and partial files removed.
    signal.signal(signal.SIGTERM, lambda number, frame: sys.exit(128 + number))
    try:
        app(prog_name="treeround")
    except (InputError, UndecidedError) as error:
        complain(f"error: {error}")
        sys.exit(2 if isinstance(error, InputError) else 1)
    except MemoryError:
        complain("error: the instance does not fit in this machine's memory")
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
