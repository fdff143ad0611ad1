"""`vva inspect`, `vva analyse` and `vva import` find the same in a file."""

import numpy as np
import pytest

import analytic_runs as runs
from analytic_runs import write_table
from builders import criterion, import_run, roll, start, stored, write_run
from deliveries import run_of
from trials import add, both

ROLL = roll(duration_s=1800)
RAO = ["rao", "--channel", "roll"]
SEAWAY = [("statistics",), ("count", "--target", 15), ("epot", "--target", 50), ("gpd", "--target", 50)]


def analyse(vva, *arguments, status=0):
    return vva("analyse", *arguments, "--channel", "roll", "--json", status=status)


@pytest.mark.parametrize("command", SEAWAY, ids=lambda command: command[0])
@pytest.mark.parametrize(
    ("values", "options", "fault", "accepted"),
    [
        (np.clip(ROLL, -12, 12), (), "clipped at 12", "clipping"),
        (ROLL, ("--lowpass", 0.07), "the filter takes", "filter"),
    ],
    ids=["clipped", "filtered"],
)
def test_what_an_import_refuses_no_analysis_takes(vva, command, values, options, fault, accepted):
    start(vva)
    path = write_run("run.csv", values)
    refusal = import_run(vva, path, *options, status=2).err
    assert fault in refusal and analyse(vva, *command, path, *options, status=2).err == refusal
    assert fault in str(vva("inspect", path, "--column", "roll=2", *options, "--json").json["warnings"])
    assert "accepted" in str(analyse(vva, "statistics", path, *options, "--accept", accepted).json["warnings"])


def test_a_stuck_stretch_is_the_same_gap_in_an_analysis_and_in_a_project(vva):
    start(vva)
    values = ROLL.copy()
    values[1000:1600] = 25
    path = write_run("run.csv", values)
    import_run(vva, path)
    found = analyse(vva, "statistics", path).json
    assert found["std"]["value"] == pytest.approx(np.delete(ROLL, np.s_[1000:1600]).std())
    assert found["duration_s"] == 1500 and np.isnan(stored()["roll"]).sum() == 600


def test_a_rate_has_the_faults_of_what_it_is_derived_from(vva):
    path = write_run("run.csv", np.clip(ROLL, -12, 12))
    refusal = vva("analyse", "statistics", path, "--channel", "roll_rate", "--derive", "roll_rate=roll", status=2)
    assert "in roll: clipped at 12" in refusal.err


def test_a_trimmed_copy_and_a_run_in_radians_are_refused(vva):
    first = write_run("a.csv", ROLL)
    assert "named twice" in analyse(vva, "statistics", first, write_run("b.csv", ROLL[100:]), status=2).err
    radians = write_run("c.csv", np.radians(roll(2, duration_s=1800)))
    assert "as if one were in radians" in analyse(vva, "statistics", first, radians, status=2).err


def test_a_simulation_that_breaks_down_passes_no_comparison(vva):
    broken = runs.decay()
    broken["roll"][-40:] = np.nan
    test, simulation = write_table("test.csv", **runs.decay(damping=0.031)), write_table("simulation.csv", **broken)
    assert "breaks down" in vva("analyse", "decay", test, "--simulation", simulation, status=2).err
    vva("analyse", "decay", simulation)


def test_states_with_a_blind_spot_are_not_shown_to_be_in_range(vva):
    turn = runs.turn()
    command = ("analyse", "states", "turn.csv", "--range", "rudder_deg=-40:40", "--json")
    write_table("turn.csv", **turn)
    assert vva(*command).json["outcome"] == "pass"
    turn["heading"][200:230] = turn["rudder"][200:230] = np.nan
    write_table("turn.csv", **turn)
    assert vva(*command).json["outcome"] == "null"


def test_inspect_finds_the_time_that_an_analysis_does(vva):
    np.savez("run.npz", time=0.5 * np.arange(len(ROLL)), roll=ROLL, spectrum=np.ones(2 * len(ROLL)))
    assert vva("inspect", "run.npz", "--json").json["dt_s"] == 0.5
    assert analyse(vva, "statistics", "run.npz").json["duration_s"] == 1800


def test_a_capsize_ends_the_run_whichever_channel_is_analysed(vva):
    values = np.column_stack([ROLL, roll(2, std=2, duration_s=1800)])
    values[1997:2000, 0] = 25, 50, 75
    values[2000:] = values[2000:] * [0.01, 5] + [120, 0]
    path = write_run("run.csv", values, heading="time,roll [deg],pitch [deg]")
    found = vva("analyse", "statistics", path, "--channel", "pitch", "--json").json
    assert found["std"]["value"] == pytest.approx(values[:2001, 1].std())
    inspected = (vva("inspect", path, *mapping, "--json").json for mapping in ((), ("--column", "pitch=3")))
    assert all("capsizes" in str(each["warnings"]) for each in (found, *inspected))


