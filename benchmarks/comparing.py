"""What the speed tables share: the command for a file, its result, and the record of targets."""

import json
import math
import sys
from fractions import Fraction

from common import ROOT

PEERS = [sys.executable, ROOT / "benchmarks" / "peers.py"]
PEER_SECONDS = 20
TARGETS = []


def target(name, figure, met):
    TARGETS.append(f"{'met   ' if met else 'MISSED'} {name}: {figure}")
    print(TARGETS[-1], file=sys.stderr)


def faster(name, ours, peer, factor):
    """Record a comparison. A peer is stopped once it has taken half as long again as the target asks."""
    times = f"{'over ' * peer.stopped}{peer.seconds / ours.seconds:.1f} times"
    target(
        f"{name}, {factor} times faster", f"{times} ({ours}; {peer})", peer.seconds >= factor * ours.seconds
    )


def agree(name, truth, *values):
    if truth and any(not math.isclose(Fraction(value), Fraction(truth), rel_tol=1e-6) for value in values):
        sys.exit(f"{name}: {values} should be {truth}")


def result_in(folder):
    """Read a result up to its instance, which would swell this process and so the memory of its children."""
    with (folder / "r.json").open() as file:
        return json.loads("".join(iter(lambda: _line(file), "")).rstrip(",\n") + "}")


def _line(file):
    start = file.readline(12)
    return "" if start == ' "instance":' else start if start.endswith("\n") else start + file.readline()


def arguments_for(entry):
    if "steiner" in entry["problem"]:
        return ["steiner", entry["path"], *["--dummy-terminals"] * (entry["problem"] == "group-steiner")]
    return [
        "kmedian",
        entry["path"],
        "-k",
        entry["k"],
        *["--rounding=down", "--distances=given"] * bool(entry.get("distances")),
    ]


def size_in(run):
    """Return the vertices, edges and k or groups that a summary states."""
    line = next(line for line in run.output.splitlines() if ", builder " in line)
    return [word for word in line.replace(",", " ").split() if word.isdigit()][:3]
