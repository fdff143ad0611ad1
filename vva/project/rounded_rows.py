"""Rows that vva 0.1.0 kept on a PostgreSQL server which rounds the numbers that it sends.

It stored every digit, but read back 15. Those are what its log, its results and its signatures rest on.
"""

import json
from collections.abc import Iterable, Mapping
from contextlib import suppress
from typing import Any

from sqlalchemy import Connection, Float, Table, select, update

from vva.project import audit_log
from vva.project.connection import format_of


def round_as_logged(connection: Connection, tables: Iterable[Table]) -> None:
    """Only where the log vouches for the rounded row. For a database that is on a server, or was just read from one."""
    if format_of(connection) != "0002":
        return
    changes = connection.execute(select(audit_log.LOG.c.rows).order_by(audit_log.LOG.c.id)).scalars()
    # What vva cannot have written is left for `discrepancies` to name.
    with suppress(ValueError, TypeError):
        logged = {(table, key): after for rows in changes for table, key, _, after in rows}
        for table in tables:
            numbers = [column.name for column in table.columns if isinstance(column.type, Float)]
            for row in connection.execute(select(table)).mappings().all() if numbers else ():
                key, rounded = {c.name: row[c.name] for c in table.primary_key}, _rounded(row, numbers)
                digest = logged.get((table.name, json.dumps(list(key.values()))))
                if rounded and digest == audit_log.digest_of({**row, **rounded}):
                    connection.execute(update(table).filter_by(**key).values(rounded))


def _rounded(row: Mapping[Any, Any], names: list[str]) -> dict[str, float]:
    """Only the numbers that rounding changes."""
    rounded = {name: float(f"{row[name]:.15g}") for name in names if row[name] is not None}
    return {name: value for name, value in rounded.items() if value != row[name]}
