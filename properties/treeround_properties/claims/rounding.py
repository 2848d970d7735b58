"""Section 3.2: algorithm ROUND, with Lemmas 3.2 and 3.3 at every step. Here k counts the groups."""

from typing import Any, NamedTuple

from treeround.exact.logs import expression, log2
from treeround.steiner import Step, decide, round_once, round_until_met, split, start
from treeround.steiner.estimator import estimate
from treeround_properties import strategies
from treeround_properties.cases import RoundCase
from treeround_properties.claims.models import recompute as re
from treeround_properties.claims.models.forest import Forest, crossed
from treeround_properties.claims.models.trees import harmonic
from treeround_properties.claims.registry import claim
from treeround_properties.evidence import Evidence, compare
from treeround_properties.strategies import exhaustive, families

_CASES: dict[str, Any] = {
    "note": "round.md",
    "strategy": strategies.round_cases(),
    "constructed": lambda: [families.even_star(3), families.even_star(7), families.even_star(3, length=0)],
    "exhaustive": exhaustive.round_cases,
}


class Replayed(NamedTuple):
    """A step of the reference, and the model's states for the same choices."""

    step: Step
    before: Forest
    split: Forest
    after: Forest


def _steps(case: RoundCase) -> tuple[Step, ...]:
    if case.order is None:
        return round_once(case.flows).steps
    state, steps = start(case.flows), []
    while edges := [edge for tree in state.hanging for edge in tree.edges]:
        edge = min(edges, key=case.order.index)
        halves = split(state, edge)
        steps.append(Step(state, halves, decide(halves, edge)))
        state = steps[-1].decision.after
    return tuple(steps)


def replay(case: RoundCase, ev: Evidence) -> list[Replayed]:
    """Follow the reference's edges and decisions on the model."""
    forest, replayed = Forest.of(case.flows), []
    for step in _steps(case):
        edge = step.decision.edge
        ev.require(edge in forest.at_root, "ROUND took an edge that is not at the root")
        halves = forest.split(edge)
        after = halves.include(edge) if step.decision.include else halves.exclude(edge)
        replayed.append(Replayed(step, forest, halves, after))
        ev.saw("a real split", len(halves.trees) > len(forest.trees))
        ev.saw("a rescaling", step.decision.include and halves.y(edge) < 1 and len(halves.under[edge]) > 1)
        ev.saw("a tie", not step.decision.comparison and halves.exclude(edge).profit != 0)
        forest = after
    ev.require(not forest.trees, "ROUND stopped with trees still hanging")
    ev.saw("both outcomes", len({r.step.decision.include for r in replayed}) == 2)
    return replayed


@claim(
    "termination",
    constant="at most n − 1 steps",
    code="treeround.steiner.round_once",
    telling=["both outcomes"],
    **_CASES,
)
def termination(case: RoundCase, ev: Evidence) -> None:
    """Each iteration of ROUND contracts or removes an edge, so there are fewer than n."""
    replayed = replay(case, ev)
    for _, before, _, after in replayed:
        ev.at_most(sum(map(len, after.trees)) + 1, sum(map(len, before.trees)), "the edges left, plus one")
    ev.bounded(len(replayed), case.flows.n - 1, "the number of steps")


@claim("lemma-3.2", constant="0 ≤ g ≤ 1", code="treeround.steiner.decide", telling=["a rescaling"], **_CASES)
def flows_stay_below_one(case: RoundCase, ev: Evidence) -> None:
    """At every step, the current flow of each group into each hanging tree lies between 0 and 1."""
    for step, _, halves, _ in replay(case, ev):
        for state, forest in (
            (step.split, halves),
            (step.decision.included, halves.include(step.decision.edge)),
        ):
            for t in case.flows.absorbed:
                current = sorted(g for _, g in forest.tree_flows(t))
                held = sorted(
                    tree.scale * tree.units[t] / case.flows.n for tree in state.hanging if t in tree.units
                )
                ev.require(current == held, f"the reference has other flows for group {t + 1}")
                for g in current:
                    ev.at_most(0, g, "0 against g")
                    ev.bounded(g, 1, f"g of group {t + 1}")


@claim(
    "lemma-3.3a",
    constant="D̃ after ≤ D̃ before",
    code="treeround.steiner.split",
    telling=["a real split"],
    **_CASES,
)
def split_keeps_density(case: RoundCase, ev: Evidence) -> None:
    """SPLIT leaves C̃ as it is and does not lower P̃, so D̃ does not rise."""
    for step, before, halves, _ in replay(case, ev):
        if len(halves.trees) > len(before.trees):
            ev.equal(halves.cost, before.cost, "C̃ after SPLIT")
            ev.equal(estimate(step.split).profit, halves.profit, "the reference's P̃")
            ev.bounded(before.profit, halves.profit, "P̃ before SPLIT against P̃ after")


