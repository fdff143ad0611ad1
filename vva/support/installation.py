"""This installation of vva: what ships with it, and the versions of the programs that compute a result."""

import sys
from functools import cache
from pathlib import Path
from typing import Literal

import vva_analysis
from vva import __version__
from vva.support.digests import fingerprint_of


def resource_folder(name: Literal["templates", "sample_projects"]) -> Path:
    """Inside the package in a wheel, and beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return package / name if (package / name).is_dir() else package.parent / name


@cache
def installation_stamp() -> str:
    """Changes with any file of vva or any installed library, so that nothing made by other code is taken as done."""
    package = Path(__file__).resolve().parents[1]
    folders = [package, resource_folder("templates"), Path(vva_analysis.__file__).parent]
    files = sorted(path for folder in folders for path in folder.rglob("*.*") if path.parent.name != "__pycache__")
    libraries = sorted(path.name for folder in sys.path if folder for path in Path(folder).glob("*.dist-info"))
    return fingerprint_of([[(path.name, (stat := path.stat()).st_size, stat.st_mtime_ns) for path in files], libraries])


@cache
def software() -> dict[str, str]:
    """Without importing the libraries."""
    from importlib.metadata import version

    python = ".".join(map(str, sys.version_info[:3]))
    return {"vva": __version__, "python": python, "numpy": version("numpy"), "scipy": version("scipy")}
