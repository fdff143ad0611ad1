"""A project in an older format: read through a private copy, and upgraded only together with a change to it."""

import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import cast

from sqlalchemy import Connection, event
from sqlalchemy.exc import DBAPIError

from vva import __version__
from vva.project import audit_log
from vva.project.connection import connected, format_of
from vva.project.copying import backup_path, copy_database, copy_rows, migrate, stored_tables
from vva.project.location import Image, Location
from vva.project.rounded_rows import round_as_logged
from vva.project.tables import Row
from vva.support.errors import Problem, VvaError


@dataclass(frozen=True)
class Copy:
    """One moment of an older project, `as_stored` and `upgraded`. Its log is the project's own."""

    as_stored: Image
    upgraded: Image

    def discrepancies(self) -> Iterator[Problem]:
        """The log describes the rows as they are stored."""
        with connected(self.as_stored, "read") as connection:
            if format_of(connection) != audit_log.UNCHAINED:
                yield from audit_log.discrepancies(connection, stored_tables(connection))


def private_copy(source: Connection) -> Copy:
    """In memory, so that it needs no place to write."""
    with connected(_image_of(source) if source.dialect.name == "sqlite" else Image(), "migrate") as copy:
        if source.dialect.name != "sqlite":
            copy_rows(source, copy)
            copy.commit()
        as_stored = _image_of(copy)
        migrate(copy)
        copy.commit()
        return Copy(as_stored, _image_of(copy))


@contextmanager
def upgrading(connection: Connection, folder: Path, database: Location, new: str) -> Iterator[Path]:
    """Migrates inside the connection's transaction, which holds the write lock, and yields the backup.

    That is an SQLite file whatever the database. It is there afterwards only if an upgrade was committed.
    """
    old = format_of(connection)
    backup, kept = backup_path(folder, f"format-{old}"), False

    def before_commit(_: Connection) -> None:
        nonlocal kept
        # SQLite does not watch over its foreign keys in a transaction that migrates.
        in_sqlite = connection.dialect.name == "sqlite"
        if in_sqlite and (orphan := connection.exec_driver_sql("PRAGMA foreign_key_check").first()):
            raise VvaError(database, f"a row of table {orphan[0]} refers to one that is missing", audit_log.RESTORE)
        kept = True

    event.listen(connection, "commit", before_commit)
    try:
        # Another member may have been first.
        if old != new:
            _migrate_and_log(connection, database, old, new, backup)
        yield backup
    finally:
        if not kept:
            with suppress(OSError):
                backup.unlink(missing_ok=True)
                backup.parent.rmdir()


def _migrate_and_log(connection: Connection, database: Location, old: str, new: str, backup: Path) -> None:
    try:
        copy_database(database, backup)
        tables, on_server = stored_tables(connection), connection.dialect.name == "postgresql"
        if on_server:
            round_as_logged(connection, tables)
        before = {} if old == audit_log.UNCHAINED else audit_log.all_digests(connection, tables)
        migrate(connection)
        if on_server:
            _share(connection, Row.metadata.tables.keys() - {table.name for table in tables})
        summary = f"format {old} upgraded to {new}, by vva {__version__}; the old database is backups/{backup.name}"
        rows = audit_log.row_changes(before, audit_log.all_digests(connection, Row.metadata.sorted_tables))
        actor = audit_log.current_user()
        audit_log.append(connection, actor=actor, action="upgrade", summary=summary, details=[], rows=rows)
    except (VvaError, DBAPIError) as error:
        cause = error.problems[0].why if isinstance(error, VvaError) else str(error.orig).strip().split("\n")[0]
        why = f"the project has format {old}, and could not be upgraded to {new}: {cause}"
        hint = "it is unchanged; this needs room on the disk, the right to write, and on a server the tables' owner"
        raise VvaError(database, why, hint) from error


def _share(connection: Connection, new_tables: Iterable[str]) -> None:
    """Whoever has a right on the log gets it on the new tables, or only their owner could open the project."""
    rights = connection.exec_driver_sql(
        "SELECT privilege_type, CASE grantee WHEN 0 THEN 'PUBLIC' ELSE grantee::regrole::text END "
        "FROM pg_class, aclexplode(relacl) WHERE pg_class.oid = 'audit_entry'::regclass"
    ).all()
    for table, (right, login) in product(new_tables, rights):
        # The server has quoted the login.
        connection.exec_driver_sql(f'GRANT {right} ON "{table}" TO {login}'.replace("%", "%%"))


def _image_of(connection: Connection) -> Image:
    """Of what has been committed."""
    return Image(cast(sqlite3.Connection, connection.connection.driver_connection).serialize())