@claim(
    "inequality-1",
    constant="P̃^τ ≤ P̃^α + P̃^β − P̃^α·P̃^β",
    code="treeround.steiner.split",
    telling=["a group on both sides"],
    **_CASES,
)
def split_inequality(case: RoundCase, ev: Evidence) -> None:
    """Inequality (1): splitting a tree does not lower any one group's profit from it."""
    for step, before, halves, _ in replay(case, ev):
        (tau,) = (tree for tree in before.trees if step.decision.edge in tree)
        scale, alpha = before.factor[step.decision.edge], halves.trees[-1]
        for group in case.flows.absorbed.values():
            a, b = (re.add(group.get(v, re.ZERO) for v in side) for side in (alpha, tau - alpha))
            if a and b:
                whole, left, right = (before.chance(f, scale * f) for f in (a + b, a, b))
                ev.bounded(whole, left + right - left * right, "inequality (1)")
                ev.saw("a group on both sides")


@claim(
    "lemma-3.3b",
    constant="D̃ after ≤ D̃ before",
    code="treeround.steiner.decide",
    telling=["both outcomes"],
    **_CASES,
)
def decide_keeps_density(case: RoundCase, ev: Evidence) -> None:
    """DECIDE takes the smaller of D̃^I and D̃^X, and D̃ does not rise, if a group that is met has profit 1."""
    for step, _, halves, after in replay(case, ev):
        edge, decision = step.decision.edge, step.decision
        included, excluded = halves.include(edge), halves.exclude(edge)
        for state, forest in ((decision.included, included), (decision.excluded, excluded)):
            ev.equal(state.cost, forest.cost, "the reference's C̃")
            ev.equal(estimate(state).profit, forest.profit, "the reference's P̃")
        order = compare(*crossed(included, excluded))
        ev.require(
            (decision.comparison, decision.include) == (order, order <= 0), "DECIDE took the wrong branch"
        )
        y = halves.y(edge)
        ev.equal(halves.cost, y * included.cost + (1 - y) * excluded.cost, "C̃ against y·C̃^I + (1 − y)·C̃^X")
        mixed = expression(y) * included.profit + expression(1 - y) * excluded.profit
        ev.at_most(halves.profit, mixed, "P̃ against y·P̃^I + (1 − y)·P̃^X")
        ev.require(after.profit != 0, "no profit is left")
        ev.bounded(*crossed(after, halves), "D̃ after DECIDE against D̃ before")
        ev.saw("no profit without the edge", excluded.profit == 0)


@claim(
    "lemma-3.4",
    constant="D = D̃ at the end",
    code="treeround.steiner.round_once",
    telling=["both outcomes"],
    **_CASES,
)
def final_density(case: RoundCase, ev: Evidence) -> None:
    """When ROUND ends, the density of the chosen tree is at most the estimator, and so at most its first value."""
    replayed = replay(case, ev)
    final, state = replayed[-1].after, replayed[-1].step.decision.after
    ev.require(
        final.met and state.met == final.met and set(state.chosen) == final.chosen, "the wrong tree or groups"
    )
    density = re.add(final.length[v] for v in final.chosen) / len(final.met)
    ev.bounded(density, estimate(state).density, "the density against the final D̃")
    first = replayed[0].before
    ev.at_most(density, expression(first.cost) / first.profit, "the density against the first D̃")


@claim(
    "lemma-3.5",
    constant="D̃ = z*·log2(2n)/k",
    code="treeround.steiner.estimator.estimate",
    telling=["a positive z*"],
    **_CASES,
)
def initial_density(case: RoundCase, ev: Evidence) -> None:
    """The first value of the density estimator is z*·log2(2n)/k."""
    flows, z = case.flows, Forest.of(case.flows).cost
    ev.equal(
        estimate(start(flows)).density, expression(z) * log2(2 * flows.n) / len(flows.absorbed), "the first D̃"
    )
    ev.saw("a positive z*", z)


@claim(
    "theorem-3.1",
    constant="log2(2n)·H_k ≤ log2(2n)·log2(2k)",
    code="treeround.steiner.round_until_met",
    telling=["several rounds"],
    **_CASES,
)
def repeated_rounds(case: RoundCase, ev: Evidence) -> None:
    """Repeating ROUND meets every group at a cost of at most log2(2n)·log2(2k)·z*."""
    flows, forest = case.flows, Forest.of(case.flows)
    rounds, left, spent = round_until_met(flows), set(flows.absorbed), re.ZERO
    for run in rounds:
        chosen = set(run.final.chosen)
        ev.require(
            all(forest.parent[v] in {None, *chosen} for v in chosen),
            "the chosen edges are not a tree at the root",
        )
        met = {t for t in left if chosen & flows.absorbed[t].keys()}
        cost = re.add(forest.length[v] for v in chosen)
        ev.require(met and set(run.flows.absorbed) == left, "a round must take the groups left, and meet one")
        ev.equal(run.cost, cost, "the round's cost")
        ev.at_most(
            cost * len(left) / len(met), expression(forest.cost) * log2(2 * flows.n), "a round's density × k"
        )
        left, spent = left - met, spent + cost
    ev.require(not left, "a group is never met")
    k = len(flows.absorbed)
    ev.bounded(spent, expression(harmonic(k) * forest.cost) * log2(2 * flows.n), "the total cost")
    ev.at_most(harmonic(k), log2(2 * k), "H_k against log2(2k)")
    ev.saw("several rounds", len(rounds) > 1)
