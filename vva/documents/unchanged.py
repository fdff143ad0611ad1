"""Telling that a draft on disk is exactly what would be written again.

Only hashes are remembered, in the user's cache.
"""

from contextlib import suppress
from pathlib import Path

from platformdirs import user_cache_path

from vva.support.digests import sha256_of_bytes


def unchanged(path: Path, inputs: str) -> bytes | None:
    """The file's content, if it was made from these `inputs` and has not been touched since."""
    with suppress(OSError, ValueError):
        remembered, content = _note(inputs).read_text(), path.read_bytes()
        return content if sha256_of_bytes(content) == remembered else None
    return None


def remember(inputs: str, content: bytes) -> None:
    with suppress(OSError):
        _note(inputs).parent.mkdir(parents=True, exist_ok=True)
        _note(inputs).write_text(sha256_of_bytes(content))


def _note(inputs: str) -> Path:
    return user_cache_path("vva", appauthor=False) / "drafts" / inputs
