"""The panel's vote on a recommendation, and its departures from the computed outcome."""

import pytest

from proceedings import AA, CHAIR, SCP, SECOND, THIRD, act, cast, draft, tasks, text_of

pytestmark = pytest.mark.usefixtures("database")


def test_a_withdrawn_member_s_ballot_does_not_break_a_tie(vva, stage):
    stage("in_review")
    cast(vva, "U1", "yes", "yes", "do-not-use")
    act(vva, AA, "key", "withdraw", SECOND, "--reason", "The key was stolen.")
    assert "no recommendation has a majority" in act(vva, CHAIR, "confirm", "U1", status=2).err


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
