"""Exact linear programming: canonical vertices with duals."""

from treeround.lp.generation import minimise
from treeround.lp.program import InfeasibleError, Point, Row, Solution

__all__ = ["InfeasibleError", "Point", "Row", "Solution", "minimise"]
