"""A pandas frame that is not a square matrix is read by the rules for a table in a file."""

from __future__ import annotations

import csv
from collections.abc import Hashable, Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from treeround.errors import InputError
from treeround.inputs import is_a, warn
from treeround.inputs.matrices import frame_labels

if TYPE_CHECKING:
    from treeround.formats import Dataset


def table_in(source: Any) -> Dataset | None:
    """Return what a frame of edges, points, or clients by sites holds, under the frame's own labels."""
    if not is_a(source, "pandas", "DataFrame") or frame_labels(source) is not None:
        return None
    from treeround.formats import ReadOptions, parse

    counted = not any(source.index.names) and source.index.dtype.kind in "iu"
    if source.columns.nlevels > 1 or (counted and not all(isinstance(name, str) for name in source.columns)):
        raise InputError("the frame is not a square matrix, and its columns have no plain names to go by")
    text = source.to_csv(quoting=csv.QUOTE_ALL)
    try:
        dataset = parse(text, ReadOptions(format="csv", delimiter=",", decimal="point", header=True))
    except InputError as error:
        raise type(error)(
            f"the frame, {error}. These flags are the fields of ReadOptions, for "
            "treeround.formats.parse(frame.to_csv(), options)"
        ) from None
    if notes := [note for note in dataset.notes if not note.startswith("columns not used: column 1 (")]:
        warn(f"the frame was read as {dataset.reading}; {'; '.join(notes)}")
    own: dict[str, Hashable] = {}
    columns = [
        *map(source.index.get_level_values, range(source.index.nlevels)),
        *(c for _, c in source.items()),
    ]
    for values in (source.columns, *(column for column in columns if column.dtype.kind != "f"), *columns):
        for value in values.tolist():
            if isinstance(value, Hashable):
                own.setdefault(str(value), value)
    labels = tuple(own.get(str(label), label) for label in dataset.graph.labels)
    return replace(dataset, graph=replace(dataset.graph, labels=labels))


def edges_in(frame: Any) -> Iterable[Any]:
    """Return the rows of a frame as (u, v, cost). Columns with names go by those, and others by their order."""
    if not all(isinstance(name, str) for name in frame.columns) or (table := table_in(frame)) is None:
        return list(frame.itertuples(index=False, name=None))
    labels = table.graph.labels
    loops = [(label, label, 0) for label in labels]  # They keep the vertex order.
    return [*loops, *((labels[u], labels[v], cost) for (u, v), cost in table.graph.costs.items())]
