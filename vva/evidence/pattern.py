"""Runs whose file names say what they are, as in `V{speed_kn}_H{heading_deg}_{run}.csv`."""

import math
import re
from pathlib import Path
from typing import Any

from vva.evidence.manifest import ManifestRow
from vva.evidence.requests import ImportOptions, RunRequest, defined_name, layered_reading, profile_named, relative_name
from vva.evidence.statements import statements_in
from vva.project.definition import NUMBERS, Condition, Definition, default_id
from vva.project.reading import Reading
from vva.project.validation import at, validated
from vva.support.errors import Problem, VvaError
from vva.support.wildcards import at_home, matching
from vva.support.words import counted, listing, near

_FIELD = re.compile(r"\{(\w*)\}")


def is_pattern(text: str) -> bool:
    return bool(_FIELD.search(text)) and not Path(text).exists()


def match_files(
    pattern: str, definition: Definition, options: ImportOptions
) -> tuple[list[RunRequest], list[Condition], list[Problem], list[str]]:
    """The runs asked for, the conditions that must be added for them, problems, and remarks."""
    pattern = at_home(Path(pattern)).as_posix()
    literal = Path(pattern).is_file()
    _require_fields(pattern, [] if literal else _FIELD.findall(pattern), options)
    wide = Path(re.sub(r"\*+", "*", _FIELD.sub("*", pattern)))
    paths = [Path(pattern)] if literal else matching(wide, any_case=True)
    expression = re.compile(_expression(pattern) if is_pattern(pattern) else ".*", re.IGNORECASE)
    matches = {path: found.groupdict() for path in paths if (found := expression.fullmatch(path.as_posix()))}
    if not matches:
        hint = "check the folder and the spelling, and put the pattern in quotes (on Windows, double ones)"
        raise VvaError(pattern, "no file matches", hint)
    folder = Path(re.split(r"[{*?[]", pattern)[0] + "x").parent
    conditions = list(definition.conditions)
    requests, problems = [], []
    for path, named in matches.items():
        fields = options.defaults | named
        try:
            reading = layered_reading(definition, fields.get("profile", ""), str(path), options.reading)
            fields["profile"] = profile_named(definition, fields.get("profile", ""), str(path))
            requests.append(_request(path, folder, fields, conditions, reading, definition))
        except VvaError as error:
            problems += error.problems
    others = [path.name for path in paths if path not in matches]
    remarks = [f"{counted(len(others), 'file')} not matched by the pattern: {listing(others)}"] if others else []
    return requests, conditions[len(definition.conditions) :], problems, remarks


def _require_fields(pattern: str, fields: list[str], options: ImportOptions) -> None:
    known = [*NUMBERS, "loading", "condition", "source", "code_version", "profile", "kind", "variant"]
    for field in fields:
        if not field.isidentifier():
            raise VvaError(pattern, f"'{{{field}}}' is not a field", "name it, as in {run}")
        match = next((name for name in NUMBERS if name.startswith(f"{field}_")), near(field, known, cutoff=0.8))
        if field not in known and match:
            raise VvaError(pattern, f"unknown field '{field}'", f"did you mean '{match}'?")
    stated = {*fields, *options.defaults}
    if "source" not in stated:
        raise VvaError(pattern, "nothing says whether these are model tests or simulations", "add --source")
    if not stated & {"condition", *NUMBERS}:
        raise VvaError(pattern, "nothing says which condition a file is", "add --condition, or a field like {speed_kn}")


def _expression(pattern: str) -> str:
    parts, seen = [], set()
    for index, piece in enumerate(_FIELD.split(pattern)):
        if index % 2 == 0:
            parts.append(re.escape(piece).replace(r"\*", "[^/]*").replace(r"\?", "[^/]"))
        elif piece in seen:
            parts.append(f"(?P={piece})")
        else:
            seen.add(piece)
            parts.append(rf"(?P<{piece}>-?\d+(?:[.,p]\d+)?)" if piece in NUMBERS else f"(?P<{piece}>[^/]+?)")
    return "".join(parts)


def _request(
    path: Path,
    folder: Path,
    fields: dict[str, str],
    conditions: list[Condition],
    reading: Reading,
    definition: Definition,
) -> RunRequest:
    where = str(path)
    stated: dict[str, object] = {n: float(re.sub("[,p]", ".", fields.pop(n))) for n in NUMBERS if n in fields}
    if reading.heading_zero == "head" and isinstance(heading := stated.get("heading_deg"), float):
        stated["heading_deg"] = (180 - heading) % 360
    if "loading" in fields:
        stated["loading"] = fields.pop("loading")
    if definition.vessels and "vessel" in fields:
        vessel = defined_name("vessel", fields.pop("vessel"), (listed.id for listed in definition.vessels), where)
        stated = {"vessel": vessel} | stated if len(definition.vessels) > 1 else stated
    if "condition" in fields:
        name = defined_name("condition", fields["condition"], (condition.id for condition in conditions), where)
        if not any(condition.id == name and fits(condition, stated) for condition in conditions):
            raise VvaError(where, f"the file's name does not agree with condition {name}", "correct one of the two")
    else:
        name = _condition_for(stated, conditions, where)
        if len(definition.vessels) > 1 and not next(c.vessel for c in conditions if c.id == name):
            raise VvaError(where, "nothing says which vessel its new condition is of", "add the field {vessel}")
    given = {key: fields.pop(key) for key in ManifestRow.model_fields if key in fields}
    row = validated(ManifestRow, given | {"file": path.name, "condition": name}, at(where))
    said: dict[str, Any] = row.model_dump(exclude={"file"}) | {"condition": name, "attributes": fields}
    said["stated"] = statements_in(fields, heading_zero=reading.heading_zero, pattern=True)
    return RunRequest(path, relative_name(path, folder), reading, **said)


def _condition_for(stated: dict[str, object], conditions: list[Condition], where: str) -> str:
    """The one condition with these values. If there is none it is added to `conditions`."""
    found = [condition.id for condition in conditions if fits(condition, stated)]
    if len(found) > 1:
        hint = "add a field that tells them apart, such as {wave_height_m}, or use a manifest"
        raise VvaError(where, f"the name fits the conditions {listing(found)}", hint)
    if found:
        return found[0]
    name = default_id(validated(Condition, {"id": "new", **stated}, at(where)), stated)
    if any(condition.id.casefold() == name.casefold() for condition in conditions):
        raise VvaError(where, f"the file's name does not agree with condition {name}", "correct one of the two")
    conditions.append(validated(Condition, {"id": name, **stated}, at(where)))
    return name


def fits(condition: Condition, stated: dict[str, object]) -> bool:
    def same(name: str, value: object) -> bool:
        defined = getattr(condition, name)
        if defined is None or not isinstance(value, float):
            return str(defined).casefold() == str(value).casefold()
        return math.isclose(defined % 360, value % 360) if name == "heading_deg" else math.isclose(defined, value)

    return all(same(name, value) for name, value in stated.items())
