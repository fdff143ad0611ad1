"""The four-box check through the command line. Roll's physical limit is 100, so limits equal their percentages."""

import numpy as np
import pytest

from builders import (
    NON_RARE,
    RARE,
    ROLL,
    criterion,
    import_ready,
    import_run,
    pair,
    reload,
    roll,
    start,
    write,
    write_run,
)

SPEED, HEADING = {"name": "speed"}, {"name": "heading"}
PAIRS = {"pass": (20, 20, 1), "fail": (20, 10, 1), "null": (20, 20, 6)}


def conditions_that(outcomes):
    return [row for n, o in enumerate(outcomes, start=1) for row in pair(f"C{n}", *PAIRS[o][:2], within=PAIRS[o][2])]


def tailored(setting, value, **scope):
    return {"setting": setting, "value": value, "rationale": "Because.", **scope}


def channel(vva, index=0):
    return criterion(vva, index)["conditions"][0]["channels"][0]


@pytest.mark.parametrize(
    ("passing", "failing", "null", "outcome"), [(7, 3, 0, "pass"), (6, 3, 1, "review"), (6, 4, 0, "fail")]
)
def test_the_edges_of_the_code_criteria(vva, passing, failing, null, outcome):
    outcomes = ["pass"] * passing + ["fail"] * failing + ["null"] * null
    start(vva, conditions=10)
    import_ready(vva, conditions_that(outcomes))
    found = criterion(vva)
    assert [condition["outcome"] for condition in found["conditions"]] == outcomes
    assert found["outcome"] == outcome


def test_a_failure_says_by_how_much(vva):
    start(vva, channels=[ROLL | {"physical_limit": 40}])
    import_ready(vva, pair("C1", 6.3, 5.0, within=0.3))
    assert channel(vva)["reason"] == "roll is under-predicted by 1.30°; the margin is 0.80°"
    assert channel(vva)["difference"] == pytest.approx(
        {"value": -1.3, "low": -1.3 - 0.18**0.5, "high": -1.3 + 0.18**0.5}
    )


def test_a_near_miss_is_not_rounded_on_to_its_margin(vva):
    start(vva)
    import_ready(vva, pair("C1", 20, 17.996, within=0.1))
    assert channel(vva)["reason"] == "roll is under-predicted by 2.004°; the margin is 2.000°"


@pytest.mark.parametrize(("excess", "outcome"), [(6.4, "pass"), (6.5, "fail"), (-4.2, "pass"), (-4.3, "fail")])
def test_rare_motions_have_their_own_margins(vva, excess, outcome):
    start(vva, criteria=[RARE, NON_RARE])
    import_ready(vva, pair("C1", 40, 40 + excess, statistic="a90") + pair("C1", 20, 20))
    assert (criterion(vva, 0)["outcome"], criterion(vva, 1)["outcome"]) == (outcome, "pass")


def test_for_rare_motions_box_1_tests_sigma_and_box_4_tests_a90(vva):
    start(vva, criteria=[RARE])
    import_ready(vva, pair("C1", 8, 30, statistic="a90", within=4) + pair("C1", 4, 4.9))
    assert channel(vva)["boxes"] == [True, False, False, False]


def test_leaving_out_a_simulation_cannot_help(vva):
    start(vva, conditions=3)
    import_ready(vva, pair("C1", 20, 20) + pair("C2", 20, None) + pair("C3", None, 20))
    found = criterion(vva)
    assert [condition["outcome"] for condition in found["conditions"]] == ["pass", "null", "not-assessed"]
    assert found["outcome"] == "review"
    assert "No model test covers C3." in found["reservations"]


@pytest.mark.parametrize("absent", [ROLL | {"name": "pitch"}, SPEED, HEADING])
def test_a_missing_channel_makes_a_condition_null_unless_it_fails_anyway(vva, absent):
    start(vva, conditions=2, channels=[ROLL, absent])
    import_ready(vva, conditions_that(["pass", "fail"]))
    found = criterion(vva)["conditions"]
    assert [condition["outcome"] for condition in found] == ["null", "fail"]
    assert f"{absent['name']} cannot be compared" in found[0]["reason"]


