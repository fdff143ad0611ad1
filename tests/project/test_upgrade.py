import shutil
from pathlib import Path

import pytest
from sqlalchemy.exc import OperationalError

from builders import criterion, record
from databases import all_rows, select
from old_formats import format_0001, format_0002
from proceedings import COVERED

pytestmark = pytest.mark.usefixtures("database")


def test_an_older_project_is_backed_up_and_opens_whole(vva, on_server):
    format_0001(on_server=on_server)
    old = {table: select(f'SELECT * FROM "{table}"') for table in all_rows() if table != "alembic_version"}
    opened = vva("status", "--json")
    assert "upgraded from format 0001" in opened.err
    assert opened.json["ready_statistics"] == 2 and "Old format" in opened.out
    assert sum(map(len, old.values())) > 10
    for table, rows in old.items():
        now = select(f'SELECT * FROM "{table}"')
        assert all(any(all(new[column] == row[column] for column in row) for new in now) for row in rows), table
    actions = [entry["action"] for entry in vva("log", "--json").json["entries"]]
    assert actions == ["init", "import", "assess", "upgrade"]
    assert criterion(vva)["outcome"] == "pass"
    assert vva("verify", "--json").json["checked"]["results"] == 1
    assert vva("status").err == ""

    (backup,) = Path("backups").glob("*format-0001*")
    Path("restored").mkdir()
    shutil.copy(backup, "restored/project.db")
    assert select("SELECT * FROM alembic_version", "restored") == [{"version_num": "0001"}]
    assert {table: len(select(f'SELECT * FROM "{table}"', "restored")) for table in old} == {
        table: len(rows) for table, rows in old.items()
    }
    assert vva("status", "--project", "restored", "--json").json["ready_statistics"] == 2


def test_a_signed_project_of_format_0002_verifies_and_its_decisions_stand(vva, on_server):
    format_0002(on_server=on_server)
    status, checked = vva("status", "--json").json, vva("verify", "--json").json["checked"]
    assert (status["model_runs"], status["simulation_runs"], status["ready_statistics"]) == (1, 1, 4)
    assert [(own["use"], own["standing"]) for own in status["decisions"]] == [("U1", "accredited"), ("U2", "denied")]
    assert (checked["signatures"], checked["files"]) == (30, 19)
    assert vva("covers", *COVERED, "--condition", "C1", "--json").json["covered"]
    assert [use["outcome"] for use in vva("assess", "--json").json["intended_uses"]] == ["pass", "fail"]


def test_an_upgrade_that_fails_leaves_the_project_as_it_was(vva, on_server, monkeypatch):
    def fail(*_, **__):
        raise OperationalError("", None, Exception("database or disk is full"))

    format_0001(on_server=on_server)
    before = record()
    monkeypatch.setattr("vva.project.audit_log.append", fail)
    assert "could not be upgraded" in vva("status", status=2).err
    assert record() == before
