"""Comments and action items."""

import pytest

from proceedings import AA, CHAIR, MSP, SECOND, act, draft

pytestmark = pytest.mark.usefixtures("database")


def test_comments_and_action_items_are_closed_by_those_entitled(vva, stage, monkeypatch):
    stage("plan_submitted")
    monkeypatch.delenv("VVA_PASSPHRASE")
    for target in ("H1", "SIGMA1/C2", "risks"):
        act(vva, SECOND, "comment", target, "Why [b]so[/b]?")
    act(
        vva, SECOND, "comment", "accreditation-plan/1", "Name them.", "--action-for", "proponent", "--due", "2027-01-31"
    )
    assert "did you mean 'SIGMA1/C" in act(vva, SECOND, "comment", "SIGMA1/C3", "Text", status=2).err
    assert "not a date" in act(vva, SECOND, "comment", "H1", "T", "--action-for", MSP, "--due", "31/1", status=2).err
    assert "not valid Unicode" in act(vva, SECOND, "comment", "H1", "30\udcb0", status=2).err
    assert "close action item 4, due 2027-01-31: Name them." in vva("status").out
    assert "action items on it are open (4)" in act(vva, AA, "approve", "accreditation-plan", status=2).err
    assert "only its author (Second)" in act(vva, MSP, "resolve", "1", "rejected", "--reason", "No.", status=2).err
    act(vva, MSP, "resolve", "4", "done", "--reason", "Named.")
    act(vva, CHAIR, "resolve", "1", "noted")
    assert "Chair closed it as noted" in act(vva, SECOND, "resolve", "1", "accepted", status=2).err
    assert [c["standing"] for c in vva("comments", "--json").json["comments"]] == ["noted", "open", "open", "done"]
    assert vva("comments", "--open").out.count("Why [b]so[/b]?") == 2
    assert "Done (Proponent). Named." in draft(vva, "vv-report")
