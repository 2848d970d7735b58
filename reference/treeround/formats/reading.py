"""Recognise a file by its content, read it, and add the side files."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from pathlib import Path

from treeround.errors import InputError
from treeround.formats.benchmarks.ocst import read_ocst
from treeround.formats.benchmarks.pmed import read_pmed
from treeround.formats.benchmarks.stp import read_stp, without_dummy_terminals
from treeround.formats.benchmarks.tokens import lines
from treeround.formats.benchmarks.tsplib import KEYWORDS, read_tsplib
from treeround.formats.dataset import Dataset
from treeround.formats.documents.instance import instance_from_json
from treeround.formats.documents.values import parse_json
from treeround.formats.graphs.networkx_files import read_graphml, read_node_link
from treeround.formats.options import ReadOptions
from treeround.formats.tables.cells import MOST_TITLE_ROWS, Sheet
from treeround.formats.tables.layout import read_csv
from treeround.formats.tables.points import AXES, read_points
from treeround.formats.tables.side_files import add_pair_table, add_vertex_table
from treeround.formats.text import UnknownEncodingError, decode, read_bytes, unzipped

# The labels in these formats are numbers, so the encoding of a comment does not matter.
_NUMBERED: dict[str, Callable[[str, ReadOptions], Dataset]] = {
    "pmed": read_pmed,
    "stp": read_stp,
    "tsplib": read_tsplib,
    "ocst": read_ocst,
}


def read(source: str | Path, options: ReadOptions | None = None) -> Dataset:
    """Read a file, or standard input for `-`. Raises `InputError`, naming the file and the place."""
    with naming(source):
        data = read_bytes(source)
    return parse(data, options, name=source)


def parse(
    content: bytes | str, options: ReadOptions | None = None, *, name: str | Path | None = None
) -> Dataset:
    """Read what a file holds. `name` stands for it in messages.

    >>> parse("from,to,cost\\n007,b,0.1\\n").graph
    Graph(labels=('007', 'b'), costs={(0, 1): Fraction(1, 10)})
    """
    options = options or ReadOptions()
    if isinstance(content, str):
        content, options = content.encode(errors="replace"), replace(options, encoding=None)
    sides = {
        role: (path, _sheet(path, options))
        for role, path in (
            ("demand", options.demands),
            ("candidate", options.candidates),
            ("group", options.groups),
            ("requirement", options.requirements),
            ("x", options.x),
        )
        if path is not None
    }
    with naming(name):
        text = _text(unzipped(content), options)
        dataset = _main(text, options, sides)
        if options.dummy_terminals:
            dataset = without_dummy_terminals(dataset)
        _check_columns(text, dataset, options, [sheet for _, sheet in sides.values()])
    notes = [*dataset.notes, *_look_alikes(dataset)]
    for role, (path, sheet) in sides.items():
        with naming(path):
            if role != "candidate" or not _adds_sites(dataset.format, sheet):
                add = add_pair_table if role in ("requirement", "x") else add_vertex_table
                dataset = add(dataset, sheet, role)
        notes += [f"{path}: {note}" for note in sheet.notes]
    if options.rounding and dataset.format not in ("tsplib", "csv-points"):
        notes.append("--rounding has no effect: the file gives distances, not coordinates")
    graph = dataset.graph
    reading = f"{dataset.format}: {graph.n:,} vertices, {len(graph.costs):,} edges"
    return replace(dataset, notes=tuple(notes), reading=reading)


@contextmanager
def naming(source: str | Path | None) -> Iterator[None]:
    """Put a file's name in front of any `InputError`."""
    try:
        yield
    except InputError as error:
        if source is None:
            raise
        raise type(error)(f"{'standard input' if str(source) == '-' else source}: {error}") from None


def _sheet(path: str | Path, options: ReadOptions) -> Sheet:
    with naming(path):
        return Sheet.of(decode(read_bytes(path), options.encoding), replace(options, format=None))


def _text(data: bytes, options: ReadOptions) -> str:
    try:
        return decode(data, options.encoding)
    except UnknownEncodingError:
        text = decode(data, "latin-1")
        if (options.format or recognise(text)) in _NUMBERED:
            return text
        raise


def _adds_sites(layout: str, sheet: Sheet) -> bool:
    return layout == "csv-points" and sheet.find_header(*AXES) is not None


def _main(text: str, options: ReadOptions, sides: dict[str, tuple[str | Path, Sheet]]) -> Dataset:
    if not text or text.isspace():
        raise InputError("the file is empty")
    kind = options.format or recognise(text)
    if kind in _NUMBERED:
        return _NUMBERED[kind](text, options)
    if kind == "graphml":
        return read_graphml(text, options)
    if kind in ("json", "node-link"):
        document = parse_json(text)
        if kind == "node-link" or (isinstance(document, dict) and "nodes" in document):
            return read_node_link(document, options)
        return instance_from_json(document, judging=options.judging)
    sites = None
    if "candidate" in sides and Sheet.of(text, options).find_header(*AXES):
        path, sheet = sides["candidate"]
        with naming(path):
            sites = read_points(sheet) if _adds_sites("csv-points", sheet) else None
    return read_csv(text, options, sites)


def recognise(text: str) -> str:
    """Name the format. Anything that is not one of the others is taken for a table."""
    if re.match(r'\s*(\{|\[\s*[\[\]{"]|\[\s*[-0-9])', text):
        return "json"
    if re.match(r"\s*<([?!]|graphml)", text):
        return "graphml"
    content = lines(text, most_words=3)
    top = next(content, None)
    if top is None:
        return "csv"
    first = " ".join(top.words)
    if re.match(r"33d32945|section (comment|graph)", first, re.IGNORECASE):
        return "stp"
    keyword = re.match(r"(\w+) ?:", first)
    if keyword and keyword[1].upper() in KEYWORDS and re.search(r"(?im)^[ \t]*(DIMENSION|TYPE)\b", text):
        return "tsplib"
    if re.fullmatch(r"0*[1-9][0-9]*", first):
        return "ocst"
    if re.fullmatch(r"[1-9][0-9]{0,17} [0-9]{1,18} [0-9]{1,18}", first):
        # An edge list gives itself away by a vertex outside 1 to n, and by its length.
        n, m, p = map(int, top.words)
        edges = [line.words[:2] for line in islice(content, 100_000)]
        inside = all(re.fullmatch("[1-9][0-9]{0,17}", v) and int(v) <= n for ends in edges for v in ends)
        if inside or (p <= n and len(edges) == m):
            return "pmed"
    return "csv"


def _check_columns(text: str, dataset: Dataset, options: ReadOptions, sheets: list[Sheet]) -> None:
    """Refuse a `--column` that names nothing, in the main file or a side file."""
    if not options.columns:
        return
    if dataset.format.startswith("csv"):
        sheets = [Sheet.of(text, options), *sheets]
    for role, name in options.columns.items():
        in_table = any(sheet.columns(row, role) for sheet in sheets for row in sheet.rows[:MOST_TITLE_ROWS])
        in_graph = dataset.format in (
            "graphml",
            "node-link",
        ) and f'"{name.casefold()}"' in text.casefold().replace("'", '"')
        if not (in_table or in_graph):
            raise InputError(f"--column {role}={name}: there is no such column")


def _look_alikes(dataset: Dataset) -> list[str]:
    seen: dict[str, str] = {}
    for label in map(str, dataset.graph.labels):
        key = " ".join(unicodedata.normalize("NFKC", label).casefold().rstrip(".").split())
        if (other := seen.setdefault(key, label)) != label:
            return [f"{other!a} and {label!a} look alike, but are read as different vertices"]
    return []
