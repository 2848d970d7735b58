"""Section 4: the k-median problem."""

from treeround.kmedian.filtering import Filtering, filter_solution, reduced_instance
from treeround.kmedian.instance import Centers, KMedianInstance
from treeround.kmedian.lp import KMedianLP, nearest_assignment, solve_kmedian_lp
from treeround.kmedian.optimum.certify import certify_kmedian
from treeround.kmedian.optimum.exhaustive import integrality_gap_instance, kmedian_on_tree, optimal_kmedian
from treeround.kmedian.optimum.local_search import improve_kmedian
from treeround.kmedian.rounding import Subtree, TreeRounding, TreeSolution, round_on_tree
from treeround.kmedian.solver import DirectRun, KMedianResult, solve_kmedian

__all__ = [
    "Centers",
    "DirectRun",
    "Filtering",
    "KMedianInstance",
    "KMedianLP",
    "KMedianResult",
    "Subtree",
    "TreeRounding",
    "TreeSolution",
    "certify_kmedian",
    "filter_solution",
    "improve_kmedian",
    "integrality_gap_instance",
    "kmedian_on_tree",
    "nearest_assignment",
    "optimal_kmedian",
    "reduced_instance",
    "round_on_tree",
    "solve_kmedian",
    "solve_kmedian_lp",
]
