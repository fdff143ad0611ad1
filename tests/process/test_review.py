"""Votes, departures from the computed outcome, and comments."""

import pytest

from builders import write
from proceedings import (
    AA,
    CHAIR,
    MSP,
    PEOPLE,
    SCP,
    SECOND,
    THIRD,
    act,
    change,
    described,
    draft,
    enrol,
    tasks,
    text_of,
    use,
)

pytestmark = pytest.mark.usefixtures("database")


def gate(vva):
    return vva("status", "--json").json["intended_uses"][0]["requirements"][0]["details"][1]["criterion"]


def cast(vva, subject, *choices):
    for name, choice in zip((CHAIR, SECOND, THIRD), choices, strict=False):
        act(vva, name, "vote", subject, choice, "--reason", f"So thinks {name}.")


@pytest.mark.parametrize(
    ("choices", "outcome"),
    [
        ("yes", "not-assessed"),
        ("yes yes", "pass"),
        ("yes abstain", "pass"),
        ("yes no", "review"),
        ("abstain abstain", "review"),
        ("yes no no", "fail"),
        ("yes yes no", "pass"),
    ],
)
def test_a_vote_needs_a_quorum_and_a_majority(vva, stage, choices, outcome):
    stage("planned")
    cast(vva, "GATE1", *choices.split())
    assert gate(vva)["outcome"] == outcome
    assert ("Third dissents: “So thinks Third.”" in gate(vva)["reason"]) == (choices == "yes yes no")


def test_a_member_counts_once_with_their_last_ballot(vva, stage):
    stage("planned")
    cast(vva, "GATE1", "yes")
    cast(vva, "GATE1", "yes")
    assert gate(vva)["outcome"] == "not-assessed"
    cast(vva, "GATE1", "no", "no")
    assert gate(vva)["outcome"] == "fail"


def test_a_quorum_can_be_raised_but_not_lowered_even_by_dropping_members_from_the_definition(vva, stage):
    stage("planned")
    people = [person for person in PEOPLE if person["name"] not in (SECOND, THIRD)]
    change(vva, intended_uses=[use(1, ["C1", "C2"], vote={"quorum": 1}), use(2, ["C3"])], participants=people)
    cast(vva, "GATE1", "yes")
    assert "1 of 3 members took part, and the quorum is 2" in gate(vva)["reason"]
    change(vva, intended_uses=[use(1, ["C1", "C2"], vote={"quorum": 3}), use(2, ["C3"])])
    cast(vva, "GATE1", "yes", "yes")
    assert gate(vva)["outcome"] == "not-assessed"


@pytest.mark.parametrize(("after", "outcome"), [("gated", "not-assessed"), ("in_review", "pass")])
def test_a_change_of_members_bears_on_an_open_vote_but_not_on_a_closed_one(vva, stage, after, outcome):
    stage(after)
    change(vva, participants=[*PEOPLE, {"name": "Fourth", "role": "arp"}])
    enrol(vva, "Fourth")
    act(vva, AA, "key", "withdraw", SECOND, "--reason", "The key was stolen.")
    vva("assess")
    assert gate(vva)["outcome"] == outcome
    assert not any(SECOND in people for people, _ in tasks(vva))
    assert "was withdrawn" in act(vva, SECOND, "vote", "GATE1", "no", "--reason", "R", status=2).err
    vva("verify")


def test_a_withdrawn_member_s_ballot_does_not_break_a_tie(vva, stage):
    stage("in_review")
    cast(vva, "U1", "yes", "yes", "do-not-use")
    act(vva, AA, "key", "withdraw", SECOND, "--reason", "The key was stolen.")
    assert "no recommendation has a majority" in act(vva, CHAIR, "confirm", "U1", status=2).err


def test_status_names_a_quorum_that_cannot_be_reached(vva, stage):
    stage("planned")
    change(vva, intended_uses=[use(1, ["C1", "C2"], vote={"quorum": 5}), use(2, ["C3"])])
    assert "must make the vote on GATE1 possible: the panel has only 3 members" in vva("status").out


