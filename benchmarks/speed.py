"""Speed and memory, beside the peers in one run. Prints Markdown. Usage: speed.py [--repeats N] [PART ...]"""

import argparse
import compileall
import json
import math
import shutil
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path
from statistics import median

from common import DATA, ROOT, TREEROUND, expected, heading, machine, once, row, short_name, side_by_side

PEERS = [sys.executable, ROOT / "benchmarks" / "peers.py"]
LP_VALUES = {Path(entry["file"]).stem: entry for entry in expected()}


def verdict(met):
    return "met" if met else "**missed**"


def agree(name, *values):
    if any(
        not math.isclose(Fraction(value), Fraction(LP_VALUES[name]["lp_value"]), rel_tol=1e-6)
        for value in values
    ):
        sys.exit(f"{name}: the LP values disagree: {values}")


def head(file):
    with file.open() as stream:
        return stream.read(1000)


def highs(folder, repeats):
    heading(
        "The whole certified run, against HiGHS on the printed LP alone",
        "File",
        "treeround",
        "HiGHS in floats",
        "Ratio",
        "Target",
    )
    for name, target in (("pmed16", 0.5), ("wrp4-28", 1), ("wrp4-33", 1)):
        file, root = DATA / LP_VALUES[name]["file"], LP_VALUES[name]["lp_root"]
        once([*PEERS, "write", file, folder / "lp.mps", *[root] * bool(root)])
        solve = ["steiner", file, "--dummy-terminals", "--root", root] if root else ["kmedian", file]
        ours, peer = side_by_side(
            [[*TREEROUND, *solve, "-o", folder / "r.json"], [*PEERS, "highs", folder / "lp.mps"]], repeats
        )
        agree(name, peer.output, json.loads((folder / "r.json").read_text())["lower_bound"])
        ratio = ours.seconds / peer.seconds
        row(name, ours, peer, f"{ratio:.2f}", f"≤ {target}: {verdict(ratio <= target)}")


def qsopt(folder, repeats):
    if not shutil.which("esolver"):
        print("\nQSopt_ex was not measured: install the Debian package qsopt-ex.")
        return
    columns = (
        "File",
        "n",
        "Ours, whole process",
        "Ours, the stage alone",
        "QSopt_ex",
        "Faster by (process)",
        "Faster by (stage)",
    )
    heading("The exact k-median LP, against QSopt_ex on the printed LP (target: 10 times)", *columns)
    for name in ("pmed6", "pmed11", "pmed14", "pmed16", "pmed22", "pmed30"):
        file = DATA / LP_VALUES[name]["file"]
        once([*PEERS, "write", file, folder / "lp.mps"])
        ours, peer = side_by_side(
            [[*PEERS, "ours", file], ["esolver", "-O", folder / "lp.sol", folder / "lp.mps"]], repeats
        )
        value, alone = ours.output.split()
        agree(name, value, head(folder / "lp.sol").partition("Value =")[2].split()[0])
        factors = (
            f"{factor:.1f}: {verdict(factor >= 10)}"
            for factor in (peer.seconds / ours.seconds, peer.seconds / float(alone))
        )
        row(name, file.read_text().split()[0], ours, f"{float(alone):.2f} s", peer, *factors)


def sympy(folder, repeats):
    heading("The exact k-median LP on a cycle, against sympy's linprog", "n", "Ours", "linprog")
    for n in (6, 9, 12):
        (file := folder / "tiny.txt").write_text(
            f"{n} {n} 2\n" + "".join(f"{v} {v % n + 1} {v % 3 + 1}\n" for v in range(1, n + 1))
        )
        ours, peer = side_by_side([[*PEERS, "ours", file], [*PEERS, "sympy", file]], repeats)
        if ours.output.split()[0] != peer.output.strip():
            sys.exit(f"linprog disagrees at n = {n}")
        row(n, ours, peer)


def solves():
    """Yield each shared file with the command that suits it, and its limits in seconds and megabytes."""
    for entry in expected():
        file, folder = DATA / entry["file"], entry["file"].partition("/")[0]
        flags = ["--dummy-terminals"] * (folder == "wrp") + ["--root", entry["lp_root"]] * bool(
            entry["lp_root"]
        )
        command = (
            ["commtree", file]
            if folder == "ocst"
            else ["steiner", file, *flags]
            if "steiner" in entry["problem"]
            else ["kmedian", file, "-k", entry["k"]]
        )
        yield file, command, (15, 1000) if folder == "pmed" else None
    for file in [*sorted(DATA.glob("tsplib/*")), *sorted(DATA.glob("san-francisco/SF_[ds]*"))]:
        yield file, ["kmedian", file, "-k", "10"], (60, 2000) if file.stem == "rl1304" else None


