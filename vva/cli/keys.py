"""Commands for participants' keys."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from vva.cli.options import JsonOption, ProjectOption, opened
from vva.cli.output import print_json, print_table, say
from vva.cli.signer import Actor, KeysOption, PassphraseOption, ReasonOption, act_command, passphrase

if TYPE_CHECKING:
    from vva.process.motion import Rule

app = typer.Typer(help="Make, enrol and list the keys that sign.", no_args_is_help=True)

NameArgument = Annotated[str, typer.Argument(metavar="NAME", help="As the definition lists it.")]


@app.command()
def new(
    owner: NameArgument, keys: KeysOption = None, passphrase_file: PassphraseOption = None, json: JsonOption = False
) -> None:
    """Make your own key, outside any project.

    Example: vva key new "Stability expert"
    """
    from vva.process.keys import new_key, own_folder
    from vva.project.acts import key_fingerprint

    key = new_key(owner, passphrase(passphrase_file, "New passphrase: ", twice=True), keys or own_folder())
    if json:
        return print_json(
            {"key": str(key.file), "public": str(key.public_file), "fingerprint": key_fingerprint(key.public)}
        )
    say(f"Your key is {key.file}. Keep it to yourself.\nIts fingerprint is {key_fingerprint(key.public)}.")
    say(f"Next: send {key.public_file} to the AA, who enrols it with 'vva key enrol'.")


@app.command()
@act_command()
def enrol(actor: Actor, file: Annotated[Path, typer.Argument(metavar="FILE.pub")], reason: ReasonOption = "") -> "Rule":
    """As the AA, enrol a public key, or replace a lost one."""
    from vva.process.enrolment import enrol
    from vva.process.keys import read_public

    owner, key = read_public(file)
    by = actor.name if actor.record.state.roster.ever else actor.named or ""
    return partial(enrol, by=by, name=owner, key=key, reason=reason)


@app.command()
@act_command()
def withdraw(actor: Actor, owner: NameArgument, reason: ReasonOption = "") -> "Rule":
    """As the AA, end a participant's rights."""
    from vva.process.enrolment import withdraw

    return partial(withdraw, by=actor.name, name=owner, reason=reason)


@app.command("list")
def list_keys(project: ProjectOption = ".", json: JsonOption = False) -> None:
    """Show every key that was ever enrolled, and who has none."""
    from vva.project.acts import key_fingerprint
    from vva.workflows.acting import read_record

    record = read_record(opened(project))
    roster = record.state.roster
    standings = {
        m: "enrolled" if m == roster.members.get(m.name) else "replaced" if m.name in roster.members else "withdrawn"
        for m in roster.ever
    }
    standings |= {member: "not enrolled" for member in record.people.values() if not member.key}
    rows = [(m.name, m.office, m.key and key_fingerprint(m.key), standing) for m, standing in standings.items()]
    if json:
        return print_json(
            {"keys": [dict(zip(("name", "role", "fingerprint", "standing"), row, strict=True)) for row in rows]}
        )
    print_table(("Participant", "Role", "Fingerprint", "Standing"), rows)
