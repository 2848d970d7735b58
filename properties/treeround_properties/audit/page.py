"""An audit report as one self-contained HTML page."""

import json
from collections import Counter
from html import escape
from importlib.resources import files
from typing import Any

from treeround_properties.audit.drawing import draw

VERDICTS = {
    "holds": "tested, with explicit constants",
    "repaired": "false or undefined as printed; holds as amended",
    "evidence": "measured only: asymptotic, or no non-trivial case came up",
    "cited": "hardness or others' results; not tested",
    "fails": "a check found a counterexample",
}


def _badge(word: str) -> str:
    return f'<span class="verdict {escape(word)}">{escape(word)}</span>'


def _counterexample(found: dict[str, Any] | None) -> str:
    if found is None:
        return "<p>No counterexample was found.</p>"
    return (
        f"{draw(found['case'])}<p><b>{escape(found['violation'].partition(': ')[2])}</b></p><details><summary>The case "
        f"(found by {escape(found['found_by'])})</summary><pre>{escape(json.dumps(found['case']))}</pre></details>"
    )


def _row(claim: dict[str, Any]) -> str:
    seen = "; ".join(f"{feature.strip()}: {count}" for feature, count in claim["features"].items())
    links = ", ".join(f'<a href="#{escape(id)}">{escape(id)}</a>' for id in claim["errata"])
    proved = ", ".join(claim["machine_proved"]) or ("tested only" if claim["cases"] else "")
    return (
        f'<tr><td class="id">{escape(claim["id"])}</td><td>{_badge(claim["verdict"])}</td>'
        f"<td>{escape(claim['statement'])} <b>{escape(claim['constant'])}</b><small>{escape(seen)}</small>"
        f"<small>{escape(claim['note'])}{links and ' · errata: ' + links}</small></td>"
        f'<td class="number">{claim["cases"] or ""}</td>'
        f'<td class="number">{claim["non_trivial"] if claim["cases"] else ""}</td>'
        f'<td class="number">{escape(claim["tightest"] or "")}</td><td>{escape(proved)}</td></tr>'
    )


def _core(core: dict[str, Any]) -> str:
    needed = [name for name, refuted in core.get("counterexample_without", {}).items() if refuted]
    remark = core.get("reason") or "Fails without any one of: " + "; ".join(needed)
    title = f"{_badge(core['status'])} <b>{escape(core['id'])}</b>"
    return f"<li>{title}: {escape(core['statement'])}<small>{escape(remark)}</small></li>"


def render_html(report: dict[str, Any]) -> str:
    """Return the page."""
    style = (files(__package__) / "page.css").read_text(encoding="utf-8")
    counts = Counter(claim["verdict"] for claim in report["claims"])
    legend = "".join(
        f"<li>{_badge(v)} {counts[v]}: {escape(meaning)}</li>" for v, meaning in VERDICTS.items()
    )
    failures = "".join(
        f"<article><h3>{escape(claim['id'])}</h3>{_counterexample(claim['counterexample'])}</article>"
        for claim in report["claims"]
        if claim["counterexample"]
    )
    errata = "".join(
        f'<article id="{escape(e["id"])}"><h3>{escape(e["id"])} {_badge(e["kind"])}</h3><p>{escape(e["summary"])}</p>'
        f"{_counterexample(e['counterexample'])}</article>"
        for e in report["errata"]
    )
    return f"""<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="format" content="treeround-audit {report["version"]}"><title>Audit of Rounding via Trees</title>
<style>{style}</style></head><body><h1>Audit of <i>Rounding via Trees</i></h1>
<p>Charikar, Chekuri, Goel and Guha, STOC 1998.
Seed {report["seed"]}; up to {report["examples"]} random cases per claim;
exhaustive cases up to {report["exhaustive_size"]} vertices.
<i>Tightest</i> is the largest ratio of a quantity to its bound.</p>
<ul>{legend}</ul>{failures and f'<h2>Failures</h2><div class="cards">{failures}</div>'}
<h2>Claims</h2><table><tr><th>Claim</th><th>Verdict</th><th>Statement and constant</th><th class="number">Cases</th>
<th class="number">Non-trivial</th><th class="number">Tightest</th><th>Proved by z3</th></tr>
{"".join(map(_row, report["claims"]))}</table>
<h2>Errata</h2><p>These rest on a machine transcription of the paper.
The repairs are proved in proofs_notes/errata.md.</p>
<div class="cards">{errata}</div>
<h2>Steps proved for all values</h2><ul>{"".join(map(_core, report["cores"]))}</ul></body></html>
"""
