"""Identifying the roll equation from forced records."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

import mechanism_runs as runs
from analytic_runs import write_table
from builders import criterion, start
from trials import analyse, both
from vva_analysis.nonlinear.roll_equation import Forced, identify

forced = cache(runs.forced)


def basin(seed=1):
    return runs.noisy(forced(), seed, roll=0.1, moment=120)


def changed(*factors, **more):
    return forced(tuple(np.multiply(runs.ROLL, factors).tolist()), **more)


def compared(vva, simulation):
    return analyse(vva, "identify", basin(), "--simulation", write_table("code.csv", **simulation))["comparison"]


def test_the_coefficients_are_those_that_were_integrated(vva):
    found = analyse(vva, "identify", forced())["coefficients"]
    assert [term["value"] for term in found.values()] == approx(runs.ROLL, rel=0.002)


def test_a_wave_that_acts_by_its_slope_gives_the_same_ship(vva):
    found = analyse(vva, "identify", runs.in_beam_seas())["coefficients"]
    assert [term["value"] for term in found.values()] == approx([*runs.ROLL[:4], runs.SLOPE_GAIN], rel=0.03)


def test_the_intervals_hold_the_truth_under_sensor_noise():
    held = []
    for run in (runs.noisy(forced(), seed, roll=0.3, moment=300) for seed in range(60)):
        found = identify([Forced(run["roll"], run["moment"], 0.25)], free_phase=False, most_misfit=0.2)
        held += [(term := found.coefficient(n, 0.9)).low <= true <= term.high for n, true in enumerate(runs.ROLL)]
    assert 0.84 < np.mean(held) < 0.98


def test_a_project_passes_the_same_ship_under_the_same_moment(vva):
    start(vva, criteria=[{"check": "roll-equation"}])
    both(vva, "forced-roll", basin(), changed(1.1, 1, 1.02, 1, 1))
    assert criterion(vva)["outcome"] == "pass"


@pytest.mark.parametrize(
    ("factors", "more", "outcome", "words"),
    [
        ((1, 2, 1, 1, 1), {}, "fail", "Damping at"),
        ((1, 1, 1.2, 1, 1), {}, "fail", "Restoring at"),
        ((1, 1, 1, 1, 0.7), {}, "fail", "Gain of the moment"),
        ((1, 1, 1, 1, 1), {"size": 2000}, "null", "does not cover"),
        ((1, 1, 1, 1, 1), {"duration_s": 150}, "null", "20 are needed"),
    ],
)
def test_another_ship_fails_and_thin_evidence_is_null(vva, factors, more, outcome, words):
    found = compared(vva, changed(*factors, **more))
    assert (found["outcome"], words in found["reason"]) == (outcome, True), found["reason"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda run: run | {"roll": 9 * np.sin(run["time"] / 2), "moment": np.cos(run["time"] / 2)}, "too uniform"),
        (lambda run: run | {"moment": run["moment"][::-1]}, "does not fit"),
        (lambda run: run | {"moment": 0 * run["moment"]}, "an excitation that moves"),
    ],
)
def test_records_that_give_no_equation(vva, change, words):
    run = change(forced())
    assert words in vva("analyse", "identify", write_table("bad.csv", **run), status=2).err
    assert compared(vva, run | {"roll": 1.01 * run["roll"]})["outcome"] == "null"
