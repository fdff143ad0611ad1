"""`vva selfcheck` and its qualification report."""

from pathlib import Path

import pytest
from pypdf import PdfReader


def test_selfcheck_fails_when_the_analysis_is_wrong(vva, monkeypatch):
    monkeypatch.setattr("vva.selfcheck.report.coverage_trials", lambda *_: [])
    monkeypatch.setattr("vva_analysis.acceptance.channel.less_than", lambda value, limit: value < 2 * limit)
    found = vva("selfcheck", "--out", "q.html", "--json", status=1).json
    assert len([example for example in found["examples"] if example["outcome"] == "fail"]) == 2
    assert "fails its self-check" in Path("q.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_selfcheck_writes_its_report(vva):
    found = vva("selfcheck", "--trials", "50", "--json").json
    assert {example["outcome"] for example in found["examples"]} == {"pass"}
    assert [trial["outcome"] for trial in found["coverage"]].count("review") == 2
    assert "passes its self-check" in PdfReader("vva-qualification.pdf").pages[0].extract_text()
