"""`vva.open` and `vva.create`. Bad input raises `VvaError`, and leaves the project as it was."""

import inspect
import os
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypedDict, Unpack

from vva import api
from vva.api.results import Assessment, Result
from vva.project import database
from vva.project.consistency import unknown
from vva.project.state import read_state
from vva.support.errors import VvaError, VvaWarning, refuse
from vva.support.words import listing, printable
from vva.support.workers import Crew, working

if TYPE_CHECKING:
    from pandas import DataFrame

    from vva.evidence.importer import ImportReport

PathLike = str | os.PathLike[str]


class Options(TypedDict, total=False):
    """What `vva import` takes as options, under the names that they have in a manifest."""

    source: str
    condition: str
    code_version: str
    kind: str
    variant: str
    profile: str
    columns: str | Mapping[str, str]
    derive: str | Mapping[str, str]
    dt_s: float
    scale: float
    density_ratio: float
    skip_s: float
    heading_zero: str
    lowpass_hz: float
    capsize_deg: float
    accept: str | Sequence[str]
    sheet: str
    encoding: str


@dataclass(frozen=True)
class Imported:
    """How many runs and results were added, known, and replaced or withdrawn; and the definition's `changes`."""

    added: int
    known: int
    replaced: int
    changes: tuple[str, ...]
    warnings: tuple[str, ...]


class Project:
    """Each method reads the record afresh. Only `load`, the imports, `assess` and `write_documents` change it."""

    def __init__(self, folder: PathLike = ".", *, workers: int | None = None) -> None:
        self.folder = database.open_project(Path(folder)).folder.absolute()
        self._stored = database.Project(self.folder, agrees=_warned_of, tell=_warn)
        self._workers = workers

    def load(self, definition: PathLike | Mapping[str, Any], *, dry_run: bool = False) -> list[str]:
        """Applies a definition, from a file or as the data that one would hold. Returns the changes in words."""
        report = api.definitions.load_definition(self._stored, _source(definition), dry_run=dry_run)
        _warn(*report.warnings)
        return list(map(str, report.changes))

    def import_files(
        self,
        table: PathLike,
        *,
        replace: bool = False,
        add: bool = False,
        dry_run: bool = False,
        **options: Unpack[Options],
    ) -> Imported:
        """All or nothing. `table` is a manifest, a table of results, a file-name pattern, or one run's file."""
        mode = api.imports.mode_of(replace=replace, add=add)
        with self._working():
            return _imported(api.imports.import_files(self._stored, Path(table), options, mode=mode, dry_run=dry_run))

    def import_frames(
        self,
        frames: "DataFrame | Mapping[str, DataFrame]",
        *,
        replace: bool = False,
        add: bool = False,
        dry_run: bool = False,
        **options: Unpack[Options],
    ) -> Imported:
        """A run, runs of one condition by their names, or a table of results: screened, hashed and logged as files."""
        named = frames if isinstance(frames, Mapping) else {"": frames}
        mode = api.imports.mode_of(replace=replace, add=add)
        with self._working():
            return _imported(api.imports.import_frames(self._stored, named, options, mode=mode, dry_run=dry_run))

    def assess(self) -> Assessment:
        """Computes and records every outcome that is missing or out of date."""
        with self._working():
            return _assessment(api.status.assessed_status(self._stored))

    def what_if(self, changes: Mapping[str, object]) -> Assessment:
        """The outcomes under other limits, such as `{"roll.physical_limit": 25}`. Nothing is recorded."""
        if not isinstance(changes, Mapping):
            raise VvaError("what_if", "it takes keys with their values", 'write {"pass_percent": 80}')
        supposed = tuple(f"{key}={_as_typed(value)}" for key, value in changes.items())
        with self._working():
            status, moved = api.status.supposed_status(self._stored, supposed)
        return _assessment(status, supposed, tuple(f"{move.what}: {move.before} → {move.after}" for move in moved))

    def outcomes(self) -> "DataFrame":
        """As recorded: a row for each criterion. One that is out of date is not assessed."""
        return _assessment(api.status.read_status(self._stored)).outcomes()

    def comparisons(self) -> "DataFrame":
        """As recorded: a row for each criterion, condition, channel and statistic."""
        return _assessment(api.status.read_status(self._stored)).comparisons()

    def result(self, criterion: str) -> Result:
        """As recorded: one criterion's outcome, tables and figures."""
        return _assessment(api.status.read_status(self._stored)).result(criterion)

    def runs(self) -> "DataFrame":
        """A row for each run that was ever imported. Those count whose `standing` is active."""
        return api.frames.runs(read_state(self._stored))

    def statistics(self) -> "DataFrame":
        """A row for each condition, source, channel and statistic, with its sampling interval."""
        with self._working():
            return api.frames.statistics(read_state(self._stored))

    def history(self, run: int | str) -> "DataFrame":
        """`time` and each channel of a run, by its number or its file's name. `attrs["units"]` has their units."""
        return api.frames.history(read_state(self._stored), run)

    def write_documents(
        self, *names: str, out: PathLike | None = None, format: Literal["pdf", "html", "docx"] = "pdf"
    ) -> list[Path]:
        """Drafts of those named, such as "vv-report", or else of all four. Assesses first if that is needed."""
        refuse(unknown("format", format, ("pdf", "html", "docx"), "format"))
        folder = None if out is None else Path(out).expanduser()
        with self._working():
            written = api.documents.write_documents(
                self._stored, out=folder, names=list(map(str, names)), format=format
            )
        _warn(*api.status.read_status(self._stored).warnings)
        return written

    def __repr__(self) -> str:
        return f"vva.open({str(self.folder)!r})"

    def _repr_html_(self) -> str:
        return Assessment(api.status.read_status(self._stored))._repr_html_()

    @contextmanager
    def _working(self) -> Iterator[None]:
        with ExitStack() as stack:
            if self._workers:
                stack.enter_context(working(self._workers))
                stack.enter_context(Crew())
            yield


