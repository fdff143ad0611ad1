"""Commands for participants' keys."""

from pathlib import Path
from typing import Annotated

import typer

from vva import api
from vva.cli.options import JsonOption, KeysOption, ProjectOption, opened
from vva.cli.output import print_json, print_table, say
from vva.cli.signing import PassphraseOption, ReasonOption, act, passphrase

app = typer.Typer(help="Make, enrol and list the keys that sign.", no_args_is_help=True)

NameArgument = Annotated[str, typer.Argument(metavar="NAME", help="As the definition lists it.")]


@app.command()
def new(
    owner: NameArgument, keys: KeysOption = None, passphrase_file: PassphraseOption = None, json: JsonOption = False
) -> None:
    """Make your own key, outside any project.

    Example: vva key new "Stability expert"
    """
    made = api.keys.make_key(owner, passphrase(passphrase_file, "New passphrase: ", twice=True), keys)
    if json:
        return print_json(made)
    say(f"Your key is {made['key']}. Keep it to yourself.\nIts fingerprint is {made['fingerprint']}.")
    say(f"Next: send {made['public']} to the AA, who enrols it with 'vva key enrol'.")


@act(app)
def enrol(file: Annotated[Path, typer.Argument(metavar="FILE.pub")], reason: ReasonOption = "") -> None:
    """As the AA, enrol a public key, or replace a lost one."""


@act(app)
def withdraw(name: NameArgument, reason: ReasonOption = "") -> None:
    """As the AA, end a participant's rights."""


@app.command("list")
def list_keys(project: ProjectOption = ".", json: JsonOption = False) -> None:
    """Show every key that was ever enrolled, and who has none."""
    found = api.keys.list_keys(opened(project))
    if json:
        return print_json({"keys": found})
    print_table(("Participant", "Role", "Fingerprint", "Standing"), (list(key.values()) for key in found))
