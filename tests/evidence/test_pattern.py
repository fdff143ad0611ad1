"""Importing runs whose file names say what they are."""

import pytest

from builders import record, roll, start, write_run


def test_conditions_come_from_file_names(vva):
    start(vva, conditions=[{"id": "Beam", "speed_kn": 7.5, "heading_deg": 90, "wave_height_m": 4}])
    for seed, name in enumerate(["V7p5_H090_a", "V7.5_H90_b", "V12_H45_a", "Vx_H45_notes"]):
        write_run(f"basin/{name}.csv", roll(seed))
    command = ["import", "basin/V{speed_kn}_H{heading_deg}_{run}.csv", "--source", "model"]
    before = record()
    preview = vva(*command, "--dry-run")
    assert "add condition V12-H45" in preview.out and "V7p5_H090_a.csv" in preview.out
    assert "1 file not matched by the pattern: Vx_H45_notes.csv" in preview.err
    assert record() == before
    vva(*command)
    runs = vva("runs", "--json").json["runs"]
    assert {run["file"]: run["condition"] for run in runs} == {
        "V12_H45_a.csv": "V12-H45",
        "V7.5_H90_b.csv": "Beam",
        "V7p5_H090_a.csv": "Beam",
    }
    assert vva(*command, "--json").json["added"] == 0


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("V{speed_kn}_{source}.csv", "fits the conditions Low and High"),
        ("V{speed}_{source}.csv", "did you mean 'speed_kn'"),
        ("V{speed_kn}_{run}.csv", "add --source"),
        ("W{speed_kn}_{source}.csv", "no file matches"),
    ],
)
def test_a_pattern_that_leaves_doubt_is_refused(vva, pattern, cause):
    start(vva, conditions=[{"id": name, "speed_kn": 5, "wave_height_m": h} for name, h in (("Low", 2), ("High", 6))])
    write_run("V5_model.csv", roll())
    assert cause in vva("import", pattern, status=2).err


@pytest.mark.usefixtures("both_motions")
def test_file_names_follow_the_heading_convention_in_any_case(vva):
    write_run("V5_H0.CSV", roll())
    done = vva("import", "v{speed_kn}_H{heading_deg}.csv", "--source", "model", "--heading-zero", "head")
    assert "add condition V5-H180" in done.out
