"""Finding and opening a project, and looking after its database."""

import os
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from vva.project.database import SCHEMA_REVISION, Project, stored_format, upgrade_project, upgrade_warning
from vva.project.database import open_project as open_project
from vva.project.state import read_log as read_log

_MOST_FOLDERS = 300


def upgrade(project: Project, *, dry_run: bool = False) -> tuple[dict[str, object], list[str]]:
    """The format before and after, as JSON data, and the warning that a dry run gives."""
    old = stored_format(project)
    if not dry_run:
        upgrade_project(project)
    now = stored_format(project)
    warnings = [upgrade_warning(old)] if now != SCHEMA_REVISION else []
    return {"format": now, "latest": SCHEMA_REVISION, "upgraded": now != old}, warnings


def move(project: Project, to: str) -> str:
    """Returns where the old database is kept."""
    from vva.project.moving import move_database

    return move_database(project, to)


def nearby_projects() -> list[Path]:
    """In this folder and those above it, up to two levels below it, beside it, and under $VVA_PROJECTS."""
    here = Path.cwd()
    below = _folders(here)
    folders = [
        here,
        *here.parents,
        *below,
        *islice((inner for folder in below for inner in _folders(folder)), 10 * _MOST_FOLDERS),
    ]
    folders += _folders(here.parent)
    if root := os.environ.get("VVA_PROJECTS"):
        folders += _folders(Path(root).expanduser().absolute())
    return list(dict.fromkeys(_projects(folders)))


def free_folder(name: str) -> Path:
    return next(path for n in range(1, 1000) if not (path := Path.cwd() / (name if n == 1 else f"{name}-{n}")).exists())


def _folders(folder: Path) -> list[Path]:
    with suppress(OSError), os.scandir(folder) as entries:
        return sorted(
            islice((Path(e.path) for e in entries if not e.name.startswith(".") and e.is_dir()), _MOST_FOLDERS)
        )
    return []


def _projects(folders: list[Path]) -> Iterator[Path]:
    for folder in folders:
        with suppress(OSError):
            if Project(folder).exists:
                yield folder
