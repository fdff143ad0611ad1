"""A change marks exactly what depended on it."""

from pathlib import Path

import pytest

from builders import ROLL, import_ready, import_run, pair, record, roll, write, write_run
from proceedings import (
    AA,
    CHAIR,
    COVERED,
    MSP,
    PEOPLE,
    SCP,
    SECOND,
    act,
    change,
    described,
    draft,
    stale,
    tasks,
    text_of,
    use,
)

PLANS = {("approval", "accreditation-plan"), ("approval", "vv-plan")}
REPORTS = {("approval", "vv-report"), ("approval", "accreditation-report"), ("submission", "recommendation-letter")}
LENIENT = [
    {"setting": "non_rare_under_margin_percent", "value": 12, "criterion": "SIGMA2", "rationale": "It suits us."}
]

pytestmark = pytest.mark.usefixtures("database")


def verdicts_on(name):
    return {("vote", name), ("recommendation", name), ("decision", name)}


def covered(vva, *more):
    return vva("covers", *COVERED, "--condition", "C1", *more, "--json").json["covered"]


def test_a_new_run_marks_its_own_result_and_use_but_no_plan_and_no_other_vote(vva, stage):
    stage("decided")
    import_run(vva, write_run("more.csv", roll(3, std=3)))
    assert stale(vva) == {("result", "SIGMA1"), *REPORTS, *verdicts_on("U1")}
    assert covered(vva)
    assert "Since the decision, result of SIGMA1 changed" in vva("covers", *COVERED, "--condition", "C1").out


def test_a_changed_limit_marks_the_plans_too(vva, stage):
    stage("recommended")
    change(vva, tailoring=LENIENT)
    assert stale(vva) == {("result", "SIGMA2"), *PLANS, *REPORTS, ("vote", "U2"), ("recommendation", "U2")}
    assert "it is stale: " in act(vva, AA, "decide", "U1", "accredit", status=2).err
    assert tasks(vva) == [([MSP], "vva submit vv-report")]
    change(vva)
    assert stale(vva) == set()


def test_new_elemental_evidence_voids_that_vote_alone(vva, stage):
    stage("gated")
    other = described()
    other["intended_uses"][0]["requirements"][0]["details"][0]["criterion"]["file"] = str(write("other.txt", "New."))
    vva("load", write("d.yaml", other))
    assert stale(vva) == {("result", "DECAY1"), ("result", "GATE1"), ("vote", "GATE1"), ("approval", "vv-report")}
    found = vva("assess", "--json").json["criteria"][1]
    assert found["outcome"] == "not-assessed" and "2 ballots lapsed" in found["reason"]


def test_a_reworded_requirement_voids_the_ballots_under_it_but_no_computed_result(vva, stage):
    stage("gated")
    other = described()
    other["intended_uses"][1]["requirements"][0]["text"] = "Another requirement."
    vva("load", write("d.yaml", other))
    assert stale(vva) == {("result", "GATE2"), ("vote", "GATE2"), *PLANS, ("approval", "vv-report")}


@pytest.mark.parametrize(
    ("changes", "marked"),
    [
        (
            {"participants": [person | {"contact": "Room 1"} for person in PEOPLE], "documents": {"sponsor": "New"}},
            set(),
        ),
        ({"narrative": described()["narrative"] | {"vv_tasks": "Other."}}, {("approval", "vv-plan")}),
    ],
)
def test_text_marks_only_the_document_that_prints_it(vva, stage, changes, marked):
    stage("decided")
    change(vva, **changes)
    assert stale(vva) == marked


def test_a_stale_submission_cannot_be_approved(vva, stage):
    stage("plan_submitted")
    change(vva, channels=[ROLL | {"physical_limit": 200}])
    assert "channel roll changed after it was submitted" in act(vva, AA, "approve", "accreditation-plan", status=2).err


def test_criteria_changed_after_approval_are_shown_in_both_reports_with_both_outcomes(vva, stage):
    stage("gated")
    change(vva, tailoring=LENIENT)
    for document in ("vv-report", "accreditation-report"):
        act(vva, MSP if document == "vv-report" else SCP, "submit", document)
        text = text_of(sorted(Path("documents/issued").glob(f"{document}-r*.pdf"))[-1])
        assert "That alters the outcome of U2 and SIGMA2." in text
        assert "SIGMA2 ✗ fail ✓ pass" in text and "SIGMA1 ✓ pass ✓ pass" in text and "It suits us." in text
        if document == "vv-report":
            act(vva, SCP, "approve", document)
    assert "under the criteria that the AA approved" in act(vva, CHAIR, "vote", "U2", "yes", status=2).err
    act(vva, SECOND, "vote", "U1", "yes")
    vva("verify")


def test_a_failing_criterion_cannot_be_dropped_quietly(vva, stage):
    stage("gated")
    fewer = described()
    del fewer["intended_uses"][1]["requirements"][0]["details"][2]
    vva("load", write("d.yaml", fewer))
    assert '<td>SIGMA2</td> <td class="fail"><span class="outcome fail">✗ fail</span></td> <td>removed' in draft(
        vva, "vv-report"
    )


