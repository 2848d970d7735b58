"""Section 4 on a graph: the LP, filtering, and the whole algorithms."""

from itertools import combinations
from typing import Any

from treeround.embedding import build_hst
from treeround.exact.logs import expression
from treeround.kmedian import (
    KMedianInstance,
    filter_solution,
    integrality_gap_instance,
    nearest_assignment,
    optimal_kmedian,
    reduced_instance,
    solve_kmedian,
    solve_kmedian_lp,
)
from treeround.kmedian.lp import traffic
from treeround_properties import strategies
from treeround_properties.cases import FractionalMedians, Solve
from treeround_properties.claims.models import recompute as re
from treeround_properties.claims.models import trees
from treeround_properties.claims.models.medians import check_centers, check_filtered, check_lp, proved_ratio
from treeround_properties.claims.registry import claim
from treeround_properties.evidence import Evidence
from treeround_properties.strategies import families, problems

_SOLVED: dict[str, Any] = {
    "code": "treeround.kmedian.solve_kmedian",
    "strategy": strategies.built(lambda pick: problems.kmedian(pick, 1, 8)),
    "constructed": lambda: [Solve(integrality_gap_instance(5), builder) for builder in problems.ALL_BUILDERS],
}
_FILTERED: dict[str, Any] = {
    "note": "filtering.md",
    "strategy": strategies.kmedian_solutions(),
    "constructed": lambda: [FractionalMedians(*families.spread_clusters(k + 1, k)) for k in (2, 4, 5)],
}


@claim(
    "kmedian-lp",
    constant="LP ≤ optimum",
    note="lp.md",
    code="treeround.kmedian.solve_kmedian_lp",
    strategy=strategies.kmedian_instances(),
    constructed=lambda: [integrality_gap_instance(3)],
    telling=["fractional y"],
)
def kmedian_lp(instance: KMedianInstance, ev: Evidence) -> None:
    """The LP is a relaxation, and our solution is feasible and optimal."""
    lp = solve_kmedian_lp(instance)
    check_lp(ev, instance, lp)
    ev.bounded(lp.value, re.kmedian_optimum(instance), "the LP against the optimum")


@claim(
    "tree-lp",
    constant="value on the tree ≤ Σ x·d_T ≤ stretch × value",
    note="kmedian-rounding.md",
    code="treeround.kmedian.nearest_assignment",
    strategy=strategies.kmedian_solutions(),
    constructed=_FILTERED["constructed"],
    telling=["fractional y"],
)
def solution_on_the_tree(case: FractionalMedians, ev: Evidence) -> None:
    """With the same y, the LP's value on the 2-HST is O(log n log log n) times its value on the graph."""
    instance, y = case.instance, dict(enumerate(case.y))
    x, d = traffic(instance, nearest_assignment(instance, case.y)), re.distances(instance.graph)
    value = re.fractional_cost(d, enumerate(instance.demands), y)
    ev.equal(re.volume(d, x), value, "Σ x·d")
    d_T = re.tree_distances(build_hst(instance.graph, x, builder=case.builder).tree)
    ev.bounded(
        re.fractional_cost(d_T, enumerate(instance.demands), y), re.volume(d_T, x), "the value on the tree"
    )
    ev.at_most(re.volume(d_T, x), trees.proved_stretch(case.builder, len(d)) * expression(value), "Σ x·d_T")
    ev.saw("fractional y", any(amount.denominator > 1 for amount in case.y))


