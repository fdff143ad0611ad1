"""Commands that analyse loose files, with no project."""

from typing import TYPE_CHECKING, Annotated

import typer

from vva.cli import elemental, manoeuvring, rare_events
from vva.cli.options import (
    ChannelOption,
    ConfidenceOption,
    FilesArgument,
    JsonOption,
    UnitOption,
    with_reading_options,
)
from vva.cli.output import print_json, print_table, say, warn
from vva.words import counted, duration, with_symbol

if TYPE_CHECKING:
    from vva.project.reading import Reading

app = typer.Typer(help="Run one analysis on files, with no project.", no_args_is_help=True)
for commands in (elemental, manoeuvring, rare_events):
    app.add_typer(commands.app)
_FLAGS = {"confidence_percent": "--confidence", "peaks_from": "--peaks-from", "a90_interval": "--a90-interval"}


@app.command()
@with_reading_options
def statistics(
    files: FilesArgument,
    channel: ChannelOption,
    reading: "Reading",
    unit: UnitOption = "",
    confidence: ConfidenceOption = 90,
    peaks_from: Annotated[str, typer.Option(metavar="mean|zero")] = "mean",
    a90_interval: Annotated[str, typer.Option(metavar="batch|binomial")] = "batch",
    json: JsonOption = False,
) -> None:
    """Mean, standard deviation and A90 of the runs of one condition.

    Example: vva analyse statistics run1.csv run2.csv --channel roll
    """
    from vva.assessment.editions import defaults_of, latest_edition
    from vva.assessment.thresholds import Thresholds
    from vva.project.validation import validated
    from vva.workflows.analyse import LooseFiles, analyse_statistics

    given = dict(zip(_FLAGS, (confidence, peaks_from, a90_interval), strict=True))
    thresholds = validated(Thresholds, defaults_of(latest_edition()) | given, lambda place: _FLAGS[str(place[0])])
    found = analyse_statistics(LooseFiles(files, channel, reading, unit), thresholds)
    warn(found["warnings"])
    if json:
        return print_json(found)
    held = f"{counted(len(files), 'run')}, {duration(found['duration_s'])}, {counted(found['peaks'], 'peak')}"
    say(f"{with_symbol(channel, found['unit'] or '')}: {held}; {thresholds.confidence_percent:g}% intervals")
    estimates = {"mean": found["mean"], "σ": found["std"], "A90": found["a90"]}
    print_table(
        ("Statistic", "Value", "Low", "High"),
        ((name, *(f"{x:.5g}" for x in e.values())) for name, e in estimates.items() if e),
    )
