"""Extrapolations that vva fits itself, from a project's campaigns and upcrossings."""

import shutil

import numpy as np
import pytest

from builders import ROLL, criteria, criterion, import_run, reload, roll, start, stored, write_run
from databases import select
from rare_cases import TIERS, groups_of, saved_run, upcrossings
from vva.support import workers
from vva_analysis.estimate import Estimate
from vva_analysis.extrapolation import exponential
from vva_analysis.reference.known_tails import PARETO


def test_a_campaign_is_kept_as_peaks_and_cut_into_data_sets(vva):
    settings = TIERS | {"target": 25, "decorrelation_s": 30, "data_set_hours": 10}
    settings |= {"short_data_justification": "Compared with 40 hours."}
    start(vva, criteria=[settings, {"check": "four-box"}])
    amplitudes = PARETO.rvs(50 * 600 + 100, random_state=np.random.default_rng(3))
    for n, part in enumerate(np.array_split(amplitudes, 7)):
        saved_run(f"run{n}", part)
    import_run(vva, "run*.npz", "--dt", 1, "--kind", "campaign", source="simulation")
    assert len(stored()["values:roll"]) == 4300
    found = criterion(vva)
    assert found["outcome"] == "pass" and " of 50 intervals" in found["conditions"][0]["reason"]
    assert "For C1, each data set lasts 10 hours; the method needs 40." in found["reservations"]
    assert "has no simulation runs or statistics" in vva("check", status=1).out
    for change, cause in (
        ({"target": 80}, "no events"),
        ({"target": 10.1}, "not above the threshold"),
        ({"data_set_hours": 900}, "do not fill"),
    ):
        reload(vva, criteria=[settings | change])
        assert criterion(vva)["outcome"] == "not-assessed" and cause in criterion(vva)["reason"]
    assert "no effect with method" in reload(vva, criteria=[settings | {"interval": "boundary"}], status=2).err
    assert "did you mean 'roll'" in reload(vva, criteria=[settings | {"channels": "rol"}], status=2).err


def test_time_after_a_capsize_is_no_exposure(vva):
    start(vva, channels=[ROLL], criteria=[TIERS])
    path = write_run("r.csv", np.concatenate([roll(), [30, 50, 75, 110, 160], np.full(3000, 180)]))
    assert "capsizes" in import_run(vva, path, "--kind", "campaign", source="simulation").err
    assert vva("runs", "show", 1, "--json").json["duration_s"] == 602
    counted = vva("analyse", "count", path, "--channel", "roll", "--target", 90, "--json").json
    assert (counted["events"], counted["exposure_s"]) == (1, 602)


def test_split_time_is_validated_against_the_capsizes_in_its_table(vva):
    start(vva, criteria=[TIERS | {"method": "split-time"}])
    assert "which condition" in vva("import", upcrossings(200), status=2).err
    vva("import", "up.csv", "--condition", "C1")
    assert " of 50 intervals" in criterion(vva)["conditions"][0]["reason"]


def test_conditions_are_fitted_side_by_side_with_the_same_result(vva, monkeypatch):
    monkeypatch.setattr("vva.checks.rare_events.cases._WORTH_SPREADING", 0)
    tiers = TIERS | {"data_set_hours": 10}
    start(vva, conditions=2, criteria=[tiers | {"target": 22, "decorrelation_s": 30}, tiers | {"method": "split-time"}])
    for number, condition in enumerate(("C1", "C2"), start=1):
        run = saved_run(condition, PARETO.rvs(2000 * number, random_state=np.random.default_rng(number)))
        import_run(vva, run, "--dt", 1, "--kind", "campaign", source="simulation", condition=condition)
        vva("import", upcrossings(8 * number), "--condition", condition)
    shutil.copytree(".", "copy")
    alone = vva("assess", "--json").json
    reasons = [condition["reason"] for found in alone["criteria"] for condition in found["conditions"]]
    assert [reason for reason in reasons if " intervals" not in reason] == []
    pools, original = [], workers._on_cores
    monkeypatch.setattr(workers, "_on_cores", lambda count, tasks: pools.append(len(tasks)) or original(count, tasks))
    assert vva("assess", "--json", "--project", "copy", "--workers", 2).json == alone and pools == [2, 2]


