"""Delimited text as rows of trimmed cells, and the search for a header among them."""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import NamedTuple

from treeround.errors import InputError, TooLargeError
from treeround.formats.limits import MAX_VERTICES
from treeround.formats.options import ROLES, ReadOptions
from treeround.formats.tables.numerals import Numerals, is_number

MOST_TITLE_ROWS = 20
_SUMMARIES = ("total", "totals", "grandtotal", "sum", "average", "mean")


class Row(NamedTuple):
    """`cells` has no empty cells at its end; `width` counts them too."""

    line: int
    cells: list[str]
    width: int

    def cell(self, column: int) -> str:
        """Return a cell, empty if the row is shorter."""
        return self.cells[column] if column < len(self.cells) else ""

    def label(self, column: int, what: str) -> str:
        """Return a cell that must not be empty."""
        if not self.cell(column):
            raise InputError(f"line {self.line}: the {what} is missing")
        return self.cells[column]


def plain(name: str) -> str:
    """Reduce a column's name to lower-case letters and digits, without a unit in brackets."""
    return re.sub(r"[(\[].*|[\W_]", "", name.casefold(), flags=re.DOTALL)


def is_summary(name: str) -> bool:
    """Tell whether a name marks a row or column of totals."""
    return plain(name) in _SUMMARIES


@dataclass
class Sheet:
    """The rows that have content. Readers add to `notes` whatever they skip or infer."""

    rows: list[Row]
    delimiter: str
    options: ReadOptions
    notes: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, text: str, options: ReadOptions) -> "Sheet":
        """Split at `--delimiter`, at a leading `sep=` line, or at what divides the lines most evenly."""
        delimiter = {"tab": "\t", "space": " "}.get(options.delimiter or "", options.delimiter)
        if announced := re.match(r'"?sep=([^"\n])"?[^\w\n]*\n', text, re.IGNORECASE):
            text, delimiter = "\n" + text[announced.end() :], delimiter or announced[1]
        delimiter = delimiter or _sniff(text[:200_000])
        rows = list(_rows(unicodedata.normalize("NFC", text), delimiter))
        if not rows:
            raise InputError("the file has no rows")
        margin = min(next(i for i, cell in enumerate(row.cells) if cell) for row in rows)
        if margin:
            rows = [Row(row.line, row.cells[margin:], row.width - margin) for row in rows]
        return cls(rows, delimiter, options)

    def numerals(self, rows: Iterable[Row], columns: Iterable[int | None]) -> Numerals:
        """Settle the style of the numbers in some columns."""
        wanted = [column for column in columns if column is not None]
        cells = ((row.line, row.cell(column)) for row in rows for column in wanted)
        return Numerals(cells, self.options.decimal, self.delimiter)

    def columns(self, header: Row, role: str) -> list[int]:
        """Return the columns that may play a role: the one named by `--column`, or those with a usual name."""
        if role in self.options.columns:
            names = self.options.columns[role]
            found = (_named(header, name) for name in (names.split(",") if role == "ignore" else [names]))
            return [column for columns in found for column in columns]
        taken = {column for other in self.options.columns for column in self.columns(header, other)}
        keys = [plain(cell) for cell in header.cells]
        return [i for name in ROLES[role] for i, key in enumerate(keys) if key == name and i not in taken]

    def column(self, header: Row, role: str) -> int | None:
        """Return the one column for a role, if any."""
        found = self.columns(header, role)
        if len(found) > 1:
            names = " and ".join(repr(header.cell(i)) for i in found[:2])
            raise InputError(
                f"line {header.line}: both {names} could be the {role}; choose with --column {role}=NAME"
            )
        return found[0] if found else None

    def find_header(self, *layouts: Sequence[str]) -> tuple[int, Sequence[str]] | None:
        """Return the first row that names all roles of one of the layouts, and that layout."""
        for position, row in enumerate(self.rows[: 0 if self.options.header is False else MOST_TITLE_ROWS]):
            for roles in layouts:
                if all(self.columns(row, role) for role in roles) and not is_numeric(row, 1):
                    return position, roles
        return None

    def start(self) -> int:
        """Return the first row that is not a title: a lone cell of text, or text above a wider row of names."""
        for i, (row, below) in enumerate(pairwise(self.rows[: MOST_TITLE_ROWS + 1])):
            names = sum(bool(cell) and not is_number(cell) for cell in below.cells)
            is_title = len(row.cells) == 1 or (len(row.cells) < len(below.cells) and names > 1)
            if not is_title or is_number(row.cells[0]):
                return i
        return min(len(self.rows) - 1, MOST_TITLE_ROWS)

    def body(self, first: int, header: Row | None = None) -> list[Row]:
        """Return the rows from `first` on, without repeats of the header and without a footer.

        A footer is a row of totals, or a lone cell of prose. A row cut short is not a footer.
        """
        if (skipped := first - (header is not None)) > 0:
            self.notes.append(f"skipped the title above line {self.rows[skipped].line}")
        rows = [
            row for row in self.rows[first:] if not header or is_numeric(row, 1) or row.cells != header.cells
        ]
        while rows and self._is_footer(rows[-1]):
            self.notes.append(f"skipped line {rows[-1].line} as a footer: {' '.join(rows[-1].cells)[:60]!r}")
            rows.pop()
        if not rows:
            raise InputError("the table has no rows of data")
        return rows

    def _is_footer(self, last: Row) -> bool:
        filled = [cell for cell in last.cells if cell]
        prose = len(filled) == 1 and bool(re.search(r"[\s:#]", filled[0])) and not is_number(filled[0])
        if not (prose or is_summary(filled[0])):
            return False
        others = (cell for row in self.rows if row is not last for cell in row.cells)
        if prose:
            return not any(cell.startswith(filled[0]) for cell in others)
        return filled[0] not in others or any(
            row.cells[-1] == filled[0] for row in self.rows[: self.start() + 1]
        )

    def require_fit(self, header: Row, rows: Iterable[Row]) -> None:
        """Refuse rows with more cells than the header: their columns have probably slipped."""
        for row in rows:
            if len(row.cells) > header.width:
                raise InputError(
                    f"line {row.line}: {len(row.cells)} cells, but the header has {header.width}. "
                    f"Does a name or a number contain {self.delimiter!r} without quotes? (--delimiter)"
                )

    def note_unused(self, header: Row, used: Iterable[int | None]) -> None:
        """Say which named columns were not read."""
        known = {*used, *self.columns(header, "ignore")}
        if unused := [repr(name) for i, name in enumerate(header.cells) if name and i not in known]:
            self.notes.append(f"columns not used: {', '.join(unused[:12])} (see --column)")


