"""The kvlcc2 sample, with and without the public data."""

import shutil
from pathlib import Path

import pytest

from vva.documents.pdf import PangoMissing
from vva.samples import kvlcc2
from vva.support.installation import resource_folder

VOTES = ["AC-3.6", "AC-4.3"]
NEED_DATA = ["AC-2.1", "AC-2.2", "AC-3.1", "AC-3.2", "AC-3.3", "AC-3.4", "AC-3.5", "AC-3.7", "AC-4.1", "AC-4.2"]


def criteria(vva):
    return {found["id"]: found for found in vva("assess", "--project", "k", "--json").json["criteria"]}


def test_without_the_data_those_criteria_are_not_assessed(vva):
    shutil.copytree(resource_folder("sample_projects") / "kvlcc2", "source")
    kvlcc2.build(Path("source"), Path("k"), lambda step: None)
    assert [name for name, found in criteria(vva).items() if found["outcome"] == "not-assessed"] == sorted(
        NEED_DATA + VOTES
    )
    assert "observed order is 4.0" in criteria(vva)["AC-1.2"]["reason"]
    vva("report", "--project", "k", "--format", "html")
    page = Path("k/documents/vv-report.html").read_text(encoding="utf-8")
    assert all(
        text in page for text in ("SYNTHETIC DATA", "Appendix K", "The seven steps", "Simulated states in TC35-port")
    )


@pytest.mark.slow
def test_with_the_data_the_inviscid_decay_fails_and_the_hybrid_passes(vva, data, monkeypatch):
    def no_pango():
        raise PangoMissing("", "Pango is missing")

    # So that the demo stops at HTML; the ropax sample is the one that is taken through to PDF.
    monkeypatch.setattr("vva.api.demo.require_weasyprint", no_pango)
    assert len(vva("demo", "kvlcc2", "--data", data, "--out", "k", "--json").json["documents"]) == 4
    found = criteria(vva)
    assert all(found[name]["outcome"] in ("pass", "fail") for name in NEED_DATA)
    inviscid = {index["key"]: index["outcome"] for index in found["AC-4.1"]["conditions"][0]["channels"]}
    assert (inviscid["period_s"], inviscid["damping_ratio"]) == ("pass", "fail")
    assert (found["AC-4.1"]["outcome"], found["AC-4.2"]["outcome"]) == ("fail", "pass")
    vva("check", "--project", "k")


def test_a_folder_without_the_data_is_refused(vva):
    assert "captive.csv: no such file" in vva("demo", "kvlcc2", "--data", ".", "--out", "k", status=2).err
    assert list(Path("k").iterdir()) == []
    assert "wholly synthetic" in vva("demo", "ropax", "--data", ".", "--out", "k", status=2).err
