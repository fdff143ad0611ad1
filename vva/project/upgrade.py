"""Bringing a project's database to the present format, after a backup and all or nothing."""

from pathlib import Path

from sqlalchemy import Connection

from vva.errors import VvaError
from vva.project import audit_log
from vva.project.connection import connected, format_of
from vva.project.copying import backup_path, copy_database, migrate, stored_tables
from vva.project.location import Location
from vva.project.tables import Row

# Its log names no rows, so they enter the chain as they are on the day of the upgrade.
_UNCHAINED = "0001"


def upgrade(folder: Path, database: Location, old: str, new: str) -> Path:
    """Returns the backup, which is an SQLite file whatever the database."""
    backup = backup_path(folder, f"format-{old}")
    try:
        with connected(database, "migrate") as connection:
            if format_of(connection) == old:
                # Made while this connection holds the write lock, so that it misses nothing.
                copy_database(database, backup)
                _migrate_and_log(connection, old, new, f"backups/{backup.name}")
                connection.commit()
    except VvaError as error:
        why = f"the project has format {old}, and could not be upgraded to {new}: {error.problems[0].why}"
        raise VvaError(database, why, "it is unchanged; open it where you may write, with room on the disk") from error
    return backup


def _migrate_and_log(connection: Connection, old: str, new: str, backup: str) -> None:
    before = {} if old == _UNCHAINED else audit_log.all_digests(connection, stored_tables(connection))
    migrate(connection)
    if connection.dialect.name == "sqlite" and (
        orphan := connection.exec_driver_sql("PRAGMA foreign_key_check").first()
    ):
        raise VvaError("", f"a row of table {orphan[0]} refers to one that is missing")
    audit_log.append(
        connection,
        actor=audit_log.current_user(),
        action="upgrade",
        summary=f"format {old} upgraded to {new}; the old database is {backup}",
        details=[],
        rows=audit_log.row_changes(before, audit_log.all_digests(connection, Row.metadata.sorted_tables)),
    )
