"""Commands that show the record of the process."""

import difflib
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from vva.cli.options import JsonOption, ProjectOption, opened
from vva.cli.output import print_json, print_table, say, tell
from vva.errors import VvaError

if TYPE_CHECKING:
    from vva.process.changes import Difference

app = typer.Typer()


@app.command()
def documents(project: ProjectOption = ".", json: JsonOption = False) -> None:
    """List the issued revisions, and who signed each."""
    from vva.workflows.acting import read_record
    from vva.workflows.process_status import revision_json

    record = read_record(opened(project))
    found = [revision_json(record, revision) for own in record.revisions.values() for revision in own]
    if json:
        return print_json({"revisions": found})
    if not found:
        return say("Nothing has been submitted. 'vva report' writes drafts, and 'vva status' says what comes next.")
    rows = (
        (
            r["document"],
            r["revision"],
            r["standing"] + ", stale" * bool(r["stale"]),
            *(f"{act['participant']}, {act['at'][:10]}" if act else "" for act in (r["issued"], r["answer"])),
            r["pdf"],
        )
        for r in found
    )
    print_table(("Document", "Revision", "Standing", "Signed by", "Answered by", "File"), rows)


@app.command()
def comments(
    project: ProjectOption = ".",
    only_open: Annotated[bool, typer.Option("--open", help="Leave out those that are closed.")] = False,
    json: JsonOption = False,
) -> None:
    """List comments and action items."""
    from vva.process.comments import comments_of
    from vva.project.state import read_state
    from vva.workflows.process_status import comment_json

    found = [c for c in comments_of(read_state(opened(project)).roster.acts) if c.is_open or not only_open]
    if json:
        return print_json({"comments": [comment_json(comment) for comment in found]})
    for c in found:
        action = f", action for {c.assignee}{f' by {c.due}' * bool(c.due)}" * bool(c.assignee)
        say(
            f"{c.number}. {c.act.participant} on {c.act.subject}, {c.act.at[:10]}{action} "
            f"({c.standing})\n   {c.act.reason}"
        )
        if c.disposition and c.disposition.reason:
            say(f"   {c.disposition.participant}: {c.disposition.reason}")
    if not found:
        say("There are none.")


@app.command()
def diff(
    document: Annotated[
        str | None, typer.Argument(metavar="[DOCUMENT]", help="By default, all that were submitted.")
    ] = None,
    old: Annotated[int | None, typer.Option("--from", metavar="N", help="By default, the approved revision.")] = None,
    new: Annotated[int | None, typer.Option("--to", metavar="N", help="By default, the record as it is now.")] = None,
    versions: Annotated[
        tuple[str, str] | None,
        typer.Option(metavar="OLD NEW", help="Show the outcomes that moved between code versions."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="FILE", help="Also write a page to print: .pdf or .html.")] = None,
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Show what changed since approval, or between revisions.

    Example: vva diff vv-plan --from 1 --to 2 --out changes.pdf
    """
    from vva.workflows.acting import read_record
    from vva.workflows.diffing import compare_revisions, compare_versions

    if versions and (document or old or new):
        raise VvaError("--versions", "it compares outcomes, not revisions", "leave out the document, --from and --to")
    record = read_record(opened(project))
    found = compare_versions(record, *versions) if versions else compare_revisions(record, document, old, new)
    if out:
        from vva.documents.diff_page import write_diff

        write_diff(record.state, found, out)
        tell(f"Wrote {out}")
    if json:
        return print_json({"comparisons": [asdict(comparison) for comparison in found]})
    for comparison in found:
        say(
            f"{comparison.title}, from {comparison.before} to "
            f"{comparison.after}:{' no changes' * (not comparison.differences)}"
        )
        for difference in comparison.differences:
            _print_difference(difference)
    if not found:
        say("Nothing has been submitted; 'vva log' lists the changes to the project.")


@app.command()
def log(project: ProjectOption = ".", json: JsonOption = False) -> None:
    """Show every change to the project, oldest first."""
    from vva.project.state import read_log

    entries = read_log(opened(project))
    if json:
        shown = "id", "at", "actor", "action", "summary", "details", "previous", "hash"
        return print_json({"entries": [entry.values_of(*shown) for entry in entries]})
    print_table(
        ("Entry", "Time", "By", "Action", "Change"), ((e.id, e.at, e.actor, e.action, e.summary) for e in entries)
    )


def _print_difference(found: "Difference") -> None:
    before, after = found.before or "", found.after or ""
    if "\n" in before + after or (found.action == "changed" and len(before + after) > 80):
        say(f"  {found.action} {found.what}:")
        for line in difflib.ndiff(before.splitlines(), after.splitlines()):
            if line[0] in "+-":
                say(f"    {line}")
    else:
        say(f"  {found.action} {found.what}: {f'{before} → {after}' if found.action == 'changed' else before or after}")
