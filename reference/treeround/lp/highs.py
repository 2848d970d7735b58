"""HiGHS as a source of proposals. This is the only floating-point code in the solvers.

Whatever comes out of here is a guess at a basis, which `simplex.optimise` proves or corrects. A bad
guess costs time and cannot change an answer.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from treeround.lp.model import new_model as new_model
from treeround.lp.program import Row
from treeround.lp.tableau import settle_ties

_DUAL_SIMPLEX, _PRIMAL_SIMPLEX = 1, 4
_LOOKS_LIKE_ZERO = 1e-9
_LARGEST_COST = 10**12  # HiGHS reads 1e20 as infinite.
_SLICE = 1000  # Iterations between returns to Python, where Ctrl-C is noticed.
_MOST_SLICES = 1000
_OPTIONS = {
    "solver": "simplex",
    "presolve": "off",
    "simplex_iteration_limit": _SLICE,
    "primal_feasibility_tolerance": 1e-9,
    "dual_feasibility_tolerance": 1e-9,
}


def proposer(width: int) -> "Proposer | None":
    """Return a fresh model, or `None` if HiGHS is switched off or not installed."""
    model = new_model(**_OPTIONS)
    return None if model is None else Proposer(model, width)


class Proposer:
    """A floating-point copy of a growing program. It keeps its basis from one call to the next."""

    def __init__(self, model: Any, width: int) -> None:
        self._model = model
        self._width = width
        self._columns = np.arange(width, dtype=np.int32)
        self._bounds: NDArray[np.float64] = np.zeros(0)
        self._model.addVars(width, np.zeros(width), np.full(width, np.inf))

    def add(self, rows: Sequence[Row]) -> None:
        """Append rows, each divided by its largest entry so that it fits a float."""
        starts: list[int] = []
        columns: list[int] = []
        values: list[float] = []
        bounds = []
        for row in rows:
            size = max(1, abs(row.bound) >> 20, *map(abs, row.coefficients.values()))
            starts.append(len(columns))
            columns += row.coefficients
            values += [value / size for value in row.coefficients.values()]
            bounds.append(row.bound / size)
        self._bounds = np.concatenate([self._bounds, bounds])
        self._model.addRows(
            len(rows), np.array(bounds), np.full(len(rows), np.inf), len(values),
            np.array(starts, dtype=np.int32), np.array(columns, dtype=np.int32), np.array(values),
        )  # fmt: skip

    def remove(self, indices: Sequence[int]) -> None:
        """Delete rows, given in ascending order."""
        self._bounds = np.delete(self._bounds, indices)
        self._model.deleteRows(len(indices), np.array(indices, dtype=np.int32))

    def propose(self, costs: Sequence[int]) -> tuple[list[int], list[int]] | None:
        """Guess the basic variables and tight rows of the canonical vertex."""
        positive = sorted(cost for cost in costs if cost) or [1]
        unit = positive[len(positive) // 2]
        objective = np.array([min(cost, unit * _LARGEST_COST) / unit for cost in costs])
        # HiGHS solves a matrix of zeros without the simplex method, and crashes if then asked for a basis.
        if not self._model.getNumNz() or not self._run(objective, _DUAL_SIMPLEX):
            return None
        basic = self._settle_ties()
        self._fix(np.zeros(self._width + len(self._bounds), dtype=bool))
        return np.flatnonzero(basic[: self._width]).tolist(), np.flatnonzero(~basic[self._width :]).tolist()

    def _settle_ties(self) -> NDArray[np.bool_]:
        """Minimise x[0], x[1], … in turn, each over the face on which the earlier objectives are least."""
        listed, basic = self._basis()
        solution = self._model.getSolution()
        fixed = ~basic & (np.concatenate([solution.col_dual, solution.row_dual]) > _LOOKS_LIKE_ZERO)
        if (settled := settle_ties(self._model, listed, ~(basic | fixed))) is not None:
            return settled
        for j in range(self._width):
            if basic[j] and (basic | fixed).all():
                break
            if basic[j] and ((rates := self._rates(listed, j))[~(basic | fixed)] < -_LOOKS_LIKE_ZERO).any():
                self._fix(fixed)
                if not self._run((self._columns == j).astype(float), _PRIMAL_SIMPLEX):
                    break
                listed, basic = self._basis()
                rates = self._rates(listed, j) if basic[j] else rates
            if basic[j]:
                fixed |= ~basic & (rates > _LOOKS_LIKE_ZERO)
            else:
                fixed[j] = True
        return basic

    def _run(self, objective: NDArray[np.float64], strategy: int) -> bool:
        self._model.setOptionValue("simplex_strategy", strategy)
        self._model.changeColsCost(self._width, self._columns, objective)
        for _ in range(_MOST_SLICES):
            self._model.run()
            if self._model.getModelStatus().name != "kIterationLimit":
                break
        return bool(self._model.getModelStatus().name == "kOptimal")

    def _basis(self) -> tuple[NDArray[np.int32], NDArray[np.bool_]]:
        """Return the basis as HiGHS lists it, with slacks as −1, −2, …, and as marks on variables and rows."""
        listed = np.asarray(self._model.getBasicVariables()[1])
        basic = np.zeros(self._width + len(self._bounds), dtype=bool)
        basic[np.where(listed >= 0, listed, self._width - 1 - listed)] = True
        return listed, basic

    def _rates(self, listed: NDArray[np.int32], j: int) -> NDArray[np.float64]:
        """Return how the basic x[j] changes as each constraint is released."""
        position = int(np.flatnonzero(listed == j)[0])
        by_variable, by_row = self._model.getReducedRow(position), self._model.getBasisInverseRow(position)
        return np.concatenate([-by_variable[1], by_row[1]])

    def _fix(self, fixed: NDArray[np.bool_]) -> None:
        """Hold the marked constraints at equality and release the others."""
        upper = np.where(fixed[: self._width], 0.0, np.inf)
        self._model.changeColsBounds(self._width, self._columns, np.zeros(self._width), upper)
        rows = np.arange(len(self._bounds), dtype=np.int32)
        upper = np.where(fixed[self._width :], self._bounds, np.inf)
        self._model.changeRowsBounds(len(rows), rows, self._bounds, upper)
