"""Bringing a project's database to the present format, after a backup and all or nothing."""

from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.script import ScriptDirectory
from sqlalchemy import Connection, MetaData

from vva.errors import VvaError
from vva.project import audit_log
from vva.project.connection import connected, copy_database
from vva.project.tables import Row

# Its log names no rows, so they enter the chain as they are on the day of the upgrade.
_UNCHAINED = "0001"


def known_formats() -> set[str]:
    return {script.revision for script in ScriptDirectory.from_config(_config()).walk_revisions()}


def migrate(connection: Connection) -> None:
    command.upgrade(_config(connection), "head")


def upgrade(database: Path, old: str, new: str) -> Path:
    """Returns the backup."""
    backup = database.parent / "backups" / f"project-format-{old}-{audit_log.now()[:19].replace(':', '')}.db"
    try:
        with connected(database, "migrate") as connection:
            if connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar() == old:
                # Made while this connection holds the write lock, so that it misses nothing.
                copy_database(database, backup)
                _migrate_and_log(connection, old, new, f"backups/{backup.name}")
                connection.commit()
    except VvaError as error:
        why = f"the project has format {old}, and could not be upgraded to {new}: {error.problems[0].why}"
        raise VvaError(database, why, "it is unchanged; copy it to a folder where you may write, with room") from error
    return backup


def _migrate_and_log(connection: Connection, old: str, new: str, backup: str) -> None:
    stored = MetaData()
    stored.reflect(connection)
    before = {} if old == _UNCHAINED else audit_log.all_digests(connection, stored.sorted_tables)
    migrate(connection)
    if orphan := connection.exec_driver_sql("PRAGMA foreign_key_check").first():
        raise VvaError("", f"a row of table {orphan[0]} refers to one that is missing")
    audit_log.append(
        connection,
        actor=audit_log.current_user(),
        action="upgrade",
        summary=f"format {old} upgraded to {new}; the old database is {backup}",
        details=[],
        rows=audit_log.row_changes(before, audit_log.all_digests(connection, Row.metadata.sorted_tables)),
    )


def _config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "vva.project:migrations")
    return config
