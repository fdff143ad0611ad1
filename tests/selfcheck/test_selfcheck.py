"""`vva selfcheck` and its qualification report."""

from pathlib import Path

import pytest
from pypdf import PdfReader

from vva.selfcheck.trials import of_rate, of_statistic


def test_selfcheck_fails_when_the_analysis_is_wrong(vva, monkeypatch):
    monkeypatch.setattr("vva.selfcheck.report.coverage_trials", lambda *_: [])
    monkeypatch.setattr("vva_analysis.acceptance.channel.less_than", lambda value, limit: value < 2 * limit)
    found = vva("selfcheck", "--out", "q.html", "--json", status=1).json
    assert len([example for example in found["examples"] if example["outcome"] == "fail"]) == 2
    assert "fails its self-check" in Path("q.html").read_text(encoding="utf-8")


def test_the_bounds_on_coverage_can_fail():
    assert [of_statistic("σ", share, 1000).outcome for share in (0.85, 0.9, 0.97)] == ["fail", "pass", "fail"]
    rates = [
        ("EPOT", 0.92, 0.03),
        ("EPOT", 0.94, 0.06),
        ("EPOT", 0.935, 0.07),
        ("GPD logarithm, shape -0.1", 0.8, 0.1),
    ]
    assert [of_rate(*rate, 1000).outcome for rate in rates] == ["fail", "pass", "fail", "fail"]


@pytest.mark.slow
def test_selfcheck_writes_its_report(vva):
    found = vva("selfcheck", "--trials", "50", "--json").json
    assert {example["outcome"] for example in found["examples"]} == {"pass"}
    assert [trial["outcome"] for trial in found["coverage"]].count("review") == 3
    assert "passes its self-check" in PdfReader("vva-qualification.pdf").pages[0].extract_text()
