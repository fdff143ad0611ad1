"""Extrapolated rates of a simulation against those of a model test. Both have synthetic Pareto peaks."""

import numpy as np
import pytest

from builders import ROLL, criterion, import_run, reload, start
from rare_cases import TIERS, groups_of
from vva_analysis.reference.known_tails import PARETO

RATES = {"check": "extrapolation-comparison", "target": 20, "decorrelation_s": 30}
OPTIONS = ["--channel", "roll_deg", "--dt", 1, "--decorrelation", 30, "--target", 20]


def saved(name, *, groups=2400, scale=1.0, end=()):
    """The rate of reaching any level grows with `scale` to the power of 1/0.12."""
    amplitudes = scale * PARETO.ppf((np.arange(groups) + 0.5) / groups)
    shuffled = np.random.default_rng(list(name.encode())).permutation(amplitudes)
    np.savez(name, roll_deg=np.append(groups_of(shuffled), end))
    return f"{name}.npz"


def compared(vva, *options, groups=2400, **simulation):
    files = saved("m", groups=groups), "--simulation", saved("s", **{"groups": groups} | simulation)
    return vva("analyse", "compare-rates", *files, *OPTIONS, *options, "--json").json


@pytest.mark.parametrize(("scale", "outcome"), [(0.97, "pass"), (0.6, "fail")])
def test_the_ratio_of_two_known_rates(vva, scale, outcome):
    found = compared(vva, scale=scale)
    assert found["outcome"] == outcome
    assert found["ratio"]["value"] == pytest.approx(scale ** (1 / 0.12), rel=0.1)
    assert found["model"]["rate_per_s"]["value"] == pytest.approx(PARETO.sf(20) / 60, rel=0.1)


def test_thin_or_broken_data_buy_no_pass(vva):
    thin = compared(vva, "--justification", "None.", groups=100, scale=0.97)
    assert (thin["overlap"], thin["outcome"]) == (True, "null")
    assert compared(vva, groups=1500, scale=0.99)["outcome"] == "review"
    justified = ["--justification", "See report 7."]
    assert compared(vva, *justified, groups=1500, scale=0.99)["outcome"] == "pass"
    broken = compared(vva, *justified, groups=1500, scale=0.99, end=[np.nan] * 50)
    assert broken["outcome"] == "null" and "break down" in broken["reason"]
    few = vva("analyse", "compare-rates", saved("m", groups=40), "--simulation", "s.npz", *OPTIONS, status=2)
    assert "m.npz" in few.err and "too few independent peaks" in few.err


def test_every_condition_must_agree_within_its_uncertainty(vva):
    start(vva, conditions=2, criteria=[RATES])
    assert criterion(vva)["outcome"] == "not-assessed"
    for source, scale in (("model", 1), ("simulation", 0.97)):
        import_run(vva, saved(source, scale=scale), "--dt", 1, source=source)
    found = criterion(vva)
    assert (found["outcome"], [c["outcome"] for c in found["conditions"]]) == ("review", ["pass", "not-assessed"])
    assert "C2: has no model runs" in vva("check", status=1).out
    reload(vva, criteria=[RATES])
    found = criterion(vva)
    assert found["outcome"] == "pass" and "roll of 20°" in found["reason"]
    assert "validated these intervals" in found["reservations"][-1]
    reload(vva, criteria=[RATES], channels=[ROLL | {"instrument_uncertainty": 4}])
    assert criterion(vva)["conditions"][0]["outcome"] == "null"


@pytest.mark.parametrize(("target", "reserved"), [(20, False), (19, True)])
def test_intervals_count_as_validated_only_as_far_as_the_tiers_went(vva, target, reserved):
    tiers = TIERS | {"method": "epot", "limits": "exact", "target": target, "decorrelation_s": 30}
    few = {"setting": "minimum_data_sets", "value": 1, "rationale": "A test."}
    start(vva, criteria=[RATES, tiers], tailoring=[few])
    for source in ("model", "simulation"):
        import_run(vva, saved(source, scale=1 + len(source) / 1000), "--dt", 1, source=source)
    assert ("validated these intervals" in str(criterion(vva)["reservations"])) == reserved


@pytest.mark.parametrize(
    ("heading", "capsize", "why"), [(359, False, ""), (20, False, "heading is 19.0° off"), (1, True, "never capsizes")]
)
def test_rates_agree_only_on_the_same_course_and_without_a_capsize_on_one_side(vva, heading, capsize, why):
    start(vva, criteria=[RATES | {"short_data_justification": "None."}], channels=[ROLL, {"name": "heading"}])
    ends = {"model": [30, 50, 75, 110, 160] if capsize else [], "simulation": []}
    for source, scale, course, kind in (("model", 1, 1, "irregular"), ("simulation", 0.97, heading, "campaign")):
        motion = np.load(saved(source, scale=scale, end=ends[source]))["roll_deg"]
        np.savez(source, roll_deg=motion, heading_deg=np.full(len(motion), float(course)) + 0.1 * motion)
        import_run(vva, f"{source}.npz", "--dt", 1, "--kind", kind, source=source)
    found = criterion(vva)["conditions"][0]
    assert found["outcome"] == ("null" if why else "pass") and why in found["reason"]
