"""Commands that compute outcomes and show them."""

import sys
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from vva import api
from vva.cli.options import AsOption, JsonOption, KeysOption, ProjectOption, SchedulerOption, WorkersOption, opened
from vva.cli.output import print_files, print_json, say, tell, warn
from vva.cli.status_text import print_status
from vva.support.errors import VvaError
from vva.support.words import counted
from vva.support.workers import working

app = typer.Typer()


@app.command()
def assess(
    project: ProjectOption = ".",
    what_if: Annotated[
        list[str] | None, typer.Option(metavar="KEY=VALUE", help="Try another limit or setting, and record nothing.")
    ] = None,
    advice: Annotated[
        bool, typer.Option("--advice", help="Add how firm each outcome is, and what to do next.")
    ] = False,
    workers: WorkersOption = None,
    scheduler: SchedulerOption = None,
    json: JsonOption = False,
) -> None:
    """Compute the outcome of every criterion.

    Example: vva assess --what-if rare_uncertainty_percent=8 --what-if roll.physical_limit=25
    """
    where = opened(project)
    with working(workers, scheduler):
        if what_if:
            found, moved = api.status.supposed_status(where, what_if)
        else:
            found, moved = api.status.assessed_status(where), []
    warn(found.warnings)
    if json:
        supposed = {"what_if": what_if, "moved": [asdict(difference) for difference in moved]} if what_if else {}
        return print_json(api.as_json.assessment_json(found) | supposed)
    if what_if:
        say(f"WHAT IF {'; '.join(what_if)}. Nothing is recorded.")
    print_status(found, advice=advice)
    if what_if:
        say("\nAgainst the record:" if moved else "\nNo outcome differs from the record's.")
        for difference in moved:
            say(f"  {difference.what}: {difference.before} → {difference.after}")


@app.command()
def status(project: ProjectOption = ".", json: JsonOption = False) -> None:
    """Show where things stand, and who must do what next."""
    found = api.status.shown_status(opened(project))
    warn([*found.cautions, *found.record_warnings, *found.format_warnings])
    if json:
        return print_json(api.as_json.status_json(found))
    print_status(found, process=True)


@app.command()
def check(project: ProjectOption = ".", json: JsonOption = False) -> None:
    """Find what is missing or inconsistent (exit status 1)."""
    found = api.problems.find_problems(opened(project))
    if json:
        print_json({"problems": [{"kind": kind} | asdict(p) for kind, problems in found.items() for p in problems]})
    else:
        for kind, problems in found.items():
            say("\n".join([kind.capitalize(), *(f"  {p.where}: {p.why} ({p.hint})" for p in problems)]))
        say(f"{counted(sum(map(len, found.values())), 'problem')}." if found else "No problems found.")
    raise typer.Exit(1 if found else 0)


class Format(StrEnum):
    pdf = "pdf"
    html = "html"
    docx = "docx"


@app.command()
def report(
    project: ProjectOption = ".",
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="By default, documents/ in the project.")] = None,
    document: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME", help="accreditation-plan, vv-plan, vv-report or accreditation-report; or a letter."
        ),
    ] = None,
    format: Annotated[Format, typer.Option(case_sensitive=False)] = Format.pdf,
    workers: WorkersOption = None,
    json: JsonOption = False,
) -> None:
    """Write drafts of the four documents, assessing first if needed.

    Example: vva report --document vv-report --out drafts
    """
    found = opened(project)
    with working(workers):
        written = api.documents.write_documents(
            found, out=out, names=document or (), format=format.value, progress=lambda name: tell(f"Writing the {name}")
        )
    warn(api.status.read_status(found).warnings)
    print_files(written, json=json)


@app.command()
def tui(
    project: Annotated[
        str | None, typer.Option("--project", metavar="X", help="By default, this folder or a choice.")
    ] = None,
    name: AsOption = None,
    keys: KeysOption = None,
    read_only: Annotated[bool, typer.Option("--read-only", help="Look, and write nothing to the project.")] = False,
) -> None:
    """Review and act, in the terminal."""
    from vva.tui.app import PanelApp

    found = api.projects.open_project(project or ".") if project or api.projects.Project(Path()).exists else None
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise VvaError("", "the TUI needs a terminal", "in a script, use 'vva status --json'")
    PanelApp(found, user=name, keys=keys, read_only=read_only).run()
