"""A Steiner heuristic that speaks PACE 2018: join the nearest terminal, again and again. Its ratio is 2.

treeround crosscheck steiner --protocol pace --ratio 2 -- python examples/pace_solver.py
"""

import heapq
import sys

arcs, terminals = {}, []
for words in map(str.split, sys.stdin):
    if words[:1] == ["E"]:
        u, v, cost = map(int, words[1:])
        arcs.setdefault(u, []).append((v, cost))
        arcs.setdefault(v, []).append((u, cost))
    elif words[:1] == ["T"]:
        terminals.append(int(words[1]))

tree, missing, edges = {terminals[0]}, set(terminals[1:]), []
distance, before, heap = {terminals[0]: 0}, {}, [(0, terminals[0])]
while missing:
    so_far, u = heapq.heappop(heap)
    if u in missing:  # Its path joins the tree, and the search goes on from there too.
        while u not in tree:
            tree.add(u)
            missing.discard(u)
            distance[u] = 0
            heapq.heappush(heap, (0, u))
            edges.append((u, *before[u]))
            u = before[u][0]
    elif so_far == distance[u]:
        for v, cost in arcs[u]:
            if v not in distance or so_far + cost < distance[v]:
                distance[v], before[v] = so_far + cost, (u, cost)
                heapq.heappush(heap, (so_far + cost, v))

print("VALUE", sum(cost for _, _, cost in edges))
for u, v, _ in edges:
    print(u, v)