def files(folder, repeats):
    heading(
        "Every shared file, solved and verified",
        "File",
        "Command",
        "Solve",
        "Target",
        "Verify",
        "Verify is faster",
    )
    for file, command, limits in solves():
        solve, verify = side_by_side(
            [[*TREEROUND, *command, "-o", folder / "r.json"], [*TREEROUND, "verify", folder / "r.json"]],
            repeats,
        )
        target = (
            f"{limits[0]} s, {limits[1]} MB: {verdict(solve.seconds <= limits[0] and solve.megabytes < limits[1])}"
            if limits
            else ""
        )
        row(short_name(file), command[0], solve, target, verify, verdict(verify.seconds < solve.seconds))


def timed(work, repeats):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return median(times), result


def growth(folder, repeats):
    from treeround import Graph, Tree, embed
    from treeround.embedding import BUILDERS
    from treeround.exact.integers import scatter
    from treeround.steiner import TreeFlows, round_once
    from treeround_properties.strategies.families import grid

    heading(
        "Growth of the builders: weighted grids, in process, after the shortest paths",
        "Builder",
        "n = 100",
        "n = 1,000",
        "Exponent",
        "Stated",
    )
    graphs = [
        Graph.from_edges((u, v, 1 + scatter(e) % 20) for e, (u, v) in enumerate(grid(*size).costs))
        for size in ((10, 10), (25, 40))
    ]
    for builder in BUILDERS:
        embed(graphs[0], builder=builder), embed(graphs[1], builder=builder)
        small, large = (
            timed(lambda graph=graph, builder=builder: embed(graph, builder=builder), repeats)[0]
            for graph in graphs
        )
        stated = 3 if builder == "region-growing" else 2
        row(
            builder,
            f"{small * 1000:.1f} ms",
            f"{large * 1000:.0f} ms",
            f"{math.log10(large / small):.2f}",
            f"{stated}: {verdict(large / small <= 10**stated)}",
        )

    heading(
        "Growth of ROUND: random trees with n/4 edges at the root, 50 groups on n/10 members each, in process",
        "n",
        "Steps",
        "Whole run",
        "Per step",
        "Per step and unit of n·k",
    )
    for n in (200, 2000):
        tree = Tree.from_edges(
            0,
            {
                (0 if v <= n // 4 else 1 + scatter(v) % (v - 1), v): Fraction(1 + scatter(n + v) % 20)
                for v in range(1, n)
            },
        )
        groups = (sorted(range(1, n), key=lambda v, t=t: scatter(t * n + v))[: n // 10] for t in range(50))
        absorbed = {t: dict.fromkeys(group, Fraction(10, n)) for t, group in enumerate(groups)}
        seconds, done = timed(
            lambda tree=tree, absorbed=absorbed: round_once(TreeFlows(tree, absorbed)), repeats
        )
        per_step = seconds / len(done.steps)
        row(
            n,
            len(done.steps),
            f"{seconds * 1000:.0f} ms",
            f"{per_step * 1000:.2f} ms",
            f"{per_step / (50 * n) * 1e9:.0f} ns",
        )


def stages(folder, repeats):
    from itertools import islice

    from treeround_properties.oracle import STAGES
    from treeround_properties.oracle.vectors import fixed_inputs

    heading(
        "Stage calls on 8 vertices: 1,000 lines through one process, start-up included",
        "Stage",
        "Calls a second",
        "Target",
    )
    for stage in STAGES:
        inputs = islice(
            (document for document in fixed_inputs(stage) if len(document["vertices"]) == 8), 1000
        )
        (folder / "in.jsonl").write_text("".join(json.dumps(document) + "\n" for document in inputs))
        (run,) = side_by_side(
            [["sh", "-c", 'exec "$@" < "$0"', folder / "in.jsonl", *TREEROUND, "stage", stage]], repeats
        )
        on_trees = not stage.endswith("lp") and stage not in ("kmedian", "steiner", "commtree")
        row(stage, f"{1000 / run.seconds:.0f}", f"200: {verdict(run.seconds <= 5)}" if on_trees else "")


if __name__ == "__main__":
    # The parts that work in this process come last: a child's peak memory is never below its parent's.
    parts = {part.__name__: part for part in (highs, qsopt, sympy, files, stages, growth)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("part", nargs="*", help=", ".join(parts))
    arguments = parser.parse_args()
    for package in ("reference", "properties", "cli"):
        compileall.compile_dir(ROOT / package, quiet=2)  # As installing a wheel does.
    print(f"# Speed\n\nWritten by `make bench` on {machine()}.")
    print(
        f"Times are medians of {arguments.repeats} whole processes, ours and the peer's in turn.\n"
        "Memory is the peak resident size."
    )
    print(
        "The peers read a ready MPS file. We start from the instance file, and our time includes shortest paths.\n"
        "[Where the time goes](development.md#where-the-time-goes) explains the misses."
    )
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.part or parts:
            parts[name](Path(scratch), arguments.repeats)
