"""Reaching a project's database, of either kind, without vva's help."""

import os
import secrets
from contextlib import contextmanager
from pathlib import Path

import pytest
from sqlalchemy import NullPool, create_engine, inspect, make_url, text

SERVER = os.environ.get("VVA_TEST_POSTGRES", "")
PASSWORD = os.environ.get("VVA_TEST_POSTGRES_PASSWORD", "")
needs_server = pytest.mark.skipif(not SERVER, reason="no PostgreSQL server; run '.ci/with-postgres make test-slow'")
_TEMPLATES = {}


def new_address():
    return f"{SERVER}?schema=t_{secrets.token_hex(6)}"


def put_on_server(stage, move):
    """The project in this folder. Only the first at each stage is moved: cloning a database is ten times as quick."""
    server, name = SERVER.rpartition("/")[0], f"t_{secrets.token_hex(6)}"
    with _engine(f"{SERVER}?schema=public").connect().execution_options(isolation_level="AUTOCOMMIT") as connection:
        if stage not in _TEMPLATES:
            connection.exec_driver_sql(f"CREATE DATABASE {name}_template")
            move(f"{server}/{name}_template?schema=stage")
            _TEMPLATES[stage] = f"{name}_template"
        connection.exec_driver_sql(f"CREATE DATABASE {name} TEMPLATE {_TEMPLATES[stage]}")
    Path("project.db").unlink(missing_ok=True)
    Path("database.txt").write_text(f"{server}/{name}?schema=stage", encoding="utf-8")


def _engine(address):
    url = make_url(address)
    inside = {"options": f"-c search_path={url.query['schema']}"}
    return create_engine(url.set(drivername="postgresql+psycopg", password=PASSWORD, query=inside), poolclass=NullPool)


@contextmanager
def opened(folder=".", *, address=""):
    """One transaction, which is committed."""
    pointer = Path(folder, "database.txt")
    address = address or (pointer.read_text(encoding="utf-8").split()[-1] if pointer.exists() else "")
    file = make_url("sqlite://").set(database=str(Path(folder, "project.db")))
    with (_engine(address) if address else create_engine(file, poolclass=NullPool)).begin() as connection:
        yield connection


def select(statement, folder="."):
    with opened(folder) as connection:
        return [dict(row) for row in connection.execute(text(statement)).mappings()]


def tamper(statement):
    with opened() as connection:
        assert connection.exec_driver_sql(statement).rowcount


def all_rows(folder="."):
    with opened(folder) as connection:
        return {
            table: sorted(map(repr, connection.exec_driver_sql(f'SELECT * FROM "{table}"')))
            for table in inspect(connection).get_table_names()
        }
