"""Runs that are read, screened and compared with one another as an import's are, and then not kept."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from vva.evidence.likeness import marks_of, telling_channels
from vva.evidence.requests import RunRequest
from vva.evidence.run_records import StagedRun, record_of, require_channels
from vva.evidence.sketches import alike_pairs, is_shifted_copy
from vva.evidence.unit_slips import find_slips
from vva.importing.channels import Wanted, named_channels, wanted_channels, with_capsize
from vva.importing.symptoms import ends_in_gap
from vva.project.definition import Channel
from vva.project.reading import Reading
from vva.project.run_kinds import NO_MOTION, STATISTICAL
from vva.project.run_store import Histories
from vva.project.tables import Run
from vva.support.errors import VvaError, refuse
from vva.support.units import conversion_factor
from vva.support.words import plain_name
from vva_analysis.estimate import CannotEstimate

Reduced = TypeVar("Reduced")


def read_loose_runs(
    paths: Sequence[Path],
    reading: Reading,
    reduce: Callable[[Run, Histories], Reduced],
    *,
    channels: Sequence[str],
    kind: str = "irregular",
    source: str = "",
    units: Mapping[str, str] | None = None,
    repeats: bool = True,
    tests: Sequence[Run] = (),
) -> tuple[list[Run], list[Reduced]]:
    """The record of each file, and what `reduce` makes of it before the next is read.

    Each must hold these `channels`, which in a seaway are critical. They are converted to their `units`, or else to
    those of the first file. `repeats` of a test must differ; variants of a simulation need not. None may be a copy of
    the model `tests` that it will be compared with, whose units it takes.
    """
    keys, stated = list(map(plain_name, channels)), {plain_name(name): unit for name, unit in (units or {}).items()}

    def as_compared(channel: Wanted) -> Wanted:
        role = "critical" if channel.role == "motion" else channel.role
        return replace(channel, role=role, unit=stated.get(channel.key) or channel.unit)

    wanted = with_capsize(wanted_channels(kind, reading, named_channels(reading, *channels)))
    wanted = [as_compared(channel) if channel.key in keys else channel for channel in wanted]
    first = tests[0] if tests else None
    staged: list[StagedRun] = []
    reduced, seen = [], dict[str, Path]()
    for path in paths:
        request = RunRequest(path, path.name, reading, source=source, kind=kind)
        wanted = [replace(c, unit=first.channels[c.name]["unit"]) if first and c.key in keys else c for c in wanted]
        fields, histories = record_of(request, wanted, path)
        require_channels(path, fields, keys, "this analysis")
        run = Run(**fields, data_sha256="")
        first = first or run
        for channel in (channel for channel in wanted if channel.key in keys):
            _require_comparable(run, first, channel.name)
        marks = marks_of(run, keys)
        telling = telling_channels(run, [name for name in run.channels if plain_name(name) in {*keys} - {"wave"}])
        if any(marks & marks_of(test, keys) or is_shifted_copy(run, test, telling) for test in tests):
            raise VvaError(path, "this simulation has the same data as a model test", "check the files and the columns")
        if repeats:
            _count_once(path, [run.source_sha256, *marks], seen)
        if not source and kind in STATISTICAL and any(ends_in_gap(histories[name]) for name in telling):
            run.notes.append("it ends in missing values. If it is a simulation, it broke down, and may lack an event")
        staged.append(StagedRun(request, run))
        try:
            reduced.append(reduce(run, histories))
        except CannotEstimate as error:
            raise VvaError(path, str(error), "check the file, and the mapping of its columns") from None
    runs = [item.run for item in staged]
    for name in (channel.name for channel in wanted if channel.role == "critical" and runs):
        if "flat" not in reading.accept:
            _require_motion(runs, name)
        refuse(find_slips(staged, runs, [Channel(name=name, unit=runs[0].channels[name]["unit"])]))
    given, moving = set(map(id, runs)), [channel.name for channel in wanted if channel.role == "critical"]
    for run, other in alike_pairs([*tests, *runs], moving) if repeats and kind in STATISTICAL else ():
        if id(run) in given:
            effect = "it counts twice, and the intervals are too narrow" if id(other) in given else "it proves nothing"
            run.notes.append(f"it has nearly the motions of {other.source_name}. If it is a copy, {effect}")
    return runs, reduced


def require_level(level: float | None, unit: str, flag: str) -> None:
    """A limit or a target is in the unit of the data."""
    if level and level > math.tau and conversion_factor(unit, "rad") == 1:
        raise VvaError(flag, f"the data are in rad, in which {level:g} is more than a full turn", "add --unit deg")


def notes_on(runs: Iterable[Run]) -> list[str]:
    notes = [f"{run.source_name}: {note}" for run in runs for note in run.notes]
    if any("in a flat stretch" in note and note.endswith("gap") for note in notes):
        notes.append("if the flat stretches are real, and no stuck sensor, keep them with --accept flat")
    return notes


def _require_comparable(run: Run, first: Run, channel: str) -> None:
    found = run.channels[channel]
    if found["unit"] != first.channels[channel]["unit"]:
        why = f"{channel} is in {found['unit']} here, and {first.source_name} gives no unit"
        raise VvaError(run.source_name, why, "add --unit, or give the unit in the heading")
    if "doubt" in found and found["column"].startswith("rate of ") and NO_MOTION not in found["doubt"]:
        hint = "mend the record; if this is real, accept it (--accept)"
        raise VvaError(run.source_name, f"{channel} is derived from a channel with a fault {found['doubt']}", hint)


def _require_motion(runs: Sequence[Run], channel: str) -> None:
    """Whatever their source, one at rest among others that move is no part of the same motion."""
    still = [run for run in runs if not run.channels[channel]["std"]]
    if still and len(still) < len(runs):
        hint = "leave it out; if this is real, accept it (--accept flat)"
        raise VvaError(still[0].source_name, f"{channel} is flat (constant) here, as from a dead sensor", hint)


def _count_once(path: Path, marks: Iterable[str], seen: dict[str, Path]) -> None:
    """A copy is known by its file, or by its motions, whatever its format, and mostly if it was trimmed."""
    for mark in marks:
        if mark in seen:
            why = f"this run is named twice, the first time as {seen[mark]}"
            raise VvaError(path, why, "a run that counted twice would narrow the intervals falsely")
        seen[mark] = path
