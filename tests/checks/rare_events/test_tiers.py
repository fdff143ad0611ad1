"""Validation in three tiers, from a table of ready extrapolations."""

import pytest

import analytic_runs
from builders import ROLL, criteria, criterion, outcomes, record, start, write
from rare_cases import TIERS
from trials import add_named

HEADING = "condition,heading_deg,dataset,value,low,high,true_value,true_low,true_high"
# Passing percentages of Smith and Zuzick (2015), Table 1, for roll, pitch, lateral and vertical acceleration.
BOUNDARY = {
    15: (96, 99, None, 100),
    30: (96, 99, 100, 100),
    45: (99, 100, 98, 99),
    60: (100, 100, 98, 100),
    90: (99, 100, 94, 100),
    135: (100, 100, 96, 98),
}
LOGARITHM = {
    15: (84, 94, None, 86),
    30: (91, 97, 98, 96),
    45: (94, 98, 94, 90),
    60: (100, 91, 97, 86),
    90: (99, 94, 86, 96),
    135: (92, 94, 88, 96),
}


def rows(heading, successes, count=50, *, more="", true="1e-7,8e-8,1.2e-7", hit="2e-7,5e-8,6e-7"):
    return [f"H{heading},{heading},{n},{hit if n < successes else '5e-7,2e-7,9e-7'},{true}{more}" for n in range(count)]


def table(*groups, more=""):
    return write("tiers.csv", "\n".join([HEADING + more, *(row for group in groups for row in group), ""]))


@pytest.mark.parametrize(
    ("successes", "count", "outcome"),
    [
        (44, 50, "pass"),
        (43, 50, "within-allowance"),
        (41, 50, "fail"),
        (85, 100, "within-allowance"),
        (84, 100, "fail"),
        (100, 100, "within-allowance"),
    ],
)
def test_the_allowance_is_inclusive_and_on_both_sides(vva, successes, count, outcome):
    (found,) = vva("analyse", "tiers", table(rows(45, successes, count)), "--json").json["conditions"]
    assert (found["passing_rate"], found["outcome"]) == (successes / count, outcome)


def test_intervals_that_always_capture_are_too_wide(vva):
    (found,) = vva("analyse", "tiers", table(rows(45, 200, 200)), "--allowance", 0, "--json").json["conditions"]
    assert found["outcome"] == "fail" and "too wide" in found["reason"]


def test_the_example_of_the_procedure(vva):
    found = vva("analyse", "tiers", table(rows(30, 43), rows(37.5, 43), rows(45, 47), rows(60, 47)), "--json").json
    assert [condition["outcome"] for condition in found["conditions"]] == ["within-allowance"] * 2 + ["pass"] * 2
    assert (found["outcome"], found["domain"]) == ("pass", ["The method is valid from 30° to 60°."])


def test_a_span_of_headings_never_bridges_a_failure(vva):
    groups = [rows(heading, 20 if heading in (60, 135) else 47, more=",6,9") for heading in (15, 30, 45, 60, 90, 135)]
    found = vva("analyse", "tiers", table(*groups, more=",speed_kn,wave_height_m"), "--json").json
    assert found["domain"] == [
        "The method is valid from 15° to 45° and at 90° at 6 kn in Hs 9 m; not valid at 60° and at 135°."
    ]
    assert found["outcome"] == "fail"


@pytest.mark.parametrize(
    ("percentages", "options", "tally", "outcome"),
    [
        (BOUNDARY, [], (23, 0), "pass"),
        (BOUNDARY, ["--together"], (6, 0), "pass"),
        (LOGARITHM, [], (18, 5), "pass"),
        (LOGARITHM, ["--together"], (2, 4), "fail"),
    ],
)
def test_both_tallies_of_the_2015_paper(vva, percentages, options, tally, outcome):
    groups = [
        rows(h, p, 100, more=f",motion {n}") for h, motions in percentages.items() for n, p in enumerate(motions) if p
    ]
    found = vva("analyse", "tiers", table(*groups, more=",channel"), "--rule", "2015", *options, "--json").json
    assert ((found["accepted"], found["failed"]), found["outcome"]) == (tally, outcome)


