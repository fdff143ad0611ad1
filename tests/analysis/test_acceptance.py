"""The four boxes, the condition and code criteria, and the arithmetic of intervals."""

from itertools import product

import pytest

from vva_analysis.acceptance import BoxLimits, Tally, code_outcome, condition_outcome, four_box, outcome_of_boxes
from vva_analysis.estimate import Estimate, difference, heading_difference, rescale, widen

LIMITS = BoxLimits(small_motion=5, over_margin=3, under_margin=2, uncertainty=5)
# By boxes 1 to 4, from the table of outcomes.
OUTCOMES = {
    "0000": "fail", "0001": "fail", "0010": "null", "0011": "pass",
    "0100": "null", "0101": "pass", "0110": "null", "0111": "pass",
    "1000": "pass", "1001": "pass", "1010": "pass", "1011": "pass",
    "1100": "pass", "1101": "pass", "1110": "pass", "1111": "pass",
}  # fmt: skip
# By boxes 2 to 4: the simulation's excess, and how far its interval reaches below and above.
SIMULATIONS = {
    "000": (9, 6, 6), "001": (9, 1, 1), "010": (2, 1, 12), "011": (2, 1, 1),
    "100": (4, 6, 6), "101": (4, 4.5, 4.5), "110": (1, 6, 6), "111": (1, 2, 2),
}  # fmt: skip


def compare(model, simulation, *, deviations=(10, 10), limits=LIMITS, **options):
    return four_box(model=model, simulation=simulation, standard_deviations=deviations, limits=limits, **options)


def exactly(value):
    return Estimate(value, value, value)


@pytest.mark.parametrize("boxes", ["".join(digits) for digits in product("01", repeat=4)])
def test_every_combination_of_the_boxes(boxes):
    excess, below, above = SIMULATIONS[boxes[1:]]
    simulation = Estimate(20 + excess, 20 + excess - below, 20 + excess + above)
    found = compare(exactly(20), simulation, deviations=(4, 4.9) if boxes[0] == "1" else (4, 6))
    assert found.boxes == tuple(digit == "1" for digit in boxes)
    assert found.outcome == OUTCOMES[boxes]


def test_box_1_can_be_made_to_need_box_4():
    assert outcome_of_boxes((True, False, False, False), box_1_needs_box_4=True) == "null"
    assert outcome_of_boxes((True, False, False, True), box_1_needs_box_4=True) == "pass"


@pytest.mark.parametrize(("deviations", "met"), [((4.99, 4.99), True), ((5, 1), False), ((1, 5), False), (None, False)])
def test_box_1_is_strict_and_needs_both(deviations, met):
    assert compare(exactly(20), exactly(20), deviations=deviations).boxes[0] is met


def test_an_interval_that_touches_zero_meets_box_2():
    assert compare(Estimate(2.0, 1.9, 2.3), Estimate(2.5, 2.1, 2.6)).boxes[1]
    assert not compare(Estimate(2.0, 1.9, 2.3), Estimate(2.5, 2.11, 2.6)).boxes[1]


@pytest.mark.parametrize(("excess", "met"), [(2.99, True), (3, False), (-1.99, True), (-2, False), (-2.5, False)])
def test_box_3_is_strict_and_more_lenient_above(excess, met):
    assert compare(exactly(20), exactly(20 + excess)).boxes[2] is met


def test_binary_rounding_does_not_let_a_difference_on_the_margin_pass():
    assert 2.3 - 2.0 < 0.3
    limits = BoxLimits(small_motion=0.5, over_margin=0.3, under_margin=0.2, uncertainty=0.5)
    assert compare(exactly(2.0), exactly(2.3), limits=limits).outcome == "fail"


def test_box_4_is_strict_and_takes_the_mean_of_a_lopsided_interval():
    assert not compare(Estimate(20, 19, 25), Estimate(20, 16, 24)).boxes[3]
    assert compare(Estimate(20, 19, 24.9), Estimate(20, 16, 24)).boxes[3]


def test_the_difference_pairs_opposite_sides():
    assert difference(simulation=Estimate(30, 25, 33), model=Estimate(20, 16, 32)) == Estimate(10, 10 - 13, 10 + 5)


def test_uncertainties_add_to_each_side_by_root_sum_of_squares():
    assert widen(Estimate(10, 9, 14), 2, 2) == Estimate(10, 7, pytest.approx(10 + 24**0.5))


def test_another_confidence_scales_by_the_normal_quantiles():
    found = rescale(Estimate(0, -1.6449, 2 * 1.6449), given=0.9, wanted=0.95)
    assert (found.low, found.high) == pytest.approx((-1.96, 3.92), abs=1e-3)
    simulation = Estimate(24, 20.5, 27.5)
    assert not compare(exactly(20), simulation).boxes[1]
    assert compare(exactly(20), simulation, difference_confidence=0.95).boxes[1]


def test_headings_differ_the_short_way_round():
    assert heading_difference(simulation_deg=1, model_deg=359) == 2
    assert heading_difference(simulation_deg=359, model_deg=1) == -2


@pytest.mark.parametrize(
    ("motions", "means", "outcome"),
    [
        (["pass", "pass"], ["pass"], "pass"),
        (["pass", "null"], ["pass"], "null"),
        (["fail", "null"], ["pass"], "fail"),
        (["pass"], ["null"], "null"),
        (["null"], ["fail"], "fail"),
        ([], ["pass"], "null"),
    ],
)
def test_condition_criteria(motions, means, outcome):
    assert condition_outcome(motions=motions, means=means) == outcome


@pytest.mark.parametrize(
    ("passed", "failed", "null", "outcome"),
    [
        (7, 3, 0, "pass"),
        (7, 0, 3, "pass"),
        (21, 9, 0, "pass"),
        (63, 27, 0, "pass"),
        (699, 300, 1, "review"),
        (699, 301, 0, "fail"),
        (6, 3, 1, "review"),
        (6, 4, 0, "fail"),
        (0, 0, 5, "review"),
        (0, 0, 0, "not-assessed"),
    ],
)
def test_code_criteria_at_their_edges(passed, failed, null, outcome):
    assert code_outcome(Tally(passed, failed, null)) == outcome
