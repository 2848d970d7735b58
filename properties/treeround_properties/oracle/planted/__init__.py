"""Plain second implementations of the stages, each with bugs that can be switched on.

Without a bug they give the canonical output, which tests the reference's speed-ups and its tie
rules. With one, they show what the cross-check catches, and they give the test vectors their flags.
"""

from collections.abc import Callable
from typing import NamedTuple

from treeround_properties.cases import Document
from treeround_properties.oracle.planted import embedding, kmedian, rounding, solvers

__all__ = ["BUGS", "planted"]


class Bug(NamedTuple):
    """A bug that is only a `tie_rule` gives valid output, so it takes `--strict` to catch."""

    stage: str
    description: str
    tie_rule: bool = False


BUGS = {
    "demands-ignored": Bug("kmedian-lp", "Every client counts once, whatever its demand."),
    "integer-program": Bug("kmedian-lp", "The variables are left integral."),
    "last-optimum": Bug("kmedian-lp", "The lexicographic order runs backwards.", True),
    "bridged-flow": Bug("steiner-lp", "Flow passes between members of a group through its sink."),
    "eager-contraction": Bug("partition", "The contraction threshold lacks its factor 1/n."),
    "largest-ball": Bug("partition", "Of equally good balls, the largest is taken.", True),
    "quarter-length": Bug("hst", "Edges have length Δ/4."),
    "nominal-diameter": Bug("hst", "A part's diameter is taken to be Δ/s, not measured."),
    "radius-as-diameter": Bug("hst", "Balls may grow to twice the allowed radius."),
    "no-closure": Bug("hst", "An edge's cost is taken for the distance between its ends."),
    "fixed-separation": Bug("hst", "The separation is always 2."),
    "last-center": Bug("hst", "Centres are tried from the last vertex on.", True),
    "hst-lengths": Bug("remark-1", "Merged edges keep their HST lengths."),
    "one-tree": Bug("mixture", "The first tree gets all the weight, but the mixture's stretch is stated."),
    "no-doubling": Bug("tree-flows", "Flows are rounded down without being doubled."),
    "no-trimming": Bug("tree-flows", "A group's total is not brought back to 1."),
    "rounded-up": Bug("tree-flows", "Doubled flows are rounded up."),
    "natural-log-profit": Bug("estimator", "The profit uses ln for log2."),
    "current-flow-in-log": Bug("estimator", "The logarithm takes the current flow g, not the initial f."),
    "union-bound": Bug("estimator", "The trees' profits are added, not combined as independent events."),
    "met-group-forgotten": Bug("estimator", "A group that is met no longer counts."),
    "natural-log": Bug("round", "The profit uses ln for log2; only the decisions are reported."),
    "no-rescaling": Bug("round", "Flows are not divided by y(e) after a contraction."),
    "summed-capacity": Bug("round", "A capacity is the sum of the flows, not the largest."),
    "epsilon": Bug("round", "Densities within 1e-9 count as a tie."),
    "tie-excludes": Bug("round", "A tie excludes the edge.", True),
    "last-edge": Bug("round", "The last edge at the root is taken first.", True),
    "saturated-leaf": Bug("kmedian-rounding", "A leaf with y ≥ 1 is not opened, as printed."),
    "strictly-saturated": Bug("kmedian-rounding", "Saturated means y > 1."),
    "rising-gain": Bug("kmedian-rounding", "Subtrees are sorted by rising gain."),
    "gain-without-r": Bug("kmedian-rounding", "The gain leaves out r(T_u)."),
    "no-step-one": Bug("kmedian-rounding", "Step 1 is skipped."),
    "first-site": Bug("kmedian-rounding", "A subtree's first site serves as its centre."),
    "no-padding": Bug("kmedian-rounding", "Fewer than k centres may come back."),
    "last-subtree": Bug("kmedian-rounding", "Of subtrees with equal gain, the last wins.", True),
    "wide-filter": Bug("filtering", "A leader takes clients within 8C, not 4C."),
    "cost-on-the-tree": Bug("kmedian", "The cost is measured on the tree, not the graph."),
    "group-as-bridge": Bug("steiner", "A group's members are joined for free through a dummy terminal."),
    "closure-edges": Bug("steiner", "Edges of the metric closure are not expanded into paths."),
    "ordered-pairs": Bug("commtree", "Each pair is counted in both directions."),
}

_IMPLEMENTATIONS: dict[str, Callable[[Document, str | None], Document]] = {
    "kmedian-lp": solvers.kmedian_lp,
    "steiner-lp": solvers.steiner_lp,
    "partition": embedding.partition,
    "hst": embedding.hst,
    "remark-1": embedding.remark,
    "mixture": solvers.mixture,
    "tree-flows": rounding.tree_flows,
    "estimator": rounding.estimator,
    "round": rounding.round_once,
    "kmedian-rounding": kmedian.rounding,
    "filtering": kmedian.filtering,
    "kmedian": solvers.kmedian,
    "steiner": solvers.steiner,
    "commtree": solvers.commtree,
}


def planted(stage: str, bug: str | None = None) -> Callable[[Document], Document]:
    """Return an implementation of a stage, for inputs with every optional key, as generated ones have."""
    return lambda document: _IMPLEMENTATIONS[stage](document, bug)
