"""Section 2: deterministic embeddings in hierarchically well-separated trees."""

from treeround.embedding.builders import BUILDERS, stretch_bound
from treeround.embedding.cluster import Ball, Chop, Partition
from treeround.embedding.hst import Embedding, build_hst, embed
from treeround.embedding.mixing import Mixture, mixture, reweighted_mixture
from treeround.embedding.region_growing import grow_balls
from treeround.embedding.vertex_tree import remove_virtual_nodes

__all__ = [
    "BUILDERS",
    "Ball",
    "Chop",
    "Embedding",
    "Mixture",
    "Partition",
    "build_hst",
    "embed",
    "grow_balls",
    "mixture",
    "remove_virtual_nodes",
    "reweighted_mixture",
    "stretch_bound",
]
