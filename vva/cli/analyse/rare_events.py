"""Counting and extrapolating rare events."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

import typer

from vva.cli.analyse.declaring import analysis
from vva.cli.options import ChannelOption, ConfidenceOption, FilesArgument, UnitOption


def _between(low: float, high: float = math.inf) -> Callable[[float | None], float | None]:
    def checked(value: float | None) -> float | None:
        if value is not None and not low < value < high:
            raise typer.BadParameter(f"must be above {low:g}" + (f" and below {high:g}" if high < math.inf else ""))
        return value

    return checked


def _positive(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, callback=_between(0))


TableArgument = Annotated[Path, typer.Argument(metavar="TABLE")]
Target = Annotated[float, _positive("T", "The level whose rate of exceedance is wanted.")]
Within = Annotated[float | None, _positive("HOURS", "Also give the probability of an event within this time.")]
Decorrelation = Annotated[float | None, _positive("SECONDS", "By default it is estimated from the runs.")]
MaxGz = Annotated[float | None, _positive("DEGREES", "The angle of maximum GZ, to check the data against.")]
Limits = Annotated[
    Literal["exact", "ittc"] | None,
    typer.Option(help="The upper limit; by default the latest edition's. Both are shown."),
]


def _rate(confidence: ConfidenceOption = 95, within: Within = None) -> None: ...


def _campaign(
    files: FilesArgument, channel: ChannelOption, unit: UnitOption = "", decorrelation: Decorrelation = None
) -> None: ...


@analysis("rare_events", _campaign, _rate)
def count(
    target: Annotated[float | None, _positive("T", "By default, the highest level with more than 30 events.")] = None,
) -> None:
    """Count how often a level is reached.

    Example: vva analyse count runs/*.csv --channel roll --target 40 --within 3
    """


@analysis("rare_events", _campaign, _rate)
def epot(
    target: Target,
    max_gz: MaxGz = None,
    limits: Limits = None,
) -> None:
    """Extrapolate envelope peaks with a Pareto tail.

    Example: vva analyse epot runs/*.csv --channel roll --target 40 --max-gz 35
    """


@analysis("rare_events", _campaign, _rate)
def gpd(
    target: Target,
    threshold: Annotated[float | None, _positive("U", "By default it follows from --tail-percent.")] = None,
    tail_percent: Annotated[
        float, typer.Option(metavar="PERCENT", help="Of the peaks.", callback=_between(0, 100))
    ] = 10,
    interval: Literal["boundary", "logarithm", "profile"] = "profile",
) -> None:
    """Extrapolate envelope peaks with a generalised Pareto tail.

    Example: vva analyse gpd runs/*.csv --channel pitch --target 12
    """


@analysis("rare_events", _rate, reads_runs=False)
def split_time(
    table: TableArgument,
    threshold_by: Literal["prediction-error", "goodness-of-fit"] = "prediction-error",
    significance: Annotated[float, typer.Option(metavar="LEVEL", help="Of the goodness-of-fit test.")] = 0.1,
    limits: Limits = None,
) -> None:
    """Extrapolate the rate of capsize from a table of upcrossings.

    Its columns are run,duration_s,time_s,rate_rad_s,critical_rate_rad_s,convergence_s.
    """


@analysis("rare_events", _rate, reads_runs=False)
def wave_height(
    table: TableArgument,
    target: Annotated[float, _positive("METRES", "The significant wave height whose rate is wanted.")],
) -> None:
    """Extrapolate rates counted in high seas to a lower one.

    The table's columns are wave_height_m,events,exposure_s.
    """


def _judging(
    rule: Literal["ittc", "2015"] = "ittc",
    confidence: ConfidenceOption = 95,
    allowance: Annotated[
        float, typer.Option(metavar="SHARE", help="Beyond the bounds.", callback=_between(-1e-9, 1))
    ] = 0.05,
    upper_limit_within: Annotated[
        float | None,
        typer.Option(
            metavar="FACTOR",
            help="Judge the upper limit alone. On average it may be this many times the true rate.",
            callback=_between(1),
        ),
    ] = None,
    mean_within: Annotated[
        float | None,
        typer.Option(
            metavar="PERCENT", help="How far the mean passing rate may be from nominal.", callback=_between(0, 100)
        ),
    ] = None,
) -> None: ...


@analysis("rare_events", _judging, reads_runs=False)
def tiers(
    table: TableArgument,
    together: Annotated[
        bool, typer.Option("--together", help="Accept a condition only if all its motions are.")
    ] = False,
) -> None:
    """Validate ready extrapolations in three tiers.

    The table's columns are condition,heading_deg,dataset,value,low,high,true_value,true_low,true_high.
    """


@analysis("rare_events", _judging, reads_runs=False)
def wave_height_tiers(table: TableArgument) -> None:
    """Validate extrapolation over wave height in three tiers.

    The table's columns are condition,dataset,wave_height_m,events,exposure_s. The lowest sea gives the true rate.
    """


@analysis("rare_events", _campaign)
def compare_rates(
    target: Target,
    simulation: Annotated[list[Path], typer.Option(metavar="FILE", help="Once for each run of the simulation.")],
    simulation_column: Annotated[
        list[str] | None, typer.Option(metavar="MAPPING", help="In place of --column, for the simulations.")
    ] = None,
    factor: Annotated[
        float, typer.Option(metavar="F", help="By which the rates may differ.", callback=_between(1))
    ] = 10,
    method: Literal["epot", "gpd"] = "epot",
    justification: Annotated[str | None, typer.Option(metavar="TEXT", help="For data of under 40 hours.")] = None,
    max_gz: MaxGz = None,
    confidence: ConfidenceOption = 95,
) -> None:
    """Compare a simulation's extrapolated rate with that of the model test in the files.

    Example: vva analyse compare-rates tank/*.csv --simulation long.csv --channel roll --target 30
    """
