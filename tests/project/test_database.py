"""The database's schema and transactions, and a project that is moved to another folder."""

import shutil
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from builders import criterion, import_run, record, roll, start, write, write_run
from databases import all_rows, opened, tamper
from vva.project.database import open_project, reading, writing
from vva.project.tables import NarrativeRow, RequirementRow, Row
from vva.support.errors import VvaError

pytestmark = [pytest.mark.floors, pytest.mark.usefixtures("database")]


def test_the_migrations_build_the_schema_that_the_tables_describe(vva, on_server):
    start(vva)
    with opened() as connection:
        differences = compare_metadata(MigrationContext.configure(connection), Row.metadata)
    # A server is told to defer the flow-down's three keys, which a pragma does in SQLite.
    assert [kind for kind, _ in differences] == (["remove_fk", "add_fk"] * 3 if on_server else [])
    assert all(key.initially == "DEFERRED" for kind, key in differences if kind == "remove_fk")


def test_a_change_without_an_audit_entry_is_not_kept(vva):
    start(vva)
    before = record()
    with writing(open_project()) as transaction:
        transaction.session.add(NarrativeRow(section="risks", text="Unlogged."))
        transaction.session.flush()
    assert record() == before


def test_foreign_keys_hold_and_a_failure_takes_its_audit_entry_with_it(vva):
    start(vva)
    before = record()
    with pytest.raises(VvaError, match=r"(?i)foreign key"), writing(open_project()) as transaction:
        transaction.session.add(RequirementRow(id="H9", parent="nobody", text="", position=0))
        transaction.audit("load", "orphan")
    assert record() == before


def test_a_reader_cannot_write(vva):
    start(vva)
    with pytest.raises(VvaError, match=r"read-?only"), reading(open_project()) as session:
        session.add(NarrativeRow(section="risks", text="Sneaked in."))
        session.flush()


def test_a_newer_format_and_a_damaged_database_are_refused(vva):
    start(vva)
    tamper("UPDATE alembic_version SET version_num = '9999'")
    assert "newer vva" in vva("status", status=2).err
    Path("database.txt").unlink(missing_ok=True)
    write("project.db", "not a database, but long enough to be read as one" * 9)
    assert "damaged" in vva("status", status=2).err


def test_a_project_holds_no_absolute_path_and_can_be_moved_and_found_by_name(vva, tmp_path, monkeypatch):
    start(vva)
    run = write_run("data/m.csv", roll()).absolute()
    vva("import", write("lists/m.csv", f"file,source,condition\n{run},model,C1\n").absolute())
    import_run(vva, write_run("s.csv", roll(2)).absolute(), source="simulation")
    expected = criterion(vva)
    assert tmp_path.name not in repr(all_rows())
    moved = tmp_path / "share" / "ferry 100% #1?"
    moved.mkdir(parents=True)
    for name in ("project.db" if Path("project.db").exists() else "database.txt", "runs"):
        shutil.move(name, moved)
    assert "no project here" in vva("status", status=2).err
    monkeypatch.setenv("VVA_PROJECTS", str(moved.parent))
    assert vva("assess", "--project", moved.name, "--json").json["criteria"] == [expected]
