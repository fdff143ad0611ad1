"""What the TUI remembers for its user, outside any project: recent projects, the theme, and text not yet sent."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from platformdirs import user_config_path

from vva.support.errors import VvaError
from vva.support.files import replacing

_MOST_RECENT = 9


class Memory:
    """It works on, without remembering, where the file cannot be written."""

    def __init__(self) -> None:
        self.path = user_config_path("vva", appauthor=False) / "tui.json"
        self.held: dict[str, Any] = {}
        self._read()

    @property
    def recent(self) -> list[Path]:
        return [Path(folder) for folder in self.get("recent", []) if isinstance(folder, str)]

    def opened(self, folder: Path) -> None:
        self.put("recent", list(dict.fromkeys(map(str, [folder.resolve(), *self.recent])))[:_MOST_RECENT])

    def get(self, key: str, default: Any) -> Any:
        value = self.held.get(key)
        return value if isinstance(value, type(default)) else default

    def put(self, key: str, value: object) -> None:
        """None forgets. The file is read first, since another window may have written to it."""
        self._read()
        self.held = {name: kept for name, kept in (self.held | {key: value}).items() if kept is not None}
        with suppress(VvaError), replacing(self.path) as partial:
            partial.touch(mode=0o600)
            partial.write_text(json.dumps(self.held))

    def _read(self) -> None:
        with suppress(OSError, ValueError, TypeError):
            self.held = dict(json.loads(self.path.read_text()))
