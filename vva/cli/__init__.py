"""The command line. It parses and prints; each command imports only what it uses, and holds no rule of its own."""

import atexit
import gc
import importlib
import os
import sys
from contextlib import suppress
from functools import cache
from typing import Any

from vva import __version__
from vva.cli.menu import GROUPS, MODULES, overview
from vva.support.scratch import confine_temporary_files


def run() -> None:
    """The program. What is set here suits a short-lived process, and so is left out of `main`."""
    # Collecting garbage while the libraries load takes a quarter of that time, and finds none.
    gc.set_threshold(500_000, 20, 20)
    # Work is spread over processes. Threads inside numpy would only compete with them.
    for name in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    # Or pydantic would search every installed library for plug-ins.
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "1")
    status: list[object] = []
    # Registered first, it runs after all else that must be done at exit.
    atexit.register(_leave, status)
    # Where a stream is closed, as under a scheduler, Python has None, and would print progress among the results.
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "r+", encoding="utf-8"))  # noqa: PTH123, SIM115
    try:
        confine_temporary_files()
        main()
    except KeyboardInterrupt:
        # While the command was still loading.
        status.append(130)
        sys.exit(130)
    except SystemExit as leaving:
        status.append(leaving.code)
        raise


def _leave(status: list[object]) -> None:
    """Without taking every module and record apart first, which is a twentieth of a short command's time."""
    if status and isinstance(status[0], int):
        with suppress(OSError, ValueError, AttributeError):
            for stream in (sys.stdout, sys.stderr):
                with suppress(BrokenPipeError):
                    stream.flush()
            os._exit(status[0])


def main(arguments: list[str] | None = None) -> None:
    """Exit status: 0 the command did its job, 1 a check found a problem, 2 bad input or a refused action."""
    _set_encodings()
    arguments = sys.argv[1:] if arguments is None else arguments
    first = arguments[0] if arguments else ""
    if first in ("", "-h", "--help", "--version"):
        with suppress(BrokenPipeError):
            print(f"vva {__version__}" if first == "--version" else overview())
        sys.exit(0 if first else 2)

    from vva.cli.output import report_error
    from vva.support.errors import VvaError
    from vva.support.words import near
    from vva.support.workers import Crew, keep_freed_memory, working

    try:
        if first not in MODULES:
            match = None if first.startswith("-") else near(first, MODULES)
            hint = f"did you mean '{match}'?" if match else "the command comes first; 'vva --help' lists them"
            raise VvaError(first, "no such command", hint)
        keep_freed_memory()
        with working(), Crew():
            # Given its arguments, Typer does not expand them on Windows, as it would even a --reason.
            parser_of(first).main(arguments, prog_name="vva")
    except VvaError as error:
        report_error(error)
        sys.exit(2)
    except OSError as error:
        hint = "check the path, its permissions and the disk"
        report_error(VvaError(error.filename or "", error.strerror or str(error), hint))
        sys.exit(2)


def _set_encodings() -> None:
    """A file or a pipe gets UTF-8, and not the system's code page, unless $PYTHONIOENCODING names another."""
    chosen = os.environ.get("PYTHONIOENCODING", "").partition(":")[0]
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            # A terminal without σ or ✓ gets a stand-in for them, not a crash.
            reconfigure(encoding=None if chosen or stream.isatty() else "utf-8", errors="backslashreplace")


@cache
def parser_of(name: str) -> Any:
    """Of `vva`, with just this command."""
    import typer

    from vva.cli.file_arguments import expand_files

    commands = importlib.import_module(f"vva.cli.{MODULES[name]}").app
    settings = {"help_option_names": ["-h", "--help"]}
    app = typer.Typer(add_completion=False, rich_markup_mode=None, context_settings=settings)
    if name in GROUPS:
        app.add_typer(commands, name=name)
    else:
        every = commands.registered_commands
        app.registered_commands = [command for command in every if (command.name or command.callback.__name__) == name]
    return typer.main.get_group(expand_files(app))
