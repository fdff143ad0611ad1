"""Commands that compute outcomes and show them."""

import shutil
import sys
import textwrap
from dataclasses import asdict
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from vva.cli.options import JsonOption, ProjectOption, opened
from vva.cli.output import print_files, print_json, say, tell, warn
from vva.errors import VvaError
from vva.words import counted

if TYPE_CHECKING:
    from vva.workflows.status import Status

app = typer.Typer()


class Format(StrEnum):
    pdf = "pdf"
    html = "html"


@app.command()
def assess(project: ProjectOption = ".", json: JsonOption = False) -> None:
    """Compute the outcome of every criterion."""
    from vva.assessment.assess import assess
    from vva.workflows.status import assessment_json, status_of

    found = status_of(assess(opened(project)))
    warn(found.warnings)
    print_json(assessment_json(found)) if json else _print_status(found)


@app.command()
def status(project: ProjectOption = ".", json: JsonOption = False) -> None:
    """Show where things stand, and who must do what next."""
    from vva.project.state import read_state
    from vva.workflows.status import status_json, status_of

    found = status_of(read_state(opened(project)))
    warn(found.record_warnings)
    print_json(status_json(found)) if json else _print_status(found, process=True)


@app.command()
def check(project: ProjectOption = ".", json: JsonOption = False) -> None:
    """Find what is missing or inconsistent (exit status 1)."""
    from vva.project.state import read_state
    from vva.workflows.findings import find_problems

    found = find_problems(read_state(opened(project)))
    if json:
        print_json({"problems": [{"kind": kind} | asdict(p) for kind, problems in found.items() for p in problems]})
    else:
        for kind, problems in found.items():
            say("\n".join([kind.capitalize(), *(f"  {p.where}: {p.why} ({p.hint})" for p in problems)]))
        say(f"{counted(sum(map(len, found.values())), 'problem')}." if found else "No problems found.")
    raise typer.Exit(1 if found else 0)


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
    json: JsonOption = False,
) -> None:
    """Write drafts of the four documents, assessing first if needed.

    Example: vva report --document vv-report --out drafts
    """
    from vva.documents.report import write_documents
    from vva.project.state import read_state
    from vva.workflows.status import status_of

    written = write_documents(
        opened(project),
        out=out,
        names=document or (),
        format=format.value,
        progress=lambda title: tell(f"Writing the {title}"),
    )
    warn(status_of(read_state(opened(project))).warnings)
    print_files(written, json=json)


@app.command()
def tui(project: ProjectOption = ".") -> None:
    """Follow any outcome down to its numbers, in the terminal."""
    from vva.project.state import read_state
    from vva.tui.app import PanelApp
    from vva.workflows.status import status_of

    found = status_of(read_state(opened(project)))
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise VvaError("", "the TUI needs a terminal", "in a script, use 'vva status --json'")
    PanelApp(found).run()


def _print_status(found: "Status", *, process: bool = False) -> None:
    from vva.assessment.recommendation import recommend
    from vva.assessment.result import outcome_label

    def wrapped(lead: str, text: str) -> None:
        width = shutil.get_terminal_size().columns if sys.stdout.isatty() else 10**6
        say(
            textwrap.fill(text, max(width, 60), initial_indent=lead, subsequent_indent=" " * min(len(lead), 30)) or lead
        )

    definition = found.state.definition
    say(definition.name + " (synthetic data)" * definition.synthetic)
    wrapped("", found.headline)
    for use in found.uses:
        say()
        wrapped(f"{outcome_label(use.outcome)}  {use.id}  ", use.text)
        for leaf in use.leaves():
            wrapped(f"  {outcome_label(leaf.outcome):<14}  {leaf.id}  ", leaf.reason)
        first, *later = found.standing_of(use)
        wrapped("  ", first)
        for reservation in recommend(use).reservations if use.outcome == "pass" else ():
            wrapped("    - ", reservation)
        for line in later:
            wrapped("  ", line)
    if not found.uses:
        say("No intended use is defined.")
    if not process:
        return
    if found.stale:
        say("\nStale:")
        for stale in found.stale:
            wrapped("  - ", str(stale))
    say(f"\nPhase: {found.agenda.phase}.{' Next:' * bool(found.agenda.tasks)}")
    for task in found.agenda.tasks:
        wrapped("  - ", f"{task.who[:1].upper()}{task.who[1:]} {'may' if task.optional else 'must'} {task.what}")
        say(f"      {task.command}")
