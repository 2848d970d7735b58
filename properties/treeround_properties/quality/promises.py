"""What an answer says of its own quality is refuted by a better solution, confirmed by a bound, or undecided."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice
from typing import Any, Literal

from treeround.errors import InputError
from treeround.exact.rationals import decimal_text, rational, rational_text
from treeround.kmedian import KMedianInstance
from treeround_properties.quality.bounds import MAX_SEARCHED, Bounds, Instance, Solution, Step

Status = Literal["refuted", "confirmed", "undecided"]

DEFAULT_SECONDS = 10.0


@dataclass(frozen=True)
class Finding:
    """`claim` is the answer's key, such as `promise.ratio`. `better` is the solution that refutes it, if another."""

    claim: str
    status: Status
    detail: str
    better: Solution | None = None


@dataclass(frozen=True)
class Quality:
    """The findings, and what is known of the optimum; `bounds.instance` has the reading of the distances."""

    findings: tuple[Finding, ...]
    bounds: Bounds

    @property
    def refuted(self) -> Finding | None:
        """The first claim that is false."""
        return next((finding for finding in self.findings if finding.status == "refuted"), None)


def decide(
    instance: Instance,
    answer: Mapping[str, Any],
    cost: Fraction,
    *,
    tolerance: Fraction = Fraction(0),
    seconds: float = DEFAULT_SECONDS,
    either_reading: bool = False,
    known: Iterable[Step] = (),
    thorough: bool = False,
) -> Quality:
    """Decide `lower_bound`, `ratio`, `guarantee`, `proved_optimal` and `promise` for a feasible answer.

    `answer` has `centers` or `edges`, and `cost` is its true cost. The search takes about `seconds` at most, and
    unless `thorough` it stops once all is decided. `known` are solutions and proved bounds from elsewhere. With
    `either_reading`, k-median claims that fail along shortest paths are tried on the table as given, unless a stated
    cost rules that out. Raises `InputError` for a claim that cannot be read.
    """
    key = "centers" if isinstance(instance, KMedianInstance) else "edges"
    labels = [str(v) if key == "centers" else [str(end) for end in v] for v in answer[key]]
    bounds = Bounds(instance, Solution({key: labels}, cost), seconds)
    for step in known:
        bounds.learn(step)
    bounds.tighten(until=lambda: not thorough)
    quality = Quality(tuple(_findings(answer, bounds, tolerance)), bounds)
    if quality.refuted and either_reading and (given := as_given(instance)):
        other = given.cost(given.graph.index(str(label)) for label in answer[key])
        if "cost" not in answer or within(other, rational(answer["cost"], "cost"), tolerance):
            second = decide(given, answer, other, tolerance=tolerance, seconds=seconds, thorough=thorough)
            return quality if second.refuted else second
    return quality


def as_given(instance: Instance) -> KMedianInstance | None:
    """Return a k-median instance under its other reading, if its table has each client with each site."""
    if not isinstance(instance, KMedianInstance) or instance.distances == "given":
        return None
    try:
        return replace(instance, distances="given")
    except InputError:
        return None


def within(left: Fraction, right: Fraction, tolerance: Fraction, scale: Fraction = Fraction(0)) -> bool:
    """Say whether left ≤ right, up to the tolerance."""
    return left - right <= tolerance * max(abs(left), abs(right), scale)


def shown(value: Fraction) -> str:
    """Write a short rational exactly, and a long one to fifteen digits."""
    return text if len(text := rational_text(value)) <= 24 else "≈" + decimal_text(value, 15)


def _number(value: Any, key: str) -> Fraction:
    if value is None:
        raise InputError(
            f"{key} is null, which is how JavaScript writes NaN; give a number or leave the key out"
        )
    return rational(value, key)


def _flag(parent: Mapping[str, Any], key: str) -> bool:
    if not isinstance(flag := parent.get(key, False), bool):
        raise InputError(f"{key} must be true or false")
    return flag


