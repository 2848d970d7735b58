"""The certificate of a search for the cheapest group Steiner tree.

A *case* is a set of edges and a list of *needs*; its solutions are the trees on those edges that meet every
need. Each step replaces the top case of a stack by others, and loses no solution that costs less than the
bound. So if the stack ends empty, there is none. Format and proof: `proofs_notes/steiner-optimum.md`.
"""

import heapq
import math
from fractions import Fraction
from typing import Any, NamedTuple

from treeround.verify.base import MalformedError, field, number, require
from treeround.verify.instance import Instance

_Arcs = dict[int, dict[int, int]]  # arcs[u][v] is the length of the arc from u to v.


class _Case(NamedTuple):
    edges: list[tuple[int, int]]
    needs: list[set[int]]


class _Potential(NamedTuple):
    need: int
    elsewhere: Fraction
    levels: list[tuple[Fraction, set[int]]]


def search_bound(instance: Instance, needs: list[set[int]], certificate: Any) -> Fraction:
    """Check that every tree that meets all `needs` costs at least the certificate's bound, and return it."""
    if field(certificate, "version", int) != 1:
        raise MalformedError("this checker reads search certificates of version 1")
    bound = number(field(certificate, "bound", str), "the search's bound")
    cheaper = math.ceil(bound * instance.scale) - 1  # The most that a cheaper tree costs, in whole grains.
    stack = [_Case(list(instance.lengths), needs)]
    for count, step in enumerate(field(certificate, "steps", list), 1):
        if not isinstance(step, dict) or step.keys() not in ({"branch"}, {"close"}, {"root", "potentials"}):
            raise MalformedError(f"step {count} must hold 'branch', 'close', or 'root' and 'potentials'")
        require(stack, "cover", f"step {count} comes after every case is closed")
        case = stack.pop()
        if "branch" in step:
            v = instance.vertex(field(step, "branch", str))
            stack.append(_Case([e for e in case.edges if v not in e], [need - {v} for need in case.needs]))
            stack.append(_Case(case.edges, [*case.needs, {v}]))
        elif "close" in step:
            left = case.needs[_need(case, step, "close")]
            require(not left, "leaf", f"step {count} closes a case that may hold a tree below the bound")
        else:
            root = _need(case, step, "root")
            potentials = [_potential(instance, case, entry) for entry in field(step, "potentials", list)]
            stack.append(_narrowed(instance, case, root, potentials, cheaper))
    require(not stack, "cover", "the steps leave a case open")
    return bound


def _need(case: _Case, parent: Any, key: str) -> int:
    position: int = field(parent, key, int)
    require(0 <= position < len(case.needs), "needs", f"{key!r} names a need that the case does not have")
    return position


def _potential(instance: Instance, case: _Case, entry: Any) -> _Potential:
    heights = field(entry, "heights", dict)
    levels = [(number(height, "a height"), instance.vertices(labels)) for height, labels in heights.items()]
    listed = [v for _, level in levels for v in level]
    require(len(set(listed)) == len(listed), "distinct", "a vertex has two heights in one potential")
    return _Potential(_need(case, entry, "need"), number(field(entry, "elsewhere", str), "a height"), levels)


def _narrowed(
    instance: Instance, case: _Case, root: int, potentials: list[_Potential], cheaper: int
) -> _Case:
    """Remove the vertices and edges that, by the potentials, no minimal tree below the bound uses."""
    if not all(case.needs):
        return _Case([], [set() for _ in case.needs])
    heights = [h for p in potentials for h in (p.elsewhere, *(height for height, _ in p.levels))]
    unit = math.lcm(instance.scale, *{height.denominator for height in heights})
    grain = unit // instance.scale

    def whole(height: Fraction) -> int:
        return height.numerator * (unit // height.denominator)

    slack: _Arcs = {}
    for u, v in case.edges:
        slack.setdefault(u, {})[v] = slack.setdefault(v, {})[u] = instance.lengths[u, v] * grain
    base = dict.fromkeys(case.needs[root], 0)
    for need, elsewhere, levels in potentials:
        # Only differences count, so shift the potential to be 0 on the vertices that are not listed.
        p: dict[int, int] = {}
        for height, level in levels:
            p.update(dict.fromkeys(level, whole(height) - whole(elsewhere)))
        for v, here in p.items():
            for u in slack.get(v, ()):
                if (rise := here - p.get(u, 0)) > 0:
                    slack[u][v] -= rise
                elif u not in p:
                    slack[v][u] += rise
        top = min(p.get(v, 0) for v in case.needs[need])
        for r in base:
            base[r] += top - p.get(r, 0)
    for u, v in case.edges:
        if slack[u][v] < 0 or slack[v][u] < 0:
            name = f"{instance.labels[u]!r}–{instance.labels[v]!r}"
            require(False, "potentials", f"the potentials rise along {name} by more than its cost")

    most = cheaper * grain
    backwards = {v: {u: slack[u][v] for u in around} for v, around in slack.items()}
    before = _distances(slack, base, most)
    after = _distances(backwards, {v: 0 for need in case.needs for v in need}, None)
    kept = {v for v in before.keys() & after.keys() if before[v] + after[v] <= most}
    edges = [
        (u, v)
        for u, v in case.edges
        if u in kept
        and v in kept
        and min(before[u] + slack[u][v] + after[v], before[v] + slack[v][u] + after[u]) <= most
    ]
    return _Case(edges, [need & kept for need in case.needs])


def _distances(arcs: _Arcs, starts: dict[int, int], most: int | None) -> dict[int, int]:
    """Dijkstra's algorithm from several vertices, each with its own start, up to a distance of `most`."""
    found: dict[int, int] = {}
    best = dict(starts)
    heap = sorted((start, v) for v, start in starts.items())
    while heap and (most is None or heap[0][0] <= most):
        distance, u = heapq.heappop(heap)
        if u not in found:
            found[u] = distance
            for v, length in arcs.get(u, {}).items():
                if v not in best or distance + length < best[v]:
                    best[v] = distance + length
                    heapq.heappush(heap, (distance + length, v))
    return found
