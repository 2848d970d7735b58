"""Section 5: communication spanning trees."""

from treeround.commtree import CommTreeInstance, optimal_commtree, solve_commtree
from treeround.exact.logs import expression
from treeround.graph import pair
from treeround_properties import strategies
from treeround_properties.cases import Solve
from treeround_properties.claims.models import recompute as re
from treeround_properties.claims.models import trees
from treeround_properties.claims.models.spanning import check_spanning, commtree_optimum
from treeround_properties.claims.registry import claim
from treeround_properties.evidence import Evidence
from treeround_properties.strategies import families, problems


@claim(
    "section-5",
    constant="cost ≤ 2 × stretch × Σ w·d",
    note="communication.md",
    code="treeround.commtree.solve_commtree",
    strategy=strategies.built(lambda pick: problems.commtree(pick, 1, 7)),
    constructed=lambda: [
        Solve(CommTreeInstance(problems.closure(ring := families.cycle(n)), ring.costs)) for n in (4, 12)
    ],
    telling=["a stretched requirement"],
)
def communication_tree(case: Solve[CommTreeInstance], ev: Evidence) -> None:
    """On a metric, embedding with x = w and applying Remark 1 is an O(log n log log n) approximation."""
    instance, graph = case.instance, case.instance.graph
    result = solve_commtree(instance, builder=case.builder)
    edges = [pair(graph.index(u), graph.index(v)) for u, v in result.edges]
    bound = re.volume(re.distances(graph), instance.requirements)
    ev.equal(result.cost, check_spanning(ev, instance, edges), "the cost")
    ev.equal(result.lower_bound, bound, "the lower bound")
    optimum = optimal_commtree(instance).cost if graph.n <= 7 else bound
    if graph.n <= 5:
        ev.equal(optimum, commtree_optimum(instance), "the optimum over subsets")
    ev.require(bound <= optimum <= result.cost, "the lower bound, the optimum and the cost are out of order")
    on_hst = re.volume(re.tree_distances(result.embedding.tree), instance.requirements)
    ev.bounded(result.cost, 2 * on_hst, "the cost against twice Σ w·d_T on the HST")
    ev.equal(result.guarantee, 2 * trees.proved_stretch(case.builder, graph.n), "the stated guarantee")
    ev.at_most(result.cost, 2 * trees.proved_stretch(case.builder, graph.n) * expression(bound), "the cost")
    ev.saw("a stretched requirement", result.cost > bound)
