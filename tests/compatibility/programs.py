"""An installed vva, run as a user runs it: in a process of its own, at its default settings."""

import json
import os
import shlex
import subprocess
import sysconfig
from dataclasses import dataclass
from pathlib import Path

TODAY = Path(sysconfig.get_path("scripts"))
# What the tests, make or the machine may have set, and a user would not.
_SETTINGS = ("VVA_", "OPENBLAS_NUM_THREADS", "PYTHONDONTWRITEBYTECODE")
_PATIENCE_S = 1200


@dataclass(frozen=True)
class Program:
    """`scripts` holds the `vva` to run. `home` takes the place of the user's configuration and cache folders."""

    scripts: Path
    home: Path

    @property
    def environment(self):
        kept = {name: value for name, value in os.environ.items() if not name.startswith(_SETTINGS)}
        if self.scripts != TODAY:
            # Or an old release could import today's code.
            kept.pop("PYTHONPATH", None)
        return kept | {
            "PATH": f"{self.scripts}{os.pathsep}{os.environ['PATH']}",
            "XDG_CONFIG_HOME": str(self.home / "config"),
            "XDG_CACHE_HOME": str(self.home / "cache"),
        }


def run(command, folder, environment=None, statuses=(0,)):
    words = [str(word) for word in command]
    done = subprocess.run(
        words,
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=_PATIENCE_S,
    )
    assert done.returncode in statuses, f"{shlex.join(words)}: status {done.returncode}\n{done.stdout}\n{done.stderr}"
    return done.stdout


def ask(program, folder, *arguments, **variables):
    """A command's JSON. Status 1 is an answer too: it means that the command found a problem, which the JSON names."""
    command = [program.scripts / "vva", *arguments, "--json"]
    statuses = (0, 1) if arguments[0] in ("check", "verify") else (0,)
    return json.loads(run(command, folder, program.environment | variables, statuses))


def take_to_decision(program, project, keys):
    """From where `vva demo` leaves a sample, everyone does what `vva status` asks of them and follows the results."""

    def sign(name, *arguments):
        ask(program, project, *arguments, "--as", name, "--keys", keys, VVA_PASSPHRASE="throwaway")

    def tasks(status, verb):
        found = [(task["people"], shlex.split(task["command"])) for task in status["next"]]
        return [(people, words[2]) for people, words in found if words[1] == verb]

    for people, use in tasks(ask(program, project, "status"), "vote"):
        for name in people:
            sign(name, "vote", use, "yes")
    confirmations = tasks(ask(program, project, "status"), "confirm")
    for (chair,), use in confirmations:
        sign(chair, "confirm", use)
    sign(chair, "approve", "accreditation-report")
    sign(chair, "submit", "recommendation-letter")
    status = ask(program, project, "status")
    usable = [use["id"] for use in status["intended_uses"] if use["recommendation"].startswith("use-")]
    for (authority,), use in tasks(status, "decide"):
        sign(authority, "decide", use, "accredit" if use in usable else "deny", "--reason", "As the panel advises.")


def assert_verified(verdict):
    assert verdict["problems"] == []
    assert verdict["ok"] is True
    assert verdict["complete"] is True, verdict["notes"]
