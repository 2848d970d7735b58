"""An audit report as one self-contained HTML page."""

import json
from collections import Counter
from html import escape
from typing import Any

from treeround_properties.audit.drawing import draw

VERDICTS = {
    "holds": "tested, with explicit constants",
    "repaired": "false or undefined as printed; holds as amended",
    "evidence": "measured only: asymptotic, or no non-trivial case came up",
    "cited": "hardness or others' results; not tested",
    "fails": "a check found a counterexample",
}

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 1180px; margin: 2em auto; padding: 0 1em }
table { border-collapse: collapse; width: 100% } th, td { text-align: left; vertical-align: top; padding: .45em .6em; border-bottom: 1px solid #ddd }
.number { text-align: right; font-variant-numeric: tabular-nums } small { color: #555; display: block } .id { white-space: nowrap }
.verdict { padding: .1em .55em; border-radius: 1em; font-weight: 600; background: #e6e6e6 }
.holds, .proved { background: #cfeeda } .repaired { background: #ffe5b0 } .evidence { background: #d6e6fb } .fails, .refuted { background: #ffc9c9 }
.cards { display: grid; grid-template-columns: repeat(auto-fill, minmax(330px, 1fr)); gap: 1em }
article { border: 1px solid #ddd; border-radius: 6px; padding: 0 1em 1em } pre { white-space: pre-wrap; overflow-wrap: anywhere }
line { stroke: #777 } circle { fill: #fff; stroke: #333 } text { text-anchor: middle; font-size: 12px; paint-order: stroke; stroke: #fff; stroke-width: 4px }
.remark { fill: #a33b00 } .name { font-weight: 700; stroke: none } li { margin: .3em 0 }
"""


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
        f'<td class="number">{claim["cases"] or ""}</td><td class="number">{claim["non_trivial"] if claim["cases"] else ""}</td>'
        f'<td class="number">{escape(claim["tightest"] or "")}</td><td>{escape(proved)}</td></tr>'
    )


def _core(core: dict[str, Any]) -> str:
    needed = [name for name, refuted in core.get("counterexample_without", {}).items() if refuted]
    remark = core.get("reason") or "Fails without any one of: " + "; ".join(needed)
    return f"<li>{_badge(core['status'])} <b>{escape(core['id'])}</b>: {escape(core['statement'])}<small>{escape(remark)}</small></li>"


def render_html(report: dict[str, Any]) -> str:
    """Return the page."""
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
<style>{_STYLE}</style></head><body><h1>Audit of <i>Rounding via Trees</i></h1>
<p>Charikar, Chekuri, Goel and Guha, STOC 1998. Seed {report["seed"]}; up to {report["examples"]} random cases per claim;
exhaustive cases up to {report["exhaustive_size"]} vertices. <i>Tightest</i> is the largest ratio of a quantity to its bound.</p>
<ul>{legend}</ul>{failures and f'<h2>Failures</h2><div class="cards">{failures}</div>'}
<h2>Claims</h2><table><tr><th>Claim</th><th>Verdict</th><th>Statement and constant</th><th class="number">Cases</th>
<th class="number">Non-trivial</th><th class="number">Tightest</th><th>Proved by z3</th></tr>
{"".join(map(_row, report["claims"]))}</table>
<h2>Errata</h2><p>These rest on a machine transcription of the paper. The repairs are proved in proofs_notes/errata.md.</p>
<div class="cards">{errata}</div>
<h2>Steps proved for all values</h2><ul>{"".join(map(_core, report["cores"]))}</ul></body></html>
"""
