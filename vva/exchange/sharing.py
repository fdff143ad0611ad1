"""A requirement or criterion that serves several intended uses.

A file writes it once, and gives only its id under the others. The project holds it under each, to be judged over that
one's conditions.
"""

from collections.abc import Iterator
from copy import deepcopy
from operator import itemgetter
from typing import Any

from vva.project.definition import id_under, shared_id
from vva.project.fields import Location
from vva.project.yaml_file import YamlFile
from vva.support.errors import VvaError
from vva.support.grouping import grouped

Data = dict[str, Any]

_CHILDREN = ("requirements", "details", "criterion")


def expand_shared(file: YamlFile, stored: Data) -> None:
    """In the file's data. What is not well formed is left for validation to explain.

    An id stays with the use that has it in the `stored` definition, since results and ballots go by it.
    """
    uses = file.data["intended_uses"] = _apart(file.data.get("intended_uses") or [])
    uses = [(index, use) for index, use in enumerate(uses) if isinstance(use, dict)] if isinstance(uses, list) else []
    written: dict[tuple[int, str], tuple[Data, Location, int]] = {}
    for index, use in uses:
        for node, level, place in _below(use, 0, ("intended_uses", index)):
            key = level, _id(node)
            if key not in written or _size(node) > _size(written[key][0]):
                written[key] = deepcopy(node), place, index
    held = stored.get("intended_uses", [])
    owners = {(level, node["id"]): use["id"] for use in held for node, level, _ in _below(use, 0, ())}
    served = []
    for index, use in uses:
        for node, level, place in _below(use, 0, ("intended_uses", index)):
            name = _id(node)
            whole, origin, under = written[level, name]
            if name and under != index:
                _require_same(node, whole, level, file.where(place), file.where(origin))
                # Children that are written out again are compared in their turn.
                again = {key: node[key] for key in _CHILDREN if node.get(key)}
                node.update(deepcopy(whole) | again)
            served.append(((level, name), _id(use), node))
    for key, places in grouped(served, itemgetter(0)).items():
        users = [use for _, use, _ in places]
        owner = owners[key] if owners.get(key) in users else users[0]
        for _, use, node in places:
            if key[1] and use != owner:
                node["id"] = id_under(key[1], use)


def as_written(data: Data) -> Data:
    """Of a stored definition's plain data, in place: what is shared stands once, and is named elsewhere."""
    uses = data.get("intended_uses", [])
    ids = {(level, node["id"]) for use in uses for node, level, _ in _below(use, 0, ())}
    for use in uses:
        for node, level, _ in _below(use, 0, ()):
            name = shared_id(node["id"], use["id"])
            if name != node["id"] and (level, name) in ids:
                node.clear()
                node["id"] = name
    return data


def _require_same(node: Data, whole: Data, level: int, where: str, origin: str) -> None:
    """It may be written out again, as an alias or a requirements tool does, but must then say the same."""
    for key, value in node.items():
        same = value == whole.get(key)
        if level < 3 and key == _CHILDREN[level]:
            same = list(map(_id, _children(node, level))) == list(map(_id, _children(whole, level)))
        if value not in (None, "", []) and not same and key != "id":
            why = f"id '{_id(node)}' is already used at {origin}, with another '{key}'"
            raise VvaError(where, why, "rename one; or, for one that serves both uses, give only its id here")


def _apart(data: Any) -> Any:
    """Unlike `deepcopy`, it gives each place its own copy of what stands in several."""
    if isinstance(data, dict):
        return {key: _apart(value) for key, value in data.items()}
    return [_apart(item) for item in data] if isinstance(data, list | tuple) else data


def _below(node: Data, level: int, place: Location) -> Iterator[tuple[Data, int, Location]]:
    """Each node is given before its children are looked for, so that it may be changed on the way."""
    for index, child in enumerate(_children(node, level)):
        inner = (*place, _CHILDREN[level], *([] if level == 2 else [index]))
        yield child, level + 1, inner
        yield from _below(child, level + 1, inner)


def _children(node: Data, level: int) -> list[Data]:
    held = node.get(_CHILDREN[level]) if level < 3 else None
    return [child for child in (held if isinstance(held, list) and level < 2 else [held]) if isinstance(child, dict)]


def _size(node: Data) -> int:
    return sum(value not in (None, "", []) for value in node.values())


def _id(node: Data) -> str:
    return str(node.get("id") or "").strip()
