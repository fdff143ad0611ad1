"""Evidence that is excluded, superseded, cut short or broken down helps no check to pass."""

import numpy as np
import pytest

import analytic_runs
from analytic_runs import turn, write_table
from builders import ROLL, import_run, start, write

WAVE = {"name": "wave", "unit": "m"}
STUDIES = [{"check": "convergence", "test": "turning"}, {"check": "sensitivity", "test": "turning", "limit_percent": 9}]


def add(vva, name, kind, run, *options, source="simulation", condition="C1"):
    import_run(vva, write_table(f"{name}.csv", **run), "--kind", kind, *options, source=source, condition=condition)


def criteria(vva):
    return vva("assess", "--json").json["criteria"]


def outcomes(vva):
    return [found["outcome"] for found in criteria(vva)]


def with_gap(run, gap, *names):
    run = {name: np.array(values, float) for name, values in run.items()}
    for name in names or run.keys() - {"time"}:
        run[name][gap] = np.nan
    return run


@pytest.mark.parametrize(
    ("check", "kind", "model", "simulation"),
    [
        ("turning", "turning", lambda: turn(drift_deg=10), lambda: turn(radius_m=405, drift_deg=10)),
        ("roll-decay", "roll-decay", analytic_runs.decay, lambda: analytic_runs.decay(damping=0.031)),
        ("regular-rao", "regular-waves", analytic_runs.regular, lambda: analytic_runs.regular(rao=4.1)),
        ("irregular-rao", "irregular", analytic_runs.irregular, lambda: analytic_runs.irregular(2)),
    ],
)
def test_a_simulation_that_breaks_down_passes_no_elemental_test(vva, check, kind, model, simulation):
    start(vva, channels=[ROLL, WAVE], criteria=[{"check": check}])
    add(vva, "m", kind, model(), source="model")
    add(vva, "sound", kind, simulation())
    assert outcomes(vva) == ["pass"]
    vva("runs", "exclude", "sound.csv", "--reason", "To make room.")
    add(vva, "broken", kind, with_gap(simulation(), slice(-20, None)))
    (found,) = criteria(vva)
    assert found["outcome"] == "review" and "breaks down" in found["reason"]


def test_excluding_a_failing_manoeuvre_or_naming_an_untested_one_gives_no_pass(vva):
    checks = [{"check": "manoeuvring-errors"}, {"check": "imo-limits"}]
    named = [check | {"conditions": ["C1", "C3"]} for check in checks]
    start(vva, conditions=3, vessel={"length_m": 100}, criteria=[*checks, *named])
    for condition, radii in (("C1", (200, 205)), ("C2", (400, 150))):
        for source, radius in zip(("model", "simulation"), radii, strict=True):
            add(
                vva,
                source + condition,
                "turning",
                turn(radius_m=radius, drift_deg=10),
                source=source,
                condition=condition,
            )
    assert outcomes(vva) == ["fail", "fail", "review", "review"]
    for run in ("modelC2.csv", "simulationC2.csv"):
        vva("runs", "exclude", run, "--reason", "Awkward.")
        assert [(own["outcome"], own["reservations"]) for own in criteria(vva)[:2]] == [
            ("review", ["Evidence was excluded from C2."])
        ] * 2


def study(vva, condition, radius, spread):
    for variant, change in (("step=1", 1), ("step=2", 4), ("step=4", 16), ("", 0), ("Nr=+10%", 10)):
        run = turn(radius_m=radius + spread * change, drift_deg=10)
        add(vva, f"{condition}-{change}", "turning", run, "--variant", variant, condition=condition)


def test_a_study_keeps_a_condition_whose_variants_are_excluded(vva):
    start(vva, conditions=2, criteria=STUDIES)
    study(vva, "C1", 400, 0.1)
    study(vva, "C2", 300, 15)
    assert outcomes(vva) == ["fail", "fail"]
    vva("runs", "exclude", *(f"C2-{change}.csv" for change in (1, 4, 16, 10)), "--reason", "Awkward.")
    assert outcomes(vva) == ["review", "review"]


def test_one_short_variant_takes_no_index_out_of_a_study(vva):
    start(vva, criteria=STUDIES)
    study(vva, "C1", 400, 0.1)
    assert outcomes(vva) == ["pass", "pass"]
    for variant, radius in (("step=8", 406), ("Yv=+10%", 403)):
        short = {name: values[:1000] for name, values in turn(radius_m=radius, drift_deg=10).items()}
        add(vva, radius, "turning", short, "--variant", variant)
    assert all(own["outcome"] == "review" and "only some of the runs" in own["reason"] for own in criteria(vva))


def test_a_file_that_turns_out_to_be_a_variant_is_no_longer_the_ordinary_run(vva):
    start(vva)
    for variant in ("", "Nr=+10%"):
        add(vva, "a", "turning", turn(), "--variant", variant)
    for variant in ("", "step=1"):
        add(vva, "b", "turning", turn(radius_m=300), "--variant", variant)
    assert [run["standing"] for run in vva("runs", "--json").json["runs"]] == ["replaced", *["active"] * 3]


