"""Handing a file to the desktop's own viewer."""

import os
import shutil
import subprocess
import sys
from pathlib import Path


def open_outside(path: Path) -> bool:
    """False where there is no desktop, as over a remote login."""
    if sys.platform == "win32":
        try:
            os.startfile(path)
        except OSError:
            # No program is set to open this kind of file.
            return False
        return True
    has_desktop = sys.platform == "darwin" or os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")
    opener = shutil.which("open" if sys.platform == "darwin" else "xdg-open")
    if not (has_desktop and opener):
        return False
    quiet = subprocess.DEVNULL
    subprocess.Popen([opener, path.absolute()], stdin=quiet, stdout=quiet, stderr=quiet, start_new_session=True)
    return True
