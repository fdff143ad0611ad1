import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from sqlalchemy.exc import OperationalError

from builders import criterion, record

pytestmark = pytest.mark.usefixtures("database")


def dump(path):
    with closing(sqlite3.connect(path)) as database:
        return list(database.iterdump())


@pytest.fixture
def old(vva):
    with closing(sqlite3.connect("project.db")) as database:
        database.executescript(Path(__file__).with_name("format_0001.sql").read_text(encoding="utf-8"))
    return dump("project.db")


def test_an_older_project_is_backed_up_and_opens_whole(vva, old):
    opened = vva("status", "--json")
    assert "upgraded from format 0001" in opened.err
    assert opened.json["ready_statistics"] == 2
    (backup,) = Path("backups").iterdir()
    assert dump(backup) == old
    assert "Old format" in opened.out
    old = [line for line in old if 'INTO "project"' not in line]
    kept = {line for line in old if line.startswith("INSERT") and "audit_entry" not in line and "alembic" not in line}
    assert len(kept) > 10 and kept <= set(dump("project.db"))
    assert [entry["action"] for entry in vva("log", "--json").json["entries"]] == [
        "init",
        "import",
        "assess",
        "upgrade",
    ]
    assert criterion(vva)["outcome"] == "pass"
    assert vva("verify", "--json").json["checked"]["results"] == 1
    assert vva("status").err == ""


def test_an_upgrade_that_fails_leaves_the_project_as_it_was(vva, old, monkeypatch):
    def fail(*_, **__):
        raise OperationalError("", None, Exception("database or disk is full"))

    before = record()
    monkeypatch.setattr("vva.project.audit_log.append", fail)
    assert "could not be upgraded" in vva("status", status=2).err
    assert record() == before