def test_a_test_is_not_compared_with_its_own_copy(vva):
    test, copy = write_table("test.csv", **runs.decay()), write_table("copy.csv", **runs.decay())
    assert "the same data as a model test" in vva("analyse", "decay", test, "--simulation", copy, status=2).err


@pytest.mark.parametrize(
    ("command", "check", "kind", "make", "level"),
    [(["decay"], "roll-decay", "roll-decay", runs.decay, 6), (RAO, "regular-rao", "regular-waves", runs.regular, 5)],
    ids=["decay", "rao"],
)
def test_a_clipped_response_is_refused_by_an_analysis_and_bars_a_pass(vva, command, check, kind, make, level):
    clipped = make()
    clipped["roll"] = np.clip(clipped["roll"], -level, level)
    assert f"clipped at {level}" in vva("analyse", *command, write_table("run.csv", **clipped), status=2).err
    start(vva, criteria=[{"check": check, "tolerance_percent": 90}])
    both(vva, kind, clipped, make())
    assert criterion(vva)["outcome"] == "review" and "clipped" in criterion(vva)["reason"]


def test_rows_that_are_missing_at_the_largest_values_are_clipping(vva):
    start(vva)
    kept = np.abs(ROLL) < 2 * ROLL.std()
    path = write_table("run.csv", time=0.5 * np.flatnonzero(kept), roll=ROLL[kept])
    fault = "drops out at its largest values"
    assert fault in vva("import", path, "--source", "model", "--condition", "C1", status=2).err
    assert fault in analyse(vva, "statistics", path, status=2).err
    assert fault in str(vva("inspect", path, "--json").json["warnings"])


def test_a_dead_run_is_not_pooled_with_one_that_moves(vva):
    paths = write_run("run.csv", ROLL), write_run("dead.csv", 0 * ROLL)
    assert "dead.csv: roll is flat" in analyse(vva, "statistics", *paths, status=2).err
    assert analyse(vva, "statistics", *paths, "--accept", "flat").json["std"]["value"] < ROLL.std()


def test_a_dead_response_is_compared_with_nothing(vva):
    test, simulation = runs.regular(rao=0), runs.regular(rao=0, cycles=41)
    paths = write_table("test.csv", **test), "--simulation", write_table("simulation.csv", **simulation)
    assert "dead sensor" in vva("analyse", *RAO, *paths, status=2).err


def test_a_trimmed_copy_of_a_regular_motion_is_known(vva):
    whole = runs.regular()
    whole["roll"] = whole["roll"] + np.random.default_rng(1).normal(0, 0.05, len(whole["time"]))
    test, copy = write_table("test.csv", **whole), write_table("copy.csv", **{k: v[2:-2] for k, v in whole.items()})
    assert "the same data as a model test" in vva("analyse", *RAO, test, "--simulation", copy, status=2).err
    assert "named twice" in vva("analyse", *RAO, test, copy, status=2).err
    start(vva)
    into = "--kind", "regular-waves", "--condition", "C1", "--source"
    vva("import", test, *into, "model")
    assert "test.csv" in vva("import", copy, *into, "simulation", status=2).err


@pytest.mark.parametrize(
    ("damping", "release_s", "kept"), [(0.002, 0, slice(-5)), (0.03, 0, slice(3, None)), (0.03, 30, slice(302, None))]
)
def test_a_trimmed_copy_of_a_decay_is_known(vva, damping, release_s, kept):
    whole = runs.decay(damping=damping, release_s=release_s)
    test, copy = write_table("test.csv", **whole), write_table("copy.csv", **{k: v[kept] for k, v in whole.items()})
    assert "the same data as a model test" in vva("analyse", "decay", test, "--simulation", copy, status=2).err


def test_a_stuck_sensor_matters_only_in_the_window_of_an_rao(vva):
    stuck = runs.regular()
    stuck["roll"][1000:1020] = stuck["roll"][1000]
    command = "analyse", *RAO, write_table("run.csv", **stuck), "--window"
    assert "200 s into the record, as a stuck sensor" in vva(*command, 180, 234, status=2).err
    assert "stuck" not in vva(*command, 216, 270).err


@pytest.mark.parametrize("held", [slice(1000, None), slice(1000, 1015)], ids=["for good", "briefly"])
def test_a_sensor_that_sticks_during_a_decay_bars_a_pass(vva, held):
    stuck = runs.decay()
    stuck["roll"][held] = stuck["roll"][1000]
    path = write_table("run.csv", **stuck)
    assert "stuck sensor" in vva("analyse", "decay", path, status=2).err
    vva("analyse", "decay", path, "--accept", "flat")
    start(vva, criteria=[{"check": "roll-decay", "tolerance_percent": 90}])
    import_run(vva, path, "--kind", "roll-decay")
    add(vva, "roll-decay", runs.decay(damping=0.031), source="simulation")
    assert criterion(vva)["outcome"] == "review" and "stuck sensor" in criterion(vva)["reason"]
    assert "flat stretch" in import_run(vva, path, "--kind", "roll-decay", "--accept", "flat").err
    assert "stuck sensor" not in criterion(vva)["reason"]


