"""A connection to a project's database, inside one transaction, with the database's errors explained."""

import sqlite3
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, Literal

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine
from sqlalchemy.exc import DBAPIError

from vva.project.location import Image, Location, Server
from vva.support.errors import VvaError
from vva.support.json_text import from_text, to_text

Mode = Literal["read", "write", "migrate"]

LOCK_WAIT_S = 60
# The file that the next connection opens.
_FILE: ContextVar[Path | Image] = ContextVar("file")
_SQLITE: dict[Mode, tuple[str, ...]] = {
    "read": ("PRAGMA query_only=ON", "BEGIN"),
    "write": ("PRAGMA foreign_keys=ON", "BEGIN IMMEDIATE", "PRAGMA defer_foreign_keys=ON"),
    # With foreign keys on, rebuilding a table silently deletes its children.
    "migrate": ("PRAGMA foreign_keys=OFF", "BEGIN IMMEDIATE"),
}
_NO_RIGHT = ("permission denied", "read-only transaction", "must be owner")
_NO_TABLE = ('"alembic_version" does not exist',)
# Each hint, with the words in a database's message that call for it.
_REMEDIES = {
    "another vva is writing to this project; try again when it has finished": ("locked", "lock timeout"),
    "put your password in $VVA_DB_PASSWORD or $PGPASSWORD, and your login in $PGUSER": ("password", "authentication"),
    "check that you may write to the project's folder": ("readonly", "unable to open"),
    "ask the database's administrator for the right to do this": _NO_RIGHT,
    "check the disk; the project is as it was before this command": ("full", "I/O", "No space"),
    "check its name, or ask the server's administrator to create it": ('FATAL:  database "',),
    "check the address, and that the server can be reached": ("connect", "resolve host"),
    "remove the character with code 0 from the text": ("NUL",),
    "your login has no USAGE on its schema, or the project may have been moved since this folder was copied": _NO_TABLE,
}


@contextmanager
def connected(database: Location | Image, mode: Mode) -> Iterator[Connection]:
    """A reader sees one moment of the record and cannot write. Writers take turns."""
    if isinstance(database, Server):
        engine, opening = _server(database.login), _server_opening(database, mode)
    else:
        engine, opening = _files(), _SQLITE[mode]
        _FILE.set(database.absolute() if isinstance(database, Path) else database)
    try:
        with engine.connect() as connection:
            for statement in opening:
                connection.exec_driver_sql(statement)
            yield connection
    except UnicodeEncodeError as error:
        why = f"the text {error.object[max(0, error.start - 20) : error.end + 20]!a} is not valid Unicode"
        raise VvaError("", why, "type it again, with the terminal set to UTF-8") from error
    except DBAPIError as error:
        message = str(error.orig).strip().split("\n")[0]
        hint = remedy(message, server=isinstance(database, Server))
        raise VvaError(database, f"cannot use the database: {message}", hint) from error


def format_of(connection: Connection) -> str:
    return str(connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar())


def remedy(message: str, *, server: bool = False) -> str:
    found = (hint for hint, signs in _REMEDIES.items() if any(sign in message for sign in signs))
    damaged = "this is not a vva database, or it is damaged; restore it from a backup"
    return next(found, "show this to the database's administrator" if server else damaged)


def _server_opening(server: Server, mode: Mode) -> tuple[str, ...]:
    # The name of the schema was checked when the address was read.
    inside = f'SET LOCAL search_path TO "{server.schema}"'
    # A server may be set to round the numbers that it sends, and hashes need every digit.
    inside += "; SET LOCAL extra_float_digits = 3"
    if mode == "read":
        return (f"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; {inside}",)
    turn = f"SELECT pg_advisory_xact_lock({zlib.crc32(f'vva {server.schema}'.encode())})"
    wait = f"SET LOCAL lock_timeout = '{LOCK_WAIT_S}s'"
    return (f"SET TRANSACTION ISOLATION LEVEL READ COMMITTED; {inside}; {wait}; {turn}",)


@cache
def _files() -> Engine:
    """One engine for all files, kept for its compiled statements; it holds no connection open."""
    return _engine("sqlite://", creator=_open_file)


def _open_file() -> sqlite3.Connection:
    file = _FILE.get()
    # The default rollback journal stays, because WAL does not work on network shares.
    name = file if isinstance(file, Path) else ":memory:"
    connection = sqlite3.connect(name, LOCK_WAIT_S, isolation_level=None, check_same_thread=False)
    if isinstance(file, Image) and file.content:
        # Bytes 18 and 19 say if another program has turned WAL on, which a database in memory cannot have.
        connection.deserialize(b"\1\1".join((file.content[:18], file.content[20:])))
    return connection


@lru_cache(maxsize=8)
def _server(url: URL) -> Engine:
    arguments = {"client_encoding": "utf8"} | ({} if "connect_timeout" in url.query else {"connect_timeout": "10"})
    try:
        return _engine(url, connect_args=arguments)
    except ImportError:
        hint = "in a clone, run: pip install '.[postgres]'"
        raise VvaError("", "PostgreSQL needs the extra 'postgres'", hint) from None


def _engine(url: URL | str, **options: Any) -> Engine:
    return create_engine(url, poolclass=NullPool, json_serializer=to_text, json_deserializer=from_text, **options)
