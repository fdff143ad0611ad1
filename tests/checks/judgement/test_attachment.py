"""A file known by its hash, and a named person's judgement of it."""

import hashlib
from pathlib import Path

import pytest

from builders import criterion, intended_use, judged, reload, start, write
from proceedings import described


def test_an_attachment_is_kept_by_its_hash_and_must_stay_the_same(vva):
    start(vva, criteria=[judged("pass")])
    Path("minutes.txt").unlink()
    kept = Path("attachments", hashlib.sha256(b"Minutes.").hexdigest() + ".txt")
    assert intended_use(vva)["outcome"] == "pass"
    kept.write_text("Other minutes.")
    assert intended_use(vva, "status")["outcome"] == "not-assessed"
    assert "altered" in criterion(vva)["reason"]
    reload(vva, criteria=[judged("pass")])
    assert intended_use(vva)["outcome"] == "pass"


def test_a_judgement_does_not_carry_over_to_other_content(vva):
    pinned = judged("pass") | {"sha256": hashlib.sha256(b"Minutes.").hexdigest()}
    start(vva, criteria=[pinned])
    write("minutes.txt", "Other minutes.")
    assert "is not the file that was judged" in reload(vva, criteria=[pinned], status=2).err


@pytest.mark.usefixtures("database")
def test_the_proponent_does_not_pass_its_own_attachment(vva, stage):
    stage("planned")
    self_judged = described()
    self_judged["intended_uses"][0]["requirements"][0]["details"][0]["criterion"]["judged_by"] = "the proponent"
    vva("load", write("d.yaml", self_judged))
    assert vva("assess", "--json").json["criteria"][0]["outcome"] == "review"
