"""A hook for progress messages. The library prints nothing; the command line listens here."""

from collections.abc import Callable
from contextvars import ContextVar

listener: ContextVar[Callable[[str], None] | None] = ContextVar("listener", default=None)


def report(message: str) -> None:
    """Tell the listener, if there is one, what is being worked on."""
    if (listen := listener.get()) is not None:
        listen(message)
