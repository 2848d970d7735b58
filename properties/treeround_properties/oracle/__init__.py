"""The reference as an oracle for other implementations. `docs/stages.md` specifies the stages."""

from treeround_properties.evidence import Violation
from treeround_properties.oracle.accepts import Accepts
from treeround_properties.oracle.crosschecking import assert_conforms, crosscheck
from treeround_properties.oracle.inputs import stage_inputs
from treeround_properties.oracle.judging import check_output
from treeround_properties.oracle.outcome import Outcome
from treeround_properties.oracle.pace import PaceProgram
from treeround_properties.oracle.pipeline import own_inputs
from treeround_properties.oracle.process import Program
from treeround_properties.oracle.schemas import stage_schemas
from treeround_properties.oracle.stages import STAGES, answer

__all__ = [
    "STAGES",
    "Accepts",
    "Outcome",
    "PaceProgram",
    "Program",
    "Violation",
    "answer",
    "assert_conforms",
    "check_output",
    "crosscheck",
    "own_inputs",
    "stage_inputs",
    "stage_schemas",
]
