"""Commands that take a project from one release of vva to the next: its methods, and its format."""

from typing import Annotated

import typer

from vva import api
from vva.cli.options import DryRunOption, JsonOption, ProjectOption, opened
from vva.cli.output import print_json, say, tell, warn
from vva.support.words import listing

app = typer.Typer()


@app.command()
def methods(
    project: ProjectOption = ".",
    adopt: Annotated[bool, typer.Option("--adopt", help="Adopt the latest edition. It cannot be undone.")] = False,
    dry_run: DryRunOption = False,
    json: JsonOption = False,
) -> None:
    """Show the project's edition of the methods, and what the latest would change.

    Example: vva methods --adopt --dry-run
    """
    report = api.editions.compare_editions(opened(project), tell)
    outdated = report.edition != report.latest
    if adopted := adopt and outdated and not dry_run:
        api.editions.adopt(report)
    if json:
        return print_json(report.as_json(adopted=adopted))
    if outdated:
        _print_adoption(report, adopted=adopted)
    else:
        say(f"The project uses edition {report.edition} of the methods, which is the latest.")
    for caution in (*report.faults, *report.overruled):
        say(f"\ncaution: {caution}")
    sharing = f"Everyone who shares the project then needs vva {report.needed_vva} or later."
    if adopted:
        say(f"\nThe reports will disclose this.{' Now run: vva assess' if report.adoption.changed else ''}")
    elif outdated:
        say(f"\nNothing was changed. 'vva methods --adopt' adopts edition {report.latest}, for good. {sharing}")


def _print_adoption(report: "api.editions.EditionReport", *, adopted: bool) -> None:
    old, new, found, stale = report.edition, report.latest, report.adoption, report.stale
    if adopted:
        say(f"The project has adopted edition {new} of the methods, in place of edition {old}. What is new:")
    else:
        say(f"The project uses edition {old} of the methods. The latest is edition {new}. What is new:")
    for default in found.defaults:
        say(f"  - {default.why} ({default})")
    if found.moved:
        say("\nOutcomes that move:" if adopted else "\nOutcomes that would move:")
        for line in report.moves(most=len(found.moved)):
            say(f"  - {line}")
    else:
        say(f"\nIn the record as it now is, no outcome {'moves' if adopted else 'would move'}.")
    if found.changed:
        say(f"\nThe results of {listing(found.changed, most=30)} {'change' if adopted else 'would change'}.")
    if stale:
        say("Now stale:" if adopted else "That would make stale:")
        for thing in stale:
            say(f"  - {thing.what}{thing.consequence}")


@app.command()
def upgrade(project: ProjectOption = ".", dry_run: DryRunOption = False, json: JsonOption = False) -> None:
    """Bring the project to this vva's format, which an older vva cannot open. No outcome changes."""
    found, warnings = api.projects.upgrade(opened(project), dry_run=dry_run)
    warn(warnings)
    if json:
        return print_json(found)
    say(f"The project has format {found['format']}{'' if warnings else ', which is the latest'}.")
