"""The onsets of self-sustained oscillation and of surf-riding."""

import math
from functools import cache

import numpy as np
import pytest
from pytest import approx
from scipy.signal import lfilter

import mechanism_runs as runs
from analytic_runs import write_table
from builders import criterion, import_run, start, write
from trials import with_gap
from vva.checks.elemental.comparing import judged_onset
from vva.documents.evidence_data import evidence_data
from vva.project.database import open_project
from vva.project.state import read_state
from vva_analysis.estimate import CannotEstimate
from vva_analysis.nonlinear.brackets import Bracket, bracket
from vva_analysis.nonlinear.onsets import self_oscillation, surf_riding

steered, surging = cache(runs.steered), cache(runs.surging)
GAINS, SPEEDS = (0.5, 1.15, 1.26, 2), (15, 17.8, 18.3, 20)
TIME = np.arange(2000.0)


def analysed(vva, command, controls, tests, simulations, *options, status=0):
    files = [write_table(f"test{n}.csv", **run) for n, run in enumerate(tests)]
    for n, run in enumerate(simulations):
        files += ["--simulation", write_table(f"code{n}.csv", **run)]
    return vva("analyse", command, *files, "--control", ",".join(map(str, controls)), *options, "--json", status=status)


def deliver(vva, kind, source, controls, sweep):
    rows = (
        f"{write_table(f'{source}{control}.csv', **run)},{source},C1,{kind},control={control}"
        for control, run in zip(controls, sweep, strict=True)
    )
    vva("import", write(f"{source}.csv", "\n".join(["file,source,condition,kind,variant", *rows, ""])))


def basin(sweep, **noise):
    return [runs.noisy(run, seed, **noise) for seed, run in enumerate(sweep)]


def test_the_bracket_holds_the_gain_of_routh_and_hurwitz(vva):
    low, high = analysed(vva, "oscillation", GAINS, basin(steered(GAINS), heading=0.1), []).json["onset"]
    assert low == 1.15 < runs.critical_gain() < 1.26 == high


def test_van_der_pol_oscillates_beyond_zero_with_its_known_amplitude(vva):
    time, mu = np.arange(0, 400, 0.2), np.array([-0.05, -0.02, 0.02, 0.09])
    motions = runs.integrate(
        lambda _, s: np.array([s[1], (mu - s[0] ** 2) * s[1] - s[0]]), [0 * mu + 0.2, 0 * mu], time
    )
    sweep = [{"time": time, "response": motion} for motion in motions[0]]
    found = analysed(vva, "oscillation", mu, sweep, [], "--channel", "response", "--least-amplitude", 0.02).json
    assert found["onset"] == [-0.02, 0.02]
    assert (found["runs"][-1]["amplitude"], found["runs"][-1]["period_s"]) == approx(
        (2 * 0.09**0.5, math.tau), rel=0.02
    )


def test_the_bracket_holds_the_speed_of_melnikov(vva):
    celerity = "--celerity", runs.CELERITY / runs.KNOT
    found = analysed(vva, "surf-riding", SPEEDS, basin(surging(SPEEDS), speed=0.1), surging(SPEEDS), *celerity).json
    assert found["onset"] == [17.8, 18.3] and 17.8 < runs.melnikov_kn() < 18.3
    assert found["comparison"]["outcome"] == "pass"


def test_a_project_takes_steady_courses_that_are_alike_and_says_so(vva):
    start(vva, criteria=[{"check": "oscillation-onset", "control": "autopilot gain"}])
    deliver(vva, "oscillation-sweep", "model", GAINS, basin(steered(GAINS), heading=0.1))
    assert criterion(vva)["outcome"] == "review"
    still = {"time": TIME, "heading": 0 * TIME}
    deliver(vva, "oscillation-sweep", "simulation", (0.1, 0.2, *GAINS), [still, still, *steered(GAINS)])
    found = criterion(vva)
    assert found["outcome"] == "pass" and "never moves" in found["reservations"][0]


