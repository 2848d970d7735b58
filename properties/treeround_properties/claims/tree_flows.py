"""Section 3.1: the group Steiner LP, and its flows on a tree."""

from collections.abc import Mapping
from fractions import Fraction

from treeround.embedding import build_hst, remove_virtual_nodes
from treeround.exact.logs import expression
from treeround.graph import Pair, pair
from treeround.steiner import (
    GroupFlow,
    SteinerInstance,
    SteinerLP,
    TreeFlows,
    carry_flows,
    group_flows,
    round_flows,
    solve_steiner_lp,
)
from treeround_properties import strategies
from treeround_properties.cases import FractionalSteiner
from treeround_properties.claims.models import recompute as re
from treeround_properties.claims.models import trees
from treeround_properties.claims.models.forest import Forest
from treeround_properties.claims.registry import claim
from treeround_properties.evidence import Evidence
from treeround_properties.strategies import exhaustive, families


def check_printed_flow(
    ev: Evidence, instance: SteinerInstance, t: int, flow: GroupFlow, x: Mapping[Pair, Fraction]
) -> None:
    """Every row of the printed LP, for one group."""
    group, arcs = instance.groups[t], flow.arcs
    for (u, v), amount in arcs.items():
        ev.require(amount > 0 and u not in group, f"group {t + 1}: flow is negative, or leaves a member")
        ev.at_most(amount + arcs.get((v, u), 0), x.get(pair(u, v), re.ZERO), "the flow on an edge against x")
    for v in set(range(instance.graph.n)) - {instance.root}:
        net = re.add(a * ((head == v) - (tail == v)) for (tail, head), a in arcs.items())
        ev.equal(net, flow.absorbed[v] if v in group else 0, f"group {t + 1}: the net flow into a vertex")
    ev.equal(re.add(flow.absorbed[v] for v in group), 1, f"the flow into group {t + 1}")


def check_lp(ev: Evidence, instance: SteinerInstance, lp: SteinerLP) -> None:
    """The solution is feasible as printed, and its cuts prove it optimal."""
    costs = instance.graph.costs
    for t, group in enumerate(instance.groups):
        if instance.root not in group:
            check_printed_flow(ev, instance, t, lp.flows[t], lp.x)
    ev.equal(lp.value, re.add(costs[edge] * amount for edge, amount in lp.x.items()), "the value")
    for cut in lp.cuts:
        valid = instance.root not in cut.vertices and any(
            set(g) <= set(cut.vertices) for g in instance.groups
        )
        ev.require(valid and cut.weight > 0, "a cut does not separate a group from the root")
    for (u, v), cost in costs.items():
        ev.at_most(
            re.add(c.weight for c in lp.cuts if (u in c.vertices) != (v in c.vertices)),
            cost,
            "an edge's load",
        )
    ev.equal(re.add(cut.weight for cut in lp.cuts), lp.value, "the dual's value")
    ev.saw("fractional x", any(amount.denominator > 1 for amount in lp.x.values()))


@claim(
    "steiner-lp",
    constant="LP ≤ optimum",
    note="lp.md",
    code="treeround.steiner.solve_steiner_lp",
    strategy=strategies.steiner_instances(max_vertices=7, rooted=True),
    constructed=lambda: [families.terminal_cycle(5)],
    telling=["fractional x"],
)
def steiner_lp(instance: SteinerInstance, ev: Evidence) -> None:
    """The flow LP, without the groups that hold the root, is a relaxation; our solution is feasible and optimal."""
    lp = solve_steiner_lp(instance)
    check_lp(ev, instance, lp)
    ev.bounded(lp.value, re.steiner_optimum(instance), "the LP against the optimum")


