"""Each role's story, from opening to signing, checked against the record."""

import hashlib
from pathlib import Path

import pytest

from builders import record, roll, write_run
from databases import select
from driving import play
from proceedings import AA, CHAIR, MSP, PASSPHRASE, SCP, SECOND, THIRD, act, change, described


def last_act(vva):
    entry = [entry for entry in vva("log", "--json").json["entries"] if entry["action"] != "assess"][-1]
    return entry["actor"], entry["summary"], entry["details"][0]["after"].get("reason")


@pytest.mark.slow
def test_a_member_dissents_and_loses_no_text_on_the_way(vva, stage):
    stage("in_review")
    digest = hashlib.sha256(Path("documents/issued/accreditation-report-r1.pdf").read_bytes()).hexdigest()

    async def story(tui):
        assert "Phase: accreditation" in tui.words and "U2 ✗ fail Proposed: Do not use" in tui.words
        await tui.keys("enter")
        await tui.choose(THIRD)
        await tui.sees("Waiting for you › ▸ to do Vote on the recommendation for U1")
        await tui.keys("enter")
        assert "⊘ Confirm the recommendation for U1 only the ARP chair may" in tui.words
        await tui.choose("Vote on the recommendation")
        await tui.keys("down down space ctrl+s")
        await tui.sees("departs from them only with a reason")
        await tui.keys("escape tab")
        await tui.type("Too few [runs].")
        await tui.keys("ctrl+s")
        await tui.sees("vote on U1: additional-vv")
        assert digest in tui.words.replace(" ", "")
        await tui.sign("wrong horse")
        await tui.sees("wrong passphrase")
        await tui.keys("escape pagedown pagedown")
        assert "criterion SIGMA1" in tui.words
        await tui.sign(PASSPHRASE)
        await tui.done()
        assert "Waiting for you › ▸ to do Vote on the recommendation for U2 Intended" in tui.words

    play(story)
    assert last_act(vva) == (THIRD, "vote on U1: additional-vv", "Too few [runs].")
    vva("verify")


@pytest.mark.slow
def test_the_chair_confirms_approves_and_signs_the_letter(vva, stage):
    stage("in_review")
    for name in (CHAIR, SECOND, THIRD):
        for use in ("U1", "U2"):
            act(vva, name, "vote", use, "yes")

    async def story(tui):
        for title in ("Confirm", "Confirm", "Approve the Accreditation Report", "Submit the Recommendation Letter"):
            await tui.keys("home enter")
            await tui.choose(title)
            await tui.keys("ctrl+s")
            await tui.sign(PASSPHRASE)
            await tui.done()
        assert "Nothing is waiting for you" in tui.words

    play(story, user=CHAIR)
    assert [task["people"] for task in vva("status", "--json").json["next"] if not task["optional"]] == [[AA], [AA]]


def test_the_aa_decides(vva, stage):
    stage("recommended")

    async def story(tui):
        await tui.keys("enter")
        await tui.choose("Decide on U1")
        await tui.keys("space tab tab")
        await tui.type("C2")
        await tui.keys("enter")
        await tui.sign(PASSPHRASE)
        await tui.done()
        assert "The AA on version 1" in tui.words

    play(story, user=AA, size=(200, 60))
    assert vva("status", "--json").json["decisions"][0]["standing"] == "accredited"
    assert "left out C2" in vva("covers", "--code-version", "1", "--failure-mode", "x", "--condition", "C2").out


@pytest.mark.slow
def test_the_scp_chair_sees_what_changed_since_signing_and_returns_the_plan(vva, stage):
    stage("planned")
    change(vva, narrative=described()["narrative"] | {"vv_tasks": "Skip the comparison."})
    act(vva, MSP, "submit", "vv-plan")

    async def story(tui):
        await tui.keys("enter")
        await tui.choose("See what changed")
        await tui.sees(
            "Since you last signed: from revision 1 (approved) to now changed section vv_tasks − "
            "Compare. + Skip the comparison."
        )
        await tui.keys("enter")
        await tui.choose("Return the V&V Plan")
        await tui.type("Do compare.")
        await tui.keys("ctrl+s")
        await tui.sign(PASSPHRASE)
        await tui.done()

    play(story, user=SCP, size=(120, 50))
    assert last_act(vva) == (SCP, "V&V Plan, revision 2, returned", "Do compare.")


