"""The results as a workbook and as CSV."""

import csv
from pathlib import Path

from python_calamine import CalamineWorkbook

from builders import import_ready, pair, start


def test_results_have_numbers_as_numbers_and_text_as_text(vva):
    start(vva, conditions=[{"id": "=1+1"}])
    import_ready(vva, pair("=1+1", 20, 17.5, within=0.5))
    for name in ("r.xlsx", "r.csv"):
        vva("export", "--results", "--out", name)
    heading, row = CalamineWorkbook.from_path("r.xlsx").get_sheet_by_name("Comparisons").to_python()
    found = dict(zip(heading, row, strict=True))
    assert [found[key] for key in ("condition", "outcome", "difference", "box_3", "box_4")] == [
        "=1+1",
        "fail",
        -2.5,
        False,
        True,
    ]
    with Path("r.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [(row["level"], row["condition"], row["difference"]) for row in rows] == [
        ("criterion", "", ""),
        ("condition", "'=1+1", ""),
        ("comparison", "'=1+1", "-2.5"),
    ]
    assert "add --results" in vva("export", "--out", "r.csv", status=2).err


def test_the_csv_has_the_reservations(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C1", 20, 20))
    vva("export", "--results", "--out", "r.csv")
    with Path("r.csv").open(encoding="utf-8-sig", newline="") as file:
        assert "No model test covers C2." in next(csv.DictReader(file))["reservations"]
