"""The stages by name."""

from collections.abc import Sequence
from typing import Any

from hypothesis.strategies import SearchStrategy

from treeround.embedding.builders import builder_named
from treeround.errors import InputError
from treeround_properties.cases import Document
from treeround_properties.oracle.stage import VERSION, Stage
from treeround_properties.oracle.stages import (
    embedding,
    kmedian_rounding,
    lp,
    rounding,
    solvers,
)
from treeround_properties.strategies import built
from treeround_properties.strategies.problems import ALL_BUILDERS

MAX_VERTICES = 14
"""The checks of the whole solvers find the optimum by brute force."""

_STAGES: Sequence[type[Stage]] = (
    lp.KMedianLpStage,
    lp.SteinerLpStage,
    embedding.PartitionStage,
    embedding.HstStage,
    embedding.RemarkStage,
    rounding.TreeFlowsStage,
    rounding.EstimatorStage,
    rounding.RoundStage,
    kmedian_rounding.KMedianRoundingStage,
    kmedian_rounding.FilteringStage,
    solvers.KMedianStage,
    solvers.SteinerStage,
    solvers.CommTreeStage,
)
STAGES = tuple(stage.name for stage in _STAGES)


def stage_named(name: str) -> type[Stage]:
    """Look a stage up."""
    if name not in STAGES:
        raise InputError(f"there is no stage {name!r}; choose from {', '.join(STAGES)}")
    return _STAGES[STAGES.index(name)]


def answer(stage: str, document: Any) -> Document:
    """Return the canonical output for an input. Raises `InputError` for a bad one.

    >>> answer("partition", {"vertices": ["a", "b", "c"], "edges": [["a", "b", "1"], ["b", "c", "9"]]})
    {'version': 1, 'parts': [['a', 'b'], ['c']]}
    """
    return {"version": VERSION, **stage_named(stage)(document).answer()}


def stage_inputs(
    stage: str, *, max_vertices: int = 8, builder: str | None = None
) -> SearchStrategy[Document]:
    """Inputs of a stage, as JSON data. Without `builder`, all builders occur."""
    kind = stage_named(stage)
    if not 2 <= max_vertices <= MAX_VERTICES:
        raise InputError(f"the largest number of vertices must be from 2 to {MAX_VERTICES}")
    if builder is not None:
        builder_named(builder)
    return built(lambda pick: kind.draw(pick, max_vertices, ALL_BUILDERS if builder is None else [builder]))
