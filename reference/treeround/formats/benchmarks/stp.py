"""STP files, as used by SteinLib, PACE 2018 and SCIP-Jack. Keywords may come in any letter case."""

from collections.abc import Sequence
from dataclasses import replace

from treeround.errors import InputError
from treeround.formats.arcs import Arcs
from treeround.formats.benchmarks.tokens import Line, lines, numbered
from treeround.formats.dataset import Dataset
from treeround.formats.limits import MAX_EDGES, check_size
from treeround.formats.options import ReadOptions
from treeround.graph import Graph, pair

_KEYWORDS = {
    "graph": ("nodes", "edges", "e", "arcs", "a"),
    "terminals": ("terminals", "t", "root", "groups", "tg"),
}
_WITHOUT_EFFECT = ("comment", "comments", "coordinates", "tree decomposition", "drawing")


def read_stp(text: str, options: ReadOptions) -> Dataset:
    """Each `T` line is a group of one. Prizes, degree bounds and the like are refused, not dropped."""
    found = _keyword_lines(text, options.judging)
    if len(found["nodes"]) != 1:
        raise InputError("the Graph section needs exactly one 'Nodes' line")
    n = found["nodes"][0].whole(1, "the vertex count")
    if found["e"] and found["a"]:
        raise found["a"][0].error("the file mixes edges and arcs")
    _check_count(found["edges"], found["e"], "Edges")
    _check_count(found["arcs"], found["a"], "Arcs")
    if found["t"] or not found["tg"]:
        _check_count(found["terminals"], found["t"], "Terminals")
    arcs = Arcs()
    for line in found["e"] + found["a"]:
        line.expect(4, f"{line.words[0]} u v cost")
        ends = line.vertex(1, n), line.vertex(2, n)
        arcs.add(*(ends if found["a"] else pair(*ends)), line.amount(3, "the cost"), line.number)
    graph = arcs.graph(numbered(n), options.symmetrize, directed=bool(found["a"]))
    for line in found["t"] + found["root"]:
        line.expect(2, f"{line.words[0]} vertex")
    if len(found["root"]) > 1:
        raise found["root"][1].error("there is a second root")
    groups = [(line.vertex(1, n),) for line in found["t"]] + _groups(found["groups"], found["tg"], n)
    coordinates = {line.vertex(1, n): line.point(2) for line in found["dd"] if len(line.words) == 4}
    root = found["root"][0].vertex(1, n) if found["root"] else None
    dataset = Dataset(graph, "stp", groups=tuple(groups) or None, root=root, coordinates=coordinates or None)
    if not options.dummy_terminals and _looks_dummy(graph, groups):
        hint = (
            "every terminal hangs by edges of one huge cost; if they stand for groups, use --dummy-terminals"
        )
        return replace(dataset, notes=(hint,))
    return dataset


def _keyword_lines(text: str, judging: bool) -> dict[str, list[Line]]:
    found: dict[str, list[Line]] = {key: [] for key in (*_KEYWORDS["graph"], *_KEYWORDS["terminals"], "dd")}
    section = None
    content = lines(text)
    for line in content:
        key = line.words[0].lower()
        if section is None:
            if key == "eof":
                if extra := next(content, None):
                    raise extra.error("there is more after EOF")
                return found
            if key == "section":
                section = " ".join(line.words[1:]).lower()
                if section not in (*_KEYWORDS, *_WITHOUT_EFFECT):
                    raise line.error(f"section {section[:40]!r} is not part of a group Steiner problem")
            elif key != "33d32945":
                raise line.error(f"expected SECTION or EOF, found {line.words[0][:40]!r}")
        elif key == "end":
            section = None
        elif key == "section":
            raise line.error(f"section {section!r} has no END")
        elif key in _KEYWORDS.get(section, ()) or (section, key) == ("coordinates", "dd"):
            found[key].append(line)
            if key in ("nodes", "edges", "arcs"):
                count = line.whole(1, "the count")
                check_size(
                    count * (key == "nodes"), count, f"line {line.number}: the header", judging=judging
                )
        elif section in _KEYWORDS:
            raise line.error(f"{line.words[0][:40]!r} is not supported in section {section!r}")
    raise InputError("the file ends without EOF. Is it cut short?")


def _check_count(declared: Sequence[Line], listed: Sequence[Line], name: str) -> None:
    if listed and not declared:
        raise listed[0].error(f"the '{name}' line with the count is missing")
    for line in declared:
        if (count := line.whole(1, "the count")) != len(listed):
            raise line.error(f"'{name}' promises {count}, but {len(listed)} are listed")


def _groups(declared: Sequence[Line], listed: Sequence[Line], n: int) -> list[tuple[int, ...]]:
    if listed and not declared:
        raise listed[0].error("the 'Groups' line with the count is missing")
    count = declared[0].whole(1, "the group count") if declared else 0
    members: dict[int, set[int]] = {}
    for line in listed:
        line.expect(3, "TG vertex group")
        if not 1 <= (group := line.whole(2, "the group")) <= count:
            raise line.error(f"group {group} is not between 1 and {count}")
        members.setdefault(group, set()).add(line.vertex(1, n))
    if len(members) < count:
        empty = next(t for t in range(1, MAX_EDGES) if t not in members)
        raise declared[0].error(f"'Groups' promises {count}, but group {empty} is empty")
    return [tuple(sorted(members[t])) for t in sorted(members)]


def _looks_dummy(graph: Graph, groups: Sequence[tuple[int, ...]]) -> bool:
    terminals = {v for group in groups for v in group}
    hanging = {cost for edge, cost in graph.costs.items() if terminals.intersection(edge)}
    others = [cost for edge, cost in graph.costs.items() if terminals.isdisjoint(edge)]
    return len(hanging) == 1 and bool(others) and min(hanging) > 10 * max(others)


def without_dummy_terminals(dataset: Dataset) -> Dataset:
    """Replace each terminal by the group of its neighbours, and remove it from the graph."""
    graph, groups = dataset.graph, dataset.groups or ()
    if not groups or any(len(group) != 1 for group in groups):
        raise InputError("--dummy-terminals needs a file with plain terminals")
    dummies = {group[0] for group in groups}
    for v in sorted(dummies):
        name, around = graph.labels[v], graph.neighbours[v]
        if not around or dummies.intersection(around) or v == dataset.root:
            raise InputError(
                f"terminal {name!r} is no dummy: it is isolated, the root, or next to a terminal"
            )
        if len({graph.costs[pair(u, v)] for u in around}) > 1:
            raise InputError(f"terminal {name!r} is no dummy: its edges have different costs")
    position = {v: i for i, v in enumerate(v for v in range(graph.n) if v not in dummies)}
    return Dataset(
        graph.induced(position),
        dataset.format,
        groups=tuple(tuple(position[u] for u in graph.neighbours[v]) for (v,) in groups),
        root=None if dataset.root is None else position[dataset.root],
        coordinates={position[v]: p for v, p in (dataset.coordinates or {}).items() if v in position} or None,
        notes=dataset.notes,
    )
