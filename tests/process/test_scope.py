"""`vva covers`: whether a use of the simulation falls inside a standing accreditation."""

from itertools import product

import pytest

from proceedings import COVERED
from vva.process.covering import Query, placed
from vva.process.signed_scope import SignedScope
from vva.project.definition import Condition

AT = ("--speed", "10", "--wave-height", "5", "--period", "11")
SEAS = {"low": (3, 9), "high": (7, 15)}
GRID = [
    {
        "id": f"{sea}-{speed}-{heading}",
        "speed_kn": speed,
        "heading_deg": heading,
        "wave_height_m": hs,
        "modal_period_s": tp,
    }
    for (sea, (hs, tp)), speed, heading in product(SEAS.items(), (5, 15), (-20, 20, 60, 180))
    if (sea, speed, heading) != ("high", 15, 60)
]

pytestmark = pytest.mark.usefixtures("database")


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (("--condition", "C1"), None),
        (("--condition", "C2", "--length", "150"), None),
        ((*AT, "--heading", "45"), None),
        ((*AT, "--heading", "75"), "heading 75° is not between"),
        ((*AT, "--heading", "45", "--water", "shallow"), "its conditions are for deep water"),
        ((*AT, "--heading", "45", "--loading", "ballast"), "its conditions are for deep water"),
        (("--heading", "45"), "give exactly those"),
        (("--condition", "C3"), "it has no condition 'C3'"),
        (("--condition", "C1", "--length", "150.1"), "length 150.1 m is outside 130 to 150 m"),
        (("--condition", "C1", "--type", "Trawler"), "it is for the vessel type 'Ferry'"),
        (("--condition", "C1", "--failure-mode", "Broaching"), "its failure mode is 'Large roll'"),
        (("--condition", "C1", "--code-version", "1.0"), "no decision on version 1.0; it has accredited 1"),
    ],
)
def test_covers_says_why_not(vva, stage, arguments, reason):
    stage("decided")
    found = vva("covers", *COVERED, *arguments, "--json").json
    first, second = found["intended_uses"]
    assert found["covered"] == first["covered"] == (reason is None)
    assert reason is None or reason in " ".join(first["reasons"])
    assert not second["covered"]


def test_nothing_is_covered_before_a_decision_or_with_a_particular_left_out(vva, stage):
    stage("recommended")
    assert vva("covers", *COVERED, "--condition", "C1").out.startswith("Not covered.")
    vva("decide", "U1", "accredit", "--as", "Authority")
    assert "(give --length)" in vva("covers", *COVERED[:-2], "--condition", "C1").out
    assert "either a condition's id or its values" in vva("covers", *COVERED, status=2).err


@pytest.mark.parametrize(
    ("speed", "heading", "height", "period", "expected"),
    [
        (5, 180, 3, 9, 1),
        (5, 340, 3, 9, 1),
        (5, 0, 3, 9, 2),
        (10, 40, 3, 9, 4),
        (10, 0, 5, 12, 8),
        (10, 40, 5, 12, "none at 15 kn, 60°, 7 m"),
        (5, 120, 3, 9, "at most 45° apart"),
        (5, 300, 3, 9, "at most 45° apart"),
        (5, 20, 7, 9, "modal period of 15.0 s"),
        (5, 20, 5, 10, "modal period of 12.0 s"),
        (5, 20, 2, 9, "outside 3 to 7 m"),
        (16, 20, 3, 9, "outside 5 to 15 kn"),
    ],
)
def test_a_condition_is_covered_only_inside_a_whole_cell(speed, heading, height, period, expected):
    wanted = Condition(id="x", speed_kn=speed, heading_deg=heading, wave_height_m=height, modal_period_s=period)
    near, reasons = placed(SignedScope.of({"conditions": GRID, "excepted": []}), Query("1", "", wanted))
    assert (len(near), reasons) == (expected, []) if isinstance(expected, int) else expected in reasons[0]


@pytest.mark.parametrize(("vessel", "near"), [("", {"F1-10", "F2-5", "F2-15"}), ("F1", {"F1-10"})])
def test_one_hull_does_not_cover_for_another(vessel, near):
    conditions = [
        {"id": f"{hull}-{kn}", "vessel": hull, "speed_kn": kn} for hull, kn in (("F1", 10), ("F2", 5), ("F2", 15))
    ]
    scope = SignedScope.of({"conditions": conditions, "excepted": [], "outside": {}})
    assert set(placed(scope, Query("1", "", Condition(id="x", speed_kn=10, vessel=vessel)))[0]) == near
    assert "for F1, speed 12 kn is outside" in placed(scope, Query("1", "", Condition(id="x", speed_kn=12)))[1][0]
