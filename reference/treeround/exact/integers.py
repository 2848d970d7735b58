"""Arrays of exact integers: machine words where no overflow is possible, Python integers elsewhere."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

IntArray = NDArray[Any]


def integer_array(values: Any, largest: int) -> IntArray:
    """Return an array whose type holds every intermediate value up to `largest` in magnitude."""
    return np.asarray(values, dtype=np.int64 if largest < 2**63 else object)


def scatter(index: int) -> int:
    """Return a fixed, irregular number from 1 to 65536: the stand-in for chance in deterministic code."""
    mixed = (index + 1) * 0x9E3779B97F4A7C15 % 2**64
    mixed = (mixed ^ mixed >> 31) * 0xD6E8FEB86659FD93 % 2**64
    return (mixed >> 48) + 1
