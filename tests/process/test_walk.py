"""The whole process, and each step that it refuses."""

import pytest

import proceedings
from builders import record
from proceedings import (
    AA,
    CHAIR,
    COVERED,
    MSP,
    PEOPLE,
    SCP,
    SECOND,
    THIRD,
    act,
    change,
    draft,
    enrol,
    tasks,
    text_of,
    use,
)

ARP = [CHAIR, SECOND, THIRD]
AFTER = {
    "started": (
        "request",
        [([AA], "vva key new NAME, then vva key enrol FILE.pub"), ([MSP], "vva submit designation-request")],
    ),
    "enrolled": ("request", [([MSP], "vva submit designation-request")]),
    "designated": ("designation", [([*ARP, MSP], "vva submit accreditation-plan")]),
    "plan_submitted": ("designation", [([AA], "vva approve accreditation-plan")]),
    "planned": (
        "execution",
        [(ARP, "vva vote GATE1 CHOICE"), (ARP, "vva vote GATE2 CHOICE"), ([MSP], "vva submit vv-report")],
    ),
    "reported": ("execution", [(ARP, "vva vote GATE1 CHOICE"), (ARP, "vva vote GATE2 CHOICE")]),
    "gated": ("execution", [([SCP], "vva submit accreditation-report")]),
    "in_review": ("accreditation", [(ARP, "vva vote U1 CHOICE"), (ARP, "vva vote U2 CHOICE")]),
    "recommended": ("accreditation", [([AA], f"vva decide {name} accredit|deny|more") for name in ("U1", "U2")]),
    "decided": ("decided", []),
}

pytestmark = pytest.mark.usefixtures("database")


@pytest.mark.parametrize("name", [step.__name__ for step in proceedings.STAGES])
def test_after_each_stage_status_says_who_is_next_and_the_record_verifies(vva, stage, name):
    stage(name)
    status = vva("status", "--json").json
    assert (status["phase"], tasks(vva)) == AFTER[name]
    assert status["stale"] == []
    assert vva("verify", "--json").json["complete"]


def test_the_walk_ends_in_a_decision_for_each_use_which_can_be_revoked(vva, stage):
    stage("decided")
    assert [(d["use"], d["standing"]) for d in vva("status", "--json").json["decisions"]] == [
        ("U1", "accredited"),
        ("U2", "denied"),
    ]
    letter = text_of("documents/issued/decision-letter-r2.pdf")
    assert all(
        words in letter
        for words in (
            "Accredited",
            "Accreditation denied",
            "It under-predicts roll.",
            "length 130 to 150 m",
            "Deep water.",
        )
    )
    assert "Use the simulation as it is" in text_of("documents/issued/recommendation-letter-r1.pdf")
    assert "On schedule." in text_of("documents/issued/vv-report-r1.pdf")
    assert vva("covers", *COVERED, "--condition", "C1", "--json").json["covered"]
    act(vva, AA, "revoke", "U1", "--reason", "A fault was found.")
    assert "revoked the accreditation: A fault was found." in vva("covers", *COVERED, "--condition", "C1").out
    assert "Accreditation revoked" in text_of("documents/issued/decision-letter-r3.pdf")
    assert "needs a new letter" in act(vva, AA, "decide", "U1", "accredit", status=2).err
    vva("verify")


