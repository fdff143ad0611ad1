"""`*.csv` and `~` in the arguments that name files, and in no others. A Unix shell has mostly done it already."""

import copy
import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import typer

from vva.support.wildcards import at_home, expanded, the_one_file

# A wildcard must never choose the file that is overwritten.
_WRITTEN = "out"
# Text, since a run has a number as well as a file.
_RUN, _RUNS = "run", "runs"


def expand_files(app: typer.Typer) -> typer.Typer:
    """A copy in which every command, in any group, does so for each of its parameters that is a `Path`."""
    app = copy.copy(app)
    app.registered_commands = [copy.copy(command) for command in app.registered_commands]
    app.registered_groups = [copy.copy(group) for group in app.registered_groups]
    for command in app.registered_commands:
        command.callback = command.callback and _expanding(command.callback)
    for group in app.registered_groups:
        group.typer_instance = group.typer_instance and expand_files(group.typer_instance)
    return app


def _expanding(command: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(command)
    def run(**arguments: Any) -> Any:
        return command(**{name: _expanded(name, value) for name, value in arguments.items()})

    return run


def _expanded(name: str, value: Any) -> Any:
    if isinstance(value, Path):
        return at_home(value) if name == _WRITTEN else the_one_file(value)
    if isinstance(value, list) and all(isinstance(each, Path) for each in value):
        return [path for each in value for path in expanded(each)]
    # A project names its runs' files with forward slashes.
    if name == _RUN and isinstance(value, str):
        return the_one_file(Path(value)).as_posix()
    if name == _RUNS and isinstance(value, list):
        return [path.as_posix() for each in value for path in expanded(Path(each))]
    return value
