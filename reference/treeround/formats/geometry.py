"""Distances between points, rounded to integers without floating point."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import Any

from treeround.errors import InputError
from treeround.exact.rationals import scaled
from treeround.formats.limits import check_size
from treeround.graph import Graph

Points = Sequence[tuple[Fraction, Fraction]]
Distance = Callable[[int, int], int]

EARTH_RADIUS_KM = Fraction("6371.0088")


def complete_graph(labels: Sequence[str], distance: Distance, unit: int = 1) -> Graph:
    """Return the complete graph with the costs distance(u, v)/unit."""
    check_size(len(labels), math.comb(len(labels), 2))
    cost = cache(lambda amount: Fraction(amount, unit))
    return Graph(tuple(labels), {key: cost(distance(*key)) for key in combinations(range(len(labels)), 2)})


def euclidean(points: Points, *, up: bool, squared_factor: Fraction | int = 1) -> Distance:
    """Return √(squared_factor·(Δx² + Δy²)), rounded up, or else to the nearest integer with halves up."""
    coordinates, scale = scaled(c for point in points for c in point)
    xs, ys = coordinates[0::2], coordinates[1::2]
    above, below = squared_factor.numerator, squared_factor.denominator * scale * scale

    def distance(u: int, v: int) -> int:
        square = ((xs[u] - xs[v]) ** 2 + (ys[u] - ys[v]) ** 2) * above
        if up:
            return math.isqrt(-(-square // below) - 1) + 1 if square else 0
        return (math.isqrt(4 * square // below) + 1) // 2

    return distance


def great_circle(points: Points, radius: Fraction, pi: Fraction | None = None) -> Distance:
    """Return radius × the angle between (longitude, latitude) points in degrees, rounded up.

    FLINT's ball arithmetic proves each rounding. `pi` replaces π in the conversion to radians.
    """
    from flint import arb, ctx, fmpq

    def ball(value: Fraction) -> Any:
        return arb(fmpq(value.numerator, value.denominator))

    @cache
    def direction(v: int, bits: int) -> tuple[Any, Any, Any]:
        longitude, latitude = (ball(c) * (arb.pi() if pi is None else ball(pi)) / 180 for c in points[v])
        return latitude.cos() * longitude.cos(), latitude.cos() * longitude.sin(), latitude.sin()

    places = points if pi else [(Fraction(0) if abs(lat) == 90 else lon % 360, lat) for lon, lat in points]

    def distance(u: int, v: int) -> int:
        if places[u] == places[v]:
            return 0
        for bits in (128, 1024, 2**17):
            with ctx.workprec(bits):
                (a, b, c), (d, e, f) = direction(u, bits), direction(v, bits)
                gap = ((a - d) * (a - d) + (b - e) * (b - e) + (c - f) * (c - f)).nonnegative_part()
                half_angle = arb.atan2(gap.sqrt(), (4 - gap).nonnegative_part().sqrt())
                if (rounded := (2 * half_angle * ball(radius)).ceil().unique_fmpz()) is not None:
                    return int(rounded)
        raise InputError(f"the distance between points {u + 1} and {v + 1} is too near an integer to round")

    return distance
