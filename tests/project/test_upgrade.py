"""A project in an older format is read as it is, and upgraded only with a change."""

import json
import os
import pty
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from sqlalchemy.exc import OperationalError

from builders import ROOT, criterion, record, start, write
from databases import all_rows, select, tamper
from driving import play
from old_formats import format_0001, format_0002
from proceedings import CHAIR, COVERED
from vva.project.database import FORMATS, holding_the_lock, open_project
from vva.project.state import read_state
from vva.support.errors import VvaError

pytestmark = pytest.mark.usefixtures("database")


def test_an_older_project_is_backed_up_and_opens_whole(vva, on_server):
    format_0001(on_server=on_server)
    old = {table: select(f'SELECT * FROM "{table}"') for table in all_rows() if table != "alembic_version"}
    assert "no chain to check" in vva("verify").out
    opened = vva("status", "--json")
    assert "upgraded from format 0001" in vva("upgrade").err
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
    assert [(decision["use"], decision["standing"]) for decision in status["decisions"]] == [
        ("U1", "accredited"),
        ("U2", "denied"),
    ]
    assert (checked["signatures"], checked["files"]) == (30, 19)
    assert vva("covers", *COVERED, "--condition", "C1", "--json").json["covered"]
    assert [use["outcome"] for use in vva("assess", "--json").json["intended_uses"]] == ["pass", "fail"]


def test_an_upgrade_that_fails_leaves_the_project_as_it_was(vva, on_server, monkeypatch):
    def fail(*_, **__):
        raise OperationalError("", None, Exception("database or disk is full"))

    format_0001(on_server=on_server)
    before = record()
    monkeypatch.setattr("vva.project.audit_log.append", fail)
    assert "could not be upgraded" in vva("upgrade", status=2).err
    assert record() == before


def files():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def format_now():
    return select("SELECT * FROM alembic_version")[0]["version_num"]


def test_every_migration_has_its_format():
    names = (path.name[:4] for path in (ROOT / "vva/project/migrations/versions").glob("0*.py"))
    assert tuple(sorted(names)) == FORMATS


def test_nothing_but_a_change_upgrades_a_project(vva, on_server, tmp_path_factory):
    out = tmp_path_factory.mktemp("out")
    format_0002(on_server=on_server)
    before = files(), all_rows()
    assert "will then need vva" in vva("status").err
    for command in (
        *("assess", "verify", "log", "runs", "documents", "comments", "diff", "methods", "key list"),
        *("methods --adopt --dry-run", "upgrade --dry-run", f"export --out {out}/d.yaml", f"load {out}/d.yaml"),
        *(f"package --out {out}/p.zip", f"verify {out}/p.zip", f"report --format html --out {out}"),
    ):
        vva(*command.split())
    vva("covers", *COVERED, "--condition", "C1")
    write(out / "d.yaml", (out / "d.yaml").read_text(encoding="utf-8").replace("Few.", "Many."))
    assert vva("load", out / "d.yaml", "--dry-run", "--json").json["changes"]
    vva("runs", "exclude", 99, "--reason", "There is no such run.", status=2)
    assert (files(), all_rows()) == before and not list(Path().glob("backups/*format*"))


def test_the_first_change_warns_and_upgrades_and_all_still_stands(vva, on_server):
    format_0002(on_server=on_server)
    status, verdict = vva("status", "--json").json, vva("verify", "--json").json
    said = vva("comment", "U1", "Noted.", "--as", CHAIR).err
    assert said.index("which an older vva cannot open") < said.index("was upgraded from format 0002")
    assert [entry["action"] for entry in vva("log", "--json").json["entries"][-2:]] == ["upgrade", "comment"]
    assert (format_now(), len(list(Path("backups").glob("*format-0002*")))) == (FORMATS[-1], 1)
    after = vva("verify", "--json", "--head", verdict["head"]).json
    assert (after["complete"], after["checked"]["results"]) == (True, verdict["checked"]["results"])
    assert vva("status", "--json").json == status


@pytest.mark.parametrize("database", ["sqlite"])
@pytest.mark.parametrize(("answer", "status", "format"), [("\n", 2, "0002"), ("y\n", 0, FORMATS[-1])])
def test_someone_at_a_terminal_is_asked_first(vva, answer, status, format):
    format_0002(on_server=False)
    ours, theirs = pty.openpty()
    os.write(ours, answer.encode())
    command = [sys.executable, "-m", "vva", "comment", "U1", "Noted.", "--as", CHAIR]
    assert subprocess.run(command, stdin=theirs, stderr=theirs, timeout=120).returncode == status
    assert b"Upgrade it now?" in os.read(ours, 9999) and format_now() == format
    os.close(ours), os.close(theirs)


@pytest.mark.parametrize(("key", "format"), [("escape", "0002"), ("enter", FORMATS[-1])])
def test_so_is_someone_in_the_tui(vva, on_server, key, format):
    format_0002(on_server=on_server)

    async def story(tui):
        await tui.keys("2 c")
        await tui.sees("Send")
        await tui.type("Noted.")
        await tui.keys("ctrl+s")
        await tui.sees("This change would upgrade the project")
        await tui.keys(key)
        await (tui.sees("nothing was changed") if key == "escape" else tui.done())

    play(story, user=CHAIR)
    assert format_now() == format


def test_an_altered_row_of_an_older_format_is_named_before_and_after_its_upgrade(vva, on_server):
    format_0002(on_server=on_server)
    tamper("UPDATE run SET dt_s = 0.5000001 WHERE id = 1")
    assert "row 1 of table run: it was altered" in vva("verify", status=1).out
    assert "restore" in vva("covers", *COVERED, "--condition", "C1", status=2).err
    vva("upgrade")
    assert "row 1 of table run: it was altered" in vva("verify", status=1).out


def test_a_project_that_a_newer_vva_upgrades_meanwhile_is_not_written_to(vva):
    start(vva)
    project = open_project()
    tamper("UPDATE alembic_version SET version_num = '9999'")
    with pytest.raises(VvaError, match="newer vva"), holding_the_lock(project):
        pass


@pytest.mark.parametrize("database", ["sqlite"])
def test_an_older_project_verifies_on_read_only_media(vva, tmp_path):
    """Root may write anywhere, unless it gives that right up."""
    unprivileged = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    format_0002(on_server=False)
    subprocess.run(["chmod", "-R", "a-w", "."], check=True)
    try:
        assert subprocess.run([*unprivileged, "touch", "probe"], capture_output=True).returncode
        said = subprocess.run([*unprivileged, sys.executable, "-m", "vva", "verify"], capture_output=True, text=True)
    finally:
        subprocess.run(["chmod", "-R", "u+w", "."], check=True)
    assert (said.returncode, said.stdout.splitlines()[-1]) == (0, "Verified.")


def test_a_channel_that_format_0002_left_out_by_a_note_still_bars_a_pass(vva, on_server):
    format_0002(on_server=on_server)
    notes = ["pitch: 40 samples are spikes: too many: channel left out, as it is not critical", "x: channel left out"]
    tamper(f"UPDATE run SET notes = '{json.dumps(notes)}' WHERE id = 1")
    for _ in ("read through a copy", "upgraded"):
        first, second = read_state(open_project()).runs
        assert (first.left_out, second.left_out) == ({"pitch": "40 samples are spikes: too many"}, {})
        assert "unusable" in first.fault_in("pitch")
        vva("upgrade")
