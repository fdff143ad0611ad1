"""The accuracy report, and the share of comparisons that may decide it."""

import numpy as np
import pytest

from builders import ROLL, criterion, import_ready, import_run, pair, roll, start, write_run
from seaway_cases import GRID, page

ACCURACY = {"check": "accuracy", "motions": "non-rare"}
HEAVE = {"name": "heave", "unit": "m"}


def test_an_accuracy_report_states_the_bias_and_leaves_the_judgement_to_the_panel(vva):
    start(vva, conditions=GRID[:4], channels=[ROLL, HEAVE, {"name": "heading"}], criteria=[ACCURACY])
    for condition, simulated, within in zip(GRID, (11, 11, 11, 13), (1, 1, 1, 0.5), strict=False):
        rows = pair(condition["id"], 10, simulated, within=within) + pair(
            condition["id"], 2, 1.9, channel="heave", within=0.1
        )
        import_ready(vva, rows + pair(condition["id"], 359, 1, channel="heading", statistic="mean"))
    found = criterion(vva)
    assert found["outcome"] == "review"
    assert (
        "over-predicts σ of roll by 1.5° (range +1.0 to +3.0) and under-predicts σ of heave by 0.10 m"
        in found["reason"]
    )
    assert "7 of 8 comparisons (87%) are within 20%" in found["reason"]
    text = page(vva)
    # The half-widths are √2, √2, √2 and √2/2, so the weights are 1, 1, 1 and 2.
    assert (
        "<td>+1.5 (+0.3 to +2.7)</td> <td>+1.8 (+0.7 to +2.9)</td> <td>+1.0 to +3.0</td> <td>3 of 4 (75%)</td>" in text
    )
    assert "<td>mean heading (°)</td> <td>4</td> <td>+2.00 (" in text
    for words in (
        "<td>Hs 6 m</td> <td>1</td> <td>+3.0",
        "<td>10 kn, 30°</td> <td>2</td> <td>+2.0",
        "Limits at 99%",
        "their histograms",
    ):
        assert words in text


@pytest.mark.parametrize(
    ("simulated", "outcome"),
    [
        ((12, 8, 10), "pass"),
        ((12, 8, 13), "pass"),
        ((12.1, 8, 13), "fail"),
        ((12, None, 13), "review"),
        ((None, None, None), "not-assessed"),
    ],
)
def test_a_stated_share_decides_and_a_missing_simulation_counts_against_it(vva, simulated, outcome):
    start(vva, conditions=3, criteria=[ACCURACY | {"minimum_share_percent": 66}])
    import_ready(vva, [row for n, value in enumerate(simulated, start=1) for row in pair(f"C{n}", 10, value)])
    assert criterion(vva)["outcome"] == outcome


def test_an_accuracy_pass_carries_its_failing_conditions_and_means_as_reservations(vva):
    start(vva, conditions=5, channels=[ROLL, {"name": "heading"}], criteria=[ACCURACY | {"minimum_share_percent": 60}])
    for n, (value, heading) in enumerate([(11, 30), (9, 60), (10, 30), (2, 30), (18, 30)], start=1):
        import_ready(vva, pair(f"C{n}", 10, value) + pair(f"C{n}", 30, heading, channel="heading", statistic="mean"))
    found = criterion(vva)
    assert found["outcome"] == "pass" and "no mean difference in σ of roll (range −8.0 to +8.0)" in found["reason"]
    assert found["reservations"] == [
        "A motion differs by more than 20% in C4 and C5.",
        "The mean heading differs by more than 4.00° in C2.",
    ]
    assert "as it is" not in vva("assess").out


@pytest.mark.parametrize(
    ("simulated", "within", "outcome"), [(10, 1.4, "pass"), (10, 1.5, "review"), (20, 1.5, "fail")]
)
def test_accuracy_does_not_pass_on_intervals_wider_than_the_tolerance(vva, simulated, within, outcome):
    """The difference's half-width is √2 times each side's, and the tolerance is 2."""
    start(vva, criteria=[ACCURACY | {"minimum_share_percent": 100}])
    import_ready(vva, pair("C1", 10, simulated, within=within))
    assert criterion(vva)["outcome"] == outcome


def test_a_comparison_that_could_not_be_made_is_not_called_a_miss(vva):
    start(vva, conditions=3, criteria=[ACCURACY | {"minimum_share_percent": 60}])
    import_ready(vva, pair("C1", 10, 10) + pair("C2", 10, None) + pair("C3", 10, None))
    found = criterion(vva)
    assert found["outcome"] == "review"
    assert "1 of 1 comparison (100%) is within 20%, and 2 could not be made" in found["reason"]


def test_runs_give_rare_motions_and_a_quantile_plot(vva):
    start(vva, criteria=[{"check": "accuracy"}])
    import_run(vva, write_run("m.csv", roll(1)))
    import_run(vva, write_run("s.csv", np.round(1.1 * roll(1)[::-1], 4)), source="simulation")
    std, a90 = criterion(vva)["conditions"][0]["channels"]
    assert [channel["difference"]["value"] / channel["model"]["value"] for channel in (std, a90)] == pytest.approx(
        [0.1, 0.1], abs=1e-4
    )
    assert "Quantile-quantile plots" in page(vva)
