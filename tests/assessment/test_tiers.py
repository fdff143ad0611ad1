import shutil
import tracemalloc

import numpy as np
import pytest
from scipy import stats

from builders import ROLL, criterion, import_run, record, reload, roll, start, stored, write, write_run
from vva.support import workers
from vva_analysis.extrapolation.campaign import run_campaign
from vva_analysis.extrapolation.envelope import Peaks
from vva_analysis.extrapolation.epot import fit_pareto
from vva_analysis.extrapolation.tiers import passing_bounds
from vva_analysis.reference.known_tails import EXPONENTIAL, PARETO

HEADING = "condition,heading_deg,dataset,value,low,high,true_value,true_low,true_high"
TIERS = {"check": "extrapolation-tiers"}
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


@pytest.mark.parametrize(("count", "bounds"), [(50, (0.88, 1.0)), (100, (0.90, 0.99)), (200, (0.92, 0.98))])
def test_the_published_bounds(count, bounds):
    assert tuple(map(float, passing_bounds(count, 0.95))) == bounds


@pytest.mark.parametrize("count", [1, 7, 333, 5000])
@pytest.mark.parametrize("confidence", [0.8, 0.9, 0.99])
def test_bounds_for_any_count_and_confidence(count, confidence):
    expected = stats.binom.ppf([(1 - confidence) / 2, (1 + confidence) / 2], count, confidence)
    assert [bound * count for bound in passing_bounds(count, confidence)] == list(expected)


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


def groups_of(amplitudes):
    """Roll that comes in groups of a minute, each of which crests at exactly one of the amplitudes."""
    time = np.arange(60)
    return np.outer(amplitudes, np.sin(np.pi * time / 60) ** 4 * np.cos(2 * np.pi * time / 10)).ravel()


def saved_run(name, amplitudes):
    np.savez(name, roll_deg=groups_of(amplitudes))
    return f"{name}.npz"


def test_epot_gpd_and_counting_on_loose_files(vva):
    amplitudes = np.random.default_rng(1).permutation(PARETO.ppf((np.arange(2400) + 0.5) / 2400))
    files = [saved_run(f"run{n}", part) for n, part in enumerate(np.split(amplitudes, 4))]
    common = [*files, "--channel", "roll_deg", "--dt", 1, "--decorrelation", 30, "--json"]
    truth = 2400 * PARETO.sf(40) / 144_000
    found = vva("analyse", "epot", *common, "--target", 40, "--max-gz", 20, "--within", 10).json
    assert (found["shape"], found["rate_per_s"]["value"]) == (
        pytest.approx(0.12, rel=0.02),
        pytest.approx(truth, rel=0.2),
    )
    assert (found["requirements_met"], found["peaks"], found["nonlinear_share"]) == (True, 2400, 1)
    assert found["probability"]["value"] == pytest.approx(1 - np.exp(-36_000 * found["rate_per_s"]["value"]))
    short = vva("analyse", "epot", *common[2:], "--target", 40, "--max-gz", 60).json
    assert not short["requirements_met"] and "needs 40" in short["warnings"][0] and "needs 5%" in short["warnings"][1]
    assert vva("analyse", "epot", *common, "--target", 11).json["counted"]
    for rate in vva("analyse", "gpd", *common, "--target", 40).json["intervals"].values():
        assert rate["low"] < truth < rate["high"]
    counted = vva("analyse", "count", *common).json
    assert counted["events"] == np.count_nonzero(amplitudes >= counted["target"]) > 30
    assert counted["target"] == pytest.approx(PARETO.isf(31 / 2400), abs=0.1)
    none = vva("analyse", "count", *common, "--target", 80).json
    assert none["rate_per_s"] == pytest.approx({"value": 0, "low": 0, "high": 3.689 / 144_000}, rel=1e-3)
    assert "no events" in none["warnings"][0]
    assert "rate_per_s" in vva("analyse", "gpd", *common[:-1], "--target", 40).out


@pytest.mark.parametrize("kind", ["epot", "gpd", "count"])
@pytest.mark.parametrize(("values", "cause"), [(np.full(900, 3.0), "constant"), (roll(), "peaks")])
def test_too_little_data_gets_a_clear_statement(vva, kind, values, cause):
    target = [] if kind == "count" else ["--target", 40]
    refused = vva("analyse", kind, write_run("r.csv", values), "--channel", "roll", *target, "--json", status=2)
    assert cause in refused.err and refused.out == ""


def test_a_campaign_is_kept_as_peaks_and_cut_into_data_sets(vva):
    settings = TIERS | {"target": 25, "decorrelation_s": 30, "data_set_hours": 10}
    start(vva, criteria=[settings, {"check": "four-box"}])
    amplitudes = PARETO.rvs(50 * 600 + 100, random_state=np.random.default_rng(3))
    for n, part in enumerate(np.array_split(amplitudes, 7)):
        saved_run(f"run{n}", part)
    import_run(vva, "run*.npz", "--dt", 1, "--kind", "campaign", source="simulation")
    assert len(stored()["values:roll"]) == 4300
    found = criterion(vva)
    assert found["outcome"] == "pass" and " of 50 intervals" in found["conditions"][0]["reason"]
    assert "For C1, each data set lasts 10 hours; the method needs 40." in found["reservations"]
    assert "has no simulation runs or statistics" in vva("check", status=1).out
    for change, cause in (
        ({"target": 80}, "no events"),
        ({"target": 10.1}, "not above the threshold"),
        ({"data_set_hours": 900}, "do not fill"),
    ):
        reload(vva, criteria=[settings | change])
        assert criterion(vva)["outcome"] == "not-assessed" and cause in criterion(vva)["reason"]
    assert "no effect with method" in reload(vva, criteria=[settings | {"interval": "boundary"}], status=2).err
    assert "did you mean 'roll'" in reload(vva, criteria=[settings | {"channels": "rol"}], status=2).err


