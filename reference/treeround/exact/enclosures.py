"""Rational bounds on logarithms, from mpmath's interval arithmetic."""

from fractions import Fraction
from functools import lru_cache

from mpmath import libmp

Enclosure = tuple[Fraction, Fraction]
"""A lower and an upper bound."""


@lru_cache(maxsize=65536)
def enclose_ln(value: Fraction | int, bits: int = 64) -> Enclosure:
    """Bound the natural logarithm of a positive rational, to about `bits` bits.

    mpmath rounds an approximation with guard bits in the asked direction, which can miss the true
    value by a fraction of the last place. So we ask for 16 bits more and widen the answer.
    """
    precision = bits + 16
    argument = tuple(
        libmp.from_rational(value.numerator, value.denominator, precision, rounding)
        for rounding in (libmp.round_floor, libmp.round_ceiling)
    )
    low, high = (Fraction(*map(int, libmp.to_rational(end))) for end in libmp.mpi_log(argument, precision))
    return low - abs(low) / 2**bits, high + abs(high) / 2**bits


def enclose_log2(value: int, bits: int = 64) -> Enclosure:
    """Bound log2 of a positive integer; a power of two gives the exact value twice."""
    if value & (value - 1) == 0:
        return Fraction(value.bit_length() - 1), Fraction(value.bit_length() - 1)
    (low, high), (two_low, two_high) = enclose_ln(value, bits), enclose_ln(2, bits)
    return low / two_high, high / two_low
