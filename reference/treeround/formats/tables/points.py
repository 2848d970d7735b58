"""Tables with one row per point, in the plane or on the Earth."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from treeround.errors import InputError
from treeround.formats.attributes import VERTEX_ROLES, Attributes
from treeround.formats.dataset import Dataset
from treeround.formats.geometry import EARTH_RADIUS_KM, ROUNDED, complete_graph, euclidean, great_circle
from treeround.formats.limits import check_size
from treeround.formats.tables.cells import Row, Sheet
from treeround.formats.tables.numerals import is_number

AXES = (("longitude", "latitude"), ("x", "y"))


@dataclass(frozen=True)
class PointList:
    """Labelled points, with what their rows said about them."""

    axes: Sequence[str]
    points: dict[str, tuple[Fraction, Fraction]]
    attributes: Attributes


def read_points(sheet: Sheet) -> PointList:
    """Read the rows under a header with coordinates. Without a label column, they are numbered from 1."""
    found = sheet.find_header(*(AXES[::-1] if "x" in sheet.options.columns else AXES))
    if found is None:
        raise InputError(
            "points need columns x and y, or longitude and latitude; name them with --column x=NAME"
        )
    header, axes = sheet.rows[found[0]], found[1]
    rows = sheet.body(found[0] + 1, header)
    check_size(len(rows))
    sheet.require_fit(header, rows)
    across, up = (sheet.column(header, axis) or 0 for axis in axes)
    extra = {role: sheet.column(header, role) for role in VERTEX_ROLES}
    label = _label_column(sheet, header, rows, [across, up, *extra.values()])
    sheet.note_unused(header, [across, up, label, *extra.values()])
    numerals = sheet.numerals(rows, [across, up, extra["demand"]])
    points: dict[str, tuple[Fraction, Fraction]] = {}
    attributes = Attributes()
    for v, row in enumerate(rows):
        name = str(v + 1) if label is None else row.label(label, "label")
        if name in points:
            raise InputError(
                f"line {row.line}: {name!r} appears twice; choose unique labels with --column label=NAME"
            )
        x, y = (
            numerals.signed(row.cell(c), row.line, f"the {a}")
            for c, a in zip((across, up), axes, strict=True)
        )
        if axes[0] == "longitude" and (abs(x) > 360 or abs(y) > 90):
            raise InputError(
                f"line {row.line}: the longitude or the latitude is out of range; are they swapped?"
            )
        points[name] = x, y
        attributes.read(v, row, extra, numerals)
    return PointList(axes, points, attributes)


def _label_column(sheet: Sheet, header: Row, rows: Sequence[Row], used: Sequence[int | None]) -> int | None:
    """Prefer a usual name, then a first column that is unnamed or holds text."""
    if named := sheet.columns(header, "label"):
        return named[0]
    if 0 not in (*used, *sheet.columns(header, "ignore")) and not (
        header.cell(0) and is_number(rows[0].cell(0))
    ):
        return 0
    return None


def point_dataset(main: PointList, sites: PointList | None, precision: int, rounding: str) -> Dataset:
    """Return the complete graph. Rounding *up* keeps the triangle inequality.

    `sites` are further points: the only candidates, with no demand of their own.
    """
    points = dict(main.points)
    for name, point in sites.points.items() if sites else ():
        if (sites and sites.axes != main.axes) or points.setdefault(name, point) != point:
            raise InputError(
                f"site {name!r} has other coordinates, or another kind of them, in the main file"
            )
    places, unit = list(points.values()), 10**precision
    if main.axes[0] == "longitude":
        distance, kind = great_circle(places, rounding, EARTH_RADIUS_KM * unit), "great-circle kilometres"
    else:
        distance, kind = euclidean(places, rounding, unit**2), "Euclidean"
    graph = complete_graph(list(points), distance, unit)
    note = f"distances are {kind}, {ROUNDED[rounding]} to {precision} decimal places (--precision)"
    dataset = Dataset(graph, "csv-points", coordinates=dict(enumerate(places)), notes=(note,))
    if sites is None:
        return main.attributes.onto(dataset)
    dataset = replace(dataset, demands=tuple(Fraction(name in main.points) for name in points))
    return replace(main.attributes.onto(dataset), candidates=tuple(sorted(map(graph.index, sites.points))))
