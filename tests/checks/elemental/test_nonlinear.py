"""Nonlinear portraits and response sweeps, on loose files and in a project."""

import numpy as np
from pytest import approx

import analytic_runs as runs
from analytic_runs import write_table
from builders import criterion, start
from trials import both


def test_a_periodic_motion_has_one_dimension_and_no_divergence(vva):
    time = np.arange(0, 3000, 0.25)
    path = write_table("run.csv", time=time, roll=np.sin(0.6 * time) + 0.3 * np.sin(1.2 * time))
    (found,) = vva("analyse", "nonlinear", path, "--channel", "roll", "--json").json["runs"]
    assert found["correlation_dimension"] == approx(1, abs=0.1)
    assert (found["lyapunov_per_s"], found["entropy_per_s"]) == approx((0, 0), abs=0.01)


def test_a_sweep_shows_a_jump_and_a_period_doubling(vva):
    files, time = [], np.arange(0, 600, 0.2)
    for n, (amplitude, halved) in enumerate([(2, 0), (2.1, 0), (2.2, 0), (9, 0), (8.5, 0), (8, 0.5), (7.6, 0.6)]):
        phase = (0.5 + 0.05 * n) * time
        files.append(
            write_table(
                f"{n}.csv", time=time, wave=np.cos(phase), roll=amplitude * np.cos(phase) + halved * np.cos(phase / 2)
            )
        )
    found = vva("analyse", "sweep", *files, "--channel", "roll", "--json").json
    assert (found["folds"], found["doublings"]) == ([approx([0.6, 0.65], abs=1e-3)], [approx([0.7, 0.75], abs=1e-3)])


def test_nonlinear_evidence_is_never_a_pass(vva):
    start(
        vva,
        criteria=[{"check": "nonlinear", "kind": "regular-waves", "conditions": "C1"}, {"check": "response-sweep"}],
        conditions=4,
    )
    for number in range(1, 5):
        shape = {"period_s": 8 + number + 0.037, "cycles": 100}
        both(vva, "regular-waves", runs.regular(**shape), runs.regular(rao=4.001, **shape), f"C{number}")
    assert [criterion(vva, n)["outcome"] for n in (0, 1)] == ["review", "review"]
