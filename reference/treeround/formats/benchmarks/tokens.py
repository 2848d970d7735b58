"""Lines and numbers of the benchmark formats, with the place of each for error messages."""

import re
from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from treeround.errors import InputError, TooLargeError
from treeround.exact.rationals import nonnegative, rational


class Line(NamedTuple):
    """The words of a line that is neither empty nor a comment."""

    number: int
    words: list[str]

    def error(self, message: str) -> InputError:
        """Return an error that names this line."""
        return InputError(f"line {self.number}: {message}")

    def expect(self, count: int, shape: str) -> None:
        """Require a number of words."""
        if len(self.words) != count:
            raise self.error(f"expected '{shape}', found {len(self.words)} values")

    def whole(self, position: int, what: str) -> int:
        """Read a count."""
        word = self.words[position] if position < len(self.words) else ""
        if not re.fullmatch(r"[0-9]+", word):
            raise self.error(f"{what} is {word[:40]!r}, not a whole number")
        if len(word) > 18:
            raise TooLargeError(f"line {self.number}: {what} has {len(word)} digits")
        return int(word)

    def vertex(self, position: int, n: int) -> int:
        """Read a vertex number from 1 to n, and return its position."""
        number = self.whole(position, "the vertex")
        if not 1 <= number <= n:
            raise self.error(f"vertex {number} is not between 1 and {n}")
        return number - 1

    def amount(self, position: int, what: str) -> Fraction:
        """Read a nonnegative number."""
        return nonnegative(self.words[position], f"line {self.number}: {what}")

    def point(self, position: int) -> tuple[Fraction, Fraction]:
        """Read two coordinates."""
        x, y = (rational(word, f"line {self.number}: the coordinate") for word in self.words[position:][:2])
        return x, y


def lines(text: str, most_words: int = -1) -> Iterator[Line]:
    """Yield the lines that have content. `#` starts a comment. Past `most_words`, the rest is one word."""
    for number, match in enumerate(re.finditer(r"^.*", text, re.MULTILINE), 1):
        if words := match[0].partition("#")[0].split(maxsplit=most_words):
            yield Line(number, words)


def numbered(n: int) -> tuple[str, ...]:
    """Return the labels 1 to n."""
    return tuple(str(v + 1) for v in range(n))
