"""Finding, creating and opening a project. Every write is one transaction that carries its log entry."""

import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sqlalchemy import Connection
from sqlmodel import Session

from vva import __version__
from vva.project import audit_log
from vva.project.connection import Mode, connected, format_of
from vva.project.location import DATABASE_NAME, POINTER_NAME, Location, location_of
from vva.project.tables import Row
from vva.support.errors import Problem, VvaError
from vva.support.files import replacing

if TYPE_CHECKING:
    from vva.project.upgrade import Copy

FORMATS = ("0001", "0002", "0003")
SCHEMA_REVISION = FORMATS[-1]


@dataclass(frozen=True)
class Project:
    """Before a change upgrades its format, `agrees` is given the warning, and may decline. `tell` is for afterwards."""

    folder: Path
    agrees: Callable[[str], bool] | None = field(default=None, compare=False, repr=False)
    tell: Callable[[str], None] | None = field(default=None, compare=False, repr=False)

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
    name: str | Path = ".", *, agrees: Callable[[str], bool] | None = None, tell: Callable[[str], None] | None = None
) -> Project:
    """A project folder, or a project's name under $VVA_PROJECTS. Opening changes nothing, whatever its format."""
    folders = [Path(name).expanduser()]
    if root := os.environ.get("VVA_PROJECTS"):
        folders.append(Path(root).expanduser() / name)
    project = next((Project(folder, agrees, tell) for folder in folders if Project(folder).exists), None)
    if project is None:
        searched = " and ".join(str(folder.absolute()) for folder in dict.fromkeys(folders))
        hint = "name one with --project, or start one with 'vva init DIR' or 'vva demo --out DIR'"
        raise VvaError(searched, f"no project here (no {DATABASE_NAME})", hint)
    stored_format(project)
    return project


def stored_format(project: Project) -> str:
    with connected(project.database, "read") as connection:
        return _known_format(project, connection)


def upgrade_warning(old: str) -> str:
    return (
        f"The project has format {old}. A change made with vva {__version__} upgrades it to format {SCHEMA_REVISION}, "
        f"which an older vva cannot open: everyone who shares it will then need vva {__version__} or later."
    )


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
    """One consistent view of the record, in the present format, through a connection that cannot write."""
    with connected(project.database, "read") as connection:
        if _known_format(project, connection) == SCHEMA_REVISION:
            with Session(connection) as session:
                yield session
            return
        copy = _private_copy(connection)
    with connected(copy.upgraded, "read") as connection, Session(connection, info={"copy": copy}) as session:
        yield session


def discrepancies_in(session: Session) -> Iterable[Problem]:
    """Where the chain is broken, and where the records disagree with it."""
    copy: Copy | None = session.info.get("copy")
    return copy.discrepancies() if copy else audit_log.discrepancies(session.connection(), Row.metadata.sorted_tables)


@contextmanager
def writing(project: Project, *, dry_run: bool = False) -> Iterator[Transaction]:
    """An older format is upgraded in the same transaction, and so only with a change. A `dry_run` makes none."""
    old = stored_format(project)
    if old == SCHEMA_REVISION:
        opening = holding_the_lock(project)
    elif dry_run:
        with connected(project.database, "read") as stored:
            opening = connected(_private_copy(stored).upgraded, "write")
    else:
        opening = _upgrading(project, old)
    with opening as connection, _transaction(connection) as transaction:
        yield transaction


def upgrade_project(project: Project) -> None:
    if (old := stored_format(project)) != SCHEMA_REVISION:
        with _upgrading(project, old) as connection:
            connection.commit()


@contextmanager
def holding_the_lock(project: Project, mode: Mode = "write") -> Iterator[Connection]:
    database = project.database
    with connected(database, mode) as connection:
        if project.database != database:
            raise VvaError(project.folder, "its database was moved while this command waited", "repeat the command")
        _known_format(project, connection)
        yield connection


@contextmanager
def _upgrading(project: Project, old: str) -> Iterator[Connection]:
    from vva.project.upgrade import upgrading

    # Before the lock is taken, so that nobody else waits for the answer.
    if project.agrees and not project.agrees(upgrade_warning(old)):
        hint = "agree a day with the others; until then, make changes with the vva that they have"
        raise VvaError(project.folder, f"it stays in format {old}, and nothing was changed", hint)
    with (
        holding_the_lock(project, "migrate") as connection,
        upgrading(connection, project.folder, project.database, SCHEMA_REVISION) as backup,
    ):
        yield connection
    if project.tell and backup.exists():
        project.tell(f"The project was upgraded from format {old} to {SCHEMA_REVISION}. Its old database is {backup}.")


def _known_format(project: Project, connection: Connection) -> str:
    """Asked in every transaction, since another member may upgrade a project that is open here."""
    if (found := format_of(connection)) not in FORMATS:
        why = f"the project has format {found}, and this vva reads formats up to {SCHEMA_REVISION}"
        raise VvaError(project.database, why, "open it with the newer vva that wrote it")
    return found


def _private_copy(stored: Connection) -> "Copy":
    from vva.project.upgrade import private_copy

    return private_copy(stored)


@contextmanager
def _transaction(connection: Connection) -> Iterator[Transaction]:
    with Session(connection, expire_on_commit=False) as session:
        transaction, watch = Transaction(session), audit_log.RowWatch(session)
        yield transaction
        if transaction.entry:
            transaction.logged = audit_log.append(connection, **transaction.entry, rows=watch.changes())
            session.commit()
            connection.commit()
