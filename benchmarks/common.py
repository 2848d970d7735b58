"""What the benchmarks share: the public data, whole-process timing, and Markdown tables."""

import csv
import os
import platform
import subprocess
import sys
import time
from importlib.metadata import version
from pathlib import Path
from statistics import median
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data"
TREEROUND = [sys.executable, "-m", "treeround_cli"]


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str

    def __str__(self):
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def expected():
    if not DATA.is_dir():
        sys.exit("The benchmarks need the public instances in ../shared/data.")
    return list(csv.DictReader((DATA / "expected.csv").read_text().splitlines()))


def once(command):
    start = time.perf_counter()
    with subprocess.Popen(
        list(map(str, command)), stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"{command} failed:\n{output}")
    return Run(
        time.perf_counter() - start, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10), output
    )


def side_by_side(commands, repeats):
    """Run the commands in turn, several times over; return each one's median time and largest memory."""
    rounds = [[once(command) for command in commands] for _ in range(repeats)]
    return [
        Run(median(run.seconds for run in runs), max(run.megabytes for run in runs), runs[0].output)
        for runs in zip(*rounds, strict=True)
    ]


def short_name(file):
    """Return the file's stem, less any words after the second."""
    return "_".join(Path(file).stem.split("_")[:2])


def heading(title, *columns):
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def machine():
    info = Path("/proc/cpuinfo")
    names = (
        [line.partition(":")[2].strip() for line in info.read_text().splitlines() if "model name" in line]
        if info.exists()
        else []
    )
    libraries = ", ".join(f"{name} {version(name)}" for name in ("highspy", "python-flint", "numpy", "sympy"))
    processor = (names or [platform.machine()])[0]
    return f"{processor}, {os.cpu_count()} cores, Python {platform.python_version()}, {libraries}"
