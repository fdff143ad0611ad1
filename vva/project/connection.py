"""A connection to a project's database, inside one transaction, with the database's errors explained."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from functools import lru_cache
from pathlib import Path
from typing import Literal

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine
from sqlalchemy.exc import DBAPIError

from vva.errors import VvaError
from vva.files import replacing

Mode = Literal["read", "write", "migrate"]

_LOCK_WAIT_S = 30
_OPENING: dict[Mode, tuple[str, ...]] = {
    "read": ("PRAGMA query_only=ON", "BEGIN"),
    "write": ("PRAGMA foreign_keys=ON", "BEGIN IMMEDIATE", "PRAGMA defer_foreign_keys=ON"),
    # With foreign keys on, rebuilding a table silently deletes its children.
    "migrate": ("PRAGMA foreign_keys=OFF", "BEGIN IMMEDIATE"),
}


@contextmanager
def connected(database: Path, mode: Mode) -> Iterator[Connection]:
    """A reader sees one moment of the record and cannot write. Writers take turns."""
    try:
        with _engine(database.absolute()).connect() as connection:
            for statement in _OPENING[mode]:
                connection.exec_driver_sql(statement)
            yield connection
    except UnicodeEncodeError as error:
        why = f"the text {error.object[max(0, error.start - 20) : error.end + 20]!a} is not valid Unicode"
        raise VvaError("", why, "type it again, with the terminal set to UTF-8") from error
    except DBAPIError as error:
        raise VvaError(database, f"cannot use the database: {error.orig}", _remedy(str(error.orig))) from error


def copy_database(database: Path, target: Path) -> None:
    """A consistent copy, even while someone is writing."""
    with replacing(target) as partial:
        try:
            with closing(sqlite3.connect(database, _LOCK_WAIT_S)) as source, closing(sqlite3.connect(partial)) as copy:
                source.backup(copy)
        except sqlite3.Error as error:
            raise VvaError(target, f"cannot copy the database: {error}", _remedy(str(error))) from error


@lru_cache(maxsize=8)
def _engine(database: Path) -> Engine:
    """Kept for its compiled statements; it holds no connection open."""
    # The default rollback journal stays, because WAL does not work on network shares.
    return create_engine(
        URL.create("sqlite", database=str(database)),
        poolclass=NullPool,
        connect_args={"timeout": _LOCK_WAIT_S, "isolation_level": None},
    )


def _remedy(message: str) -> str:
    if "locked" in message:
        return "another vva is writing to this project; try again when it has finished"
    if "readonly" in message or "unable to open" in message:
        return "check that you may write to the project's folder"
    if "full" in message or "I/O" in message:
        return "check the disk; the project is as it was before this command"
    return "this is not a vva database, or it is damaged; restore it from a backup"
