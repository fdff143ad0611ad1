"""The versions of the programs that compute a result."""

import sys
from functools import cache

from vva import __version__


@cache
def software() -> dict[str, str]:
    """Without importing the libraries."""
    from importlib.metadata import version

    python = ".".join(map(str, sys.version_info[:3]))
    return {"vva": __version__, "python": python, "numpy": version("numpy"), "scipy": version("scipy")}
