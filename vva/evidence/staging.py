"""Where runs wait, read and reduced, until a whole delivery can be stored.

An import that is cut short resumes from here.
"""

import json
import os
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain, islice
from pathlib import Path
from typing import Any

from vva.evidence.requests import RunRequest
from vva.evidence.run_records import StagedRun, reduce_file
from vva.project.database import Project
from vva.project.definition import Channel
from vva.project.stored_files import is_intact
from vva.project.tables import Run
from vva.support.digests import fingerprint_of
from vva.support.errors import Problem, VvaError
from vva.support.files import reaching_disk, remove_staged, write_file
from vva.support.installation import installation_stamp
from vva.support.workers import spread

# Below this, starting processes takes longer than reading.
_WORTH_SPREADING_BYTES = 8 * 2**20
_FILES_A_TASK = 4
# After a refusal, a delivery of this many files is kept, so that mending one file does not mean reading all again.
_WORTH_KEEPING = 200

# The fields of a run, with its content if that could not be left in the folder; or what is wrong with its file.
Outcome = tuple[dict[str, Any], bytes | None] | list[Problem]


@dataclass
class Staging:
    """A run's content is named by its hash, and its receipt by its source file and by how that was read.

    A dry run has no `folder`.
    """

    project: Project
    folder: Path | None
    files: int = 0
    resumed: int = 0

    def put(self, sha256: str, content: bytes) -> None:
        if self.folder:
            write_file(self.folder / sha256, content)

    def staged(self, requests: list[RunRequest], channels: Sequence[Channel]) -> Iterator[StagedRun | list[Problem]]:
        """In the order of the requests."""
        self.files = len(requests)
        how = fingerprint_of([installation_stamp(), [channel.model_dump() for channel in channels]])
        receipts = [self._receipt(request, how) for request in requests]
        known = {index: fields for index, receipt in enumerate(receipts) if (fields := self._held(receipt))}
        self.resumed = len(known)
        due = [(request, receipts[index]) for index, request in enumerate(requests) if index not in known]
        size = sum(request.path.stat().st_size for request, _ in due[:1000] if request.path.is_file())
        step = max(1, min(_FILES_A_TASK, len(due) // 16))
        batches = [due[start : start + step] for start in range(0, len(due), step)]
        tasks = [partial(_read_all, batch, channels, Path.cwd()) for batch in batches]
        outcomes = chain.from_iterable(spread(tasks, worth_it=size > _WORTH_SPREADING_BYTES))
        # Workers start best before there is any thread.
        outcomes = chain(list(islice(outcomes, 1)), outcomes)
        with reaching_disk() as to_disk:
            for index, request in enumerate(requests):
                outcome = (known.pop(index), None) if index in known else next(outcomes)
                if isinstance(outcome, list):
                    yield outcome
                    continue
                fields, content = outcome
                if content is not None:
                    _keep(receipts[index], fields, content)
                if self.folder and (file := self.folder / fields["data_sha256"]).exists():
                    to_disk(file)
                yield StagedRun(request, Run(**fields))

    def _receipt(self, request: RunRequest, how: str) -> Path | None:
        if self.folder is None or not request.path.is_file():
            return None
        file = request.path.stat()
        reading = request.reading.model_dump(mode="json")
        asked = vars(request) | {"path": str(request.path.resolve()), "reading": reading, "where": ""}
        return self.folder / f"{fingerprint_of([how, asked, file.st_size, file.st_mtime_ns, file.st_ctime_ns])}.json"

    def _held(self, receipt: Path | None) -> dict[str, Any] | None:
        if receipt is None or not receipt.exists():
            return None
        with suppress(OSError, ValueError, KeyError):
            fields: dict[str, Any] = json.loads(receipt.read_bytes())
            # It may have been moved into place already, by an import that was killed just before its commit.
            held = receipt.with_name(fields["data_sha256"])
            stored = self.project.folder / "runs" / f"{held.name}.parquet"
            return fields if is_intact(held if held.exists() else stored) else None
        return None


@contextmanager
def staging(project: Project, table: str | Path, *, dry_run: bool) -> Iterator[Staging]:
    """The folder is removed once the import has been stored, or refused. Anything else that ends it leaves it."""
    if dry_run:
        yield Staging(project, None)
        return
    folder = project.folder.absolute() / "staging" / fingerprint_of(os.path.abspath(table))[:16]  # noqa: PTH100
    area = Staging(project, folder)
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        why = f"cannot write here: {error.strerror}"
        raise VvaError(project.folder, why, "check the permissions and the disk") from error
    # The folder goes last, because Windows removes no file that is open.
    with ExitStack() as afterwards, _alone_in(folder, table):
        try:
            yield area
        except VvaError as error:
            if area.files < _WORTH_KEEPING and not error.problems[0].where.startswith("--"):
                afterwards.callback(remove_staged, folder)
            raise
        afterwards.callback(remove_staged, folder)


@contextmanager
def _alone_in(folder: Path, table: str | Path) -> Iterator[None]:
    """By SQLite's lock, which works on every system and on shares, and ends with the process that holds it."""
    with ExitStack() as stack:
        try:
            stack.enter_context(closing(sqlite3.connect(folder / "lock", timeout=0))).execute("BEGIN IMMEDIATE")
        except sqlite3.Error as error:
            # Any other fault will show, and be better explained, when a run is written.
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise VvaError(table, "another vva is importing this now", "wait until it has finished") from None
        yield


def _read_all(due: Sequence[tuple[RunRequest, Path | None]], channels: Sequence[Channel], cwd: Path) -> list[Outcome]:
    """This runs in a worker, which may be on another machine and in another folder."""
    outcomes: list[Outcome] = []
    for request, receipt in due:
        try:
            fields, content = reduce_file(request, channels, request.path if cwd == Path.cwd() else cwd / request.path)
        except VvaError as error:
            outcomes.append(error.problems)
            continue
        reachable = receipt is None or receipt.parent.is_dir()
        if reachable:
            _keep(receipt, fields, content)
        outcomes.append((fields, None if reachable else content))
    return outcomes


def _keep(receipt: Path | None, fields: dict[str, Any], content: bytes) -> None:
    if receipt:
        write_file(receipt.with_name(fields["data_sha256"]), content, durable=False)
        # A receipt that a crash cuts short is only read again, so it need not wait for the disk.
        receipt.write_text(json.dumps(fields))
