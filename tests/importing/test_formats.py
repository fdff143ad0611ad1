"""Reading each format of data file, and refusing what cannot be read safely."""

import sys
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from builders import ROOT, import_run, roll, start, stored, write
from run_forms import FORMS
from vva.importing import formats
from vva_analysis.reference.known_roll import peaks_by_loop


@pytest.mark.parametrize("form", FORMS)
@settings(max_examples=4, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(seed=st.integers(0, 10_000), std=st.sampled_from([0.3, 4, 20]), duration_s=st.sampled_from([300, 700]))
def test_one_run_gives_the_same_statistics_in_every_form(vva, form, seed, std, duration_s):
    values, path = roll(seed, std=std, duration_s=duration_s), Path("run.data")
    options = FORMS[form](path, 0.5 * np.arange(len(values)), values) or ()
    found = vva("analyse", "statistics", path, "--channel", "roll", "--unit", "deg", *options, "--json").json
    a90 = np.quantile(peaks_by_loop(values - values.mean(), 0.1 * values.std()), 0.9)
    expected = (values.mean(), values.std(), a90, duration_s)
    assert (*(found[name]["value"] for name in ("mean", "std", "a90")), found["duration_s"]) == pytest.approx(
        expected, abs=1e-6
    )


@pytest.mark.parametrize(
    ("content", "place", "cause"),
    [
        ("time,roll\n0,1\n1,2\n2,x7\n3,1\n4,2\n5,3\n", "line 4, column roll", "'x7' is not a number"),
        ("time,roll\n0,x7\n1,2\n2,3\n3,1\n4,2\n", "line 2, column roll", "'x7' is not a number"),
        ("time,roll\nabout 0,7.5\n1,2.5\n2,3.5\n3,1.5\n4,2.5\n", "line 2", "stands among the data"),
        ("time,wave,roll\n0,1,1\n1,2\n2,3,4\n3,1,1\n4,2,2\n", "line 3", "2 values, where the others have 3"),
        ("time,roll\n0,1\n1,2\n2,3\n3,1,5\n4,2\n", "line 5", "3 values, where the others have 2"),
        ("time,roll\n0,1\n1,2\n2,3\nSOLVER DIVERGED\n4,2\n", "line 5", "stands among the data"),
        ("time;roll\n0;1,5\n1;1.234\n2;3,25\n3;2,5\n", "line 3, column roll", "could be 1.234 or 1234"),
        ("time,roll\n0,0,1,5\n0,5,2,5\n1,0,3,5\n", "run.csv", "does not have one for each of 4 columns"),
        ("time,roll,Roll\n0,1,2\n1,2,3\n2,1,1\n", "run.csv", "could be column 2 (roll) or 3 (Roll)"),
        ("time,roll [m]\n0,1\n1,2\n2,1\n", "column roll", "m cannot be converted"),
        ("roll\n1\n2\n1\n", "run.csv", "no time column"),
        ("time,roll\n", "run.csv", "no rows of numbers"),
        ("", "run.csv", "no rows of numbers"),
        (b"\x01\x02\x00\x00\xfe" * 50 + b"x", "run.csv", "not a text file"),
        (b"PAR1 and then nothing", "run.csv", "cannot be read"),
        (b"\x89HDF\r\n\x1a\n" + b"\x01" * 99, "run.csv", "cannot be read"),
        (b"\xd0\xcf\x11\xe0" + b"\x01" * 999, "run.csv", "cannot be read"),
        (",".join(["1"] * 10_001) + "\n", "run.csv", "limit of 10,000 columns"),
        ("1" * 1_000_001, "line 1", "longer than the limit"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_file_that_cannot_be_read_safely_is_refused(vva, content, place, cause):
    start(vva)
    error = import_run(vva, write("run.csv", content), status=2).err
    assert place in error and cause in error and "hint:" in error


def test_a_bad_cell_in_a_column_that_is_not_used_does_no_harm(vva):
    start(vva)
    import_run(vva, write("run.csv", "time,wave,roll\n0,1,1\n1,oops,2\n2,3,4\n"))
    assert list(stored()["roll"]) == [1, 2, 4]


class Trap:
    def __reduce__(self):
        return Path.touch, (Path("unpickled"),)


def test_nothing_is_ever_unpickled(vva):
    np.savez("run.npz", roll=np.array([Trap(), Trap()]))
    np.save("run.npy", np.array([Trap(), Trap()]))
    for name in ("run.npz", "run.npy", write("run.pkl", b"\x80\x04N.")):
        assert "pickle" in vva("inspect", name, status=2).err
    assert not Path("unpickled").exists()


@pytest.mark.parametrize(("form", "module"), [("hdf5", "h5py"), ("tdms", "nptdms")])
def test_a_missing_extra_names_its_install_command(vva, monkeypatch, form, module):
    FORMS[form](Path("run.data"), np.arange(9), np.arange(9.0))
    monkeypatch.setitem(sys.modules, module, None)
    monkeypatch.delitem(sys.modules, f"vva.importing.formats.{form}", raising=False)
    assert "pip install '.[lab]'" in vva("inspect", "run.data", status=2).err


def test_workbooks_past_the_limits_are_refused(vva, monkeypatch):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = 1, 2
    book.save("stray.xlsx")
    assert "limit of 50,000,000 cells" in vva("inspect", "stray.xlsx", status=2).err
    with zipfile.ZipFile("bomb.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 3_000_000)
    monkeypatch.setattr("vva.importing.formats.workbook.EXPANDED_LIMIT_MB", 2)
    assert "expands to more than the limit" in vva("inspect", "bomb.xlsx", status=2).err


def test_a_file_past_the_size_limit_is_refused(vva, monkeypatch):
    monkeypatch.setattr(formats, "FILE_LIMIT_MB", 1)
    assert "larger than the limit of 1 MB" in vva("inspect", write("big.csv", "1,2\n" * 300_000), status=2).err


def test_a_workbook_with_two_runs_must_be_told_which(vva):
    book = openpyxl.Workbook()
    for sheet, size in ((book.active, 1), (book.create_sheet("Second"), 2)):
        for row in [("time", "roll"), *((t, size * (-1) ** t) for t in range(10))]:
            sheet.append(row)
    book.save("runs.xlsx")
    assert "Sheet and Second all hold data" in vva("inspect", "runs.xlsx", status=2).err
    assert vva("inspect", "runs.xlsx", "--sheet", "second", "--json").json["columns"][1]["std"] == 2


def test_the_documented_example_of_a_labs_own_reader(vva, tmp_path, monkeypatch):
    manual = (ROOT / "docs/importing.md").read_text(encoding="utf-8")
    write("site/basin_reader.py", manual.split("```python\n")[1].split("```")[0])
    write("site/basin-1.dist-info/METADATA", "Metadata-Version: 2.1\nName: basin\nVersion: 1\n")
    write("site/basin-1.dist-info/entry_points.txt", "[vva.readers]\nbsn = basin_reader:read\n")
    monkeypatch.syspath_prepend(tmp_path / "site")
    formats._plug_ins.cache_clear()
    np.array([[1, 0], [-1, 0]] * 20, "<f4").tofile("run.BSN")
    found = vva("inspect", "run.BSN", "--json").json
    formats._plug_ins.cache_clear()
    assert (found["rows"], found["dt_s"]) == (40, 0.02)
    assert found["columns"][0] == {"number": 1, "name": "roll", "unit": "deg", "mean": 0, "std": 1}


@pytest.mark.usefixtures("both_motions")
@pytest.mark.parametrize(
    ("heading", "separator", "options"),
    [
        ("time,heave,phi_rad", ",", ["--column", "roll=phi_rad"]),
        ("# time heave roll_rad\n# irregular roll test", " ", []),
        ("# time heave roll\n# units: s m rad", " ", []),
        ("time,probe,roll\ns,counts,rad\nTS,Smp,Avg", ",", ["--column", "roll=3"]),
    ],
)
def test_names_and_units_are_found_among_other_headings(vva, heading, separator, options):
    np.savetxt(
        "m.csv",
        np.column_stack([np.arange(1200) / 2, roll(2), np.radians(roll())]),
        delimiter=separator,
        header=heading,
        comments="",
    )
    import_run(vva, "m.csv", *options)
    assert stored()["roll"] == pytest.approx(roll())
