"""The later of two writes is refused with what changed."""

from pathlib import Path

import pytest

from builders import import_run, record, reload, roll, start, write_run

pytestmark = pytest.mark.usefixtures("database")


def edit(name, old, new):
    text = Path(name).read_text(encoding="utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new), encoding="utf-8")


@pytest.mark.parametrize("second", ["first", "second"])
def test_a_file_exported_before_another_s_change_would_undo_it(vva, monkeypatch, second):
    start(vva, narrative={"risks": "Few."})
    for name in ("a.yaml", "b.yaml"):
        vva("export", "--out", name)
    monkeypatch.setenv("VVA_USER", "first")
    for limit in ("100", "90"):
        edit("a.yaml", f"physical_limit: {limit}", f"physical_limit: {int(limit) - 10}")
        vva("load", "a.yaml")
    monkeypatch.setenv("VVA_USER", second)
    edit("b.yaml", "Few.", "Many.")
    before = record()
    error = vva("load", "b.yaml", status=2).err
    assert "would undo what first did" in error and "channel roll: physical_limit 90.0 → 80.0" in error
    assert record() == before
    edit("b.yaml", "physical_limit: 100", "physical_limit: 80")
    assert "change narrative risks" in vva("load", "b.yaml").out


def test_a_file_of_one_s_own_is_as_old_as_one_s_last_load(vva, monkeypatch):
    monkeypatch.setenv("VVA_USER", "first")
    start(vva)
    monkeypatch.setenv("VVA_USER", "second")
    reload(vva, narrative={"risks": "Few."})
    reload(vva, narrative={"risks": "Many."})
    monkeypatch.setenv("VVA_USER", "first")
    assert "second did" in reload(vva, name="Renamed", status=2).err
    assert "remove narrative risks" in vva("load", "d.yaml", "--overwrite").out


def test_an_import_s_change_of_version_is_not_undone_by_an_older_export(vva):
    start(vva)
    vva("export", "--out", "a.yaml")
    import_run(vva, write_run("s.csv", roll()), "--code-version", "2", source="simulation")
    assert "version '1' → '2'" in vva("load", "a.yaml", status=2).err
