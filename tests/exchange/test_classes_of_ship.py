"""Several vessels, a matrix of conditions, and requirements that serve several intended uses."""

from pathlib import Path

import openpyxl
import pytest

from builders import (
    NON_RARE,
    criteria,
    criterion,
    definition,
    import_ready,
    intended_use,
    judged,
    pair,
    reload,
    roll,
    start,
    write,
    write_run,
)

HULLS = [{"id": "F1", "name": "First of class", "length_m": 135}, {"id": "F2", "length_m": 142}]
MATRIX = {"vessel": ["F1", "F2"], "loading": ["Deep", "Light"], "speed_kn": [5, 15]}
CLASS = {"vessels": HULLS, "conditions": [{"id": "{vessel}-{loading}-{speed_kn:02g}", "matrix": MATRIX}]}
IDS = [f"{hull}-{loading}-{speed}" for hull in ("F1", "F2") for loading in ("Deep", "Light") for speed in ("05", "15")]


def ids_in(vva):
    return [condition["id"] for condition in criterion(vva)["conditions"]]


def test_a_matrix_is_every_combination(vva):
    sea = [{"wave_height_m": 5, "modal_period_s": 12}]
    matrix = {
        "vessel": ["F1"],
        "loading": ["Deep", "Light"],
        "speed_kn": [5, 15],
        "heading_deg": [30, 60, 90],
        "sea": sea,
    }
    start(vva, vessels=HULLS[:1], conditions=[{"id": "Calm"}, {"matrix": matrix}], use={"conditions": "F1-*"})
    names = ids_in(vva)
    assert len(names) == 12 and (names[0], names[-1]) == ("F1-Deep-V5-H30-Hs5-Tp12", "F1-Light-V15-H90-Hs5-Tp12")
    assert vva("load", "d.yaml").out == "No changes.\n"


@pytest.mark.parametrize(
    ("entry", "why"),
    [
        ({"matrix": {"speed": [5]}}, "did you mean 'speed_kn'"),
        ({"matrix": {"speed_kn": ["fast"], "vessel": "F1"}}, "speed_kn"),
        ({"matrix": {"speed_kn": []}}, "lacks a value"),
        ({"matrix": {"sea": [5]}}, "each sea is a block"),
        ({"matrix": MATRIX, "id": "{vessel}"}, "already used"),
        ({"matrix": MATRIX, "id": "{heading_deg}"}, "does not give"),
        ({"matrix": MATRIX, "speed_kn": 3}, "given twice"),
        ({"matrix": MATRIX | {"vessel": ["F3"]}}, "unknown vessel 'F3'"),
        ({"matrix": {"speed_kn": [5]}}, "no vessel is named for V5"),
    ],
)
def test_a_faulty_matrix_is_refused_with_its_line(vva, entry, why):
    path = write("d.yaml", definition(vessels=HULLS, conditions=[entry]))
    refusal = vva("init", "p", "--from", path, status=2).err
    assert why in refusal and "d.yaml, line" in refusal


@pytest.mark.usefixtures("database")
def test_the_criteria_are_applied_by_vessel_and_by_loading(vva):
    start(
        vva, **CLASS, criteria=[NON_RARE, NON_RARE | {"require_each": "vessel"}, NON_RARE | {"require_each": "loading"}]
    )
    import_ready(vva, [row for name in IDS for row in pair(name, 20, 10 if name.startswith("F2-Light") else 20)])
    whole, by_vessel, by_loading = criteria(vva)
    assert [found["outcome"] for found in (whole, by_vessel, by_loading)] == ["pass", "fail", "fail"]
    assert "for these vessels: F2 (2 of 4 passing)" in str(whole["reservations"])
    assert "in these loadings: Light (2 of 4 passing)" in str(whole["reservations"])


def test_a_changed_hull_stops_only_its_own_evidence(vva):
    start(vva, **CLASS)
    for seed, hull in enumerate(("F1", "F2")):
        write_run(f"{hull}_Deep_5.csv", roll(seed))
    vva("import", "{vessel}_{loading}_{speed_kn}.csv", "--source", "model")
    reload(vva, **CLASS | {"vessels": [HULLS[0], HULLS[1] | {"length_m": 150}]})
    listed = [(run["condition"], run["standing"]) for run in vva("runs", "--json").json["runs"]]
    assert listed == [("F1-Deep-05", "active"), ("F2-Deep-05", "unconfirmed")]


