"""Side files: tables that add demands, candidates, groups, requirements or x to a graph."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from treeround.errors import InputError
from treeround.formats.arcs import merge_requirements
from treeround.formats.attributes import Attributes
from treeround.formats.dataset import Dataset
from treeround.formats.tables.cells import MOST_TITLE_ROWS, Row, Sheet, is_numeric
from treeround.formats.tables.grid import find_grid
from treeround.formats.tables.numerals import is_number, is_zero
from treeround.graph import Graph, Pair


def _header_and_rows(sheet: Sheet, graph: Graph) -> tuple[Row | None, list[Row]]:
    """The data starts at the first row that mentions a vertex. The row before it is the header."""
    labels = set(graph.labels)
    heads = sheet.rows[:MOST_TITLE_ROWS]
    first = next((i for i, row in enumerate(heads) if labels.intersection(row.cells)), None)
    if first is None:
        raise InputError(
            f"line {heads[-1].line}: no vertex of the graph is named so far; labels must match exactly"
        )
    header = sheet.rows[first - 1] if first else None
    if header and (is_numeric(header, 1) or not _could_head(sheet, header)):
        if is_numeric(header, 1) or len(header.cells) == len(sheet.rows[first].cells):
            raise InputError(
                f"line {header.line}: {header.cells[0]!r} is not in the graph; if this line is a header, "
                "name its columns with --column label=NAME"
            )
        header = None
    rows = sheet.body(first, header)
    if header:
        sheet.require_fit(header, rows)
    return header, rows


def _could_head(sheet: Sheet, row: Row) -> bool:
    roles = ("label", "site", "client", "source", "demand", "candidate", "group")
    return any(sheet.columns(row, role) for role in roles) or len(row.cells) > 2


def _vertex(graph: Graph, row: Row, column: int) -> int:
    return graph.index(row.label(column, "vertex"), f"line {row.line}: vertex")


def add_vertex_table(dataset: Dataset, sheet: Sheet, role: str) -> Dataset:
    """Read rows `vertex, demand`, or `vertex` with an optional yes or no, or `vertex, group`."""
    graph = dataset.graph
    header, rows = _header_and_rows(sheet, graph)
    value = sheet.column(header, role) if header else None
    label = _label_column(sheet, graph, header, rows, value, role)
    width = header.width if header else max(len(row.cells) for row in rows)
    if role == "candidate" and value == label:
        value = None
    elif value is None and (role != "candidate" or (header is None and width > 1)):
        if width != 2:
            raise InputError(
                f"line {(header or rows[0]).line}: which column is the {role}? Use --column {role}=NAME"
            )
        value = 1 - label
    numerals = sheet.numerals(rows, [value] if role == "demand" else [])
    attributes = Attributes()
    listed = set()
    for row in rows:
        listed.add(vertex := _vertex(graph, row, label))
        if value is None:
            attributes.candidate(vertex, "yes", "")
        elif role != "group" or row.width > value:
            attributes.read(vertex, row, {role: value}, numerals)
        else:
            row.label(value, role)
    if role == "demand" and len(listed) < graph.n:
        sheet.notes.append(f"{graph.n - len(listed)} vertices are not listed, and have demand 0")
    return attributes.onto(dataset)


def _label_column(
    sheet: Sheet, graph: Graph, header: Row | None, rows: Sequence[Row], value: int | None, role: str
) -> int:
    """Of the columns with a usual name for labels, take the one that matches the graph best."""
    if header is None:
        return 0
    roles = ("label", "site" if role == "candidate" else "client")
    named = [column for other in roles for column in sheet.columns(header, other)]
    choices = named or [c for c in range(header.width) if c != value] or [0]
    labels = set(graph.labels)
    return max(choices, key=lambda column: sum(row.cell(column) in labels for row in rows))


def add_pair_table(dataset: Dataset, sheet: Sheet, role: str) -> Dataset:
    """Read rows `u, v, amount`, or a square matrix, as the requirements or as x."""
    graph = dataset.graph
    entries: dict[tuple[int, int], Fraction] = {}
    if _is_matrix(sheet, graph):
        grid = find_grid(sheet)
        if not grid.is_square:
            raise InputError(f"line {grid.rows[-1].line}: the matrix is not square. Is the file cut short?")
        unlabelled = grid.rows[0] is sheet.rows[sheet.start()] and 0 in grid.columns
        for row, a, b, amount in grid.entries(sheet):
            u, v = (
                int(name) - 1 if unlabelled else graph.index(name, f"line {row.line}: vertex")
                for name in (a, b)
            )
            entries[u, v] = amount
    else:
        header, rows = _header_and_rows(sheet, graph)
        named = [sheet.column(header, name) if header else None for name in ("source", "target", role)]
        if None in named and max(len(row.cells) for row in rows) != 3:
            raise InputError(
                f"line {rows[0].line}: expected three columns, or --column source=, target= and {role}="
            )
        free = (column for column in range(3) if column not in named)
        first, second, value = (next(free) if column is None else column for column in named)
        numerals = sheet.numerals(rows, [value])
        for row in rows:
            key = _vertex(graph, row, first), _vertex(graph, row, second)
            entries[key] = entries.get(key, 0) + numerals.amount(row.cell(value), row.line, role)
    weights: dict[Pair, Fraction] = merge_requirements(
        entries, list(map(str, graph.labels)), role, sheet.options.symmetrize
    )
    return replace(dataset, x=weights) if role == "x" else replace(dataset, requirements=weights)


def _is_matrix(sheet: Sheet, graph: Graph) -> bool:
    rows = sheet.rows[sheet.start() :]
    if rows[0].width > graph.n and set(rows[0].cells[1:]) == set(graph.labels):
        return len(rows) > graph.n
    square = len(rows) == graph.n == max(row.width for row in rows)
    return (
        square
        and all(is_zero(row.cell(i) or "0") for i, row in enumerate(rows))
        and is_number(rows[0].cells[-1])
    )
