"""Commands that read data files."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

import typer

from vva import api
from vva.cli.options import (
    DryRunOption,
    JsonOption,
    ProjectOption,
    SchedulerOption,
    WorkersOption,
    opened,
    with_reading_options,
)
from vva.cli.output import print_json, print_table, progress_of, say, tell, warn
from vva.cli.runs import print_runs
from vva.support.workers import working

app = typer.Typer()


@app.command("import")
@with_reading_options
def import_(
    table: Annotated[str, typer.Argument(metavar="TABLE")],
    reading: Any,
    project: ProjectOption = ".",
    source: Annotated[str, typer.Option(metavar="model|simulation", help="Where TABLE does not say.")] = "",
    condition: Annotated[str, typer.Option(metavar="ID", help="Where TABLE does not say.")] = "",
    code_version: Annotated[str, typer.Option(metavar="TEXT", help="The version that made the simulations.")] = "",
    kind: Annotated[
        str, typer.Option("--kind", metavar="KIND", help="The kind of run, such as zigzag; by default irregular.")
    ] = "",
    variant: Annotated[
        str, typer.Option(metavar="CHANGE", help="How a simulation was varied: step=2, or Nr=+10%.")
    ] = "",
    profile: Annotated[str, typer.Option(metavar="NAME", help="Read the files by a saved profile.")] = "",
    save_profile: Annotated[str, typer.Option(metavar="NAME", help="Save the reading options as a profile.")] = "",
    replace: Annotated[bool, typer.Option("--replace", help="It corrects an earlier delivery, whole.")] = False,
    add: Annotated[bool, typer.Option("--add", help="It joins what is there, even under the same names.")] = False,
    dry_run: DryRunOption = False,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    json: JsonOption = False,
) -> None:
    """Import runs or ready results, all or nothing.

    TABLE is a manifest, a table of results, a file-name pattern, or (with --source and --condition) a run.

    \b
    Examples:
      vva import manifest.csv
      vva import 'basin/V{speed_kn}_H{heading_deg}_{run}.csv' --source model --scale 40
    """
    said = {"source": source, "condition": condition, "code_version": code_version, "kind": kind, "variant": variant}
    stated = said | {"profile": profile, "reading": reading}
    try:
        with working(workers, scheduler), progress_of("Reading files") as progress:
            how = {"save_profile": save_profile, "dry_run": dry_run, "progress": progress}
            how["mode"] = api.imports.mode_of(replace=replace, add=add)
            report = api.imports.import_files(opened(project), table, stated, **how)
    except KeyboardInterrupt:
        tell("Interrupted. Nothing is ever half imported; repeat the command to go on.")
        raise
    warn(report.warnings)
    if json:
        counts = {"added": report.added, "known": report.known, "replaced": len(report.replaced)}
        counts["withdrawn"] = len(report.withdrawn)
        runs = [api.runs.run_json(run, run.state) for run in report.runs]
        remarks = {"changes": report.changes, "warnings": report.warnings}
        return print_json({"dry_run": dry_run, **counts, "runs": runs, **remarks})
    if dry_run and report.runs:
        print_runs([api.runs.run_json(run, "new") for run in report.runs])
    for change in report.changes:
        say(change)
    unchanged = f"Dry run, so the project is unchanged. Otherwise: {report.summary}."
    say(unchanged if dry_run else f"{report.summary.capitalize()}.")


@app.command()
@with_reading_options
def inspect(file: Annotated[Path, typer.Argument(metavar="FILE")], reading: Any, json: JsonOption = False) -> None:
    """Show how a data file would be read.

    Example: vva inspect run1.dat --column roll=4:rad --scale 68
    """
    found = api.loose_files.inspect(file, reading)
    if json:
        return print_json(asdict(found))
    say(f"{file}: {found.format}, {found.rows:,} rows, " + (f"step {found.dt_s:.6g} s" if found.dt_s else "no step"))
    rows = []
    for column in found.columns:
        figures = ("" if figure is None else f"{figure:.5g}" for figure in (column.mean, column.std))
        rows.append((column.number or "", column.name, column.unit or "", *figures))
    print_table(("Column", "Name", "Unit", "Mean", "σ"), rows)
    warn(found.warnings)
