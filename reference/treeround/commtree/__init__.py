"""Section 5: minimum communication cost spanning trees."""

from treeround.commtree.improve import improve_commtree
from treeround.commtree.instance import CommTreeInstance, SpanningTree
from treeround.commtree.optimal import optimal_commtree
from treeround.commtree.solver import CommTreeResult, solve_commtree

__all__ = [
    "CommTreeInstance",
    "CommTreeResult",
    "SpanningTree",
    "improve_commtree",
    "optimal_commtree",
    "solve_commtree",
]
