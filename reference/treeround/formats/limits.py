"""Limits on what a file may hold. They are checked before memory is spent."""

from treeround.errors import TooLargeError

MAX_BYTES = 200 * 2**20
"""After decompression."""
MAX_EXPANSION = 200
SMALL_CONTENT = 48 * 2**20
"""Past this size, gzip data may grow at most MAX_EXPANSION-fold, so that a bomb is not unpacked to MAX_BYTES."""
MAX_VERTICES = 10_000
MAX_EDGES = 8_000_000
"""Enough for a full table of 4,000 points."""
MAX_PRECISION = 100
"""Decimal places of a distance between points."""


def check_size(vertices: int, edges: int = 0, where: str = "the file") -> None:
    """Refuse too many vertices or edges."""
    if vertices > MAX_VERTICES:
        raise TooLargeError(f"{where} has {vertices:,} vertices; the limit is {MAX_VERTICES:,}")
    if edges > MAX_EDGES:
        raise TooLargeError(f"{where} has {edges:,} edges or pairs; the limit is {MAX_EDGES:,}")
