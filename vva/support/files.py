"""Reading, hashing and writing files so that a failure is explained and leaves nothing half written."""

import hashlib
import os
import secrets
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from vva.support.errors import VvaError
from vva.support.words import near

# Files that wait for the disk together share one commit of its journal.
_DISK_THREADS = 4


def require_file(path: Path, *, limit_mb: int) -> None:
    if path.is_dir():
        raise VvaError(path, "this is a folder, not a file", "name a file in it")
    if not path.is_file():
        match = near(path.name, (other.name for other in path.parent.glob("*")), cutoff=0.8)
        raise VvaError(path, "no such file", f"did you mean '{match}'?" if match else "check the name and the folder")
    if path.stat().st_size > limit_mb * 2**20:
        raise VvaError(path, f"the file is larger than the limit of {limit_mb:,} MB", "split it into several files")
    if not os.access(path, os.R_OK):
        raise VvaError(path, "the file may not be read", "check its permissions")


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def replacing(path: Path, *, durable: bool = True) -> Iterator[Path]:
    """Yield a temporary path that takes the place of `path` once it is written in full.

    Unless it is `durable`, it must go through `reaching_disk` before the record relies on it.
    """
    partial = path.with_name(f".{secrets.token_hex(6)}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        yield partial
        if durable:
            _wait_for_disk(partial)
        partial.replace(path)
    except OSError as error:
        hint = "check that the folder is writable, the disk has room, and no other program holds the file open"
        raise VvaError(path, f"cannot write the file: {error.strerror or error}", hint) from error
    finally:
        if partial.exists():
            partial.unlink()


@contextmanager
def reaching_disk() -> Iterator[Callable[[Path], None]]:
    """Yields a function to call with each file, and ends once all are on the disk. A slow disk holds up no caller."""
    from concurrent.futures import Future, ThreadPoolExecutor

    threads = ThreadPoolExecutor(_DISK_THREADS)
    waiting: list[Future[None]] = []
    try:
        yield lambda path: waiting.append(threads.submit(_wait_for_disk, path))
        for each in waiting:
            each.result()
    finally:
        threads.shutdown(cancel_futures=True)


def _wait_for_disk(path: Path) -> None:
    with path.open("r+b") as file:
        os.fsync(file.fileno())


def write_file(path: Path, content: bytes, *, durable: bool = True) -> None:
    with replacing(path, durable=durable) as partial:
        partial.write_bytes(content)


def remove_staged(folder: Path) -> None:
    """And the staging folder round it, unless other work waits there."""
    shutil.rmtree(folder, ignore_errors=True)
    with suppress(OSError):
        folder.parent.rmdir()


def copy_file(source: Path, target: Path) -> None:
    with replacing(target) as partial:
        shutil.copyfile(source, partial)
