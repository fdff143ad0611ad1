"""The estimates that a comparison rests on, and the doubts about them that bar a pass."""

import json

import numpy as np
import pytest

from builders import ROLL, criterion, definition, import_ready, import_run, pair, reload, roll, start, write, write_run
from deliveries import LONG, PITCH, PITCHES, outcome, run_of


@pytest.mark.usefixtures("both_motions")
@pytest.mark.parametrize(
    "ending",
    [
        [np.nan] * 50,
        [20, 40, 60, 80, *[np.nan] * 50],
        [20, 40, 60, *[90] * 500],
        [60, 1e4, 1e12, np.nan],
        [30, 60, 100, 150],
        [20, 40, 60, 80],
    ],
)
def test_a_simulation_that_breaks_down_cannot_pass(vva, ending):
    import_run(vva, write_run("m.csv", roll(1, std=4, **LONG)))
    import_run(vva, write_run("s.csv", np.append(roll(2, std=4, **LONG), ending)), source="simulation")
    for index in (0, 1):
        (condition,) = criterion(vva, index)["conditions"]
        assert condition["outcome"] == "fail" or (condition["outcome"] == "null" and "in s.csv" in condition["reason"])


@pytest.mark.usefixtures("both_motions")
def test_runs_without_a_few_cycles_cannot_pass(vva):
    for seed, source in enumerate(("model", "simulation")):
        import_run(vva, write_run(f"{source}.csv", roll(seed, std=1)[:12]), source=source)
    assert criterion(vva)["conditions"][0]["outcome"] == "null"


@pytest.mark.usefixtures("both_motions")
def test_ready_statistics_that_contradict_each_other_cannot_pass(vva):
    import_ready(vva, pair("C1", 2, 2) + pair("C1", 22, 4, statistic="a90"))
    assert "11 times its σ" in criterion(vva, 1)["reason"]
    assert "factor of 57.5" in import_ready(vva, pair("C1", 0.1, 5.75, within=0.01)).err


def test_a_rate_has_the_faults_of_the_channel_that_it_is_derived_from(vva):
    start(vva, channels=[PITCH, {"name": "pitch_rate", "unit": "deg/s", "physical_limit": 100}])
    for source, pitch in (("model", PITCHES[0]), ("simulation", np.append(PITCHES[1], [np.nan] * 50))):
        import_run(vva, run_of(f"{source}.csv", pitch=pitch), "--derive", "pitch_rate=pitch", source=source)
    assert outcome(vva) == "null" and "breaks down" in criterion(vva)["reason"]


@pytest.mark.parametrize("check", [{"check": "four-box"}, {"check": "accuracy", "minimum_share_percent": 50}])
@pytest.mark.parametrize(("duration_s", "outcome"), [(3420, "pass"), (3400, "review"), (7200, "pass")])
def test_edition_2_does_not_pass_a_simulation_that_is_shorter_than_the_test(vva, check, duration_s, outcome):
    start(vva, criteria=[check])
    import_run(vva, write_run("m.csv", roll(1, duration_s=3600)))
    import_run(vva, write_run("s.csv", roll(2, duration_s=duration_s)), source="simulation")
    short = criterion(vva)
    assert (short["outcome"] == "pass") == (outcome == "pass")
    assert ("less than 95% of the test's exposure" in json.dumps(short)) == (outcome != "pass")
    reload(vva, criteria=[check], tailoring=[{"setting": "minimum_exposure_percent", "value": 0, "rationale": "R."}])
    assert criterion(vva)["outcome"] == "pass"


@pytest.mark.parametrize("check", [{"check": "four-box"}, {"check": "accuracy", "minimum_share_percent": 50}])
def test_a_short_simulation_that_fails_still_fails(vva, check):
    start(vva, criteria=[check])
    import_run(vva, write_run("m.csv", roll(1, duration_s=3600)))
    import_run(vva, write_run("s.csv", roll(2, std=20)), source="simulation")
    assert criterion(vva)["outcome"] == "fail"


def test_a_large_condition_that_is_read_a_channel_at_a_time_gives_the_same(vva, monkeypatch):
    channels = [ROLL, ROLL | {"name": "pitch"}]
    found = []
    for name, most in (("whole", 1e9), ("piecemeal", 1)):
        monkeypatch.setattr("vva.checks.seaway.run_statistics._MOST_SAMPLES", most)
        vva("init", name, "--from", write("d.yaml", definition(channels=channels)))
        for seed, source in enumerate(("model", "simulation")):
            run = write_run("r.csv", np.column_stack([roll(seed), roll(seed + 2)]), heading="time,roll,pitch")
            import_run(vva, run, "--project", name, source=source)
        found.append(vva("assess", "--project", name, "--json").json)
    assert found[0] == found[1] and found[0]["criteria"][0]["conditions"][0]["channels"][1]["difference"]
