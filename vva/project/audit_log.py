"""The hash-chained log. Each entry holds the hash of the one before, and of every row that it changed.

Replaying the log therefore says what each row of the database should be.
"""

import getpass
import json
import os
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from sqlalchemy import Connection, Table, event, insert, select
from sqlmodel import Session

from vva.project.tables import AuditEntry, Row
from vva.support.digests import sha256_of_bytes
from vva.support.errors import Problem
from vva.support.json_text import from_text, to_text

# A table's name, and a row's primary key as JSON.
RowKey = tuple[str, str]

LOG = Row.metadata.tables[str(AuditEntry.__tablename__)]
RESTORE = "restore the project from a package or a backup"
# In this format the log names no rows, so they enter the chain as they are on the day of the upgrade.
UNCHAINED = "0001"
# A front end in which the user says who they are sets this.
ACTING_USER = ContextVar("ACTING_USER", default="")
_HASHED = ("id", "at", "actor", "action", "summary", "details", "rows", "previous")
_KEYS_A_QUERY = 500


@dataclass(frozen=True)
class Head:
    """The log's last entry."""

    id: int
    at: str
    hash: str


def now() -> str:
    return datetime.now(UTC).isoformat(timespec="seconds")


def current_user() -> str:
    try:
        return ACTING_USER.get() or os.environ.get("VVA_USER") or getpass.getuser()
    except (KeyError, OSError):
        return "unknown"


def entry_hash(entry: Mapping[Any, Any]) -> str:
    return digest_of({name: entry[name] for name in _HASHED})


def head_of(connection: Connection) -> Head:
    last = connection.execute(select(LOG.c.id, LOG.c.at, LOG.c.hash).order_by(LOG.c.id.desc()).limit(1)).first()
    return Head(*last or (0, "", ""))


def append(connection: Connection, *, actor: str, action: str, summary: str, details: object, rows: object) -> Head:
    last, at = head_of(connection), now()
    entry = {"id": last.id + 1, "at": at, "actor": actor, "action": action, "summary": summary, "previous": last.hash}
    # As it will be read back, or the hash would not match.
    entry |= from_text(to_text({"details": details, "rows": rows}))
    head = Head(last.id + 1, at, entry_hash(entry))
    connection.execute(insert(LOG).values(entry | {"hash": head.hash}))
    return head


def row_digests(connection: Connection, table: Table, first_keys: Collection[Any] | None = None) -> dict[RowKey, str]:
    """Of every row, or of those whose key starts with one of `first_keys`."""
    columns, queries = list(table.primary_key), [select(table)]
    if first_keys is not None:
        keys = list(first_keys)
        starts = range(0, len(keys), _KEYS_A_QUERY)
        queries = [select(table).where(columns[0].in_(keys[start : start + _KEYS_A_QUERY])) for start in starts]
    return {
        (table.name, json.dumps([row[column.name] for column in columns])): digest_of(dict(row))
        for query in queries
        for row in connection.execute(query).mappings()
    }


def all_digests(connection: Connection, tables: Iterable[Table]) -> dict[RowKey, str]:
    recorded = (table for table in tables if table.name not in (LOG.name, "alembic_version"))
    return {key: digest for table in recorded for key, digest in row_digests(connection, table).items()}


def row_changes(before: Mapping[RowKey, str], after: Mapping[RowKey, str]) -> list[list[str | None]]:
    """Table, key, and the row's hash before and after; None where there is no row."""
    changed = (key for key in sorted({*before, *after}) if before.get(key) != after.get(key))
    return [[*key, before.get(key), after.get(key)] for key in changed]


class RowWatch:
    """Notes every row that a session adds, changes or deletes, so that no caller can forget one."""

    def __init__(self, session: Session) -> None:
        self.session = session
        self.before: dict[RowKey, str] = {}
        self.touched: dict[Table, set[Any]] = defaultdict(set)
        event.listen(session, "before_flush", self._before_flush)
        event.listen(session, "after_flush", lambda session, _: self._note(session.new))

    def changes(self) -> list[list[str | None]]:
        self.session.flush()
        return row_changes(self.before, self._digests(self.touched))

    def _before_flush(self, session: Session, *_: object) -> None:
        # A new row may share the first part of its key with rows that exist.
        self.before |= self._digests(self._note([*session.dirty, *session.deleted, *session.new]))

    def _note(self, rows: Iterable[Any]) -> dict[Table, set[Any]]:
        """Returns the keys that had not been seen."""
        fresh: dict[Table, set[Any]] = defaultdict(set)
        for row in rows:
            table = row.__table__
            key = getattr(row, next(iter(table.primary_key)).name)
            if key is not None and key not in self.touched[table]:
                self.touched[table].add(key)
                fresh[table].add(key)
        return fresh

    def _digests(self, keys: Mapping[Table, set[Any]]) -> dict[RowKey, str]:
        connection = self.session.connection()
        return {key: d for table in keys for key, d in row_digests(connection, table, keys[table]).items()}


def discrepancies(connection: Connection, tables: Iterable[Table]) -> Iterator[Problem]:
    """Where the chain is broken, and where the records disagree with it."""
    try:
        entries = connection.execute(select(LOG).order_by(LOG.c.id)).mappings().all()
        found = all_digests(connection, tables)
        yield from _breaks(entries)
        yield from _disagreements(entries, found)
    except (ValueError, TypeError) as error:
        yield Problem("the database", f"a row holds what vva never writes ({error})", RESTORE)


def _breaks(entries: Sequence[Mapping[Any, Any]]) -> Iterator[Problem]:
    number, previous = 0, ""
    for entry in entries:
        where = f"log entry {entry['id']}"
        if entry["id"] != number + 1:
            yield Problem(where, f"it follows entry {number}: the entries between are missing", RESTORE)
        elif entry["previous"] != previous:
            yield Problem(where, "it does not follow from the entry before: one of them was rewritten", RESTORE)
        if entry["hash"] != entry_hash(entry):
            yield Problem(where, "it was altered: its content does not match its hash", RESTORE)
        number, previous = entry["id"], entry["hash"]


def _disagreements(entries: Sequence[Mapping[Any, Any]], found: Mapping[RowKey, str]) -> Iterator[Problem]:
    logged: dict[RowKey, tuple[str | None, int]] = {}
    for entry in entries:
        for table, key, before, after in entry["rows"]:
            if logged.get((table, key), (None,))[0] != before:
                yield Problem(_named(table, key), f"it was altered outside vva before log entry {entry['id']}", RESTORE)
            logged[table, key] = after, entry["id"]
    for row in sorted({*logged, *found}):
        digest, number = logged.get(row, (None, 0))
        if digest is None and row in found:
            yield Problem(_named(*row), "it was added outside vva: no log entry accounts for it", RESTORE)
        elif digest != found.get(row):
            what = "altered" if row in found else "deleted"
            yield Problem(_named(*row), f"it was {what} outside vva, after log entry {number}", RESTORE)


def _named(table: str, key: str) -> str:
    return f"row {' '.join(str(part) for part in json.loads(key) if part != '')} of table {table}"


def digest_of(values: Mapping[str, Any]) -> str:
    # SQLite drops the sign of a zero, and PostgreSQL keeps it.
    values = {name: value + 0.0 if isinstance(value, float) else value for name, value in values.items()}
    # Lenient, so that even a row that vva could not have written gets a hash that differs.
    return sha256_of_bytes(json.dumps(values, sort_keys=True, default=repr, check_circular=False).encode())
