"""A project that is corrected step by step is judged no more kindly than one that was right from the start."""

import numpy as np
import openpyxl
import pytest

from builders import ROLL, criterion, import_ready, import_run, pair, reload, roll, start, write, write_run
from databases import select

PITCH = {"name": "pitch", "unit": "deg"}
CRITICAL_PITCH = PITCH | {"physical_limit": 100}
SPEED = {"name": "speed", "unit": "kn"}
VERSION_2 = {"name": "Code", "version": "2"}
ROLLS = roll(1, std=3), roll(2, std=3)
PITCHES = roll(3, std=3), roll(4, std=3)


def run_of(name, **channels):
    return write_run(name, np.column_stack(list(channels.values())), heading=",".join(["time", *channels]))


def speed(knots):
    return knots + 0.1 * np.sin(np.arange(len(ROLLS[0])) / 37)


def standings(vva):
    return [run["standing"] for run in vva("runs", "--json").json["runs"]]


def outcome(vva):
    return criterion(vva)["conditions"][0]["outcome"]


def test_a_corrected_speed_replaces_the_wrong_one(vva):
    start(vva, channels=[ROLL, SPEED])
    import_run(vva, run_of("m.csv", roll=ROLLS[0], speed=speed(10)))
    import_run(vva, run_of("s.csv", roll=ROLLS[1], speed=speed(10.2)), source="simulation")
    assert outcome(vva) == "pass"
    elsewhere = import_run(vva, run_of("other.csv", roll=ROLLS[0], speed=speed(15)), status=2)
    assert "the same data as m.csv" in elsewhere.err
    assert "replaces run 1" in import_run(vva, run_of("m.csv", roll=ROLLS[0], speed=speed(15))).err
    assert outcome(vva) == "fail" and standings(vva) == ["replaced", "active", "active"]
    assert "counts once" in import_run(vva, run_of("m.csv", roll=ROLLS[0])).err


def test_a_wrong_column_is_replaced_even_by_data_that_are_known(vva):
    start(vva)
    both = run_of("both.csv", a=ROLLS[0], b=ROLLS[1])
    import_run(vva, both, "--column", "roll=a")
    import_run(vva, run_of("b.csv", roll=ROLLS[1]))
    import_run(vva, both, "--column", "roll=b")
    assert standings(vva) == ["replaced", "active"]
    vva("verify")


@pytest.mark.parametrize("pitch", [PITCH, CRITICAL_PITCH])
def test_one_more_column_neither_renews_an_old_version_nor_lifts_an_exclusion(vva, pitch):
    start(vva, channels=[ROLL, pitch])
    import_run(vva, run_of("m.csv", roll=ROLLS[0]))
    import_run(vva, run_of("s.csv", roll=ROLLS[1]), source="simulation")
    vva("runs", "exclude", "1", "--reason", "A loose cable.")
    reload(vva, channels=[ROLL, pitch], simulation=VERSION_2)
    import_run(vva, run_of("m.csv", roll=ROLLS[0], pitch=PITCHES[0]))
    again = run_of("new.csv", roll=ROLLS[1], pitch=PITCHES[1])
    assert "say which version" in import_run(vva, again, source="simulation", status=2).err
    import_run(vva, again, "--code-version", "1", source="simulation")
    assert standings(vva) == ["replaced", "superseded", "excluded", "superseded"]
    renamed = import_run(vva, run_of("renamed.csv", roll=ROLLS[0][20:]))
    assert "which was excluded (A loose cable.)" in renamed.err


def test_a_new_version_that_changes_only_one_motion_counts(vva):
    start(vva, channels=[ROLL, CRITICAL_PITCH])
    import_run(vva, run_of("s.csv", roll=ROLLS[0], pitch=PITCHES[0]), source="simulation")
    reload(vva, channels=[ROLL, CRITICAL_PITCH], simulation=VERSION_2)
    import_run(vva, run_of("s.csv", roll=ROLLS[1], pitch=PITCHES[0]), source="simulation")
    assert standings(vva) == ["superseded", "active"]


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
    for own, rolled, pitched in zip(("model", "simulation"), ROLLS, PITCHES, strict=True):
        pitched = spoilt(pitched) if own == source else pitched
        import_run(vva, run_of(f"{own}.csv", roll=rolled, pitch=pitched), source=own)
    for own, seed in (("model", 5), ("simulation", 7)):
        import_run(vva, run_of(f"sound-{own}.csv", roll=roll(seed, std=3), pitch=roll(seed + 1, std=3)), source=own)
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


def test_a_rate_has_the_faults_of_the_channel_that_it_is_derived_from(vva):
    start(vva, channels=[PITCH, {"name": "pitch_rate", "unit": "deg/s", "physical_limit": 100}])
    for source, pitch in (("model", PITCHES[0]), ("simulation", np.append(PITCHES[1], [np.nan] * 50))):
        import_run(vva, run_of(f"{source}.csv", pitch=pitch), "--derive", "pitch_rate=pitch", source=source)
    assert outcome(vva) == "null" and "breaks down" in criterion(vva)["reason"]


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


