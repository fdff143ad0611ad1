"""Options that several commands share."""

import functools
import inspect
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from vva import api
from vva.cli.output import tell, warn

Command = Callable[..., None]

ProjectOption = Annotated[
    str, typer.Option("--project", metavar="X", help="A project folder, or its name under $VVA_PROJECTS.")
]
JsonOption = Annotated[bool, typer.Option("--json", help="Print only JSON on standard output.")]
DryRunOption = Annotated[bool, typer.Option("--dry-run", help="Show what would happen, and change nothing.")]
WorkersOption = Annotated[
    int | None, typer.Option("--workers", metavar="N", min=1, help="By default, $VVA_WORKERS or all cores.")
]
SchedulerOption = Annotated[
    str | None, typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
]
FilesArgument = Annotated[list[Path], typer.Argument(metavar="FILE...")]
ChannelOption = Annotated[str, typer.Option(metavar="C", help="A column's name, or a channel given by --column.")]
ConfidenceOption = Annotated[float, typer.Option(metavar="PERCENT", help="Of the intervals.")]
LengthOption = Annotated[
    float | None, typer.Option(metavar="METRES", min=0.001, help="The ship's length, at full scale.")
]
AsOption = Annotated[str | None, typer.Option("--as", metavar="NAME", help="The participant who acts.")]
KeysOption = Annotated[Path | None, typer.Option("--keys", metavar="DIR", help="The folder of your key.")]
UnitOption = Annotated[str, typer.Option("--unit", metavar="UNIT", help="Convert to this unit.")]

# Key of a Reading: flag, placeholder, whether it can be repeated, help.
_READING_OPTIONS = {
    "columns": ("--column", "MAPPING", True, "channel=[-]column[:unit], the column by name or number."),
    "dt_s": ("--dt", "SECONDS", False, "The time step of a file without a time column."),
    "scale": ("--scale", "FACTOR", False, "Model scale, such as 68, for Froude scaling to full scale."),
    "density_ratio": ("--density-ratio", "RATIO", False, "Water density at full scale over that in the basin."),
    "skip_s": ("--skip", "SECONDS", False, "Drop this much at the start, as a transient."),
    "heading_zero": ("--heading-zero", "following|head", False, "The seas that the file calls 0 degrees."),
    "derive": ("--derive", "RATE=CHANNEL", True, "Derive a rate, as in roll_rate=roll."),
    "lowpass_hz": ("--lowpass", "HZ", False, "Low-pass filter every channel."),
    "capsize_deg": ("--capsize", "DEGREES", False, "The roll past which a run ends as a capsize; by default 90."),
    "accept": ("--accept", "KIND", True, "Take as real what looks like spikes, clipping, flat, filter or ratio."),
    "sheet": ("--sheet", "NAME", False, "The sheet of a workbook."),
    "encoding": ("--encoding", "NAME", False, "The encoding of a text file, such as cp1251."),
}


def opened(project: str) -> "api.shapes.Project":
    return api.projects.open_project(project, agrees=_agrees_to_upgrade, tell=tell)


def _agrees_to_upgrade(warning: str) -> bool:
    """A script cannot be asked, and must keep working."""
    warn([warning])
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return True
    print("Upgrade it now? [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().casefold() in ("y", "yes")


def parameters_of(*functions: Callable[..., object]) -> list[inspect.Parameter]:
    found = (parameter for function in functions for parameter in inspect.signature(function).parameters.values())
    return [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in found]


def command_of(declared: Command, run: Command, parameters: Sequence[inspect.Parameter]) -> Command:
    """`run`, which Typer takes for a command with the name and help of `declared`, and with these parameters."""
    command = functools.wraps(declared)(run)
    command.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    command.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return command


def with_reading_options(command: Command) -> Command:
    """Gives a command the options of a Reading, in place of its parameter `reading`."""
    parameters = [parameter for parameter in parameters_of(command) if parameter.name != "reading"]
    for key, (flag, metavar, repeated, text) in _READING_OPTIONS.items():
        kind: Any = (list[str] if repeated else str) | None
        annotation = Annotated[kind, typer.Option(flag, metavar=metavar, help=text)]
        parameters.append(inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation))

    def run(**arguments: Any) -> None:
        given = {key: value for key in _READING_OPTIONS if (value := arguments.pop(key))}
        values = {key: ";".join(value) if isinstance(value, list) else value for key, value in given.items()}
        command(**arguments, reading=api.loose_files.reading_of(values, lambda key: _READING_OPTIONS[key][0]))

    return command_of(command, run, parameters)
