"""A model's documentation, and the ships and states for which it is valid."""

import numpy as np
import pytest
from pytest import approx

import analytic_runs
import analytic_runs as runs
from analytic_runs import turn, write_table
from builders import criterion, outcomes, reload, start
from trials import add_named, with_gap


def test_states_and_database_ranges(vva):
    path = write_table("turn.csv", **runs.turn())
    found = vva("analyse", "states", path, "--length", 200, "--range", "yaw_rate=-0.4:0.4", "--json").json
    assert (found["outcome"], found["values"]["yaw_rate"][1]) == ("fail", approx(200 / 400, rel=1e-3))
    assert vva("analyse", "states", path, "--range", "yaw_rate=-1:1", "--json").json["outcome"] == "null"
    ship = ("--length", 100, "--beam", 20, "--draught", 5, "--displacement", 8200)
    found = vva(
        "analyse", "database", *ship, "--range", "block_coefficient=0.5:0.8", "--range", "length_to_beam=5:7", "--json"
    ).json
    assert (found["outcome"], found["values"]["block_coefficient"][0]) == ("pass", approx(0.8))
    assert "block_coefficient" in vva("analyse", "database", *ship, "--range", "block=0:1", status=2).err


def test_documentation_and_database_range(vva):
    model = {
        "forces": "b2",
        "use": "simulator",
        "adjustments": [{"parameter": "Nr", "nominal": 1, "value": 1.2, "uncertainty": 0.1, "reason": "Fit."}],
    }
    checks = [{"check": "manoeuvring-documentation"}, {"check": "database-range"}]
    start(vva, manoeuvring_model=model, criteria=checks, vessel={"length_m": 100, "beam_m": 25})
    assert "Adjusted by more than its uncertainty: Nr" in criterion(vva)["reason"]
    assert all(
        f"lacks {name}" in vva("check", status=1).out for name in ("pilots", "database_ranges", "steps.software")
    )
    for ranges, outcome in (
        ({"length_to_beam": [5, 8]}, "fail"),
        ({"beam_to_draught": [2, 4]}, "review"),
        ({"length_to_beam": [4, 8]}, "pass"),
    ):
        reload(
            vva,
            manoeuvring_model=model | {"database_ranges": ranges},
            criteria=checks,
            vessel={"length_m": 100, "beam_m": 25},
        )
        assert criterion(vva, 1)["outcome"] == outcome
    vva("export", "--out", "out.yaml")
    assert vva("load", "out.yaml", "--json").json["changes"] == []


@pytest.mark.parametrize(("gap_in", "gap", "expected"), [("rpm", 600, "fail"), ("roll", 150, "review")])
def test_a_gap_hides_no_state_that_is_out_of_range(vva, gap_in, gap, expected):
    start(vva, manoeuvring_model={"state_ranges": {"roll_deg": [-10, 10]}}, criteria=[{"check": "state-range"}])
    run = turn(drift_deg=10)
    run |= {"roll": 3 + 22 * np.exp(-(((run["time"] - 60) / 10) ** 2)), "rpm": 80 + np.sin(run["time"] / 50)}
    add_named(vva, "s", "turning", with_gap(run, slice(gap, gap + 180), gap_in))
    assert outcomes(vva) == [expected]


def test_a_new_version_must_repeat_each_kind_of_manoeuvre_to_show_its_states(vva):
    start(vva, manoeuvring_model={"state_ranges": {"rudder_deg": [-30, 30]}}, criteria=[{"check": "state-range"}])
    add_named(vva, "turn", "turning", turn())
    assert outcomes(vva) == ["fail"]
    add_named(vva, "zigzag", "zigzag", analytic_runs.zigzag(dt_s=0.1), "--code-version", "2")
    assert outcomes(vva) == ["review"]
