"""A square matrix, or a client-by-site table in wide form, as a dataset."""

from dataclasses import replace
from fractions import Fraction

from treeround.errors import InputError
from treeround.formats.arcs import Arcs
from treeround.formats.attributes import Attributes
from treeround.formats.dataset import Dataset
from treeround.formats.tables.cells import Sheet
from treeround.formats.tables.grid import Grid, find_grid


def read_grid(sheet: Sheet) -> Dataset:
    """Read a matrix if rows and columns name the same vertices, and otherwise clients by sites."""
    grid, wanted = find_grid(sheet), sheet.options.format
    sites = list(grid.columns.values())
    strangers = [name for name in sites if name not in grid.row_labels]
    if (
        not grid.is_square
        and wanted != "csv-wide"
        and (wanted == "csv-matrix" or 0 < len(strangers) < len(sites))
    ):
        odd = strangers or [name for name in grid.row_labels if name not in sites]
        raise InputError(
            f"line {grid.rows[-1].line}: {odd[0]!r} does not have both a row and a column. Is the file cut short? "
            "Leave a column out with --column ignore=NAME, or read clients by sites with --format csv-wide"
        )
    position = {name: v for v, name in enumerate(dict.fromkeys([*grid.row_labels, *sites]))}
    arcs, attributes = Arcs(), Attributes()
    given = set()
    for row, a, b, cost in grid.entries(sheet):
        if a == b and cost:
            raise InputError(
                f"line {row.line}: the distance from {a!r} to itself is not 0. If rows and columns are different "
                "things, give them different names; if this is not a matrix, see --format"
            )
        arcs.add(position[a], position[b], cost, row.line)
        given.add((a, b))
    numerals = sheet.numerals(grid.rows, [*grid.columns, grid.extra.get("demand")])
    for v, row in enumerate(grid.rows):
        attributes.read(v, row, grid.extra, numerals)
    graph = arcs.graph(list(position), sheet.options.symmetrize)
    _check_gaps(sheet, grid, given)
    if grid.is_square:
        return attributes.onto(Dataset(graph, "csv-matrix"))
    sheet.notes.append(f"read {len(grid.rows)} rows as clients and {len(sites)} columns as sites")
    dataset = Dataset(graph, "csv-wide", demands=tuple(Fraction(v < len(grid.rows)) for v in range(graph.n)))
    return replace(attributes.onto(dataset), candidates=tuple(sorted(position[name] for name in sites)))


def _check_gaps(sheet: Sheet, grid: Grid, given: set[tuple[str, str]]) -> None:
    """A blank cell means no direct edge. A row may stop early only where the other triangle has the rest."""
    first, last = min(grid.columns), max(grid.columns)
    order = {name: i for i, name in enumerate(grid.row_labels)}
    sides = {order[a] > order[b] for a, b in given if a != b} if grid.is_square else {False, True}
    for i, row in enumerate(grid.rows):
        needed = last + 1
        if grid.is_square and (sides == {True} or i == len(order) - 1):
            needed = first + i if True in sides else 0
        if row.width < needed:
            raise InputError(f"line {row.line}: the row has too few cells. Is the file cut short?")
    gaps = ((a, b) for a in grid.row_labels for b in grid.columns.values() if a != b)
    if gap := next(((a, b) for a, b in gaps if (a, b) not in given and (b, a) not in given), None):
        sheet.notes.append(f"blank cells, such as {gap[0]!r}–{gap[1]!r}, were read as 'no direct edge'")