def test_the_proponent_does_not_pass_its_own_attachment(vva, stage):
    stage("planned")
    own = described()
    own["intended_uses"][0]["requirements"][0]["details"][0]["criterion"]["judged_by"] = "the proponent"
    vva("load", write("d.yaml", own))
    assert vva("assess", "--json").json["criteria"][0]["outcome"] == "review"


def test_a_yes_over_a_failed_test_needs_a_reason_and_leaves_a_reservation(vva, stage):
    stage("planned")
    failing = described()
    failing["intended_uses"][0]["requirements"][0]["details"][0]["criterion"]["judgement"] = "fail"
    vva("load", write("d.yaml", failing))
    assert "run 'vva assess'" in act(vva, CHAIR, "vote", "GATE1", "yes", status=2).err
    vva("assess")
    assert "DECAY1 did not pass" in act(vva, CHAIR, "vote", "GATE1", "yes", status=2).err
    cast(vva, "GATE1", "yes", "yes")
    found = vva("assess", "--json").json
    assert found["criteria"][1]["reservations"] == ["The ARP voted for GATE1 although these do not pass: DECAY1."]
    assert found["intended_uses"][0]["outcome"] == "fail"


def test_the_gate_takes_in_every_elemental_test_whatever_it_names(vva, stage):
    stage("planned")
    wider = described()
    wider["intended_uses"][0]["requirements"].append(
        {"id": "H9", "details": [{"id": "D9", "criterion": {"id": "TURN", "check": "turning"}}]}
    )
    vva("load", write("d.yaml", wider))
    vva("assess")
    assert "TURN did not pass" in act(vva, CHAIR, "vote", "GATE1", "yes", status=2).err


def test_no_reason_overrides_a_lost_vote_on_the_elemental_tests(vva, stage):
    stage("gated")
    cast(vva, "GATE1", "no", "no")
    act(vva, SCP, "submit", "accreditation-report")
    assert (
        "no reason overrides that" in act(vva, CHAIR, "vote", "U1", "use-as-is", "--reason", "Trust it.", status=2).err
    )


def test_a_departure_is_shown_beside_the_computed_outcome_with_its_dissent(vva, stage):
    stage("in_review")
    cast(vva, "U2", "use-with-modifications", "use-with-modifications", "yes")
    assert "only with a reason" in act(vva, CHAIR, "confirm", "U2", status=2).err
    act(vva, CHAIR, "confirm", "U2", "--reason", "A margin of 10° will be added.")
    assert "the vote is closed" in act(vva, THIRD, "vote", "U2", "abstain", status=2).err
    cast(vva, "U1", "yes", "abstain")
    act(vva, CHAIR, "confirm", "U1")
    act(vva, CHAIR, "approve", "accreditation-report")
    act(vva, CHAIR, "submit", "recommendation-letter")
    act(vva, AA, "decide", "U2", "accredit")
    letters = [text_of(f"documents/issued/{name}-letter-r1.pdf") for name in ("recommendation", "decision")]
    for text in (draft(vva, "accreditation-report"), *letters):
        for words in (
            "Use the simulation with modifications",
            "Do not use the simulation",
            "A margin of 10° will be added.",
        ):
            assert words in text
    assert "(dissent) So thinks Third." in letters[0]


def test_a_split_panel_must_vote_again(vva, stage):
    stage("in_review")
    cast(vva, "U1", "yes", "additional-vv", "do-not-use")
    assert "no recommendation has a majority" in act(vva, CHAIR, "confirm", "U1", status=2).err
    assert ([CHAIR, SECOND, THIRD], "vva vote U1 CHOICE") in tasks(vva)


def test_ballots_belong_to_one_revision_of_the_report(vva, stage):
    stage("in_review")
    cast(vva, "U1", "yes", "yes")
    act(vva, CHAIR, "return", "accreditation-report", "--reason", "Unclear.")
    act(vva, SCP, "submit", "accreditation-report")
    assert "0 of the 2 ballots" in act(vva, CHAIR, "confirm", "U1", status=2).err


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
