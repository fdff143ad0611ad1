"""Importing by a manifest, however it was saved and whatever is wrong with it."""

import hashlib
from pathlib import Path

import pytest

from builders import import_ready, pair, record, roll, stored, write, write_run
from deliveries import SAVED

MANIFEST = "file,source,condition,dt_s,columns\nbasin/a.csv,model,C1,0.5,roll=-phi:deg\nb.csv,simulation,C1,,\n"

pytestmark = pytest.mark.usefixtures("two_runs")


@pytest.mark.parametrize("saved", SAVED)
def test_a_manifest_however_it_was_saved(vva, saved):
    vva("import", write("manifest.csv", SAVED[saved](MANIFEST)))
    first, second = vva("runs", "--json").json["runs"]
    assert (first["file"], first["source"], first["dt_s"]) == ("basin/a.csv", "model", 0.5)
    assert first["sha256"] == hashlib.sha256(Path("basin/a.csv").read_bytes()).hexdigest()
    assert (second["source"], second["code_version"]) == ("simulation", "1")
    assert stored(1)["roll"] == pytest.approx(-roll(1))


@pytest.mark.parametrize(
    ("old", "new", "line", "cause", "hint"),
    [
        ("b.csv", "bb.csv", 3, "no file matches 'bb.csv'", "did you mean 'b.csv'"),
        ("b.csv", "basin", 3, "is a folder", "basin/*.csv"),
        ("simulation", "sim", 3, "'sim' is not allowed", "'model' or 'simulation'"),
        ("simulation,C1", "simulation,C11", 3, "unknown condition 'C11'", "did you mean 'C1'"),
        ("simulation,C1", "simulation,", 3, "'condition' is missing", "add"),
        ("0.5", "-0.5", 2, "greater than 0", "correct"),
        ("0.5", "0,5", 2, "6 cells, and the heading 5", "quotation marks"),
        ("0.5", "", 2, "no time column", "dt_s"),
        ("=-phi", "=-phl", 2, "no column 'phl'", "did you mean 'phi'"),
        ("=-phi", "=7", 2, "no column '7'", "1 column"),
        ("roll=", "rol=", 2, "unknown channel 'rol'", "did you mean 'roll'"),
        ("roll=", "roll ", 2, "not of the form", "correct"),
        (":deg", ":m", 2, "m cannot be converted", "map the right column"),
        ("roll=", '"roll=', 2, "several lines", "left open"),
        ("columns\n", "columns\n,,,ms\n", 2, "gives dt_s in ms", "give it in s"),
        ("dt_s", "scael", 1, "unknown column 'scael'", "did you mean 'scale'"),
        ("dt_s", "model_scale", 1, "unknown column 'model_scale'", "did you mean 'scale'"),
        ("condition,", "conditon,", 1, "column 'condition' is missing", "is 'conditon' meant"),
        ("file,source,condition,dt_s,columns\n", "", 1, "no heading", "add the heading"),
    ],
)
def test_a_bad_manifest_gets_place_cause_and_hint_and_changes_nothing(vva, old, new, line, cause, hint):
    before = record()
    error = vva("import", write("manifest.csv", MANIFEST.replace(old, new)), status=2).err
    assert f"manifest.csv, line {line}" in error
    assert cause in error
    assert hint in error.split("hint: ", 1)[1]
    assert record() == before


def test_all_bad_rows_and_files_are_reported_at_once(vva):
    write("empty.csv", "")
    write("words.csv", "no numbers")
    rows = "empty.csv,model,C2,,\nwords.csv,model,C2,,\nb.csv,model,C9,,\n"
    error = vva("import", write("manifest.csv", MANIFEST + rows), status=2).err
    assert all(f"line {line}" in error for line in (4, 5, 6)) and "3 problems" in error
    assert vva("runs", "--json").json == {"runs": []}


def test_importing_again_adds_nothing(vva):
    vva("import", write("manifest.csv", MANIFEST))
    import_ready(vva, pair("C2", 20, 20))
    before = record()
    assert vva("import", "manifest.csv").out == "Nothing added; 2 already in the project.\n"
    assert import_ready(vva, pair("C2", 20, 20)).out == "Nothing added; 2 already in the project.\n"
    assert record() == before


def test_a_glob_takes_many_files_with_progress_and_other_columns_are_kept(vva):
    for seed in range(20):
        write_run(f"many/{seed}.csv", roll(seed, duration_s=60))
    done = vva(
        "import", write("many/list.csv", "file,source,condition,operator\n*.csv,model,C1,night shift\n"), "--json"
    )
    assert done.json["added"] == 20
    assert done.json["runs"][0]["attributes"] == {"operator": "night shift"}
    assert "Reading files: 10 of 20" in done.err
