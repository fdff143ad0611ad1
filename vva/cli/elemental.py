"""`vva analyse` for the elemental tests."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from vva.cli.options import ConfidenceOption, FilesArgument, JsonOption, LengthOption, with_reading_options
from vva.cli.output import print_analysis
from vva.words import plain_name

if TYPE_CHECKING:
    from vva.project.reading import Reading

app = typer.Typer()
# The test's name, and its options.
Chosen = tuple[str, dict[str, Any]]


def _compare(
    chosen: Chosen,
    files: FilesArgument,
    reading: "Reading",
    simulation: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="A simulation to compare with the files.")
    ] = None,
    simulation_column: Annotated[
        list[str] | None, typer.Option(metavar="MAPPING", help="In place of --column, for the simulations.")
    ] = None,
    tolerance: Annotated[float, typer.Option(metavar="PERCENT", help="On each index of that comparison.")] = 20,
    confidence: ConfidenceOption = 90,
    json: JsonOption = False,
) -> None:
    from vva.assessment.elemental.measuring import Options
    from vva.project.validation import validated
    from vva.workflows.elemental import analyse_test
    from vva.workflows.loose_runs import LooseRuns

    (name, options), own = chosen, reading
    if simulation_column:
        stated = reading.model_dump(exclude_unset=True) | {"columns": ";".join(simulation_column)}
        own = validated(type(reading), stated, lambda _: "--simulation-column")
    length_m, runs = options.pop("length_m", None), (LooseRuns(files, reading), LooseRuns(simulation or [], own))
    found = analyse_test(
        name, *runs, Options(**options), confidence=confidence / 100, tolerance_percent=tolerance, length_m=length_m
    )
    print_analysis(found, json=json)


def _test_command(choose: Callable[..., Chosen]) -> None:
    """A command with the options of `choose`, and those that every test has."""
    own = inspect.signature(choose).parameters

    @functools.wraps(choose)
    def run(**arguments: Any) -> None:
        _compare(choose(**{name: arguments.pop(name) for name in own}), **arguments)

    shared = list(inspect.signature(_compare).parameters.values())[1:]
    parameters = [parameter.replace(kind=inspect.Parameter.KEYWORD_ONLY) for parameter in (*own.values(), *shared)]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    app.command()(with_reading_options(run))


@_test_command
def decay(
    between: Annotated[
        tuple[float, float] | None, typer.Option(metavar="DEG DEG", help="The band of amplitudes.")
    ] = None,
) -> Chosen:
    """Period and damping of a roll decay. Reads roll. Several files are repeats.

    Example: vva analyse decay test.csv --column roll=phi:rad --between 9 5
    """
    return "roll-decay", {"between_deg": between}


@_test_command
def zigzag(length: LengthOption = None) -> Chosen:
    """Overshoots and timing of a zig-zag. Reads heading and rudder, and x and y if they are there.

    Example: vva analyse zigzag zz10.csv --column rudder=-delta
    """
    return "zigzag", {"length_m": length}


@_test_command
def turning(
    length: LengthOption = None,
    waves: Annotated[bool, typer.Option("--waves", help="The turn is in regular waves: find its drift too.")] = False,
) -> Chosen:
    """Advance, transfer, tactical diameter and the steady turn. Reads heading, rudder, x and y.

    Example: vva analyse turning tc35.csv --length 320
    """
    return "turning-in-waves" if waves else "turning", {"length_m": length}


@_test_command
def acceleration() -> Chosen:
    """Times and distance to gather way from rest. Reads speed."""
    return "acceleration", {}


@_test_command
def stopping(length: LengthOption = None) -> Chosen:
    """Time and reach of a stop. Reads speed, and rpm, x, y and heading if they are there."""
    return "stopping", {"length_m": length}


@_test_command
def rao(
    channel: Annotated[list[str], typer.Option(metavar="C", help="A response. Repeat it for more.")],
    irregular: Annotated[bool, typer.Option("--irregular", help="The waves are irregular.")] = False,
    window: Annotated[
        tuple[float, float] | None, typer.Option(metavar="S S", help="Of regular waves, from the record's start.")
    ] = None,
) -> Chosen:
    """Response amplitude operators, with phase and coherence. Reads wave.

    Example: vva analyse rao run.csv --column wave=WP_1 --channel heave --channel roll
    """
    return "irregular-rao" if irregular else "regular-rao", {
        "responses": tuple(map(plain_name, channel)),
        "window_s": window,
    }


@app.command()
@with_reading_options
def integrity(
    files: FilesArgument,
    reading: "Reading",
    roll_limit: Annotated[float, typer.Option(metavar="DEG", min=0.1, help="A roll that counts as an event.")] = 40,
    broach: Annotated[float | None, typer.Option(metavar="DEG", min=0.1, help="A change of heading that does.")] = None,
    confidence: ConfidenceOption = 90,
    json: JsonOption = False,
) -> None:
    """The share of the runs of one condition that have no stability event. Reads roll."""
    from vva.workflows.elemental import analyse_integrity
    from vva.workflows.loose_runs import LooseRuns

    found = analyse_integrity(
        LooseRuns(files, reading), roll_limit_deg=roll_limit, broach_deg=broach, confidence=confidence / 100
    )
    print_analysis(found, json=json)