@pytest.mark.parametrize(
    ("spoilt", "options", "expected"),
    [
        (lambda run: run, (), "fail"),
        (lambda run: with_gap(run, slice(400, None), "heading"), (), "review"),
        (lambda run: {name: values[:30] for name, values in run.items()}, (), "review"),
        (lambda run: run | {"roll": run["roll"] + np.clip(run["time"] - 150, 0, None)}, ("--capsize", 35), "fail"),
    ],
    ids=["seen", "in a gap", "after the end", "cut at a capsize"],
)
def test_an_event_that_was_not_seen_is_not_taken_for_none(vva, spoilt, options, expected):
    start(vva, criteria=[{"check": "integrity", "broach_deg": 20}])
    rng, time = np.random.default_rng(1), np.arange(0, 300, 0.5)

    def run(broach):
        roll = rng.uniform(10, 20) * np.sin(time) + rng.normal(0, 0.1, len(time))
        return {"time": time, "roll": roll, "heading": 30 + np.sin(time / 3) + broach * np.clip(time - 200, 0, 60)}

    for number in range(5):
        add(vva, f"m{number}", "integrity", run(broach=False), source="model")
        add(vva, f"s{number}", "integrity", spoilt(run(broach=True)), *options)
    assert outcomes(vva) == [expected]


@pytest.mark.parametrize(("gap_in", "gap", "expected"), [("rpm", 600, "fail"), ("roll", 150, "review")])
def test_a_gap_hides_no_state_that_is_out_of_range(vva, gap_in, gap, expected):
    start(vva, manoeuvring_model={"state_ranges": {"roll_deg": [-10, 10]}}, criteria=[{"check": "state-range"}])
    run = turn(drift_deg=10)
    run |= {"roll": 3 + 22 * np.exp(-(((run["time"] - 60) / 10) ** 2)), "rpm": 80 + np.sin(run["time"] / 50)}
    add(vva, "s", "turning", with_gap(run, slice(gap, gap + 180), gap_in))
    assert outcomes(vva) == [expected]


def test_a_new_version_must_repeat_each_kind_of_manoeuvre_to_show_its_states(vva):
    start(vva, manoeuvring_model={"state_ranges": {"rudder_deg": [-30, 30]}}, criteria=[{"check": "state-range"}])
    add(vva, "turn", "turning", turn())
    assert outcomes(vva) == ["fail"]
    add(vva, "zigzag", "zigzag", analytic_runs.zigzag(dt_s=0.1), "--code-version", "2")
    assert outcomes(vva) == ["review"]


def import_extrapolations(vva, channel, *, hits, version=1):
    heading = "condition,channel,dataset,value,low,high,true_value,true_low,true_high,code_version"
    estimates = [f"{version + 1}e-7,5e-8,6e-7"] * hits + ["5e-7,2e-7,9e-7"] * (50 - hits)
    rows = (f"C1,{channel},{n},{estimate},1e-7,8e-8,1.2e-7,{version}" for n, estimate in enumerate(estimates))
    vva("import", write("t.csv", "\n".join([heading, *rows, ""])))


def test_a_new_version_cannot_drop_the_channel_whose_extrapolation_failed(vva):
    start(vva, channels=[ROLL, ROLL | {"name": "pitch"}], criteria=[{"check": "extrapolation-tiers"}])
    import_extrapolations(vva, "roll", hits=47)
    assert criteria(vva)[0]["reservations"] == ["No extrapolation of pitch has been validated."]
    import_extrapolations(vva, "pitch", hits=10)
    assert outcomes(vva) == ["fail"]
    import_extrapolations(vva, "roll", hits=47, version=2)
    assert outcomes(vva) == ["review"]


def test_a_test_in_calm_water_does_not_excuse_a_sea_from_validation(vva):
    conditions = [{"id": "C1", "wave_height_m": 5}, {"id": "C2", "wave_height_m": 11}, {"id": "calm"}]
    start(vva, conditions=conditions, criteria=[{"check": "extrapolation-tiers"}])
    import_extrapolations(vva, "roll", hits=47)
    for condition, damping in (("C2", 0.03), ("calm", 0.04)):
        add(vva, condition, "roll-decay", analytic_runs.decay(damping=damping), source="model", condition=condition)
    (found,) = criteria(vva)
    assert (found["outcome"], [condition["id"] for condition in found["conditions"]]) == ("review", ["C1", "C2"])


def test_one_table_validates_one_condition_and_excluding_it_does_not_change_the_method(vva):
    start(vva, conditions=2, criteria=[{"check": "extrapolation-tiers"}])
    rows = [f"{n},{'2e-7,5e-8,6e-7' if n < 47 else '5e-7,2e-7,9e-7'},1e-7,8e-8,1.2e-7" for n in range(50)]
    table = write("t.csv", "\n".join(["dataset,value,low,high,true_value,true_low,true_high", *rows, ""]))
    for condition in ("C1", "C2"):
        vva("import", table, "--condition", condition)
    assert [own["outcome"] for own in criteria(vva)[0]["conditions"]] == ["not-assessed", "pass"]
    vva("runs", "exclude", table, "--reason", "Doubtful.")
    assert "no ready extrapolations" in criteria(vva)[0]["reason"]


def test_a_misfiled_manoeuvre_that_is_moved_to_its_own_condition_is_not_lost(vva):
    start(vva, conditions=2, criteria=[{"check": "manoeuvring-errors"}])
    for source, radius, lag in (("model", 200, 30), ("simulation", 205, 31)):
        add(vva, f"turn-{source}", "turning", turn(radius_m=radius, drift_deg=10), source=source)
        zigzag = analytic_runs.zigzag(dt_s=0.1, lag_s=lag)
        add(vva, source, "zigzag", zigzag, source=source)
        vva("runs", "exclude", f"{source}.csv", "--reason", "Misfiled.")
        add(vva, source, "zigzag", zigzag, source=source, condition="C2")
    assert outcomes(vva) == ["pass"]
