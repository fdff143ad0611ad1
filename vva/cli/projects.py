"""Commands that start a project, and change its definition."""

import shlex
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from vva.cli.options import DryRunOption, JsonOption, ProjectOption, opened
from vva.cli.output import print_files, print_json, say, tell, warn
from vva.words import counted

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
    from vva.workflows.acting import read_record
    from vva.workflows.demo import build_demo
    from vva.workflows.demo_process import PASSPHRASE

    built = build_demo(sample, out, data=data, keys=keys, progress=tell)
    warn(built.warnings)
    if json:
        signing = {"keys": str(built.keys), "passphrase": PASSPHRASE} if built.keys else {}
        return print_json({"project": str(out), "documents": [str(path) for path in built.documents]} | signing)
    say(
        "\n".join(
            [
                f"Built a sample project from {'public and ' * bool(data)}synthetic data. Its documents:",
                *(f"  {p}" for p in built.documents),
            ]
        )
    )
    say(f"The files that it was built from are in {out / 'source'}.")
    where = f"--project {shlex.quote(str(out))}"
    if built.keys is None:
        return say(f"Next: vva tui {where}")
    record = read_record(built.project)
    member = f'{where} --as "{record.holders(["arp"])[-1]}"' + f" --keys {shlex.quote(str(keys))}" * bool(keys)
    say(f"\nThe Accreditation Report awaits the ARP's vote. The throwaway keys are in {built.keys},")
    say(f"and the passphrase of each is '{PASSPHRASE}'. To act as a panel member:")
    say(f"  vva status {where}\n  vva vote {record.definition.intended_uses[-1].id} yes {member}\n  vva tui {where}")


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
    from vva.workflows.loading import STARTER_NAME, init_project

    warn(init_project(folder, definition).warnings)
    if json:
        return print_json({"project": str(folder), "definition": str(definition or folder / STARTER_NAME)})
    say(f"Created the project in {folder.resolve() if folder.name in ('', '..') else folder}.")
    if definition is None:
        say(f"Next: edit {folder / STARTER_NAME}, then 'vva load {folder / STARTER_NAME} --project {folder}'.")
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
    from vva.workflows.loading import load_definition

    report = load_definition(opened(project), file, dry_run=dry_run, overwrite=overwrite)
    warn(report.warnings)
    if json:
        return print_json(
            {"dry_run": dry_run, "changes": [asdict(c) for c in report.changes], "warnings": report.warnings}
        )
    for change in report.changes:
        say(change)
    say(
        f"{counted(len(report.changes), 'change')} {'would be made' if dry_run else 'made'}."
        if report.changes
        else "No changes."
    )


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
    from vva.workflows.exporting import export_definition, export_results

    found = opened(project)
    print_files(export_results(found, out, warn) if results else export_definition(found, out), json=json)


@app.command()
def move(
    to: Annotated[str, typer.Option(metavar="sqlite|ADDRESS", help="An address is postgresql://USER@HOST/DATABASE.")],
    project: ProjectOption = ".",
    json: JsonOption = False,
) -> None:
    """Move the project's database to a PostgreSQL server, or back to SQLite.

    The password comes from $VVA_DB_PASSWORD or $PGPASSWORD. The files stay in the project's folder.
    """
    from vva.project.moving import move_database

    found = opened(project)
    old = move_database(found, to)
    if json:
        return print_json({"database": str(found.database), "old": old})
    say(f"The database is now {found.database}. The old one is kept as {old}.")
