"""What holds for every command: its output, its status, its imports and its place in the manual."""

import os
import re
import subprocess
import sys

import pytest

from builders import ROOT, import_run, roll, start, write_run
from vva.cli import parser_of
from vva.cli.menu import MODULES


def test_users_text_cannot_drive_the_terminal(vva):
    start(vva, name="[bold]roll [/s] \x1b[2J")
    assert vva("status").out.splitlines()[0] == r"[bold]roll [/s] \x1b[2J"


@pytest.mark.parametrize(
    ("command", "unwanted"),
    [
        ("--help", {"typer", "sqlalchemy", "pydantic", "textual", "numpy"}),
        ("status", {"numpy", "alembic", "textual", "pyarrow"}),
    ],
)
def test_light_commands_import_nothing_heavy(vva, command, unwanted):
    start(vva)
    import_run(vva, write_run("m.csv", roll()))
    vva("assess")
    log = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "vva", command], capture_output=True, text=True, check=True
    )
    imported = set(re.findall(r"\| +(\w+)", log.stderr))
    assert "vva" in imported
    assert imported & {"scipy", "matplotlib", "weasyprint", *unwanted} == set()


def test_the_program_leaves_with_its_status_and_all_its_output(vva, monkeypatch):
    start(vva)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    done = subprocess.run([sys.executable, "-m", "vva", "check", "--json"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, vva("check", "--json", status=1).out)


@pytest.mark.parametrize(("command", "status"), [("--help", 0), ("verify", 0), ("check", 1), ("import", 2)])
def test_a_reader_that_has_gone_does_not_change_the_status(vva, command, status):
    start(vva)
    reading, writing = os.pipe()
    os.close(reading)
    arguments = [sys.executable, "-m", "vva", command, *["absent.csv"] * (command == "import")]
    with os.fdopen(writing) as pipe:
        assert subprocess.run(arguments, stdout=pipe, stderr=pipe).returncode == status


def test_every_command_and_option_is_documented():
    def spellings(command, name):
        yield from (option for parameter in command.params for option in parameter.opts if option.startswith("--"))
        for inner, child in getattr(command, "commands", {}).items():
            yield f"{name} {inner}"
            yield from spellings(child, f"{name} {inner}")

    manual = (ROOT / "docs/commands.md").read_text(encoding="utf-8")
    assert {word for name in MODULES for word in spellings(parser_of(name), "vva") if word not in manual} == set()
    assert [list(parser_of(name).commands) for name in MODULES] == [[name] for name in MODULES]
