"""One function per claim. `CLAIMS[id](case)` returns the evidence or raises `Violation`."""

from importlib import import_module

from treeround_properties.claims.registry import REGISTERED, Claim
from treeround_properties.evidence import Evidence, Violation

__all__ = ["CLAIMS", "Claim", "Evidence", "Violation"]

for _module in (
    "section2",
    "section3_1",
    "section3_2",
    "section3",
    "section4",
    "section4_trees",
    "section5",
    "cited",
):
    import_module(f"{__name__}.{_module}")

CLAIMS: dict[str, Claim] = REGISTERED
"""Section by section."""
