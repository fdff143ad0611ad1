"""A project on PostgreSQL, and its way there and back."""

import shutil
import zipfile
from pathlib import Path

import pytest

from builders import definition, import_ready, import_run, pair, record, reload, roll, start, write, write_run
from databases import PASSWORD, SERVER, all_rows, needs_server, new_address, opened, select, tamper
from old_formats import format_0002
from proceedings import COVERED


@needs_server
def test_a_signed_project_moves_either_way_and_is_the_same(vva, stage):
    def views():
        return [vva(command, "--json").json for command in ("status", "log", "runs", "verify")]

    stage("decided")
    before, rows, address = views(), all_rows(), new_address()
    moved = vva("move", "--to", address, "--json").json
    assert moved["database"] == address and Path(moved["old"]).is_file() and not Path("project.db").exists()
    assert views() == before
    vva("covers", *COVERED, "--condition", "C1")
    assert not [path for path in Path().rglob("*") if path.is_file() and PASSWORD.encode() in path.read_bytes()]

    vva("package", "--out", "../p.zip")
    with zipfile.ZipFile("../p.zip") as archive:
        assert {"p/project.db", "p/database.txt"} & set(archive.namelist()) == {"p/project.db"}
    assert vva("verify", "../p.zip", "--json").json == before[-1]

    shutil.copytree(".", "../left behind")
    vva("move", "--to", "sqlite")
    assert views() == before and all_rows() == rows and not Path("database.txt").exists()
    assert "may have been moved" in vva("status", "--project", "../left behind", status=2).err
    vva("move", "--to", address)
    assert views() == before


@needs_server
def test_a_move_never_overwrites_what_is_on_the_server(vva):
    start(vva)
    address = new_address()
    shutil.copytree(".", "copy")
    vva("move", "--to", address)
    shutil.copytree("copy", "ahead")
    vva("load", write("ahead.yaml", definition(name="Ahead")), "--project", "ahead")
    assert "another state" in vva("move", "--project", "ahead", "--to", address, status=2).err
    reload(vva, name="Later")
    before = record(), record("copy")
    assert "another state" in vva("move", "--project", "copy", "--to", address, status=2).err
    assert "on a server already" in vva("move", "--to", new_address(), status=2).err
    other = new_address()
    with opened(address=other) as connection:
        connection.exec_driver_sql(f"CREATE SCHEMA {other.split('=')[1]}; CREATE TABLE payroll (id integer)")
    assert "other tables" in vva("move", "--project", "copy", "--to", other, status=2).err
    assert (record(), record("copy")) == before


@needs_server
def test_the_password_comes_from_the_environment(vva, monkeypatch):
    start(vva)
    vva("move", "--to", new_address())
    monkeypatch.setenv("VVA_DB_PASSWORD", "not this one")
    error = vva("status", status=2).err
    assert "$VVA_DB_PASSWORD" in error and "not this one" not in error
    monkeypatch.delenv("VVA_DB_PASSWORD")
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    vva("status")


@needs_server
def test_a_participant_needs_only_the_rights_that_the_manual_lists(vva, monkeypatch):
    start(vva)
    address = new_address()
    vva("move", "--to", address)
    name = address.split("=")[1]
    with opened() as connection:
        connection.exec_driver_sql(
            f"CREATE ROLE {name} LOGIN PASSWORD '{PASSWORD}'; GRANT SELECT ON ALL TABLES IN SCHEMA {name} TO {name}"
        )
    monkeypatch.setenv("PGUSER", name)
    assert "USAGE" in vva("status", status=2).err
    with opened() as connection:
        connection.exec_driver_sql(f"GRANT USAGE ON SCHEMA {name} TO {name}")
    vva("verify")
    assert "administrator" in reload(vva, name="Renamed", status=2).err
    with opened() as connection:
        connection.exec_driver_sql(f"GRANT INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA {name} TO {name}")
    reload(vva, name="Renamed", tailoring=[{"setting": "pass_percent", "value": 80, "rationale": "Stricter."}])
    import_run(vva, write_run("m.csv", roll()))
    vva("assess")
    assert "administrator" in vva("move", "--to", "sqlite", status=2).err and not Path("project.db").exists()
    vva("verify")


