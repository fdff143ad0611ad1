"""A criterion that the panel decides: its quorum, its majority, and the tests that it takes in."""

import pytest

from builders import write
from proceedings import AA, CHAIR, PEOPLE, SECOND, THIRD, act, cast, change, described, enrol, tasks, use

pytestmark = pytest.mark.usefixtures("database")


def gate(vva):
    return vva("status", "--json").json["intended_uses"][0]["requirements"][0]["details"][1]["criterion"]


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


def test_status_names_a_quorum_that_cannot_be_reached(vva, stage):
    stage("planned")
    change(vva, intended_uses=[use(1, ["C1", "C2"], vote={"quorum": 5}), use(2, ["C3"])])
    assert "must make the vote on GATE1 possible: the panel has only 3 members" in vva("status").out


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
