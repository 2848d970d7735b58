"""Quantities worked out again from their definitions, without the reference's code."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import combinations

from treeround.graph import Graph, Pair, Weights
from treeround.kmedian import KMedianInstance
from treeround.steiner import SteinerInstance
from treeround.tree import Tree

Distances = Sequence[Sequence[Fraction]]
ZERO = Fraction(0)


def shortest(n: int, costs: Mapping[Pair, Fraction]) -> list[list[Fraction]]:
    """Floyd–Warshall. Vertices in different components get a distance above any path's."""
    scale = math.lcm(*(cost.denominator for cost in costs.values()))
    far = int(sum(costs.values()) * scale) + 1
    d = [[far * (u != v) for v in range(n)] for u in range(n)]
    for (u, v), cost in costs.items():
        d[u][v] = d[v][u] = int(cost * scale)
    for via in range(n):
        d = [
            [min(direct, row[via] + onward) for direct, onward in zip(row, d[via], strict=True)] for row in d
        ]
    return [[Fraction(entry, scale) for entry in row] for row in d]


def distances(graph: Graph) -> Distances:
    """Return d_G."""
    return shortest(graph.n, graph.costs)


def add(values: Iterable[Fraction]) -> Fraction:
    """Return a sum."""
    return sum(values, ZERO)


def diameter(d: Distances, vertices: Iterable[int]) -> Fraction:
    """Return the largest distance among some vertices."""
    return max((d[u][v] for u, v in combinations(vertices, 2)), default=ZERO)


def within(x: Weights, vertices: Collection[int]) -> dict[Pair, Fraction]:
    """Return x on the pairs with both ends among some vertices."""
    return {(u, v): amount for (u, v), amount in x.items() if u in vertices and v in vertices}


def volume(d: Distances, x: Weights) -> Fraction:
    """Return Σ x·d."""
    return add(amount * d[u][v] for (u, v), amount in x.items())


def separated(x: Weights, parts: Iterable[Iterable[int]]) -> dict[Pair, Fraction]:
    """Return x on the pairs whose ends lie in different parts."""
    home = {v: i for i, part in enumerate(parts) for v in part}
    return {(u, v): a for (u, v), a in x.items() if u in home and v in home and home[u] != home[v]}


def ancestors(tree: Tree, node: int) -> list[int]:
    """Return a node and all above it."""
    chain = [node]
    while (parent := tree.nodes[chain[-1]].parent) is not None:
        chain.append(parent)
    return chain


def below(tree: Tree) -> list[list[int]]:
    """Return the vertices in each node's subtree, in order."""
    vertices: list[list[int]] = [[] for _ in tree.nodes]
    for vertex, node in sorted((n.vertex, i) for i, n in enumerate(tree.nodes) if n.vertex is not None):
        for above in ancestors(tree, node):
            vertices[above].append(vertex)
    return vertices


def tree_distances(tree: Tree) -> Distances:
    """Return d_T between vertices: a path has the edges above one end and not above the other."""
    chains = {n.vertex: set(ancestors(tree, i)) for i, n in enumerate(tree.nodes) if n.vertex is not None}
    d = [[ZERO] * (max(chains) + 1) for _ in range(max(chains) + 1)]
    for u, v in combinations(chains, 2):
        d[u][v] = d[v][u] = add(tree.nodes[node].length for node in chains[u] ^ chains[v])
    return d


def reached(edges: Collection[Pair], start: int) -> set[int]:
    """Return the component of a vertex."""
    seen = {start}
    while fresh := {v for edge in edges if seen.intersection(edge) for v in edge} - seen:
        seen |= fresh
    return seen


def service(d: Distances, demands: Iterable[tuple[int, Fraction]], centers: Collection[int]) -> Fraction:
    """Return the k-median objective."""
    return add(demand * min(d[u][v] for v in centers) for u, demand in demands if demand)


def fractional_service(row: Sequence[Fraction], y: Iterable[tuple[int, Fraction]]) -> Fraction:
    """Return a client's least Σ x·d with x ≤ y and Σ x = 1, given its distances."""
    cost, missing = ZERO, Fraction(1)
    for distance, amount in sorted((row[v], amount) for v, amount in y):
        cost += distance * min(missing, amount)
        missing -= min(missing, amount)
    return cost


def fractional_cost(
    d: Distances, demands: Iterable[tuple[int, Fraction]], y: Mapping[int, Fraction]
) -> Fraction:
    """Return the LP's objective for y, with the best x."""
    return add(demand * fractional_service(d[u], y.items()) for u, demand in demands if demand)


def kmedian_optimum(instance: KMedianInstance) -> Fraction:
    """Try every set of k sites."""
    d = distances(instance.graph)
    return min(
        service(d, enumerate(instance.demands), chosen) for chosen in combinations(instance.sites, instance.k)
    )


def steiner_optimum(instance: SteinerInstance) -> Fraction:
    """Try every vertex set that meets all groups, with its minimum spanning tree in the input."""
    n, best = instance.graph.n, []
    needs = [*instance.groups, *([] if instance.root is None else [(instance.root,)])]
    ranked = sorted(instance.graph.costs.items(), key=lambda entry: entry[1])
    for chosen in (set(c) for size in range(1, n + 1) for c in combinations(range(n), size)):
        if all(chosen.intersection(group) for group in needs):
            piece, cost = {v: v for v in chosen}, ZERO
            for (u, v), length in ranked:
                if u in chosen and v in chosen and (old := piece[u]) != (new := piece[v]):
                    piece = {w: new if p == old else p for w, p in piece.items()}
                    cost += length
            best += [cost] * (len(set(piece.values())) == 1)
    return min(best)
