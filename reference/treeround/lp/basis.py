"""Exact linear algebra on a simplex basis.

A basis picks as many *tight* rows as *basic* variables; every other variable is 0. A constraint is
named by a number: j < width is the bound x[j] ≥ 0, and width + i is row i.

A basic variable that occurs in one tight row alone follows from the others by substitution. That
takes care of nearly every client of the k-median LP, and FLINT solves the small kernel that is left.
"""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from flint import fmpz_mat

from treeround.lp.program import Point, Row

Sparse = dict[int, int]


class SingularError(ArithmeticError):
    """The tight rows do not determine the basic variables."""


class Basis:
    """A square system, prepared for exact solves with it and with its transpose."""

    def __init__(self, rows: Sequence[Row], width: int, basic: Iterable[int], tight: Iterable[int]) -> None:
        self.rows, self.width = rows, width
        self.basic, self.tight = frozenset(basic), frozenset(tight)
        if len(self.basic) != len(self.tight):
            raise SingularError
        self._entries = {i: self._on_basic(rows[i].coefficients) for i in sorted(self.tight)}
        occurrences = Counter(j for entries in self._entries.values() for j in entries)
        self._own: dict[int, int] = {}  # row → the variable that only it mentions
        for i, entries in self._entries.items():
            for j in entries:
                if occurrences[j] == 1:
                    self._own[i] = j
                    break
        self._lcm = math.lcm(*{self._entries[i][j] for i, j in self._own.items()})
        self._kernel_rows = [i for i in self._entries if i not in self._own]
        self._kernel_columns = sorted(self.basic - set(self._own.values()))
        position = {j: c for c, j in enumerate(self._kernel_columns)}
        self._kernel = _matrix([self._entries[i] for i in self._kernel_rows], position)

    def _on_basic(self, coefficients: Mapping[int, int]) -> Sparse:
        return {j: a for j in coefficients.keys() & self.basic if (a := coefficients[j])}

    def exchange(self, release: int, enforce: int) -> "Basis":
        """Return the basis in which constraint `release` is no longer tight and `enforce` is."""
        basic, tight = set(self.basic), set(self.tight)
        for constraint in (release, enforce):
            if constraint < self.width:
                basic ^= {constraint}
            else:
                tight ^= {constraint - self.width}
        return Basis(self.rows, self.width, basic, tight)

    def vertex(self) -> Point:
        """Return the point at which the tight rows hold with equality."""
        return self._solve([{i: self.rows[i].bound for i in self.tight}])[0]

    def directions(self, constraints: Sequence[int]) -> list[Point]:
        """For each tight constraint, return the step that gives it slack 1 and keeps the others tight."""
        sides: dict[int, Sparse] = {c: {} if c < self.width else {c - self.width: 1} for c in constraints}
        variables = {c for c in constraints if c < self.width}
        for i in self.tight if variables else ():
            coefficients = self.rows[i].coefficients
            for j in coefficients.keys() & variables:
                sides[j][i] = -coefficients[j]
        return [
            Point({**step.numerators, c: step.denominator}, step.denominator) if c < self.width else step
            for c, step in zip(sides, self._solve(list(sides.values())), strict=True)
        ]

    def rates(self, objective: Mapping[int, int]) -> Point:
        """Return how fast `objective` grows along the direction of each tight constraint.

        For the costs, these are the dual multipliers of the rows and the variables' reduced costs.
        """
        multipliers = {i: objective.get(j, 0) * self._lcm // self._entries[i][j] for i, j in self._own.items()}
        side = {j: objective.get(j, 0) * self._lcm for j in self.basic}
        for i, multiplier in multipliers.items():
            for j, a in self._entries[i].items() if multiplier else ():
                side[j] -= multiplier * a
        (values,), denominator = _solve(self._kernel.transpose(), [side], self._kernel_columns)
        multipliers = {i: multiplier * denominator for i, multiplier in multipliers.items()}
        multipliers.update(zip(self._kernel_rows, values, strict=True))
        denominator *= self._lcm
        reduced = [objective.get(j, 0) * denominator for j in range(self.width)]
        for i, multiplier in multipliers.items():
            for j, a in self.rows[i].coefficients.items() if multiplier else ():
                reduced[j] -= multiplier * a
        rates = {j: rate for j, rate in enumerate(reduced) if rate}
        rates.update((self.width + i, multiplier) for i, multiplier in multipliers.items() if multiplier)
        return Point(rates, denominator)

    def _solve(self, sides: Sequence[Sparse]) -> list[Point]:
        columns, denominator = _solve(self._kernel, sides, self._kernel_rows)
        points = []
        for side, values in zip(sides, columns, strict=True):
            known = {j: value for j, value in zip(self._kernel_columns, values, strict=True) if value}
            numerators = {j: value * self._lcm for j, value in known.items()}
            for i, j in self._own.items():
                entries = self._entries[i]
                rest = side.get(i, 0) * denominator
                for other in entries.keys() & known.keys():
                    rest -= entries[other] * known[other]
                if rest:
                    numerators[j] = rest * self._lcm // entries[j]
            points.append(Point(numerators, denominator * self._lcm))
        return points


def _matrix(rows: Sequence[Sparse], position: Mapping[int, int]) -> fmpz_mat:
    matrix = fmpz_mat(len(rows), len(position))
    for r, row in enumerate(rows):
        for key in row.keys() & position.keys():
            matrix[r, position[key]] = row[key]
    return matrix


def _solve(kernel: fmpz_mat, sides: Sequence[Sparse], keys: Sequence[int]) -> tuple[list[list[int]], int]:
    """Return the solution for each right side, over a common denominator."""
    if not keys or not sides:
        return [[] for _ in sides], 1
    right = _matrix(sides, {key: r for r, key in enumerate(keys)}).transpose()
    try:
        numerators, denominator = kernel.solve(right).numer_denom()
    except ZeroDivisionError:
        raise SingularError from None
    return [list(map(int, column)) for column in numerators.transpose().tolist()], int(denominator)
