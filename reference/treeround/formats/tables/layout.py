"""Which of the five layouts a table has."""

from collections.abc import Sequence
from dataclasses import replace

from treeround.errors import InputError
from treeround.formats.dataset import Dataset
from treeround.formats.options import ReadOptions
from treeround.formats.tables.cells import Row, Sheet, is_numeric
from treeround.formats.tables.matrices import read_grid
from treeround.formats.tables.numerals import is_number, is_zero
from treeround.formats.tables.pairs import client_first, read_pairs
from treeround.formats.tables.points import AXES, PointList, point_dataset, read_points

_LONG, _EDGES = ("client", "site"), ("source", "target")


def read_csv(text: str, options: ReadOptions, sites: PointList | None = None) -> Dataset:
    """Go by `--format`, else by the names in the header, else by the shape of the table."""
    sheet = Sheet.of(text, options)
    dataset = _read(sheet, sites)
    return replace(dataset, notes=(*sheet.notes, *dataset.notes))


def _read(sheet: Sheet, sites: PointList | None) -> Dataset:
    layout = None if sheet.options.format == "csv" else sheet.options.format
    if layout in ("csv-matrix", "csv-wide") or (layout is None and _is_labelled_matrix(sheet)):
        return read_grid(sheet)
    if layout != "csv-points" and (found := sheet.find_header(_LONG, _EDGES)):
        header = sheet.rows[found[0]]
        a, b = (sheet.column(header, role) or 0 for role in found[1])
        return _pairs(sheet, header, sheet.body(found[0] + 1, header), (a, b), known=found[1] is _LONG)
    if layout == "csv-points" or (layout is None and sheet.find_header(*AXES)):
        return point_dataset(
            read_points(sheet), sites, sheet.options.precision, sheet.options.rounding or "up"
        )
    if found := sheet.find_header(("cost",)):
        header = sheet.rows[found[0]]
        rows = sheet.body(found[0] + 1, header)
        return _pairs(sheet, header, rows, _unnamed_ends(sheet, header, rows))
    start = sheet.start()
    top = sheet.rows[start]
    if layout is not None or (_is_edge_list(sheet.rows[start:]) and not sheet.columns(top, "client")):
        named = len(top.cells) > 2 and not is_numeric(Row(0, top.cells[2:], 0), 1)
        has_header = named if sheet.options.header is None else sheet.options.header
        names = top if has_header else None
        sheet.notes.append("took the first two columns as the ends of edges (--format, --column)")
        return _pairs(sheet, names, sheet.body(start + has_header, names), (0, 1))
    if len(top.cells) == 2 and not any(is_numeric(row, 1) for row in sheet.rows):
        raise InputError(
            f"line {top.line}: there are no numbers; for a list of unit edges, use --format csv-edges"
        )
    return read_grid(sheet)


def _pairs(
    sheet: Sheet, header: Row | None, rows: Sequence[Row], ends: tuple[int, int], *, known: bool = False
) -> Dataset:
    """`known` says that the ends are named as client and site."""
    layout = sheet.options.format
    if layout == "csv-edges" or known:
        return read_pairs(sheet, header, rows, ends, long=layout != "csv-edges")
    if header and (oriented := client_first(sheet, header, rows, ends)):
        return read_pairs(sheet, header, rows, oriented, long=True)
    if layout == "csv-long" or (header and sheet.columns(header, "demand")):
        raise InputError(
            f"line {(header or rows[0]).line}: which column has the clients? Use --column client=NAME "
            "--column site=NAME; or, for demands between the ends of edges, --column requirement=NAME"
        )
    return read_pairs(sheet, header, rows, ends, long=False)


def _unnamed_ends(sheet: Sheet, header: Row, rows: Sequence[Row]) -> tuple[int, int]:
    """With the cost column known, the ends are the two columns left over."""
    roles = ("cost", "demand", "x", "requirement", "ignore")
    taken = {column for role in roles for column in sheet.columns(header, role)}
    free = [c for c, name in enumerate(header.cells) if name and c not in taken and rows[0].cell(c)]
    if len(free) != 2:
        raise InputError(
            f"line {header.line}: which columns are the two ends? Use --column source=NAME --column target=NAME, "
            "or client= and site="
        )
    return free[0], free[1]


def _is_labelled_matrix(sheet: Sheet) -> bool:
    """Vertices may be called 'x' or 'to'; if the first column repeats the header, they are not roles."""
    start = sheet.start()
    names = sheet.rows[start].cells[1:]
    return (
        len(names) > 1
        and not all(map(is_number, names))
        and names == [r.cell(0) for r in sheet.rows[start + 1 :]]
    )


def _is_edge_list(rows: Sequence[Row]) -> bool:
    """Three columns, the last one numbers, and a second that holds text or shares labels with the first."""
    full = [row for row in rows if len(row.cells) == 3]
    if 2 * len(full) <= len(rows) or any(len(row.cells) > 3 for row in rows) or not all(rows[0].cells):
        return False
    data = full[not is_number(full[0].cells[2]) :]
    square = data[1:] if len(data) == 4 else data
    if 2 <= len(square) <= 3 and all(is_zero(row.cells[i]) for i, row in enumerate(square)):
        return False  # A 3 × 3 matrix, perhaps under numbers as labels, perhaps cut short.
    firsts, seconds = ([row.cells[i] for row in data] for i in (0, 1))
    return not all(map(is_number, seconds)) or len({*firsts, *seconds}) < len(firsts) + len(set(seconds))