@claim(
    "lemma-3.1",
    constant="Σ x_T·c ≤ Σ x·d_T′ ≤ 2 × stretch × Σ x·c",
    note="tree-flows.md",
    code="treeround.steiner.carry_flows",
    strategy=strategies.steiner_solutions(min_vertices=2),
    constructed=lambda: [
        FractionalSteiner(c := families.terminal_cycle(6), dict.fromkeys(c.graph.costs, Fraction(1, 2)))
    ],
    telling=["fractional x"],
)
def flows_on_the_tree(case: FractionalSteiner, ev: Evidence) -> None:
    """Carried to the tree and stopped at the first member, the flows are feasible and cost O(log n log log n) more."""
    instance, graph = case.instance, case.instance.graph
    hst = build_hst(graph, case.x, builder=case.builder).tree
    tree = remove_virtual_nodes(hst, graph.metric, instance.root)
    in_graph = group_flows(instance, case.x)
    flows = carry_flows(tree, {t: flow.absorbed for t, flow in in_graph.items()})
    forest, d = Forest.of(flows), re.distances(graph)
    above = {v: instance.root or 0 if u is None else u for v, u in forest.parent.items()}
    x_tree = {pair(above[v], v): capacity for v, capacity in forest.capacity.items()}
    for t, amounts in flows.absorbed.items():
        check_printed_flow(ev, instance, t, in_graph[t], case.x)
        arcs = {
            (u, v): f
            for v, u in above.items()
            if (f := re.add(amounts.get(w, re.ZERO) for w in forest.under[v]))
        }
        check_printed_flow(ev, instance, t, GroupFlow(arcs, amounts), x_tree)
    ev.require(
        sorted(flows.absorbed) == [t for t, g in enumerate(instance.groups) if instance.root not in g],
        "a group is lost",
    )
    cost, spread = re.volume(d, x_tree), re.volume(re.tree_distances(tree), case.x)
    ev.equal(flows.cost, cost, "the reference's cost")
    ev.bounded(cost, spread, "Σ x_T·c against Σ x·d_T′")
    ev.at_most(
        spread, trees.proved_stretch(case.builder, graph.n) * expression(2 * re.volume(d, case.x)), "Σ x·d_T′"
    )
    ev.saw("fractional x", any(amount.denominator > 1 for amount in case.x.values()))


def check_rounded(ev: Evidence, flows: TreeFlows, rounded: Mapping[int, Mapping[int, Fraction]]) -> None:
    """Each group has one unit on its members, in multiples of 1/n, and no edge's flow more than doubles."""
    ev.require(rounded.keys() == flows.absorbed.keys(), "there must be one flow for each group")
    for t, amounts in rounded.items():
        ev.require(amounts.keys() <= flows.absorbed[t].keys(), f"group {t + 1} has flow outside its members")
        for amount in amounts.values():
            ev.equal(amount, Fraction(max(0, round(amount * flows.n)), flows.n), "a multiple of 1/n", scale=1)
        ev.equal(re.add(amounts.values()), 1, f"the total of group {t + 1}")
        for part in re.below(flows.tree)[1:]:
            new, old = (re.add(group.get(v, re.ZERO) for v in part) for group in (amounts, flows.absorbed[t]))
            ev.bounded(new, 2 * old, f"an edge's flow for group {t + 1} against twice what it was")


@claim(
    "flow-rounding",
    constant="factor 2",
    note="tree-flows.md",
    code="treeround.steiner.round_flows",
    strategy=strategies.tree_flows(rounded=False),
    exhaustive=exhaustive.unrounded_flows,
    telling=["a flow off the grid"],
)
def flows_in_multiples(flows: TreeFlows, ev: Evidence) -> None:
    """At twice the cost, all flows can be made multiples of 1/n with a total of exactly 1 per group."""
    rounded = round_flows(flows)
    check_rounded(ev, flows, rounded.absorbed)
    ev.at_most(Forest.of(rounded).cost, 2 * Forest.of(flows).cost, "z* against twice the cost")
    ev.saw(
        "a flow off the grid",
        any(flows.n % a.denominator for g in flows.absorbed.values() for a in g.values()),
    )
