"""Adopting a later edition of the methods, and the faults that an earlier one may not hide."""

import re
import shutil
from pathlib import Path

import pytest

import proceedings
from builders import LATEST, import_run, record, roll, run_vva, start, write, write_run
from driving import play
from old_formats import every_check_0002, format_0002
from proceedings import AA, CHAIR, COVERED, SCP, SECOND, act, draft, stale, text_of
from vva.assessment.editions import EDITIONS, Edition, NewDefault

MOVED = "U1 from pass to review; the proposal for U1 from use-as-is to additional-vv; SIGMA1 from pass to review; "
MOVED += "SIGMA1 in C1 from pass to null"
signed = pytest.mark.xdist_group("first-edition")


def text_in(html):
    return re.sub("<.*?>", "", html)


def moves(found):
    return {(move["item"], move["field"], move["before"], move["after"]) for move in found["moved"]}


@pytest.fixture
def same_intervals(monkeypatch):
    """The latest edition, but for the one default that changes every number from runs."""
    defaults = tuple(new for new in EDITIONS[2].defaults if new.setting != "intervals")
    monkeypatch.setitem(EDITIONS, 2, Edition(EDITIONS[2].since, defaults))


@pytest.fixture(scope="module")
def stages(tmp_path_factory):
    return tmp_path_factory.mktemp("first-edition")


@pytest.fixture
def first_edition(vva, stages, tmp_path, monkeypatch):
    """As `stage`, but made under edition 1; and the model test of C1 is twice as long as its simulation."""
    monkeypatch.setenv("VVA_KEYS", str(stages / "keys"))
    monkeypatch.setenv("VVA_PASSPHRASE", proceedings.PASSPHRASE)
    if not (stages / "decided").exists():
        with monkeypatch.context() as earlier:
            for number in range(2, LATEST + 1):
                earlier.delitem(EDITIONS, number)
            earlier.chdir(write(stages / "work/d.yaml", "").parent)
            for step in proceedings.STAGES:
                step(run_vva)
                if step is proceedings.planned:
                    import_run(run_vva, write_run("m2.csv", roll(3, std=3)))
                shutil.copytree(".", stages / step.__name__)

    def copy(name):
        monkeypatch.chdir(shutil.copytree(stages / name, tmp_path / "project"))

    return copy


def test_a_new_project_has_the_latest_edition_and_nothing_to_adopt(vva, database):
    start(vva)
    before = record()
    for options in ((), ("--adopt",)):
        found = vva("methods", "--json", *options).json
        assert (found["edition"], found["latest"], found["moved"], found["adopted"]) == (LATEST, LATEST, [], False)
    assert record() == before and "edition" not in vva("status").out


def test_an_edition_that_changes_a_result_leaves_a_project_of_the_first_release_untouched(vva, database, monkeypatch):
    """C2's two intervals are each ±1°, so together ±1.41°: inside Box 4 at 5° and outside it at 1°."""
    format_0002(on_server=database == "postgresql")
    before, status, outcomes = record(), vva("status", "--json").json, vva("assess", "--json").json
    stricter = NewDefault("non_rare_uncertainty_percent", 1.0, "Stricter.")
    monkeypatch.setitem(EDITIONS, 2, Edition("9.0", (stricter,)))
    assert (vva("status", "--json").json, vva("assess", "--json").json) == (status, outcomes)
    assert (status["stale"], status["phase"], status["edition"]) == ([], "decided", 1)
    found = vva("verify", "--json").json
    assert (found["ok"], found["complete"], found["checked"]["results"]) == (True, True, 24)
    assert "SIGMA1 in C2 from pass to null" in found["later_edition"][0]
    assert ("result of SIGMA1", "C2", "pass", "null") in moves(vva("methods", "--json").json)
    assert record() == before
    vva("methods", "--adopt")
    assert [use["outcome"] for use in vva("assess", "--json").json["intended_uses"]] == ["review", "fail"]
    assert vva("verify", "--json").json["checked"]["results"] == 24


