"""Prints the requirements of an environment with every dependency at the lowest version that pyproject.toml allows.

With --constraints, it prints instead the pins of constraints.txt that can stand beside them.
"""

import re
import sys
import tomllib
from pathlib import Path

ROOT = Path(__file__).parent.parent
# A floor holds each of these below its pin, which therefore becomes a ceiling.
FOLLOWERS = {"distributed", "psycopg-binary", "pydantic-core"}
# No test on the floors needs these, and the stubs would ask for a later numpy.
TOOLS = {"import-linter", "mypy", "ruff", "scipy-stubs", "uv"}


def name_of(requirement):
    return re.sub(r"[-_.]+", "-", re.match(r"[\w.-]+", requirement)[0]).lower()


def at_floor(requirement):
    found = re.fullmatch(r"([\w.-]+(?:\[[\w,-]+\])?)>=([\d.]+)(?:,[^;]+)?(;.+)?", requirement)
    if not found:
        raise SystemExit(f"pyproject.toml: '{requirement}' has no floor to test; write it as NAME>=VERSION")
    return f"{found[1]}=={found[2]}{found[3] or ''}"


def requirements():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    for_tests = extras.pop("dev")
    direct = [*project["dependencies"], *(requirement for extra in extras.values() for requirement in extra)]
    left_out = TOOLS | set(map(name_of, direct))
    return [*map(at_floor, direct), *(requirement for requirement in for_tests if name_of(requirement) not in left_out)]


def constraints():
    floored = {name_of(requirement) for requirement in requirements() if "==" in requirement}
    pins = (ROOT / "constraints.txt").read_text(encoding="utf-8").split()
    return [
        pin.replace("==", "<=") if name_of(pin) in FOLLOWERS else pin for pin in pins if name_of(pin) not in floored
    ]


if __name__ == "__main__":
    print(*(constraints() if sys.argv[1:] == ["--constraints"] else requirements()), sep="\n")
