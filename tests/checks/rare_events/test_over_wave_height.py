"""Extrapolation over wave height in three tiers, on synthetic rates that follow its line or leave it."""

import math

import numpy as np
import pytest

from builders import criterion, import_run, reload, start, write
from rare_cases import TIERS, saved_run

HEIGHTS = (6, 8, 10, 12)
SEAS = [{"id": f"S{height}", "wave_height_m": height, "heading_deg": 90} for height in HEIGHTS]
OVER = TIERS | {"method": "wave-height", "conditions": ["S8", "S10", "S12"], "target": 20, "decorrelation_s": 30}
OVER |= {"data_set_hours": 0.5}


def share(height):
    """Of the groups, one a minute, that are events."""
    return math.exp(-100 / height**2)


def counts(true_factor, more=""):
    rows = [f"A,{n},{h},{round(1000 * share(h))},60000" for n in range(50) for h in HEIGHTS[1:]]
    rows.append(f"A,all,6,{round(true_factor * 50_000 * share(6))},3000000")
    return write("c.csv", "\n".join(["condition,dataset,wave_height_m,events,exposure_s", *rows, more]))


@pytest.mark.parametrize(("true_factor", "outcome"), [(1, "pass"), (3, "fail"), (0, "not-assessed")])
def test_a_table_of_counts(vva, true_factor, outcome):
    found = vva("analyse", "wave-height-tiers", counts(true_factor), "--json").json
    assert (found["outcome"], found["conditions"][0]["data_sets"]) == (outcome, 50)
    if true_factor:
        assert found["conditions"][0]["conservatism"]["median_ratio"] == pytest.approx(1 / true_factor, rel=0.02)


def test_a_count_is_given_once(vva):
    assert "line 153" in vva("analyse", "wave-height-tiers", counts(1, "A,3,8,1,60\n"), status=2).err


def test_campaigns_in_higher_seas_are_carried_to_a_lower_one(vva):
    def add(height):
        rng = np.random.default_rng(height)
        amplitudes = np.where(rng.random(1500) < share(height), 21, 16) + 3 * rng.random(1500)
        run = saved_run(f"s{height}", amplitudes)
        import_run(vva, run, "--dt", 1, "--kind", "campaign", source="simulation", condition=f"S{height}")

    start(vva, conditions=SEAS, criteria=[OVER])
    for height in HEIGHTS[:-1]:
        add(height)
    assert criterion(vva)["reason"] == "There are no simulation runs in S12."
    add(12)
    found = criterion(vva)
    assert found["outcome"] == "pass" and " of 50 intervals" in found["conditions"][0]["reason"]
    assert [condition["outcome"] for condition in found["conditions"]] == ["pass", *["not-assessed"] * 3]
    assert "three or more" in reload(vva, conditions=SEAS, criteria=[OVER | {"conditions": "S8"}], status=2).err


def test_a_sea_at_another_heading_is_none_to_extrapolate_from(vva):
    start(vva, conditions=[*SEAS[:3], SEAS[3] | {"heading_deg": 45}], criteria=[OVER])
    assert "S6: has too few higher seas" in vva("check", status=1).out
