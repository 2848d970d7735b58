"""Text, progress and files, on their way out."""

import json
import os
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from treeround.errors import InputError
from treeround.progress import listener


def printable(text: object) -> str:
    """Spell out control characters, so that a label can neither steer the terminal nor break a line."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(text))


def say(lines: Iterable[str]) -> None:
    """Print lines on standard output."""
    for line in lines:
        print(printable(line))


def complain(message: str) -> None:
    """Print on standard error."""
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def json_text(document: Any) -> str:
    """Return a JSON object with each of its keys on a line of its own."""
    return (
        "{\n"
        + ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in document.items())
        + "\n}\n"
    )


@contextmanager
def progress(start: str) -> Iterator[None]:
    """Show what is going on, on standard error and only if that is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

    columns = SpinnerColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as display:
        task = display.add_task(start)
        token = listener.set(lambda message: display.update(task, description=message))
        try:
            yield
        finally:
            listener.reset(token)


@contextmanager
def scratch_for_hypothesis() -> Iterator[None]:
    """Keep Hypothesis's cache out of the user's directory."""
    with tempfile.TemporaryDirectory(prefix="treeround-", ignore_cleanup_errors=True) as folder:
        os.environ.setdefault("HYPOTHESIS_STORAGE_DIRECTORY", folder)
        yield


def require_extra(module: str, extra: str, purpose: str) -> None:
    """Say what to install if an optional dependency is missing."""
    if find_spec(module) is None:
        raise InputError(
            f"{purpose} needs {module}; in the treeround checkout, run: pip install '.[{extra}]'"
        )


def require_writable(target: Path | None, *inputs: str | Path | None) -> None:
    """Refuse, before any long work, a place that cannot be written or that holds an input."""
    if target is None:
        return
    if target.is_dir() or not os.access(target.resolve().parent, os.W_OK):
        raise InputError(f"cannot write {target}: it is a folder, or its folder is missing or read-only")
    if any(source is not None and target.resolve() == Path(source).resolve() for source in inputs):
        raise InputError(f"writing {target} would overwrite another file of this run")


def write_file(target: Path, content: str | bytes) -> None:
    """Write a file whole or not at all."""
    data = content.encode() if isinstance(content, str) else content
    place = target.resolve()
    partial = place.with_name(f".treeround-{os.getpid()}.partial")
    try:
        if target.exists() and not target.is_file():  # A device or a pipe cannot be replaced.
            target.write_bytes(data)
            return
        try:
            partial.write_bytes(data)
            if place.exists():
                partial.chmod(place.stat().st_mode)
            partial.replace(place)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}") from None
