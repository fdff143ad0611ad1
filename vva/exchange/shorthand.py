"""What a definition file may say once for many: a matrix of conditions, and wildcards among a use's conditions."""

import math
import re
from collections.abc import Iterator
from fnmatch import fnmatchcase
from itertools import product
from typing import Any

from vva.project.consistency import unknown
from vva.project.definition import Condition, default_id
from vva.project.fields import Location
from vva.project.validation import validated
from vva.project.yaml_file import YamlFile
from vva.support.errors import VvaError, refuse

Data = dict[str, Any]

_KEYS = [key for key in Condition.model_fields if key != "id"]
_MOST = 100_000


def expand_conditions(file: YamlFile) -> None:
    """In the file's data. Each condition keeps the place of the entry that it came from."""
    entries = file.data.get("conditions")
    if not isinstance(entries, list):
        return
    written = [
        (index, c) for index, entry in enumerate(entries) for c in _conditions(file, entry, ("conditions", index))
    ]
    file.data["conditions"] = [condition for _, condition in written]
    places = {place: where for place, where in file.places.items() if place[:1] == ("conditions",) and len(place) > 1}
    inner: dict[object, list[Location]] = {}
    for place in places:
        inner.setdefault(place[1], []).append(place)
        del file.places[place]
    for now, (was, _) in enumerate(written):
        file.places |= {
            ("conditions", now, *place[2:]): places[place] for place in inner.get(was, ()) if len(place) < 4
        }
    ids = [str(condition.get("id", "")).strip() for _, condition in written if isinstance(condition, dict)]
    uses = file.data.get("intended_uses")
    for use in uses if isinstance(uses, list) else ():
        if isinstance(use, dict) and isinstance(names := use.get("conditions"), str | list):
            matched = (match for name in _listed(names) for match in _matches(name, ids))
            use["conditions"] = list(matched) if any("*" in str(name) for name in _listed(names)) else names


def _matches(name: object, ids: list[str]) -> list[object]:
    if isinstance(name, str) and "*" in name and name not in ids:
        return [known for known in ids if fnmatchcase(known, name.replace("[", "[[]"))] or [name]
    return [name]


def _conditions(file: YamlFile, entry: object, place: Location) -> Iterator[object]:
    if not isinstance(entry, dict) or "matrix" not in entry:
        yield entry
        return
    axes, where = entry["matrix"], file.where((*place, "matrix"))
    if not isinstance(axes, dict) or not axes:
        raise VvaError(where, "a matrix is a block of lists", "write it as in 'matrix: {speed_kn: [5, 15]}'")
    fixed = {key: value for key, value in entry.items() if key != "matrix"}
    axes = dict(axes)
    pattern = str(axes.pop("id", None) or fixed.pop("id", None) or "")
    refuse(
        problem for key in axes for problem in unknown("key", key, [*_KEYS, "sea"], file.where((*place, "matrix", key)))
    )
    choices = [_choices(key, _listed(values), file.where((*place, "matrix", key))) for key, values in axes.items()]
    if math.prod(map(len, choices)) > _MOST:
        raise VvaError(where, f"this would be more than {_MOST:,} conditions", "list fewer values")
    for parts in product(*choices):
        stated = [pair for part in (fixed, *parts) for pair in part.items()]
        if len(values := dict(stated)) < len(stated):
            raise VvaError(where, "a key is given twice, in the matrix or beside it", "keep one of the two")
        condition = validated(Condition, values | {"id": "new"}, lambda inner: file.where((*place, "matrix", *inner)))
        yield values | {"id": _id(pattern, condition, where) if pattern else default_id(condition, values)}


def _choices(key: str, values: list[Any], where: str) -> list[Data]:
    if not values or None in values:
        raise VvaError(where, f"'{key}' lacks a value", "list its values, or remove it")
    if key != "sea":
        return [{key: value} for value in values]
    if not all(isinstance(sea, dict) for sea in values):
        raise VvaError(where, "each sea is a block of keys", "write it as in '{wave_height_m: 5, modal_period_s: 12}'")
    return values


def _id(pattern: str, condition: Condition, where: str) -> str:
    def filled(field: re.Match[str]) -> str:
        refuse(unknown("field", field[1], _KEYS, where))
        value = getattr(condition, field[1])
        if value in (None, ""):
            raise VvaError(
                where, f"the id has the field '{field[1]}', which the matrix does not give", "add or remove it"
            )
        try:
            return format(value, field[2] or ("g" if isinstance(value, float) else ""))
        except ValueError:
            raise VvaError(
                where, f"'{field[0]}' is no field", "write it as in {speed_kn} or {heading_deg:03g}"
            ) from None

    return re.sub(r"\{(\w*)(?::(\d{0,2}\.?\d?[a-z]?))?\}", filled, pattern)


def _listed(value: object) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]
