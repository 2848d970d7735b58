"""OR-Library p-median files: `n m p`, then m lines `u v cost`."""

from treeround.errors import InputError
from treeround.formats.benchmarks.tokens import lines, numbered
from treeround.formats.dataset import Dataset
from treeround.formats.limits import check_size
from treeround.formats.options import ReadOptions
from treeround.graph import Graph, pair


def read_pmed(text: str, options: ReadOptions) -> Dataset:
    """Of repeated edges the last one counts, in either orientation, as the published optima require."""
    content = lines(text)
    header = next(content, None)
    if header is None:
        raise InputError("the file has only comments")
    header.expect(3, "vertices edges p")
    n, m, p = (header.whole(i, what) for i, what in enumerate(("the vertex count", "the edge count", "p")))
    check_size(n, m, f"line {header.number}: the header", judging=options.judging)
    costs, count = {}, 0
    for line in content:
        line.expect(3, "u v cost")
        u, v, cost = line.vertex(0, n), line.vertex(1, n), line.amount(2, "the cost")
        count += 1
        if u != v:
            costs[pair(u, v)] = cost
    if count != m:
        raise header.error(
            f"the header promises {m} edges, but {count} follow. Is the file cut short? "
            "If it is a plain list of edges, use --format csv-edges"
        )
    return Dataset(Graph(numbered(n), dict(sorted(costs.items()))), "pmed", k=p)
