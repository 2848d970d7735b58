"""Test vectors, for projects that want no Python in their own tests.

The inputs come from a fixed sequence of choices. A flag is set by running the planted bug of that
name on the vector, and seeing it give another output.
"""

from collections.abc import Iterator, Sequence
from itertools import count, islice

from treeround.errors import InputError
from treeround.exact.integers import scatter
from treeround.progress import report
from treeround_properties.cases import Document
from treeround_properties.evidence import Violation
from treeround_properties.oracle.judging import check_output
from treeround_properties.oracle.planted import BUGS, planted
from treeround_properties.oracle.stage import VERSION
from treeround_properties.oracle.stages import STAGES, answer, stage_named
from treeround_properties.strategies.problems import ALL_BUILDERS

DEFAULT_COUNT = 30
_MOST_TRIES = 5000


def fixed_inputs(stage: str, most: int = 8) -> Iterator[Document]:
    """Yield the simplest input, then an endless fixed sequence, starting with small ones."""
    draw, stream = stage_named(stage).draw, count()
    yield draw(lambda low, high: low, most, ALL_BUILDERS)
    for number in count():
        yield draw(
            lambda low, high: low + scatter(next(stream)) % (high - low + 1),
            min(most, 3 + number // 2),
            ALL_BUILDERS,
        )


def _exposed(stage: str, document: Document, bugs: Sequence[str]) -> list[str]:
    flags = []
    for bug in bugs:
        try:
            check_output(stage, document, planted(stage, bug)(document), strict=BUGS[bug].tie_rule)
        except Violation:
            flags.append(bug)
    return flags


def vectors(stages: Sequence[str] = STAGES, *, count: int = DEFAULT_COUNT) -> Document:
    """Return `count` vectors per stage, and more where that many leave a planted bug unexposed."""
    if count < 1:
        raise InputError("the number of vectors must be 1 or more")
    listed = []
    for stage in dict.fromkeys(stages):
        report(f"vectors for {stage}")
        bugs = [name for name, bug in BUGS.items() if bug.stage == stage]
        hidden = list(bugs)
        for number, document in enumerate(islice(fixed_inputs(stage), count + _MOST_TRIES), 1):
            if number > count and not hidden:
                break
            if number <= count or _exposed(stage, document, hidden):
                flags = _exposed(stage, document, bugs)
                first = [BUGS[bug].description for bug in flags if bug in hidden]
                comment = " ".join(
                    [
                        f"Vertices: {len(document['vertices'])}.",
                        *(f"First to expose: {text}" for text in first),
                    ]
                )
                hidden = [bug for bug in hidden if bug not in flags]
                entry = {"id": f"{stage}-{number}", "stage": stage, "comment": comment, "flags": flags}
                listed.append(entry | {"input": document, "output": answer(stage, document)})
    legend = {name: bug._asdict() for name, bug in BUGS.items() if bug.stage in stages}
    return {"format": "treeround-vectors", "version": VERSION, "flags": legend, "vectors": listed}
