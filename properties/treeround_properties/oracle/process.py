"""A candidate program as a callable: one JSON line in, one JSON line out. Needs a POSIX system."""

import json
import os
import selectors
import signal
import subprocess
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Self

from treeround.errors import InputError
from treeround.formats.documents.values import parse_json
from treeround_properties.cases import Document
from treeround_properties.evidence import Violation
from treeround_properties.search import FinalViolation

MAX_LINE = 2**20
_KEPT_OF_STDERR = 1500


class Program:
    """Started on first use, and again after a failure. Leaving the `with` block ends it and all its children."""

    def __init__(self, command: Sequence[str], timeout: float = 10) -> None:
        if not command or not 0 < timeout <= 86_400:
            raise InputError("give the candidate's command after --, and a timeout from 0 to 86400 seconds")
        self._command, self._timeout = list(command), timeout
        self._process: subprocess.Popen[bytes] | None = None
        self._stderr = b""
        self._answers = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self.stop()

    def stop(self) -> int | None:
        """Kill the whole process group, and return the program's exit status."""
        process, self._process = self._process, None
        if process is None:
            return None
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
        with suppress(OSError), process:
            pass  # Closes the pipes and waits.
        return process.returncode

    def __call__(self, document: Document) -> Any:
        request = json.dumps(document).encode() + b"\n"
        try:
            line = self._exchange(request)
            if line is None and self._answers:  # It may answer one case per run, so give it a fresh start.
                self.stop()
                line = self._exchange(request)
            if line is None:
                raise Violation(
                    "crash", f"the candidate {self._ending()} without answering{self._complaints()}"
                )
            self._answers += 1
            try:
                return parse_json(line.decode())
            except (InputError, UnicodeDecodeError):
                raise Violation(
                    "output",
                    f"expected one line of JSON, got {line[:200]!r}; anything else belongs on standard error",
                ) from None
        except Violation:
            self.stop()
            raise

    def _ending(self) -> str:
        assert self._process is not None
        try:
            status = self._process.wait(1)
        except subprocess.TimeoutExpired:
            return "closed its output"
        return f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"

    def _complaints(self) -> str:
        text = "".join(
            c if c.isprintable() or c == "\n" else " " for c in self._stderr.decode(errors="replace")
        )
        return f". Its standard error ends:\n{text.strip()}" if text.strip() else ""

    def _started(self) -> subprocess.Popen[bytes]:
        if self._process is None:
            pipe, self._answers = subprocess.PIPE, 0
            try:
                self._process = subprocess.Popen(
                    self._command, 0, stdin=pipe, stdout=pipe, stderr=pipe, start_new_session=True
                )
            except OSError as error:
                raise InputError(f"cannot run {self._command[0]!r}: {error.strerror}") from None
        return self._process

    def _exchange(self, request: bytes) -> bytes | None:
        """Return the answer's line, or `None` if the output ends first."""
        process = self._started()
        assert process.stdin and process.stdout and process.stderr
        os.set_blocking(process.stdin.fileno(), False)
        received, self._stderr, deadline = b"", b"", time.monotonic() + self._timeout
        with selectors.DefaultSelector() as waiting:
            waiting.register(process.stdin, selectors.EVENT_WRITE)
            waiting.register(process.stdout, selectors.EVENT_READ)
            waiting.register(process.stderr, selectors.EVENT_READ)
            ended = False
            while b"\n" not in received.lstrip():
                if (left := deadline - time.monotonic()) <= 0 and not ended:
                    hint = (
                        "it must answer each line before reading the next, and flush its output (--timeout)"
                    )
                    raise FinalViolation(
                        "hang", f"no answer in {self._timeout:g} s; {hint}{self._complaints()}"
                    )
                ended = ended or process.poll() is not None
                ready = waiting.select(0.05 if ended else min(left, 0.2))
                if ended and (not ready or left <= 0):
                    return received.strip() or None
                for key, _ in ready:
                    if key.fileobj is process.stdin:
                        try:
                            chunk = request = request[os.write(key.fd, request) :]
                        except BrokenPipeError:
                            chunk = b""
                    elif key.fileobj is process.stdout:
                        received += (chunk := os.read(key.fd, 2**16))
                        ended = ended or not chunk
                    else:
                        self._stderr = (self._stderr + (chunk := os.read(key.fd, 2**16)))[-_KEPT_OF_STDERR:]
                    if not chunk:
                        waiting.unregister(key.fileobj)
                if len(received) > MAX_LINE:
                    raise FinalViolation(
                        "flood", f"the candidate wrote more than {MAX_LINE >> 20} MiB for one answer"
                    )
        line, _, rest = received.strip().partition(b"\n")
        if rest:
            raise FinalViolation(
                "flood",
                f"more than one line came for one input; the first two: {line[:100]!r}, {rest[:100].splitlines()[0]!r}",
            )
        return line
