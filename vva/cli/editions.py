"""Commands that take a project from one release of vva to the next: its methods, and its format."""

from dataclasses import asdict
from typing import TYPE_CHECKING, Annotated

import typer

from vva.cli.options import DryRunOption, JsonOption, ProjectOption, opened
from vva.cli.output import print_json, say, tell, warn

if TYPE_CHECKING:
    from vva.process.adoption import Adoption
    from vva.process.staleness import Stale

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
    from vva.assessment.editions import EDITIONS, latest_edition
    from vva.process import adoption
    from vva.process.known_faults import accredited_faults, overruled
    from vva.process.proceedings import proceedings_of
    from vva.project.state import read_state

    state, latest = read_state(opened(project)), latest_edition()
    outdated = adoption.is_outdated(state)
    if outdated:
        tell(f"Comparing edition {state.edition} with edition {latest}")
    found = adoption.adoption_of(state)
    stale, adopted = adoption.newly_stale(found), adopt and outdated and not dry_run
    cautions = [*map(str, accredited_faults(proceedings_of(state))), *overruled(state)]
    if adopted:
        adoption.adopt(found)
    if json:
        return print_json(
            {
                "edition": latest if adopted else state.edition,
                "latest": latest,
                "moved": [asdict(difference) for difference in found.moved],
                "changed": found.changed,
                "stale": [{"kind": own.kind, "subject": own.subject, "what": own.what} for own in stale],
                "settings": [asdict(new) for new in found.defaults],
                "cautions": cautions,
                "adopted": adopted,
            }
        )
    if outdated:
        _print_adoption(found, stale, adopted=adopted)
    else:
        say(f"The project uses edition {state.edition} of the methods, which is the latest.")
    for caution in cautions:
        say(f"\ncaution: {caution}")
    sharing = f"Everyone who shares the project then needs vva {EDITIONS[latest].since} or later."
    if adopted:
        say(f"\nThe reports will disclose this.{' Now run: vva assess' if found.changed else ''}")
    elif outdated:
        say(f"\nNothing was changed. 'vva methods --adopt' adopts edition {latest}, for good. {sharing}")


def _print_adoption(found: "Adoption", stale: "list[Stale]", *, adopted: bool) -> None:
    from vva.process.known_faults import moves_in_words
    from vva.words import listing

    old, new = found.before.edition, found.after.edition
    if adopted:
        say(f"The project has adopted edition {new} of the methods, in place of edition {old}. What is new:")
    else:
        say(f"The project uses edition {old} of the methods. The latest is edition {new}. What is new:")
    for default in found.defaults:
        say(f"  - {default.why} ({default})")
    if found.moved:
        say("\nOutcomes that move:" if adopted else "\nOutcomes that would move:")
        for line in moves_in_words(found.moved, most=len(found.moved)):
            say(f"  - {line}")
    else:
        say(f"\nIn the record as it now is, no outcome {'moves' if adopted else 'would move'}.")
    if found.changed:
        say(f"\nThe results of {listing(found.changed, most=30)} {'change' if adopted else 'would change'}.")
    if stale:
        say("Now stale:" if adopted else "That would make stale:")
        for own in stale:
            say(f"  - {own.what}{own.consequence}")


@app.command()
def upgrade(project: ProjectOption = ".", dry_run: DryRunOption = False, json: JsonOption = False) -> None:
    """Bring the project to this vva's format, which an older vva cannot open. No outcome changes."""
    from vva.project.database import SCHEMA_REVISION, stored_format, upgrade_project, upgrade_warning

    found = opened(project)
    old = stored_format(found)
    if not dry_run:
        upgrade_project(found)
    elif old != SCHEMA_REVISION:
        warn([upgrade_warning(old)])
    now = stored_format(found)
    if json:
        return print_json({"format": now, "latest": SCHEMA_REVISION, "upgraded": now != old})
    say(f"The project has format {now}{', which is the latest' if now == SCHEMA_REVISION else ''}.")
