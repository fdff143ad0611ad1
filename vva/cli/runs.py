"""Commands that list, show, exclude, restore and recover runs."""

from collections.abc import Sequence
from typing import Annotated, Any

import typer

from vva import api
from vva.cli.options import FilesArgument, JsonOption, ProjectOption, opened
from vva.cli.output import print_json, print_table, say
from vva.support.words import counted, duration, listing

app = typer.Typer()
RunsArgument = Annotated[
    list[str], typer.Argument(metavar="RUN...", help="A run's number or file, or a file of ready results.")
]
OfOption = Annotated[str, typer.Option("--condition", metavar="ID", help="Of ready results, only this condition's.")]
SourceOption = Annotated[str, typer.Option(metavar="model|simulation", help="Of ready results, only this source's.")]
ConditionOption = Annotated[str, typer.Option(metavar="ID", help="Only the runs of this condition.")]


@app.callback(invoke_without_command=True)
def runs(
    context: typer.Context, project: ProjectOption = ".", condition: ConditionOption = "", json: JsonOption = False
) -> None:
    """List, show, exclude, restore and recover runs."""
    if context.invoked_subcommand is None:
        list_(project, condition, json)
    else:
        # So that 'vva runs --project X show 3' does not quietly use the current folder.
        context.default_map = {context.invoked_subcommand: {"project": project, "condition": condition, "json": json}}


@app.command("list")
def list_(project: ProjectOption = ".", condition: ConditionOption = "", json: JsonOption = False) -> None:
    """List the runs, with whether each counts."""
    found = api.runs.list_runs(opened(project), condition)
    if json:
        return print_json({"runs": found})
    if not found:
        return say("No runs. 'vva import' adds them.")
    print_runs(found)


@app.command()
def show(
    run: Annotated[str, typer.Argument(metavar="RUN")], project: ProjectOption = ".", json: JsonOption = False
) -> None:
    """Show a run's source, channels and repairs."""
    found = api.runs.show_run(opened(project), run)
    if json:
        return print_json(found)
    facts = {key: value for key, value in found.items() if not isinstance(value, dict | list) and value != ""}
    for key, value in (facts | found["reading"] | found["attributes"]).items():
        say(f"{key}: {value}")
    rows = (
        (c["name"], c["column"], c["unit"], duration(c["duration_s"]), f"{c['std']:.5g}") for c in found["channels"]
    )
    print_table(("Channel", "Column", "Unit", "Exposure", "σ"), rows)
    for note in found["notes"]:
        say(f"note: {note}")


@app.command()
def exclude(
    runs: RunsArgument,
    reason: Annotated[str, typer.Option(metavar="TEXT", help="Why. The reports print it.")],
    condition: OfOption = "",
    source: SourceOption = "",
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Set runs aside, for a stated reason.

    Example: vva runs exclude 12 --reason "Tow cable snagged"
    """
    only = api.runs.Only(condition, source)
    _print_moved(api.runs.exclude_runs(opened(project), runs, reason, only), "excluded", json)


@app.command()
def restore(
    runs: RunsArgument,
    condition: OfOption = "",
    source: SourceOption = "",
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Take excluded runs back."""
    _print_moved(api.runs.restore_runs(opened(project), runs, api.runs.Only(condition, source)), "restored", json)


@app.command()
def recover(files: FilesArgument, project: ProjectOption = ".", json: JsonOption = False) -> None:
    """Put back lost or damaged copies of runs and tables, from their source files. No evidence changes.

    Example: vva runs recover 'delivery/*.csv'
    """
    found = api.runs.recover_runs(opened(project), files)
    if json:
        return print_json(found)
    recovered, lost = found.values()
    say(f"Recovered: {listing(recovered, most=20)}." if recovered else "Nothing is lost.")
    if lost:
        say(f"Still lost: {listing(lost, most=20)}.")
        say("Give their source files. One that no longer reads to the same samples must come from a backup.")


def print_runs(found: Sequence[dict[str, Any]]) -> None:
    def row(run: dict[str, Any]) -> Sequence[object]:
        what = run["source"], run["condition"], f"{run['kind']} {run['variant']}", run["code_version"]
        held = duration(run["duration_s"]), run["sha256"][:12], len(run["notes"]) or ""
        return run["id"] or "", run["file"], *what, *held, ": ".join(filter(None, (run["standing"], run["reason"])))

    columns = ("Run", "File", "Source", "Condition", "Kind", "Version", "Exposure", "SHA-256", "Notes", "Standing")
    print_table(columns, map(row, found))


def _print_moved(moved: Sequence["api.shapes.EvidenceRow"], verb: str, json: bool) -> None:
    runs, results = [row for row in moved if row.noun == "run"], [row for row in moved if row.noun != "run"]
    if json:
        return print_json({verb: [run.id for run in runs], "results": len(results)})
    for run in runs:
        say(f"Run {run.id} ({run.source_name}) is {verb}.")
    if results:
        conditions = listing(dict.fromkeys(row.condition for row in results))
        sources = listing(dict.fromkeys(row.source for row in results))
        what = f"{counted(len(results), 'ready result')} of {conditions}"
        say(f"{what} {'is' if len(results) == 1 else 'are'} {verb} ({sources}).")
