"""The exact reference for Charikar, Chekuri, Goel and Guha, *Rounding via Trees* (STOC 1998).

The names here solve whole problems. Single stages are in `treeround.embedding`, `treeround.steiner`,
`treeround.kmedian` and `treeround.commtree`. Each name is imported on first use, so that
`treeround.verify` runs on the standard library alone.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from treeround.commtree import CommTreeInstance, improve_commtree, optimal_commtree, solve_commtree
    from treeround.embedding import embed, mixture
    from treeround.errors import InputError, TooLargeError, TreeroundError, UndecidedError
    from treeround.graph import Graph
    from treeround.kmedian import (
        KMedianInstance,
        certify_kmedian,
        improve_kmedian,
        optimal_kmedian,
        solve_kmedian,
    )
    from treeround.optimum import Optimum
    from treeround.steiner import (
        SteinerInstance,
        certify_steiner,
        improve_steiner,
        optimal_steiner,
        solve_steiner,
    )
    from treeround.tree import Tree

__version__ = "0.1.0"
__all__ = [
    "CommTreeInstance",
    "Graph",
    "InputError",
    "KMedianInstance",
    "Optimum",
    "SteinerInstance",
    "TooLargeError",
    "Tree",
    "TreeroundError",
    "UndecidedError",
    "certify_kmedian",
    "certify_steiner",
    "embed",
    "improve_commtree",
    "improve_kmedian",
    "improve_steiner",
    "mixture",
    "optimal_commtree",
    "optimal_kmedian",
    "optimal_steiner",
    "solve_commtree",
    "solve_kmedian",
    "solve_steiner",
]

_HOMES = ("errors", "graph", "tree", "optimum", "embedding", "kmedian", "steiner", "commtree")

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home in _HOMES if name in __all__ else ():
            module = import_module(f"treeround.{home}")
            if name in module.__all__:
                return getattr(module, name)
        raise AttributeError(f"module 'treeround' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
