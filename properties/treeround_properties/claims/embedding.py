"""Theorem 1.1 and Section 2: tree embeddings. Here s is the separation, which the paper calls k."""

from dataclasses import replace
from fractions import Fraction
from functools import partial
from math import prod
from typing import Any

from treeround.embedding import BUILDERS, build_hst, grow_balls, mixture, remove_virtual_nodes
from treeround.embedding.planar import SWEEPS, chop
from treeround.exact.logs import approximate, expression, ln, log2
from treeround.exact.rationals import decimal_text, rational_text
from treeround.graph import Graph
from treeround_properties import strategies
from treeround_properties.cases import EmbeddingCase
from treeround_properties.claims.models import recompute as re
from treeround_properties.claims.models import steps, trees
from treeround_properties.claims.models.chops import check_planar_level
from treeround_properties.claims.models.grids import least_average_stretch
from treeround_properties.claims.registry import claim
from treeround_properties.evidence import Evidence
from treeround_properties.strategies import draws, exhaustive, families


def _cases(builder: str) -> dict[str, Any]:
    return {
        "strategy": strategies.embedding_cases(min_vertices=2, max_vertices=9, builders=[builder]),
        "constructed": partial(families.embedding_families, builder),
        "exhaustive": partial(exhaustive.embedding_cases, builder=builder),
    }


@claim(
    "theorem-1.1",
    constant="z* = the builder's stretch",
    note="mixture.md",
    code="treeround.embedding.mixture",
    strategy=strategies.embedding_cases(min_vertices=2, max_vertices=6),
    constructed=lambda: [EmbeddingCase(families.cycle(6), {}, Fraction(2), "seymour")],
    telling=["several trees"],
)
def mixture_of_trees(case: EmbeddingCase, ev: Evidence) -> None:
    """Some mixture of at most m + 1 dominating trees gives every edge an expected stretch of at most z*."""
    graph, s = case.graph, case.separation
    mixed = mixture(graph, builder=case.builder, separation=s, rounds=6)
    ev.require(len(mixed.trees) <= len(graph.costs) + 1, "there are more than m + 1 trees")
    ev.require(all(weight > 0 for weight, _ in mixed.trees), "a weight is not positive")
    ev.equal(re.add(weight for weight, _ in mixed.trees), 1, "the sum of the weights")
    for _, tree in mixed.trees:
        trees.check_hst(ev, graph, {}, s, case.builder, tree)
    d, spans = re.distances(graph), [(weight, re.tree_distances(tree)) for weight, tree in mixed.trees]
    expected = {(u, v): re.add(weight * d_T[u][v] for weight, d_T in spans) for u, v in graph.costs}
    ev.require(
        all(d[u][v] or not mean for (u, v), mean in expected.items()), "an edge of length 0 is stretched"
    )
    worst = max((mean / d[u][v] for (u, v), mean in expected.items() if mean), default=Fraction(1))
    ev.equal(mixed.stretch, worst, "the reported stretch")
    ev.bounded(worst, trees.proved_stretch(case.builder, graph.n, s), "the largest expected stretch")
    ev.saw("several trees", len(mixed.trees) > 1)


@claim(
    "definition-1",
    constant="each length ≤ its parent's / s",
    note="hst.md",
    code="treeround.embedding.build_hst",
    strategy=strategies.embedding_cases(),
    constructed=lambda: families.embedding_families("seymour"),
    telling=["two levels"],
)
def hst_shape(case: EmbeddingCase, ev: Evidence) -> None:
    """Every builder's tree is an s-HST: a node's children share one length, and lengths fall by a factor s."""
    tree = build_hst(case.graph, case.x, builder=case.builder, separation=case.separation).tree
    trees.check_leaves(ev, tree)
    trees.check_shape(ev, tree, case.separation)


@claim(
    "theorem-2.1",
    constant="cut ≤ 2s·ln(n+1)/Δ × (ball's volume + vol/n)",
    note="region-growing.md",
    code="treeround.embedding.grow_balls",
    telling=["a ball with a cut"],
    **_cases("region-growing"),
)
def ball_growing(case: EmbeddingCase, ev: Evidence) -> None:
    """Some ball of diameter at most Δ/s has a cut that its own volume pays for, if that volume includes
    its share of the cut edges and a seed."""
    d, points = re.distances(case.graph), range(case.graph.n)
    if delta := re.diameter(d, points):
        balls = grow_balls(case.graph, case.x, case.separation)
        steps.check_regions(ev, d, case.x, points, balls, delta / (2 * case.separation), len(points))


@claim(
    "corollary-1",
    constant="cut ≤ 4s·ln(n+1)/Δ × vol",
    note="region-growing.md",
    code="treeround.embedding.grow_balls",
    telling=["a cut"],
    **_cases("region-growing"),
)
def low_diameter_partition(case: EmbeddingCase, ev: Evidence) -> None:
    """The vertices split into parts of diameter at most Δ/s, cutting O(s log n)·vol/Δ of x."""
    d, points, s = re.distances(case.graph), range(case.graph.n), case.separation
    if delta := re.diameter(d, points):
        parts = [ball.members for ball in grow_balls(case.graph, case.x, s)]
        trees.check_parts(ev, case.graph, d, points, parts, s)
        cut = re.add(re.separated(case.x, parts).values())
        ev.bounded(cut, ln(len(d) + 1) * expression(4 * s / delta * re.volume(d, case.x)), "the cut")
        ev.saw("a cut", cut)