def test_a_project_fails_a_simulation_that_surf_rides_too_late(vva):
    conditions = [{"id": "C1", "modal_period_s": runs.WAVE_PERIOD_S}]
    start(vva, criteria=[{"check": "surf-riding-onset"}], conditions=conditions)
    deliver(vva, "surf-riding-sweep", "model", SPEEDS, basin(surging(SPEEDS), speed=0.1))
    assert 20.5 < runs.melnikov_kn(0.1) < 22
    deliver(vva, "surf-riding-sweep", "simulation", (20.5, 22), surging((20.5, 22), force=0.1, drag=0.02))
    assert criterion(vva)["outcome"] == "fail"


def test_a_model_test_is_not_its_own_simulation(vva):
    start(vva, criteria=[{"check": "oscillation-onset"}])
    for source in ("model", "simulation"):
        deliver(vva, "oscillation-sweep", source, GAINS, steered(GAINS))
    assert "has the same heading as" in criterion(vva)["reason"]


def test_only_a_sweep_states_a_control_and_it_must(vva):
    start(vva)
    path = write_table("run.csv", time=TIME, roll=np.sin(TIME / 2))
    for options in (("--kind", "oscillation-sweep"), ("--variant", "control=2")):
        assert "control=1.5" in import_run(vva, path, *options, status=2).err
    assert "1 value for 4 files" in analysed(vva, "oscillation", [1], steered(GAINS), [], status=2).err


@pytest.mark.parametrize(
    ("heading", "words"),
    [
        (5 * np.exp(-TIME / 4000) * np.sin(TIME / 10), "falling slowly"),
        (0.01 * np.exp(TIME / 1000) * np.sin(TIME / 10), "still growing"),
        (0.015 * np.exp(TIME / 600) * np.sin(TIME / 35), "still growing"),
        (5 * np.sin(TIME / 10) * (TIME < 900), "stops dead"),
        (5 * np.sin(TIME / 50), "fewer than 6 cycles"),
        (TIME / 100, "drifts"),
        (lfilter([0.1], [1, -1.96, 0.97], np.random.default_rng(1).standard_normal(2000)), "irregular"),
    ],
)
def test_a_motion_that_has_not_settled_is_undecided(heading, words):
    with pytest.raises(CannotEstimate, match=words):
        self_oscillation(heading, 1.0, least_amplitude=0.5)


@pytest.mark.parametrize(
    ("share", "count", "words"), [(1, 2000, "starts near"), (0.7, 2000, "neither"), (1, 70, "lasts")]
)
def test_a_steady_speed_alone_is_no_surf_riding(share, count, words):
    with pytest.raises(CannotEstimate, match=words):
        surf_riding(np.full(count, share * runs.CELERITY), 1.0, celerity_m_s=runs.CELERITY)


def test_a_bracket_spans_whatever_is_undecided_or_out_of_order():
    points = list(enumerate([False, True, False, None, True]))
    assert bracket(points) == Bracket(0, 4)
    assert bracket(points, coexisting=True) == Bracket(2, 4)
    assert bracket([(1, True), (2, False)], rising=False) == Bracket(1, 2)
    assert bracket([(1, False)]) == Bracket(1, math.inf)


@pytest.mark.parametrize(
    ("simulation", "outcome"),
    [
        ([(10, False), (10.5, True)], "pass"),
        ([(10, False), (10.5, True), (20, None)], "null"),
        ([(10, False), (13, True)], "null"),
        ([(10, False)], "null"),
        ([(12, False)], "fail"),
        ([(5, None), (12, False)], "fail"),
        ([(8, True)], "fail"),
        ([], "null"),
    ],
)
def test_brackets_are_compared_by_every_difference_that_they_allow(simulation, outcome):
    points = {"model": [(10, False), (10.5, True)], "simulation": simulation}
    assert judged_onset("onset", "", points, 10).outcome == outcome


def test_a_sweep_that_runs_the_other_way_fails(vva):
    reversed_ = "--simulation-control", ",".join(map(str, GAINS[::-1]))
    found = analysed(vva, "oscillation", GAINS, basin(steered(GAINS), heading=0.1), steered(GAINS), *reversed_).json
    assert found["comparison"]["outcome"] == "fail" and "at low values" in found["comparison"]["reason"]


def test_a_run_with_a_gap_is_undecided(vva):
    celerity = "--celerity", runs.CELERITY / runs.KNOT
    for command, run, options in (
        ("oscillation", steered(GAINS)[0], ()),
        ("surf-riding", surging(SPEEDS)[3], celerity),
    ):
        broken = with_gap(run, slice(-400, -390))
        assert "undecided: it has a gap" in analysed(vva, command, [1], [broken], [], *options).json["runs"][0]["state"]


