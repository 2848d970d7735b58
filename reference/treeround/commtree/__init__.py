"""Section 5: minimum communication cost spanning trees."""

from treeround.commtree.instance import CommTreeInstance, SpanningTree
from treeround.commtree.optimum.exhaustive import optimal_commtree
from treeround.commtree.optimum.local_search import improve_commtree
from treeround.commtree.solver import CommTreeResult, solve_commtree

__all__ = [
    "CommTreeInstance",
    "CommTreeResult",
    "SpanningTree",
    "improve_commtree",
    "optimal_commtree",
    "solve_commtree",
]
