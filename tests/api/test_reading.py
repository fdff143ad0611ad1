"""The record as DataFrames, what-if, and how it shows itself in a notebook."""

import warnings
from pathlib import Path

import lxml.html
import numpy as np
import openpyxl
import pandas as pd
import pytest
from matplotlib.figure import Figure

import vva as library
from builders import NON_RARE, ROLL, definition, import_ready, import_run, pair, record, reload, roll, start, write_run

SEA = {"speed_kn": 10, "heading_deg": 60, "wave_height_m": 5, "modal_period_s": 11, "loading": "Deep"}
ABOUT = SEA | {"vessel": "Ferry", "code_version": "1"}


@pytest.fixture
def project(vva):
    """C1 passes, C2 is too uncertain, C3 fails, and C4 has no data."""
    start(vva, conditions=[{"id": f"C{n}"} | SEA for n in range(1, 5)], vessel={"name": "Ferry"})
    import_ready(vva, [*pair("C1", 20, 21), *pair("C2", 20, 21, within=6), *pair("C3", 20, 10)])
    vva("assess")
    return library.open()


def test_comparisons_have_the_numbers_and_the_condition(project):
    frame = project.comparisons().set_index("condition")
    assert frame.outcome.to_dict() == {"C1": "pass", "C2": "null", "C3": "fail", "C4": "not-assessed"}
    expected = ABOUT | {"criterion": "AC1", "channel": "roll", "statistic": "std", "unit": "deg"}
    assert frame.loc["C1", list(expected)].to_dict() == expected
    numbers = frame.loc["C1", "model":"difference_high"].tolist()
    assert numbers == pytest.approx([20, 19, 21, 21, 20, 22, 1, 1 - 2**0.5, 1 + 2**0.5])
    assert frame.loc["C1", "box_1":"box_4"].tolist() == [False, True, True, True]
    assert frame.loc["C4", "channel"] == "" and np.isnan(frame.loc["C4", "model"])


@pytest.mark.parametrize("name", ["results.csv", "results.xlsx"])
def test_pandas_reads_no_outcome_of_an_export_as_missing(vva, project, name):
    vva("export", "--results", "--out", name)
    frame = (
        pd.read_excel(name, "Comparisons", engine="openpyxl")
        if "xlsx" in name
        else pd.read_csv(name).query("level == 'comparison'")
    )
    assert frame.verdict.tolist() == ["pass", "inconclusive", "fail"]
    assert frame.iloc[0][[*SEA, "vessel"]].to_dict() == SEA | {"vessel": "Ferry"}
    assert list(frame.columns).index("reason") < list(frame.columns).index("vessel")
    if "xlsx" in name:
        assert all(
            openpyxl.load_workbook(name)[sheet][1][-1].value == "verdict" for sheet in ("Criteria", "Conditions")
        )


def test_a_result_that_is_out_of_date_shows_no_pass_and_reading_records_nothing(vva):
    start(vva)
    import_ready(vva, pair("C1", 20, 21))
    project = library.open()
    assert project.assess().comparisons().outcome.tolist() == ["pass"]
    reload(vva, channels=[ROLL | {"physical_limit": 5}])
    before = record()
    for read in (project.comparisons, project.outcomes):
        with pytest.warns(library.VvaWarning, match="no current result for AC1") as caught:
            assert read().outcome.tolist() == ["not-assessed"]
        assert caught[0].filename == __file__
    assert len(project.statistics()) == 2 and project.runs().empty
    assert record() == before


def test_a_requirement_without_a_criterion_is_among_the_outcomes(vva):
    start(vva, criteria=[NON_RARE, None])
    import_ready(vva, pair("C1", 20, 21))
    frame = library.open().assess().outcomes()
    assert frame[["criterion", "outcome"]].values.tolist() == [["AC1", "pass"], ["D2", "not-assessed"]]
    assert set(frame.use_outcome) == {"not-assessed"} and set(frame.recommendation) == {"additional-vv"}


