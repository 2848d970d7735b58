"""Hypothesis strategies. Each builds valid values directly, without filtering, and shrinks to the smallest."""

from collections.abc import Callable, Collection, Sequence
from fractions import Fraction
from functools import cache
from typing import TypeVar

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from treeround.commtree import CommTreeInstance
from treeround.graph import Graph, Weights
from treeround.kmedian import KMedianInstance, TreeSolution, solve_kmedian_lp
from treeround.steiner import SteinerInstance, TreeFlows, solve_steiner_lp
from treeround.tree import Tree
from treeround_properties.cases import EmbeddingCase, FractionalMedians, FractionalSteiner, RoundCase
from treeround_properties.strategies import draws, problems
from treeround_properties.strategies.draws import COSTS, SHAPES, Pick

__all__ = [
    "COSTS",
    "SHAPES",
    "commtree_instances",
    "embedding_cases",
    "graphs",
    "groups",
    "hsts",
    "kmedian_instances",
    "kmedian_solutions",
    "metrics",
    "round_cases",
    "steiner_instances",
    "steiner_solutions",
    "tree_flows",
    "tree_solutions",
    "weights",
]

T = TypeVar("T")

# Hypothesis mixes in integer literals from whichever local modules happen to be loaded. Drawing from
# a range far from any literal makes a seed mean the same in every process.
_OFFSET = 3**19


@cache
def _integers(low: int, high: int) -> st.SearchStrategy[int]:
    return st.integers(_OFFSET + low, _OFFSET + high)


def built(build: Callable[[Pick], T]) -> st.SearchStrategy[T]:
    """Turn a function of choices into a strategy."""

    @st.composite
    def values(draw: st.DrawFn) -> T:
        return build(lambda low, high: low if low == high else draw(_integers(low, high)) - _OFFSET)

    return values()


def _sized(
    build: Callable[[Pick, int, int], T], least: int, most: int, floor: int = 1
) -> st.SearchStrategy[T]:
    if not (isinstance(least, int) and isinstance(most, int) and floor <= least <= most):
        raise InvalidArgument(f"need {floor} ≤ min_vertices ≤ max_vertices, but got {least!r} and {most!r}")
    return built(lambda pick: build(pick, least, most))


def _among(name: str, given: Sequence[str], known: Collection[str]) -> None:
    if not given or isinstance(given, str) or any(value not in known for value in given):
        raise InvalidArgument(
            f"{name} must be a list of one or more of {', '.join(known)}, but got {given!r}"
        )


def graphs(
    *,
    min_vertices: int = 1,
    max_vertices: int = 8,
    shapes: Sequence[str] = SHAPES,
    costs: Sequence[str] = tuple(COSTS),
) -> st.SearchStrategy[Graph]:
    """Connected graphs, labelled a, b, c, …, in any of the `SHAPES` and with any of the kinds of `COSTS`."""
    _among("shapes", shapes, SHAPES)
    _among("costs", costs, COSTS)
    return _sized(lambda pick, a, b: draws.graph(pick, a, b, shapes, costs), min_vertices, max_vertices)


def metrics(
    *,
    min_vertices: int = 1,
    max_vertices: int = 8,
    shapes: Sequence[str] = SHAPES,
    costs: Sequence[str] = tuple(COSTS),
) -> st.SearchStrategy[Graph]:
    """Complete graphs with the triangle inequality: the closures of `graphs`."""
    return graphs(min_vertices=min_vertices, max_vertices=max_vertices, shapes=shapes, costs=costs).map(
        problems.closure
    )


def weights(graph: Graph) -> st.SearchStrategy[Weights]:
    """Values of x ≥ 0 on a graph's edges or on all of its pairs."""
    return built(lambda pick: draws.weights(pick, graph))


def groups(graph: Graph, *, max_groups: int = 4) -> st.SearchStrategy[tuple[tuple[int, ...], ...]]:
    """Groups of vertex positions, which may overlap or repeat."""
    if max_groups < 1:
        raise InvalidArgument(f"max_groups must be 1 or more, but got {max_groups!r}")
    return built(lambda pick: problems.groups(pick, range(graph.n), max_groups))


