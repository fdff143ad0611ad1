"""A record that repeats, a wrong sea and a motion that is only just small. None turns a fail into a null."""

import numpy as np
import pytest

from builders import ROLL, criterion, import_ready, import_run, pair, reload, roll, start
from deliveries import run_of, table
from seaway_cases import page

WAVE = {"name": "wave", "unit": "m"}
SEA = [{"id": "C1", "wave_height_m": 4, "modal_period_s": 10}]
TIME = 0.5 * np.arange(7200)


def sea(seed, height=4.0, period=10.0):
    """An hour of a Bretschneider sea, as a sum of components at random frequencies."""
    rng = np.random.default_rng(seed)
    frequency = rng.uniform(0.6, 3, 400) * 2 * np.pi / period
    density = frequency**-5 * np.exp(-1.25 * (2 * np.pi / period / frequency) ** 4)
    amplitudes = height / 4 * np.sqrt(2 * density / density.sum())
    return amplitudes @ np.cos(np.outer(frequency, TIME) + rng.uniform(0, 2 * np.pi, (400, 1)))


def hour(seed, std=3.0):
    return roll(seed, std=std, duration_s=3600)


def looped(seed, std=3.0):
    part = roll(seed, duration_s=300)
    return np.tile(std * part / part.std(), 12)


def tailored(**settings):
    return [{"setting": name, "value": value, "rationale": "As published."} for name, value in settings.items()]


def judged(vva, model, simulation, **parts):
    start(vva, conditions=SEA, **parts)
    import_run(vva, run_of("m.csv", **model))
    import_run(vva, run_of("s.csv", **simulation), source="simulation")
    return criterion(vva)["conditions"][0]


@pytest.mark.parametrize("source", ["model", "simulation"])
def test_a_loop_cannot_pass_unless_the_published_rule_is_tailored(vva, source):
    sides = {"model": {"roll": hour(1)}, "simulation": {"roll": hour(2)}} | {source: {"roll": looped(3)}}
    found = judged(vva, **sides)
    assert found["outcome"] == "null" and f"repeats itself every 300 s in {source[0]}.csv" in found["reason"]
    assert "every 300 s" in vva("analyse", "statistics", f"{source[0]}.csv", "--channel", "roll").err
    reload(vva, conditions=SEA, tailoring=tailored(bar_repeats=False))
    assert criterion(vva)["outcome"] == "pass"


def test_a_loop_that_fails_still_fails(vva):
    assert judged(vva, {"roll": hour(1, std=12)}, {"roll": looped(3, std=8)})["outcome"] == "fail"


@pytest.mark.parametrize(
    ("tested", "simulated", "std", "outcome", "why"),
    [
        ((4, 10), (4, 10), 3, "pass", ""),
        ((4, 10), (2, 10), 3, "null", "the simulation: its sea has a significant height of"),
        ((2, 10), (2, 10), 3, "null", "where 4 m was ordered"),
        ((4, 10), (4, 14), 3, "null", "its wave spectrum is not the test's"),
        ((4, 10), (2, 10), 12, "fail", "over-predicted"),
    ],
    ids=["right", "half the height", "half on both sides", "another period", "a fail"],
)
def test_the_sea_must_be_the_ordered_one(vva, tested, simulated, std, outcome, why):
    model, simulation = {"roll": hour(1), "wave": sea(1, *tested)}, {"roll": hour(2, std), "wave": sea(2, *simulated)}
    found = judged(vva, model, simulation, channels=[ROLL, WAVE])
    assert found["outcome"] == outcome and why in found["reason"]
    assert not any("not verified" in words for words in criterion(vva)["reservations"])


def test_one_run_in_the_wrong_sea_is_not_averaged_away(vva):
    judged(vva, {"roll": hour(1), "wave": sea(1)}, {"roll": hour(2), "wave": sea(2)}, channels=[ROLL, WAVE])
    import_run(vva, run_of("calmer.csv", roll=hour(3)[:1200], wave=sea(3, 2)[:1200]), source="simulation")
    assert "one of its runs has a significant wave height" in criterion(vva)["conditions"][0]["reason"]


def test_a_ready_sigma_of_the_wave_is_verified_too(vva):
    start(vva, conditions=SEA, channels=[ROLL, WAVE | {"unit": "cm"}])
    import_ready(vva, pair("C1", 20, 20) + pair("C1", 100, 50, channel="wave"))
    assert "height of 2 m, where 4 m was ordered" in criterion(vva)["conditions"][0]["reason"]


@pytest.mark.parametrize(("ordered", "std"), [(0, 1.25), (5, 1.72)], ids=["calm water", "a third off"])
def test_no_uncertainty_excuses_a_sea_that_is_far_off(vva, ordered, std):
    start(vva, conditions=[{"id": "C1", "wave_height_m": ordered}], channels=[ROLL, WAVE])
    import_ready(vva, pair("C1", 20, 20) + pair("C1", std, std, within=0.4, channel="wave"))
    assert f"significant height of {4 * std:.3g} m" in criterion(vva)["conditions"][0]["reason"]


def test_the_exposure_of_a_mean_does_not_stand_for_that_of_sigma(vva):
    start(vva)
    rows = [*zip(pair("C1", 20, 20), (3600, 600), strict=True), (pair("C1", None, 1, statistic="mean")[0], 3600)]
    table(vva, "t.csv", [f"{row},{exposure}" for row, exposure in rows], column=",exposure_s")
    assert "less than 95% of the test's exposure" in criterion(vva)["conditions"][0]["reason"]


def test_a_sea_that_is_not_recorded_is_said_to_be_unverified(vva):
    start(vva, conditions=SEA)
    import_ready(vva, pair("C1", 20, 20))
    assert criterion(vva)["reservations"] == [] and "The sea was not verified" in page(vva)
    reload(vva, conditions=SEA, channels=[ROLL, WAVE])
    import_ready(vva, pair("C1", 1, None, within=0.05, channel="wave"))
    assert criterion(vva)["reservations"] == ["The sea was not verified in C1, where some evidence lacks the wave."]


@pytest.mark.parametrize(
    ("rule", "within", "outcome", "reserved"),
    [
        ("reserve", 0.1, "pass", False),
        ("reserve", 0.6, "pass", True),
        ("require", 0.6, "review", True),
        ("ignore", 0.6, "pass", False),
    ],
)
def test_box_1_by_the_value_but_not_by_the_upper_limit(vva, rule, within, outcome, reserved):
    """With a limit of 100°, Box 1 ends at 5°, and Box 3 at 2° under."""
    start(vva, tailoring=[] if rule == "reserve" else tailored(box_1_upper_limit=rule))
    import_ready(vva, pair("C1", 4.5, 1, within=within))
    assert (criterion(vva)["outcome"], bool(criterion(vva)["reservations"])) == (outcome, reserved)
