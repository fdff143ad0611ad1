"""Commands under `vva analyse` that count and extrapolate rare events."""

import math
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

from vva.cli.options import (
    ChannelOption,
    ConfidenceOption,
    FilesArgument,
    JsonOption,
    UnitOption,
    with_reading_options,
)
from vva.cli.output import print_json, print_table, say, warn
from vva.words import scientific

if TYPE_CHECKING:
    from vva.project.reading import Reading
    from vva.workflows.rare_events import Asked

app = typer.Typer()


def _between(low: float, high: float = math.inf) -> Callable[[float | None], float | None]:
    def checked(value: float | None) -> float | None:
        if value is not None and not low < value < high:
            raise typer.BadParameter(f"must be above {low:g}" + f" and below {high:g}" * (high < math.inf))
        return value

    return checked


def _positive(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text, callback=_between(0))


TableArgument = Annotated[Path, typer.Argument(metavar="TABLE")]
Target = Annotated[float, _positive("T", "The level whose rate of exceedance is wanted.")]
Within = Annotated[float | None, _positive("HOURS", "Also give the probability of an event within this time.")]
Decorrelation = Annotated[float | None, _positive("SECONDS", "By default it is estimated from the runs.")]


@app.command()
@with_reading_options
def count(
    files: FilesArgument,
    channel: ChannelOption,
    reading: "Reading",
    target: Annotated[float | None, _positive("T", "By default, the highest level with more than 30 events.")] = None,
    unit: UnitOption = "",
    confidence: ConfidenceOption = 95,
    within: Within = None,
    decorrelation: Decorrelation = None,
    json: JsonOption = False,
) -> None:
    """Count how often a level is reached.

    Example: vva analyse count runs/*.csv --channel roll --target 40 --within 3
    """
    from vva.workflows.rare_events import analyse_count, reduce_files

    reduced = reduce_files(files, channel, reading, unit=unit, decorrelation_s=decorrelation)
    _print(analyse_count(reduced, target, _asked(confidence, within)), json)


@app.command()
@with_reading_options
def epot(
    files: FilesArgument,
    channel: ChannelOption,
    target: Target,
    reading: "Reading",
    max_gz: Annotated[float | None, _positive("DEGREES", "The angle of maximum GZ, to check the data against.")] = None,
    unit: UnitOption = "",
    confidence: ConfidenceOption = 95,
    within: Within = None,
    decorrelation: Decorrelation = None,
    json: JsonOption = False,
) -> None:
    """Extrapolate envelope peaks with a Pareto tail.

    Example: vva analyse epot runs/*.csv --channel roll --target 40 --max-gz 35
    """
    from vva.workflows.rare_events import analyse_epot, reduce_files

    reduced = reduce_files(files, channel, reading, unit=unit, decorrelation_s=decorrelation)
    _print(analyse_epot(reduced, target, _asked(confidence, within), angle_of_maximum_gz_deg=max_gz), json)


@app.command()
@with_reading_options
def gpd(
    files: FilesArgument,
    channel: ChannelOption,
    target: Target,
    reading: "Reading",
    threshold: Annotated[float | None, _positive("U", "By default it follows from --tail-percent.")] = None,
    tail_percent: Annotated[
        float, typer.Option(metavar="PERCENT", help="Of the peaks.", callback=_between(0, 100))
    ] = 10,
    interval: Literal["boundary", "logarithm", "profile"] = "profile",
    unit: UnitOption = "",
    confidence: ConfidenceOption = 95,
    within: Within = None,
    decorrelation: Decorrelation = None,
    json: JsonOption = False,
) -> None:
    """Extrapolate envelope peaks with a generalised Pareto tail.

    Example: vva analyse gpd runs/*.csv --channel pitch --target 12
    """
    from vva.workflows.rare_events import analyse_gpd, reduce_files

    reduced = reduce_files(files, channel, reading, unit=unit, decorrelation_s=decorrelation)
    _print(
        analyse_gpd(
            reduced,
            target,
            _asked(confidence, within),
            threshold=threshold,
            tail_share=tail_percent / 100,
            interval=interval,
        ),
        json,
    )


@app.command("split-time")
def split_time(
    table: TableArgument,
    threshold_by: Literal["prediction-error", "goodness-of-fit"] = "prediction-error",
    significance: Annotated[float, typer.Option(metavar="LEVEL", help="Of the goodness-of-fit test.")] = 0.1,
    confidence: ConfidenceOption = 95,
    within: Within = None,
    json: JsonOption = False,
) -> None:
    """Extrapolate the rate of capsize from a table of upcrossings.

    Its columns are run,duration_s,time_s,rate_rad_s,critical_rate_rad_s,convergence_s.
    """
    from vva.workflows.rare_events import analyse_split_time

    _print(analyse_split_time(table, _asked(confidence, within), method=threshold_by, significance=significance), json)


@app.command("wave-height")
def wave_height(
    table: TableArgument,
    target: Annotated[float, _positive("METRES", "The significant wave height whose rate is wanted.")],
    confidence: ConfidenceOption = 95,
    within: Within = None,
    json: JsonOption = False,
) -> None:
    """Extrapolate rates counted in high seas to a lower one.

    The table's columns are wave_height_m,events,exposure_s.
    """
    from vva.workflows.rare_events import analyse_wave_height

    _print(analyse_wave_height(table, target, _asked(confidence, within)), json)


@app.command()
def tiers(
    table: TableArgument,
    rule: Literal["ittc", "2015"] = "ittc",
    together: Annotated[
        bool, typer.Option("--together", help="Accept a condition only if all its motions are.")
    ] = False,
    confidence: ConfidenceOption = 95,
    allowance: Annotated[
        float, typer.Option(metavar="SHARE", help="Beyond the bounds.", callback=_between(-1e-9, 1))
    ] = 0.05,
    json: JsonOption = False,
) -> None:
    """Validate ready extrapolations in three tiers.

    The table's columns are condition,heading_deg,dataset,value,low,high,true_value,true_low,true_high.
    """
    from vva.assessment.editions import defaults_of, latest_edition
    from vva.assessment.thresholds import Thresholds
    from vva.workflows.tiers import analyse_tiers, tiers_json

    given = {"extrapolation_confidence_percent": confidence, "allowance_percent": 100 * allowance}
    limits = Thresholds.model_validate(defaults_of(latest_edition()) | given)
    found = analyse_tiers(table, limits, rule=rule, together=together)
    data = tiers_json(found)
    warn(data["warnings"])
    if json:
        return print_json(data)
    print_table(("Case", "Outcome", "Why"), ((j.name, j.tier_2.outcome, j.reason) for j in found.judged))
    say("\n".join([f"{found.outcome}: {found.reason}", *found.domain[4:]]))


def _asked(confidence: float, within: float | None) -> "Asked":
    from vva.workflows.rare_events import Asked

    return Asked(confidence / 100, within)


def _print(data: dict[str, Any], json: bool) -> None:
    def shown(value: Any) -> str:
        if isinstance(value, dict):
            return "{} ({} to {})".format(*map(scientific, value.values()))
        return f"{value:.6g}" if isinstance(value, float) else str(value)

    warn(data["warnings"])
    if json:
        return print_json(data)
    rows = data | {f"rate_per_s, {name}": rate for name, rate in data.get("intervals", {}).items()}
    print_table(
        ("Quantity", "Value"),
        ((k, shown(v)) for k, v in rows.items() if k not in ("warnings", "intervals") and v is not None),
    )
