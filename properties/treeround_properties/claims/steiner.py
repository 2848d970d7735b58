"""Theorem 3.2: the whole algorithm for group Steiner trees. Here k counts the groups."""

from fractions import Fraction
from itertools import combinations

from treeround.exact.logs import expression
from treeround.graph import pair
from treeround.steiner import (
    SteinerInstance,
    optimal_steiner,
    set_cover_instance,
    solve_steiner,
)
from treeround_properties import strategies
from treeround_properties.cases import Solve
from treeround_properties.claims.models import recompute as re
from treeround_properties.claims.models.steiner_trees import check_lp, check_tree, proved_ratio
from treeround_properties.claims.registry import claim
from treeround_properties.evidence import Evidence
from treeround_properties.strategies import draws, families, problems


def _check_solver(ev: Evidence, case: Solve[SteinerInstance], optimum: Fraction) -> None:
    instance, graph = case.instance, case.instance.graph
    result = solve_steiner(instance, builder=case.builder)
    vertices = [graph.index(v) for v in result.best.tree.vertices]
    edges = [pair(graph.index(u), graph.index(v)) for u, v in result.edges]
    ev.equal(result.cost, check_tree(ev, instance, vertices, edges), "the cost")
    for leaf in (v for v in vertices if sum(v in edge for edge in edges) == 1 and v != instance.root):
        ev.require(
            any(set(group) & set(vertices) == {leaf} for group in instance.groups), "a leaf is useless"
        )
    for run in result.runs:
        check_lp(ev, run.instance, run.lp)
        ev.at_most(
            run.tree.cost, re.add(r.cost for r in run.rounds), "the tree against the edges that ROUND chose"
        )
    ev.at_most(result.lower_bound, optimum, "the lower bound against the optimum")
    ev.at_most(optimum, result.cost, "the optimum against the cost")
    ev.equal(optimal_steiner(instance).cost, optimum, "the cost by Dreyfus–Wagner")
    ev.equal(result.guarantee, proved_ratio(instance, case.builder), "the stated guarantee")
    ev.bounded(result.cost, result.guarantee * expression(result.lower_bound), "the cost")
    ev.saw("a gap", result.lower_bound < optimum)
    ev.saw("several roots", len(result.runs) > 1)


@claim(
    "theorem-3.2",
    constant="cost ≤ 4·log2(2n)·H_k × stretch × LP",
    note="group-steiner.md",
    code="treeround.steiner.solve_steiner",
    strategy=strategies.built(lambda pick: problems.steiner(pick, 1, 7)),
    constructed=lambda: [Solve(families.terminal_cycle(7), builder) for builder in problems.ALL_BUILDERS],
    telling=["fractional x"],
)
def group_steiner(case: Solve[SteinerInstance], ev: Evidence) -> None:
    """The whole algorithm is an O(log² n log k log log n) approximation: LP ≤ optimum ≤ cost ≤ constant × LP."""
    _check_solver(ev, case, re.steiner_optimum(case.instance))


@claim(
    "set-cover",
    constant="equal optima",
    note="group-steiner.md",
    code="treeround.steiner.set_cover_instance",
    strategy=strategies.built(
        lambda pick: [(pick(1, 3), draws.subset(pick, range(5), 1, 3)) for _ in range(pick(1, 6))]
    ),
    constructed=lambda: [[(1, (0, 1)), (1, (1, 2)), (1, (0, 2))]],
    telling=["fractional x"],
)
def set_cover(sets: list[tuple[int, tuple[int, ...]]], ev: Evidence) -> None:
    """Set cover is the group Steiner problem on a star, so the algorithm solves it too."""
    universe = {element for _, members in sets for element in members}
    choices = (chosen for size in range(len(sets)) for chosen in combinations(sets, size + 1))
    optimum = min(
        sum(c for c, _ in chosen) for chosen in choices if {e for _, s in chosen for e in s} == universe
    )
    members, costs = (
        {f"S{i}": s for i, (_, s) in enumerate(sets)},
        {f"S{i}": c for i, (c, _) in enumerate(sets)},
    )
    _check_solver(ev, Solve(set_cover_instance(members, costs)), Fraction(optimum))