def test_a_sheet_is_the_same_whether_it_is_named_or_not(vva):
    start(vva)
    book = openpyxl.Workbook()
    book.active.title = "Data"
    for row in [("a", "b"), *zip(*ROLLS, strict=True)]:
        book.active.append(row)
    book.save("m.xlsx")
    import_run(vva, "m.xlsx", "--dt", 0.5, "--column", "roll=a")
    import_run(vva, "m.xlsx", "--dt", 0.5, "--column", "roll=b", "--sheet", "data")
    assert standings(vva) == ["replaced", "active"]


def test_a_channel_without_a_unit_cannot_hold_feet_beside_metres(vva):
    start(vva, channels=[ROLL, {"name": "heave"}])
    import_run(vva, run_of("m.csv", roll=ROLLS[0], **{"heave [m]": PITCHES[0]}))
    feet = run_of("s.csv", roll=ROLLS[1], **{"heave [ft]": PITCHES[1]})
    assert "heave is in ft here, and in m in m.csv" in import_run(vva, feet, source="simulation", status=2).err
    vva("runs", "exclude", "1", "--reason", "For now.")
    import_run(vva, feet, source="simulation")
    assert "heave is in m here" in vva("runs", "restore", "1", status=2).err


def test_a_test_and_its_simulation_may_share_their_wave(vva):
    start(vva, channels=[ROLL, PITCH, {"name": "wave", "unit": "m"}])
    for source, pitch in zip(("model", "simulation"), PITCHES, strict=True):
        import_run(vva, run_of(f"{source}.csv", wave=ROLLS[0], pitch=pitch), source=source)
    assert standings(vva) == ["active", "active"]


def test_one_motion_of_a_model_test_cannot_repeat_in_another_condition(vva):
    start(vva, channels=[ROLL, CRITICAL_PITCH], conditions=2)
    import_run(vva, run_of("a.csv", roll=ROLLS[0], pitch=PITCHES[0]))
    import_run(vva, run_of("b.csv", roll=ROLLS[0], pitch=2 * PITCHES[0]), condition="C2", status=2)


def test_statistics_under_the_wrong_source_are_not_compared_with_themselves(vva):
    start(vva)
    table = write("st.csv", "condition,channel,statistic,value,low,high\nC1,roll,std,10,9.5,10.5\n")
    vva("import", table, "--source", "simulation")
    assert "now read another way" in vva("import", table, "--source", "model").err
    assert outcome(vva) == "null"


def test_an_exclusion_of_statistics_follows_their_file_and_its_reason_is_kept(vva):
    start(vva)
    heading = "condition,channel,statistic,value,low,high"
    table = write("st.csv", f"{heading}\nC1,roll,std,10,9.5,10.5\n")
    vva("import", table, "--source", "model")
    vva("runs", "exclude", table, "--source", "simulation", "--reason", "A bad gauge.", status=2)
    vva("runs", "exclude", table, "--source", "model", "--reason", "A bad gauge.")
    assert "stay excluded" in vva("import", table, "--source", "simulation").err
    write("st.csv", f"{heading}\nC1,roll,std,10.1,9.5,10.5\n")
    assert "had been excluded (A bad gauge.)" in vva("import", table, "--source", "simulation").err
    rows = select("SELECT state, reason FROM ready_statistic ORDER BY id")
    assert [(row["state"], "A bad gauge." in row["reason"]) for row in rows] == [
        *[("replaced", True)] * 2,
        ("active", False),
    ]


def test_a_table_with_like_rows_may_be_filed_under_a_second_version(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C1", 20, 21) + pair("C2", 20, 21))
    assert vva("import", "ready.csv", "--code-version", "2", "--json").json["replaced"] == 0


def test_statistics_under_the_wrong_condition_can_be_excluded_and_restored(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C2", 20, 21))
    assert "vva runs exclude ready.csv --condition C2" in import_ready(vva, pair("C1", 20, 21)).err
    moved = vva("runs", "exclude", "ready.csv", "--condition", "C2", "--reason", "Misfiled.", "--json").json
    found = criterion(vva)
    assert moved == {"excluded": [], "results": 2}
    assert [condition["outcome"] for condition in found["conditions"]] == ["pass", "not-assessed"]
    assert "Evidence was excluded from C2." in found["reservations"]
    assert "stay excluded" in import_ready(vva, pair("C2", 20, 21)).err
    assert "none of its results for C1" in vva("runs", "restore", "ready.csv", "--condition", "C1", status=2).err
    assert "2 ready results of C2 are restored" in vva("runs", "restore", "ready.csv").out
    assert [condition["outcome"] for condition in criterion(vva)["conditions"]] == ["pass", "pass"]
    vva("verify")
