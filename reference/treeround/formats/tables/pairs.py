"""Tables with one row per pair: an edge list, or a client-by-site table in long form."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from treeround.errors import InputError
from treeround.formats.arcs import Arcs, merge_requirements
from treeround.formats.attributes import Attributes
from treeround.formats.dataset import Dataset
from treeround.formats.limits import check_size
from treeround.formats.tables.cells import Row, Sheet
from treeround.formats.tables.numerals import is_number


def read_pairs(
    sheet: Sheet, header: Row | None, rows: Sequence[Row], ends: tuple[int, int], *, long: bool
) -> Dataset:
    """Read pairs from the columns `ends`. In long form they are (client, site), and every pair is needed."""
    cost = _cost_column(sheet, header, rows, ends)
    roles = ("demand",) if long else ("x", "requirement")
    extra = {role: sheet.column(header, role) if header else None for role in roles}
    numerals = sheet.numerals(rows, [cost, *extra.values()])
    if header:
        sheet.require_fit(header, rows)
        sheet.note_unused(header, [*ends, cost, *extra.values()])
    named = [(row.label(ends[0], "first vertex"), row.label(ends[1], "second vertex")) for row in rows]
    order = (
        [a for a, _ in named] + [b for _, b in named] if long else [name for both in named for name in both]
    )
    position = {name: v for v, name in enumerate(dict.fromkeys(order))}
    check_size(len(position), len(rows) // 2, judging=sheet.options.judging)
    arcs, attributes = Arcs(), Attributes()
    amounts: dict[str, dict[tuple[int, int], Fraction]] = {"x": {}, "requirement": {}}
    seen: dict[tuple[int, int], Fraction] = {}
    for row, (a, b) in zip(rows, named, strict=True):
        u, v = position[a], position[b]
        length = Fraction(1) if cost is None else numerals.amount(row.cell(cost), row.line, "the cost")
        arcs.add(u, v, length, row.line)
        if long:
            if seen.setdefault((u, v), length) != length or (u == v and length):
                raise InputError(f"line {row.line}: {a!r} and {b!r} already have another distance")
            attributes.read(u, row, extra, numerals)
        for role, table in amounts.items():
            if (column := extra.get(role)) is not None:
                table[u, v] = table.get((u, v), 0) + numerals.amount(row.cell(column) or "0", row.line, role)
    labels, symmetrize = list(position), sheet.options.symmetrize
    graph = arcs.graph(labels, symmetrize)
    if not long:
        x, wanted = (
            merge_requirements(t, labels, role, symmetrize) if t else None for role, t in amounts.items()
        )
        return Dataset(graph, "csv-edges", x=x, requirements=wanted)
    clients, sites = {u for u, _ in seen}, sorted({v for _, v in seen})
    missing = next(((u, v) for u in sorted(clients) for v in sites if u != v and (u, v) not in seen), None)
    if missing:
        raise InputError(
            f"there is no row for client {labels[missing[0]]!r} and site {labels[missing[1]]!r}. Is the file cut "
            "short? For a partial table, use --format csv-edges with --demands and --candidates"
        )
    dataset = Dataset(graph, "csv-long", demands=tuple(Fraction(v in clients) for v in range(graph.n)))
    return replace(attributes.onto(dataset), candidates=tuple(sites))


def _cost_column(sheet: Sheet, header: Row | None, rows: Sequence[Row], ends: tuple[int, int]) -> int | None:
    if header is None:
        width = len(rows[0].cells)
        if odd := next((row for row in rows if len(row.cells) != width or width > 3), None):
            raise InputError(
                f"line {odd.line}: without a header, every row must be 'u, v, cost' (or see --format)"
            )
        cost = 2 if width == 3 else None
    elif (cost := sheet.column(header, "cost")) is None:
        spoken_for = {
            c for role in ("demand", "x", "requirement", "ignore") for c in sheet.columns(header, role)
        }
        free = [c for c, name in enumerate(header.cells) if name and c not in {*ends, *spoken_for}]
        numeric = [c for c in free if any(is_number(row.cell(c)) for row in rows)]
        if len(numeric) > 1 or (free and not numeric):
            raise InputError(f"line {header.line}: which column is the cost? Name it with --column cost=NAME")
        if numeric:
            cost = numeric[0]
            sheet.notes.append(f"took column {header.cell(cost)!r} as the cost")
    if cost is None:
        sheet.notes.append("there is no cost column, so every edge costs 1")
    return cost


def client_first(
    sheet: Sheet, header: Row, rows: Sequence[Row], ends: tuple[int, int]
) -> tuple[int, int] | None:
    """Tell the clients from the sites by the demand column, which depends on the client alone."""
    demand = sheet.column(header, "demand")
    if demand is None:
        return None
    fits = [
        c for c in ends if len({(r.cell(c), r.cell(demand)) for r in rows}) == len({r.cell(c) for r in rows})
    ]
    if len(fits) != 1:
        return None
    client, site = fits[0], sum(ends) - fits[0]
    sheet.notes.append(f"took {header.cell(client)!r} as the clients and {header.cell(site)!r} as the sites")
    return client, site
