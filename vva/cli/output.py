"""Printing. Users' text is never read as markup, and its control characters are spelt out."""

import errno
import json
import os
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TextIO

from vva.support.errors import VvaError
from vva.support.words import counted, printable

_MOST_PROBLEMS = 500


def _print(text: str, stream: TextIO) -> None:
    """When a reader such as `head` has had enough, the command still does its job, and its status is its own."""
    try:
        print(text, file=stream, flush=True)
    except OSError as error:
        # Windows calls a closed pipe an invalid argument.
        if not isinstance(error, BrokenPipeError) and (sys.platform, error.errno) != ("win32", errno.EINVAL):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def say(text: object = "") -> None:
    _print(printable(str(text)), sys.stdout)


def tell(text: str) -> None:
    """Progress, on standard error."""
    _print(printable(text), sys.stderr)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"warning: {warning}")


def print_json(data: object) -> None:
    _print(json.dumps(data, indent=2, allow_nan=False), sys.stdout)


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Plain columns that are never cut short, so that they can be searched and piped."""
    lines = [list(columns), *([" ".join(printable(str(cell)).split()) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        _print("  ".join(cell.ljust(width) for cell, width in zip(line, widths, strict=True)).rstrip(), sys.stdout)


def print_files(paths: Sequence[Path], *, json: bool) -> None:
    if json:
        return print_json({"files": [str(path) for path in paths]})
    for path in paths:
        say(path)


def report_error(error: VvaError) -> None:
    hints = set()
    for problem in error.problems[:_MOST_PROBLEMS]:
        tell(f"error: {replace(problem, hint='') if problem.hint in hints else problem}")
        hints.add(problem.hint)
    if len(error.problems) > 1:
        shown = f", of which the first {_MOST_PROBLEMS} are shown" if len(error.problems) > _MOST_PROBLEMS else ""
        tell(f"{counted(len(error.problems), 'problem')}{shown}; nothing was changed.")


@contextmanager
def progress_of(task: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal. In a log, a line for each tenth of a long task."""
    if not sys.stderr.isatty():

        def log(done: int, total: int) -> None:
            if total >= 20 and done and done % (total // 10) == 0:
                tell(f"{task}: {done:,} of {total:,}")

        yield log
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    with Progress(
        *Progress.get_default_columns(), MofNCompleteColumn(), console=Console(stderr=True), transient=True
    ) as bar:
        line = bar.add_task(task)
        yield lambda done, total: bar.update(line, completed=done, total=total)
