"""Advice under the four boxes: the time that a null needs, and how firm an outcome is."""

import numpy as np
import pytest

from builders import NON_RARE, RARE, ROLL, criterion, import_ready, import_run, pair, roll, start, write_run
from seaway_cases import GRID, page


def test_a_null_is_told_the_time_that_it_needs(vva):
    start(vva)
    for source, seed in (("model", 1), ("simulation", 2)):
        import_run(vva, write_run(f"{source}.csv", roll(seed, std=50)), source=source)
    (found,) = criterion(vva)["conditions"][0]["channels"]
    widths = [(found[side]["high"] - found[side]["low"]) / 2 for side in ("model", "simulation")]
    times = np.ceil(10 * (widths[0] ** 2 + widths[1] ** 2) / 25) / 10
    assert (found["outcome"], found["advice"]["times"]) == ("null", times)
    assert f"({10 * (times - 1):.3g} min more testing" in found["advice"]["remedy"]
    assert found["advice"]["remedy"] in vva("assess", "--advice").out


def test_or_that_the_instrument_alone_prevents_it(vva):
    start(vva, channels=[ROLL | {"instrument_uncertainty": 5.5}])
    import_ready(vva, pair("C1", 20, 20))
    found = criterion(vva)
    assert (
        "instrument uncertainty of ±5.5° alone exceeds the limit of 5.0°"
        in found["conditions"][0]["channels"][0]["advice"]["remedy"]
    )
    assert "more time would not help" in found["advice"][-1]


@pytest.mark.parametrize(("simulated", "share"), [(20, 1), (22.999, 0.5), (23 - 0.5 * 2**0.5, 0.95), (30, 0)])
def test_how_often_a_pass_holds(vva, simulated, share):
    """The difference has a 90% half-width of 0.5√2, and the margin is 3."""
    start(vva)
    import_ready(vva, pair("C1", 20, simulated, within=0.5))
    assert criterion(vva)["resampled"].get("pass", 0) == pytest.approx(share, abs=0.04)


def test_how_near_the_code_is_to_another_outcome_and_where_it_passes(vva):
    start(
        vva,
        conditions=[*GRID, {"id": "far", "speed_kn": 20, "heading_deg": 30, "wave_height_m": 6}],
        criteria=[NON_RARE, RARE],
    )
    for condition, simulated in zip(GRID, (20, 20, 20, 22.7, 20, 10), strict=True):
        rare = 30 if condition["id"] == "6-60" else 40
        import_ready(
            vva, pair(condition["id"], 20, simulated, within=0.5) + pair(condition["id"], 40, rare, statistic="a90")
        )
    found = vva("assess", "--json").json
    assert found["criteria"][0]["advice"][0].startswith(
        "The whole domain would cease to pass if 1 condition did. Nearest to changing are "
        "6-30 (roll, by 10% of its limit)"
    )
    (use,) = found["intended_uses"]
    assert use["limitation"] == "Do not rely on the simulation in Hs 6 m, at 10 kn (60° to 90°) and 20 kn (30°)."
    assert use["untested"][:3] == [
        "1 condition of the intended use: far",
        "headings outside 30° to 90°",
        "speeds other than 10 kn",
    ]
    assert "Where the code passes, for U1" in page(vva)


def test_no_advice_promises_a_pass_to_a_simulation_that_would_still_be_too_short(vva):
    start(vva, channels=[ROLL | {"physical_limit": 20}])
    model, simulation = roll(1, duration_s=14400), roll(2)
    import_run(vva, write_run("m.csv", model))
    # With no difference Box 2 is met, and ten minutes are too few for Box 4.
    import_run(vva, write_run("s.csv", simulation * model.std() / simulation.std()), source="simulation")
    (channel,) = criterion(vva)["conditions"][0]["channels"]
    assert (channel["outcome"], channel["boxes"][3], channel["advice"]) == ("null", False, None)
    assert "10 min against 4.0 h" in channel["reason"]