def test_accepted_clipping_does_not_hide_a_stuck_sensor(vva):
    run = runs.regular()
    run["roll"] = np.clip(run["roll"], -5, 5)
    options = "--accept", "clipping", "--window", 180, 234
    vva("analyse", *RAO, write_table("clipped.csv", **run), *options)
    run["roll"][1000:1020] = 1
    assert "stuck sensor" in vva("analyse", *RAO, write_table("stuck.csv", **run), *options, status=2).err


def test_a_sensor_that_stays_at_its_clipping_level_is_stuck(vva):
    values = np.clip(ROLL, -12, 12)
    values[1000:1400] = 12
    found = analyse(vva, "statistics", write_run("run.csv", values), "--accept", "clipping").json
    assert found["std"]["value"] == pytest.approx(np.delete(values, slice(1000, 1400)).std(), rel=0.002)


@pytest.mark.parametrize("missing", [slice(2999, 3000), slice(2999, None, 7)], ids=["before", "throughout"])
def test_a_missing_value_does_not_hide_a_stuck_sensor(vva, missing):
    values = ROLL.copy()
    values[3000:], values[missing] = 0, np.nan
    found = analyse(vva, "statistics", write_run("run.csv", values)).json
    assert found["std"]["value"] == pytest.approx(ROLL[:2999].std())


@pytest.mark.parametrize("frozen", [True, False], ids=["frozen", "dying away"])
def test_in_a_fast_log_with_few_digits_a_freeze_is_told_from_rest(vva, frozen):
    time = np.arange(0, 1200, 0.05)
    values = np.round(5 * np.sin(time / 2) * (1 if frozen else np.exp(-time / 150)), 1)
    kept = 16000 if frozen else len(time)
    values[kept:] = values[kept - 1]
    found = analyse(vva, "statistics", write_run("run.csv", values, time=time)).json
    assert found["std"]["value"] == pytest.approx(values[:kept].std(), rel=0.001)


def test_a_stuck_sensor_matters_in_a_small_swing_that_is_fitted(vva):
    run = runs.decay()
    run["roll"][2080:2110] = run["roll"][2080]
    path = write_table("run.csv", **run)
    assert "stuck sensor" in vva("analyse", "decay", path, "--between", 2, 0.2, status=2).err
    vva("analyse", "decay", path, "--between", 8, 2)


def test_manoeuvres_that_share_an_approach_are_no_copies(vva):
    start(vva)
    for final_kn in (10, 20):
        run = runs.acceleration(final_kn=final_kn)
        run["speed"] -= 0.01 * np.exp(-(((run["time"] - 15) / 3) ** 2))
        import_run(vva, write_table(f"{final_kn}.csv", **run), "--kind", "acceleration", source="simulation")
    assert len(vva("runs", "--json").json["runs"]) == 2


def test_a_heel_that_is_held_before_the_release_is_no_stuck_sensor(vva):
    free = runs.decay(release_s=0)["roll"]
    values = np.concatenate(
        [np.zeros(100), 1.2 * np.sin(np.arange(200) / 16), np.linspace(0, 10, 20), np.full(100, 10), free]
    )
    path = write_table("run.csv", time=0.1 * np.arange(len(values)), roll=values)
    assert "stuck" not in vva("analyse", "decay", path).err


@pytest.mark.parametrize("ending", [[30, 50, 75, 110, 160], []], ids=["rolls over", "leaps"])
def test_an_import_sees_a_capsize_in_a_roll_that_is_not_declared(vva, ending):
    start(vva, channels=[{"name": "pitch", "unit": "deg", "physical_limit": 100}])
    rolling = np.concatenate([roll(std=3), ending, np.full(200 - len(ending), 170)])
    path = run_of("s.csv", roll=rolling, pitch=roll(2, duration_s=700))
    assert "the ship capsizes" in import_run(vva, path, source="simulation").err
    assert vva("runs", "show", 1, "--json").json["duration_s"] < 603


@pytest.mark.parametrize("options", [("roll",), ("roll", "--column", "roll=roll_rad"), ("roll_rad",)])
def test_the_unit_in_a_name_is_read_without_a_project_too(vva, options):
    path = write_run("r.csv", np.radians(roll()), heading="time,roll_rad")
    found = vva("analyse", "statistics", path, "--channel", *options, "--unit", "deg", "--json").json
    assert found["std"]["value"] == pytest.approx(roll().std())
    assert "more than a full turn" in vva("analyse", "count", path, "--channel", *options, "--target", 20, status=2).err


def test_a_copy_with_another_gain_is_warned_of(vva):
    files = write_run("a.csv", roll()), write_run("b.csv", np.round(1.02 * roll(), 2))
    assert "nearly the motions of a.csv" in vva("analyse", "statistics", *files, "--channel", "roll").err
    start(vva)
    import_run(vva, files[0])
    assert "but for a gain" in import_run(vva, files[1], source="simulation").err
