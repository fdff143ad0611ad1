"""Stored JSON, by pydantic's parser and writer, which are several times as quick as Python's.

Both refuse half a surrogate pair, as in a file name that is not valid UTF-8. Hashes use `digests`, never this text.
"""

import json
from typing import Any

from pydantic_core import from_json, to_json


def to_text(data: object) -> str:
    """In ASCII, so that it suits a database in any encoding."""
    try:
        return to_json(data, ensure_ascii=True).decode()
    except ValueError:
        return json.dumps(data)


def from_text(text: str | bytes) -> Any:
    """Thousands of rows share one copy of each key."""
    try:
        return from_json(text)
    except ValueError:
        return json.loads(text)