DYING, SWINGING = 5 * np.exp(-TIME / 100) * np.cos(TIME / 10), 8 * np.sin(TIME / 10)


@pytest.mark.parametrize(
    ("steady", "swinging", "words"),
    [
        ((1.2 * DYING) % 360, 0.8 * SWINGING, ""),
        (90 * (1 - np.exp(-TIME / 100)), 0.8 * SWINGING, "away from its start"),
        (1.2 * DYING, 0.2 * SWINGING, "an amplitude of"),
        (1.2 * DYING, 8 * np.sin(TIME / 5), "a period of"),
    ],
)
def test_another_motion_on_either_side_of_the_onset_is_reserved(vva, steady, swinging, words):
    start(vva, criteria=[{"check": "oscillation-onset"}])
    tests, simulations = ([{"time": TIME, "heading": x} for x in xs] for xs in ((DYING, SWINGING), (steady, swinging)))
    deliver(vva, "oscillation-sweep", "model", (1, 1.05), basin(tests, heading=0.05))
    deliver(vva, "oscillation-sweep", "simulation", (1, 1.05), simulations)
    found = criterion(vva)
    assert found["outcome"] == "pass" and [words in said for said in found["reservations"]] == [True] * bool(words)


def test_surf_riding_where_the_model_surges_is_reserved(vva):
    start(vva, criteria=[{"check": "surf-riding-onset", "celerity_kn": runs.CELERITY / runs.KNOT}])
    deliver(vva, "surf-riding-sweep", "model", SPEEDS, basin(surging(SPEEDS), speed=0.1))
    deliver(vva, "surf-riding-sweep", "simulation", SPEEDS[1:3], surging(SPEEDS)[1:3])
    assert not criterion(vva)["reservations"]
    deliver(vva, "surf-riding-sweep", "simulation", SPEEDS[:1], surging(SPEEDS)[3:])
    assert "only the simulation surf-rides short of its onset" in criterion(vva)["reservations"][0]


def test_the_runs_of_a_sweep_are_runs_and_can_change_their_source(vva):
    start(vva, criteria=[{"check": "oscillation-onset"}])
    deliver(vva, "oscillation-sweep", "simulation", GAINS[2:], basin(steered(GAINS)[2:], heading=0.1))
    vva("runs", "move", "simulation2.csv", "--source", "model", "--reason", "It was measured.")
    shown = str(evidence_data(read_state(open_project()))["data_used"][0])
    assert shown.count("1 run") == 2 and "variant" not in shown


def test_a_capsize_beyond_the_onset_on_one_side_only_is_no_agreement(vva):
    start(vva, criteria=[{"check": "oscillation-onset"}])
    tests = [run | {"roll": np.sin(run["time"])} for run in basin(steered(GAINS), heading=0.1)]
    tests[-1]["roll"][-6:] = [25, 40, 55, 75, 110, 160]
    deliver(vva, "oscillation-sweep", "model", GAINS, tests)
    deliver(vva, "oscillation-sweep", "simulation", GAINS, steered(GAINS))
    found = criterion(vva)
    assert found["outcome"] == "review" and "capsizes only in the model test" in found["reason"]


@pytest.mark.parametrize(("heel", "size", "words"), [(0, 2, ""), (0, 40, "rolls to 40°"), (8, 2, "a heel of up to 8°")])
def test_a_ship_that_rolls_or_lies_otherwise_leaves_a_reservation(vva, heel, size, words):
    start(vva, criteria=[{"check": "oscillation-onset"}])
    tests = [run | {"roll": heel + size * np.sin(run["time"] / 2)} for run in basin(steered(GAINS), heading=0.1)]
    deliver(vva, "oscillation-sweep", "model", GAINS, tests)
    simulated = [run | {"roll": 3 * np.sin(run["time"] / 2)} for run in steered(GAINS)]
    deliver(vva, "oscillation-sweep", "simulation", GAINS, simulated)
    found = criterion(vva)
    assert found["outcome"] == "pass" and len(found["reservations"]) == bool(words)
    assert words in "".join(found["reservations"])
