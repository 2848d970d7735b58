"""A fast HST builder in floating point, for the stage `hst`: Seymour-style balls, every radius at once.

treeround crosscheck hst --builder seymour --tolerance 1e-9 -- python examples/numpy_hst.py
"""

import json
import sys
from fractions import Fraction

import numpy as np


def symmetric(case, key, absent):
    index = {label: v for v, label in enumerate(case["vertices"])}
    matrix = np.full((len(index), len(index)), absent)
    for u, v, amount in case[key]:
        matrix[index[u], index[v]] = matrix[index[v], index[u]] = float(Fraction(amount))
    np.fill_diagonal(matrix, 0)
    return matrix


def balls(d, x, center, limit, seed):
    """Return the points closer than `limit` by distance, and each ball's size, cut and volume."""
    order = np.argsort(d[center], kind="stable")
    near = d[center, order]
    count = np.searchsorted(near, limit)
    radius = np.append(near[1:count], limit)
    x, d = x[np.ix_(order[:count], order)], d[np.ix_(order[:count], order)]
    # beyond[u, i] is the x from u to the points outside the first i + 1.
    beyond = np.triu(np.pad(x[:, :0:-1].cumsum(axis=1)[:, ::-1], ((0, 0), (0, 1)))[:, :count])
    inside = np.tril(x * d).sum(axis=1).cumsum()
    volume = inside + (beyond * (radius - near[:count, None])).sum(axis=0) + seed * np.arange(1, count + 1)
    distinct = radius > near[:count]
    return order, np.flatnonzero(distinct) + 1, beyond.sum(axis=0)[distinct], volume[distinct]


def partition(d, x, cluster, goal, seed):
    parts = []
    while (far := (block := d[np.ix_(cluster, cluster)]).max(axis=1) > goal).any():
        weights = x[np.ix_(cluster, cluster)]
        whole = (weights * block).sum() / 2 + seed * len(cluster)
        for center in (far.argmax(), block[far.argmax()].argmax()):
            order, sizes, cut, volume = balls(block, weights, center, goal / 2, seed)
            if 2 * volume[-1] <= whole:
                break
        j = np.arange(1, 64)[:, None]
        allowance = ((j - 1) * volume + whole / 2.0**j).min(axis=0)
        size = sizes[np.divide(cut, allowance, out=np.zeros_like(cut), where=cut > 0).argmin()]
        parts.append(np.sort(cluster[order[:size]]))
        cluster = np.sort(cluster[order[size:]])
    return sorted([*parts, cluster], key=min)


def hst(case):
    d, separation = symmetric(case, "edges", np.inf), float(Fraction(case.get("separation", 2)))
    x = symmetric(case, "x", 0.0) if "x" in case else np.isfinite(d) - np.eye(len(d))
    for via in range(len(d)):
        np.minimum(d, d[:, via, None] + d[via], out=d)
    seed = (x * d).sum() / 2 / len(d)
    nodes, pending = [], [(None, 0.0, np.arange(len(d)))]
    while pending:
        parent, length, cluster = pending.pop()
        vertex = case["vertices"][cluster[0]] if len(cluster) == 1 else None
        nodes.append({"parent": parent, "length": float(length), "vertex": vertex})
        if len(cluster) > 1:
            diameter = d[np.ix_(cluster, cluster)].max()
            parts = partition(d, x, cluster, diameter / separation, seed) if diameter else cluster[:, None]
            pending += [(len(nodes) - 1, diameter / 2, part) for part in reversed(parts)]
    return {"tree": nodes}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(hst(json.loads(line))), flush=True)
