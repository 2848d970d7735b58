"""Integer flows from the root into a group, by shortest augmenting paths.

The LP needs thousands of small flows, for which networkx is too slow; the tests compare the two.
Edge number e gives arc 2e in its own direction and arc 2e + 1 against it.
"""

from collections.abc import Collection, Iterable, Sequence

from treeround.graph import Graph


class Network:
    """The edges of a graph that have positive capacity."""

    def __init__(self, graph: Graph, capacities: Sequence[int]) -> None:
        self.capacities = [capacity for capacity in capacities for _ in range(2)]
        self.tails = [end for edge in graph.costs for end in edge]
        self.into: list[list[tuple[int, int]]] = [[] for _ in graph.labels]
        for e, (u, v) in enumerate(graph.costs):
            if capacities[e]:
                self.into[v].append((u, 2 * e))
                self.into[u].append((v, 2 * e + 1))

    def push(
        self, residual: list[int], root: int, sinks: Iterable[int], limit: int
    ) -> tuple[int, Collection[int]]:
        """Send up to `limit` more from the root to `sinks`, updating `residual`.

        Returns the amount sent and, if it falls short, the vertices that can still reach a sink.
        """
        sent = 0
        tails, into = self.tails, self.into
        while sent < limit:
            towards = dict.fromkeys(sinks, -1)
            queue = list(towards)
            for v in queue:
                for u, arc in into[v]:
                    if residual[arc] and u not in towards:
                        towards[u] = arc
                        queue.append(u)
                if root in towards:
                    break
            else:
                return sent, towards.keys()
            path = []
            arc = towards[root]
            while arc >= 0:
                path.append(arc)
                arc = towards[tails[arc ^ 1]]
            amount = min(limit - sent, *(residual[arc] for arc in path))
            for arc in path:
                residual[arc] -= amount
                residual[arc ^ 1] += amount
            sent += amount
        return sent, ()

    def reachable(self, residual: Sequence[int], root: int) -> set[int]:
        """Return the vertices that more flow from the root could reach."""
        seen, queue = {root}, [root]
        for u in queue:
            for v, arc in self.into[u]:
                if residual[arc ^ 1] and v not in seen:
                    seen.add(v)
                    queue.append(v)
        return seen
