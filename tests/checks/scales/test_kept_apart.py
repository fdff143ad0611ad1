"""Trials and models at other scales stay out of the model test's criteria and scope. All data are synthetic."""

from pathlib import Path

import pytest

import analytic_runs as runs
from builders import (
    NON_RARE,
    criteria,
    import_ready,
    import_run,
    intended_use,
    judged,
    outcomes,
    pair,
    reload,
    roll,
    standings,
    start,
    write_run,
)
from proceedings import COVERED, SEA, change, described
from seaway_cases import page
from trials import both
from vva.evidence.questions import _scales
from vva.project.tables import UNASKED, Run

TRIALS = {"check": "full-scale-trials"}
C1, T1 = {"id": "C1", **SEA}, {"id": "T1", "evidence": "trial", **SEA}


def questions(vva):
    return vva("check", status=1).out


def test_a_trial_is_in_no_tally_and_no_scope_and_cannot_go_unnoticed(vva):
    start(vva, conditions=[C1, T1], use={"conditions": ["C1"]})
    import_ready(vva, pair("C1", 20, 20) + pair("T1", 20, 10))
    found = intended_use(vva)
    assert "1 of 1 condition" in criteria(vva)[0]["reason"]
    assert (found["scope"]["inside"], found["scope"]["outside"]) == (["C1"], {})
    assert found["recommendation"] == "use-with-modifications"
    assert "No criterion judges T1 (full-scale trial)" in str(found)
    reload(vva, conditions=[C1, T1], criteria=[NON_RARE, TRIALS])
    assert (outcomes(vva), intended_use(vva)["recommendation"]) == (["pass", "fail"], "do-not-use")
    assert "model test" not in str(criteria(vva)[1]).casefold()
    assert "Difference in σ, simulation minus full-scale trial" in page(vva)


@pytest.mark.parametrize("inside", [[], ["Calm"]])
def test_a_trial_that_passes_neither_widens_nor_narrows_the_scope(vva, inside):
    start(vva, conditions=[{"id": "Calm"}, C1, T1], criteria=[TRIALS, *(judged("pass") for _ in inside)])
    import_ready(vva, pair("T1", 20, 20))
    assert (intended_use(vva)["outcome"], intended_use(vva)["scope"]["inside"]) == ("pass", inside)


def test_calling_a_test_a_trial_or_the_reverse_leaves_its_evidence_unconfirmed(vva):
    start(vva, conditions=[C1, T1])
    import_ready(vva, pair("C1", 20, 10) + pair("T1", 21, 21))
    reload(vva, conditions=[C1 | {"evidence": "trial"}, T1 | {"evidence": "model test"}])
    asked = " ".join(questions(vva).split())
    assert "was 'model test, in deep water' and is now 'full-scale trial, in deep water'" in asked
    assert "was 'full-scale trial, in deep water' and is now 'model test, in deep water'" in asked
    import_ready(vva, pair("C1", 20.1, 10) + pair("T1", 21.1, 21))
    assert outcomes(vva) == ["not-assessed"]
    vva("runs", "confirm", "--reason", "They were mixed up.")
    assert outcomes(vva) == ["pass"]


def test_a_manoeuvre_on_trial_counts_only_where_it_is_named_and_is_never_pooled(vva):
    checks = [
        {"check": name} | named
        for named in ({}, {"conditions": ["C1", "T1"]})
        for name in ("stopping", "manoeuvring-errors")
    ]
    start(vva, conditions=[{"id": "C1"}, {"id": "T1", "evidence": "trial"}], criteria=checks)
    both(vva, "stopping", runs.stop(), runs.stop(stop_s=510))
    both(vva, "stopping", runs.stop(stop_s=400), runs.stop(stop_s=300), "T1")
    assert outcomes(vva) == ["pass", "pass", "fail", "fail"]
    assert "25.0% over 3 values in deep water (full-scale trial)" in criteria(vva)[3]["reason"]


def test_runs_at_two_scales_in_one_condition_are_an_open_question(vva):
    start(vva, conditions=[{"id": "C1"}, {"id": "T1", "evidence": "trial"}])
    for seed, scale in ((1, 4), (2, 4.01)):
        import_run(vva, write_run(f"m{seed}.csv", roll(seed, std=2)), "--scale", scale)
    import_run(vva, write_run("s.csv", roll(3, std=2, duration_s=4000)), source="simulation")
    assert outcomes(vva) == ["pass"]
    import_run(vva, write_run("m4.csv", roll(4, std=2)), "--scale", 5)
    assert outcomes(vva) == ["review"] and "different scales: 1:4, 1:4.01 and 1:5" in questions(vva)
    vva("runs", "confirm", "--about", "field", "--reason", "One model.")
    assert (outcomes(vva), standings(vva)) == (["pass"], ["active"] * 4)
    import_run(vva, write_run("t.csv", roll(5, std=2)), "--scale", 4, condition="T1")
    assert "1:4, and its evidence is a full-scale trial" in questions(vva)


@pytest.mark.parametrize("suffix", ["yaml", "xlsx"])
def test_the_new_keys_survive_an_export(vva, suffix):
    matrix = {"matrix": {"speed_kn": [5], "evidence": ["model test", "Trial", "1:25"]}}
    start(vva, conditions=[matrix], manoeuvring_model={"tuned_on": []})
    vva("export", "--out", f"out.{suffix}")
    vva("init", "copy", "--from", f"out.{suffix}")
    vva("export", "--project", "copy", "--out", "copy.yaml")
    text = Path("copy.yaml").read_text(encoding="utf-8")
    assert all(part in text for part in ("V5-Trial", "V5-S25", "model at 1:25", "full-scale trial", "tuned_on: []"))
    assert "or a smaller model" in reload(vva, conditions=[{"id": "C1", "evidence": "1:1"}], status=2).err


def test_a_later_trial_covers_nothing_and_bars_the_cell_in_which_it_fails(vva, stage):
    def covers(heading):
        at = ("--speed", 10, "--wave-height", 5, "--period", 11, "--heading", heading)
        return vva("covers", *COVERED, *at, "--json").json["intended_uses"][0]

    stage("decided")
    trials = [T1 | {"id": f"T{heading}", "heading_deg": heading} for heading in (45, 150)]
    change(vva, conditions=[*described()["conditions"], *trials])
    import_ready(vva, pair("T45", 20, 20) + pair("T150", 21, 21))
    assert (covers(45)["covered"], covers(150)["covered"]) == (True, False)
    import_ready(vva, pair("T45", 20, 10) + pair("T150", 21, 21))
    assert "fails in T45" in covers(45)["reasons"][0]
    assert "FAILS against the full-scale trial in T45" in covers(30)["cautions"][0]


def test_nothing_is_asked_about_the_scales_of_what_came_before_questions_did():
    def run(number, scale, *answered):
        return Run(
            id=number, condition="C1", source="model", kind="irregular", reading={"scale": scale}, answered=[*answered]
        )

    old = [run(1, 50, UNASKED), run(2, 25, UNASKED)]
    assert ([*_scales(old)], len([*_scales([*old, run(3, 50)])])) == ([], 1)