def is_numeric(row: Row, least: int) -> bool:
    """Tell whether at least `least` cells are numbers."""
    return len(list(islice(filter(is_number, row.cells), least))) == least


def _named(header: Row, name: str) -> list[int]:
    name = name.strip()
    exact = [i for i, cell in enumerate(header.cells) if cell == name]
    found = exact or [i for i, cell in enumerate(header.cells) if cell.casefold() == name.casefold()]
    if not found and re.fullmatch("[1-9][0-9]{0,5}", name) and int(name) <= header.width:
        return [int(name) - 1]
    return found


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    _require_narrow(text, delimiter)
    if delimiter == " ":
        text = text.replace("\t", " ")
    else:  # Padding after a closing quote would be an error in strict mode.
        text = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=True)
    line = 1
    try:
        for record in reader:
            cells = [_trim(cell) for cell in record]
            while cells and not cells[-1]:
                cells.pop()
            if cells and not _is_comment(cells, delimiter):
                yield Row(line, cells, len(cells) if delimiter == " " else len(record))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"line {line}: {error}; is a quote left open, or the file cut short?") from None


def _require_narrow(text: str, delimiter: str) -> None:
    """Refuse a line with far more cells than there may be vertices, before it is split."""
    most = 3 * MAX_VERTICES
    for match in re.finditer(rf"^.{{{most}}}.*", text, re.MULTILINE):
        if len(match[0].split(delimiter.strip(" ") or None, most)) > most:
            line = text.count("\n", 0, match.start()) + 1
            raise TooLargeError(
                f"line {line} has more than {most:,} cells; the limit is {MAX_VERTICES:,} vertices"
            )


def _is_comment(cells: list[str], delimiter: str) -> bool:
    """A label or a column may begin with '#' too, so a comment must not look like part of the table."""
    if not cells[0].startswith("#"):
        return False
    return len(cells) == 1 or delimiter == " " or (cells[0].startswith("# ") and not is_number(cells[-1]))


def _trim(cell: str) -> str:
    cell = cell.strip().strip("\u200b").strip()
    return cell[2:-1] if len(cell) > 2 and cell.startswith('="') and cell.endswith('"') else cell


def _sniff(sample: str) -> str:
    """Choose the delimiter found on most lines; tabs and semicolons before commas, which may be decimal."""
    unquoted = re.sub(r'"[^"]*"', "q", sample)
    content = [line for line in unquoted.split("\n") if line.strip() and not line.startswith("#")][:500]
    counts = Counter({mark: sum(mark in line for line in content) for mark in "\t;|,"})
    most = max(counts.values())
    if 2 * most >= len(content) > 0:
        return next(
            mark for mark in "\t;|," if counts[mark] >= most - (most > 2) * (1 + most // 10) and counts[mark]
        )
    spaced = [line.split() for line in content]
    return (
        " " if 2 * sum(len(words) > 1 and is_number(words[-1]) for words in spaced) >= len(content) else ","
    )