@pytest.mark.slow
@pytest.mark.floors
def test_the_proponent_edits_imports_assesses_and_submits(vva, stage):
    stage("planned")
    write_run("more.csv", roll(7, std=3))

    async def story(tui):
        await tui.keys("2 down enter escape a")
        await tui.choose("Add a detailed requirement")
        for text in ("D9", "Rare.", "A90", "RARE1", "Met.", "four-box", "motions: seldom"):
            await tui.type(text)
            await tui.keys("tab")
        await tui.keys("ctrl+s")
        await tui.sees("'seldom' is not allowed")
        await tui.keys("escape")
        tui.app.screen.inputs["criterion.settings"].text = "motions: rare"
        await tui.keys("ctrl+s")
        await tui.done()
        await tui.keys("1 a")
        await tui.choose("Import")
        await tui.type("more.csv")
        tui.app.screen.inputs["source"].value, tui.app.screen.inputs["condition"].value = "simulation", "C1"
        before = record()
        await tui.keys("ctrl+s")
        await tui.sees("If you import: 1 run added")
        assert record() == before
        await tui.keys("enter")
        await tui.done()
        await tui.keys("a")
        await tui.choose("Assess")
        await tui.done()
        await tui.keys("home enter")
        await tui.choose("Submit the V&V Report")
        await tui.keys("ctrl+s")
        await tui.sign(PASSPHRASE)
        await tui.done()

    play(story, user=MSP)
    entries = vva("log", "--json").json["entries"][-4:]
    assert [(entry["actor"], entry["action"]) for entry in entries] == [
        (MSP, action) for action in ("load", "import", "assess", "submit")
    ]
    assert vva("assess", "--json").json["criteria"][3]["id"] == "RARE1"


@pytest.mark.slow
def test_a_draft_that_was_put_off_does_not_undo_what_another_wrote_meanwhile(vva, stage):
    stage("enrolled")

    def risks():
        return select("SELECT text FROM narrative WHERE section = 'risks'")[0]["text"]

    async def opened(tui):
        await tui.keys("7 slash r i s k s enter enter")
        await tui.choose("Write the section risks")

    async def put_off(tui):
        await opened(tui)
        await tui.type("Mine. ")
        await tui.keys("escape")

    async def taken_up(tui):
        await opened(tui)
        await tui.keys("ctrl+s")
        await tui.sees("it now reads: Theirs.")
        assert "Theirs." in risks()
        await tui.keys("escape")
        await tui.sees("Mine. Few.")
        await tui.keys("ctrl+s")
        await tui.done()

    play(put_off, user=MSP)
    change(vva, narrative={"risks": "Theirs."})
    play(taken_up, user=MSP)
    assert "Mine. Few." in risks()


@pytest.mark.slow
def test_an_edit_is_refused_over_another_s_and_an_unsent_comment_outlives_the_program(vva, stage):
    stage("enrolled")

    async def first(tui):
        await tui.keys("7 slash r i s k s enter enter")
        await tui.choose("Write the section risks")
        await tui.type("Mine. ")
        change(vva, narrative={"risks": "Theirs."})
        await tui.keys("ctrl+s")
        await tui.sees("it now reads: Theirs.")
        await tui.keys("escape")
        await tui.sees("Mine. Few.")
        await tui.keys("escape 2 c")
        await tui.type("Half a thought")

    async def second(tui):
        await tui.keys("2 c")
        await tui.sees("Half a thought")
        await tui.keys("ctrl+s")
        await tui.done()
        await tui.keys("8 enter")
        await tui.choose("Close comment 1")
        await tui.keys("space ctrl+s")
        await tui.done()

    play(first, user=SECOND)
    play(second, user=SECOND)
    (found,) = vva("comments", "--json").json["comments"]
    assert (found["target"], found["text"], found["standing"]) == ("U1", "Half a thought", "accepted")
