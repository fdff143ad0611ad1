"""Single realisations in wave groups, and the critical height."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

import mechanism_runs as runs
from analytic_runs import write_table
from builders import criterion, start, write
from trials import both, with_gap

HEIGHTS = (3, 6, 7, 7.5, 8)


@cache
def series(heights=HEIGHTS, **changes):
    return runs.groups(heights, **changes)


def basin(heights=HEIGHTS):
    return [runs.noisy(run, seed, wave=0.03, roll=0.1) for seed, run in enumerate(series(heights))]


def analysed(vva, tests, simulations, *options):
    files = [write_table(f"test{n}.csv", **run) for n, run in enumerate(tests)]
    for n, run in enumerate(simulations):
        files += ["--simulation", write_table(f"code{n}.csv", **run)]
    return vva("analyse", "groups", *files, *options, "--json").json


def until(run, end_s):
    return {name: values[run["time"] < end_s] for name, values in run.items()}


def test_a_series_brackets_the_height_at_which_the_integrated_ship_capsizes(vva):
    assert [bool(np.abs(run["roll"]).max() > 90) for run in series()] == [False] * 3 + [True] * 2
    found = analysed(vva, basin(), [])
    assert found["critical_height_m"] == approx([7, 7.5], rel=0.015)
    assert found["runs"][0]["peak_deg"] == approx(max(series()[0]["roll"], key=abs), abs=0.3)


def test_the_same_ship_passes_on_another_clock_and_step(vva):
    found = analysed(vva, basin(), series(delay_s=17.3, dt_s=0.4))["comparison"]
    assert found["outcome"] == "pass"
    times = [one["difference"]["value"] for one in found["quantities"] if one["name"].startswith("time of")]
    assert times == approx([0] * 5, abs=0.4)


def test_a_project_takes_the_same_waves_on_both_sides_and_fails_a_ship_that_survives(vva):
    start(vva, criteria=[{"check": "wave-groups", "conditions": name} for name in ("C1", "C2")], conditions=2)
    rows = ["file,source,condition,kind"]
    for condition, gain, seed in (("C1", 0.0301, 0), ("C2", 0.027, 9)):
        for n, (test, simulation) in enumerate(zip(series(), series(gain=gain), strict=True)):
            for source, run in (("model", runs.noisy(test, seed + n, roll=0.1)), ("simulation", simulation)):
                rows.append(f"{write_table(f'{condition}{source}{n}.csv', **run)},{source},{condition},wave-group")
    vva("import", write("manifest.csv", "\n".join([*rows, ""])))
    good, bad = criterion(vva, 0), criterion(vva, 1)
    assert (good["outcome"], bad["outcome"]) == ("pass", "fail")
    assert "and the simulation survives" in bad["reason"]


def lagging(run, samples):
    return run | {"roll": np.concatenate([np.zeros(samples), run["roll"][:-samples]])}


@pytest.mark.parametrize(
    ("height", "change", "outcome", "words"),
    [
        (3, lambda run: run | {"roll": 0.7 * run["roll"]}, "fail", "under-predicted"),
        (3, lambda run: lagging(run, 16), "fail", "Time of peak"),
        (3, lambda run: run | {"roll": -1.01 * run["roll"]}, "fail", "Time of peak"),
        (8, lambda run: run | {"roll": -1.01 * run["roll"]}, "fail", "opposite sides"),
        (3, lambda run: run | {"roll": series((8,))[0]["roll"]}, "fail", "which the model survives"),
        (3, lambda run: run | {"wave": 0.9 * run["wave"]}, "null", "differs in height"),
        (3, lambda run: series((3,), period_s=11)[0], "null", "differs in form"),
        (3, lambda run: until(run, 110), "null", "too soon"),
        (8, lambda run: until(run, 70), "null", "too soon"),
        (3, lambda run: with_gap(run, slice(380, 390), "roll"), "null", "gap"),
        (3, lambda run: with_gap(run, slice(700, None), "roll"), "null", "breaks down"),
    ],
)
def test_one_pair(vva, height, change, outcome, words):
    found = analysed(vva, basin((height,)), [change(series((height,))[0])], "--single")["comparison"]
    assert (found["outcome"], words in found["reason"]) == (outcome, True), found["reason"]


@pytest.mark.parametrize(("heights", "words"), [((3, 6), "both sides"), ((6, 8), "closer runs")])
def test_a_critical_height_that_is_open_or_wide_is_null(vva, heights, words):
    found = analysed(vva, basin(heights), series(heights))["comparison"]
    assert (found["outcome"], words in found["reason"]) == ("null", True)


def test_a_second_simulation_of_a_group_is_judged_too(vva):
    simulations = [*series((3,)), *series((3.04,), gain=0.01)]
    assert analysed(vva, basin((3,)), simulations, "--single")["comparison"]["outcome"] == "fail"


def test_a_finer_series_of_simulations_may_survive_just_below_the_models_capsize(vva):
    assert analysed(vva, basin((6.7, 7.2)), series((6.7, 7.0, 7.2)))["comparison"]["outcome"] == "pass"


def test_a_larger_roll_after_the_test_has_ended_is_null(vva):
    (run,) = series((3,))
    late = run | {"roll": run["roll"] + 70 * np.exp(-(((run["time"] - 190) / 4) ** 2))}
    found = analysed(vva, [until(basin((3,))[0], 170)], [late], "--single")["comparison"]
    assert (found["outcome"], "ends before code0.csv rolls to" in found["reason"]) == ("null", True)


def test_groups_do_not_take_a_stated_sea_into_the_scope(vva):
    sea = [{"id": "C1", "wave_height_m": 14, "modal_period_s": 7}]
    start(vva, criteria=[{"check": "wave-groups", "critical_height": False}], conditions=sea)
    both(vva, "wave-group", basin((3,))[0], series((3,), gain=0.0301)[0])
    assert criterion(vva)["outcome"] == "pass"
    assert not vva("status", "--json").json["intended_uses"][0]["scope"]["inside"]
