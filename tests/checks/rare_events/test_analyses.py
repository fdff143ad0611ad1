"""Counting and extrapolation on loose files."""

import numpy as np
import pytest

from builders import roll, write, write_run
from rare_cases import groups_of, saved_run, upcrossings
from vva_analysis.reference.known_tails import EXPONENTIAL, PARETO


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


def test_extrapolation_over_wave_height_from_a_table(vva):
    counts = "".join(f"{h};{1e6 * np.exp(-5 - 450 / h**2)};1e6\n".replace(".", ",") for h in (9, 10.5, 12))
    found = vva(
        "analyse", "wave-height", write("h.csv", f"wave_height_m;events;exposure_s\n{counts}"), "--target", 6, "--json"
    ).json
    assert found["rate_per_s"]["value"] == pytest.approx(np.exp(-17.5))


def test_a_record_that_stops_short_does_not_meet_the_requirements(vva):
    values = groups_of(np.random.default_rng(1).permutation(PARETO.ppf((np.arange(2410) + 0.5) / 2410)))
    options = ["--channel", "roll_deg", "--dt", 1, "--decorrelation", 30, "--target", 40, "--max-gz", 20, "--json"]
    met = []
    for end in ([], [np.nan] * 50):
        np.savez("run", roll_deg=np.append(values, end))
        met.append(vva("analyse", "epot", "run.npz", *options).json["requirements_met"])
    assert met == [True, False]


def test_split_time_gives_both_upper_limits_and_its_upcrossings_in_a_record(vva):
    exact, ittc = (
        vva("analyse", "split-time", upcrossings(4), "--limits", n, "--json").json for n in ("exact", "ittc")
    )
    assert exact["rate_per_s"] == ittc["exact_rate_per_s"] and ittc["rate_per_s"] == exact["ittc_rate_per_s"]
    assert exact["rate_per_s"]["high"] > ittc["rate_per_s"]["high"]
    assert (exact["upcrossings_per_record"], exact["warnings"]) == (800 / 100, [])
    assert "6.7 upcrossings in 30 minutes" in vva("analyse", "split-time", upcrossings(2)).err
