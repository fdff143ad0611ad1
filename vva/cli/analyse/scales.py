"""Full-scale trials, and models at several scales."""

from pathlib import Path
from typing import Annotated

import typer

from vva.cli.analyse.declaring import analysis
from vva.cli.options import ChannelOption, FilesArgument, UnitOption


def _compared(
    files: FilesArgument,
    channel: ChannelOption,
    limit: Annotated[float, typer.Option(metavar="VALUE", help="The channel's physical limit, in its unit.")],
    unit: UnitOption = "",
    motions: Annotated[str, typer.Option(metavar="non-rare|rare", help="Compare σ, or A90.")] = "non-rare",
) -> None:
    """Of both."""


@analysis("scales", _compared)
def trial(
    simulation: Annotated[list[Path], typer.Option(metavar="FILE", help="A simulation of it. Repeat it for more.")],
    simulation_column: Annotated[
        list[str] | None, typer.Option(metavar="MAPPING", help="In place of --column, for the simulations.")
    ] = None,
) -> None:
    """A simulation against the records of one full-scale trial, by the four boxes.

    Example: vva analyse trial leg1.csv leg2.csv --simulation s1.csv --simulation s2.csv --channel roll --limit 30
    """


@analysis("scales", _compared)
def scales(
    other: Annotated[
        list[str], typer.Option(metavar="SCALE=FILE", help="A run of a model at another scale. Repeat it for more.")
    ],
    tolerance: Annotated[
        float | None, typer.Option(metavar="PERCENT", help="On the scale effect, as a share of --limit.")
    ] = None,
) -> None:
    """The scale effect: other models against the model test's files, in one condition.

    With --scale, which is the model test's, each file is at its own model's size. Without it, all are at full scale.

    Example: vva analyse scales a1.csv a2.csv --scale 50 --other 25=b1.csv --other 25=b2.csv --channel roll --limit 30
    """
