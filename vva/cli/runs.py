"""Commands that list, show, correct and recover runs and ready results."""

from collections.abc import Sequence
from typing import Annotated, Any

import typer

from vva import api
from vva.cli.corrections import ReasonOption, print_corrected
from vva.cli.options import FilesArgument, JsonOption, ProjectOption, opened
from vva.cli.output import print_json, print_table, say, warn
from vva.support.words import counted, duration, listing

app = typer.Typer()
RunsArgument = Annotated[
    list[str],
    typer.Argument(
        metavar="RUN...", help="A number or a file, as 'vva runs' lists them; a wildcard; or 'unconfirmed'."
    ),
]
OfOption = Annotated[str, typer.Option("--condition", metavar="ID", help="Of several, only this condition's.")]
SourceOption = Annotated[str, typer.Option(metavar="model|simulation", help="Of several, only this source's.")]
ConditionOption = Annotated[str, typer.Option(metavar="ID", help="Only the runs of this condition.")]


@app.callback(invoke_without_command=True)
def runs(
    context: typer.Context, project: ProjectOption = ".", condition: ConditionOption = "", json: JsonOption = False
) -> None:
    """List, show, move, exclude and recover runs and ready results."""
    if context.invoked_subcommand is None:
        list_(project, condition, json)
    else:
        # So that 'vva runs --project X show 3' does not quietly use the current folder.
        only = "origin" if context.invoked_subcommand == "move" else "condition"
        context.default_map = {context.invoked_subcommand: {"project": project, only: condition, "json": json}}


@app.command("list")
def list_(project: ProjectOption = ".", condition: ConditionOption = "", json: JsonOption = False) -> None:
    """List the runs and ready results, with whether each counts."""
    found = api.runs.list_evidence(opened(project), condition)
    if json:
        return print_json(found if found["results"] else {"runs": found["runs"]})
    if found["runs"]:
        print_runs(found["runs"])
    if all(found.values()):
        say()
    if found["results"]:
        _print_results(found["results"])
    if not any(found.values()):
        say("No runs. 'vva import' adds them.")


@app.command()
def show(
    run: Annotated[str, typer.Argument(metavar="RUN")], project: ProjectOption = ".", json: JsonOption = False
) -> None:
    """Show a run's source, channels and repairs, or ready results."""
    found = api.runs.show(opened(project), run)
    if json:
        return print_json(found)
    if "results" in found:
        return _print_results(found["results"])
    facts = {key: value for key, value in found.items() if not isinstance(value, dict | list) and value != ""}
    for key, value in (facts | found.get("reading", {}) | found.get("attributes", {})).items():
        say(f"{key}: {value}")
    say(f"filed as: {'; '.join(f'{key} {value}' for key, value in found['declared'].items())}")
    if "channels" not in found:
        return None
    rows = (
        (c["name"], c["column"], c["unit"], duration(c["duration_s"]), f"{c['std']:.5g}") for c in found["channels"]
    )
    print_table(("Channel", "Column", "Unit", "Exposure", "σ"), rows)
    for note in found["notes"]:
        say(f"note: {note}")


@app.command()
def exclude(
    runs: RunsArgument,
    reason: ReasonOption,
    condition: OfOption = "",
    source: SourceOption = "",
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Set runs aside, for a stated reason.

    Example: vva runs exclude 12 --reason "Tow cable snagged"
    """
    only = api.corrections.Only(condition, source)
    _print_moved(api.corrections.exclude(opened(project), runs, reason, only), "excluded", json)


@app.command()
def restore(
    runs: RunsArgument,
    condition: OfOption = "",
    source: SourceOption = "",
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Take excluded runs back."""
    only = api.corrections.Only(condition, source)
    _print_moved(api.corrections.restore(opened(project), runs, only), "restored", json)


@app.command()
def move(
    runs: RunsArgument,
    reason: ReasonOption,
    condition: Annotated[str, typer.Option(metavar="ID", help="The right condition.")] = "",
    source: Annotated[str, typer.Option(metavar="model|simulation", help="The right source.")] = "",
    code_version: Annotated[str, typer.Option(metavar="TEXT", help="The version that made it.")] = "",
    origin: Annotated[str, typer.Option("--from", metavar="ID", help="Of several, only this condition's.")] = "",
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """File runs or results where they belong. That is a correction, and leaves no reservation.

    Example: vva runs move 12 --condition C2 --reason "Misfiled by the basin"
    """
    target, only = api.corrections.Target(condition, source, code_version), api.corrections.Only(origin)
    _print_moved(api.corrections.move(opened(project), runs, target, reason, only), "moved", json, f" to {target}")


@app.command()
def confirm(
    reason: ReasonOption,
    runs: Annotated[
        list[str] | None, typer.Argument(metavar="[RUN...]", help="Answer every question on these.")
    ] = None,
    about: Annotated[
        str, typer.Option(metavar="TOPIC", help="As 'vva status' gives it; by default, description.")
    ] = "",
    condition: OfOption = "",
    source: SourceOption = "",
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Answer open questions: the evidence is right as it is filed.

    Example: vva runs confirm --condition C1 --reason "Hs was mistyped; the basin ran 5 m"
    """
    only = api.corrections.Only(condition, source)
    corrected = api.corrections.confirm(opened(project), runs or [], reason, only, about)
    lines = [f"Answered: {why}." for why in corrected.done] or ["Confirmed."]
    print_corrected(corrected, {"answered": corrected.done} if json else None, lines)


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


def _print_results(found: Sequence[dict[str, Any]]) -> None:
    def row(result: dict[str, Any]) -> Sequence[object]:
        held = f"{result.get('rows', 0):,} rows"
        if "value" in result:
            held = f"{result['value']:.5g} ({result['low']:.5g} to {result['high']:.5g}) {result['unit']}"
        what = " of ".join(filter(None, (result.get("statistic", result["kind"]), result["channel"])))
        filed = result["file"], result["source"], result["condition"], what, result["code_version"]
        return result["id"], *filed, held, ": ".join(filter(None, (result["standing"], result["reason"])))

    print_table(("Result", "File", "Source", "Condition", "Kind", "Version", "Value", "Standing"), map(row, found))


def _print_moved(corrected: "api.corrections.Corrected[Any]", verb: str, json: bool, where: str = "") -> None:
    runs, results = [r for r in corrected.done if r.noun == "run"], [r for r in corrected.done if r.noun != "run"]
    lines = [f"Run {run.id} ({run.source_name}) is {verb}{where}." for run in runs]
    if results:
        conditions = listing(dict.fromkeys(row.condition for row in results))
        sources = listing(dict.fromkeys(row.source for row in results))
        what = counted(len(results), "ready result") + ("" if where else f" of {conditions}")
        lines.append(f"{what} {'is' if len(results) == 1 else 'are'} {verb}{where} ({sources}).")
    counts = {verb: [run.id for run in runs], "results": len(results)}
    if json and not where:
        warn(corrected.consequences.warnings)
        return print_json(counts)
    print_corrected(corrected, counts if json else None, lines)
