"""Commands that correct the record as a whole: a new name, or an entry taken back."""

from typing import Annotated, Any

import typer

from vva import api
from vva.cli.options import JsonOption, ProjectOption, opened
from vva.cli.output import print_json, say, warn
from vva.support.words import listing, sentence

app = typer.Typer()

ReasonOption = Annotated[str, typer.Option(metavar="TEXT", help="Why. The reports print it.")]


@app.command()
def rename(
    what: Annotated[str, typer.Argument(metavar="condition|channel")],
    old: Annotated[str, typer.Argument(metavar="OLD")],
    new: Annotated[str, typer.Argument(metavar="NEW")],
    reason: ReasonOption = "",
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Give a condition or a channel another name. Its evidence goes with it.

    Example: vva rename condition C1 Beam-10kn
    """
    corrected = api.corrections.rename(opened(project), what, old, new, reason)
    lines = [sentence(corrected.done), "Rename it in your definition file too, or write that anew with 'vva export'."]
    print_corrected(corrected, {"renamed": {"what": what, "old": old, "new": new}} if json else None, lines)


@app.command()
def undo(
    entry: Annotated[int, typer.Argument(metavar="ENTRY", help="Its number in 'vva log'.")],
    reason: ReasonOption,
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Take back an import, a load or a correction. The log keeps both.

    Example: vva undo 12 --reason "Last year's files"
    """
    corrected = api.corrections.undo(opened(project), entry, reason)
    print_corrected(corrected, {"undone": entry} if json else None, [sentence(corrected.done)])


def print_corrected(
    corrected: "api.corrections.Corrected[Any]", as_json: dict[str, Any] | None, lines: list[str]
) -> None:
    after = corrected.consequences
    warn(after.warnings)
    if as_json is not None:
        return print_json(as_json | {"entry": corrected.entry, "stale": after.stale, "warnings": after.warnings})
    for line in lines:
        say(line)
    if after.stale:
        say(f"Now stale: {listing(after.stale, most=12)}.")