def test_a_fit_is_made_again_for_a_campaign_run_with_the_same_peaks_that_breaks_down(vva):
    start(vva, criteria=[{"check": "extrapolation-tiers", "method": "epot", "data_set_hours": 2, "target": 30}])
    runs = [roll(10 + seed, duration_s=7200) for seed in range(4)]
    for seed, values in enumerate(runs):
        import_run(vva, write_run(f"{seed}.csv", values), "--kind", "campaign", source="simulation")
    assert "break down" not in str(criterion(vva)["reservations"])
    vva("runs", "exclude", "1", "--reason", "Its end was cut off.")
    import_run(
        vva, write_run("whole.csv", np.append(runs[0], [np.nan] * 50)), "--kind", "campaign", source="simulation"
    )
    first, *_, last = select("SELECT data_sha256 FROM run ORDER BY id")
    assert first == last and "break down" in str(criterion(vva)["reservations"])


def test_short_data_sets_need_a_justification(vva):
    short = TIERS | {"method": "split-time", "data_set_hours": 10, "limits": "exact"}
    strict = short | {"justify_short_data": True}
    settings = [short | {"justify_short_data": False}, strict, strict | {"short_data_justification": "See report 7."}]
    start(vva, criteria=settings)
    vva("import", upcrossings(50), "--condition", "C1")
    lenient, held, justified = criteria(vva)
    assert [found["outcome"] for found in (lenient, held, justified)] == ["pass", "review", "pass"]
    assert "short_data_justification" in held["reason"] and "up to capsize" in held["reason"]
    assert "The justification given for data of under 40 hours is: See report 7." in justified["reservations"]


def test_a_pass_that_rests_on_the_exact_limits_says_so(vva, monkeypatch):
    monkeypatch.setattr(exponential, "exponential_rate", lambda *_, **__: Estimate(1e-20, 0, 1e-19))
    short = TIERS | {"method": "split-time", "data_set_hours": 10, "short_data_justification": "A test."}
    start(vva, criteria=[short | {"limits": "exact"}, short | {"limits": "ittc"}])
    vva("import", upcrossings(50), "--condition", "C1")
    exact, ittc = criteria(vva)
    assert (exact["outcome"], ittc["outcome"]) == ("pass", "fail")
    assert "valid only with exact upper limits" in str(exact["reservations"])


@pytest.mark.parametrize("kind", ["campaign", "irregular"])
def test_a_campaign_with_a_run_that_repeats_itself_cannot_pass(vva, kind):
    settings = TIERS | {"target": 25, "decorrelation_s": 30, "data_set_hours": 10, "justify_short_data": False}
    start(vva, criteria=[settings])
    amplitudes = PARETO.rvs(50 * 600, random_state=np.random.default_rng(3))
    import_run(vva, saved_run("honest", amplitudes), "--dt", 1, "--kind", "campaign", source="simulation")
    assert criterion(vva)["outcome"] == "pass"
    import_run(vva, write_run("loop.csv", np.tile(roll(std=3, duration_s=300), 6)), "--kind", kind, source="simulation")
    found = criterion(vva)
    assert (found["outcome"], found["conditions"][0]["outcome"]) == ("review", "null")
    assert "repeats itself every 300 s in loop.csv" in found["reason"]
    assert "repeats itself" in vva("analyse", "count", "loop.csv", "--channel", "roll", "--target", 5).err


@pytest.mark.parametrize(
    ("height", "loop", "why"), [(4, False, ""), (8, False, "where 4 m was ordered"), (4, True, "wave repeats itself")]
)
def test_a_campaign_must_have_run_in_the_ordered_sea(vva, height, loop, why):
    settings = TIERS | {"target": 25, "decorrelation_s": 30, "data_set_hours": 10, "justify_short_data": False}
    limits = [{"setting": "minimum_data_sets", "value": 5, "rationale": "A small test."}]
    parts = {"channels": [ROLL, {"name": "wave", "unit": "m"}], "conditions": [{"id": "C1", "wave_height_m": 4}]}
    start(vva, criteria=[settings], tailoring=limits, **parts)
    motion = groups_of(PARETO.rvs(6 * 600, random_state=np.random.default_rng(3)))
    wave = roll(std=height / 4, duration_s=3000 if loop else len(motion) / 2)
    np.savez("run", roll_deg=motion, wave_m=np.resize(wave, len(motion)))
    import_run(vva, "run.npz", "--dt", 1, "--kind", "campaign", source="simulation")
    found = criterion(vva)["conditions"][0]
    assert found["outcome"] == ("null" if why else "pass") and why in found["reason"]
