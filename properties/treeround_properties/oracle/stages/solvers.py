"""The whole solvers. An output may carry a `promise`, which takes the place of the paper's guarantee."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from treeround.commtree import optimal_commtree, solve_commtree
from treeround.errors import InputError
from treeround.exact.logs import Expression, expression
from treeround.exact.rationals import rational, rational_text
from treeround.formats.documents.values import as_label, as_object
from treeround.kmedian import solve_kmedian, solve_kmedian_lp
from treeround.steiner import solve_steiner, solve_steiner_lp
from treeround_properties.cases import Document, describe
from treeround_properties.claims.models import medians, spanning, steiner_trees, trees
from treeround_properties.claims.models import recompute as re
from treeround_properties.evidence import Evidence
from treeround_properties.oracle.stage import Stage, numbers
from treeround_properties.strategies import problems
from treeround_properties.strategies.draws import Pick, choose


def _totals(result: Any) -> Document:
    return {"cost": rational_text(result.cost), "lower_bound": rational_text(result.lower_bound)}


def _promise(output: Document, *allowed: str) -> Document | None:
    promise = None if output.get("promise") is None else as_object(output["promise"], "promise")
    if promise and not promise.keys() <= set(allowed):
        raise InputError(f"a promise may have only {' and '.join(allowed)}")
    return promise


def _check_totals(
    ev: Evidence, output: Document, cost: Fraction, optimum: Fraction, guaranteed: Callable[[], Expression]
) -> None:
    """A stated cost is the true one, a stated bound is valid, and the guarantee or promise is kept."""
    stated = numbers(output, "cost", "lower_bound")
    ev.equal(stated.get("cost", cost), cost, "the stated cost")
    ev.at_most(stated.get("lower_bound", 0), optimum, "the stated lower bound against the optimum")
    if (promise := output.get("promise")) is None:
        ev.at_most(cost, guaranteed(), "the cost against the paper's guarantee")
    elif "ratio" in promise:
        with ev.about("promise"):
            ev.at_most(
                cost,
                rational(promise["ratio"], "promise.ratio") * optimum,
                "the cost against ratio × optimum",
            )


class KMedianStage(Stage):
    """The whole k-median algorithm."""

    name, claim = "kmedian", "kmedian-direct"
    inputs, outputs = (
        "vertices edges k demands? candidates? method? builder?",
        "centers cost? lower_bound? promise?",
    )

    def read(self) -> None:
        self.instance, self.method = (
            self.dataset.kmedian(),
            as_label(self.document.get("method", "direct"), "method"),
        )

    @staticmethod
    def draw(pick: Pick, most: int, builders: Sequence[str]) -> Document:
        return describe(problems.kmedian(pick, 1, most, builders)) | {
            "method": choose(pick, ("direct", "filtered"))
        }

    def answer(self) -> Document:
        result = solve_kmedian(self.instance, method=self.method, builder=self.builder)
        return {"centers": list(result.centers), **_totals(result)}

    def check(self, output: Document, ev: Evidence) -> None:
        instance, centers = self.instance, self.vertices(output.get("centers"), "centers")
        promise, cost = (
            _promise(output, "ratio", "swap_optimal"),
            medians.check_centers(ev, instance, centers),
        )

        def guaranteed() -> Expression:
            return medians.proved_ratio(instance, self.method, self.builder) * expression(
                solve_kmedian_lp(instance).value
            )

        _check_totals(ev, output, cost, re.kmedian_optimum(instance), guaranteed)
        if promise and promise.get("swap_optimal") is True:
            d = re.distances(self.graph)
            swaps = (
                {*centers, new} - {old} for old in centers for new in instance.sites if new not in centers
            )
            with ev.about("promise"):
                for swapped in swaps:
                    other = re.service(d, enumerate(instance.demands), swapped)
                    ev.at_most(
                        cost,
                        other,
                        f"the cost against {trees.name(self.graph, sorted(swapped))}, one swap away",
                        scale=re.diameter(d, range(len(d))),
                    )

    def normal(self, output: Document) -> dict[str, Any]:
        return {"the centres": self.names(self.vertices(output.get("centers"), "centers"))}


class _TreeStage(Stage):
    def normal(self, output: Document) -> dict[str, Any]:
        return {"the edges": [self.names(edge) for edge in sorted(self.pairs(output.get("edges"), "edges"))]}


class SteinerStage(_TreeStage):
    """The whole group Steiner algorithm."""

    name, claim = "steiner", "theorem-3.2"
    inputs, outputs = "vertices edges groups root? builder?", "edges cost? lower_bound? promise?"

    def read(self) -> None:
        self.instance = self.dataset.steiner()

    @staticmethod
    def draw(pick: Pick, most: int, builders: Sequence[str]) -> Document:
        return describe(problems.steiner(pick, 1, most, builders))

    def answer(self) -> Document:
        result = solve_steiner(self.instance, builder=self.builder)
        return {"edges": [list(edge) for edge in result.edges], **_totals(result)}

    def check(self, output: Document, ev: Evidence) -> None:
        instance, edges = self.instance, self.pairs(output.get("edges"), "edges")
        _promise(output, "ratio")
        lone = max(instance.roots(), key=lambda v: sum(v in group for group in instance.groups))
        cost = steiner_trees.check_tree(ev, instance, {v for edge in edges for v in edge} or {lone}, edges)

        optimum = re.steiner_optimum(instance)

        def guaranteed() -> Expression:
            # Without a root, another choice of smallest group would have other LPs.
            bound = optimum if instance.root is None else solve_steiner_lp(instance).value
            return steiner_trees.proved_ratio(instance, self.builder) * expression(bound)

        _check_totals(ev, output, cost, optimum, guaranteed)


class CommTreeStage(_TreeStage):
    """The whole algorithm for communication spanning trees."""

    name, claim = "commtree", "section-5"
    inputs, outputs = "vertices edges requirements? builder?", "edges cost? lower_bound? promise?"

    def read(self) -> None:
        self.instance = self.dataset.commtree()

    @staticmethod
    def draw(pick: Pick, most: int, builders: Sequence[str]) -> Document:
        general = [builder for builder in builders if builder != "planar"]
        return describe(problems.commtree(pick, 1, most if general else min(most, 4), general or builders))

    def answer(self) -> Document:
        result = solve_commtree(self.instance, builder=self.builder)
        return {"edges": [list(edge) for edge in result.edges], **_totals(result)}

    def check(self, output: Document, ev: Evidence) -> None:
        instance, graph = self.instance, self.graph
        _promise(output, "ratio")
        cost = spanning.check_spanning(ev, instance, self.pairs(output.get("edges"), "edges"))
        bound = (
            2
            * trees.proved_stretch(self.builder, graph.n)
            * expression(re.volume(re.distances(graph), instance.requirements))
        )
        is_metric = instance.is_complete and not graph.metric.shortened()
        _check_totals(ev, output, cost, optimal_commtree(instance).cost, lambda: bound if is_metric else cost)