@needs_server
def test_a_database_that_is_not_there_is_explained(vva):
    start(vva)
    before = record()
    assert "administrator" in vva("move", "--to", SERVER + "_absent", status=2).err
    assert record() == before


@pytest.mark.parametrize(
    ("address", "why"),
    [
        ("postgresql://me:s3cret@127.0.0.1/ships", "a password must not be part"),
        ("postgresql://me@127.0.0.1/ships?password=s3cret", "a password must not be part"),
        ("postgresql://me@127.0.0.1/ships?passfile=s3cret", "unknown option"),
        ('postgresql://me@127.0.0.1/ships?schema=a";drop', "cannot be the name of a schema"),
        ("mysql://me@127.0.0.1/ships", "not the address of a PostgreSQL database"),
        ("ships s3cret", "not the address"),
    ],
)
def test_a_bad_address_is_refused_without_repeating_a_secret(vva, address, why):
    start(vva)
    before = record()
    errors = [vva("move", "--to", address, status=2).err]
    assert record() == before
    write("database.txt", address)
    errors.append(vva("status", status=2).err)
    assert all(why in error and "s3cret" not in error for error in errors)


# A number that needs all 17 digits.
AWKWARD = 0.1 + 0.2


@needs_server
def test_a_server_that_rounds_its_numbers_alters_nothing(vva, monkeypatch):
    monkeypatch.setenv("PGOPTIONS", "-c extra_float_digits=0")
    start(vva, conditions=[{"id": "C1", "speed_kn": AWKWARD}])
    vva("move", "--to", new_address())
    import_ready(vva, pair("C1", 20 + AWKWARD / 7, 20))
    assessed = vva("assess", "--json").json
    vva("verify")
    vva("move", "--to", "sqlite")
    assert select("SELECT speed_kn FROM condition") == [{"speed_kn": AWKWARD}]
    assert vva("assess", "--json").json == assessed and vva("verify", "--json").json["complete"]


@needs_server
@pytest.mark.parametrize("command", [("upgrade",), ("move", "--to", "sqlite")])
def test_what_the_first_release_logged_from_such_a_server_still_verifies(vva, command):
    """It stored every digit, but read back 15, and hashed and signed those."""
    format_0002(on_server=True)
    more_digits = "UPDATE ready_statistic SET value = 20.000000000000004 WHERE value = 20"
    tamper(more_digits)
    for step in (("status",), command):
        vva(*step)
        assert vva("status", "--json").json["stale"] == [] and vva("verify", "--json").json["complete"]
    tamper(more_digits)
    assert "it was altered" in vva("verify", status=1).out


@needs_server
def test_an_upgrade_leaves_every_login_its_rights(vva, monkeypatch):
    format_0002(on_server=True)
    schema = Path("database.txt").read_text(encoding="utf-8").split("=")[-1].strip()
    login = f"Member of {schema}"
    with opened() as connection:
        connection.exec_driver_sql(
            f"""CREATE ROLE "{login}" LOGIN PASSWORD '{PASSWORD}'; GRANT USAGE ON SCHEMA {schema} TO "{login}";
            GRANT SELECT, INSERT, UPDATE, DELETE ON ALL TABLES IN SCHEMA {schema} TO "{login}" """
        )
    with monkeypatch.context() as member:
        member.setenv("PGUSER", login)
        vva("verify")
        assert "the tables' owner" in vva("methods", "--adopt", status=2).err
    vva("upgrade")
    monkeypatch.setenv("PGUSER", login)
    vva("methods", "--adopt")
    assert vva("verify", "--json").json["complete"]
