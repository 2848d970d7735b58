"""Verdicts follow from the checks, and the report does not depend on who runs them."""

import json
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction as F

import pytest
from treeround_properties.audit.drawing import draw

from conftest import treeround
from treeround.embedding import growth
from treeround.steiner import rounding
from treeround_properties.audit import cores, render_html, run_audit, tasks
from treeround_properties.claims import CLAIMS
from treeround_properties.printed import ERRATA

SOME = ["lemma-3.3", "lemma-4.3", "corollary-1", "steiner-hardness"]


def verdict(id, **options):
    return run_audit([id], **{"examples": 20, "size": 3} | options)["claims"][0]["verdict"]


def test_the_five_verdicts(monkeypatch):
    assert [verdict(id) for id in ("lemma-4.1", "lemma-4.2", "theorem-2.4", "routing-cost")] == [
        "holds",
        "repaired",
        "evidence",
        "cited",
    ]
    monkeypatch.setattr(rounding, "compare_states", lambda a, b: -1)
    assert verdict("lemma-3.3b") == "fails"


def test_a_wrong_ball_fails_though_the_total_stretch_is_fine(monkeypatch):
    record = growth.Candidate.__new__
    monkeypatch.setattr(
        growth.Candidate,
        "__new__",
        lambda cls, size, radius, cut, volume: record(cls, size, radius, cut, volume + 1),
    )
    assert verdict("theorem-2.3") == "fails"


def test_a_crash_fails(monkeypatch):
    monkeypatch.setitem(CLAIMS, "lemma-4.1", replace(CLAIMS["lemma-4.1"], check=lambda case, ev: 1 / 0))
    assert verdict("lemma-4.1") == "fails"


def test_no_vacuous_pass():
    assert verdict("flow-rounding", examples=0, size=0) == "evidence"


def test_repaired_needs_a_counterexample(monkeypatch):
    monkeypatch.setattr(tasks, "ERRATUM_EXAMPLES", 5)
    monkeypatch.setitem(
        ERRATA, "no-centre-nearby", replace(ERRATA["no-centre-nearby"], literal=lambda case, ev: None)
    )
    assert verdict("lemma-4.2") == "holds"


@pytest.mark.parametrize("id", ERRATA)
def test_hypothesis_finds_and_shrinks_each_erratum(id):
    found = tasks.perform(tasks.Task(id, "erratum")).failure
    assert found["found_by"] == "search"
    assert len(found["case"]["vertices"]) <= 6
    assert draw(found["case"]).startswith("<svg")


@pytest.mark.parametrize("core", cores.CORES, ids=lambda core: core.__name__)
def test_each_core_is_proved_and_needs_its_hypotheses(core):
    pytest.importorskip("z3")
    report = cores.prove(core)
    assert (report["status"], report["hypotheses_satisfiable"]) == ("proved", True)
    assert set(report["counterexample_without"].values()) == {True}


def test_a_false_or_vacuous_core_is_refuted():
    pytest.importorskip("z3")
    assert (
        cores.prove(lambda z3: cores.Step([], {"positive": z3.Real("a") > 0}, z3.Real("a") > 1))["status"]
        == "refuted"
    )
    assert (
        cores.prove(lambda z3: cores.Step([z3.Real("a") < 0], {"positive": z3.Real("a") > 0}, True))["status"]
        == "refuted"
    )


def test_without_z3_nothing_is_called_proved(monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    report = run_audit(["lemma-3.2"], examples=0)
    assert report["claims"][0]["machine_proved"] == []
    assert "[prove]" in report["cores"][0]["reason"]


@pytest.fixture(scope="module")
def report():
    return run_audit(SOME, examples=30, size=3, seed=7)


def from_the_command_line(*flags):
    claims = [f"--claim={id}" for id in SOME]
    return json.loads(
        treeround("audit", *claims, "--examples=30", "--exhaustive=3", "--seed=7", "--json", *flags).stdout
    )


def test_the_same_seed_gives_the_same_report_anywhere(report):
    with ThreadPoolExecutor(2) as threads:
        assert run_audit(SOME, examples=30, size=3, seed=7, executor=threads) == report
    assert from_the_command_line("--jobs=2") == report
    assert run_audit(["corollary-1"], examples=30, size=3, seed=8)["claims"][0] != report["claims"][0]


def test_on_dask(report):
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        assert from_the_command_line("--scheduler", cluster.scheduler_address) == report


def test_lemma_4_3_comes_close_to_its_factor(report):
    (entry,) = (entry for entry in report["claims"] if entry["id"] == "lemma-4.3")
    assert 2 * F(entry["tightest"]) > F("1.99")


def test_the_page_is_self_contained_and_escapes_text(report):
    hostile = json.loads(json.dumps(report).replace('"a"', '"<script>"'))
    page = render_html(hostile)
    assert page.count("<svg") == len(report["errata"])
    assert "&lt;script&gt;" in page
    assert not any(mark in page for mark in ("<script", "src=", "http"))
