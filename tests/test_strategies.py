"""The strategies reach what they promise, shrink, and refuse impossible arguments."""

from fractions import Fraction as F

import networkx as nx
import pytest
from hypothesis import given
from hypothesis.errors import InvalidArgument

from treeround.kmedian.rounding import require_hst
from treeround.steiner import group_flows
from treeround_properties import strategies as s
from treeround_properties.claims import Evidence
from treeround_properties.search import search
from treeround_properties.strategies import exhaustive


def smallest(strategy, condition):
    return search(
        strategy, lambda case: Evidence("sought").require(not condition(case), ""), examples=1000, seed=0
    )[0]


@pytest.mark.parametrize(
    ("strategy", "condition"),
    [
        (s.graphs(), lambda g: g.n == 8 and len(g.costs) == 28),
        (s.graphs(), lambda g: 0 in g.costs.values()),
        (s.graphs(), lambda g: g.costs and max(g.costs.values()) > 2**63 * min(g.costs.values()) > 0),
        (s.graphs(), lambda g: g.metric.shortened()),
        (
            s.graphs(min_vertices=6, max_vertices=6),
            lambda g: nx.is_isomorphic(nx.Graph(list(g.costs)), nx.grid_2d_graph(2, 3)),
        ),
        (s.hsts(), lambda t: any(len(children) == 1 for children in t.children)),
        (s.kmedian_solutions(optimal=True), lambda case: any(y.denominator > 1 for y in case.y)),
        (s.steiner_solutions(optimal=True), lambda case: any(x.denominator > 1 for x in case.x.values())),
        (s.steiner_instances(), lambda i: len(set(i.groups)) < len(i.groups)),
        (s.tree_solutions(), lambda t: max(t.y.values()) > 1 and len(t.y) < len(t.tree.node_of)),
    ],
)
def test_reach(strategy, condition):
    assert condition(smallest(strategy, condition))


def test_shrinking():
    assert smallest(s.graphs(), lambda g: g.n > 1).costs == {(0, 1): 1}
    assert len(smallest(s.tree_solutions(), lambda t: t.k > 1).y) <= 3
    assert smallest(s.tree_flows(), lambda flows: True).n == 2


@given(s.metrics(min_vertices=3, max_vertices=5), s.hsts(), s.steiner_solutions())
def test_values_are_valid(metric, tree, case):
    assert 3 <= metric.n <= 5
    assert not metric.metric.shortened()
    require_hst(tree)
    assert list(group_flows(case.instance, case.x)) == case.instance.open_groups


@pytest.mark.parametrize(
    "call",
    [
        lambda: s.graphs(min_vertices=0),
        lambda: s.graphs(min_vertices=5, max_vertices=4),
        lambda: s.graphs(shapes=["blob"]),
        lambda: s.metrics(costs="unit"),
        lambda: s.hsts(separation=F(1)),
        lambda: s.tree_flows(min_vertices=1),
        lambda: s.embedding_cases(builders=[]),
    ],
)
def test_impossible_arguments(call):
    with pytest.raises(InvalidArgument):
        call()


def test_the_enumeration_has_every_shape():
    assert [len(exhaustive.rooted_shapes(n)) for n in range(1, 9)] == [1, 1, 2, 4, 9, 20, 48, 115]
    assert len({case.tree for case in exhaustive.tree_solutions(5)}) == 1 + 1 + 2 + 5 + 12
