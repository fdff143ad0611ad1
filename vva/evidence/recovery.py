"""Putting back a stored run or table that was lost or damaged, from its source file.

A run's new file need not have the old one's bytes: Parquet names the library that wrote it. It then stands in.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, islice
from pathlib import Path
from typing import Any

from vva.evidence.delivery import stored_tables_in
from vva.evidence.requests import RunRequest
from vva.evidence.run_records import StagedRun, reduce_file
from vva.project.database import Project, writing
from vva.project.definition import Channel, Definition
from vva.project.reading import Reading, parse_mappings
from vva.project.state import ProjectState, read_state, state_in
from vva.project.stored_files import data_path, is_intact
from vva.project.tables import ResultTable, Run
from vva.support.digests import sha256_of_bytes
from vva.support.errors import Problem, VvaError, refuse
from vva.support.files import sha256_of, write_file
from vva.support.words import counted, listing, plain_name

Stored = Run | ResultTable
_MOST_READINGS = 64


@dataclass(frozen=True)
class Recovery:
    recovered: list[Stored]
    still_lost: list[Stored]


def recover(project: Project, sources: Sequence[Path]) -> Recovery:
    """Reads each source as its record says that it was read. What counts as evidence does not change."""
    state = read_state(project)
    stored: list[Stored] = [*state.runs, *state.tables]
    lost = [row for row in stored if not is_intact(data_path(project, row))]
    absent = (path for path in sources if not path.exists())
    refuse(Problem(str(path), "no such file", "name the source files, or their folder") for path in absent)
    offered = (path for source in sources for path in (source, *source.rglob("*")) if path.is_file())
    paths = {sha256_of(path): path for path in offered} if lost else {}
    wanted = [row for row in lost if row.source_sha256 in paths]
    if lost and not wanted:
        why = f"none of these is the source of a lost file, such as {lost[0].source_name}"
        raise VvaError("FILE", why, "a source is known by its SHA-256, so it must be the very file that was imported")
    recovered, files = [], {}
    for row in wanted:
        if content := _content_of(row, paths[row.source_sha256], state.definition):
            sha256 = sha256_of_bytes(content)
            write_file(data_path(project, row).with_stem(sha256), content)
            recovered.append(row)
            if isinstance(row, Run) and sha256 not in (row.data_sha256, row.stand_in):
                files[row.id] = sha256
    if wanted and not recovered:
        why = "this no longer reads to what was stored"
        raise VvaError(listing(row.source_name for row in wanted), why, "restore the folder runs/ from a backup")
    if files:
        with writing(project) as transaction:
            details = stand_in(state_in(transaction.session, project), files)
            transaction.audit("recover", f"{counted(len(files), 'lost run')} stored anew", details)
    return Recovery(recovered, [row for row in lost if not any(row is other for other in recovered)])


def lost_among(staged: Sequence[StagedRun], state: ProjectState) -> dict[int | None, str]:
    """By their numbers, the lost runs whose very samples an import has just read, with the hash of the new file."""
    delivered = defaultdict(list)
    for item in staged:
        delivered[item.run.source_sha256].append(item.run)
    return {
        run.id: again.data_sha256
        for run in state.runs
        for again in delivered.get(run.source_sha256, ())
        if (run.kind, run.content) == (again.kind, again.content) and not is_intact(data_path(state.project, run))
    }


def stand_in(state: ProjectState, files: Mapping[int | None, str]) -> list[dict[str, object]]:
    """Points runs to their new files, and returns the details for the log. Their names stay as they were signed."""
    moved = [run for run in state.runs if files.get(run.id) not in (None, run.data_sha256, run.stand_in)]
    for run in moved:
        run.stand_in = files[run.id]
    return [
        {"action": "recover", "kind": run.noun, "key": str(run.id), "after": run.values_of("source_name", "stand_in")}
        for run in moved
    ]


def _content_of(row: Stored, source: Path, definition: Definition) -> bytes | None:
    if isinstance(row, ResultTable):
        # The rows hold the condition as it was typed.
        spellings = dict.fromkeys((row.condition, row.condition.lower(), row.condition.upper()))
        for defaults in ({}, *({"condition": name} for name in spellings)):
            with suppress(VvaError):
                for content in stored_tables_in(source, row.kind, defaults):
                    if sha256_of_bytes(content) == row.data_sha256:
                        return content
        return None
    row, definition = _as_named_then(row, definition)
    named = row.values_of("source", "condition", "code_version", "kind", "variant")
    request = RunRequest(source, row.source_name, Reading.model_validate(row.reading), **named)
    for channels in islice(_channels_then(row, request.reading, definition), _MOST_READINGS):
        with suppress(VvaError):
            fields, content = reduce_file(request, channels, source)
            if Run(**fields).content == row.content:
                return content
    return None


def _as_named_then(run: Run, definition: Definition) -> tuple[Run, Definition]:
    """Its stored file has the names that its channels had when it was read."""
    then = {name: stored for stored, name in run.stored_names.items()}
    held = {then.get(name, name): channel for name, channel in run.channels.items()}
    channels = tuple(c.model_copy(update={"name": then.get(c.name, c.name)}) for c in definition.channels)
    fields: dict[str, Any] = run.model_dump() | {"channels": held}
    return Run(**fields), definition.model_copy(update={"channels": channels})


def _channels_then(run: Run, reading: Reading, definition: Definition) -> Iterator[list[Channel]]:
    """Only critical channels are mended, and the record does not say which those were. The likeliest come first."""
    declared = {channel.key: channel for channel in definition.channels}
    names = {plain_name(name): name for name in (*parse_mappings(reading.columns), *run.left_out, *run.channels)}
    channels = [declared.get(key, Channel(name=name)) for key, name in names.items()]
    units = {name: held["unit"] for name, held in run.channels.items()}
    channels = [c.model_copy(update={"unit": units[c.name]}) if c.name in units else c for c in channels]
    limited = [channel.name for channel in channels if channel.physical_limit]
    for count in range(len(limited) + 1):
        for changed in combinations(limited, count):
            yield [c.model_copy(update={"critical": not c.judged}) if c.name in changed else c for c in channels]