def open(folder: PathLike = ".", *, workers: int | None = None) -> Project:
    """A project by its folder, or by its name under $VVA_PROJECTS. It starts processes only if given `workers`."""
    return Project(folder, workers=workers)


def create(folder: PathLike, definition: PathLike | Mapping[str, Any] | None = None) -> Project:
    """A new project, from a definition's file or its data; or else from a commented starter in the folder."""
    path = Path(folder).expanduser()
    _warn(*api.definitions.init_project(path, None if definition is None else _source(definition)).warnings)
    return Project(path)


def _source(definition: PathLike | Mapping[str, Any]) -> Path | Mapping[str, Any]:
    return definition if isinstance(definition, Mapping) else Path(definition).expanduser()


def _as_typed(value: object) -> str:
    return f"[{', '.join(map(str, value))}]" if isinstance(value, list | tuple) else str(value)


def _imported(report: "ImportReport") -> Imported:
    _warn(*report.warnings)
    return Imported(
        report.added,
        report.known,
        len(report.replaced) + len(report.withdrawn),
        tuple(report.changes),
        tuple(report.warnings),
    )


def _assessment(status: "api.status.Status", supposed: tuple[str, ...] = (), moved: tuple[str, ...] = ()) -> Assessment:
    due = f"there is no current result for {listing(status.due)}; call assess()" if status.due else ""
    _warn(*filter(None, (due, status.later_edition)), *status.warnings)
    return Assessment(status, supposed, moved)


def _warn(*texts: str) -> None:
    """From the user's own line, wherever in vva this is called."""
    level, frame = 1, inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in ("vva", "contextlib"):
        level, frame = level + 1, frame.f_back
    for text in texts:
        warnings.warn(printable(text), VvaWarning, stacklevel=level)


def _warned_of(upgrade: str) -> bool:
    _warn(upgrade)
    return True
