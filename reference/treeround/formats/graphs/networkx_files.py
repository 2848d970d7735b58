"""GraphML and node-link JSON, through networkx. Attributes play the roles that columns play in a table."""

import warnings
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from treeround.errors import InputError
from treeround.exact.rationals import nonnegative, rational
from treeround.formats.arcs import Arcs, merge_requirements
from treeround.formats.attributes import Attributes
from treeround.formats.dataset import Dataset
from treeround.formats.documents.values import as_list, as_object, as_whole
from treeround.formats.limits import check_size
from treeround.formats.options import ReadOptions
from treeround.formats.tables.cells import Row, Sheet
from treeround.formats.tables.numerals import is_number
from treeround.graph import pair


def read_graphml(text: str, options: ReadOptions) -> Dataset:
    """Values are kept as text, so a `double` with thirty digits is read exactly."""
    from networkx.readwrite.graphml import GraphMLReader

    if "<!ENTITY" in text:
        raise InputError("GraphML with entity declarations is not accepted")
    reader = GraphMLReader(node_type=str, edge_key_type=str, force_multigraph=True)
    reader.python_type = dict.fromkeys(reader.python_type, str)
    text = text.lstrip()
    if "graphml.graphdrawing.org/xmlns" not in text:
        text = text.replace("<graphml", '<graphml xmlns="http://graphml.graphdrawing.org/xmlns"', 1)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            graphs = list(reader(string=text))
    except Exception as error:  # networkx lets errors of many types through for a malformed file.
        raise InputError(f"not valid GraphML: {str(error)[:200]}") from None
    if len(graphs) != 1:
        raise InputError(f"the file has {len(graphs)} graphs; exactly one is needed")
    return _dataset(graphs[0], "graphml", options)


def read_node_link(document: Any, options: ReadOptions) -> Dataset:
    """Read what `networkx.node_link_data` writes, with the edges under `edges` or `links`."""
    import networkx

    document = as_object(document, "the document")
    key = "links" if "links" in document else "edges"
    for name, required in (("nodes", ("id",)), (key, ("source", "target"))):
        for i, entry in enumerate(as_list(document.get(name), name)):
            for field in required:
                if as_object(entry, f"{name}[{i}]").get(field) is None:
                    raise InputError(f"{name}[{i}] has no {field!r}")
    check_size(len(document["nodes"]), len(document[key]), judging=options.judging)
    edges = [{name: value for name, value in edge.items() if name != "key"} for edge in document[key]]
    header = {"multigraph": True, "directed": document.get("directed") is True, "graph": {}}
    if isinstance(document.get("graph"), dict):
        header["graph"] = document["graph"]
    try:
        graph = networkx.node_link_graph(
            {**header, "nodes": document["nodes"], "edges": edges}, edges="edges"
        )
    except (TypeError, ValueError, RecursionError) as error:
        raise InputError(f"not valid node-link data: {str(error)[:200]}") from None
    if len(graph) != len(document["nodes"]):
        raise InputError("the ids in 'nodes' must be distinct, and every edge must join two of them")
    return _dataset(graph, "node-link", options)


def _label(node: Any) -> str:
    return f"({', '.join(map(_label, node))})" if isinstance(node, tuple) else str(node)


def _keys(records: Iterable[Mapping[str, Any]], options: ReadOptions, *roles: str) -> list[str | None]:
    """Find the attribute for each role, by the rules for a table's header."""
    names = list(dict.fromkeys(str(name) for record in records for name in record))
    sheet, header = Sheet([], ",", options), Row(1, names, len(names))
    try:
        return [None if (column := sheet.column(header, role)) is None else names[column] for role in roles]
    except InputError as error:
        raise InputError(str(error).removeprefix("line 1: ")) from None


def _dataset(source: Any, name: str, options: ReadOptions) -> Dataset:
    check_size(len(source), judging=options.judging)
    labels = [_label(node) for node in source]
    position = {node: v for v, node in enumerate(source)}
    edge_default, node_default = (
        default if isinstance(default := source.graph.get(key), dict) else {}
        for key in ("edge_default", "node_default")
    )
    edges = [(position[a], position[b], {**edge_default, **data}) for a, b, data in source.edges(data=True)]
    cost, *extra = _keys((data for _, _, data in edges), options, "cost", "x", "requirement")
    notes = []
    if cost is None:
        numeric = (k for _, _, data in edges for k, v in data.items() if k not in extra and is_number(str(v)))
        if (other := next(numeric, None)) or "cost" in options.columns:
            raise InputError(
                f"which attribute of an edge is its cost? Name it, as in --column cost={other or 'NAME'}"
            )
        notes.append("the edges have no weight, so each costs 1")
    arcs = Arcs()
    amounts: list[dict[tuple[int, int], Fraction]] = [{}, {}]
    for u, v, data in edges:
        where = f"edge {labels[u]!r}–{labels[v]!r}"
        if cost and data.get(cost) is None:
            raise InputError(f"{where} has no {cost!r}")
        key = (u, v) if source.is_directed() else pair(u, v)
        arcs.add(*key, nonnegative(data[cost] if cost else 1, f"the cost of {where}"))
        for attribute, table in zip(extra, amounts, strict=True):
            if attribute:
                table[key] = table.get(key, 0) + nonnegative(
                    data.get(attribute, 0), f"{attribute} of {where}"
                )
    graph = arcs.graph(labels, options.symmetrize, directed=source.is_directed())
    x, wanted = (
        merge_requirements(table, labels, attribute, options.symmetrize) if attribute else None
        for attribute, table in zip(extra, amounts, strict=True)
    )
    nodes = [{**node_default, **data} for _, data in source.nodes(data=True)]
    k, root = source.graph.get("k"), source.graph.get("root")
    dataset = Dataset(
        graph,
        name,
        k=None if k is None else as_whole(k, "the graph's attribute k"),
        root=None if root is None else graph.index(str(root), "the root"),
        x=x,
        requirements=wanted,
        coordinates=_coordinates(nodes),
        notes=tuple(notes),
    )
    return _attributes(nodes, labels, options).onto(dataset)


def _attributes(nodes: list[dict[str, Any]], labels: list[str], options: ReadOptions) -> Attributes:
    demand, candidate, group = _keys(nodes, options, "demand", "candidate", "group")
    attributes = Attributes()
    for v, data in enumerate(nodes):
        where = f"node {labels[v]!r}"
        if demand:
            attributes.demand(v, nonnegative(data.get(demand, 0), f"the demand of {where}"), where)
        if candidate:
            attributes.candidate(v, str(data.get(candidate, "")).strip(), where)
        if group and (value := data.get(group)) is not None:
            for names in value if isinstance(value, list) else [value]:
                attributes.groups(v, str(names))
    return attributes


def _coordinates(nodes: list[dict[str, Any]]) -> dict[int, tuple[Fraction, Fraction]] | None:
    try:
        return {v: (rational(data["x"]), rational(data["y"])) for v, data in enumerate(nodes)}
    except (KeyError, InputError):
        return None  # They serve pictures only.