def test_the_2015_rule_needs_the_true_value_itself(vva):
    path = table(rows(45, 50, hit="2e-7,1.2e-7,6e-7"))
    rates = [
        vva("analyse", "tiers", path, "--rule", rule, "--json").json["conditions"][0]["passing_rate"]
        for rule in ("ittc", "2015")
    ]
    assert rates == [1, 0]


def test_conservative_distance_bias_and_a_published_shooting_distance(vva):
    (found,) = vva("analyse", "tiers", table(rows(15, 50, more=",15,6.947"), more=",target,threshold"), "--json").json[
        "conditions"
    ]
    assert found["shooting_distance"] == pytest.approx(1.159, abs=5e-4)
    assert found["conservatism"] == pytest.approx(
        {"distance_per_s": 5e-7, "distance_ratio": 6, "median_ratio": 2, "share_above": 1}
    )


def test_no_events_few_data_sets_or_no_extrapolation_are_never_a_pass(vva):
    def analysed(path):
        return vva("analyse", "tiers", path, "--json").json

    assert analysed(table(rows(45, 50, true="0,0,3e-7")))["conditions"][0]["outcome"] == "not-assessed"
    assert analysed(table(rows(45, 50, more=",15,16"), more=",target,threshold"))["outcome"] == "not-assessed"
    few = analysed(table(rows(45, 49, 49)))
    assert (few["outcome"], few["warnings"]) == ("review", ["There are fewer than 50 data sets for H45."])
    assert analysed(table(rows(45, 40, hit=",,")))["conditions"][0]["passing_rate"] == 0


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("H45,45,3,2e-7,5e-8,6e-7,1e-7,8e-8,1.2e-7", "counts once"),
        ("H45,45,x,2e-7,5e-8,6e-7,1.1e-7,8e-8,1.2e-7", "true_value differs"),
        ("H45,60,x,2e-7,5e-8,6e-7,1e-7,8e-8,1.2e-7", "heading_deg differs"),
        ("H45,45,x,2e-7,6e-7,5e-8,1e-7,8e-8,1.2e-7", "not between its limits"),
        ("H45,45,x,2e-7,,6e-7,1e-7,8e-8,1.2e-7", "must all be given"),
        ("H45,45,x,NaN,5e-8,6e-7,1e-7,8e-8,1.2e-7", "not a number"),
    ],
)
def test_a_bad_table_is_refused_with_its_line(vva, row, cause):
    start(vva, criteria=[TIERS])
    before, path = record(), table(rows(45, 50), [row])
    for command in (["analyse", "tiers"], ["import"]):
        error = vva(*command, path, status=2).err
        assert "tiers.csv, line 52" in error and cause in error
    assert record() == before


def test_ready_extrapolations_in_a_project(vva):
    start(vva, conditions=[{"id": "H45", "heading_deg": 45}, {"id": "H90", "heading_deg": 90}], criteria=[TIERS])
    assert criterion(vva)["outcome"] == "not-assessed"
    vva("import", table(rows(45, 47)))
    assert [condition["outcome"] for condition in criterion(vva)["conditions"]] == ["pass", "not-assessed"]
    assert criterion(vva)["outcome"] == "review"
    assert "add condition H135" in vva("import", table(rows(45, 47), rows(90, 43), rows(135, 47))).out
    assert criterion(vva)["outcome"] == "pass"
    assert vva("import", "tiers.csv", "--json").json["added"] == 0
    assert "replace" in vva("import", table(rows(90, 30))).err
    assert criterion(vva)["outcome"] == "fail"
    assert (
        "not that of condition H90" in vva("import", write("t.csv", f"{HEADING}\nH90,45,1,1,1,1,1,1,1\n"), status=2).err
    )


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
        add_named(
            vva, condition, "roll-decay", analytic_runs.decay(damping=damping), source="model", condition=condition
        )
    (found,) = criteria(vva)
    assert (found["outcome"], [condition["id"] for condition in found["conditions"]]) == ("review", ["C1", "C2"])