def hsts(
    *, min_vertices: int = 1, max_vertices: int = 8, separation: Fraction | int = 2
) -> st.SearchStrategy[Tree]:
    """Trees that meet Definition 1, with the vertices as leaves."""
    if separation <= 1:
        raise InvalidArgument(f"separation must be above 1, but got {separation!r}")
    return _sized(lambda pick, a, b: draws.hst(pick, a, b, Fraction(separation)), min_vertices, max_vertices)


def embedding_cases(
    *, min_vertices: int = 1, max_vertices: int = 8, builders: Sequence[str] = problems.ALL_BUILDERS
) -> st.SearchStrategy[EmbeddingCase]:
    """A graph, x, a separation, and a builder that accepts the graph."""
    _among("builders", builders, problems.ALL_BUILDERS)
    return _sized(
        lambda pick, a, b: problems.embedding_case(pick, a, b, builders), min_vertices, max_vertices
    )


def kmedian_instances(*, min_vertices: int = 1, max_vertices: int = 8) -> st.SearchStrategy[KMedianInstance]:
    """k-median instances, some with demands, candidate sites or an integrality gap."""
    return _sized(problems.kmedian, min_vertices, max_vertices).map(lambda case: case.instance)


def steiner_instances(
    *, min_vertices: int = 1, max_vertices: int = 8, rooted: bool | None = None
) -> st.SearchStrategy[SteinerInstance]:
    """Connected group Steiner instances, with a root, without one, or (`None`) either."""
    return _sized(
        lambda pick, a, b: problems.steiner(pick, a, b, rooted=rooted).instance, min_vertices, max_vertices
    )


def commtree_instances(
    *, min_vertices: int = 1, max_vertices: int = 8
) -> st.SearchStrategy[CommTreeInstance]:
    """Complete metrics with requirements."""
    return _sized(problems.commtree, min_vertices, max_vertices).map(lambda case: case.instance)


def kmedian_solutions(
    *, min_vertices: int = 1, max_vertices: int = 8, optimal: bool = False
) -> st.SearchStrategy[FractionalMedians]:
    """Instances with a feasible y, mostly fractional; or, if `optimal`, with the LP's canonical vertex."""
    if not optimal:
        return _sized(problems.fractional_medians, min_vertices, max_vertices)
    cases = _sized(problems.kmedian, min_vertices, max_vertices)
    return cases.map(
        lambda case: FractionalMedians(case.instance, solve_kmedian_lp(case.instance).y, case.builder)
    )


def steiner_solutions(
    *, min_vertices: int = 1, max_vertices: int = 8, optimal: bool = False
) -> st.SearchStrategy[FractionalSteiner]:
    """Rooted instances with a feasible x, mostly fractional; or, if `optimal`, with the LP's canonical vertex."""
    if not optimal:
        return _sized(problems.fractional_steiner, min_vertices, max_vertices)
    cases = _sized(lambda pick, a, b: problems.steiner(pick, a, b, rooted=True), min_vertices, max_vertices)
    return cases.map(
        lambda case: FractionalSteiner(case.instance, solve_steiner_lp(case.instance).x, case.builder)
    )


def tree_flows(
    *, min_vertices: int = 2, max_vertices: int = 8, rounded: bool = True
) -> st.SearchStrategy[TreeFlows]:
    """A rooted tree with a unit of flow per group, in multiples of 1/n if `rounded`."""
    return _sized(
        lambda pick, a, b: problems.tree_flows(pick, a, b, rounded=rounded), min_vertices, max_vertices, 2
    )


def round_cases(*, min_vertices: int = 2, max_vertices: int = 8) -> st.SearchStrategy[RoundCase]:
    """Rounded flows, with the canonical order of edges or another."""
    return _sized(problems.round_case, min_vertices, max_vertices, 2)


def tree_solutions(*, min_vertices: int = 1, max_vertices: int = 8) -> st.SearchStrategy[TreeSolution]:
    """A 2-HST with demands and a feasible y."""
    return _sized(problems.tree_solution, min_vertices, max_vertices)
