"""The elemental tests, and nonlinear dynamics."""

from pathlib import Path
from typing import Annotated

import typer

from vva.cli.analyse.declaring import analysis
from vva.cli.options import ChannelOption, ConfidenceOption, FilesArgument, LengthOption


def _sides(
    files: FilesArgument,
    simulation: Annotated[
        list[Path] | None, typer.Option(metavar="FILE", help="A simulation to compare with the files.")
    ] = None,
    simulation_column: Annotated[
        list[str] | None, typer.Option(metavar="MAPPING", help="In place of --column, for the simulations.")
    ] = None,
) -> None:
    """Of whatever sets a simulation beside a model test."""


def _compared(
    tolerance: Annotated[float, typer.Option(metavar="PERCENT", help="On each index of that comparison.")] = 20,
    confidence: ConfidenceOption = 90,
) -> None:
    """Of every test."""


@analysis("elemental", _sides, _compared)
def decay(
    between: Annotated[
        tuple[float, float] | None, typer.Option(metavar="DEG DEG", help="The band of amplitudes.")
    ] = None,
) -> None:
    """Period and damping of a roll decay. Reads roll. Several files are repeats.

    Example: vva analyse decay test.csv --column roll=phi:rad --between 9 5
    """


@analysis("elemental", _sides, _compared)
def zigzag(length: LengthOption = None) -> None:
    """Overshoots and timing of a zig-zag. Reads heading and rudder, and x and y if they are there.

    Example: vva analyse zigzag zz10.csv --column rudder=-delta
    """


@analysis("elemental", _sides, _compared)
def turning(
    length: LengthOption = None,
    waves: Annotated[bool, typer.Option("--waves", help="The turn is in regular waves: find its drift too.")] = False,
) -> None:
    """Advance, transfer, tactical diameter and the steady turn. Reads heading, rudder, x and y.

    Example: vva analyse turning tc35.csv --length 320
    """


@analysis("elemental", _sides, _compared)
def acceleration() -> None:
    """Times and distance to gather way from rest. Reads speed."""


@analysis("elemental", _sides, _compared)
def stopping(length: LengthOption = None) -> None:
    """Time and reach of a stop. Reads speed, and rpm, x, y and heading if they are there."""


@analysis("elemental", _sides, _compared)
def rao(
    channel: Annotated[list[str], typer.Option(metavar="C", help="A response. Repeat it for more.")],
    irregular: Annotated[bool, typer.Option("--irregular", help="The waves are irregular.")] = False,
    window: Annotated[
        tuple[float, float] | None, typer.Option(metavar="S S", help="Of regular waves, from the record's start.")
    ] = None,
) -> None:
    """Response amplitude operators, with phase and coherence. Reads wave.

    Example: vva analyse rao run.csv --column wave=WP_1 --channel heave --channel roll
    """


@analysis("elemental")
def integrity(
    files: FilesArgument,
    roll_limit: Annotated[float, typer.Option(metavar="DEG", min=0.1, help="A roll that counts as an event.")] = 40,
    broach: Annotated[float | None, typer.Option(metavar="DEG", min=0.1, help="A change of heading that does.")] = None,
    confidence: ConfidenceOption = 90,
) -> None:
    """The share of the runs of one condition that have no stability event. Reads roll."""


@analysis("elemental")
def nonlinear(
    files: FilesArgument,
    channel: ChannelOption,
    dimension: Annotated[int, typer.Option(metavar="N", min=2, max=10, help="Of the reconstruction.")] = 4,
) -> None:
    """Correlation dimension, largest Lyapunov exponent and entropy of each file, found alike."""


@analysis("elemental")
def sweep(files: FilesArgument, channel: ChannelOption) -> None:
    """Folds and period doubling, from runs in regular waves of several frequencies. Reads wave."""


@analysis("elemental", _sides)
def groups(
    single: Annotated[bool, typer.Option("--single", help="Compare each group, and seek no critical height.")] = False,
    peak: Annotated[float, typer.Option(metavar="PERCENT", help="The tolerance on the largest roll.")] = 20,
    timing: Annotated[float, typer.Option(metavar="PERCENT", help="That on its time, of a wave period.")] = 20,
    height: Annotated[float, typer.Option(metavar="PERCENT", help="That on the critical height.")] = 10,
    roll_limit: Annotated[float, typer.Option(metavar="DEG", help="A roll that counts as a capsize.")] = 90,
) -> None:
    """Peak roll, capsize and critical height in deterministic wave groups. Reads wave and roll.

    Example: vva analyse groups basin/*.csv --simulation 'code/*.csv'
    """


@analysis("elemental", _sides)
def identify(
    tolerance: Annotated[float, typer.Option(metavar="PERCENT", help="On damping and on the gain.")] = 20,
    restoring: Annotated[float, typer.Option(metavar="PERCENT", help="The tolerance on restoring.")] = 10,
    misfit: Annotated[float, typer.Option(metavar="PERCENT", help="What the equation may leave unexplained.")] = 20,
    phase: Annotated[float, typer.Option(metavar="DEG", help="The tolerance on the phase of a wave's moment.")] = 20,
    confidence: ConfidenceOption = 90,
) -> None:
    """Damping, restoring and gain of the roll equation, from forced records. Reads roll, and moment or wave.

    Example: vva analyse identify forced.csv --column moment=Mx:kNm
    """


def _swept(
    control: Annotated[str, typer.Option(metavar="X,X,…", help="The control parameter of each file, in their order.")],
    simulation_control: Annotated[
        str | None, typer.Option(metavar="X,X,…", help="In place of --control, for the simulations.")
    ] = None,
    tolerance: Annotated[float, typer.Option(metavar="PERCENT", help="On the onset.")] = 10,
    within: Annotated[float | None, typer.Option(metavar="X", help="In its place, one in the control's unit.")] = None,
) -> None:
    """Of every sweep."""


@analysis("elemental", _sides, _swept)
def oscillation(
    channel: Annotated[str, typer.Option(metavar="C", help="The motion that may oscillate.")] = "heading",
    least_amplitude: Annotated[float, typer.Option(metavar="X", help="Any less is steady; in its unit.")] = 0.5,
) -> None:
    """The onset of self-sustained oscillation (Hopf) in a sweep of one control parameter.

    Example: vva analyse oscillation k1.csv k2.csv k3.csv --control 1,1.5,2
    """


@analysis("elemental", _sides, _swept)
def surf_riding(celerity: Annotated[float, typer.Option(metavar="KN", help="Of the waves, at full scale.")]) -> None:
    """The onset of surf-riding (homoclinic) in a sweep in regular following waves. Reads speed.

    Example: vva analyse surf-riding n80.csv n85.csv n90.csv --control 80,85,90 --celerity 24.3
    """
