"""One function per claim. `CLAIMS[id](case)` returns the evidence or raises `Violation`."""

from importlib import import_module

from treeround_properties.claims.contents import SECTION_OF
from treeround_properties.claims.registry import REGISTERED, Claim
from treeround_properties.evidence import Evidence, Violation

__all__ = ["CLAIMS", "Claim", "Evidence", "Violation"]

for _module in (
    "embedding",
    "tree_flows",
    "rounding",
    "steiner",
    "kmedian",
    "kmedian_trees",
    "communication",
    "cited",
):
    import_module(f"{__name__}.{_module}")

CLAIMS: dict[str, Claim] = {id: REGISTERED[id] for id in SECTION_OF if id in REGISTERED}
"""In the paper's order."""
