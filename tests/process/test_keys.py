"""Making, enrolling and replacing keys, and what their signatures prove."""

import json
import stat
from functools import partial
from hashlib import sha256
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey

from builders import record, write
from databases import select
from proceedings import AA, CHAIR, MSP, PASSPHRASE, PEOPLE, SECOND, act, change, enrol
from vva.api import acts
from vva.process.voting import vote
from vva.project.database import open_project, writing
from vva.project.public_keys import is_sound

pytestmark = pytest.mark.usefixtures("database")


def recast(name, **changes):
    return [person | changes if person["name"] == name else person for person in PEOPLE]


def test_a_signature_can_be_checked_from_the_manual_alone(vva, stage):
    stage("planned")
    (row,) = select("SELECT * FROM act WHERE kind = 'approve' AND subject = 'vv-plan'")
    hashes = [entry["hash"] for entry in select("SELECT hash FROM audit_entry")]
    content, covers = (json.loads(cell) if isinstance(cell, str) else cell for cell in (row["content"], row["covers"]))
    signature = row.pop("signature")
    row |= {"content": content, "covers": sha256(json.dumps(covers, sort_keys=True).encode()).hexdigest()}
    key = Ed25519PublicKey.from_public_bytes(bytes.fromhex(row["key"]))
    key.verify(bytes.fromhex(signature), b"vva act 1\n" + json.dumps(row, sort_keys=True).encode())
    assert (row["participant"], row["role"], row["at"][-6:]) == ("Controller", "scp chair", "+00:00")
    assert content["on"]["pdf"] == sha256(Path("documents/issued/vv-plan-r1.pdf").read_bytes()).hexdigest()
    assert {"criterion: SIGMA1", "section: vv_tasks", "channel: roll"} <= covers.keys()
    assert row["log_head"] in hashes


def test_a_key_is_private_and_kept_outside_any_project(vva, stage, monkeypatch):
    stage("started")
    key = Path(vva("key", "new", "Åse / Ø", "--keys", "../mine", "--json").json["key"])
    assert key.parent == Path("../mine") and stat.S_IMODE(key.stat().st_mode) == 0o600
    assert "inside a project" in vva("key", "new", AA, "--keys", "keys", status=2).err
    monkeypatch.setenv("VVA_PASSPHRASE", "short")
    assert "at least 8" in vva("key", "new", AA, status=2).err
    assert "never send the .key file" in vva("key", "enrol", key, status=2).err


def test_a_wrong_passphrase_or_an_absent_key_signs_nothing(vva, stage, monkeypatch):
    stage("plan_submitted")
    before, approval = record(), (AA, "approve", "accreditation-plan")
    assert "is not here" in act(vva, *approval, "--keys", "elsewhere", status=2).err
    monkeypatch.setenv("VVA_PASSPHRASE", "wrong horse")
    assert "wrong passphrase" in act(vva, *approval, status=2).err
    monkeypatch.delenv("VVA_PASSPHRASE")
    assert "no terminal" in act(vva, *approval, status=2).err
    assert "cannot tell which participant" in vva(*approval[1:], status=2).err
    assert record() == before
    monkeypatch.setenv("VVA_USER", "authority")
    vva(*approval[1:], "--passphrase-file", write("../p.txt", f"\ufeff{PASSPHRASE}\r\n"))


def test_the_aa_enrols_first_and_alone(vva, stage):
    stage("started")
    assert "the AA enrols its own key first" in enrol(vva, MSP, by=MSP, status=2).err
    assert "the AA enrols its own key first" in enrol(vva, AA, by=MSP, status=2).err
    enrol(vva, AA)
    public = Path(vva("key", "new", CHAIR, "--json").json["public"])
    act(vva, AA, "key", "enrol", write("mailed.pub", f"Here it is:\r\n{public.read_text()}\r\n".encode("utf-16")))
    assert "only the AA may enrol" in enrol(vva, SECOND, by=CHAIR, status=2).err
    assert "unknown participant" in enrol(vva, "Stranger", status=2).err
    copied = write("copied.pub", public.read_text().replace(CHAIR, SECOND))
    assert "enrolled before, for Chair" in act(vva, AA, "key", "enrol", copied, status=2).err


