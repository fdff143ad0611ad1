"""Commands that start a project, and change its definition."""

import shlex
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from vva import api
from vva.cli.options import DryRunOption, JsonOption, ProjectOption, opened
from vva.cli.output import print_files, print_json, say, tell, warn
from vva.support.words import counted, listing

app = typer.Typer()


@app.command()
def demo(
    out: Annotated[Path, typer.Option(metavar="DIR", help="A new or empty folder.")],
    sample: Annotated[str, typer.Argument(metavar="[SAMPLE]", help="ropax, extrapolation or kvlcc2.")] = "ropax",
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The public data that kvlcc2 is judged against.")
    ] = None,
    keys: Annotated[
        Path | None, typer.Option(metavar="DIR", help="For its throwaway keys; by default, beside it.")
    ] = None,
    json: JsonOption = False,
) -> None:
    """Build a sample project, as far as the panel's vote.

    Example: vva demo --out demo
    """
    built = api.demo.build_demo(sample, out, data=data, keys=keys, progress=tell)
    warn(built.warnings)
    if json:
        signing = {"keys": str(built.keys), "passphrase": api.demo.PASSPHRASE} if built.keys else {}
        return print_json({"project": str(out), "documents": [str(path) for path in built.documents]} | signing)
    say(f"Built a sample project from {'public and ' if data else ''}synthetic data. Its documents:")
    say("\n".join(f"  {path}" for path in built.documents))
    say(f"The files that it was built from are in {out / 'source'}.")
    where = f"--project {shlex.quote(str(out))}"
    if built.keys is None:
        return say(f"Next: vva tui {where}")
    member = f'{where} --as "{built.voter}"' + (f" --keys {shlex.quote(str(keys))}" if keys else "")
    say(f"\nThe Accreditation Report awaits the ARP's vote. The throwaway keys are in {built.keys},")
    say(f"and the passphrase of each is '{api.demo.PASSPHRASE}'. To act as a panel member:")
    say(f"  vva status {where}\n  vva vote {built.use} yes {member}\n  vva tui {where}")


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="DIR")],
    definition: Annotated[
        Path | None, typer.Option("--from", metavar="FILE", help="A definition to start from.")
    ] = None,
    json: JsonOption = False,
) -> None:
    """Start a project, from a definition or a commented starter.

    Example: vva init ferry --from ferry.yaml
    """
    warn(api.definitions.init_project(folder, definition).warnings)
    starter = folder / api.definitions.STARTER_NAME
    if json:
        return print_json({"project": str(folder), "definition": str(definition or starter)})
    say(f"Created the project in {folder.resolve() if folder.name in ('', '..') else folder}.")
    if definition is None:
        say(f"Next: edit {starter}, then 'vva load {starter} --project {folder}'.")
    else:
        say(f"Next: 'vva import MANIFEST --project {folder}'.")


@app.command()
def load(
    file: Annotated[Path, typer.Argument(metavar="FILE")],
    project: ProjectOption = ".",
    dry_run: DryRunOption = False,
    overwrite: Annotated[bool, typer.Option("--overwrite", help="Even if it undoes another's later change.")] = False,
    json: JsonOption = False,
) -> None:
    """Apply a definition to the project, from YAML, Excel or ReqIF.

    Example: vva load project.yaml --dry-run
    """
    report = api.definitions.load_definition(opened(project), file, dry_run=dry_run, overwrite=overwrite)
    warn(report.warnings)
    if json:
        return print_json({"dry_run": dry_run} | asdict(report))
    for change in report.changes:
        say(change)
    if report.stale:
        say(f"{'This would go' if dry_run else 'Now'} stale: {listing(report.stale, most=20)}.")
    made = "would be made" if dry_run else "made"
    say(f"{counted(len(report.changes), 'change')} {made}." if report.changes else "No changes.")


@app.command()
def export(
    out: Annotated[Path, typer.Option(metavar="FILE", help="Its ending names the format: .yaml, .xlsx or .reqif.")],
    results: Annotated[bool, typer.Option("--results", help="Write the results instead, as .xlsx or .csv.")] = False,
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Write the project's definition, with its attachments; or its results.

    Example: vva export --out flow-down.xlsx
    """
    found = opened(project)
    files = api.documents.export_results(found, out, warn) if results else api.definitions.export_definition(found, out)
    print_files(files, json=json)


@app.command()
def move(
    to: Annotated[str, typer.Option(metavar="sqlite|ADDRESS", help="An address is postgresql://USER@HOST/DATABASE.")],
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Move the project's database to a PostgreSQL server, or back to SQLite.

    The password comes from $VVA_DB_PASSWORD or $PGPASSWORD. The files stay in the project's folder.
    """
    found = opened(project)
    old = api.projects.move(found, to)
    if json:
        return print_json({"database": str(found.database), "old": old})
    say(f"The database is now {found.database}. The old one is kept as {old}.")
