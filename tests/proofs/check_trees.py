"""The builders that Coq's stretch bounds speak of are those of `treeround.embedding`.

Coq evaluates its own definitions on small random metrics, full of ties and zeros. Trees are compared by
their distances, since the order of children means nothing.
"""

import re
import subprocess
from fractions import Fraction as F
from itertools import combinations, product
from pathlib import Path
from random import Random

import pytest

from treeround import Graph, KMedianInstance, solve_kmedian
from treeround.embedding import build_hst, grow_balls, remove_virtual_nodes

BUILD = Path(__file__).parents[2] / "build" / "formal"
PREAMBLE = """From Treeround Require Import hst.Checking kmedian_graph.Statements.
Open Scope Q_scope.
Definition distances V t := flat_map (fun u => map (dist t u) V) V.
"""
# Coq's shortest paths take 3^n steps, so region growing stays small.
SPLITTERS = {"seymour": ("seymour V d x s", 10), "region-growing": ("region_growing d x s", 5)}


def listed(items):
    return f"[{'; '.join(items)}]"


def q(value):
    return "({} # {})".format(*F(value).as_integer_ratio())


def given(graph, x, s):
    """Return Coq's bindings for V, d, x and s."""
    points = range(graph.n)
    d, weights = (
        listed(listed(q(f(u, v)) for v in points) for u in points)
        for f in (graph.metric.distance, lambda u, v: x.get((u, v), 0))
    )
    values = {"V": f"{listed(map(str, points))}%N", "d": f"matrix {d}", "x": f"matrix {weights}", "s": q(s)}
    return " ".join(f"let {name} := {value} in" for name, value in values.items())


def evaluate(terms, folder):
    """Return the value of each term, which is a list of rationals."""
    (folder / "Cases.v").write_text(
        PREAMBLE
        + "".join(f"Eval vm_compute in map (fun a => (Qnum a, Zpos (Qden a))) ({t}).\n" for t in terms)
    )
    command = ["coqc", "-q", "-Q", BUILD, "Treeround", "Cases.v"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    assert run.returncode == 0, run.stderr
    return [
        [F(int(a), int(b)) for a, b in re.findall(r"(\d+)%Z,\s+(\d+)%Z", value)]
        for value in run.stdout.split("=")[1:]
    ]


def random_inputs(count, largest):
    """Yield a source of chance, a connected graph of positive diameter, x and a separation."""
    for random in map(Random, range(count)):
        n = random.randint(3, largest)
        costs = random.choice([[1, 2], [0, 1, 2, 3, 8], range(1, 30), [1, 2, 3, 20, 30, 45, 200]])
        pairs = {(random.randrange(v), v) for v in range(1, n)}
        pairs |= {pair for pair in combinations(range(n), 2) if random.random() < 0.2}
        graph = Graph.from_edges([(u, v, random.choice(costs)) for u, v in sorted(pairs)], range(n))
        density = random.choice([0, 0.3, 0.6, 1, 1])
        x = {
            p: F(random.choice([1, 1, 2, 9, 50]))
            for p in combinations(range(n), 2)
            if random.random() < density
        }
        if graph.metric.diameter(range(n)):
            yield random, graph, x, random.choice([F(2), F(2), F(3), F(3, 2), F(9, 8)])


@pytest.mark.parametrize("builder", SPLITTERS)
def test_the_tree_and_its_contraction(builder, tmp_path):
    splitter, largest = SPLITTERS[builder]
    terms, expected = [], []
    for _, graph, x, s in random_inputs(100, largest):
        tree = build_hst(graph, x, builder=builder, separation=s).tree
        trees, pairs = (
            (tree, remove_virtual_nodes(tree, graph.metric)),
            list(product(range(graph.n), repeat=2)),
        )
        expected.append([t.distance(u, v) for t in trees for u, v in pairs])
        terms.append(
            f"{given(graph, x, s)} let t := build d ({splitter}) V in distances V t ++ distances V (contract d t)"
        )
    assert evaluate(terms, tmp_path) == expected


def test_the_balls_of_corollary_1(tmp_path):
    terms, expected = [], []
    for _, graph, x, s in random_inputs(100, 10):
        expected.append([v for ball in grow_balls(graph, x, s) for v in (len(ball.members), *ball.members)])
        balls = "regions d x (volume x d V / count V) (diameter d V / (2 * s)) (length V) V"
        terms.append(f"{given(graph, x, s)} flat_map (fun P => count P :: map position P) ({balls})")
    assert evaluate(terms, tmp_path) == expected


def test_from_the_lp_to_the_centres(tmp_path):
    cycles = [(Graph.from_edges([(v, (v + 1) % n, 1) for v in range(n)], range(n)), 2) for n in (5, 7, 9)]
    terms, expected = [], []
    for graph, k in cycles + [(graph, random.randint(1, 3)) for random, graph, _, _ in random_inputs(30, 9)]:
        result = solve_kmedian(KMedianInstance.of(graph, k))
        expected.append(list(result.centers))
        solve = f"solve V d (seymour V d (traffic one x) s) everywhere one (table {listed(map(q, result.lp.y))}) {k}"
        terms.append(f"{given(graph, result.lp.x, 2)} map position ({solve})")
    assert list(map(sorted, evaluate(terms, tmp_path))) == expected
