"""Shortest paths on integer lengths: Floyd–Warshall for dense graphs, Dijkstra for sparse ones."""

import heapq
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from treeround.dense import MISSING
from treeround.exact.integers import IntArray, integer_array
from treeround.pairs import Pair

Adjacency = Mapping[int, Sequence[tuple[int, int]]]
"""For each vertex, its (neighbour, length) pairs."""

_PANEL = 128
_TILE_BYTES = 2**18
_LOADING_SCIPY = 2 * 10**9  # In steps of Floyd–Warshall on machine words, as are the estimates below.


def all_distances(lengths: IntArray, edges: int, infinity: int) -> IntArray:
    """Return the distances of a connected graph, given as a matrix of lengths. All are below `infinity`."""
    n = len(lengths)
    # Dijkstra only adds lengths along paths, and doubles add integers below 2^53 exactly.
    if 2 * infinity < 2**53 and _LOADING_SCIPY + n * (40 * edges + 800 * n) < n**3:
        return _compiled_dijkstra(lengths)
    if (2 * edges + 4 * n) * (1000 if 2 * infinity < 2**63 else 4) < n**2:
        us, vs = np.nonzero(np.triu(lengths != MISSING, 1))
        ends = zip(us.tolist(), vs.tolist(), strict=True)
        arcs = adjacency(range(n), dict(zip(ends, lengths[us, vs].tolist(), strict=True)))
        matrix = integer_array(np.zeros((n, n), dtype=np.int64), 2 * infinity)
        for source in range(n):
            distances = dijkstra(arcs, source)
            matrix[source] = [distances[v] for v in range(n)]
        return matrix
    matrix = integer_array(lengths, 2 * infinity)
    if 2 * edges < n * (n - 1):
        matrix = matrix.copy()
        matrix[lengths == MISSING] = min(infinity, 2 * _eccentricity(matrix, infinity))
    return closure(matrix, range(n))


def _eccentricity(lengths: IntArray, infinity: int) -> int:
    """Return the largest distance from vertex 0. No distance exceeds twice that, which keeps the words short."""
    reach, unsettled = np.full(len(lengths), infinity, dtype=lengths.dtype), np.arange(len(lengths))
    reach[0] = 0
    while len(unsettled):
        u = unsettled[reach[unsettled].argmin()]
        np.minimum(reach, reach[u] + lengths[u], out=reach, where=lengths[u] != MISSING)
        unsettled = unsettled[unsettled != u]
    return int(reach.max())


def _compiled_dijkstra(lengths: IntArray) -> IntArray:
    from scipy.sparse import csgraph, csr_array

    us, vs = (ends.astype(np.int32) for ends in np.nonzero(lengths != MISSING))
    arcs = csr_array((lengths[us, vs].astype(float), (us, vs)), shape=lengths.shape)  # Stored zeros are arcs.
    matrix = np.empty(lengths.shape, dtype=np.int64)
    for start in range(0, len(matrix), _PANEL):
        sources = np.arange(start, min(start + _PANEL, len(matrix)))
        matrix[sources] = csgraph.dijkstra(arcs, indices=sources)
    return matrix


def closure(matrix: IntArray, through: Iterable[int]) -> IntArray:
    """Floyd–Warshall: shorten a symmetric matrix by paths whose inner vertices are in `through`.

    A panel of those vertices has its own rows shortened first. The rows then serve all other pairs, which are
    visited on one side of the diagonal, in tiles that fit the processor's cache.
    """
    n, vias, largest = len(matrix), list(through), 2 * int(matrix.max(initial=0))
    word = next((t for t in (np.uint8, np.uint16, np.uint32) if largest <= np.iinfo(t).max), matrix.dtype)
    work = matrix.astype(word)
    height = max(1, _TILE_BYTES // max(1, n * work.itemsize))
    if height >= n:
        for via in vias:
            np.minimum(work, work[via, :, None] + work[via], out=work)
        return work.astype(matrix.dtype)
    for start in range(0, len(vias), _PANEL):
        among = vias[start : start + _PANEL]
        panel = np.minimum(work[among], work[:, among].T)
        for row, via in zip(panel, among, strict=True):
            np.minimum(panel, panel[:, via, None] + row, out=panel)
        for top in range(0, n, height):
            tile = work[top : top + height, top:].copy()
            detour = np.empty_like(tile)
            for row in panel[:, top:]:
                np.minimum(tile, np.add(row[: len(tile), None], row, out=detour), out=tile)
            work[top : top + height, top:] = tile
    return np.asarray(np.minimum(work, work.T), dtype=matrix.dtype)


def adjacency(vertices: Iterable[int], lengths: Mapping[Pair, int]) -> Adjacency:
    """List the arcs out of each vertex; sorted edges give sorted neighbours."""
    arcs: dict[int, list[tuple[int, int]]] = {v: [] for v in vertices}
    for (u, v), length in lengths.items():
        arcs[u].append((v, length))
        arcs[v].append((u, length))
    return arcs


def dijkstra(arcs: Adjacency, source: int) -> dict[int, int]:
    """Return the distance to each vertex that `source` reaches."""
    settled: dict[int, int] = {}
    heap = [(0, source)]
    while heap:
        distance, u = heapq.heappop(heap)
        if u not in settled:
            settled[u] = distance
            for v, length in arcs[u]:
                if v not in settled:
                    heapq.heappush(heap, (distance + length, v))
    return settled
