"""What every command of the process shares: who acts, with which key, and what they see before they sign."""

import functools
import getpass
import inspect
import os
import sys
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from vva.cli.options import DryRunOption, JsonOption, ProjectOption, opened
from vva.cli.output import print_json, say, tell
from vva.errors import VvaError

if TYPE_CHECKING:
    from vva.process.motion import Rule
    from vva.process.proceedings import Proceedings
    from vva.project.database import Project

AsOption = Annotated[str | None, typer.Option("--as", metavar="NAME", help="The participant who acts.")]
KeysOption = Annotated[Path | None, typer.Option("--keys", metavar="DIR", help="The folder of your key.")]
ReasonOption = Annotated[str, typer.Option("--reason", metavar="TEXT", help="It is recorded, and printed.")]
PassphraseOption = Annotated[
    Path | None, typer.Option("--passphrase-file", metavar="FILE", help="Read the passphrase from its first line.")
]
_COMMON = {"project": (ProjectOption, "."), "name": (AsOption, None), "json": (JsonOption, False)}
_SIGNING = {"keys": (KeysOption, None), "passphrase_file": (PassphraseOption, None), "dry_run": (DryRunOption, False)}


@dataclass(frozen=True)
class Actor:
    record: "Proceedings"
    named: str | None
    folders: list[Path]

    @property
    def project(self) -> "Project":
        return self.record.state.project

    @property
    def name(self) -> str:
        from vva.workflows.acting import acting_as

        return acting_as(self.record, self.named, self.folders)


def act_command(*, signed: bool = True) -> Callable[[Callable[..., "Rule"]], Callable[..., None]]:
    """Makes a command of a function from an `actor` and its own arguments to a rule."""

    def decorate(command: Callable[..., "Rule"]) -> Callable[..., None]:
        signature, shared = inspect.signature(command), _COMMON | (_SIGNING if signed else {})
        parameters = [parameter for parameter in signature.parameters.values() if parameter.name != "actor"]
        for key, (annotation, default) in shared.items():
            parameters.append(
                inspect.Parameter(key, inspect.Parameter.KEYWORD_ONLY, default=default, annotation=annotation)
            )

        @functools.wraps(command)
        def run(**arguments: Any) -> None:
            given = {key: arguments.pop(key) for key in shared}
            _act(functools.partial(command, **arguments), **given)

        run.__signature__ = signature.replace(parameters=parameters, return_annotation=None)  # type: ignore[attr-defined]
        run.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return run

    return decorate


def passphrase(file: Path | None, prompt: str, *, twice: bool = False) -> str:
    """Never from the command line, where other users and the shell's history would see it."""
    from vva.decoding import read_text
    from vva.files import require_file

    if file:
        require_file(file, limit_mb=1)
        return next(iter(read_text(file).text.splitlines()), "")
    if given := os.environ.get("VVA_PASSPHRASE"):
        return given
    if not sys.stdin.isatty():
        raise VvaError(
            "", "there is no terminal on which to ask for the passphrase", "use --passphrase-file or $VVA_PASSPHRASE"
        )
    typed = getpass.getpass(prompt)
    if twice and getpass.getpass("Once more: ") != typed:
        raise VvaError("", "the two passphrases differ", "try again")
    return typed


def _act(
    rule_for: Callable[..., "Rule"],
    project: str,
    name: str | None,
    json: bool,
    keys: Path | None = None,
    passphrase_file: Path | None = None,
    dry_run: bool = False,
) -> None:
    from vva.process.keys import key_file, key_folders, unlock
    from vva.process.signing import shown_before_signing
    from vva.workflows import acting
    from vva.workflows.process_status import act_json

    record = acting.read_record(opened(project))
    actor = Actor(record, name, key_folders(record.state.project, keys))
    rule = rule_for(actor=actor)
    found = acting.prepare(record, rule, lambda title: tell(f"Writing the {title}"), dry_run=dry_run)
    key = None
    if acting.needs_key(found):
        shown = shown_before_signing(found)
        if dry_run and json:
            return print_json({"dry_run": True, "shown": shown, "covers": found.motion.covers})
        for label, text in shown:
            (say if dry_run else tell)(f"{label + ':':<12}{text}")
        if dry_run:
            return say("Nothing was signed.")
        key = unlock(key_file(found.motion.by, actor.folders), passphrase(passphrase_file, "Passphrase, to sign: "))
    act = acting.sign(found, key)
    if json:
        return print_json({"dry_run": False, "act": act_json(act), "files": [str(path) for path in found.files]})
    say(f"{'Signed' if key else 'Recorded'}: {found.motion.summary}.")
    for path in found.files:
        say(f"  {path}")
