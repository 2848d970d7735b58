"""From costs that have a direction to an undirected graph."""

from collections.abc import Callable, Sequence
from fractions import Fraction

from treeround.errors import InputError
from treeround.exact.rationals import decimal_text
from treeround.graph import Graph, Pair, pair

_MERGE: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "min": min,
    "max": max,
    "mean": lambda a, b: (a + b) / 2,
}


class Arcs:
    """Costs by ordered pair, each with the place it came from. Of repeats, the cheapest stays."""

    def __init__(self) -> None:
        self._arcs: dict[tuple[int, int], tuple[Fraction, int | None]] = {}

    def add(self, u: int, v: int, cost: Fraction, line: int | None = None) -> None:
        """Record the cost from u to v. Loops are dropped."""
        if u != v and ((u, v) not in self._arcs or cost < self._arcs[u, v][0]):
            self._arcs[u, v] = cost, line

    def graph(self, labels: Sequence[str], symmetrize: str | None, *, directed: bool = False) -> Graph:
        """Merge the two directions of each pair. If `directed`, a missing way back is an asymmetry too."""
        costs: dict[Pair, Fraction] = {}
        for (u, v), (cost, line) in self._arcs.items():
            back = self._arcs[v, u][0] if (v, u) in self._arcs else None if directed else cost
            if back != cost and symmetrize is None:
                raise InputError(
                    f"{f'line {line}: ' if line else ''}the costs are not symmetric: {labels[u]!r} to "
                    f"{labels[v]!r} is {decimal_text(cost, 20)}, the way back is "
                    f"{'missing' if back is None else decimal_text(back, 20)}; "
                    "choose --symmetrize min, max or mean"
                )
            costs[pair(u, v)] = cost if back is None or symmetrize is None else _MERGE[symmetrize](cost, back)
        return Graph(tuple(labels), dict(sorted(costs.items())))


def merge_requirements(
    entries: dict[tuple[int, int], Fraction], labels: Sequence[str], what: str, symmetrize: str | None
) -> dict[Pair, Fraction]:
    """Count each unordered pair once: a value given both ways must agree, and a 0 defers to the other way."""
    arcs = Arcs()
    for (u, v), amount in entries.items():
        if amount:
            arcs.add(u, v, amount)
    try:
        return dict(arcs.graph(labels, symmetrize).costs)
    except InputError as error:
        raise InputError(str(error).replace("the costs are", f"the values of {what} are", 1)) from None
