"""What is signed is what was shown."""

import hashlib
import json
from pathlib import Path

import pytest

from builders import record
from proceedings import AA, MSP, PASSPHRASE, act, change, described

pytestmark = pytest.mark.usefixtures("database")


def test_a_dry_run_shows_what_would_be_signed(vva, stage):
    stage("plan_submitted")
    before, pdf = record(), Path("documents/issued/accreditation-plan-r1.pdf").read_bytes()
    shown = act(vva, AA, "approve", "accreditation-plan", "--dry-run").out
    assert hashlib.sha256(pdf).hexdigest() in shown and "6 criteria" in shown and "own templates: outline.yaml" in shown
    assert record() == before


def test_what_changed_while_the_passphrase_was_typed_is_not_signed(vva, stage, monkeypatch):
    stage("plan_submitted")

    def meanwhile(*_):
        change(vva, narrative=described()["narrative"] | {"risks": "Other."})
        monkeypatch.setattr("vva.cli.signing.passphrase", lambda *_: PASSPHRASE)
        act(vva, MSP, "submit", "accreditation-plan")
        return PASSPHRASE

    monkeypatch.setattr("vva.cli.signing.passphrase", meanwhile)
    error = act(vva, AA, "approve", "accreditation-plan", status=2).err
    assert "has changed in the meantime" in error and "Accreditation Plan, revision 2, submitted" in error
    assert "approved" not in json.dumps(vva("documents", "--json").json["revisions"][1:])
