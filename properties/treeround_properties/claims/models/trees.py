"""Checks of a finished tree or partition. They take no trace, so they judge anybody's output."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from treeround.exact.logs import Expression, expression, ln
from treeround.graph import Graph, Weights
from treeround.tree import Tree
from treeround_properties.claims.models import recompute as re
from treeround_properties.evidence import Evidence


def levels(value: Fraction | int, separation: Fraction) -> int:
    """Return ⌈log_s value⌉."""
    count = 0
    while separation**count < value:
        count += 1
    return count


def harmonic(count: int) -> Fraction:
    """Return H_count."""
    return re.add(Fraction(1, i) for i in range(1, count + 1))


def seymour_harmonic(n: int) -> Fraction:
    """Return H(⌈log2 n⌉), and 1 for a single point."""
    return harmonic(max(1, levels(n, Fraction(2))))


def cut_factor(builder: str, n: int) -> Expression:
    """Return F such that one partition cuts at most F·s·vol/Δ of x."""
    factors = {
        "region-growing": 8 * ln(n + 1),
        "seymour": 4 * ln(2 * n) * expression(seymour_harmonic(n)),
        "planar": expression(72),
        "frt": 8 * (1 + ln(n)),
    }
    return factors[builder]


def proved_stretch(builder: str, n: int, s: Fraction = Fraction(2)) -> Expression:
    """Return the bound of the proof notes, written out here a second time."""
    if builder == "frt":
        factor = 8 * (1 + levels(8, s) * ln(n))
    else:
        factor = cut_factor(builder, n) * (1 if builder == "seymour" else levels(2 * s * n, s))
    return expression(s * s / (s - 1)) * factor


def name(graph: Graph, vertices: Sequence[int]) -> str:
    """Write a set of vertices."""
    return "{" + ", ".join(str(graph.labels[v]) for v in vertices) + "}"


def check_shape(ev: Evidence, tree: Tree, separation: Fraction) -> None:
    """Definition 1."""
    first_child: dict[int, Fraction] = {}
    for i, node in enumerate(tree.nodes):
        if node.parent is not None:
            ev.equal(
                node.length, first_child.setdefault(node.parent, node.length), f"the length above node {i}"
            )
        if node.parent:
            ev.saw("two levels", node.length)
            ev.bounded(
                node.length * separation, tree.nodes[node.parent].length, f"s × the length above node {i}"
            )


def check_dominates(ev: Evidence, graph: Graph, tree: Tree) -> None:
    """Every vertex is in the tree, and no distance shrinks."""
    ev.require(sorted(tree.node_of) == list(range(graph.n)), "the tree must hold every vertex")
    d, in_tree = re.distances(graph), re.tree_distances(tree)
    for u, v in combinations(range(graph.n), 2):
        ev.at_most(d[u][v], in_tree[u][v], f"domination: d against d_T for {name(graph, (u, v))}")


def check_leaves(ev: Evidence, tree: Tree) -> None:
    """The vertices are exactly the leaves."""
    inner = {node.parent for node in tree.nodes}
    for i, node in enumerate(tree.nodes):
        ev.require(
            (node.vertex is None) == (i in inner), f"node {i}: the leaves, and only they, must be vertices"
        )


def check_hst(ev: Evidence, graph: Graph, x: Weights, s: Fraction, builder: str, tree: Tree) -> None:
    """Definition 1, properties 1 to 3 of Theorem 2.2, and the builder's stretch."""
    check_leaves(ev, tree)
    ev.require(sorted(tree.node_of) == list(range(graph.n)), "the tree must hold every vertex")
    d, clusters = re.distances(graph), re.below(tree)
    diameters = [re.diameter(d, cluster) for cluster in clusters]
    height = [re.ZERO] * len(tree.nodes)
    for i, (parent, length, _) in reversed(list(enumerate(tree.nodes))):
        ev.at_most(
            height[i],
            s / (2 * (s - 1)) * diameters[i],
            f"property 3: the depth of {name(graph, clusters[i])}",
        )
        if parent is not None:
            ev.equal(
                length, diameters[parent] / 2, f"property 2: the length below {name(graph, clusters[parent])}"
            )
            height[parent] = max(height[parent], height[i] + length)
    shape = Evidence("definition-1", ev.tolerance)
    check_shape(shape, tree, s)
    check_dominates(ev, graph, tree)
    bound = proved_stretch(builder, graph.n, s) * expression(re.volume(d, x))
    ev.at_most(re.volume(re.tree_distances(tree), x), bound, "Σ x·d_T against the proved stretch")


def check_parts(
    ev: Evidence,
    graph: Graph,
    d: re.Distances,
    cluster: Sequence[int],
    parts: Sequence[Sequence[int]],
    s: Fraction,
) -> None:
    """The parts divide the cluster, and each has diameter at most Δ/s."""
    divides = all(parts) and sorted(v for part in parts for v in part) == sorted(cluster)
    ev.require(divides, f"the parts must divide {name(graph, cluster)}")
    for part in parts:
        ev.at_most(re.diameter(d, part), re.diameter(d, cluster) / s, f"the diameter of {name(graph, part)}")


def check_vertex_tree(ev: Evidence, graph: Graph, hst: Tree, tree: Tree) -> None:
    """Remark 1: no virtual node, domination, and at most twice the HST's distances."""
    ev.require(all(node.vertex is not None for node in tree.nodes), "the tree has a virtual node")
    check_dominates(ev, graph, tree)
    before, after = re.tree_distances(hst), re.tree_distances(tree)
    for u, v in combinations(range(graph.n), 2):
        ev.bounded(
            after[u][v], 2 * before[u][v], f"the distance of {name(graph, (u, v))} against twice the HST's"
        )