def test_time_after_a_capsize_is_no_exposure(vva):
    start(vva, channels=[ROLL], criteria=[TIERS])
    path = write_run("r.csv", np.concatenate([roll(), [30, 50, 75, 110, 160], np.full(3000, 180)]))
    assert "capsizes" in import_run(vva, path, "--kind", "campaign", source="simulation").err
    assert vva("runs", "show", 1, "--json").json["duration_s"] == 602
    counted = vva("analyse", "count", path, "--channel", "roll", "--target", 90, "--json").json
    assert (counted["events"], counted["exposure_s"]) == (1, 602)


def test_memory_does_not_grow_with_the_campaign():
    def peak_memory(hours):
        rng = np.random.default_rng(1)
        runs = (Peaks(10 * rng.random(500) ** -0.12, 144.0 * np.arange(500), 72_000) for _ in range(hours // 20))
        tracemalloc.start()
        assert len(run_campaign(runs, fit_pareto, target=30, data_set_s=144_000, dt_s=0.5).data_sets) == hours // 40
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    # Holding the peaks of 2,000 hours would take 800 kB.
    assert peak_memory(2000) < peak_memory(200) + 100_000


def upcrossings(runs):
    rng, lines = np.random.default_rng(4), ["run,duration_s,time_s,rate_rad_s,critical_rate_rad_s,convergence_s"]
    for run in range(runs):
        # Each metric is followed at once by a smaller one, which belongs to its cluster.
        for n, metric in enumerate(EXPONENTIAL.rvs(100, random_state=rng) + 0.15):
            lines += [f"{run},36000,{300 * n + delay},0.1,{1.1 - metric + delay / 100:.6f},60" for delay in (0, 10)]
    return write("up.csv", "\n".join([*lines, "calm,36000,,,,", ""]))


def test_split_time_from_a_table_of_upcrossings(vva):
    found = vva("analyse", "split-time", upcrossings(4), "--json").json
    assert (found["upcrossings"], found["peaks"], found["exposure_s"]) == (800, 400, 180_000)
    assert found["rate_per_s"]["low"] < 400 * EXPONENTIAL.sf(0.85) / 180_000 < found["rate_per_s"]["high"]
    assert (
        "must be one of"
        in vva(
            "analyse", "split-time", "up.csv", "--threshold-by", "goodness-of-fit", "--significance", 0.12, status=2
        ).err
    )
    degrees = write("deg.csv", "run,duration_s,time_s,rate_rad_s,critical_rate_rad_s,convergence_s\n1,1800,5,6,19,60\n")
    assert "must be in rad/s" in vva("analyse", "split-time", degrees, status=2).err


def test_split_time_is_validated_against_the_capsizes_in_its_table(vva):
    start(vva, criteria=[TIERS | {"method": "split-time"}])
    assert "which condition" in vva("import", upcrossings(200), status=2).err
    vva("import", "up.csv", "--condition", "C1")
    assert " of 50 intervals" in criterion(vva)["conditions"][0]["reason"]


def test_conditions_are_fitted_side_by_side_with_the_same_result(vva, monkeypatch):
    monkeypatch.setattr("vva.checks.rare_events.check._WORTH_SPREADING", 0)
    tiers = TIERS | {"data_set_hours": 10}
    start(vva, conditions=2, criteria=[tiers | {"target": 22, "decorrelation_s": 30}, tiers | {"method": "split-time"}])
    for number, condition in enumerate(("C1", "C2"), start=1):
        run = saved_run(condition, PARETO.rvs(2000 * number, random_state=np.random.default_rng(number)))
        import_run(vva, run, "--dt", 1, "--kind", "campaign", source="simulation", condition=condition)
        vva("import", upcrossings(8 * number), "--condition", condition)
    shutil.copytree(".", "copy")
    alone = vva("assess", "--json").json
    reasons = [own["reason"] for found in alone["criteria"] for own in found["conditions"]]
    assert [reason for reason in reasons if " intervals" not in reason] == []
    pools, original = [], workers._on_cores
    monkeypatch.setattr(workers, "_on_cores", lambda count, tasks: pools.append(len(tasks)) or original(count, tasks))
    assert vva("assess", "--json", "--project", "copy", "--workers", 2).json == alone and pools == [2, 2]


def test_extrapolation_over_wave_height_from_a_table(vva):
    counts = "".join(f"{h};{1e6 * np.exp(-5 - 450 / h**2)};1e6\n".replace(".", ",") for h in (9, 10.5, 12))
    found = vva(
        "analyse", "wave-height", write("h.csv", f"wave_height_m;events;exposure_s\n{counts}"), "--target", 6, "--json"
    ).json
    assert found["rate_per_s"]["value"] == pytest.approx(np.exp(-17.5))
