"""Importing evidence. The options `stated` are named as in a manifest, and hold where that is silent."""

from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from vva.api.loose_files import reading_of
from vva.evidence.importer import ImportReport, import_evidence
from vva.evidence.requests import ImportOptions, Mode
from vva.process.overview import keep_overview
from vva.project.consistency import unknown
from vva.project.database import Project
from vva.project.reading import Reading
from vva.support.errors import Problem, VvaError, refuse

if TYPE_CHECKING:
    from pandas import DataFrame


def import_files(project: Project, table: str | Path, stated: Mapping[str, object], **how: Any) -> ImportReport:
    return _with_overview(project, import_evidence(project, table, _options(stated), **how), how.get("dry_run", False))


def import_frames(
    project: Project, frames: "Mapping[str, DataFrame]", stated: Mapping[str, object], *, dry_run: bool, mode: Mode = ""
) -> ImportReport:
    from vva.evidence.frames import import_frames

    return _with_overview(
        project, import_frames(project, frames, _options(stated), dry_run=dry_run, mode=mode), dry_run
    )


def mode_of(*, replace: bool, add: bool) -> Mode:
    if replace and add:
        raise VvaError(
            "--replace, --add", "a delivery either corrects what is there, or joins it", "give one of the two"
        )
    return "replace" if replace else "add" if add else ""


def _with_overview(project: Project, report: ImportReport, dry_run: bool) -> ImportReport:
    if not dry_run:
        keep_overview(project)
    return report


def _options(stated: Mapping[str, object]) -> ImportOptions:
    """A `reading` may come ready made, or key by key."""
    given = {key: value for key, value in stated.items() if value is not None}
    known = [*(field.name for field in fields(ImportOptions)), *Reading.model_fields]
    refuse(problem for key in given for problem in unknown("option", key, known, key))
    keys = {key: given.pop(key) for key in Reading.model_fields if key in given}
    pairs = {key: ";".join(f"{a}={b}" for a, b in v.items()) for key, v in keys.items() if isinstance(v, Mapping)}
    reading = cast(Reading, given.pop("reading", None)) or reading_of(keys | pairs)
    # As a number, version 1.10 would be 1.1.
    refuse(Problem(key, "this must be text", "put it in quotes") for key, v in given.items() if not isinstance(v, str))
    return ImportOptions(reading, **{key: str(value) for key, value in given.items()})
