"""The exceptions that treeround raises on purpose."""

__all__ = ["InputError", "TooLargeError", "TreeroundError", "UndecidedError"]


class TreeroundError(Exception):
    """Base of every deliberate error."""


class InputError(TreeroundError, ValueError):
    """The input is not a valid instance; the message names the cause and the place."""


class TooLargeError(InputError):
    """The input is past a stated size limit."""


class UndecidedError(TreeroundError, ArithmeticError):
    """An expression in logarithms is not symbolically zero, yet no interval showed its sign."""
