"""Whether columns of numbers are sites. They could as well be coordinates, ids or facts about each row."""

import re

from treeround.errors import InputError
from treeround.formats.names import USUAL, is_identifier, is_measure, plain, role_of, words
from treeround.formats.questions import Choice, QuestionError
from treeround.formats.tables.grid import Grid
from treeround.formats.tables.numerals import is_number
from treeround.formats.tables.shapes import is_running
from treeround.formats.vocabulary import EAST, IDENTIFIERS, NORTH, NOUNS, ROLES, SYNONYMS

_SITES = {*ROLES["site"], *SYNONYMS["site"]}
_NO_SITES = {"", "x", "v", "var", "col", "column", "field", "feature", "attr", *IDENTIFIERS, *NOUNS}


def _is_series(names: list[str]) -> bool:
    """As in S1 and S2, Depot A and Depot B, or plain A and B."""
    if all(not _SITES.isdisjoint(words(name)) for name in names):
        return True
    if len(names) > 1 and "".join(names) in "ABCDEFGHIJKLMNOPQRST" and all(len(name) == 1 for name in names):
        return True
    stems = {
        match[1] if (match := re.fullmatch(r"(.*?)[\W_]*([0-9]+|(?<=[\W_])[A-W])", name)) else ""
        for name in names
    }
    stem = plain(min(stems))
    return (
        len(stems) == 1
        and stem not in _NO_SITES
        and not is_measure(min(stems))
        and role_of(stem) != ("y", USUAL)
    )


def _is_no_site(name: str) -> bool:
    """A place may be called Long Beach or Area 51, so only a name that is all known words counts."""
    parts = [word for word in words(name) if not word.isdigit()]
    return bool(parts) and all(
        is_measure(word)
        or is_identifier(word)
        or ((role := role_of(word)) and role[0] != "site" and len(word) > 1)
        for word in parts
    )


def is_plainly_wide(grid: Grid) -> bool:
    """Tell whether the header says so: the rows are clients, or the columns are a series of sites."""
    table, names = grid.table, list(grid.columns.values())
    if table.header is None or grid.label is None:
        return False
    corner = table.names[grid.label]
    crossed = re.fullmatch(r"\w+ ?[\\/] ?\w+", corner) is not None
    if _is_series(names):
        return True
    return not _are_compass_points(names) and (crossed or grid.label in table.find("client"))


def require_wide(grid: Grid) -> bool:
    """Tell whether anything shows the columns to be sites. A column that plainly is none must be settled first."""
    table = grid.table
    names = list(grid.columns.values())
    odd = [] if _is_series(names) else [c for c, name in grid.columns.items() if _is_no_site(name)]
    rest = Grid(table, grid.row_labels, {c: n for c, n in grid.columns.items() if c not in odd}, grid.label)
    if not rest.columns or not (is_plainly_wide(rest) or (not odd and is_probably_wide(rest))):
        return False
    if odd:
        raise QuestionError(
            f"{table.where}is {table.shown(odd[0])} a site like the other columns?",
            Choice(columns={"ignore": ",".join(map(table.flag, odd))}),
            *table.choices("demand", odd[:1] if "demand" not in grid.extra else []),
            Choice("it is", format="csv-wide"),
        )
    return True


def is_probably_wide(grid: Grid) -> bool:
    """Short of that, the columns need names like those of places, and numbers like distances."""
    table, names = grid.table, list(grid.columns.values())
    if table.header is None or grid.label is None:
        return False
    corner, numbered = table.names[grid.label], is_running(grid.row_labels)
    if all(map(is_number, names)):  # Ids; but pandas numbers any array's rows and columns from 0.
        from_zero = names[0] == grid.row_labels[0] == "0" and len(names) <= 3
        return bool(role_of(corner)) or (not corner and not from_zero)
    if grid.label in table.find("source") or set(names) <= set(grid.row_labels):
        return True
    crossed = not corner and not numbered
    if crossed and (len(names) > 2 or "".join(names) in "abcdefghijklmnopqrst"):
        return True
    if len(names) < 2 or (len(names) <= 3 and not all(re.fullmatch(r"\D{3,}", name) for name in names)):
        return False
    if all(map(str.islower, names)) and (len(names) == 2 or numbered or not grid.row_labels[0].islower()):
        return False
    return not _are_compass_points(names) and _are_like_distances(grid, crossed)


def _are_like_distances(grid: Grid, crossed: bool) -> bool:
    """All columns are of one size. Two may be coordinates, which lie far from 0 or break the triangle inequality."""
    sample = grid.table.rows[:200]
    numerals = grid.table.sheet.numerals(grid.table.rows, grid.columns)
    try:
        rows = [row for row in (grid.entries(row, numerals) for row in sample) if None not in row]
    except InputError:
        return False
    columns = [[value or 0 for value in column] for column in zip(*rows, strict=True)]
    if not rows or max(map(max, columns)) > 20 * min(map(max, columns)):
        return False
    if len(columns) > 2:
        return True
    spread = all(2 * min(column) <= max(column) for column in columns)
    pairs = list(zip(*columns, strict=True))
    return spread and (crossed or max(abs(a - b) for a, b in pairs) <= min(a + b for a, b in pairs))


def _are_compass_points(names: list[str]) -> bool:
    return len(names) == 2 and all(any(plain(name) in side for name in names) for side in (EAST, NORTH))
