"""Files on their way out: refused early, written whole or not at all, and before anything is printed."""

import os
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

from treeround.errors import InputError

Content = str | bytes | Iterable[str]


def _open_descriptor(target: Path) -> int | None:
    """Return the descriptor that a name such as /dev/stdout or /dev/fd/3 stands for."""
    if target.name.isdecimal() and target.parent.resolve() == Path("/dev/fd").resolve():
        return int(target.name)
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(target.stat(), os.fstat(descriptor)):
                return descriptor
    return None


def _is_stream(target: Path) -> bool:
    return _open_descriptor(target) is not None or (target.exists() and not target.is_file())


def _obstacle(target: Path) -> str | None:
    if target.is_dir():
        return "it is a folder"
    if (descriptor := _open_descriptor(target)) is not None:
        os.fstat(descriptor)
        return None
    with suppress(FileNotFoundError):
        target.stat()  # This fails for a loop of links, a name that is too long, or a file used as a folder.
        if not os.access(target, os.W_OK):
            return "it is read-only"
    if not _is_stream(target) and not os.access(target.resolve().parent, os.W_OK | os.X_OK):
        return "its folder is missing or read-only"
    return None


def require_writable(target: Path | None, *inputs: str | Path | None) -> None:
    """Refuse, before any long work, a place that cannot be written or that holds an input."""
    if target is None:
        return
    try:
        obstacle = _obstacle(target)
    except (OSError, RuntimeError) as error:
        obstacle = getattr(error, "strerror", None) or str(error)
    if obstacle:
        raise InputError(f"cannot write {target}: {obstacle}")
    if target.is_file() or not target.exists():
        for source in filter(None, inputs):
            if os.path.realpath(target) == os.path.realpath(source):
                raise InputError(f"writing {target} would overwrite another file of this run")


def write_file(target: Path, content: Content) -> None:
    """Replace a file as a whole. A device, a pipe or an open descriptor is written to, where it stands."""
    pieces = [content] if isinstance(content, str | bytes) else content
    data = (piece.encode(errors="backslashreplace") if isinstance(piece, str) else piece for piece in pieces)
    try:
        if (descriptor := _open_descriptor(target)) in (1, 2):
            stream = sys.stdout if descriptor == 1 else sys.stderr
            stream.flush()
            stream.buffer.writelines(data)
            stream.flush()
        elif _is_stream(target):
            with open(target if descriptor is None else os.dup(descriptor), "wb") as device:
                device.writelines(data)
        else:
            _replace(target.resolve(), data)
    except OSError as error:
        raise InputError(f"cannot write {target}: {error.strerror}") from None


def _replace(place: Path, data: Iterable[bytes]) -> None:
    partial = place.with_name(f".treeround-{os.getpid()}.partial")
    try:
        with partial.open("wb") as file:
            file.writelines(data)
        if place.exists():
            partial.chmod(place.stat().st_mode)
        partial.replace(place)
    finally:
        partial.unlink(missing_ok=True)


def deliver(files: Iterable[tuple[Path | None, Callable[[], Content]]], show: Callable[[], object]) -> None:
    """Write each file that has a name, then print.

    Files come first, so that a closed pipe cannot lose them. One that cannot be written loses neither the
    others nor what is printed; its error is raised last.
    """
    errors = []
    try:
        for target, content in files:
            try:
                if target is not None:
                    write_file(target, content())
            except InputError as error:
                errors.append(str(error))
    finally:
        try:
            show()
        finally:
            if errors:
                raise InputError("\n".join(errors))
