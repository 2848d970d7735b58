"""Demands, candidates and groups, collected vertex by vertex from columns or node attributes."""

import re
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from treeround.errors import InputError
from treeround.formats.dataset import Dataset
from treeround.formats.tables.cells import Row
from treeround.formats.tables.numerals import Numerals

VERTEX_ROLES = ("demand", "candidate", "group")
_YES = ("1", "1.0", "1,0", "true", "yes", "y", "t", "x")
_NO = ("0", "0.0", "0,0", "false", "no", "n", "f", "")


class Attributes:
    """A role that was never given stays as it is in the dataset."""

    def __init__(self) -> None:
        self._demands: dict[int, Fraction] = {}
        self._candidates: dict[int, bool] = {}
        self._groups: dict[str, set[int]] = {}

    def demand(self, vertex: int, amount: Fraction, where: str) -> None:
        """Record a demand; a repeat must agree."""
        if self._demands.setdefault(vertex, amount) != amount:
            raise InputError(f"{where}: this vertex was given another demand before")

    def candidate(self, vertex: int, flag: str, where: str) -> None:
        """Record a yes or a no."""
        if flag.casefold() not in _YES + _NO:
            raise InputError(f"{where}: candidate is {flag[:40]!r}; use yes or no, true or false, 1 or 0")
        self._candidates[vertex] = flag.casefold() in _YES

    def groups(self, vertex: int, names: str) -> None:
        """Record memberships; several names are separated by `|` or `;`."""
        for name in filter(None, map(str.strip, re.split("[|;]", names))):
            self._groups.setdefault(name, set()).add(vertex)

    def read(self, vertex: int, row: Row, columns: Mapping[str, int | None], numerals: Numerals) -> None:
        """Take whichever of the three roles a row has."""
        where = f"line {row.line}"
        if (column := columns.get("demand")) is not None:
            self.demand(vertex, numerals.amount(row.cell(column), row.line, "the demand"), where)
        if (column := columns.get("candidate")) is not None:
            self.candidate(vertex, row.cell(column), where)
        if (column := columns.get("group")) is not None:
            self.groups(vertex, row.cell(column))

    def onto(self, dataset: Dataset) -> Dataset:
        """Return the dataset with what was collected. A vertex without a demand gets 0."""
        if self._demands:
            demands = tuple(self._demands.get(v, Fraction(0)) for v in range(dataset.graph.n))
            dataset = replace(dataset, demands=demands)
        if self._candidates:
            dataset = replace(
                dataset, candidates=tuple(sorted(v for v, yes in self._candidates.items() if yes))
            )
        if self._groups:
            dataset = replace(dataset, groups=tuple(tuple(sorted(group)) for group in self._groups.values()))
        return dataset