def test_one_table_validates_one_condition_and_excluding_it_does_not_change_the_method(vva):
    start(vva, conditions=2, criteria=[{"check": "extrapolation-tiers"}])
    rows = [f"{n},{'2e-7,5e-8,6e-7' if n < 47 else '5e-7,2e-7,9e-7'},1e-7,8e-8,1.2e-7" for n in range(50)]
    table = write("t.csv", "\n".join(["dataset,value,low,high,true_value,true_low,true_high", *rows, ""]))
    for condition in ("C1", "C2"):
        vva("import", table, "--condition", condition)
    assert [condition["outcome"] for condition in criteria(vva)[0]["conditions"]] == ["not-assessed", "pass"]
    vva("runs", "exclude", table, "--reason", "Doubtful.")
    assert "no ready extrapolations" in criteria(vva)[0]["reason"]


def test_a_motion_that_is_left_out_does_not_help_its_condition(vva):
    path = table(rows(45, 47, more=",roll"), rows(45, 47, more=",pitch"), rows(60, 47, more=",roll"), more=",channel")
    found = vva("analyse", "tiers", path, "--together", "--json").json
    assert (found["accepted"], found["not_assessed"], found["outcome"]) == (1, 1, "review")


def test_a_missing_motion_counts_in_the_papers_tally_but_buys_no_pass(vva):
    path = table(rows(45, 47, more=",roll"), rows(45, 47, more=",pitch"), rows(60, 47, more=",roll"), more=",channel")
    found = vva("analyse", "tiers", path, "--together", "--rule", 2015, "--json").json
    assert (found["accepted"], found["accepted_in_full"], found["outcome"]) == (2, 1, "review")
    assert found["domain"] == ["The method is valid at 45°; not assessed at 60°."]


def test_the_mean_passing_rates_of_the_2015_paper(vva):
    def analysed(percentages, *options):
        groups = [rows(h, p, 100, more=f",m{n}") for h, row in percentages.items() for n, p in enumerate(row) if p]
        return vva("analyse", "tiers", table(*groups, more=",channel"), "--rule", 2015, *options, "--json").json

    boundary, logarithm = (analysed(percentages, "--mean-within", 3) for percentages in (BOUNDARY, LOGARITHM))
    assert [round(found["mean_passing_rate"], 2) for found in (boundary, logarithm)] == [0.99, 0.93]
    assert (boundary["outcome"], logarithm["outcome"]) == ("fail", "pass")
    assert analysed(LOGARITHM, "--mean-within", 3, "--together")["mean_passing_rate"] == logarithm["mean_passing_rate"]


def test_a_mean_that_lacks_a_condition_is_no_pass(vva):
    path = table(*(rows(heading, 47) for heading in (15, 30, 45)), rows(60, 47, true="0,0,3e-7"))
    options = ["analyse", "tiers", path, "--rule", 2015, "--json"]
    assert [vva(*options, *more).json["outcome"] for more in ([], ["--mean-within", 3])] == ["pass", "review"]


def test_the_upper_limit_alone_forgives_an_estimate_that_errs_high_but_not_without_limit(vva):
    # Every interval lies above the true rate, and ends at 9 times it.
    start(vva, criteria=[TIERS, *(TIERS | {"upper_limit_within": factor} for factor in (10, 8))])
    vva("import", table([row.replace("H45,45", "C1,") for row in rows(45, 0)]))
    assert outcomes(vva) == ["fail", "pass", "fail"]
    assert "at 9 times it, where 8 times is allowed" in criterion(vva, 2)["conditions"][0]["reason"]
    assert vva("analyse", "tiers", "tiers.csv", "--upper-limit-within", 10, "--json").json["outcome"] == "pass"


def test_a_result_says_to_what_level_it_holds(vva):
    settings = [TIERS | {"reserve_level": reserve} for reserve in (True, False)]
    conditions = [{"id": f"H{heading}", "heading_deg": heading} for heading in (45, 90)]
    start(vva, conditions=conditions, channels=[ROLL | {"physical_limit": 40}], criteria=settings)
    vva("import", table(rows(45, 47, more=",roll,25"), rows(90, 47, more=",roll,40"), more=",channel,target"))
    reserved, plain = criteria(vva)
    assert "up to roll of 25° to 40°, at a true rate of 1e−7 per second; nothing is shown" in plain["reason"]
    assert "up to roll of 25°, " in plain["conditions"][0]["reason"] and plain["reservations"] == []
    assert reserved["reservations"] == [
        "The extrapolation of roll is validated only up to 25° for H45, short of its physical limit of 40°."
    ]