def test_an_edition_can_change_a_check_s_setting_and_others_that_rest_on_it_follow(vva, monkeypatch):
    """The simulation stops in 10% less time, and its criterion states no tolerance. AC18 is the checklist."""
    every_check_0002()
    defaults = (NewDefault("tolerance_percent", 5.0, "Stricter.", check="stopping"),)
    monkeypatch.setitem(EDITIONS, 2, Edition("9.0", defaults))
    found = vva("methods", "--adopt", "--json").json
    assert found["changed"] == vva("status", "--json").json["due"] == ["AC16", "AC18"]
    assert moves(found) == {("result of AC16", field, "pass", "fail") for field in ("outcome", "CALM")}


@pytest.mark.usefixtures("same_intervals")
def test_adopting_an_edition_that_moves_nothing_makes_nothing_stale(vva, database):
    format_0002(on_server=database == "postgresql")
    before = vva("assess", "--json").json
    found = vva("methods", "--adopt", "--json").json
    assert (found["edition"], found["moved"], found["changed"], found["stale"]) == (LATEST, [], [], [])
    status, verdict = vva("status", "--json").json, vva("verify", "--json").json
    assert (status["stale"], status["due"], status["phase"], status["edition"]) == ([], [], "decided", LATEST)
    assert (verdict["complete"], verdict["checked"]["results"], verdict["later_edition"]) == (True, 24, [])
    assert vva("assess", "--json").json == before
    assert "That alters no outcome" in draft(vva, "vv-report")


@signed
def test_an_old_edition_does_not_hide_the_fault(vva, first_edition):
    first_edition("recommended")
    assert "a later one exists" in vva("status").out and not stale(vva)
    assert MOVED in vva("verify").out
    assert MOVED in text_in(draft(vva, "accreditation-report"))
    write("templates/document.html", "<html><body><p>A house style that says nothing.</p></body></html>")
    assert MOVED in text_in(draft(vva, "vv-report"))
    Path("templates/document.html").unlink()
    assert MOVED in act(vva, AA, "decide", "U1", "accredit").err
    assert MOVED in text_of("documents/issued/decision-letter-r1.pdf")
    (answer, _) = vva("covers", *COVERED, "--condition", "C1", "--json").json["intended_uses"]
    assert answer["covered"] and MOVED in answer["cautions"][0]


@signed
def test_adopting_makes_stale_only_what_moved(vva, first_edition):
    first_edition("decided")
    before = record()
    foreseen = vva("methods", "--adopt", "--dry-run", "--json").json
    assert record() == before and (foreseen["edition"], foreseen["changed"]) == (1, ["SIGMA1"])
    assert vva("methods", "--adopt", "--json").json == foreseen | {"edition": LATEST, "adopted": True}
    expected = {("result", "SIGMA1"), ("vote", "U1"), ("recommendation", "U1"), ("decision", "U1")}
    expected |= {
        ("approval", "vv-report"),
        ("approval", "accreditation-report"),
        ("submission", "recommendation-letter"),
    }
    assert stale(vva) == expected == {(overtaken["kind"], overtaken["subject"]) for overtaken in foreseen["stale"]}
    assert "result of SIGMA1: edition of the methods changed" in vva("status").out
    assert "it changes the result of SIGMA1" in vva("log", "--json").json["entries"][-1]["summary"]
    assert [use["outcome"] for use in vva("assess", "--json").json["intended_uses"]] == ["review", "fail"]
    assert "no longer passes SIGMA1" in vva("covers", *COVERED, "--condition", "C1").out
    found = vva("verify", "--json").json
    assert (found["ok"], found["complete"], found["checked"]["results"]) == (True, True, 24)
    (caution,) = found["later_edition"]
    assert caution.startswith("The accreditation of U1 for version 1 rests on edition 1") and MOVED in caution
    assert MOVED in vva("covers", *COVERED, "--condition", "C1").out


@signed
@pytest.mark.parametrize(
    "later",
    [
        {"tailoring": [{"setting": "minimum_exposure_percent", "value": 0, "rationale": "As before."}]},
        {"simulation": {"name": "Code", "version": "2"}},
    ],
)
def test_no_later_change_hides_the_fault_of_a_standing_accreditation(vva, first_edition, later):
    first_edition("decided")
    proceedings.change(vva, **later)
    for adopting in ((), ("--adopt",)):
        found = vva("methods", "--json", *adopting).json
        assert found["moved"] == [] and MOVED in found["cautions"][0]
        assert MOVED in vva("covers", *COVERED, "--condition", "C1").out and MOVED in vva("verify").out
        letter = text_in(draft(vva, "decision-letter"))
        assert MOVED in letter and "would change no outcome" not in letter
        assert MOVED in vva("export", "--results", "--out", "../results.csv").err
        assert MOVED in Path("../results.csv").read_text(encoding="utf-8")
    assert "The accreditation of U1 for version 1 rests on methods from before" in vva("status").out


