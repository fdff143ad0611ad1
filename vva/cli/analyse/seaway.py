"""The statistics of motions in a seaway."""

from typing import Annotated

import typer

from vva.cli.analyse.declaring import analysis
from vva.cli.options import ChannelOption, ConfidenceOption, FilesArgument, UnitOption


@analysis("seaway")
def statistics(
    files: FilesArgument,
    channel: ChannelOption,
    unit: UnitOption = "",
    confidence: ConfidenceOption = 90,
    peaks_from: Annotated[str, typer.Option(metavar="mean|zero")] = "mean",
    a90_interval: Annotated[str, typer.Option(metavar="batch|binomial")] = "batch",
    intervals: Annotated[str, typer.Option(metavar="adaptive|plain", help="Plain ones are those of edition 1.")] = "",
) -> None:
    """Mean, standard deviation and A90 of the runs of one condition.

    Example: vva analyse statistics run1.csv run2.csv --channel roll
    """
