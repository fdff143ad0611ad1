"""Each elemental analysis on a case with a known answer, and on records that are not what they claim."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

import analytic_runs as runs
from analytic_runs import write_table
from trials import analyse

KNOT = 1852 / 3600


@pytest.mark.parametrize("shape", [{}, {"heel": 1.5}, {"release_s": 0}, {"damping": 0.1}, {"damping": 0.25}])
def test_linear_decay(vva, shape):
    found = analyse(vva, "decay", runs.decay(**shape))
    assert found["period_s"] == approx(12, rel=0.003)
    assert found["damping_ratio"] == approx(shape.get("damping", 0.03), rel=0.02)
    assert found["release_s"] == approx(shape.get("release_s", 30), abs=0.2)


def test_decay_in_noise(vva):
    run = runs.decay()
    run["roll"] += np.random.default_rng(1).normal(0, 0.05, len(run["roll"]))
    assert analyse(vva, "decay", run, "--between", 8, 2)["damping_ratio"] == approx(0.03, rel=0.03)


def test_linear_and_quadratic_damping(vva):
    time = np.arange(0, 400, 0.1)

    def rates(_, state):
        return state[1], -2 * 0.01 * 0.5 * state[1] - 0.3 * state[1] * abs(state[1]) - 0.25 * state[0]

    roll = np.degrees(solve_ivp(rates, (0, 400), (0.25, 0), t_eval=time, rtol=1e-9, atol=1e-12).y[0])
    found = analyse(vva, "decay", {"time": time, "roll": roll})
    assert (found["linear_damping_ratio"], found["quadratic_damping"]) == approx((0.01, 0.3), rel=0.03)
    for amplitude, ratio in found["damping_by_amplitude"]:
        assert ratio == approx(0.01 + 4 / (3 * math.pi) * 0.3 * math.radians(amplitude), rel=0.03)


@pytest.mark.parametrize("angle", [10, -20])
def test_zigzag_of_a_nomoto_ship(vva, angle):
    gain, lag, full_rate = 0.05, 30, 0.05 * abs(angle)
    execute = brentq(lambda t: gain * (t - lag * (1 - math.exp(-t / lag))) - 1, 1, 200)
    rate = full_rate * (1 - math.exp(-execute / lag))
    overshoot = lag * (rate - full_rate * math.log(1 + rate / full_rate))
    back = brentq(
        lambda t: (rate + full_rate) * lag * (1 - math.exp(-t / lag)) - full_rate * t + 2 * abs(angle), 1, 500
    )
    found = analyse(vva, "zigzag", runs.zigzag(angle=angle))
    assert found["overshoots_deg"][0] == approx(overshoot, rel=0.01)
    assert (found["initial_turning_s"], found["half_period_s"]) == approx((execute, back), rel=0.002)
    # The rate is smoothed, and with an instant rudder its peak is a corner.
    assert found["first_yaw_rate_deg_s"] == approx(rate, rel=0.04)
    assert found["rudder_deg"] == angle


@pytest.mark.parametrize(("side", "approach_deg"), [(1, 0), (-1, 0), (1, 350), (-1, 135)])
def test_turning_on_a_circle(vva, side, approach_deg):
    found = analyse(vva, "turning", runs.turn(side=side, approach_deg=approach_deg), "--length", 100)
    lengths = [found[key] for key in ("advance_m", "transfer_m", "tactical_diameter_m", "steady_radius_m")]
    assert lengths == approx([400, 400, 800, 400], rel=1e-3)
    assert (found["yaw_rate_deg_s"], found["speed_ratio"]) == approx((math.degrees(8 / 400), 1), rel=1e-3)
    assert [(item["title"], item["complies"]) for item in found["imo"]] == [
        ("advance", True),
        ("tactical diameter", False),
    ]


def test_drift_angle_and_drift_in_waves(vva):
    assert analyse(vva, "turning", runs.turn(drift_deg=12, side=-1))["drift_angle_deg"] == approx(12, abs=0.01)
    found = analyse(vva, "turning", runs.turn(current=0.3 + 0.4j, approach_deg=70), "--waves")
    assert found["drift_distance_m"] == approx(0.5 * 2 * math.pi * 400 / 8, rel=1e-3)
    assert found["drift_direction_deg"] == approx(math.degrees(math.atan2(4, 3)), abs=0.05)
    assert found["steady_radius_m"] == approx(400, rel=1e-3)


def test_acceleration_from_rest(vva):
    found = analyse(vva, "acceleration", runs.acceleration())
    assert found["final_speed_m_s"] == approx(15 * KNOT, rel=1e-4)
    assert (found["time_to_half_s"], found["time_to_90_s"]) == approx(
        (200 * math.atanh(0.5), 200 * math.atanh(0.9)), rel=2e-3
    )
    assert found["distance_to_90_m"] == approx(15 * KNOT * 200 * math.log(math.cosh(math.atanh(0.9))), rel=2e-3)


@pytest.mark.parametrize("options", [(), ("--column", "rpm=none")])
def test_stopping(vva, options):
    found = analyse(vva, "stopping", runs.stop(), "--length", 120, *options)
    assert found["stopping_time_s"] == approx(500, rel=1e-3)
    assert (found["track_reach_m"], found["head_reach_m"]) == approx((15 * KNOT * 250,) * 2, rel=1e-3)
    assert [item["complies"] for item in found["imo"]] == [False]


def test_rao_in_regular_waves(vva):
    found = analyse(vva, "rao", runs.regular(), "--channel", "roll")
    assert [found[key] for key in ("period_s", "roll rao", "roll phase_deg", "roll coherence")] == approx(
        [9, 4, -60, 1], rel=1e-3
    )


def test_rao_in_irregular_waves(vva):
    curves = analyse(vva, "rao", runs.irregular(), "--channel", "roll", "--irregular")["curves"]
    exact = runs.oscillator(np.array(curves["frequencies_rad_s"]))
    assert curves["roll rao"] == approx(np.abs(exact), rel=0.03)
    assert curves["roll phase_deg"] == approx(np.degrees(np.angle(exact)), abs=2)
    assert min(curves["roll coherence"]) > 0.98


def test_repeats_give_students_interval(vva):
    files = [write_table(f"{radius}.csv", **runs.turn(radius_m=radius)) for radius in (390, 400, 410)]
    found = vva("analyse", "turning", *files, "--json").json
    half_width = 2.920 * 10 / math.sqrt(3)
    assert list(found["intervals"]["advance_m"].values()) == approx([400, 400 - half_width, 400 + half_width], abs=0.1)
    assert "named twice" in vva("analyse", "turning", files[0], files[0], status=2).err


def test_a_simulation_is_compared_index_by_index(vva):
    simulation = write_table("s.csv", **runs.decay(period_s=13.2, damping=0.021))
    found = analyse(vva, "decay", runs.decay(), "--simulation", simulation)["comparison"]
    assert (found["indices"]["period_s"]["outcome"], found["indices"]["damping_ratio"]["outcome"]) == ("pass", "fail")
    assert found["summary_error_percent"] == approx(math.sqrt((10**2 + 30**2) / 2), abs=0.3)
    assert "Damping ratio is under-predicted" in vva("analyse", "decay", "run.csv", "--simulation", simulation).out


def noisy(run, channel, size):
    values = run[channel] + np.random.default_rng(2).normal(0, size, len(run[channel]))
    values[len(values) // 4] += 30 * size
    return run | {channel: values}


def later(run, seconds):
    return {name: values[run["time"] >= seconds] for name, values in run.items()}


@pytest.mark.parametrize(
    ("command", "run", "channel", "size", "keys"),
    [
        ("zigzag", runs.zigzag(dt_s=0.1), "heading", 0.3, ["first_overshoot_deg", "second_overshoot_deg"]),
        ("decay", runs.decay(), "roll", 0.25, ["period_s", "damping_ratio"]),
        ("turning", runs.turn(), "heading", 0.5, ["advance_m", "transfer_m"]),
        ("acceleration", runs.acceleration(), "speed", 0.2, ["time_to_half_s", "time_to_90_s"]),
    ],
)
def test_noise_and_a_spike_move_no_index_far(vva, command, run, channel, size, keys):
    clean, found = analyse(vva, command, run), analyse(vva, command, noisy(run, channel, size))
    assert [found[key] for key in keys] == approx([clean[key] for key in keys], rel=0.05)


def test_a_record_may_start_at_its_order_or_with_a_rudder_offset(vva):
    run = runs.zigzag(dt_s=0.1)
    expected = analyse(vva, "zigzag", run)["overshoots_deg"]
    assert analyse(vva, "zigzag", later(run, 10))["overshoots_deg"] == approx(expected, rel=0.01)
    assert analyse(vva, "zigzag", run | {"rudder": run["rudder"] + 2 * (run["time"] < 10)})["overshoots_deg"] == approx(
        expected
    )


def test_a_run_up_and_a_run_down_are_left_out(vva):
    speed = np.concatenate([runs.acceleration()["speed"], runs.stop()["speed"]])
    trial = {"time": 0.5 * np.arange(len(speed)), "speed": speed}
    assert analyse(vva, "acceleration", trial)["time_to_half_s"] == approx(200 * math.atanh(0.5), rel=0.005)
    assert analyse(vva, "stopping", trial)["stopping_time_s"] == approx(500, rel=0.005)


def changed(run, **factors):
    return run | {name: factor * run[name] for name, factor in factors.items()}


@pytest.mark.parametrize(
    ("command", "run", "message"),
    [
        (["zigzag"], runs.turn(), "no second execute"),
        (["zigzag"], changed(runs.zigzag(dt_s=0.2), rudder=-1), "rudder's sign is reversed"),
        (["zigzag"], changed(runs.zigzag(dt_s=0.2), rudder=math.pi / 180), "is it in radians?"),
        (["zigzag"], runs.zigzag(dt_s=0.2, duration_s=60), "ends before the ship has been checked"),
        (["zigzag"], runs.decay(), "needs heading and rudder"),
        (["zigzag"], later(runs.zigzag(dt_s=0.2), 35), "the rudder order is not in the record"),
        (["turning"], later(runs.turn(), 25), "the rudder order is not in the record"),
        (["turning"], later(runs.turn(), 60), "the rudder order is not in the record"),
        (["turning"], runs.turn() | {"x": runs.turn()["y"], "y": runs.turn()["x"]}, "does not follow the heading"),
        (["stopping"], changed(runs.stop(), speed=KNOT), "check their units"),
        (
            ["integrity"],
            runs.decay() | {"roll": np.where(runs.decay()["roll"] > 8, np.nan, runs.decay()["roll"])},
            "has a gap",
        ),
        (["turning"], runs.turn(degrees=150), "turns only 150°, short of 180°"),
        (["turning"], changed(runs.turn(), rudder=-1), "rudder's sign is reversed"),
        (["turning"], changed(runs.turn(), y=-1), "the track does not follow the heading"),
        (["turning"], runs.zigzag(dt_s=0.2), "needs x and y"),
        (["turning", "--waves"], runs.turn(degrees=400), "needs a turn of 540°"),
        (["decay"], runs.regular(), "no roll decay"),
        (["decay"], runs.irregular(), "no roll decay"),
        (["decay", "--between", 30, 20], runs.decay(), "the decay runs from"),
        (["acceleration"], runs.stop(), "does not start at rest"),
        (
            ["acceleration"],
            {name: values[:600] for name, values in runs.acceleration().items()},
            "before the speed has settled",
        ),
        (["stopping"], {name: values[:600] for name, values in runs.stop().items()}, "never stops"),
        (["rao", "--channel", "roll"], runs.irregular(), "not regular"),
        (["rao", "--channel", "roll", "--irregular"], runs.regular(cycles=200), "not irregular"),
    ],
)
def test_a_record_that_is_not_the_test_says_so(vva, command, run, message):
    assert message in vva("analyse", *command, write_table("run.csv", **run), status=2).err


@pytest.mark.parametrize(("unit", "factor", "outcome"), [("ft", 1, "fail"), ("cm", 100, "pass")])
def test_responses_are_compared_in_the_unit_of_the_test(vva, unit, factor, outcome):
    def heave(name, unit, factor, **shape):
        columns = runs.regular(**shape)
        return write_table(name, **{f"heave [{unit}]": factor * columns.pop("roll")}, **columns)

    files = heave("m.csv", "m", 1), "--simulation", heave("s.csv", unit, factor, rao=4.1)
    assert vva("analyse", "rao", *files, "--channel", "heave", "--json").json["comparison"]["outcome"] == outcome


def test_an_irregular_record_is_screened_as_in_a_project(vva):
    columns = runs.irregular()
    columns["roll"][-3000:] = np.random.default_rng(1).normal(0, 0.01 * columns["roll"].std(), 3000)
    refused = vva("analyse", "rao", write_table("run.csv", **columns), "--channel", "roll", "--irregular", status=2)
    assert "no motion" in refused.err


def test_a_tared_copy_of_the_test_is_no_simulation(vva):
    columns = runs.irregular()
    copy = write_table("s.csv", **columns | {"roll": columns["roll"] + 0.7})
    files = write_table("m.csv", **columns), "--simulation", copy
    assert (
        "same data as a model test" in vva("analyse", "rao", *files, "--channel", "roll", "--irregular", status=2).err
    )


def test_a_record_that_ends_in_missing_values_may_have_broken_down(vva):
    columns = runs.irregular()
    columns["roll"][-200:] = np.nan
    assert any("broke down" in note for note in analyse(vva, "statistics", columns, "--channel", "roll")["warnings"])
