"""Commands that show what has happened: revisions, comments, changes and the log."""

import difflib
from dataclasses import asdict
from itertools import chain
from pathlib import Path
from typing import Annotated

import typer

from vva import api
from vva.cli.options import JsonOption, ProjectOption, opened
from vva.cli.output import print_json, print_table, say, tell

app = typer.Typer()


@app.command()
def documents(project: ProjectOption = ".", json: JsonOption = False) -> None:
    """List the issued revisions, and who signed each."""
    record = api.acts.read_record(opened(project))
    found = [api.as_json.revision_json(record, revision) for revision in chain(*record.revisions.values())]
    if json:
        return print_json({"revisions": found})
    if not found:
        return say("Nothing has been submitted. 'vva report' writes drafts, and 'vva status' says what comes next.")
    rows = []
    for revision in found:
        standing = f"{revision['standing']}, stale" if revision["stale"] else revision["standing"]
        acts = (revision["issued"], revision["answer"])
        signers = (f"{act['participant']}, {act['at'][:10]}" if act else "" for act in acts)
        rows.append((revision["document"], revision["revision"], standing, *signers, revision["pdf"]))
    print_table(("Document", "Revision", "Standing", "Signed by", "Answered by", "File"), rows)


@app.command()
def comments(
    project: ProjectOption = ".",
    only_open: Annotated[bool, typer.Option("--open", help="Leave out those that are closed.")] = False,
    json: JsonOption = False,
) -> None:
    """List comments and action items."""
    found = [c for c in api.acts.read_comments(opened(project)) if c.is_open or not only_open]
    if json:
        return print_json({"comments": [api.as_json.comment_json(comment) for comment in found]})
    for c in found:
        action = f", action for {c.assignee}{f' by {c.due}' if c.due else ''}" if c.assignee else ""
        say(f"{c.number}. {c.act.participant} on {c.act.subject}, {c.act.at[:10]}{action} ({c.standing})")
        say(f"   {c.act.reason}")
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
    found = api.revisions.diff(opened(project), document, old, new, versions, out)
    if out:
        tell(f"Wrote {out}")
    if json:
        return print_json({"comparisons": [asdict(comparison) for comparison in found]})
    for comparison in found:
        heading = f"{comparison.title}, from {comparison.before} to {comparison.after}:"
        say(heading if comparison.differences else f"{heading} no changes")
        for difference in comparison.differences:
            _print_difference(difference)
    if not found:
        say("Nothing has been submitted; 'vva log' lists the changes to the project.")


@app.command()
def log(project: ProjectOption = ".", json: JsonOption = False) -> None:
    """Show every change to the project, oldest first."""
    entries = api.projects.read_log(opened(project))
    if json:
        shown = "id", "at", "actor", "action", "summary", "details", "previous", "hash"
        return print_json({"entries": [entry.values_of(*shown) for entry in entries]})
    rows = ((entry.id, entry.at, entry.actor, entry.action, entry.summary) for entry in entries)
    print_table(("Entry", "Time", "By", "Action", "Change"), rows)


def _print_difference(found: "api.shapes.Difference") -> None:
    before, after = found.before or "", found.after or ""
    if "\n" in before + after or (found.action == "changed" and len(before + after) > 80):
        say(f"  {found.action} {found.what}:")
        for line in difflib.ndiff(before.splitlines(), after.splitlines()):
            if line[0] in "+-":
                say(f"    {line}")
    else:
        say(f"  {found.action} {found.what}: {f'{before} → {after}' if found.action == 'changed' else before or after}")
