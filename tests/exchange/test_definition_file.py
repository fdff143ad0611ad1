"""The definition to and from a workbook and ReqIF."""

import datetime
import re
import shutil
import sys
from pathlib import Path

import openpyxl
import pytest

from builders import NON_RARE, ROLL, ROOT, definition, record, start, write

AWKWARD = '=SUM(A1) <b>&amp; "σ" _x0041_\n\n  - two\tlines'


def edited(change, name="f.xlsx"):
    book = openpyxl.load_workbook(name)
    change(book)
    book.save(name)
    return name


def exported(vva, *project):
    vva("export", "--out", "same/now.yaml", *project)
    return Path("same/now.yaml").read_text(encoding="utf-8")


def test_a_merged_cell_holds_for_its_rows_and_a_further_row_of_text_is_a_paragraph(vva):
    def change(book):
        column = [cell.value for cell in book["Channels"][1]].index("instrument_uncertainty") + 1
        book["Channels"].merge_cells(start_row=2, end_row=3, start_column=column, end_column=column)
        book["Narrative"].append(["risks", "Second."])

    start(vva, channels=[ROLL | {"instrument_uncertainty": 0.25}, {"name": "pitch"}], narrative={"risks": "First."})
    vva("export", "--out", "f.xlsx")
    vva("load", edited(change))
    assert exported(vva).count("instrument_uncertainty: 0.25") == 2
    assert re.search(r"First\.\n\n +Second\.", exported(vva))


def test_a_workbook_loses_nothing(vva):
    described = definition(
        name=AWKWARD + "\x1b",
        simulation={"version": "1.10"},
        channels=[ROLL | {"physical_limit": 0.1 + 0.2, "critical": False}],
        conditions=[{"id": "010", "speed_kn": 0}, {"id": "1-2", "loading": "@home"}],
        criteria=[
            NON_RARE | {"text": AWKWARD, "require_each": ["sea-state"]},
            None,
            {"check": "attachment", "file": "a.txt"},
        ],
        use={"conditions": ["010"], "vessel_range": {"length_m": [1, 2]}},
        tailoring=[{"setting": "box_1_needs_box_4", "value": True, "rationale": "-1"}],
        profiles=[{"name": "Basin", "scale": 68}],
        narrative={"risks": "Long text. " * 4000 + "\r\nEnd"},
    )
    described["intended_uses"] += [{"id": "Bare"}, {"id": "U3", "requirements": [{"id": "H3"}]}]
    write("a.txt", "Attached.")
    vva("init", ".", "--from", write("d.yaml", described))
    vva("export", "--out", "out/f.xlsx")
    assert vva("load", "out/f.xlsx").out == "No changes.\n"
    vva("init", "other", "--from", "out/f.xlsx")
    assert exported(vva, "--project", "other") == exported(vva)
    assert not [
        cell for sheet in openpyxl.load_workbook("out/f.xlsx") for row in sheet for cell in row if cell.data_type == "f"
    ]


@pytest.mark.parametrize("ending", ["xlsx", "reqif"])
@pytest.mark.parametrize("sample", ["starter", "kvlcc2"])
def test_whole_definitions_come_back_unchanged(vva, sample, ending):
    vva(
        "init",
        ".",
        *(["--from", shutil.copy(ROOT / "sample_projects/kvlcc2/project.yaml", "k.yaml")] * (sample != "starter")),
    )
    vva("export", "--out", f"f.{ending}")
    assert vva("load", f"f.{ending}").out == "No changes.\n"


def test_a_flow_down_as_people_edit_it(vva):
    start(vva, narrative={"risks": "Few."})
    vva("export", "--out", "f.xlsx")

    def change(book):
        for title in book.sheetnames[1:]:
            del book[title]
        sheet = book.active
        sheet.append([None, None, None, 2.5, "New detail. ", "Metric", "AC2", "Rare.", "Four-Box", "motions: rare"])
        sheet.insert_rows(1, 2)
        sheet["A1"], sheet["D3"] = "Requirements, revision B", " dfr "
        book.create_sheet("Notes")["A1"] = "Mine"

    loaded = vva("load", edited(change))
    assert loaded.out.splitlines() == ["add detailed requirement 2.5", "add criterion AC2", "2 changes made."]
    assert "not read: Notes" in loaded.err and "motions: rare" in exported(vva) and "Few." in exported(vva)


@pytest.mark.parametrize(
    ("sheet", "cell", "value", "error"),
    [
        ("Channels", "C2", "wide", "sheet 'Channels', cell C2: physical_limit: 'wide' is not a number"),
        ("Channels", "C1", "physical limits", "cell C1: unknown column 'physical limits'"),
        ("Conditions", "A2", datetime.date(2026, 1, 2), "cell A2: the spreadsheet has made a date"),
        ("Flow-down", "H2", "=A1", "cell H2: this formula has no value"),
        ("Flow-down", "J2", "motion: rare", "cell J2: unknown key 'motion'"),
        ("Flow-down", "A2", "U2", "cell A2: unknown intended use 'U2'"),
        ("Flow-down", "D2", None, "this row has no DFR"),
    ],
)
def test_a_mistake_is_placed_in_its_cell(vva, sheet, cell, value, error):
    start(vva)
    vva("export", "--out", "f.xlsx")
    before = record()
    assert error in vva("load", edited(lambda book: book[sheet].__setitem__(cell, value)), status=2).err
    assert record() == before


def test_reqif_keeps_awkward_text_and_is_valid_against_the_schema(vva):
    from reqif.commands.validate.validate import ValidateCommand

    start(vva, criteria=[NON_RARE | {"text": AWKWARD}])
    vva("export", "--out", "f.reqif")
    assert vva("load", "f.reqif").out == "No changes.\n"
    import xmlschema

    schema = Path(sys.modules[ValidateCommand.__module__].__file__).parents[2] / "reqif_schema" / "reqif.xsd"
    xmlschema.XMLSchema(schema, allow="local").validate("f.reqif")


def test_reqif_from_another_tool_changes_the_text_and_keeps_the_checks(vva):
    start(vva, use={"failure_mode": "Roll"})
    vva("export", "--out", "f.reqif")
    text = Path("f.reqif").read_text(encoding="utf-8")
    text = re.sub('LONG-NAME="(Settings|Check|Level|Metric)"', r'LONG-NAME="Other \1"', text).replace(
        "Met.", "Reworded."
    )
    assert vva("load", write("g.reqif", text.replace("UTF-8", "UTF-16").encode("utf-16"))).out.splitlines() == [
        "change criterion AC1: text 'Met.' → 'Reworded.'",
        "1 change made.",
    ]
    assert "no ReqIF file that can be read" in vva("load", write("h.reqif", text[:900]), status=2).err


def test_without_the_extra_reqif_names_it(vva, monkeypatch):
    start(vva)
    monkeypatch.setitem(sys.modules, "reqif", None)
    assert "needs the extra 'reqif'" in vva("export", "--out", "f.reqif", status=2).err
