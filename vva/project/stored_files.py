"""The files that a project keeps, each named by the SHA-256 of its content and never changed."""

import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from vva.project.database import Project
from vva.project.tables import ResultTable, Run
from vva.support.digests import sha256_of_bytes
from vva.support.errors import VvaError
from vva.support.files import copy_file, sha256_of

RECOVER = "restore it from a backup, or from its source file with 'vva runs recover FILE'"


@dataclass(frozen=True)
class StoredData:
    """All that a worker needs to read a run or a result table, without its record."""

    folder: Path
    name: str
    source_name: str
    # Of the channels that were renamed, by their names in the file.
    names: Mapping[str, str] = field(default_factory=dict)

    @property
    def path(self) -> Path:
        return self.folder / "runs" / self.name

    def content(self) -> bytes:
        """Refuses a file that is no longer the one that was imported."""
        path = self.path
        content = path.read_bytes() if path.is_file() else None
        if content is None or sha256_of_bytes(content) != path.stem:
            why = f"the stored copy of {self.source_name} {'is missing' if content is None else 'was altered'}"
            raise VvaError(path, why, RECOVER)
        return content


def stored_data(project: Project, row: Run | ResultTable) -> StoredData:
    """The file that was signed, unless that is lost and another stands in for it."""
    ending = "parquet" if isinstance(row, Run) else "json"
    names = row.stored_names if isinstance(row, Run) else {}
    stored = StoredData(project.folder, f"{row.data_sha256}.{ending}", row.source_name, names)
    if isinstance(row, Run) and row.stand_in and not is_intact(stored.path):
        return replace(stored, name=f"{row.stand_in}.{ending}")
    return stored


def data_path(project: Project, row: Run | ResultTable) -> Path:
    return stored_data(project, row).path


def count_missing(project: Project, rows: Iterable[Run | ResultTable]) -> int:
    """From one listing of the folder, which on a network share is far quicker than asking for each file."""
    found = {path.name for path in project.folder.glob("runs/*")}
    return sum(stored_data(project, row).name not in found for row in rows)


def attachment_path(project: Project, sha256: str, name: str) -> Path:
    return project.folder / "attachments" / f"{sha256}{Path(name).suffix}"


def is_intact(path: Path) -> bool:
    return path.is_file() and path.name.startswith(sha256_of(path))


def has_attachment(project: Project, sha256: str, name: str) -> bool:
    return bool(name) and is_intact(attachment_path(project, sha256, name))


@contextmanager
def keeping(files: Iterable[tuple[Path, Path]]) -> Iterator[None]:
    """Copy each (source, target) into the project, and take new files out again if the block fails.

    A stored file that is missing or damaged is put right on the way.
    """
    added = []
    try:
        for source, target in files:
            if not is_intact(target):
                if not target.exists():
                    added.append(target)
                copy_file(source, target)
                if not is_intact(target):
                    raise VvaError(source, "the file changed while it was being read", "try again")
        yield
    except BaseException:
        for target in added:
            target.unlink(missing_ok=True)
        raise


@contextmanager
def moving_in(files: Mapping[Path, Path]) -> Iterator[None]:
    """As `keeping`, for files that vva has just written inside the project, which need no copying and no hashing."""
    added = []
    try:
        for folder in {target.parent for target in files.values()}:
            folder.mkdir(exist_ok=True)
        for source, target in files.items():
            if not target.exists():
                added.append((source, target))
            shutil.move(source, target)
        yield
    except BaseException:
        for source, target in added:
            with suppress(OSError):
                target.replace(source)
        raise
