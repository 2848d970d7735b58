"""Hardness results and the work of others, which the paper cites. No run could test them."""

from treeround_properties.claims.registry import register

for _id, _statement in (
    (
        "steiner-hardness",
        "Group Steiner trees are as hard to approximate as set cover, even on stars (Feige).",
    ),
    (
        "kmedian-hardness",
        "k-median is hard to approximate within 1 + 1/e, by a reduction from dominating set.",
    ),
    (
        "random-trees",
        "Random trees approximate any metric with expected stretch O(log n log log n) (Bartal).",
    ),
    (
        "tree-gap-upper-bound",
        "On any tree, not only an HST, the k-median LP's gap is at most 2 (de Vries et al.).",
    ),
    (
        "routing-cost",
        "With equal requirements, general graphs reduce to metrics, and a PTAS exists (Wu et al.).",
    ),
):
    register(_id, statement=_statement, note="cited.md")
