"""What every command of the process shares: who acts, with which key, and what they see before they sign."""

import getpass
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from vva import api
from vva.cli.options import (
    AsOption,
    Command,
    DryRunOption,
    JsonOption,
    KeysOption,
    ProjectOption,
    command_of,
    opened,
    parameters_of,
)
from vva.cli.output import print_json, say, tell
from vva.support.errors import VvaError

ReasonOption = Annotated[str, typer.Option("--reason", metavar="TEXT", help="It is recorded, and printed.")]
PassphraseOption = Annotated[
    Path | None, typer.Option("--passphrase-file", metavar="FILE", help="Read the passphrase from its first line.")
]


def act(app: typer.Typer, kind: str = "", *, signed: bool = True) -> Callable[[Command], None]:
    """Makes a command of a declaration. By default the kind of act is its name."""

    def declare(declared: Command) -> None:
        names = [parameter.name for parameter in parameters_of(declared)]

        def run(**arguments: Any) -> None:
            given = {name: value for name in names if (value := arguments.pop(name)) is not None}
            _act(kind or declared.__name__, given, **arguments)

        shared = (_acting, _signing) if signed else (_acting,)
        app.command(kind or None)(command_of(declared, run, parameters_of(declared, *shared)))

    return declare


def passphrase(file: Path | None, prompt: str, *, twice: bool = False) -> str:
    """Never from the command line, where other users and the shell's history would see it."""
    from vva.support.decoding import read_text
    from vva.support.files import require_file

    if file:
        require_file(file, limit_mb=1)
        return next(iter(read_text(file).text.splitlines()), "")
    if given := os.environ.get("VVA_PASSPHRASE"):
        return given
    if not sys.stdin.isatty():
        hint = "use --passphrase-file or $VVA_PASSPHRASE"
        raise VvaError("", "there is no terminal on which to ask for the passphrase", hint)
    typed = getpass.getpass(prompt)
    if twice and getpass.getpass("Once more: ") != typed:
        raise VvaError("", "the two passphrases differ", "try again")
    return typed


def _acting(project: ProjectOption = ".", actor: AsOption = None, json: JsonOption = False) -> None: ...


def _signing(
    keys: KeysOption = None, passphrase_file: PassphraseOption = None, dry_run: DryRunOption = False
) -> None: ...


def _act(
    kind: str,
    given: dict[str, Any],
    project: str,
    actor: str | None,
    json: bool,
    keys: Path | None = None,
    passphrase_file: Path | None = None,
    dry_run: bool = False,
) -> None:
    record = api.acts.read_record(opened(project))
    rule = api.acts.rule_of(kind, api.acts.acting_as(record, actor, keys, kind), **given)
    found = api.acts.prepare(record, rule, lambda title: tell(f"Writing the {title}"), dry_run=dry_run)
    key = None
    if found.needs_key:
        shown = api.acts.shown_before_signing(found)
        if dry_run and json:
            return print_json({"dry_run": True, "shown": shown, "covers": found.intent.covers})
        for label, text in shown:
            (say if dry_run else tell)(f"{label + ':':<12}{text}")
        if dry_run:
            return say("Nothing was signed.")
        key = api.keys.unlock(api.keys.key_file(found, keys), passphrase(passphrase_file, "Passphrase, to sign: "))
    signed, files = api.acts.sign(found, key), [str(path) for path in found.files]
    if json:
        return print_json({"dry_run": False, "act": api.as_json.act_json(signed), "files": files})
    say("\n  ".join([f"{'Signed' if key else 'Recorded'}: {found.intent.summary}.", *files]))
