"""Moving a project's database from SQLite to PostgreSQL, or back. The record is the same afterwards, row for row.

The one step that switches is the writing or removal of the pointer file, so a move that is cut short leaves a whole
project.
"""

import re
from contextlib import suppress
from pathlib import Path

from sqlalchemy import Connection, inspect

from vva.project import audit_log
from vva.project.connection import connected
from vva.project.copying import backup_path, copy_database, copy_rows, stored_tables
from vva.project.database import Project, holding_the_lock
from vva.project.location import DATABASE_NAME, POINTER_NAME, Server, pointer_text, server_at
from vva.support.errors import VvaError
from vva.support.files import write_file


def move_database(project: Project, to: str) -> str:
    """`to` is sqlite, or the address of a server. Returns where the old database was left."""
    if to.strip().lower() == "sqlite":
        return _to_file(project)
    schema = "vva_" + re.sub(r"[^a-z0-9]+", "_", project.folder.resolve().name.lower())[:36]
    return str(_to_server(project, server_at(to, "--to", schema=schema)))


def _to_server(project: Project, server: Server) -> Path:
    file = project.database
    if not isinstance(file, Path):
        raise VvaError(file, "the project is on a server already", "to change servers, first move it with --to sqlite")
    backup = backup_path(project.folder, "before-move")
    with holding_the_lock(project) as source:
        with connected(server, "migrate") as target:
            if not _is_there_already(server, source, target):
                if not inspect(target).has_schema(server.schema):
                    target.exec_driver_sql(f'CREATE SCHEMA "{server.schema}"')
                copy_rows(source, target)
                target.commit()
        copy_database(file, backup)
        write_file(project.folder / POINTER_NAME, pointer_text(server))
    # The pointer comes first, so a file that cannot be removed yet does no harm.
    with suppress(OSError):
        file.unlink()
    return backup


def _to_file(project: Project) -> str:
    server, file = project.database, project.folder / DATABASE_NAME
    if not isinstance(server, Server):
        raise VvaError(server, "the project is in SQLite already", "to move it to a server, give its address")
    with holding_the_lock(project) as source:
        # So that an old copy of the folder cannot go on writing to it. First, because only its owner may.
        aside = _set_aside(server, source)
        # A journal left by an earlier file of this name would be played into the new one.
        file.with_name(f"{DATABASE_NAME}-journal").unlink(missing_ok=True)
        copy_database(server, file)
        (project.folder / POINTER_NAME).unlink()
        source.commit()
    return f"the schema {aside}, which you may drop"


def _is_there_already(server: Server, source: Connection, target: Connection) -> bool:
    """As after a move that was cut short. Anything else in the schema may be in use, and is refused."""
    if not inspect(target).get_table_names(server.schema):
        return False
    ours = {table.name: audit_log.row_digests(source, table) for table in stored_tables(source)}
    theirs = {table.name: audit_log.row_digests(target, table) for table in stored_tables(target)}
    if ours != theirs:
        why = "this schema holds other tables, or another state of the project"
        raise VvaError(server, why, "name another, with ?schema=NAME")
    return True


def _set_aside(server: Server, connection: Connection) -> str:
    taken = inspect(connection).get_schema_names()
    aside = next(name for number in range(1, len(taken) + 2) if (name := f"{server.schema}_old_{number}") not in taken)
    connection.exec_driver_sql(f'ALTER SCHEMA "{server.schema}" RENAME TO "{aside}"')
    return aside