@pytest.mark.parametrize(
    ("name", "model", "simulation", "outcome"),
    [
        ("speed", 14.1, 16.1, "pass"),
        ("speed", 14.1, 12.09, "fail"),
        ("heading", 358, 2, "pass"),
        ("heading", 358, 2.1, "fail"),
        ("heading", 179, -179, "pass"),
    ],
)
def test_speed_and_heading_limits_are_inclusive_and_headings_circular(vva, name, model, simulation, outcome):
    start(vva, channels=[ROLL, {"name": name, "physical_limit": 1, "critical": True}])
    import_ready(vva, pair("C1", 20, 20) + pair("C1", model, simulation, channel=name, statistic="mean"))
    (found,) = criterion(vva)["conditions"]
    assert found["outcome"] == outcome
    assert [channel["name"] for channel in found["channels"]] == ["roll"]


def test_mean_heading_of_runs_on_both_sides_of_north(vva):
    start(vva, channels=[ROLL, HEADING])
    for seed, (source, mean) in enumerate([("model", 359), ("model", 3), ("simulation", 358)]):
        heading = (mean + 3 * np.sin(np.arange(1200) * np.pi / 12)) % 360
        import_run(
            vva,
            write_run(f"{seed}.csv", np.column_stack([roll(seed), heading]), heading="time,roll,heading"),
            source=source,
        )
    (found,) = criterion(vva)["conditions"][0]["means"]
    assert (found["model"]["value"], found["difference"]["value"]) == pytest.approx((1, -3))


def test_a_channel_that_is_not_critical_is_not_judged_and_alone_passes_nothing(vva):
    start(vva, channels=[ROLL | {"critical": False}])
    import_ready(vva, pair("C1", 20, 20))
    assert criterion(vva)["outcome"] == "not-assessed"


def test_instrument_and_condition_uncertainty_widen_the_model_test(vva):
    start(vva, channels=[ROLL | {"instrument_uncertainty": 4}], conditions=[{"id": "C1", "uncertainty_percent": 20}])
    import_ready(vva, pair("C1", 20, 20, within=2))
    found = channel(vva)
    assert found["model"] == pytest.approx({"value": 20, "low": 14, "high": 26})
    assert found["simulation"] == {"value": 20, "low": 18, "high": 22}
    assert found["outcome"] == "null"


def test_ready_limits_at_another_confidence_are_rescaled(vva):
    start(vva)
    vva(
        "import",
        write(
            "r.csv",
            "condition,source,channel,statistic,value,low,high,confidence\nC1,model,roll,std,20,18.04,21.96,95%",
        ),
    )
    assert channel(vva)["model"]["high"] == pytest.approx(21.645, abs=1e-3)


def test_an_intended_use_is_judged_on_its_own_conditions(vva):
    start(vva, conditions=2, use={"conditions": ["C1"]})
    import_ready(vva, conditions_that(["pass", "fail"]))
    assert [condition["id"] for condition in criterion(vva)["conditions"]] == ["C1"]
    assert criterion(vva)["outcome"] == "pass"


def test_a_failing_part_of_the_domain_limits_a_pass_or_fails_it(vva):
    conditions = [
        {"id": f"C{n + 1}", "wave_height_m": 3 if n < 8 else 7, "speed_kn": 5, "heading_deg": 30 * (n % 8)}
        for n in range(10)
    ]
    start(vva, conditions=conditions, criteria=[NON_RARE, NON_RARE | {"require_each": "sea-state"}])
    import_ready(vva, conditions_that(["pass"] * 9 + ["fail"]))
    assert criterion(vva, 0)["outcome"] == "pass"
    assert criterion(vva, 0)["reservations"] == [
        "Non-rare motions fail the code criteria in these seas: Hs 7 m (1 of 2 passing).",
        "Non-rare motions fail the code criteria at these speeds and headings: 5 kn, 30° (1 of 2 passing).",
    ]
    assert criterion(vva, 1)["outcome"] == "fail"


