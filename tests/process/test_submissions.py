"""Submitting and returning a document, and what each revision keeps."""

import hashlib
import json
from pathlib import Path

import pytest
from pypdf import PdfReader

from proceedings import AA, MSP, act, change, text_of, use

pytestmark = pytest.mark.usefixtures("database")


def test_a_plan_without_a_gate_or_a_scope_is_not_submitted(vva, stage):
    stage("designated")
    change(vva, intended_uses=[use(1, ["C1"], vote={"gate": False}, failure_mode="")])
    error = act(vva, MSP, "submit", "accreditation-plan", status=2).err
    assert "U1: has no vote on its elemental tests" in error and "U1: failure_mode is empty" in error


def test_a_returned_revision_is_kept_and_the_record_of_changes_writes_itself(vva, stage):
    stage("plan_submitted")
    first = Path("documents/issued/accreditation-plan-r1.pdf").read_bytes()
    act(vva, AA, "return", "accreditation-plan", "--reason", "Name the risks.")
    assert "was returned: Name the risks." in vva("status").out
    change(vva, narrative={"risks": "Roll may be low."})
    act(vva, MSP, "submit", "accreditation-plan")
    act(vva, AA, "approve", "accreditation-plan")
    second = text_of("documents/issued/accreditation-plan-r2.pdf")
    assert all(
        words in second
        for words in ("Returned by Authority", "Name the risks.", "Changed: section risks", "Revision 2")
    )
    change(vva, narrative={"risks": "Roll may be high."})
    act(vva, MSP, "submit", "accreditation-plan")

    def standings():
        return [
            r["standing"] for r in vva("documents", "--json").json["revisions"] if r["document"] == "accreditation-plan"
        ]

    assert standings() == ["returned", "approved", "submitted"]
    act(vva, AA, "approve", "accreditation-plan")
    assert standings() == ["returned", "superseded", "approved"]
    assert Path("documents/issued/accreditation-plan-r1.pdf").read_bytes() == first
    (changes,) = vva("diff", "accreditation-plan", "--from", "1", "--to", "3", "--json").json["comparisons"]
    assert changes["differences"] == [
        {"item": "section risks", "field": "", "before": "Few.", "after": "Roll may be high."}
    ]


def test_an_appendix_is_the_approved_revision_whatever_has_changed_since(vva, stage):
    stage("planned")
    change(vva, narrative={"risks": "Rewritten.", "vv_tasks": "Compare again."})
    vva("report", "--document", "vv-plan")
    text = text_of("documents/vv-plan.pdf")
    assert text_of("documents/issued/accreditation-plan-r1.pdf") in text
    assert "Compare again." in text and "Rewritten." not in text
    assert "Changed since that revision: section risks" in text


def test_a_revision_names_its_snapshot_and_a_plan_s_holds_no_results(vva, stage):
    stage("reported")
    for name, results in (("vv-plan", 0), ("vv-report", 6)):
        snapshot = Path(f"documents/issued/{name}-r1.json").read_bytes()
        assert len(json.loads(snapshot)["results"]) == results
        assert (
            hashlib.sha256(snapshot).hexdigest()[:16]
            in PdfReader(f"documents/issued/{name}-r1.pdf").pages[2].extract_text()
        )
