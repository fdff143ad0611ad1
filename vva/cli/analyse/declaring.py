"""A command under `vva analyse` is only declared here. Its family of checks has a function of the same name."""

from collections.abc import Callable
from typing import Any

import typer

from vva import api
from vva.cli.options import Command, JsonOption, command_of, parameters_of, with_reading_options
from vva.cli.output import print_json, print_table, say, warn

app = typer.Typer(help="Run one analysis on files, with no project.", no_args_is_help=True)


def analysis(family: str, *shared: Command, reads_runs: bool = True) -> Callable[[Command], None]:
    """The command gets the options of each of `shared` too, and `--json`."""

    def declare(declared: Command) -> None:
        def run(json: bool, **options: Any) -> None:
            found = api.loose_files.analyse(family, declared.__name__, **options)
            warn(found.warnings)
            if json:
                return print_json(found.data | {"warnings": list(found.warnings)})
            for table in found.tables:
                _print(table)
            if found.finding:
                say(found.finding)

        command = command_of(declared, run, parameters_of(declared, *shared, _common))
        app.command()(with_reading_options(command) if reads_runs else command)

    return declare


def _common(json: JsonOption = False) -> None: ...


def _print(table: "api.shapes.Table") -> None:
    if table.title:
        say(table.title)
    print_table(table.columns, ([c if isinstance(c, str) else c.outcome or c.text for c in row] for row in table.rows))
    say(f"{table.note}\n" if table.note else "")