def test_a_required_sea_state_without_data_is_no_pass(vva):
    conditions = [{"id": "C1", "wave_height_m": 3}, {"id": "C2", "wave_height_m": 7}]
    start(vva, conditions=conditions, criteria=[NON_RARE | {"require_each": ["sea-state"]}])
    import_ready(vva, conditions_that(["pass"]))
    assert criterion(vva)["outcome"] == "review"


@pytest.mark.parametrize(
    ("entry", "model", "simulation", "within", "before", "after"),
    [
        (tailored("small_motion_percent", 21), 20, 10, 1, "fail", "pass"),
        (tailored("non_rare_under_margin_percent", 11), 20, 10, 1, "fail", "pass"),
        (tailored("non_rare_over_margin_percent", 2), 20, 22.5, 1, "pass", "fail"),
        (tailored("non_rare_uncertainty_percent", 1), 20, 20, 1, "pass", "review"),
        (tailored("rare_uncertainty_percent", 1), 20, 20, 1, "pass", "pass"),
        (tailored("box_1_needs_box_4", True), 4, 4, 4, "pass", "review"),
        (tailored("confidence_percent", 99), 20, 20, 3, "pass", "review"),
        (tailored("difference_confidence_percent", 99), 20, 16, 2, "fail", "pass"),
    ],
)
def test_tailoring_moves_the_outcome(vva, entry, model, simulation, within, before, after):
    start(vva)
    import_ready(vva, pair("C1", model, simulation, within=within))
    assert criterion(vva)["outcome"] == before
    reload(vva, tailoring=[entry])
    assert criterion(vva)["outcome"] == after


def test_the_narrowest_tailoring_wins(vva):
    margin = "non_rare_under_margin_percent"
    tailoring = [
        tailored(margin, 3, criterion="AC2", channel="roll"),
        tailored(margin, 11, criterion="AC3"),
        tailored(margin, 12),
    ]
    start(vva, criteria=[NON_RARE] * 3, tailoring=tailoring)
    import_ready(vva, pair("C1", 20, 8.5))
    assert [criterion(vva, index)["outcome"] for index in range(3)] == ["pass", "fail", "fail"]


def test_the_shares_of_conditions_can_be_tailored(vva):
    start(vva, conditions=2, tailoring=[tailored("pass_percent", 50), tailored("fail_percent", 50)])
    import_ready(vva, conditions_that(["pass", "fail"]))
    assert criterion(vva)["outcome"] == "pass"


def test_how_peaks_are_measured_can_be_tailored(vva):
    start(vva, criteria=[RARE])
    import_run(vva, write_run("m.csv", 5 + 20 * np.sin(np.arange(2400) * np.pi / 12)))
    assert channel(vva)["model"]["value"] == pytest.approx(20)
    reload(vva, criteria=[RARE], tailoring=[tailored("peaks_from", "zero")])
    assert channel(vva)["model"]["value"] == pytest.approx(25)


def test_runs_too_short_for_a90_are_null_for_rare_motions(vva):
    start(vva, criteria=[RARE])
    import_run(vva, write_run("m.csv", roll(1, duration_s=60)))
    import_run(vva, write_run("s.csv", roll(2, duration_s=60)), source="simulation")
    assert channel(vva)["outcome"] == "null"
    assert "A90 needs 29 peaks" in " ".join(criterion(vva)["warnings"])


@pytest.mark.usefixtures("both_motions")
def test_runs_far_from_their_condition_are_a_reservation(vva):
    reload(vva, channels=[ROLL, {"name": "heading"}], conditions=[{"id": "C1", "heading_deg": 90}])
    import_ready(vva, pair("C1", 20, 20) + pair("C1", 180, 180, channel="heading", statistic="mean"))
    assert criterion(vva)["reservations"] == ["The model test is far from the ordered speed or heading in C1."]