@pytest.mark.parametrize(
    ("after", "refusals"),
    [
        (
            "started",
            [
                (MSP, "submit designation-request", "has no enrolled key"),
                ("Stranger", "comment U1 Text", "no participant"),
            ],
        ),
        (
            "enrolled",
            [
                (AA, "submit designation-request", "only the MSP or another participant may"),
                (AA, "approve designation-request", "none has been submitted"),
                (CHAIR, "submit accreditation-plan", "before the Designation Request is approved"),
                (MSP, "submit configuration-management-plan", "before the Designation Request is approved"),
                (CHAIR, "key withdraw Third --reason R", "only the AA may"),
                (AA, "key withdraw Authority --reason R", "cannot withdraw itself"),
                (AA, "submit decision-letter", "each decision issues one"),
                (MSP, "submit vv-plans", "did you mean 'vv-plan'"),
            ],
        ),
        (
            "plan_submitted",
            [
                (MSP, "approve accreditation-plan", "the MSP never judges its own work"),
                (CHAIR, "approve accreditation-plan", "only the AA may"),
                (SCP, "return accreditation-plan --reason R", "only the AA may"),
                (AA, "return accreditation-plan", "returned only with comments"),
                (CHAIR, "submit accreditation-plan", "nothing in it has changed"),
                (MSP, "submit vv-plan", "revision 1 is still in review"),
                (SCP, "review --reason R", "before the V&V Plan is approved"),
                (CHAIR, "vote GATE1 yes", "before the V&V Plan is approved"),
                (MSP, "submit vv-report", "before the V&V Plan is approved"),
            ],
        ),
        (
            "planned",
            [
                (SCP, "approve vv-plan", "approved already"),
                (SCP, "submit vv-report", "only the MSP may"),
                (MSP, "review --reason R", "only the SCP may"),
                (MSP, "vote GATE1 yes", "the MSP never judges its own work"),
                (SCP, "vote GATE1 yes", "only the ARP may"),
                (AA, "vote GATE1 yes", "only the ARP may"),
                (CHAIR, "vote GATE1 no", "needs a reason"),
                (CHAIR, "vote GATE1 maybe", "choose from yes, no or abstain"),
                (CHAIR, "vote SIGMA1 yes", "no vote on 'SIGMA1'"),
                (CHAIR, "vote U1 yes", "none has been submitted"),
                (SCP, "submit accreditation-report", "before the V&V Report is approved"),
            ],
        ),
        (
            "reported",
            [
                (SCP, "submit accreditation-report", "0 of the 2 ballots"),
                (MSP, "submit accreditation-report", "only the SCP may"),
            ],
        ),
        (
            "in_review",
            [
                (MSP, "vote U1 yes", "the MSP never judges its own work"),
                (THIRD, "vote GATE1 no --reason R", "the vote is closed"),
                (THIRD, "vote U1 no", "names the recommendation"),
                (THIRD, "vote U2 use-as-is", "departs from them only with a reason"),
                (SECOND, "confirm U1", "only the ARP chair may"),
                (CHAIR, "confirm U1", "no quorum"),
                (CHAIR, "approve accreditation-report", "confirmed no recommendation for U1 and U2"),
                (SCP, "approve accreditation-report", "only the ARP chair may"),
                (CHAIR, "submit recommendation-letter", "before the Accreditation Report is approved"),
                (AA, "decide U1 accredit", "before the Accreditation Report is approved"),
            ],
        ),
        (
            "recommended",
            [
                (THIRD, "vote U1 yes", "approved already"),
                (CHAIR, "decide U1 accredit", "only the AA may"),
                (MSP, "decide U1 accredit", "only the AA may"),
                (AA, "approve recommendation-letter", "'vva decide'"),
                (AA, "decide U2 accredit --reason R", "the ARP recommends do-not-use"),
                (AA, "decide U1 deny", "needs a reason"),
                (AA, "decide U1 accredit --except C3", "unknown condition of U1"),
                (AA, "decide U1 accredit --except C1 --except C2", "leave no condition"),
                (AA, "decide U9 accredit", "unknown intended use"),
                (AA, "revoke U1 --reason R", "no accreditation to revoke"),
            ],
        ),
        (
            "decided",
            [
                (AA, "decide U1 deny --reason R", "decided 'accredit'"),
                (AA, "revoke U1", "only with a reason"),
                (CHAIR, "revoke U1 --reason R", "only the AA may"),
                (AA, "return recommendation-letter --reason R", "a decision rests on it"),
            ],
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_action_out_of_order_or_role_is_refused_with_its_reason(vva, stage, after, refusals):
    stage(after)
    before = record()
    for name, command, reason in refusals:
        assert reason in act(vva, name, *command.split(), status=2).err, command
    assert record() == before


def test_without_an_scp_its_duties_pass_to_the_arp_and_never_to_the_msp(vva, stage):
    stage("started")
    people = [person for person in PEOPLE if person["name"] in (AA, CHAIR, MSP)]
    only = use(1, ["C1"])
    only["requirements"][0]["details"][0]["criterion"]["judged_by"] = CHAIR
    change(vva, participants=people, intended_uses=[only])
    for person in people:
        enrol(vva, person["name"])
    proceedings.designated(vva)
    for document, approver in (("accreditation-plan", AA), ("vv-plan", CHAIR), ("vv-report", CHAIR)):
        act(vva, MSP, "submit", document)
        assert "never judges its own work" in act(vva, MSP, "approve", document, status=2).err
        act(vva, approver, "approve", document)
    act(vva, CHAIR, "vote", "GATE1", "yes")
    assert "only the ARP may" in act(vva, MSP, "submit", "accreditation-report", status=2).err
    assert tasks(vva) == [([CHAIR], "vva submit accreditation-report")]
    vva("verify")


def test_every_letter_can_be_drafted_before_anything_is_signed(vva, stage):
    stage("started")
    assert "No decision has been made" in draft(vva, "decision-letter")
    assert "for the Accreditation Review Panel to confirm" in draft(vva, "recommendation-letter")
    assert "Large roll" in draft(vva, "designation-request")
    assert "versions are never pooled" in draft(vva, "configuration-management-plan")


def test_the_aa_may_ask_for_more_and_decide_on_the_answer(vva, stage):
    stage("recommended")
    act(vva, AA, "decide", "U1", "more", "--reason", "Which loading?")
    assert ([CHAIR], "vva submit recommendation-letter") in tasks(vva)
    assert not vva("covers", *COVERED, "--condition", "C1", "--json").json["covered"]
    act(vva, CHAIR, "submit", "recommendation-letter", "--reason", "Full load.")
    act(vva, AA, "decide", "U1", "accredit", "--except", "C2")
    assert vva("covers", *COVERED, "--condition", "C1", "--json").json["covered"]
    assert "the AA left out C2" in vva("covers", *COVERED, "--condition", "C2").out