def _findings(answer: Mapping[str, Any], bounds: Bounds, tolerance: Fraction) -> Iterator[Finding]:
    promise = {} if answer.get("promise") is None else answer["promise"]
    allowed = ["ratio", *["swap_optimal"] * isinstance(bounds.instance, KMedianInstance)]
    if not isinstance(promise, Mapping) or not promise.keys() <= set(allowed):
        raise InputError(f"a promise is an object, and may have only {' and '.join(allowed)}")
    if "lower_bound" in answer:
        yield lower_bound(bounds, _number(answer["lower_bound"], "lower_bound"), tolerance)
    if "ratio" in promise:
        yield ratio("promise.ratio", bounds, _number(promise["ratio"], "promise.ratio"), tolerance)
    if _flag(promise, "swap_optimal"):
        yield _swap_optimal(bounds, tolerance)
    if _flag(answer, "proved_optimal"):
        yield ratio("proved_optimal", bounds, Fraction(1), tolerance)
    for key in ("ratio", "guarantee"):  # Our own results have null where there is none.
        if answer.get(key) is not None:
            try:
                factor = rational(answer[key], key)
            except InputError:
                if key == "ratio":
                    raise
                yield Finding(key, "undecided", "it is not a rational number")
            else:
                yield ratio(key, bounds, factor, tolerance)


def _unknown(bounds: Bounds) -> str:
    return f"the optimum is only known to lie from {shown(bounds.low)} to {shown(bounds.best.cost)}"


def _rival(bounds: Bounds) -> tuple[str, Solution | None]:
    if bounds.best is bounds.given:
        return f"the answer itself costs {shown(bounds.best.cost)}", None
    return f"there is a solution of cost {shown(bounds.best.cost)}", bounds.best


def lower_bound(bounds: Bounds, stated: Fraction, tolerance: Fraction) -> Finding:
    """Decide whether no solution costs less than `stated`."""
    bounds.tighten(
        lambda: within(stated, bounds.low, tolerance) or not within(stated, bounds.best.cost, tolerance)
    )
    claim = f"the lower bound is stated as {shown(stated)}"
    if within(stated, bounds.low, tolerance):
        return Finding(
            "lower_bound", "confirmed", f"{claim}, and no solution costs less than {shown(bounds.low)}"
        )
    if within(stated, bounds.best.cost, tolerance):
        return Finding("lower_bound", "undecided", f"{claim}, and {_unknown(bounds)}")
    rival, better = _rival(bounds)
    return Finding("lower_bound", "refuted", f"{claim}, but {rival}", better)


def ratio(key: str, bounds: Bounds, factor: Fraction, tolerance: Fraction) -> Finding:
    """Decide whether the answer costs at most `factor` times the optimum."""
    cost = bounds.given.cost

    def kept_if(optimum: Fraction) -> bool:
        return within(cost, factor * optimum, tolerance)

    bounds.tighten(lambda: kept_if(bounds.low) or not kept_if(bounds.best.cost))
    claim = f"the cost {shown(cost)} is said to be " + (
        "optimal" if factor == 1 else f"at most {shown(factor)} × the optimum"
    )
    if kept_if(bounds.low):
        return Finding(key, "confirmed", f"{claim}, and no solution costs less than {shown(bounds.low)}")
    if kept_if(bounds.best.cost):
        return Finding(key, "undecided", f"{claim}, and {_unknown(bounds)}")
    rival, better = _rival(bounds)
    return Finding(key, "refuted", f"{claim}, but {rival}", better)


def _swap_optimal(bounds: Bounds, tolerance: Fraction) -> Finding:
    instance, key, cost = bounds.instance, "promise.swap_optimal", bounds.given.cost
    assert isinstance(instance, KMedianInstance)
    graph = instance.graph
    if complete := graph.n <= MAX_SEARCHED and len(graph.component(0)) == graph.n:
        best, scale = bounds.best_swap(instance), Fraction(int(graph.metric.matrix.max()), graph.metric.scale)
    else:
        tried = [bounds.given, *islice(bounds.swaps(instance), 20)]
        best, scale = min(tried, key=lambda solution: solution.cost), Fraction(0)
    bounds.learn(best)
    claim = f"no swap is said to improve the cost {shown(cost)}"
    if not within(cost, best.cost, tolerance, scale):
        return Finding(key, "refuted", f"{claim}, but one gives {shown(best.cost)}", best)
    if complete:
        return Finding(key, "confirmed", f"{claim}, and every swap was tried")
    return Finding(key, "undecided", f"{claim}, and only some swaps were tried")