def test_statistics_runs_and_histories_are_those_of_the_files(vva):
    start(vva, channels=[ROLL | {"instrument_uncertainty": 3}, {"name": "pitch", "unit": "deg"}])
    kept, dropped = np.column_stack([roll(1), roll(2, std=2)]), np.column_stack([roll(3), roll(4)])
    for name, values in (("kept.csv", kept), ("dropped.csv", dropped)):
        import_run(vva, write_run(name, values, heading="time,roll [deg],pitch [deg]"))
    vva("runs", "exclude", "dropped.csv", "--reason", "Cable.")
    project = library.open()
    assert project.runs()[["run", "file", "standing"]].values.tolist() == [
        [1, "kept.csv", "active"],
        [2, "dropped.csv", "excluded"],
    ]
    std = project.statistics().query("statistic == 'std'").set_index("channel")
    assert std.value.tolist() == pytest.approx(kept.std(axis=0)) and std.exposure_s.tolist() == [600, 600]
    assert std.high["roll"] - std.value["roll"] < 3
    history = project.history("kept.csv")
    assert history.attrs["units"] == {"time": "s", "roll": "deg", "pitch": "deg"}
    assert history[["roll", "pitch"]].to_numpy() == pytest.approx(kept) and history.time[2] == 1
    history.loc[0, "roll"] = 99
    assert project.history(np.int64(1))["roll"][0] == kept[0, 0]


def test_what_if_records_nothing_and_says_what_moves(project):
    before = record()
    supposed = project.what_if({"non_rare_uncertainty_percent": 10})
    assert supposed.comparisons().outcome.tolist()[:2] == ["pass", "pass"]
    assert any("C2" in line and "null → pass" in line for line in supposed.moved)
    assert all("WHAT IF" in shown for shown in (repr(supposed), supposed.result("AC1")._repr_html_()))
    assert supposed.result("AC1").figures()[0].get_suptitle().startswith("WHAT IF")
    assert project.comparisons().outcome[1] == "null" and record() == before
    with pytest.raises(library.VvaError, match="unknown setting 'margin'"):
        project.what_if({"margin": 1})


def test_a_result_gives_its_tables_and_matplotlib_figures(project):
    result = project.result("AC1")
    assert result.tables()["σ of roll (°)"].Outcome.tolist() == ["pass", "null", "fail"]
    (figure,) = result.figures()
    assert isinstance(figure, Figure) and figure.get_label().startswith("Difference in σ")
    drawn = {y for line in figure.axes[0].lines for y in line.get_ydata()}
    assert {1, -10} <= drawn and figure._repr_png_().startswith(b"\x89PNG")


def test_users_text_stays_text_in_a_notebook(vva):
    hostile = "<script>alert(1)</script> $x$"
    start(vva, name=hostile, conditions=[{"id": "<b>C1"}], use={"statement": hostile})
    import_ready(vva, pair("<b>C1", 20, 10))
    project = library.open()
    for shown in (project.assess(), project, project.result("AC1")):
        page = lxml.html.fromstring(shown._repr_html_())
        assert not page.xpath("//script | //b") and hostile in page.text_content() and "✗ fail" in page.text_content()
    assert page.xpath("//img/@src")[0].startswith("data:image/png")


def test_a_definition_is_created_and_loaded_from_data_and_a_project_keeps_its_folder(create, monkeypatch):
    project, data = create(), definition(conditions=2)
    monkeypatch.chdir(Path.cwd().parent)
    assert project.load(data, dry_run=True) == project.load(data) != [] == project.load(data)
    assert data == definition(conditions=2)
    with pytest.raises(library.VvaError, match="unknown key 'chanels'"):
        project.load(data | {"chanels": []})
    with warnings.catch_warnings(action="ignore"), pytest.raises(library.VvaError, match="unknown criterion 'AC9'"):
        project.result("AC9")
