"""One ZIP archive of a project, to hand over or to keep as a backup. Unzipped, it is the project again."""

import json
import shutil
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from zipfile import ZIP_DEFLATED, ZIP_STORED, BadZipFile, ZipFile

from vva.assessment.result import MadeWith
from vva.process.revisions import require_outside_issued
from vva.process.verification import WITHOUT_RUNS, Verdict, verify
from vva.project.copying import copy_database
from vva.project.database import Project, open_project
from vva.project.location import DATABASE_NAME, POINTER_NAME
from vva.project.state import read_state
from vva.support.errors import VvaError, refuse
from vva.support.files import replacing

_FOLDERS = ("attachments", "documents/issued", "templates")
_README = """\
{name}

This folder is a vva project, packaged at log entry {entry}, whose hash is
{head}.
It was packaged under {made_with}.
Each result and each snapshot names the programs that made it, unless that was vva 0.1.0.

The signed documents are in documents/issued. To check the whole record, run

    vva verify --project FOLDER --authority FINGERPRINT

with the fingerprint of the Accreditation Authority's key, which you should get from the Authority itself.
'vva status' and 'vva tui' open the project.
"""


@dataclass(frozen=True)
class Package:
    path: Path
    files: int
    verdict: Verdict


def write_package(project: Project, out: Path, *, runs: bool = True) -> Package:
    """A damaged project is refused, since its package might take the place of a sound backup."""
    if out.suffix.lower() != ".zip":
        raise VvaError(out, "a package is a ZIP archive", "give the file the ending .zip")
    require_outside_issued(project, out)
    with tempfile.TemporaryDirectory(prefix="vva-package-") as scratch:
        # The database comes first: the files that it names are never changed or removed.
        copy = Project(Path(scratch))
        copy_database(project.database, copy.folder / DATABASE_NAME)
        verdict = verify(project, recompute=False)
        refuse(verdict.problems)
        state = read_state(copy)
        folders = [project.folder / name for name in (*_FOLDERS, *(["runs"] if runs else []))]
        files = [path for folder in folders for path in sorted(folder.rglob("[!.]*")) if _is_own(path, project, out)]
        with replacing(out) as partial, ZipFile(partial, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
            top = PurePosixPath(out.stem)
            archive.write(copy.folder / DATABASE_NAME, str(top / DATABASE_NAME))
            for path in files:
                # Runs hardly shrink, and there may be gigabytes of them.
                packing = ZIP_STORED if path.suffix == ".parquet" else None
                archive.write(path, str(top / path.relative_to(project.folder).as_posix()), packing)
            made_with, head = MadeWith.here(state.edition), state.head
            about = _README.format(name=state.definition.name, made_with=made_with, entry=head.id, head=head.hash)
            archive.writestr(str(top / "README.txt"), about)
            archive.writestr(str(top / "package.json"), json.dumps({"head": head.hash, "made_with": dict(made_with)}))
            if not runs or (project.folder / WITHOUT_RUNS).exists():
                note = "The runs were left out, so results cannot be computed again.\n"
                archive.writestr(str(top / WITHOUT_RUNS), note)
    verdict.head = state.head.hash
    return Package(out, len(files) + 1, verdict)


@contextmanager
def unpacked(package: Path) -> Iterator[Project]:
    """The packaged project, in a temporary folder."""
    with tempfile.TemporaryDirectory(prefix="vva-unpacked-") as scratch:
        try:
            with ZipFile(package) as archive:
                if sum(member.file_size for member in archive.infolist()) > shutil.disk_usage(scratch).free:
                    raise VvaError(package, "there is no room to unpack it", "set TMPDIR to a folder with more room")
                archive.extractall(scratch)
        except (BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError) as error:
            raise VvaError(package, f"this is no sound ZIP archive: {error}", "ask for another copy") from None
        found = [*Path(scratch).glob(DATABASE_NAME), *Path(scratch).glob(f"*/{DATABASE_NAME}")]
        if len(found) != 1:
            raise VvaError(package, "this archive does not hold one vva project", "make it with 'vva package'")
        # An archive does not get to say which server is asked, with the user's password.
        found[0].with_name(POINTER_NAME).unlink(missing_ok=True)
        yield open_project(found[0].parent)


def _is_own(path: Path, project: Project, out: Path) -> bool:
    """A link that leads out of the project must not carry another file off with the package."""
    if not path.is_file() or path.resolve() == out.resolve():
        return False
    return path.parent == project.folder / "runs" or path.resolve().is_relative_to(project.folder.resolve())
