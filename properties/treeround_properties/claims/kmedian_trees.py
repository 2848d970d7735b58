"""Section 4 on a tree: the rounding, the exact optimum and the integrality gap."""

from fractions import Fraction
from itertools import combinations
from typing import Any

from treeround.kmedian import (
    TreeSolution,
    integrality_gap_instance,
    kmedian_on_tree,
    round_on_tree,
    solve_kmedian_lp,
)
from treeround_properties import strategies
from treeround_properties.claims.models import recompute as re
from treeround_properties.claims.models.medians import check_lp
from treeround_properties.claims.models.subtrees import Anatomy
from treeround_properties.claims.registry import claim
from treeround_properties.evidence import Evidence
from treeround_properties.strategies import exhaustive, families

_ON_TREES: dict[str, Any] = {
    "note": "kmedian-rounding.md",
    "code": "treeround.kmedian.round_on_tree",
    "strategy": strategies.tree_solutions(max_vertices=10),
    "constructed": lambda: [families.twin_chains(depth) for depth in (1, 4, 10)],
    "exhaustive": exhaustive.tree_solutions,
    "telling": ["fractional y"],
}


@claim("lemma-4.1", constant="bound (2) ≤ LP on the tree", **_ON_TREES)
def lower_bound_on_the_tree(solution: TreeSolution, ev: Evidence) -> None:
    """The LP's value on the tree is at least bound (2). This is checked subtree by subtree."""
    anatomy = Anatomy(solution)
    anatomy.note_features(ev)
    ev.equal(round_on_tree(solution).bound, anatomy.bound, "the reference's bound (2)")
    for piece in anatomy.pieces:
        inside = [(u, solution.demands.get(u, re.ZERO)) for u in piece.vertices]
        ev.at_most(piece.term(piece.y), re.fractional_cost(anatomy.d, inside, solution.y), "a subtree's term")
    ev.bounded(anatomy.bound, anatomy.lp_value, "bound (2) against the LP")


@claim("lemma-4.2", constant="distance ≤ 4·l_u", **_ON_TREES)
def centre_nearby(solution: TreeSolution, ev: Evidence) -> None:
    """After step 1, which opens the saturated leaves too, each vertex of a maximal unsaturated subtree T_u has
    a centre within 4·l_u."""
    anatomy, rounding = Anatomy(solution), round_on_tree(solution)
    anatomy.note_features(ev)
    opened = [*rounding.saturated_leaves, *(s.center for s in rounding.step_one if s.center is not None)]
    ev.require(
        len(opened) == len(anatomy.leaves) + len(anatomy.minimal) <= anatomy.k,
        "step 1 opens the wrong number",
    )
    anatomy.check_nearby(ev, opened)


@claim("bound-3", constant="final (3) ≤ (2), cost ≤ 2 × final (3)", **_ON_TREES)
def exchange_argument(solution: TreeSolution, ev: Evidence) -> None:
    """Inside Lemma 4.3: moving the weight to the selected subtrees does not raise bound (3)."""
    anatomy, centers = Anatomy(solution), round_on_tree(solution).centers
    anatomy.note_features(ev)
    anatomy.check_selection(ev, centers)
    final = re.add(
        piece.term(Fraction(not set(piece.vertices).isdisjoint(centers))) for piece in anatomy.pieces
    )
    ev.bounded(final, anatomy.bound, "the final bound (3) against bound (2)")
    ev.at_most(anatomy.cost(centers), 2 * final, "the cost against twice the final bound (3)")


@claim("lemma-4.3", constant="cost ≤ 2 × bound (2) ≤ 2 × LP", **_ON_TREES)
def factor_two(solution: TreeSolution, ev: Evidence) -> None:
    """With the saturated leaves opened, the rounding gives k centres within a factor 2 of the LP on the tree."""
    anatomy, centers = Anatomy(solution), round_on_tree(solution).centers
    anatomy.note_features(ev)
    anatomy.check_cost(ev, centers)
    ev.at_most(anatomy.cost(centers), 2 * anatomy.lp_value, "the cost against twice the LP")


@claim(
    "tree-optimum",
    constant="exact",
    **_ON_TREES
    | {"note": "tree-optimum.md", "code": "treeround.kmedian.kmedian_on_tree", "telling": ["a real choice"]},
)
def optimum_on_a_tree(solution: TreeSolution, ev: Evidence) -> None:
    """Dynamic programming solves k-median on a tree exactly, and the rounding is never cheaper."""
    anatomy = Anatomy(solution)
    centers, cost = kmedian_on_tree(solution.tree, anatomy.k, solution.demands, solution.y)
    ev.require(
        len(centers) <= anatomy.k and set(centers) <= solution.y.keys(), "the centres are not at most k sites"
    )
    ev.equal(cost, anatomy.cost(centers), "the reported cost")
    ev.equal(cost, min(map(anatomy.cost, combinations(solution.y, anatomy.k))), "the cost")
    ev.bounded(cost, anatomy.cost(round_on_tree(solution).centers), "the optimum against the rounding")
    ev.saw("a real choice", 1 < anatomy.k < len(solution.y))


@claim(
    "integrality-gap",
    constant="gap = 2k/(k + 1)",
    note="tree-optimum.md",
    code="treeround.kmedian.integrality_gap_instance",
    constructed=lambda: (1, 2, 3, 5, 10, 25),
    telling=["fractional y"],
)
def gap_on_trees(k: int, ev: Evidence) -> None:
    """On trees the LP's integrality gap comes arbitrarily close to 2."""
    instance = integrality_gap_instance(k)
    lp, optimum = solve_kmedian_lp(instance), re.kmedian_optimum(instance)
    check_lp(ev, instance, lp)
    ev.equal(optimum / lp.value, Fraction(2 * k, k + 1), "the gap")
    ev.bounded(optimum, 2 * lp.value, "the optimum against twice the LP")
