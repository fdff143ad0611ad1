"""Simulation against trials, and models against one another, on synthetic data with known answers."""

import math

import numpy as np
import pytest

from builders import ROLL, criteria, criterion, import_ready, outcomes, pair, roll, start, write_run
from proceedings import SEA

TRIALS, EFFECT = {"check": "full-scale-trials"}, {"check": "scale-effect"}
MODELS = [{"id": "C1", **SEA}, {"id": "S25", "evidence": "model at 1:25", **SEA}]


@pytest.mark.parametrize(
    ("last", "outcome"),
    [
        (pair("T4", 20, 21), "pass"),
        (pair("T4", 20, 17), "fail"),
        (pair("T4", 20, 20, within=4), "review"),
        (pair("T4", 20, None), "review"),
        ([], "review"),
    ],
)
def test_every_trial_must_pass(vva, last, outcome):
    start(vva, conditions=[{"id": f"T{n}", "evidence": "trial"} for n in (1, 2, 3, 4)], criteria=[TRIALS])
    import_ready(vva, [row for n in (1, 2, 3) for row in pair(f"T{n}", 10 + n, 10 + n)] + last)
    assert outcomes(vva) == [outcome]


def test_neither_check_takes_the_model_test_for_its_own_evidence(vva):
    start(vva, criteria=[TRIALS, EFFECT, TRIALS | {"conditions": "C1"}, EFFECT | {"conditions": "C1"}])
    import_ready(vva, pair("C1", 20, 20))
    assert outcomes(vva) == ["not-assessed"] * 4


@pytest.mark.parametrize(
    ("other", "within", "outcome"),
    [(22, 1, "pass"), (23, 1, "review"), (23.5, 1, "fail"), (16.5, 1, "fail"), (20, 5, "review")],
)
def test_the_scale_effect_against_a_limit_of_two_with_an_uncertainty_of_root_two(vva, other, within, outcome):
    start(vva, conditions=MODELS, criteria=[EFFECT, EFFECT | {"limit_percent": 4}])
    import_ready(vva, pair("C1", 20, None) + pair("S25", other, None, within=within))
    assert outcomes(vva) == [outcome, "pass" if within == 1 else "review"]


def test_models_must_be_in_like_conditions_and_sail_alike(vva):
    unlike = MODELS[1] | {"id": "Fast", "speed_kn": 20}
    checks = [EFFECT | {"conditions": name} for name in ("S25", "Fast")]
    start(vva, conditions=[*MODELS, unlike], channels=[ROLL, {"name": "speed", "unit": "kn"}], criteria=checks)
    speeds = (("C1", 10), ("S25", 13), ("Fast", 10.5))
    rows = [row for name, kn in speeds for row in pair(name, kn, None, channel="speed", statistic="mean")]
    import_ready(vva, rows + [row for name, _ in speeds for row in pair(name, 20, None)])
    assert outcomes(vva) == ["review", "review"]
    assert "differ in mean speed by 3.0 kn" in criterion(vva)["reason"]
    assert "no condition like it" in criteria(vva)[1]["reason"]


def test_loose_models_are_each_scaled_by_their_own_factor(vva):
    """At full scale the heave has σ = 1 m in the model at 1:49, and 1.1 m and 1.6 m in the others."""
    for seed, (scale, std) in enumerate(((49, 1), (25, 1.1), (16, 1.6))):
        heave = roll(seed, duration_s=3600)
        time = 0.5 * np.arange(len(heave)) / math.sqrt(scale)
        write_run(f"{scale}.csv", heave / heave.std() * std / scale, time=time, heading="time [s],heave [m]")
    command = ("analyse", "scales", "49.csv", "--scale", 49, "--channel", "heave", "--limit", 10)
    found = vva(*command, "--other", "25=25.csv", "--other", "1:16=16.csv", "--json").json
    assert [model["effect"]["value"] for model in found["models"]] == pytest.approx([0.1, 0.6], abs=1e-3)
    assert [(model["scale"], model["outcome"]) for model in found["models"]] == [(25, "pass"), (16, "fail")]
    assert vva(*command, "--other", "49=25.csv", "--tolerance", 50, "--json").json["outcome"] == "review"
    assert "for the model test too" in vva(*command, "--other", "25=49.csv", status=2).err
    assert "a scale and a file" in vva(*command, "--other", "25.csv", status=2).err


def test_a_loose_trial_has_the_guards_of_the_check(vva):
    for seed, (name, std, duration_s) in enumerate(
        (("t", 10, 7200), ("s", 10.5, 7200), ("low", 6, 7200), ("short", 10, 3600))
    ):
        values = roll(seed, duration_s=duration_s)
        write_run(f"{name}.csv", values / values.std() * std)
    command = ("analyse", "trial", "t.csv", "--channel", "roll", "--limit", 100, "--simulation")
    found = [vva(*command, f"{name}.csv", "--json").json for name in ("s", "low", "short")]
    assert [each["outcome"] for each in found] == ["pass", "fail", "null"]
    assert [each["difference"]["value"] for each in found] == pytest.approx([0.5, -4, 0], abs=1e-2)
    assert "at full scale" in vva(*command, "s.csv", "--scale", 30, status=2).err


def test_the_two_models_must_have_met_the_same_sea(vva):
    start(vva, conditions=MODELS, channels=[ROLL, {"name": "wave", "unit": "m"}], criteria=[EFFECT])
    std = SEA["wave_height_m"] / 4
    import_ready(
        vva, pair("C1", 20, None) + pair("S25", 21, None) + pair("C1", 0.96 * std, None, within=0.001, channel="wave")
    )
    assert "The sea was not verified in S25" in criterion(vva)["reservations"][0]
    import_ready(vva, pair("S25", 1.04 * std, None, within=0.001, channel="wave"))
    assert outcomes(vva) == ["review"] and "and the test's of" in criterion(vva)["reason"]