def _check_solver(ev: Evidence, case: Solve[KMedianInstance], method: str) -> None:
    instance, optimum = case.instance, re.kmedian_optimum(case.instance)
    result = solve_kmedian(instance, method=method, builder=case.builder)
    check_lp(ev, instance, result.lp)
    ev.equal(
        result.cost, check_centers(ev, instance, list(map(instance.graph.index, result.centers))), "the cost"
    )
    ev.at_most(result.lower_bound, optimum, "the lower bound against the optimum")
    ev.at_most(optimum, result.cost, "the optimum against the cost")
    ev.equal(optimal_kmedian(instance).cost, optimum, "the cost by enumeration")
    if run := result.run:
        moving = result.filtering.cost if result.filtering else 0
        ev.at_most(
            result.cost,
            moving + 2 * run.embedding.stretch * run.lp.value,
            "the cost, with the measured stretch",
        )
        ev.saw("more than k centres after filtering", result.filtering)
    ev.equal(result.guarantee, proved_ratio(instance, method, case.builder), "the stated guarantee")
    ev.bounded(result.cost, result.guarantee * expression(result.lower_bound), "the cost")


@claim(
    "kmedian-direct",
    constant="cost ≤ 2 × stretch × LP",
    note="kmedian-rounding.md",
    telling=["fractional y"],
    **_SOLVED,
)
def direct_algorithm(case: Solve[KMedianInstance], ev: Evidence) -> None:
    """LP, tree and rounding give an O(log n log log n) approximation: LP ≤ optimum ≤ cost ≤ constant × LP."""
    _check_solver(ev, case, "direct")


@claim(
    "lin-vitter",
    constant="≤ 2k centres, cost ≤ φ × LP, φ = 4 (5 with candidate sites)",
    code="treeround.kmedian.filter_solution",
    telling=["a client that moves"],
    **_FILTERED,
)
def filtering(case: FractionalMedians, ev: Evidence) -> None:
    """Filtering a fractional solution gives at most 2k centres within a constant factor of its value."""
    instance, filtered = case.instance, filter_solution(case.instance, case.y)
    check_filtered(ev, instance, dict(enumerate(case.y)), filtered.centers)
    cost = re.service(re.distances(instance.graph), enumerate(instance.demands), filtered.centers)
    ev.equal(filtered.cost, cost, "the cost")
    ev.saw("a client that moves", cost)
    ev.saw("more than k centres", len(filtered.centers) > instance.k)


@claim(
    "lemma-4.4",
    constant="φ + 2(1 + φ)·β: 4 + 10β",
    code="treeround.kmedian.reduced_instance",
    telling=["more than k centres"],
    **_FILTERED,
)
def reduction(case: FractionalMedians, ev: Evidence) -> None:
    """A β-approximation on the filtered instance G′ is an O(β)-approximation on G. Every solution of G′ is tried."""
    instance, d = case.instance, re.distances(case.instance.graph)
    filtered = filter_solution(instance, case.y)
    if len(filtered.centers) < instance.k:
        return
    reduced, optimum = reduced_instance(instance, filtered), re.kmedian_optimum(instance)
    moving = re.service(d, enumerate(instance.demands), filtered.centers)
    ev.equal(re.add(reduced.demands), re.add(instance.demands), "the demand of G′")
    ev.bounded(re.kmedian_optimum(reduced), 2 * (optimum + moving), "the optimum of G′")
    value = re.fractional_cost(d, enumerate(instance.demands), dict(enumerate(case.y)))
    ev.at_most(solve_kmedian_lp(reduced).value, 2 * (value + moving), "the LP of G′")
    for centers in combinations(reduced.sites, instance.k):
        in_reduced = re.service(d, enumerate(reduced.demands), centers)
        ev.at_most(
            re.service(d, enumerate(instance.demands), centers), moving + in_reduced, "a solution's cost in G"
        )
    ev.saw("more than k centres", len(filtered.centers) > instance.k)


@claim(
    "theorem-4.1",
    constant="cost ≤ (φ + 4(1 + φ) × stretch at 2k points) × LP",
    note="filtering.md",
    telling=["more than k centres after filtering"],
    **_SOLVED,
)
def filtered_algorithm(case: Solve[KMedianInstance], ev: Evidence) -> None:
    """Filtering first gives an O(log k log log k) approximation."""
    _check_solver(ev, case, "filtered")