@signed
def test_a_report_says_that_tailoring_is_why_nothing_would_move(vva, first_edition):
    first_edition("planned")
    proceedings.change(vva, tailoring=[{"setting": "minimum_exposure_percent", "value": 0, "rationale": "As now."}])
    for said in (text_in(draft(vva, "vv-report")), vva("methods").out, vva("verify").out):
        assert "tailors minimum_exposure_percent, and so overrules" in said


def test_other_intervals_make_stale_only_what_rests_on_runs(vva):
    format_0002(on_server=False)
    found = vva("methods", "--adopt", "--json").json
    assert (found["moved"], found["changed"]) == ([], ["SIGMA1"]) and vva("verify", "--json").json["complete"]


@pytest.mark.usefixtures("same_intervals")
def test_a_change_that_is_undone_after_adopting_leaves_nothing_stale(vva):
    format_0002(on_server=False)
    vva("runs", "exclude", 2, "--reason", "Doubtful.")
    vva("methods", "--adopt")
    vva("runs", "restore", 2)
    assert stale(vva) == set() and vva("verify", "--json").json["complete"]


@signed
def test_the_reports_disclose_an_adoption_even_after_the_plan_is_approved_again(vva, first_edition):
    first_edition("planned")
    vva("methods", "--adopt")
    act(vva, CHAIR, "submit", "accreditation-plan")
    assert "it changes edition of the methods" in act(vva, AA, "approve", "accreditation-plan", status=2).err
    act(vva, AA, "approve", "accreditation-plan", "--reason", "Better.")
    report = draft(vva, "vv-report")
    assert "The methods were changed after they had been approved" in report
    assert f"Edition {LATEST} was adopted in place of edition 1" in report
    assert "That alters the outcome of SIGMA1." in report


def test_a_pass_that_only_the_adopted_edition_gives_needs_a_reason(vva, stage, monkeypatch):
    """U2's simulation is 10° low."""
    stage("planned")
    lenient = NewDefault("non_rare_under_margin_percent", 11.0, "Lenient.")
    monkeypatch.setitem(EDITIONS, LATEST + 1, Edition("9.0", (lenient,)))
    assert ("result of SIGMA2", "outcome", "fail", "pass") in moves(vva("methods", "--adopt", "--json").json)
    for step in (proceedings.reported, proceedings.gated, proceedings.in_review):
        step(vva)
    assert "the outcome of U2 is 'fail'" in act(vva, SECOND, "vote", "U2", "yes", status=2).err


@signed
def test_a_false_claim_that_nothing_moved_is_caught(vva, first_edition, monkeypatch):
    first_edition("decided")
    with monkeypatch.context() as forged:
        forged.setattr("vva.process.adoption._is_same", lambda old, new: True)
        vva("methods", "--adopt")
    (problem,) = vva("verify", "--json", status=1).json["problems"]
    assert problem["where"] == "result of SIGMA1" and "recorded as pass, and comes out as review" in problem["why"]


@signed
def test_the_tui_shows_what_would_move_and_adopts(vva, first_edition):
    first_edition("decided")

    async def story(tui):
        await tui.sees("a later edition of the methods")
        await tui.keys("enter")
        await tui.sees("SIGMA1 in C1 from pass to null")
        await tui.keys("enter")
        await tui.done()
        assert vva("methods", "--json").json["edition"] == 1
        await tui.keys("a")
        await tui.choose("Adopt")
        await tui.sees("Adopt it, for good")
        await tui.keys("enter")
        await tui.sees("Assess: 1 criterion has no current result")
        await tui.keys("a")
        await tui.choose("See what a later edition")
        await tui.sees("The accreditation of U1 for version 1 rests on edition 1")

    play(story, user=SCP)
    assert vva("log", "--json").json["entries"][-1]["actor"] == SCP
