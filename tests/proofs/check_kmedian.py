"""The extracted k-median rounding as a program: large and deep trees, and what it refuses."""

import json
import subprocess
from collections import Counter
from fractions import Fraction as F
from pathlib import Path
from random import Random

import pytest

from treeround import InputError
from treeround_properties.oracle import answer

DRIVER = Path(__file__).parents[2] / "build" / "formal" / "bin" / "kmedian_program"
SIZES_OF_PARTS = {
    "star": lambda n: [1] * n,
    "binary": lambda n: [n // 2, n - n // 2],
    "left comb": lambda n: [n - 1, 1],
    "right comb": lambda n: [1, n - 1],
    "brooms": lambda n: [20] * (n // 20) if n > 20 else [1] * n,
}


def nodes(*rows):
    return [dict(zip(("parent", "length", "vertex"), row, strict=True)) for row in rows]


def three(lengths=("2", "2", "1", "1"), labels=("a", None, "b", "c"), **changes):
    tree = nodes((None, "0", None), *zip((0, 0, 2, 2), lengths, labels, strict=True))
    return {"vertices": ["a", "b", "c"], "tree": tree, "y": {"a": "1/2", "b": "1/4", "c": "1/4"}} | changes


def run(*documents):
    lines = "".join(f"{json.dumps(document)}\n" for document in documents)
    return subprocess.run([DRIVER], input=lines, capture_output=True, encoding="utf-8", timeout=300)


@pytest.mark.parametrize("shape", SIZES_OF_PARTS)
@pytest.mark.parametrize(("k", "heaviest"), [(1, 9), (7, 1), (150, 9)])
def test_large_trees(shape, k, heaviest):
    random, n = Random(k), 400
    labels = [f"v{i}" for i in range(n)]
    unplaced, rows, pending = random.sample(labels, n), [], [(None, F(2), n)]
    while pending:
        parent, length, size = pending.pop()
        rows.append((parent, "0" if parent is None else str(length), unplaced.pop() if size == 1 else None))
        if size > 1:
            pending += [(len(rows) - 1, length / 2, part) for part in SIZES_OF_PARTS[shape](size)]
    sites = random.sample(labels, 3 * n // 4)
    units = Counter(random.choices(sites, k=60 * k))
    document = {"vertices": labels, "tree": nodes(*rows), "y": {v: f"{units[v]}/60" for v in sites}}
    document["demands"] = {v: str(random.randint(0, heaviest)) for v in labels}
    assert json.loads(run(document).stdout)["centers"] == answer("kmedian-rounding", document)["centers"]


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (three(lengths=("2", "3", "1", "1")), "2-HST"),
        (three(lengths=("2", "2", "1.01", "1.01")), "2-HST"),
        (three(lengths=("2", "2", "-1", "-1")), "2-HST"),
        (three(labels=("a", "b", None, "c")), "2-HST"),
        (three(labels=("a", None, "b", "b"), y={"a": "1"}), "2-HST"),
        (three(vertices=["a", "b", "c", "d"]), "each vertex once"),
        (three(y={}), "whole number"),
        (three(y={"a": "3/2", "b": "0"}), "whole number"),
        (three(y={"a": "2"}), "number of sites"),
        (three(y={"a": str(10**30)}), "number of sites"),
        (three(y={"a": "2", "b": "-1"}), "nonnegative"),
        (three(demands={"a": "-1"}), "nonnegative"),
        (three(y={"z": "1"}), '"z" is no vertex'),
    ],
)
def test_what_the_reference_refuses_is_refused_and_not_skipped(document, message):
    with pytest.raises(InputError):
        answer("kmedian-rounding", document)
    done = run(three(), document)
    assert (done.returncode, len(done.stdout.splitlines())) == (2, 1)
    assert done.stderr.startswith("line 2: ") and message in done.stderr
