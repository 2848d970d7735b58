"""Tables with one cell per pair: a square matrix, or a client-by-site table in wide form."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from treeround.errors import InputError
from treeround.formats.arcs import Arcs
from treeround.formats.attributes import VERTEX_ROLES, Attributes
from treeround.formats.dataset import Dataset
from treeround.formats.limits import check_size
from treeround.formats.numerals import is_number
from treeround.formats.sheet import Row, Sheet, is_summary
from treeround.formats.tokens import numbered

_BLANK = ("", "-", "–", "—", "na", "n/a", "#n/a")


@dataclass(frozen=True)
class Grid:
    """Rows and columns with their labels. `extra` holds the columns that describe a row's vertex."""

    rows: Sequence[Row]
    row_labels: Sequence[str]
    columns: dict[int, str]
    extra: dict[str, int | None]

    @property
    def is_square(self) -> bool:
        """Whether rows and columns name the same vertices."""
        return set(self.row_labels) == set(self.columns.values())

    def entries(self, sheet: Sheet) -> Iterator[tuple[Row, str, str, Fraction]]:
        """Yield the cells that are not blank, with their row and column labels."""
        numerals = sheet.numerals(self.rows, self.columns)
        for row, a in zip(self.rows, self.row_labels, strict=True):
            for column, b in self.columns.items():
                if row.cell(column).casefold() not in _BLANK:
                    yield row, a, b, numerals.amount(row.cell(column), row.line, f"the entry for {b!r}")


def _is_text(cell: str) -> bool:
    return cell.casefold() not in (*_BLANK, "nan", "inf") and not is_number(cell)


def find_grid(sheet: Sheet) -> Grid:
    """Work out whether there is a header row and a label column, and what they say."""
    start = sheet.start()
    top = sheet.rows[start]
    if _is_header(top, sheet.rows[start + 1 :]):
        return _with_header(sheet, top, sheet.body(start + 1, top))
    return _without_header(sheet, sheet.body(start))


def _is_header(top: Row, below: Sequence[Row]) -> bool:
    """Numbers can be labels too. They are data if the diagonal is then zero, as in any distance matrix."""
    if any(map(_is_text, top.cells[1:])):
        return True
    if _has_zero_diagonal([top, *below], _is_text(top.cell(0))):
        return False
    named_corner = not top.cell(0) or _is_text(top.cell(0))
    return named_corner or _has_zero_diagonal(below, 0) or _has_zero_diagonal(below, 1)


def _has_zero_diagonal(rows: Sequence[Row], shift: int) -> bool:
    """Also true of an upper triangle pushed to the left. A footer cannot spoil it: its cells are blank."""
    if all(row.cell(shift).strip("0.,") == "" != row.cell(shift) for row in rows):
        return bool(rows)
    return all(row.cell(i + shift).strip("0.,").casefold() in _BLANK for i, row in enumerate(rows))


def _without_header(sheet: Sheet, rows: Sequence[Row]) -> Grid:
    labelled = all(_is_text(row.cell(0)) for row in rows)
    lengths = [row.width - labelled for row in rows]
    n = len(rows)
    if sheet.options.format == "csv-wide":
        raise InputError(
            f"line {rows[0].line}: a client-by-site table needs a header row that names the sites"
        )
    if lengths == list(range(n, 0, -1)) and n > 1:  # An upper triangle pushed to the left.
        rows = [
            Row(row.line, [*row.cells[:labelled], *[""] * i, *row.cells[labelled:]], n + labelled)
            for i, row in enumerate(rows)
        ]
    elif odd := next((row for row in rows if len(row.cells) - labelled > n), None):
        raise InputError(
            f"line {odd.line}: {len(odd.cells) - labelled} entries, but the matrix has {n} rows. Is the file cut "
            "short, or not a matrix (--format)?"
        )
    labels = [row.cells[0] for row in rows] if labelled else numbered(n)
    return _checked(Grid(rows, labels, dict(enumerate(labels, labelled)), {}), rows[0])


def _with_header(sheet: Sheet, header: Row, rows: Sequence[Row]) -> Grid:
    firsts = [row.cell(0) for row in rows]
    if header.cell(0) and (header.cells == firsts or all(len(row.cells) == header.width + 1 for row in rows)):
        header = Row(header.line, ["", *header.cells], header.width + 1)  # There is no corner cell.
    sheet.require_fit(header, rows)
    if len(header.cells) == len(rows) and all(header.cells) and _has_zero_diagonal(rows, 0):  # No row labels.
        return _checked(Grid(rows, header.cells, dict(enumerate(header.cells)), {}), header)
    label = (sheet.column(header, "label") if "label" in sheet.options.columns else 0) or 0
    labels = [row.label(label, "row's label") for row in rows]
    spelled = {name.casefold(): name for name in labels}
    spelled = spelled if len(spelled) == len(labels) else {}
    is_vertex = {c for c, name in enumerate(header.cells) if c != label and name.casefold() in spelled}
    extra = {role: c for role in VERTEX_ROLES if (c := sheet.column(header, role)) not in {label, *is_vertex}}
    skipped = {label, *extra.values(), *sheet.columns(header, "ignore")}
    columns = {}
    for c in range(header.width):
        name = header.cell(c)
        filled = c in is_vertex or name in labels or any(is_number(row.cell(c)) for row in rows)
        if c not in skipped and filled and (c in is_vertex or not is_summary(name)):
            columns[c] = spelled.get(name.casefold()) or header.label(c, f"name of column {c + 1}")
    sheet.note_unused(header, [*skipped, *columns])
    return _checked(Grid(rows, labels, columns, extra), header)


def _checked(grid: Grid, header: Row) -> Grid:
    check_size(len({*grid.row_labels, *grid.columns.values()}))
    seen: set[str] = set()
    for row, label in zip(grid.rows, grid.row_labels, strict=True):
        if label in seen:
            raise InputError(
                f"line {row.line}: {label!r} heads two rows; if this is an edge list, use --format csv-edges"
            )
        seen.add(label)
    if not grid.columns or len(set(grid.columns.values())) < len(grid.columns):
        raise InputError(
            f"line {header.line}: a table needs columns of numbers with distinct names (or see --format)"
        )
    return grid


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
