"""One function for each thing that a user does. Front ends call nothing else; the public face is `library`.

A module is loaded when it is first named, as in `api.status`, so that a command pays only for what it uses.
"""

import importlib
import importlib.util
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import acts, as_json, corrections, definitions, demo, documents, editions, frames, imports  # noqa: F401, I001
    from . import keys, loose_files, problems, projects, revisions, runs, shapes, status, verifying  # noqa: F401
else:

    def __getattr__(name):
        if importlib.util.find_spec(f"{__name__}.{name}") is None:
            raise AttributeError(name)
        return importlib.import_module(f"{__name__}.{name}")