def test_a_hull_outside_the_range_of_its_use_is_warned_of(vva):
    start(vva, **CLASS, use={"vessel_range": {"length_m": [130, 140]}})
    import_ready(vva, [row for name in IDS for row in pair(name, 20, 20)])
    said = "The tested hull F2 lies outside the range of U1: its length is 142 m, not 130 to 140 m"
    assert said in vva("status").err and said in vva("check", status=1).out
    assert intended_use(vva)["recommendation"] == "use-with-modifications"


def sharing(second):
    described = definition(**CLASS, use={"conditions": ["F1-*"]})
    first = described["intended_uses"][0]
    return described | {"intended_uses": [first, {"id": "U2", "conditions": ["F2-*"], "requirements": second(first)}]}


SHARED = {
    "requirement": lambda first: [{"id": "H1"}],
    "written again": lambda first: first["requirements"],
    "detail": lambda first: [{"id": "H2", "text": "Other.", "details": [{"id": "D1"}]}],
    "criterion": lambda first: [{"id": "H2", "text": "Other.", "details": [{"id": "D2", "criterion": {"id": "AC1"}}]}],
}


@pytest.mark.parametrize("shared", SHARED)
def test_what_serves_two_uses_is_judged_over_the_conditions_of_each_and_survives_every_format(vva, shared):
    vva("init", ".", "--from", write("d.yaml", sharing(SHARED[shared])))
    import_ready(vva, [row for name in IDS for row in pair(name, 20, 10 if name.startswith("F2") else 20)])
    found = [(each["id"], each["outcome"], len(each["conditions"])) for each in criteria(vva)]
    assert found == [("AC1", "pass", 4), ("AC1@U2", "fail", 4)]
    for ending in ("yaml", "xlsx", "reqif"):
        vva("export", "--out", f"out.{ending}")
        assert vva("load", f"out.{ending}").out == "No changes.\n"
    assert Path("out.reqif").read_text(encoding="utf-8").count('THE-VALUE="AC1"') == 1
    assert [row[0] for row in openpyxl.load_workbook("out.xlsx")["Flow-down"].values] == ["SIU", "U1", "U2"]


def test_tailoring_and_what_if_reach_a_shared_criterion_under_every_use(vva):
    tailoring = [
        {"setting": "non_rare_under_margin_percent", "value": 20, "criterion": "AC1", "rationale": "Synthetic."}
    ]
    vva("init", ".", "--from", write("d.yaml", sharing(SHARED["requirement"]) | {"tailoring": tailoring}))
    import_ready(vva, [row for name in IDS for row in pair(name, 20, 10)])
    assert [found["outcome"] for found in criteria(vva)] == ["pass", "pass"]
    supposed = vva("assess", "--what-if", "AC1.motions=rare", "--json").json["criteria"]
    assert [found["outcome"] for found in supposed] == ["review", "review"]


def test_two_different_things_cannot_share_an_id(vva):
    clash = sharing(lambda first: [{"id": "H1", "text": "Something else."}])
    assert "id 'H1' is already used" in vva("init", ".", "--from", write("d.yaml", clash), status=2).err


def test_a_shared_id_stays_with_its_use_when_the_uses_change_places(vva):
    described = sharing(SHARED["requirement"])
    vva("init", ".", "--from", write("d.yaml", described))
    vva("load", write("d.yaml", described | {"intended_uses": described["intended_uses"][::-1]}))
    assert [found["id"] for found in criteria(vva)] == ["AC1@U2", "AC1"]
    for ending in ("yaml", "xlsx", "reqif"):
        vva("export", "--out", f"out.{ending}")
        assert vva("load", f"out.{ending}").out == "No changes.\n"


def test_a_judgement_is_of_the_hulls_that_its_use_had(vva):
    start(vva, **CLASS, criteria=[judged("pass")], use={"conditions": ["F1-*"]})
    longer = CLASS | {"vessels": [HULLS[0], HULLS[1] | {"length_m": 150}]}
    for conditions, outcome in (("F1-*", "pass"), ("F*", "not-assessed")):
        reload(vva, **longer, criteria=[judged("pass")], use={"conditions": [conditions]})
        assert criterion(vva)["outcome"] == outcome
