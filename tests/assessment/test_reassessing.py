"""Assessing again uses what still stands of the earlier results, and gives what a fresh start would."""

import numpy as np
import pytest

from builders import (
    NON_RARE,
    RARE,
    ROLL,
    import_ready,
    import_run,
    pair,
    reload,
    roll,
    start,
    write_run,
)
from vva.assessment.assess import assess, evaluate, present_fingerprint
from vva.assessment.reductions import Reductions
from vva.assessment.thresholds import ComparisonThresholds
from vva.checks.seaway import conditions
from vva.project.database import open_project
from vva.project.state import read_state

OTHERS = (
    {"check": "percentiles"},
    {"check": "interval-overlap", "motions": "rare"},
    {"check": "equivalence", "limit_percent": 5},
)
PROJECT = {"conditions": 3, "criteria": (NON_RARE, RARE)}


def add_run(vva, seed, condition, source, **options):
    import_run(vva, write_run(f"{seed}.csv", roll(seed, **options)), condition=condition, source=source)


def tailoring(setting, value, **scope):
    return {"tailoring": [{"setting": setting, "value": value, "rationale": "Because.", **scope}]}


def assert_as_fresh():
    state = assess(open_project())
    for placed in state.definition.criteria():
        fresh = evaluate(read_state(state.project), placed, Reductions())
        assert state.results[placed.criterion.id].content == fresh.model_dump(mode="json")


@pytest.fixture
def judged(vva, monkeypatch):
    """A project that has been assessed. Returns the list of all that is judged from now on."""
    start(vva, **PROJECT)
    for seed in range(8):
        add_run(vva, seed, f"C{seed // 4 + 1}", ("model", "simulation")[seed % 2])
    import_ready(vva, pair("C3", 20, 21) + pair("C3", 40, 41, statistic="a90"))
    vva("assess")
    seen, original = [], conditions._judge_condition

    def judge(comparer, context, condition):
        seen.append((context.placed.criterion.id, condition.id))
        return original(comparer, context, condition)

    monkeypatch.setattr(conditions, "_judge_condition", judge)
    return seen


def test_a_new_run_has_only_its_own_condition_judged_again(vva, judged):
    add_run(vva, 9, "C2", "simulation", std=30)
    found = vva("assess", "--json").json["criteria"]
    assert judged == [("AC1", "C2"), ("AC2", "C2")]
    assert [result["conditions"][1]["outcome"] for result in found] != ["pass", "pass"]
    assert_as_fresh()


def test_a_margin_for_rare_motions_leaves_the_result_for_the_others(vva, judged):
    reload(vva, **PROJECT, **tailoring("rare_over_margin_percent", 0.5))
    assert vva("status", "--json").json["due"] == ["AC2"]
    vva("assess")
    assert judged == [("AC2", "C1"), ("AC2", "C2"), ("AC2", "C3")]


def test_after_every_kind_of_change_the_result_is_that_of_a_fresh_start(vva, judged):
    uncertain = [{"id": "C1", "uncertainty_percent": 30}, {"id": "C2"}, {"id": "C3"}]
    for change in (
        lambda: vva("runs", "exclude", "1", "--reason", "Doubtful."),
        lambda: import_ready(vva, pair("C3", 20, 10)),
        lambda: reload(vva, **PROJECT | {"conditions": uncertain}),
        lambda: reload(vva, **PROJECT | {"conditions": uncertain[::-1]}),
        lambda: reload(vva, **PROJECT, channels=[ROLL | {"physical_limit": 20}]),
        lambda: reload(vva, **PROJECT, **tailoring("small_motion_percent", 50, channel="roll")),
        lambda: reload(vva, **PROJECT, **tailoring("dead_band_sigma", 0.9)),
        lambda: reload(vva, **PROJECT | {"criteria": (RARE, NON_RARE)}),
        lambda: reload(vva, **PROJECT | {"criteria": OTHERS}),
        lambda: reload(vva, **PROJECT, simulation={"name": "Code", "version": "2"}),
    ):
        change()
        assert_as_fresh()


def test_a_threshold_that_is_left_out_of_a_fingerprint_changes_nothing(vva, judged):
    project = PROJECT | {"criteria": (NON_RARE, RARE, *OTHERS)}
    reload(vva, **project)
    before, standing = assess(open_project()), 0
    for setting in (name for name in ComparisonThresholds.model_fields if "rare_" in name):
        reload(vva, **project, **tailoring(setting, 0.01))
        state = read_state(before.project)
        for placed in state.definition.criteria():
            stored = before.results[placed.criterion.id]
            if present_fingerprint(state, placed) == stored.fingerprint:
                standing += 1
                assert evaluate(state, placed, Reductions()).model_dump(mode="json") == stored.content
    assert standing == 3 * 5


@pytest.mark.parametrize("assessed_too", [False, True])
def test_a_result_that_was_overtaken_is_not_stored(vva, database, assessed_too):
    start(vva, criteria=(NON_RARE, RARE))
    import_ready(vva, pair("C1", 20, 20) + pair("C1", 40, 40, statistic="a90"))

    def meanwhile(step):
        if "AC2" in step:
            reload(vva, criteria=(NON_RARE, RARE), **tailoring("non_rare_uncertainty_percent", 0.1))
            if assessed_too:
                vva("assess")

    returned = assess(open_project(), progress=meanwhile)
    stored = read_state(returned.project)
    outcomes = {name: row.content["outcome"] for name, row in stored.results.items()}
    assert outcomes == {"AC2": "pass"} | ({"AC1": "review"} if assessed_too else {})
    assert (returned.head, returned.definition, returned.results.keys()) == (
        stored.head,
        stored.definition,
        outcomes.keys(),
    )
    vva("verify")


def test_a_doubt_names_the_run_that_now_counts(vva, judged):
    broken = np.append(roll(9), [np.nan] * 12)
    for name, options in (("a.csv", ()), ("b.csv", ("--skip", 10)), ("b.csv", ())):
        import_run(vva, write_run(name, broken), *options, source="simulation")
        if name == "a.csv":
            vva("assess")
    assert_as_fresh()
    assert "b.csv" in vva("assess", "--json").out
