"""Evidence for Theorem 2.4: each builder's stretch on growing grids, and the best possible on small ones."""

import math

from common import heading, row

from treeround import embed
from treeround.embedding import BUILDERS
from treeround_properties.claims.models.grids import least_average_stretch
from treeround_properties.strategies.families import grid

if __name__ == "__main__":
    print("# Grids\n\nWritten by `make grids`. This is evidence for Theorem 2.4, not a proof of it.")
    print(
        "The last column is exact: the least that any dominating tree can reach ([method](../proofs_notes/grids.md))."
    )
    heading("Average stretch of an edge of the n × n grid", "n", "log2 n", *BUILDERS, "Best possible")
    for n in (2, 3, 4, 8, 16, 32, 64):
        graph = grid(n, n)
        stretches = (f"{float(embed(graph, builder=builder).stretch):.2f}" for builder in BUILDERS)
        row(n, f"{math.log2(n):.2f}", *stretches, least_average_stretch(graph) if n <= 3 else "")
