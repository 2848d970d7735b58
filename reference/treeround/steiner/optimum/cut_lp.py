"""The directed cut LP by cutting planes: a unit must enter every vertex set that holds a whole need.

HiGHS proposes a weight for each cut. The weights are rounded down until they fit the costs exactly, and those
of one need add up to its potential. Where doubles are too coarse, the LP is posed *relative* to the potentials
so far, with their slack as its costs. That is iterative refinement (Gleixner, Steffy and Wolter, 2016).
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np

from treeround.exact.integers import IntArray, integer_array
from treeround.lp.model import new_model
from treeround.steiner.compiled import CompiledNetwork, Side
from treeround.steiner.optimum.clock import Clock
from treeround.steiner.optimum.potentials import Bound, Potentials
from treeround.steiner.optimum.relaxation import Digraph, Floats, Progress

_ROUNDS = 5  # Between two reports.
_IDLE_ROUNDS = 5
_FINEST = 2**20  # Weights are multiples of a grain over this.
_SPARSE = 5  # Arcs per vertex.
_UNIT_FLOW = 2**24
_TOLERANCE = 2**8
_DEAREST = 10**4  # Costs are cut down to this many times the part of the bound that is still to be found.
_OPTIONS = {
    "solver": "simplex",
    "presolve": "off",
    "simplex_scale_strategy": 0,
    "simplex_iteration_limit": 500,  # Between returns to Python, where Ctrl-C is noticed.
    "dual_feasibility_tolerance": 1e-9,
}


class _Cut(NamedTuple):
    need: int
    side: Side
    arcs: IntArray
    weight: int = 0  # In a relative LP, the weight that HiGHS's is added to.


class CutLP:
    """The LP of one case. It starts from the level sets of the bound's potentials."""

    def __init__(self, bound: Bound, upper: int, *, relative: bool, wider: CutLP | None = None) -> None:
        self._case, self._root = bound.case, bound.potentials.root
        self._graph = graph = Digraph(bound.case, self._root)
        self._model: Any = new_model(**_OPTIONS)
        finer = _FINEST // bound.potentials.unit
        self._capacities = [cost * _FINEST for cost in bound.case.costs]
        cuts = [
            self._cut(t, side, weight * finer * relative)
            for t, side, weight in (self._inherited(wider) if wider else self._level_sets(bound.potentials))
        ]
        costs, offsets, found = self._capacities, [0] * len(graph.feeds), 0
        if relative:
            least = min(bound.base.values())
            costs, found = [slack * finer for slack in bound.slack], least * finer
            offsets = [base * finer - found for base in bound.base.values()]
        self._scale = max(_FINEST, (upper * _FINEST - found) // 1000)
        self._dearest = (upper * _FINEST - found) * _DEAREST
        self._cuts: list[_Cut] = []
        self._idle = np.zeros(0, dtype=int)
        self._add_columns([*costs, *(offset for offset in offsets for _ in range(2))])
        self._model.addRow(1, 1, len(graph.feeds), graph.feeds.astype(np.int32), np.ones(len(graph.feeds)))
        self._add(cuts)
        for row, cut in enumerate(cuts, 1):
            if (
                cut.weight
            ):  # Passing the cut by more than a unit costs its weight, which can so be given back.
                self._model.addCol(self._float(cut.weight), 0, np.inf, 1, np.int32([row]), np.array([-1.0]))
                self._model.changeRowBounds(row, 1, 1)

    def _float(self, amount: int) -> float:
        return min(amount, self._dearest) / self._scale

    def _add_columns(self, costs: list[int]) -> None:
        width = len(costs)
        self._model.addVars(width, np.zeros(width), np.full(width, np.inf))
        self._model.changeColsCost(
            width, np.arange(width, dtype=np.int32), np.array([*map(self._float, costs)])
        )

    def _level_sets(self, potentials: Potentials) -> Iterable[tuple[int, Side, int]]:
        for t, sparse in potentials.heights.items():
            levels, ranks = np.unique(self._graph.dense(sparse), return_inverse=True)
            for rank, (low, high) in enumerate(pairwise(levels[: ranks[self._graph.needs[t]].min() + 1])):
                yield t, ranks > rank, high - low

    def _inherited(self, wider: CutLP) -> Iterable[tuple[int, Side, int]]:
        vertices = wider._graph.position[self._graph.vertices]
        return ((cut.need, cut.side[vertices], 0) for cut in wider._cuts)

    def _cut(self, need: int, side: Side, weight: int = 0) -> _Cut:
        inside = np.append(side, False)
        return _Cut(
            need, side, np.flatnonzero(inside[self._graph.heads] & ~inside[self._graph.tails]), weight
        )

    def _add(self, cuts: list[_Cut]) -> None:
        if cuts:
            starts = np.cumsum([0, *(len(cut.arcs) for cut in cuts)], dtype=np.int32)
            arcs = np.concatenate([cut.arcs for cut in cuts]).astype(np.int32)
            ones, count = np.ones(len(arcs)), len(cuts)
            self._model.addRows(
                count, np.ones(count), np.full(count, np.inf), len(arcs), starts[:-1], arcs, ones
            )
            self._cuts += cuts
            self._idle = np.append(self._idle, np.zeros(count, dtype=int))

    def advance(self, clock: Clock) -> Progress | None:
        """Add cuts for a few rounds. Returns `None` if HiGHS finds no optimum."""
        for _ in range(_ROUNDS):
            if not self._solve(clock):
                return None
            solution = self._model.getSolution()
            usage = np.array(solution.col_value[: len(self._graph.tails)]).clip(0, 1)
            weighted = list(zip(self._cuts, solution.row_dual[1:], strict=True))
            violated = self._separate(usage, clock)
            if not violated:
                break
            self._forget(np.array(solution.row_value[1:]))
            self._add(violated)
        return Progress(self._potentials(weighted), usage[: len(self._capacities)], not violated)

    def _solve(self, clock: Clock) -> bool:
        while True:
            self._model.setOptionValue("time_limit", self._model.getRunTime() + clock.check())
            self._model.run()
            status = self._model.getModelStatus().name
            if status not in ("kIterationLimit", "kTimeLimit"):
                return bool(status == "kOptimal")

    def _separate(self, usage: Floats, clock: Clock) -> list[_Cut]:
        """Find violated cuts. In a sparse graph, a little capacity on every arc favours those with few arcs."""
        graph, known = self._graph, {cut.arcs.tobytes() for cut in self._cuts}
        capacities = (usage * _UNIT_FLOW).astype(np.int64) + (len(graph.tails) < _SPARSE * graph.source)
        network = CompiledNetwork(
            graph.source + 1, graph.tails, capacities, graph.needs, _UNIT_FLOW - _TOLERANCE
        )
        violated = []
        for t, need in enumerate(graph.needs):
            clock.check()
            for side in islice(network.cuts(graph.source, need), 2):
                cut = self._cut(t, side[:-1])
                if cut.arcs.tobytes() not in known:
                    known.add(cut.arcs.tobytes())
                    violated.append(cut)
        return violated

    def _forget(self, inflows: Floats) -> None:
        self._idle = np.where(inflows > 1 + 1e-6, self._idle + 1, 0)
        kept = self._idle < _IDLE_ROUNDS
        rows = np.flatnonzero(~kept).astype(np.int32) + 1
        self._model.deleteRows(len(rows), rows)
        self._cuts, self._idle = (
            [cut for cut, keep in zip(self._cuts, kept, strict=True) if keep],
            self._idle[kept],
        )

    def _potentials(self, weighted: list[tuple[_Cut, float]]) -> Potentials:
        """Give each cut in turn its proposed weight, or as much of it as the costs of its arcs still allow."""
        weights = [(cut, cut.weight + (int(dual * 2**60) * self._scale >> 60)) for cut, dual in weighted]
        largest = max(self._capacities, default=0) + sum(abs(weight) for _, weight in weights)
        left = integer_array(self._capacities + [largest] * 2 * len(self._graph.feeds), largest)
        heights: dict[int, IntArray] = {}
        for cut, wanted in weights:
            if wanted > 0 and (weight := int(left[cut.arcs].min(initial=wanted))):
                left[cut.arcs] -= weight
                heights.setdefault(cut.need, np.zeros(len(cut.side), dtype=left.dtype))[cut.side] += weight
        return Potentials(self._root, _FINEST, {t: self._graph.sparse(heights[t]) for t in sorted(heights)})
