"""The tables of `speed.py` on proved optima."""

import math
from fractions import Fraction

from common import TREEROUND, expected, heading, measured, once, row
from comparing import PEER_SECONDS, PEERS, agree, arguments_for, faster, result_in, size_in, target

MAY_KEEP_A_GAP = ("c18", "lin16", "wrp3-50", "wrp4-40")


def optimum(entry, folder, *flags):
    """Solve to optimality and verify; return both runs and the result."""
    solve = measured([*TREEROUND, *arguments_for(entry), "--optimal", *flags, "-o", folder / "r.json"])
    verify, result = measured([*TREEROUND, "verify", folder / "r.json"]), result_in(folder)
    if result["optimal"]["proved_optimal"]:
        agree(entry["file"], entry["optimum"], result["optimal"]["cost"])
    target(
        f"verify {entry['path'].stem}, no slower than the solve",
        f"{verify}; {solve}",
        verify.seconds <= solve.seconds,
    )
    return solve, verify, result


def kmedian(folder):
    text = (
        "`kmedian --optimal`, whole run. The peer is HiGHS's MIP solver in floats, with its default settings,\n"
        "on the paper's program with whole y. rl1304 is read with `--rounding down --distances given`."
    )
    heading(
        "Proved k-median optima",
        "File",
        "Vertices",
        "k",
        "Optimum",
        "Solve",
        "Verify",
        "HiGHS MIP",
        text=text,
    )
    for entry in (*expected(), *expected("large")):
        if (name := entry["path"].stem).startswith(("pmed", "rl1304")):
            solve, verify, result = optimum(entry, folder, "--time-limit=300")
            best, peer = result["optimal"], ""
            target(f"kmedian --optimal {name} k={entry['k']}, proved", solve, best["proved_optimal"])
            if name in ("pmed16", "pmed22"):
                once([*PEERS, "write", "mip", entry["path"], folder / "lp.mps"])
                peer = once([*PEERS, "highs", folder / "lp.mps"], max(60, 15 * solve.seconds))
                agree(name, best["cost"], *[peer.output] * (not peer.stopped))
                faster(f"kmedian --optimal {name} against HiGHS's MIP", solve, peer, 10)
            row(name, size_in(solve)[0], entry["k"], bracket(best), solve, verify, peer)


def bracket(best):
    return best["cost"] if best["proved_optimal"] else f"{best['lower_bound']} to {best['cost']}, not proved"


def steiner(folder):
    text = (
        "`steiner --optimal --time-limit 60`, whole run. The wrp files are read with `--dummy-terminals`.\n"
        f"The peer is SteinerPy's float MIP with its reductions, given {PEER_SECONDS} s. It leaves no certificate."
    )
    columns = (
        "File",
        "Vertices",
        "Edges",
        "Groups",
        "The paper's LP",
        "Optimum",
        "Solve",
        "Verify",
        "SteinerPy",
    )
    heading("Proved Steiner optima", *columns, text=text)
    for entry in (*expected(), *expected("large")):
        if "steiner" in entry["problem"]:
            solve, verify, result = optimum(entry, folder, "--time-limit=60")
            best, name = result["optimal"], entry["path"].stem
            gap = 1 - Fraction(best["lower_bound"]) / Fraction(best["cost"])
            allowed = Fraction(2, 100) if name in MAY_KEEP_A_GAP else 0
            target(
                f"steiner --optimal {name}, gap at most {allowed}",
                f"{float(gap):.2%} ({solve})",
                gap <= allowed,
            )
            peer = steinerpy(entry, best) if entry["problem"] == "steiner" else ""
            row(
                name,
                *size_in(solve),
                f"{float(Fraction(result['lower_bound'])):g}",
                bracket(best),
                solve,
                verify,
                peer,
            )


def steinerpy(entry, best):
    peer = measured([*PEERS, "steinerpy", entry["path"], PEER_SECONDS], PEER_SECONDS + 10)
    cost, gap = (math.nan, math.nan) if peer.stopped else map(float, peer.output.splitlines()[-1].split())
    if gap < 1e-6 and round(cost) == int(best["cost"]):
        return peer
    return (
        f"no answer in {peer.seconds:.0f} s"
        if math.isnan(cost)
        else f"{cost:g}, gap {gap:.1%}, in {peer.seconds:.0f} s"
    )
