"""What a table, pattern or file asks to have imported. The heading of a table says what kind it is."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from vva.evidence import manifest, ready_statistics
from vva.evidence.pattern import fits, is_pattern, match_files
from vva.evidence.requests import ImportOptions, RunRequest, defined_name
from vva.importing.records import RecordTable, read_records
from vva.importing.result_tables import (
    CONDITION_FIELDS,
    EXTRAPOLATION_COLUMNS,
    UPCROSSING_COLUMNS,
    read_extrapolations,
    read_upcrossings,
)
from vva.project.definition import Condition, Definition
from vva.project.result_rows import ExtrapolationRow, UpcrossingRow
from vva.project.tables import ReadyStatistic, ResultTable
from vva.support.digests import sha256_of_bytes
from vva.support.errors import Problem, VvaError
from vva.support.files import sha256_of
from vva.support.wildcards import the_one_file
from vva.support.words import near

# Of one condition and channel, each with its place in the file.
Rows = Sequence[tuple[str, ExtrapolationRow | UpcrossingRow]]


@dataclass
class Delivery:
    """`conditions` must be added for it. `contents` holds the rows of each result table, by their hash.

    It is `whole` unless it is one run's file.
    """

    requests: list[RunRequest] = field(default_factory=list)
    results: list[ReadyStatistic | ResultTable] = field(default_factory=list)
    contents: dict[str, bytes] = field(default_factory=dict)
    conditions: list[Condition] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    path: Path = Path()
    whole: bool = True


def read_delivery(table: str, definition: Definition, options: ImportOptions) -> Delivery:
    if is_pattern(table) or (options.source and options.condition):
        requests, conditions, problems, remarks = match_files(table, definition, options)
        whole = not Path(table).expanduser().is_file()
        return Delivery(requests, [], {}, conditions, problems, remarks, Path(table), whole)
    path = the_one_file(Path(table), "import tables one at a time; for runs, add --source and --condition")
    records = _records(path)
    delivery, names = Delivery(remarks=[f"{path.name}: {records.note}"] if records.note else []), set(records.names)
    delivery.path = path
    if "file" in names or not names & {"statistic", "value", "channel", "true_value", *UPCROSSING_COLUMNS[2:]}:
        delivery.requests, delivery.problems, remarks = manifest.read_manifest(path, records, definition, options)
        delivery.remarks += remarks
    elif options.reading.model_fields_set or options.profile or options.kind or options.variant:
        raise VvaError(path, "options for reading runs do not apply to a table of results", "give it at full scale")
    elif names & {"dataset", "true_value", *UPCROSSING_COLUMNS[2:]}:
        _add_tables(delivery, path, records, definition, options)
    else:
        delivery.results += ready_statistics.read_statistics(path, records, definition, options)
        if "exposure_s" not in names and (
            near_it := [name for name in names if name.startswith(("exposure", "duration"))]
        ):
            delivery.remarks.append(f"{path.name}: '{min(near_it)}' is not used; as 'exposure_s', it would be compared")
    return delivery


def stored_tables_in(path: Path, kind: str, defaults: dict[str, str]) -> list[bytes]:
    """What importing this table of results would store, whatever the project now defines."""
    return [_as_stored(rows) for rows in _groups(_records(path), kind, defaults)]


def _records(path: Path) -> RecordTable:
    keywords = (*manifest.REQUIRED, *ready_statistics.REQUIRED, *EXTRAPOLATION_COLUMNS, *UPCROSSING_COLUMNS)
    return read_records(path, keywords=dict.fromkeys(keywords))


def _groups(records: RecordTable, kind: str, defaults: dict[str, str]) -> Sequence[Rows]:
    read = read_extrapolations if kind == "extrapolations" else read_upcrossings
    return read(records, **defaults)


def _as_stored(rows: Rows) -> bytes:
    return json.dumps([row.model_dump(exclude_defaults=True, exclude={"code_version"}) for _, row in rows]).encode()


def _add_tables(
    delivery: Delivery, path: Path, records: RecordTable, definition: Definition, options: ImportOptions
) -> None:
    kind = "extrapolations" if {"dataset", "true_value"} & set(records.names) else "upcrossings"
    source_sha256 = sha256_of(path)
    for rows in _groups(records, kind, options.defaults):
        where, first = rows[0]
        channel = getattr(first, "channel", "")
        content = _as_stored(rows)
        table = ResultTable(
            kind=kind,
            condition=_condition(delivery, definition, first, where),
            channel=channel and defined_name("channel", channel, (known.name for known in definition.channels), where),
            source="simulation",
            code_version=first.code_version,
            source_name=path.name,
            source_sha256=source_sha256,
            data_sha256=sha256_of_bytes(content),
            rows=len(rows),
        )
        delivery.results.append(table)
        delivery.contents[table.data_sha256] = content


def _condition(delivery: Delivery, definition: Definition, row: ExtrapolationRow | UpcrossingRow, where: str) -> str:
    """A table that gives a condition's heading can add the condition."""
    if not row.condition:
        raise VvaError(where, "nothing says which condition this is", "add a column 'condition', or give --condition")
    stated = row.model_dump(include=set(CONDITION_FIELDS), exclude_none=True)
    known = {condition.id: condition for condition in (*definition.conditions, *delivery.conditions)}
    if stated and not near(row.condition, known, cutoff=1):
        if len(definition.vessels) > 1:
            raise VvaError(where, f"nothing says which vessel {row.condition} is of", "define the condition first")
        delivery.conditions.append(Condition(id=row.condition, **stated))
        return row.condition
    condition = known[defined_name("condition", row.condition, known, where)]
    if not fits(condition, {name: value for name, value in stated.items() if getattr(condition, name) is not None}):
        why = f"the speed, heading or sea state is not that of condition {condition.id}"
        raise VvaError(where, why, "correct one of the two")
    return condition.id
