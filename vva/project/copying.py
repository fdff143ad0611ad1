"""Making a database's tables, and copying one database into another, of either kind."""

import sqlite3
import threading
from contextlib import closing
from pathlib import Path

from alembic import command
from alembic.config import Config
from sqlalchemy import Connection, MetaData, Table, insert, select

from vva.project import audit_log
from vva.project.connection import LOCK_WAIT_S, connected, format_of, remedy
from vva.project.location import Location
from vva.project.rounded_rows import round_as_logged
from vva.support.errors import VvaError
from vva.support.files import replacing

_ROWS_AT_ONCE = 500
_MIGRATING = threading.Lock()


def migrate(connection: Connection, to: str = "head") -> None:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "vva.project:migrations")
    # Alembic keeps its context in a module, and the TUI reads in several threads.
    with _MIGRATING:
        command.upgrade(config, to)


def stored_tables(connection: Connection) -> list[Table]:
    """As they are in this database, whatever its format; parents come first."""
    schema = MetaData()
    schema.reflect(connection)
    return [table for table in schema.sorted_tables if table.name != "alembic_version"]


def copy_rows(source: Connection, target: Connection) -> None:
    """Into a database that is empty. The copy is read back and compared."""
    migrate(target, format_of(source))
    originals, copies = stored_tables(source), {table.name: table for table in stored_tables(target)}
    for table in (table for table in originals if table.name in copies):
        for rows in source.execute(select(table)).mappings().partitions(_ROWS_AT_ONCE):
            target.execute(insert(copies[table.name]), [dict(row) for row in rows])
        if audit_log.row_digests(source, table) != audit_log.row_digests(target, copies[table.name]):
            hint = "nothing was changed; please report this"
            raise VvaError(f"table {table.name}", "its copy differs from the original", hint)
    if source.dialect.name == "postgresql":
        round_as_logged(target, copies.values())


def copy_database(database: Location, target: Path) -> None:
    """To an SQLite file: one moment of the record, even while someone is writing."""
    with replacing(target) as partial:
        if not isinstance(database, Path):
            with connected(database, "read") as source, connected(partial, "migrate") as copy:
                copy_rows(source, copy)
                copy.commit()
            return
        try:
            with closing(sqlite3.connect(database, LOCK_WAIT_S)) as file, closing(sqlite3.connect(partial)) as backup:
                file.backup(backup)
        except sqlite3.Error as error:
            raise VvaError(target, f"cannot copy the database: {error}", remedy(str(error))) from error


def backup_path(folder: Path, occasion: str) -> Path:
    return folder / "backups" / f"project-{occasion}-{audit_log.now()[:19].replace(':', '')}.db"
