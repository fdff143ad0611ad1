"""A changed definition judges the evidence no more kindly than one that was right from the start."""

import numpy as np
import pytest

from builders import ROLL, criterion, import_ready, import_run, pair, record, reload, roll, standings, start, write_run
from deliveries import CRITICAL_PITCH, PITCH, PITCHES, ROLLS, VERSION_2, outcome, run_of


def stuck(values):
    return np.concatenate([values[:300], [values[300]] * 100, values[400:]])


@pytest.mark.parametrize(
    ("source", "spoilt", "named"),
    [
        ("model", np.zeros_like, "dead sensor"),
        ("model", lambda values: values.clip(-4, 4), "clipped at"),
        ("model", stuck, "stuck sensor"),
        ("simulation", lambda values: np.append(values[:-50], [np.nan] * 50), "breaks down"),
        ("simulation", lambda values: np.where(np.arange(len(values)) < 100, values, np.nan), "unusable"),
    ],
)
def test_a_fault_in_a_channel_that_is_made_critical_later_prevents_a_pass(vva, source, spoilt, named):
    start(vva, channels=[ROLL, PITCH])
    for side, rolled, pitched in zip(("model", "simulation"), ROLLS, PITCHES, strict=True):
        pitched = spoilt(pitched) if side == source else pitched
        import_run(vva, run_of(f"{side}.csv", roll=rolled, pitch=pitched), source=side)
    for side, seed in (("model", 5), ("simulation", 7)):
        import_run(vva, run_of(f"sound-{side}.csv", roll=roll(seed, std=3), pitch=roll(seed + 1, std=3)), source=side)
    assert outcome(vva) == "pass"
    warned = reload(vva, channels=[ROLL, CRITICAL_PITCH]).err
    (condition,) = criterion(vva)["conditions"]
    assert condition["outcome"] == "null" and named in condition["reason"]
    assert named == "breaks down" or named in warned


def test_importing_again_settles_the_doubt(vva):
    start(vva, channels=[ROLL, PITCH])
    clipped = run_of("m.csv", roll=ROLLS[0], pitch=PITCHES[0].clip(-4, 4))
    import_run(vva, clipped)
    sound = run_of("s.csv", roll=ROLLS[1], pitch=PITCHES[1])
    import_run(vva, sound, source="simulation")
    assert "s.csv" not in reload(vva, channels=[ROLL, CRITICAL_PITCH]).err
    assert "already in the project" in import_run(vva, sound, source="simulation").out
    assert "clipped at" in import_run(vva, clipped, status=2).err
    import_run(vva, clipped, "--accept", "clipping")
    assert outcome(vva) == "pass" and standings(vva) == ["replaced", "active", "active"]


def test_an_unusable_channel_can_be_left_out_on_purpose(vva):
    start(vva, channels=[ROLL, PITCH])
    run = run_of("m.csv", roll=ROLLS[0], pitch=np.where(np.arange(len(ROLLS[0])) < 100, PITCHES[0], np.nan))
    import_run(vva, run)
    reload(vva, channels=[ROLL, CRITICAL_PITCH])
    import_run(vva, run, "--column", "pitch=none")
    assert standings(vva) == ["replaced", "active"]


def test_radians_in_a_channel_that_is_made_critical_later_are_warned_of(vva):
    start(vva, channels=[ROLL, PITCH])
    import_run(vva, run_of("a.csv", roll=ROLLS[0], pitch=PITCHES[0]))
    import_run(vva, run_of("b.csv", roll=ROLLS[1], pitch=np.radians(PITCHES[1])))
    assert "as if one were in radians" in reload(vva, channels=[ROLL, CRITICAL_PITCH]).err


def test_a_load_cannot_make_a_run_its_own_simulation(vva):
    start(vva, channels=[ROLL, PITCH])
    both = run_of("both.csv", test=ROLLS[0], code=ROLLS[1], pitch=PITCHES[0])
    import_run(vva, both, "--column", "roll=test")
    import_run(vva, both, "--column", "roll=code", source="simulation")
    assert "the same data as" in reload(vva, channels=[ROLL, CRITICAL_PITCH], status=2).err
    reload(vva, channels=[ROLL, PITCH], simulation=VERSION_2)
    import_run(vva, both, "--column", "roll=code", "--condition", "C1")
    assert "the same data as" in reload(vva, channels=[ROLL, PITCH], status=2).err
    vva("runs", "exclude", "2", "--reason", "It is a model test.")
    reload(vva, channels=[ROLL, PITCH])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"conditions": [{"id": "C2"}]}, "condition 'C1' has data"),
        ({"channels": [ROLL | {"name": "heel"}]}, "channel 'roll' has data"),
        ({"channels": [ROLL | {"unit": "rad"}]}, "would be misread as rad"),
    ],
)
@pytest.mark.parametrize("as_runs", [True, False])
def test_a_definition_cannot_strand_or_relabel_data(vva, change, cause, as_runs):
    start(vva)
    import_run(vva, write_run("m.csv", roll())) if as_runs else import_ready(vva, pair("C1", 20, 20))
    before = record()
    assert cause in reload(vva, status=2, **change).err
    assert record() == before