@claim(
    "theorem-2.2",
    constant="stretch ≤ " + BUILDERS["region-growing"].formula,
    note="region-growing.md",
    code="treeround.embedding.region_growing.partition",
    telling=["a ball with a cut"],
    **_cases("region-growing"),
)
def region_growing_tree(case: EmbeddingCase, ev: Evidence) -> None:
    """Region growing with contraction gives a dominating s-HST with edges Δ/2, depth at most sΔ/(2(s − 1)),
    and stretch O(log² n). Each ball and each level is checked too."""
    _, d, levels = steps.built_levels(case, ev)
    for level in levels:
        steps.check_contracted_level(ev, d, case, level)


@claim(
    "edge-levels",
    constant="q(e) ≤ ⌈log_s(2sn)⌉",
    note="region-growing.md",
    code="treeround.embedding.region_growing.contract",
    telling=["a pair on several levels", "a contraction"],
    **_cases("region-growing"),
)
def edge_levels(case: EmbeddingCase, ev: Evidence) -> None:
    """In Theorem 2.2, a pair is uncontracted and uncut on only O(log_s n) levels."""
    s = case.separation
    partitions = build_hst(case.graph, case.x, builder="region-growing", separation=s).partitions
    for u, v in case.graph.costs:
        shared = [level for level in partitions if level.diameter and {u, v} <= set(level.vertices)]
        q = sum(not any({u, v} <= set(blob) for blob in level.merged) for level in shared)
        ev.bounded(q, trees.levels(2 * s * case.graph.n, s), f"q of {trees.name(case.graph, (u, v))}")
        ev.saw("a pair on several levels", q > 1)
        ev.saw("a contraction", q < len(shared))


@claim(
    "remark-1",
    constant="d ≤ d_T′ ≤ 2·d_T",
    note="hst.md",
    code="treeround.embedding.remove_virtual_nodes",
    strategy=strategies.embedding_cases(),
    constructed=lambda: families.embedding_families("seymour"),
    exhaustive=partial(exhaustive.embedding_cases, builder="seymour"),
    telling=["several virtual nodes"],
)
def tree_on_the_vertices(case: EmbeddingCase, ev: Evidence) -> None:
    """The HST turns into a dominating tree on the graph's own vertices, at most doubling any distance."""
    hst = build_hst(case.graph, case.x, builder=case.builder, separation=case.separation).tree
    trees.check_vertex_tree(ev, case.graph, hst, remove_virtual_nodes(hst, case.graph.metric))
    ev.saw("several virtual nodes", len(hst.nodes) > case.graph.n + 1)


@claim(
    "theorem-2.3",
    constant="stretch ≤ " + BUILDERS["seymour"].formula,
    note="seymour.md",
    code="treeround.embedding.seymour.partition",
    telling=["a ball with a cut"],
    **_cases("seymour"),
)
def seymour_tree(case: EmbeddingCase, ev: Evidence) -> None:
    """An s-HST with properties 1 to 3 of Theorem 2.2 has stretch O(log n log log n). Each ball is checked,
    and that the charges telescope."""
    _, d, levels = steps.built_levels(case, ev)
    spent = re.add(steps.check_seymour_level(ev, d, case, level) for level in levels)
    ev.at_most(spent, expression(2 * re.volume(d, case.x)) * log2(2 * len(d)), "the sum of all allowances")


@claim(
    "planar-remark",
    constant="stretch ≤ " + BUILDERS["planar"].formula,
    note="planar.md",
    code="treeround.embedding.planar.partition",
    telling=["a chop that severs some of the load"],
    **_cases("planar"),
)
def planar_tree(case: EmbeddingCase, ev: Evidence) -> None:
    """On a planar graph, chopping gives stretch O(log n). Each chop and each level is checked too."""
    _, d, levels = steps.built_levels(case, ev)
    for level in levels:
        check_planar_level(ev, d, case, level)


