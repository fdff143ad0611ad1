"""Finding, creating and opening a project. Every write is one transaction that carries its log entry."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from sqlalchemy import Connection
from sqlmodel import Session

from vva.errors import VvaError
from vva.files import replacing
from vva.project import audit_log
from vva.project.connection import connected, format_of
from vva.project.location import DATABASE_NAME, POINTER_NAME, Location, location_of

SCHEMA_REVISION = "0002"


@dataclass(frozen=True)
class Project:
    folder: Path

    @property
    def database(self) -> Location:
        return location_of(self.folder)

    @property
    def exists(self) -> bool:
        return any((self.folder / name).is_file() for name in (DATABASE_NAME, POINTER_NAME))


@dataclass
class Transaction:
    """Changes are kept only if `audit` was called, so none can go unlogged. `logged` is set once they are."""

    session: Session
    entry: dict[str, Any] | None = None
    logged: audit_log.Head | None = None

    def audit(self, action: str, summary: str, details: Iterable[dict[str, Any]] = (), *, actor: str = "") -> None:
        actor = actor or audit_log.current_user()
        self.entry = {"actor": actor, "action": action, "summary": summary, "details": list(details)}


def open_project(
    name: str | Path = ".", *, read_only: bool = False, tell: Callable[[str], None] = lambda note: None
) -> Project:
    """A project folder, or a project's name under $VVA_PROJECTS. One in an older format is upgraded."""
    folders = [Path(name).expanduser()]
    if root := os.environ.get("VVA_PROJECTS"):
        folders.append(Path(root).expanduser() / name)
    project = next((Project(folder) for folder in folders if Project(folder).exists), None)
    if project is None:
        raise VvaError(
            " and ".join(str(folder.absolute()) for folder in dict.fromkeys(folders)),
            f"no project here (no {DATABASE_NAME})",
            "name one with --project, or start one with 'vva init DIR' or 'vva demo --out DIR'",
        )
    with connected(project.database, "read") as connection:
        revision = format_of(connection)
    if revision != SCHEMA_REVISION:
        from vva.project.copying import known_formats
        from vva.project.upgrade import upgrade

        if revision not in known_formats():
            raise VvaError(
                project.database,
                f"the project has format {revision}, and this vva reads formats up to {SCHEMA_REVISION}",
                "open it with the newer vva that wrote it",
            )
        if read_only:
            raise VvaError(
                project.database,
                f"the project has format {revision}, and must be upgraded",
                "open a copy that you may write to",
            )
        backup = upgrade(project.folder, project.database, revision, SCHEMA_REVISION)
        tell(f"The project was upgraded from format {revision} to {SCHEMA_REVISION}. Its old database is {backup}.")
    return project


@contextmanager
def creating(project: Project) -> Iterator[Transaction]:
    """The first transaction of a new project, whose database appears only once that is complete."""
    from vva.project.copying import migrate

    with replacing(project.folder / DATABASE_NAME) as partial:
        with connected(partial, "migrate") as connection:
            migrate(connection)
            connection.commit()
        with connected(partial, "write") as connection, _transaction(connection) as transaction:
            yield transaction


@contextmanager
def reading(project: Project) -> Iterator[Session]:
    """One consistent view of the record, through a connection that cannot write."""
    with connected(project.database, "read") as connection, Session(connection) as session:
        yield session


@contextmanager
def writing(project: Project) -> Iterator[Transaction]:
    with holding_the_lock(project) as connection, _transaction(connection) as transaction:
        yield transaction


@contextmanager
def holding_the_lock(project: Project) -> Iterator[Connection]:
    database = project.database
    with connected(database, "write") as connection:
        if project.database != database:
            raise VvaError(project.folder, "its database was moved while this command waited", "repeat the command")
        yield connection


@contextmanager
def _transaction(connection: Connection) -> Iterator[Transaction]:
    with Session(connection, expire_on_commit=False) as session:
        transaction, watch = Transaction(session), audit_log.RowWatch(session)
        yield transaction
        if transaction.entry:
            transaction.logged = audit_log.append(connection, **transaction.entry, rows=watch.changes())
            session.commit()
            connection.commit()
