"""Where a project's database is: an SQLite file in its folder, or a schema on a PostgreSQL server."""

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from vva.support.decoding import read_text
from vva.support.errors import VvaError

DATABASE_NAME, POINTER_NAME = "project.db", "database.txt"
_FORM = "write postgresql://USER@HOST:PORT/DATABASE?schema=NAME"
# No other option of libpq's is taken: some of them name files to read, or hold secrets.
_OPTIONS = ("schema", "sslmode", "connect_timeout")


@dataclass(frozen=True)
class Server:
    """`url` never holds a password."""

    url: URL
    schema: str

    def __str__(self) -> str:
        return str(self.url.update_query_dict({"schema": self.schema}).render_as_string())

    @property
    def login(self) -> URL:
        """Each participant may have a login of their own. libpq itself reads $PGPASSWORD and ~/.pgpass."""
        url = self.url.set(drivername="postgresql+psycopg", username=os.environ.get("PGUSER") or self.url.username)
        return url.set(password=os.environ["VVA_DB_PASSWORD"]) if os.environ.get("VVA_DB_PASSWORD") else url


@dataclass(frozen=True)
class Image:
    """An SQLite database in memory. Each connection has a copy of its own."""

    content: bytes = field(default=b"", repr=False)

    def __str__(self) -> str:
        return "the project's database"


Location = Path | Server


def location_of(folder: Path) -> Location:
    pointer = folder / POINTER_NAME
    if not pointer.is_file():
        return folder / DATABASE_NAME
    lines = [line.strip() for line in read_text(pointer).text.splitlines() if line.strip() and not line.startswith("#")]
    return server_at("".join(lines), str(pointer))


def pointer_text(server: Server) -> bytes:
    comment = "# The database of this vva project. Its password comes from $VVA_DB_PASSWORD or $PGPASSWORD."
    return f"{comment}\n{server}\n".encode()


def server_at(address: str, where: str, *, schema: str = "") -> Server:
    """The address is not repeated in an error, in case it holds a password."""
    try:
        url = make_url(address.strip())
    except (ArgumentError, ValueError):
        raise VvaError(where, "this is not the address of a database", _FORM) from None
    if url.password is not None or "password" in url.query:
        raise VvaError(where, "a password must not be part of the address", "put it in $VVA_DB_PASSWORD or $PGPASSWORD")
    if url.get_backend_name() not in ("postgresql", "postgres") or not url.database:
        raise VvaError(where, "this is not the address of a PostgreSQL database", _FORM)
    if strays := [name for name in url.query if name not in _OPTIONS]:
        hint = "use schema, sslmode or connect_timeout; set others in the environment"
        raise VvaError(where, f"unknown option '{strays[0]}'", hint)
    name = str(url.query.get("schema", schema))
    if not re.fullmatch(r"[a-z_][a-z0-9_]{0,39}", name):
        hint = "use up to 40 small letters, digits and _, in ?schema=NAME"
        raise VvaError(where, f"'{name}' cannot be the name of a schema", hint)
    return Server(url.difference_update_query(["schema"]).set(drivername="postgresql"), name)