@claim(
    "planar-diameter",
    constant="weak diameter ≤ 12δ",
    note="planar.md",
    code="treeround.embedding.planar.chop",
    strategy=strategies.embedding_cases(min_vertices=6, max_vertices=16, builders=["planar"]),
    constructed=lambda: [
        EmbeddingCase(graph, {}, Fraction(s), "planar")
        for graph in (families.grid(3, 26), families.grid(8, 8), families.cycle(70))
        for s in (5, 14)
    ],
    telling=["a piece with an edge"],
)
def three_chops(case: EmbeddingCase, ev: Evidence) -> None:
    """Klein, Plotkin and Rao: three sweeps of width δ leave pieces of a planar graph with weak diameter O(δ)."""
    d = re.distances(case.graph)
    width = re.diameter(d, range(len(d))) / case.separation or Fraction(1)
    unit = 2 * width.denominator * case.graph.metric.scale
    pieces = [set(range(len(d)))]
    lengths = {edge: int(cost * unit) for edge, cost in case.graph.costs.items()}
    load = {edge: int(2 * amount) for edge, amount in case.x.items()}
    for _ in range(SWEEPS):
        for piece in pieces:
            inside = {edge: length for edge, length in lengths.items() if edge[0] in piece}
            for edge in chop(inside, load, min(piece), int(width * unit))[1]:
                del lengths[edge]
        pieces, unseen = [], set(range(len(d)))
        while unseen:
            pieces.append(re.reached(lengths, min(unseen)))
            unseen -= pieces[-1]
    for piece in pieces:
        ev.bounded(re.diameter(d, piece), 12 * width, "a piece's weak diameter")
    ev.saw("a piece with an edge", any(lengths.values()) and len(pieces) > 1)
    ev.saw("a graph wider than 12δ", case.separation > 12)


def _long_and_thin(pick: draws.Pick) -> EmbeddingCase:
    """Only pairs within Δ/(8s) count towards this builder's cuts, and small graphs have few of those."""
    graph = draws.graph(pick, 14, 24, ["path"], ["unit", "ties", "rational"])
    return EmbeddingCase(graph, draws.weights(pick, graph), Fraction(11, 10), "frt")


@claim(
    "frt",
    constant="stretch ≤ " + BUILDERS["frt"].formula,
    note="frt.md",
    code="treeround.embedding.frt.partition",
    telling=["a ball with a cut"],
    **_cases("frt") | {"strategy": _cases("frt")["strategy"] | strategies.built(_long_and_thin)},
)
def frt_tree(case: EmbeddingCase, ev: Evidence) -> None:
    """Beyond the paper: an s-HST with properties 1 to 3 of Theorem 2.2 has stretch O(log n). Each ball is
    checked, and that each vertex's charges telescope."""
    _, d, levels = steps.built_levels(case, ev)
    mass = [re.volume(d, {key: a for key, a in case.x.items() if u in key}) for u in range(len(d))]
    growths = [steps.check_frt_level(ev, d, case, level, mass) for level in levels]
    for u, own in enumerate(mass):
        if own:
            charged = prod(growth.get(u, Fraction(1)) for growth in growths)
            ev.at_most(
                charged, (re.add(mass) / own) ** trees.levels(8, case.separation), "a vertex's growths"
            )


def _on_grid(rows: int, columns: int, builder: str = "seymour") -> EmbeddingCase:
    graph = families.grid(rows, columns)
    return EmbeddingCase(graph, dict(graph.costs), Fraction(2), builder)


@claim(
    "definition-2",
    constant="d_T ≥ d_G",
    note="grids.md",
    code="treeround.embedding.build_hst",
    strategy=strategies.built(lambda pick: (pick(1, 5), pick(0, 3), pick(2, 4))).map(
        lambda c: replace(_on_grid(c[0], c[0], list(BUILDERS)[c[1]]), separation=Fraction(c[2]))
    ),
    constructed=lambda: [_on_grid(4, 4)],
    telling=["a grid with a cycle"],
)
def super_spanning_tree(case: EmbeddingCase, ev: Evidence) -> None:
    """On a square grid, every builder's tree is super-spanning: the vertices are leaves and no distance shrinks."""
    tree = build_hst(case.graph, case.x, builder=case.builder, separation=case.separation).tree
    trees.check_leaves(ev, tree)
    trees.check_dominates(ev, case.graph, tree)
    ev.saw("a grid with a cycle", case.graph.n > 1)


@claim(
    "theorem-2.4",
    constant="Ω(log n), constant not derived",
    note="grids.md",
    code="treeround_properties.claims.models.grids.least_average_stretch",
    constructed=lambda: [
        families.grid(2, 2),
        families.grid(2, 3),
        *(families.grid(n, n) for n in (4, 8, 16, 32)),
    ],
    telling=["a true lower bound"],
    asymptotic=True,
)
def grid_lower_bound(graph: Graph, ev: Evidence) -> None:
    """Every super-spanning tree of the n × n grid stretches the average edge by Ω(log n). Measured: each
    builder's stretch on growing grids, and the best possible on the smallest."""
    stretches = {b: build_hst(graph, graph.costs, builder=b).stretch for b in BUILDERS}
    least = least_average_stretch(graph) if graph.n <= 6 else None
    for builder, stretch in stretches.items():
        ev.at_most(least or 1, stretch, f"the lower bound against the stretch of {builder}")
    ev.saw("a true lower bound", least)
    measured = ", ".join(f"{builder} {decimal_text(stretch, 3)}" for builder, stretch in stretches.items())
    best = f"; best possible {rational_text(least)}" if least else ""
    ev.saw(
        f"{graph.n:4} vertices (log2 of the side {decimal_text(approximate(log2(graph.n)) / 2, 3)}): {measured}{best}"
    )
