"""A manifest: a row for each file or group of files, saying what it is and how to read it."""

from pathlib import Path
from typing import Annotated, Any, Self

from pydantic import model_validator

from vva.evidence.requests import (
    ImportOptions,
    RunRequest,
    SourceField,
    defined_name,
    layered_reading,
    profile_named,
    relative_name,
)
from vva.evidence.statements import statements_in
from vva.importing.records import RecordTable, require_columns
from vva.project.definition import NUMBERS, Definition
from vva.project.fields import Entry, Filled, Keyword, Text
from vva.project.reading import Reading
from vva.project.run_kinds import STATISTICAL, Kind, parse_variant
from vva.project.validation import at, validated
from vva.support.errors import Problem, VvaError
from vva.support.wildcards import matching
from vva.support.words import listing, near

REQUIRED = ("file", "source", "condition")
_OTHER_NAMES = {
    "scale": "scale",
    "lowpass": "lowpass_hz",
    "dt": "dt_s",
    "column": "columns",
    "mapping": "columns",
    "version": "code_version",
    "skip": "skip_s",
}


class ManifestRow(Entry):
    file: Filled
    source: SourceField
    condition: Filled
    code_version: Text = ""
    profile: Text = ""
    kind: Annotated[Kind, Keyword] = "irregular"
    variant: Text = ""

    @model_validator(mode="after")
    def _simulated(self) -> Self:
        if self.kind == "campaign" and self.source != "simulation":
            raise ValueError("a campaign is made of simulations")
        if parse_variant(self.variant) and (self.source != "simulation" or self.kind in STATISTICAL):
            raise ValueError("a variant is a simulation of an elemental test: check 'source' and 'kind'")
        return self


def read_manifest(
    path: Path, table: RecordTable, definition: Definition, options: ImportOptions
) -> tuple[list[RunRequest], list[Problem], list[str]]:
    """The runs asked for, the problems of the other rows, and remarks."""
    require_columns(table, [name for name in REQUIRED if name not in options.defaults])
    known = [*ManifestRow.model_fields, *Reading.model_fields]
    extra = [name for name in table.names if name not in known]
    for name in (name for name in extra if name not in NUMBERS):
        # A misspelt 'scale' that passed as a remark would leave a run at model scale.
        match = _OTHER_NAMES.get(name) or near(name, known, cutoff=0.75)
        match = match or next((key for word in name.split("_") if (key := _OTHER_NAMES.get(word))), None)
        if match and match not in table.names:
            raise VvaError(table.heading, f"unknown column '{name}'", f"did you mean '{match}'? If not, rename it")
    requests, problems = [], []
    for where, cells in table.records:
        try:
            requests += _requests(path, where, options.defaults | cells, table, definition, options)
        except VvaError as error:
            problems += error.problems
    remarks = [f"not used to read the files, but kept with each run: {listing(extra)}"] if extra else []
    return requests, problems, remarks


def _requests(
    path: Path, where: str, cells: dict[str, str], table: RecordTable, definition: Definition, options: ImportOptions
) -> list[RunRequest]:
    values = table.with_numbers(where, cells)
    row = validated(ManifestRow, {n: values.pop(n) for n in ManifestRow.model_fields if n in values}, at(where))
    row_reading = validated(Reading, {n: values.pop(n) for n in Reading.model_fields if n in values}, at(where))
    reading = layered_reading(definition, row.profile, where, options.reading, row_reading)
    condition = defined_name("condition", row.condition, (condition.id for condition in definition.conditions), where)
    attributes = {name: cells[name] for name in values}
    said: dict[str, Any] = row.model_dump(exclude={"file"}) | {"condition": condition}
    said["profile"] = profile_named(definition, row.profile, where)
    said["stated"] = statements_in(attributes, heading_zero=reading.heading_zero)
    names = {file: relative_name(file, path.parent) for file in _files(path, row.file, where)}
    return [RunRequest(file, name, reading, where, attributes=attributes, **said) for file, name in names.items()]


def _files(manifest: Path, written: str, where: str) -> list[Path]:
    name = written.replace("\\", "/")
    path = manifest.parent / name
    if path.is_file():
        return [path]
    if path.is_dir():
        raise VvaError(where, f"'{written}' is a folder", f"name its files, as in '{name.rstrip('/')}/*.csv'")
    # A manifest that was written on Windows need not match its files in case.
    for any_case in (False, True):
        found = matching(Path(name), any_case=any_case, recursive=True, folder=manifest.parent)
        if found := [match for match in found if not match.samefile(manifest)]:
            return found
    match = near(path.name, (other.name for other in path.parent.glob("*")), cutoff=0.8)
    hint = f"did you mean '{match}'?" if match else "a file is named relative to the manifest's folder"
    raise VvaError(where, f"no file matches '{written}'", hint)
