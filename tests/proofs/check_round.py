"""The extracted ROUND as a program: large inputs, odd labels, and what it refuses."""

import json
import subprocess
from itertools import pairwise
from pathlib import Path
from random import Random

import pytest

from treeround_properties.oracle import answer

DRIVER = Path(__file__).parents[2] / "build" / "formal" / "bin" / "round_program"
PARENTS = {
    "star": lambda i: 0,
    "binary": lambda i: (i - 1) // 2,
    "brooms": lambda i: 0 if i < 40 else i % 39 + 1,
}


def fork(b="b", c="c", length="1", **changes):
    nodes = [(None, "0", "a"), (0, length, b), (0, "1", c)]
    tree = [dict(zip(("parent", "length", "vertex"), node, strict=True)) for node in nodes]
    flows = [{b: "1/3", c: "2/3"}]
    return {"vertices": ["a", b, c], "tree": tree, "flows": flows, "estimator": "harmonic"} | changes


def run(line):
    return subprocess.run([DRIVER], input=line.encode(), capture_output=True, timeout=300)


def assert_same_steps(document, **options):
    ours = [{key: step[key] for key in ("edge", "include")} for step in answer("round", document)["steps"]]
    assert json.loads(run(json.dumps(document, **options)).stdout) == {"steps": ours}


@pytest.mark.parametrize("shape", PARENTS)
@pytest.mark.parametrize(("members", "longest"), [(5, 50), (60, 1)])
def test_large_trees(shape, members, longest):
    random, n = Random(0), 350
    tree = [
        {
            "parent": PARENTS[shape](i) if i else None,
            "length": str(random.randint(0, longest)),
            "vertex": f"v{i}",
        }
        for i in range(n)
    ]
    tree[0]["length"], flows = "0", []
    for _ in range(300):
        group = random.sample(range(1, n), random.randint(1, members))
        cuts = pairwise([0, *sorted(random.randint(0, n) for _ in group[1:]), n])
        flows.append({f"v{v}": f"{b - a}/{n}" for v, (a, b) in zip(group, cuts, strict=True)})
    assert_same_steps(fork(vertices=[f"v{i}" for i in random.sample(range(n), n)], tree=tree, flows=flows))


@pytest.mark.parametrize("length", ["5/6", f"{5 * 10**60 + 1}/{6 * 10**60}", "0.8333", "1e400", 0, 0.75])
def test_ties_and_numbers(length):
    assert_same_steps(fork(length=length))


@pytest.mark.parametrize("escaped", [False, True])
def test_labels(escaped):
    assert_same_steps(fork('"\\/\n\t\x01', "é😀"), ensure_ascii=escaped)


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (fork(estimator="log"), "only the harmonic estimator"),
        (fork(length="-1"), "no negative length"),
        (fork(flows=[]), "one or more groups"),
        (fork(flows=[{"b": "1/3"}]), "a unit of flow"),
        (fork(flows=[{"b": "1/2", "c": "1/2"}]), "multiples of 1/3"),
        (fork(flows=[{"b": "-1/3", "c": "4/3"}]), "nonnegative"),
        (fork(flows=[{"a": "1"}]), "must not contain the root"),
        (fork(flows=[{"z": "1"}]), '"z" is no vertex'),
        (fork(vertices=["a", "b", "c", "d"]), "every vertex once"),
        (fork(c="b"), "twice"),
        (fork(length="1/0"), "tree[1].length must be a number"),
        (fork(tree=fork()["tree"][::-1]), "the root must come first"),
        ([], "must be an object"),
    ],
)
def test_bad_input_is_refused_and_not_skipped(document, message):
    done = run(f"{json.dumps(fork())}\n{json.dumps(document)}\n")
    assert (done.returncode, len(done.stdout.splitlines())) == (2, 1)
    assert done.stderr.startswith(b"line 2: ") and message in done.stderr.decode()


@pytest.mark.parametrize("line", ["{", '{"a": 1} x', '"\\ud83d"', '{"a" 1}', "[1,]", '"open'])
def test_what_is_not_json_is_refused(line):
    done = run(line)
    assert (done.returncode, done.stderr[:16]) == (2, b"line 1: not JSON")
