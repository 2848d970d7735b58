"""Section 2 as printed."""

from fractions import Fraction
from itertools import combinations, permutations

from treeround.graph import Graph
from treeround.steiner import SteinerInstance, solve_steiner_lp
from treeround_properties import strategies
from treeround_properties.cases import EmbeddingCase
from treeround_properties.claims.models import recompute as re
from treeround_properties.evidence import Evidence
from treeround_properties.printed import pencil
from treeround_properties.printed.registry import erratum


@erratum(
    "cut-volume",
    kind="false",
    repairs=("theorem-2.1",),
    concerns=("corollary-1",),
    strategy=strategies.metrics(max_vertices=5, costs=["small", "ties"]).map(
        lambda graph: EmbeddingCase(
            graph, dict.fromkeys(graph.costs, Fraction(1)), Fraction(2), "region-growing"
        )
    ),
    pencil=EmbeddingCase(pencil.graph(ab=1), {(0, 1): Fraction(1)}, Fraction(2), "region-growing"),
)
def cut_volume(case: EmbeddingCase, ev: Evidence) -> None:
    """Theorem 2.1 bounds the cut by the volume inside the two parts, leaving out the cut edges. That can be 0."""
    d, everything = re.distances(case.graph), set(range(case.graph.n))
    goal = re.diameter(d, everything) / case.separation
    small = [
        set(c)
        for size in range(1, len(d))
        for c in combinations(everything, size)
        if re.diameter(d, c) <= goal
    ]
    inside = [re.volume(d, re.within(case.x, part) | re.within(case.x, everything - part)) for part in small]
    ev.require(
        len(d) == 1 or any(inside), "every admissible partition has a positive cut and a right side of 0"
    )


@erratum(
    "positive-x",
    kind="gap",
    concerns=("theorem-2.2", "lemma-3.1", "tree-lp"),
    strategy=strategies.steiner_instances(min_vertices=3, rooted=True).filter(
        lambda instance: instance.open_groups
    ),
    pencil=SteinerInstance(pencil.graph(ab=1, ac=1), ((1,),), 0),
)
def positive_x(instance: SteinerInstance, ev: Evidence) -> None:
    """Section 2 assumes x > 0 on every edge, and is then applied to optimal LP solutions, which have zeros."""
    unused = instance.graph.costs.keys() - solve_steiner_lp(instance).x.keys()
    ev.require(not unused, f"the optimal x is 0 on {len(unused)} of the edges")


@erratum(
    "contracted-metric",
    kind="gap",
    concerns=("theorem-2.2",),
    strategy=strategies.graphs(min_vertices=4, shapes=["path", "tree"], costs=["scales", "small"]),
    pencil=pencil.graph(ab=8, bc=1, cd=8),
)
def contracted_metric(graph: Graph, ev: Evidence) -> None:
    """The proof of Theorem 2.2 applies Corollary 1, which assumes c = d, to a contracted graph, where that fails."""
    d = re.distances(graph)
    short = re.diameter(d, range(graph.n)) / (4 * graph.n)
    near = [(u, v) for u, v in combinations(range(graph.n), 2) if d[u][v] <= short]
    blobs = sorted({tuple(sorted(re.reached(near, v))) for v in range(graph.n)})
    for a, b, c in permutations(blobs, 3):
        direct, first, second = (min(d[u][v] for u in p for v in q) for p, q in ((a, c), (a, b), (b, c)))
        ev.at_most(direct, first + second, "an edge of the contracted graph against a path between its ends")
