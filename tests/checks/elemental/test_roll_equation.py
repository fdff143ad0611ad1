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


def test_a_short_severe_test_counts_among_long_gentle_ones(vva):
    gentle = write_table("gentle.csv", **forced(size=1500, duration_s=2400))
    severe = write_table("severe.csv", **forced(size=9000, duration_s=90, seed=1))
    code = write_table("code.csv", **forced(size=1500, seed=2))
    found = vva("analyse", "identify", gentle, severe, "--simulation", code, "--json").json["comparison"]
    assert (found["outcome"], "does not cover" in found["reason"]) == ("null", True)


def in_waves(gain, seed, band=(0.35, 0.9)):
    """The exact steady roll of a linear ship, whose moment is `gain` times the wave at each frequency."""
    random, time = np.random.default_rng(seed), np.arange(0, 900, 0.5)
    w = random.uniform(*band, 60)
    waves = 0.1 * np.exp(1j * (np.outer(time, w) + random.uniform(0, 7, 60)))
    roll = waves @ (0.02 * gain(w / 0.52) / (0.27 - w**2 + 0.08j * w))
    return {"time": time, "roll": np.degrees(roll.real), "wave": waves.real.sum(axis=1)}


@pytest.mark.parametrize(
    ("gain", "band", "outcome", "words"),
    [
        (lambda x: 1.03 * x**2, (0.35, 0.9), "pass", ""),
        (lambda x: -(x**2), (0.35, 0.9), "null", "at one place"),
        (lambda x: 1j * x**2, (0.35, 0.9), "null", "at one place"),
        (lambda x: 1, (0.35, 0.9), "fail", "Gain of the wave"),
        (lambda x: x**2, (0.35, 0.6), "null", "is forced at"),
    ],
)
def test_gain_and_phase_are_judged_across_the_band(vva, gain, band, outcome, words):
    test, code = runs.noisy(in_waves(np.square, 1), 1, roll=0.03, wave=0.005), in_waves(gain, 2, band)
    found = analyse(vva, "identify", test, "--simulation", write_table("code.csv", **code))["comparison"]
    assert (found["outcome"], words in found["reason"]) == (outcome, True), found["reason"]
