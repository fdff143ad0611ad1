"""Commands that list, show, exclude, restore and recover runs."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated, Any

import typer

from vva.cli.options import FilesArgument, JsonOption, ProjectOption, opened
from vva.cli.output import print_json, print_table, say
from vva.words import counted, duration, listing

if TYPE_CHECKING:
    from vva.project.tables import EvidenceRow, Run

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
    from vva.importing.requests import defined_name
    from vva.project.state import read_state

    state = read_state(opened(project))
    wanted = condition and defined_name(
        "condition", condition, (c.id for c in state.definition.conditions), "--condition"
    )
    found = [(run, state.standing(run)) for run in state.runs if wanted in ("", run.condition)]
    if json:
        return print_json({"runs": [run_json(run, standing) for run, standing in found]})
    print_runs(found) if found else say("No runs. 'vva import' adds them.")


@app.command()
def show(
    run: Annotated[str, typer.Argument(metavar="RUN")], project: ProjectOption = ".", json: JsonOption = False
) -> None:
    """Show a run's source, channels and repairs."""
    from vva.importing.exclusion import find_run
    from vva.project.state import read_state

    state = read_state(opened(project))
    found = find_run(state, run)
    data = run_json(found, state.standing(found))
    if json:
        return print_json(data)
    facts = {key: value for key, value in data.items() if not isinstance(value, dict | list) and value != ""}
    for key, value in (facts | found.reading | found.attributes).items():
        say(f"{key}: {value}")
    rows = (
        (name, c["column"], c["unit"], duration(c["duration_s"]), f"{c['std']:.5g}")
        for name, c in found.channels.items()
    )
    print_table(("Channel", "Column", "Unit", "Exposure", "σ"), rows)
    for note in found.notes:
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
    from vva.importing.exclusion import Only, exclude_runs

    _print_moved(exclude_runs(opened(project), runs, reason, Only(condition, source)), "excluded", json)


@app.command()
def restore(
    runs: RunsArgument,
    condition: OfOption = "",
    source: SourceOption = "",
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Take excluded runs back."""
    from vva.importing.exclusion import Only, restore_runs

    _print_moved(restore_runs(opened(project), runs, Only(condition, source)), "restored", json)


@app.command()
def recover(files: FilesArgument, project: ProjectOption = ".", json: JsonOption = False) -> None:
    """Put back lost or damaged copies of runs and tables, from their source files. No evidence changes.

    Example: vva runs recover 'delivery/*.csv'
    """
    from vva.importing.restoring import recover

    found = recover(opened(project), files)
    recovered, lost = (
        [f"{row.noun} {row.id} ({row.source_name})" for row in own] for own in (found.recovered, found.still_lost)
    )
    if json:
        return print_json({"recovered": recovered, "still_lost": lost})
    say(f"Recovered: {listing(recovered, most=20)}." if recovered else "Nothing is lost.")
    if lost:
        say(f"Still lost: {listing(lost, most=20)}.")
        say("Give their source files. One that no longer reads to the same samples must come from a backup.")


def run_json(run: "Run", standing: str) -> dict[str, Any]:
    return {
        "id": run.id,
        "file": run.source_name,
        "sha256": run.source_sha256,
        **run.values_of("kind", "variant", "source", "condition", "code_version", "reason", "dt_s", "duration_s"),
        "standing": standing,
        "channels": [
            {"name": name} | {k: v for k, v in own.items() if k not in ("digest", "crest", "level")}
            for name, own in run.channels.items()
        ],
        **run.values_of("reading", "attributes", "notes"),
    }


def print_runs(found: Sequence[tuple["Run", str]]) -> None:
    print_table(
        ("Run", "File", "Source", "Condition", "Kind", "Version", "Exposure", "SHA-256", "Notes", "Standing"),
        (
            (
                *(run.id or "", run.source_name, run.source, run.condition),
                *(f"{run.kind} {run.variant}", run.code_version, duration(run.duration_s)),
                *(
                    run.source_sha256[:12],
                    len(run.notes) or "",
                    f"{standing}: {run.reason}" if run.reason else standing,
                ),
            )
            for run, standing in found
        ),
    )


def _print_moved(moved: Sequence["EvidenceRow"], verb: str, json: bool) -> None:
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
