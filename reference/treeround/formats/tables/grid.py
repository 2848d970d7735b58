"""Tables with one cell per pair: finding their labels, and where each row sits."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from treeround.errors import InputError
from treeround.formats.attributes import VERTEX_ROLES
from treeround.formats.benchmarks.tokens import numbered
from treeround.formats.limits import check_size
from treeround.formats.tables.cells import Row, Sheet, is_summary
from treeround.formats.tables.numerals import is_number, is_zero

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
                    yield (
                        row,
                        a,
                        b,
                        numerals.amount(row.cell(column), row.line, f"the table's entry for {b!r}"),
                    )


def _is_text(cell: str) -> bool:
    return cell.casefold() not in (*_BLANK, "nan", "inf") and not is_number(cell)


def find_grid(sheet: Sheet) -> Grid:
    """Work out whether there is a header row and a label column, and what they say."""
    start = sheet.start()
    top = sheet.rows[start]
    has_header = sheet.options.header
    if _is_header(sheet, top, sheet.rows[start + 1 :]) if has_header is None else has_header:
        return _with_header(sheet, top, sheet.body(start + 1, top))
    return _without_header(sheet, sheet.body(start))


def _is_header(sheet: Sheet, top: Row, below: Sequence[Row]) -> bool:
    """Numbers can be labels too. Then the corner and the diagonal tell, or else the user must."""
    corner, names = top.cell(0), top.cells[1:]
    if any(map(_is_text, names)):
        return True
    diagonal = [row.cell(i) for i, row in enumerate(below, 1)]
    if not corner and any(diagonal):
        is_header = True
    elif not corner:
        is_header = names in ([str(v + base) for v in range(len(names))] for base in (0, 1))
        if not is_header and names == [row.cell(0) for row in below] and len(set(names)) == len(names):
            raise InputError(
                f"line {top.line}: are these numbers labels or distances? Say --header or --no-header"
            )
    elif _is_text(corner):
        row_labels_only = all(_is_text(row.cell(0)) for row in below[:1]) and _has_zero_diagonal(
            [top, *below], 1
        )
        broken_number = corner.startswith("#") or corner[-1].isdigit()
        is_header = not row_labels_only and not broken_number
    else:  # Without a corner cell, a header makes one row more than there are columns.
        is_header = len(below) == top.width and any(_has_zero_diagonal(below, shift) for shift in (0, 1))
    if is_header:
        sheet.notes.append(f"took the numbers in line {top.line} as labels (--no-header)")
    return is_header


def _has_zero_diagonal(rows: Sequence[Row], shift: int) -> bool:
    """Also true of an upper triangle pushed to the left. A footer cannot spoil it: its cells are blank."""
    if rows and all(is_zero(row.cell(shift)) for row in rows):
        return True
    return all(is_zero(c := row.cell(i + shift)) or c.casefold() in _BLANK for i, row in enumerate(rows))


def _without_header(sheet: Sheet, rows: Sequence[Row]) -> Grid:
    if sheet.options.format == "csv-wide":
        raise InputError(
            f"line {rows[0].line}: a client-by-site table needs a header row that names the sites"
        )
    labelled, n = all(_is_text(row.cell(0)) for row in rows), len(rows)
    if n > 1 and [row.width - labelled for row in rows] == list(range(n, 0, -1)):  # Pushed to the left.
        rows = [
            Row(r.line, [*r.cells[:labelled], *[""] * i, *r.cells[labelled:]], n + labelled)
            for i, r in enumerate(rows)
        ]
    if odd := next((row for row in rows if len(row.cells) - labelled > n), None):
        raise InputError(
            f"line {odd.line}: {len(odd.cells) - labelled} entries, but the matrix has {n} rows. Is the file cut "
            "short, or not a matrix (--format, --header)?"
        )
    if n > 1 and not labelled and all(row.cell(i) and not is_zero(row.cell(i)) for i, row in enumerate(rows)):
        rows = _with_diagonal(rows)
    labels = [row.cells[0] for row in rows] if labelled else numbered(len(rows))
    return _checked(Grid(rows, labels, dict(enumerate(labels, labelled)), {}), rows[0])


def _with_diagonal(rows: Sequence[Row]) -> Sequence[Row]:
    """A triangle without its diagonal has lost a row and a column that were empty. Put them back."""
    size = len(rows) + 1
    if all(len(row.cells) == i + 1 for i, row in enumerate(rows)):
        return [Row(rows[0].line, [], size), *rows]
    if not any(any(row.cells[:i]) for i, row in enumerate(rows)):
        return [
            *(Row(row.line, ["", *row.cells], row.width + 1) for row in rows),
            Row(rows[-1].line, [], size),
        ]
    return rows


def _label_column(sheet: Sheet, header: Row, rows: Sequence[Row]) -> int:
    """The first column, unless it has no text and another that has is unnamed or named as labels are."""
    named = sheet.columns(header, "label") + sheet.columns(header, "client")
    if "label" in sheet.options.columns and named:
        return named[0]
    wordy = [c for c in range(header.width) if any(_is_text(row.cell(c)) for row in rows)]
    if not header.cell(0) or 0 in (*wordy, *named):
        return 0
    return next((c for c in wordy if c in named or not header.cell(c)), 0)


def _with_header(sheet: Sheet, header: Row, rows: Sequence[Row]) -> Grid:
    firsts = [row.cell(0) for row in rows]
    if header.cell(0) and (header.cells == firsts or all(len(row.cells) == header.width + 1 for row in rows)):
        header = Row(header.line, ["", *header.cells], header.width + 1)  # There is no corner cell.
    sheet.require_fit(header, rows)
    if len(header.cells) == len(rows) and all(header.cells) and _has_zero_diagonal(rows, 0):  # No row labels.
        return _checked(Grid(rows, header.cells, dict(enumerate(header.cells)), {}), header)
    label = _label_column(sheet, header, rows)
    labels = [row.label(label, "row's label") for row in rows]
    spelled = {name.casefold(): name for name in labels}
    spelled = spelled if len(spelled) == len(labels) else {name: name for name in labels}
    vertex = {
        c: v
        for c, name in enumerate(header.cells)
        if c != label and (v := spelled.get(name) or spelled.get(name.casefold()))
    }
    extra = {role: c for role in VERTEX_ROLES if (c := sheet.column(header, role)) not in {label, *vertex}}
    skipped = {label, *extra.values(), *sheet.columns(header, "ignore")}
    columns = {}
    for c in sorted(set(range(header.width)) - skipped):
        if c in vertex or (not is_summary(header.cell(c)) and any(is_number(row.cell(c)) for row in rows)):
            columns[c] = vertex.get(c) or header.label(c, f"name of column {c + 1}")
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
