"""A project as an earlier vva left it."""

import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

from databases import new_address
from vva.project.database import Project
from vva.project.moving import move_database


def format_0001(*, on_server):
    with closing(sqlite3.connect("project.db")) as database:
        database.executescript(Path(__file__).with_name("format_0001.sql").read_text(encoding="utf-8"))
    if on_server:
        # The command would upgrade it first.
        move_database(Project(Path()), new_address())


def format_0002(*, on_server):
    """The synthetic project of `proceedings`, signed up to its decisions. It is never made again."""
    shutil.unpack_archive(Path(__file__).with_name("format_0002.zip"))
    if on_server:
        move_database(Project(Path()), new_address())


def every_check_0002():
    """Synthetic, and assessed by vva 0.1.0: a criterion AC1, AC2… for each of its checks. It is never made again.

    Most runs are those of `analytic_runs`, without noise. Its turns have no drift, so rounding decides that index.
    """
    shutil.unpack_archive(Path(__file__).with_name("every_check_0002.zip"))