def test_diff_since_approval_names_limit_run_and_outcome_and_changes_nothing(vva, stage):
    stage("reported")
    change(vva, tailoring=LENIENT, narrative=described()["narrative"] | {"risks": "Few. <b>Or many.</b>"})
    vva("runs", "exclude", "m.csv", "--reason", "Snagged.")
    before = record()
    lines = vva("diff", "--out", "changes.html").out.splitlines()
    for line in (
        "  changed section risks: Few. → Few. <b>Or many.</b>",
        "  changed evidence of C1, run 1 state: active → excluded",
        "  changed result of SIGMA2, outcome: fail → pass",
        "  changed result of SIGMA1, C1: pass → not-assessed",
        "Designation Request, from revision 1 (approved) to now: no changes",
    ):
        assert line in lines
    assert "&lt;b&gt;Or many.&lt;/b&gt;</ins>" in Path("changes.html").read_text(encoding="utf-8")
    vva("diff", "vv-report", "--out", "changes.pdf")
    assert "It suits us." in text_of("changes.pdf")
    assert "no revision 7" in vva("diff", "vv-plan", "--from", "7", status=2).err
    assert record() == before


def test_a_new_version_is_not_covered_and_its_moved_outcomes_are_shown(vva, stage):
    stage("decided")
    import_run(vva, write_run("v2.csv", roll(5, std=3)), "--code-version", "2", source="simulation")
    import_ready(vva, pair("C2", None, 12) + pair("C3", None, 20))
    assert covered(vva) and not covered(vva, "--code-version", "2")
    assert "version 2 needs re-accreditation" in vva("status").out
    outcomes = {found["id"]: found for found in vva("assess", "--json").json["criteria"]}
    assert outcomes["GATE1"]["outcome"] == outcomes["DECAY1"]["outcome"] == "not-assessed"
    assert "was judged for version 1" in outcomes["DECAY1"]["reason"]
    (moved,) = vva("diff", "--versions", "1", "2", "--json").json["comparisons"]
    assert [tuple(d.values()) for d in moved["differences"] if "SIGMA" in d["item"]] == [
        ("result of SIGMA1", "outcome", "pass", "fail"),
        ("result of SIGMA1", "C2", "pass", "fail"),
        ("result of SIGMA2", "outcome", "fail", "pass"),
        ("result of SIGMA2", "C3", "fail", "pass"),
    ]
    assert "Outcomes that moved from version 1 to version 2" in draft(vva, "accreditation-report")
    change(vva, simulation={"name": "Code", "version": "2"})
    assert vva("assess", "--json").json["criteria"][0]["outcome"] == "not-assessed"
    assert vva("verify", "--json").json["complete"]


@pytest.mark.parametrize(
    "changes",
    [
        {"narrative": described()["narrative"] | {"limitations": "Any water."}},
        {"intended_uses": [use(1, ["C1", "C2"], statement="Any use."), use(2, ["C3"])]},
        {"intended_uses": [use(1, ["C1", "C2", "C3"]), use(2, ["C3"])]},
        {"intended_uses": [use(2, ["C3"])]},
        {"simulation": {"name": "Another code", "version": "1"}},
    ],
)
def test_a_change_of_use_or_limitations_ends_the_accreditation(vva, stage, changes):
    stage("decided")
    change(vva, **changes)
    assert not covered(vva)
    assert "it has lapsed, and needs re-accreditation" in vva("status").out
    assert "it is stale" in act(vva, CHAIR, "submit", "recommendation-letter", status=2).err


def test_approving_the_plan_again_does_not_hide_criteria_that_were_fitted_to_the_results(vva, stage):
    stage("planned")
    change(vva, channels=[ROLL | {"physical_limit": 1000}])
    act(vva, MSP, "submit", "accreditation-plan")
    assert "now that simulations have been imported" in act(vva, AA, "approve", "accreditation-plan", status=2).err
    act(vva, AA, "approve", "accreditation-plan", "--reason", "A slip of the pen.")
    page = draft(vva, "vv-report")
    assert "That alters the outcome of U2 and SIGMA2" in page and "revision 2 was approved only after" in page


def test_covers_says_when_later_evidence_fails_the_accredited_version(vva, stage):
    stage("decided")
    import_ready(vva, pair("C2", None, 5))
    assert "vva assess" in vva("status").out.partition("Next:")[2]
    vva("assess")
    first, *_ = vva("status", "--json").json["next"]
    assert (first["people"], first["command"]) == ([AA], "vva revoke U1 --reason TEXT") and "SIGMA1" in first["what"]
    for version in ("1", "2"):
        change(vva, simulation={"name": "Code", "version": version})
        assert "version 1 FAILS SIGMA1" in vva("covers", *COVERED, "--condition", "C1").out.splitlines()[1]


def test_a_judgement_of_the_old_version_is_taken_from_its_report(vva, stage):
    stage("decided")
    second = described(simulation={"name": "Code", "version": "2"})
    second["intended_uses"][0]["requirements"][0]["details"][0]["criterion"]["judgement"] = "fail"
    vva("load", write("d.yaml", second))
    assert "result of DECAY1, outcome: pass → fail" in vva("diff", "--versions", "1", "2").out


def test_a_needless_letter_that_is_returned_leaves_the_project_decided(vva, stage):
    stage("decided")
    act(vva, CHAIR, "submit", "recommendation-letter")
    act(vva, AA, "return", "recommendation-letter", "--reason", "Needless.")
    assert (vva("status", "--json").json["phase"], tasks(vva)) == ("decided", [])