def test_editing_the_definition_gives_no_rights(vva, stage):
    stage("plan_submitted")
    change(vva, participants=recast(MSP, role="aa"))
    assert "never judges its own work" in act(vva, MSP, "approve", "accreditation-plan", status=2).err
    assert "has acted as the MSP" in enrol(vva, MSP, "--reason", "Promoted.", status=2).err
    assert "Proponent: is listed as the AA, but enrolled as the MSP" in vva("check", status=1).out


def test_a_panel_has_one_chair(vva, stage):
    stage("enrolled")
    change(vva, participants=recast(SECOND, chair=True))
    assert "Chair is the ARP chair already" in enrol(vva, SECOND, "--reason", "R", status=2).err


def test_a_lost_key_is_replaced_without_voiding_the_past(vva, stage):
    stage("gated")
    assert "only with a reason" in enrol(vva, SECOND, status=2).err
    enrol(vva, SECOND, "--reason", "The laptop was lost.")
    assert [key["standing"] for key in vva("key", "list", "--json").json["keys"] if key["name"] == SECOND] == [
        "replaced",
        "enrolled",
    ]
    assert vva("assess", "--json").json["criteria"][1]["outcome"] == "pass"
    act(vva, SECOND, "vote", "GATE2", "abstain")
    assert vva("verify", "--json").json["notes"] == []


@pytest.mark.parametrize("by", [SECOND, MSP])
def test_only_the_arp_chair_vouches_for_the_aa_s_new_key_and_verify_says_so(vva, stage, by):
    stage("plan_submitted")
    (old,) = vva("verify", "--json").json["authority_keys"]
    assert "only the AA or the ARP chair" in enrol(vva, AA, "--reason", "Lost.", by=by, status=2).err
    enrol(vva, AA, "--reason", "Lost.", by=CHAIR)
    act(vva, AA, "approve", "accreditation-plan")
    found = vva("verify", "--authority", old, "--json", status=1).json
    assert "vouched for by Chair, not by the AA" in found["notes"][0]
    vva("verify", "--authority", old.upper(), "--authority", found["authority_keys"][1])


# The points of order 1, 2, 4 and 8, two of them again with y not reduced, and a y that is on no point.
SMALL = [f"01{'00' * 31}", f"ec{'ff' * 30}7f", "00" * 32, f"{'00' * 31}80", f"ed{'ff' * 30}7f", f"ee{'ff' * 30}7f"]
SMALL += [f"c7176a703d4dd84fba3c0b760d10670f2a2053fa2c39ccc64ec7fd7792ac03{end}" for end in ("7a", "fa")]
SMALL += [f"26e8958fc2b227b045c3f489f2ef98f0d5dfac05d3c63339b13802886d53fc{end}" for end in ("05", "85")]
SMALL += [f"02{'00' * 31}"]


def test_a_key_of_small_order_is_not_enrolled(vva, stage):
    stage("enrolled")
    before = record()
    for key in SMALL:
        public = write("weak.pub", f"vva-ed25519 {key} {SECOND}")
        assert "no true Ed25519 key" in act(vva, AA, "key", "enrol", public, "--reason", "New.", status=2).err
    assert record() == before
    assert all(is_sound(Ed25519PrivateKey.generate().public_key().public_bytes_raw().hex()) for _ in range(100))


def test_nothing_signed_with_such_a_key_counts_though_an_earlier_vva_enrolled_it(vva, stage, monkeypatch):
    stage("planned")
    with monkeypatch.context() as earlier:
        earlier.setattr("vva.process.enrolment.is_sound", lambda key: True)
        act(vva, AA, "key", "enrol", write("weak.pub", f"vva-ed25519 {SMALL[0]} {SECOND}"), "--reason", "New.")
    assert "is no true key" in vva("verify").out
    found = acts.prepare(acts.read_record(open_project()), partial(vote, by=SECOND, subject="GATE1", choice="yes"))
    ballot = found.as_act(found.record.state)
    # R is the neutral point and S is 0.
    ballot.key, ballot.signature = SMALL[0], SMALL[0] + "00" * 32
    with writing(open_project()) as transaction:
        transaction.session.add(ballot)
        transaction.audit("vote", "forged", [{"kind": "act", "key": str(ballot.id)}])
    assert "does not count" in vva("status").err and "signature does not match" in vva("verify", status=1).out
