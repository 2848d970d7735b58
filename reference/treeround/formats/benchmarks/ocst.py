"""Communication spanning tree files: n, an n × n distance matrix, an n × n matrix of requirements."""

from itertools import product

from treeround.errors import InputError
from treeround.formats.arcs import Arcs, merge_requirements
from treeround.formats.benchmarks.tokens import lines, numbered
from treeround.formats.dataset import Dataset
from treeround.formats.limits import check_size
from treeround.formats.options import ReadOptions


def read_ocst(text: str, options: ReadOptions) -> Dataset:
    """Each unordered pair counts once, whether one triangle of the requirements is filled or both."""
    content = lines(text)
    header = next(content, None)
    if header is None:
        raise InputError("the file has only comments")
    header.expect(1, "the vertex count")
    n = header.whole(0, "the vertex count")
    check_size(n, n * (n - 1) // 2, f"line {header.number}: the header")
    entries = [(line.amount(i, "the entry"), line.number) for line in content for i in range(len(line.words))]
    if len(entries) != 2 * n * n:
        raise header.error(
            f"two {n} × {n} matrices need {2 * n * n} numbers, but {len(entries)} follow. Is the file cut short?"
        )
    cells = list(product(range(n), range(n)))
    arcs = Arcs()
    for (u, v), (cost, line) in zip(cells, entries, strict=False):
        arcs.add(u, v, cost, line)
    wanted = {cell: amount for cell, (amount, _) in zip(cells, entries[n * n :], strict=True)}
    requirements = merge_requirements(wanted, numbered(n), "the requirement", options.symmetrize)
    return Dataset(arcs.graph(numbered(n), options.symmetrize), "ocst", requirements=requirements)
