"""Other people's solvers as candidates, each held only to what it promises.

    treeround crosscheck steiner --tolerance 1e-9 --single-vertex-groups -- python examples/adapters.py networkx
    treeround crosscheck kmedian --tolerance 1e-9 --unit-demands --all-candidates \\
        -- python examples/adapters.py kmedoids
    treeround crosscheck steiner --tolerance 1e-6 -- python examples/adapters.py steinerpy

The last two need `pip install kmedoids steinerpy`. SteinerPy 1.0.20 fails: it lets a group act as a bridge.
"""

import json
import os
import sys
from fractions import Fraction

import networkx as nx


def graph_of(case):
    graph = nx.Graph()
    graph.add_nodes_from(case["vertices"])
    graph.add_weighted_edges_from((u, v, float(Fraction(cost))) for u, v, cost in case["edges"])
    return graph


def groups_of(case):
    """A root is one more group."""
    return case["groups"] + ([[case["root"]]] if "root" in case else [])


def networkx_steiner(case):
    """`steiner_tree` takes plain terminals, and promises twice the optimum."""
    if any(len(group) > 1 for group in case["groups"]):
        return {"skip": "networkx has no groups"}
    terminals = sorted({v for (v,) in groups_of(case)})
    tree = nx.approximation.steiner_tree(graph_of(case), terminals)
    return {"edges": [list(edge) for edge in tree.edges], "promise": {"ratio": 2}}


def kmedoids_fasterpam(case):
    """FasterPAM promises medoids that no single swap improves, and their loss. It has no demands or sites."""
    import kmedoids

    vertices = case["vertices"]
    if case["candidates"] != vertices or case["demands"] != dict.fromkeys(vertices, "1"):
        return {"skip": "kmedoids has no demands or candidate sites"}
    table = nx.to_numpy_array if case.get("distances") == "given" else nx.floyd_warshall_numpy
    found = kmedoids.fasterpam(table(graph_of(case)), case["k"], random_state=0, n_cpu=1)
    return {
        "centers": [vertices[v] for v in found.medoids],
        "cost": float(found.loss),
        "promise": {"swap_optimal": True},
    }


def steinerpy_groups(case):
    """`GroupSteinerProblem` promises a cheapest tree. Its solver has tolerances, so costs must be moderate."""
    from steinerpy import GroupSteinerProblem

    costs = [Fraction(cost) for *_, cost in case["edges"]]
    if not costs or any(cost.denominator > 1 or not 1 <= cost <= 1000 for cost in costs):
        return {"skip": "the costs are not whole numbers from 1 to 1000"}
    solution = GroupSteinerProblem(graph_of(case), groups_of(case)).get_solution()
    return {
        "edges": [list(edge) for edge in solution.edges],
        "cost": solution.objective,
        "promise": {"ratio": 1},
    }


ADAPTERS = {"networkx": networkx_steiner, "kmedoids": kmedoids_fasterpam, "steinerpy": steinerpy_groups}

if __name__ == "__main__":
    # A solver may log to standard output, so the answers get a copy of it and the rest goes to standard error.
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    for line in sys.stdin:
        print(json.dumps(ADAPTERS[sys.argv[1]](json.loads(line))), file=answers, flush=True)
