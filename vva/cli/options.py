"""Options that several commands share."""

import functools
import inspect
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from vva.cli.output import tell, warn
from vva.errors import VvaError

if TYPE_CHECKING:
    from vva.project.database import Project


def _percent(confidence: float) -> float:
    """People write 0.95 as often as 95."""
    percent = 100 * confidence if confidence < 1 else confidence
    if not 50 <= percent < 100:
        raise VvaError("--confidence", f"{confidence:g} is no confidence level", "give one from 50 to below 100")
    return percent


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
ConfidenceOption = Annotated[float, typer.Option(metavar="PERCENT", help="Of the intervals.", callback=_percent)]
LengthOption = Annotated[
    float | None, typer.Option(metavar="METRES", min=0.001, help="The ship's length, at full scale.")
]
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


def opened(project: str) -> "Project":
    from vva.project.database import open_project

    return open_project(project, agrees=_agrees_to_upgrade, tell=tell)


def _agrees_to_upgrade(warning: str) -> bool:
    """A script cannot be asked, and must keep working."""
    warn([warning])
    if not (sys.stdin and sys.stdin.isatty() and sys.stderr.isatty()):
        return True
    print("Upgrade it now? [y/N] ", end="", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().casefold() in ("y", "yes")


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the options of a Reading, in place of its parameter `reading`."""
    signature = inspect.signature(command)
    parameters = [parameter for parameter in signature.parameters.values() if parameter.name != "reading"]
    for key, (flag, metavar, repeated, text) in _READING_OPTIONS.items():
        kind: Any = (list[str] if repeated else str) | None
        annotation = Annotated[kind, typer.Option(flag, metavar=metavar, help=text)]
        parameters.append(inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation))

    @functools.wraps(command)
    def run(**arguments: Any) -> None:
        from vva.project.reading import Reading
        from vva.project.validation import validated

        given = {key: value for key in _READING_OPTIONS if (value := arguments.pop(key))}
        values = {key: ";".join(value) if isinstance(value, list) else value for key, value in given.items()}
        command(**arguments, reading=validated(Reading, values, lambda place: _READING_OPTIONS[str(place[0])][0]))

    run.__signature__ = signature.replace(parameters=parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
    return run
