"""A definition as database rows, and the changes that take the stored one to another."""

import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import sqlalchemy
from sqlmodel import Session, select

from vva.project import tables
from vva.project.definition import Definition
from vva.support.errors import VvaError
from vva.support.words import listing

Values = dict[str, Any]

_ORDER = "order"
_LISTS: dict[str, type[tables.Row]] = {
    "channels": tables.ChannelRow,
    "conditions": tables.ConditionRow,
    "participants": tables.ParticipantRow,
}
_TABLES: list[type[tables.Row]] = [
    tables.ProjectRow,
    *_LISTS.values(),
    tables.IntendedUseRow,
    tables.RequirementRow,
    tables.DetailRow,
    tables.CriterionRow,
    tables.TailoringRow,
    tables.ProfileRow,
    tables.NarrativeRow,
]


@dataclass(frozen=True)
class Change:
    """`before` and `after` hold the fields that differ."""

    action: Literal["add", "change", "remove"]
    kind: str
    key: str
    before: Values
    after: Values

    def __str__(self) -> str:
        subject = f"{self.action} {self.kind} {self.key}".strip()
        if self.action != "change":
            return subject
        return f"{subject}: {'; '.join(_differences(self.before, self.after))}"


def read_definition(session: Session) -> Definition:
    selected = {table: table.metadata.tables[str(table.__tablename__)].select() for table in _TABLES}
    return _definition_of({table: session.connection().execute(selected[table]).mappings().all() for table in _TABLES})


def _definition_of(stored: Mapping[type[tables.Row], Iterable[Mapping[Any, Any]]]) -> Definition:
    def rows(table: type[tables.Row]) -> list[Values]:
        ordered = sorted(stored[table], key=lambda row: row.get("position", 0))
        return [{name: value for name, value in row.items() if name != "position"} for row in ordered]

    def children(table: type[tables.Row]) -> dict[str, list[Values]]:
        by_parent = defaultdict(list)
        for row in rows(table):
            by_parent[row.pop("parent")].append(row)
        return by_parent

    criteria = {parent: row.pop("settings") | row for parent, (row,) in children(tables.CriterionRow).items()}
    details, requirements = children(tables.DetailRow), children(tables.RequirementRow)
    uses = rows(tables.IntendedUseRow)
    for use in uses:
        use["requirements"] = [
            row | {"details": [detail | {"criterion": criteria.get(detail["id"])} for detail in details[row["id"]]]}
            for row in requirements[use["id"]]
        ]
    (project,) = rows(tables.ProjectRow)
    del project["id"]
    project |= {name: rows(table) for name, table in _LISTS.items()}
    project["intended_uses"] = uses
    project["tailoring"] = [row | {"value": json.loads(row["value"])} for row in rows(tables.TailoringRow)]
    project["profiles"] = [row["reading"] | {"name": row["name"]} for row in rows(tables.ProfileRow)]
    # Databases differ in the order in which they return rows.
    project["narrative"] = dict(sorted((row["section"], row["text"]) for row in rows(tables.NarrativeRow)))
    return Definition.model_validate(project)


def write_definition(session: Session, definition: Definition) -> list[Change]:
    """Make the stored rows say `definition`, touching only those that differ."""
    wanted = defaultdict(list)
    for table, values in _rows(definition):
        wanted[table].append(values)
    changes = []
    for table in _TABLES:
        kind, key_names = _kind(table), _key_names(table)
        stored = {tuple(getattr(row, name) for name in key_names): row for row in session.exec(select(table))}
        moved = False
        for values in wanted[table]:
            key = tuple(values[name] for name in key_names)
            if (row := stored.pop(key, None)) is None:
                session.add(table(**values))
                changes.append(Change("add", kind, _label(key), {}, values))
                continue
            after = {name: value for name, value in values.items() if getattr(row, name) != value}
            before = {name: getattr(row, name) for name in after}
            row.sqlmodel_update(after)
            moved |= after.pop("position", None) is not None
            if after:
                changes.append(Change("change", kind, _label(key), {name: before[name] for name in after}, after))
        for key, row in stored.items():
            changes.append(Change("remove", kind, _label(key), row.model_dump(), {}))
            session.delete(row)
        if moved and not any(change.kind == kind and change.action != "change" for change in changes):
            changes.append(Change("change", kind, "list", {"order": "old"}, {"order": "new"}))
    session.flush()
    return changes


def logged_order(before: Definition, after: Definition) -> list[Values]:
    """The detail of a log entry that says where the items stood which it moved in their lists."""
    then, now = _by_label(before), _by_label(after)
    places = {key: row.get("position") for key, row in then.items() if key in now}
    moved = [[*key, place] for key, place in places.items() if place != now[key].get("position")]
    return [{"action": "mark", "kind": _ORDER, "key": "", "after": {"was": moved}}] if moved else []


def reverted(definition: Definition, details: Sequence[Values], where: str) -> Definition:
    """Without the changes that these details of a log entry record. Refused if any of them was changed again."""
    rows, kinds = _by_label(definition), {_kind(table): table for table in _TABLES}
    changes = (Change(**detail) for detail in details if detail.get("kind") in kinds and "before" in detail)
    for change in (change for change in changes if "order" not in change.after):
        key, row = (change.kind, change.key), rows.get((change.kind, change.key))
        left = {name: value for name, value in change.after.items() if name != "position"}
        if (row is None) != (change.action == "remove") or (row and not left.items() <= row.items()):
            why = f"{change.kind} {change.key}".strip() + " has been changed again since"
            raise VvaError(where, why, "undo the later entry first, or load the definition that you want")
        if change.action == "add":
            del rows[key]
        else:
            rows[key] = (row or {}) | change.before
    moved = (item for detail in details if detail.get("kind") == _ORDER for item in detail["after"]["was"])
    for kind, label, position in moved:
        rows.get((kind, label), {})["position"] = position
    stored = {table: [row for (its, _), row in rows.items() if its == kind] for kind, table in kinds.items()}
    restored = _definition_of(stored)
    if orphans := [" ".join(key) for key in rows.keys() - _by_label(restored).keys()]:
        raise VvaError(where, f"{listing(sorted(orphans))} would go with it", "undo the later entry first")
    return restored


def _by_label(definition: Definition) -> dict[tuple[str, str], Values]:
    keys = {table: _key_names(table) for table in _TABLES}
    return {(_kind(t), _label(tuple(row[name] for name in keys[t]))): row for t, row in _rows(definition)}


def _kind(table: type[tables.Row]) -> str:
    return str(table.__tablename__).replace("_", " ")


def _key_names(table: type[tables.Row]) -> list[str]:
    return [column.name for column in sqlalchemy.inspect(table, raiseerr=True).primary_key]


def _rows(definition: Definition) -> Iterator[tuple[type[tables.Row], Values]]:
    data = definition.model_dump(mode="json")
    yield tables.ProjectRow, {name: data.get(name, 1) for name in tables.ProjectRow.model_fields}
    for name, table in _LISTS.items():
        yield from ((table, row) for row in _numbered(data[name]))
    for use in _numbered(data["intended_uses"]):
        for requirement in _numbered(use.pop("requirements")):
            for detail in _numbered(requirement.pop("details")):
                if settings := detail.pop("criterion"):
                    criterion = {name: settings.pop(name) for name in ("id", "text", "check")}
                    yield tables.CriterionRow, criterion | {"parent": detail["id"], "settings": settings}
                yield tables.DetailRow, detail | {"parent": requirement["id"]}
            yield tables.RequirementRow, requirement | {"parent": use["id"]}
        yield tables.IntendedUseRow, use
    for entry in _numbered(data["tailoring"]):
        yield tables.TailoringRow, entry | {"value": json.dumps(entry["value"])}
    for position, profile in enumerate(definition.profiles):
        reading = profile.model_dump(mode="json", exclude_defaults=True, exclude={"name"})
        yield tables.ProfileRow, {"name": profile.name, "position": position, "reading": reading}
    for section, text in definition.narrative.items():
        if text:
            yield tables.NarrativeRow, {"section": section, "text": text}


def _numbered(items: list[Values]) -> list[Values]:
    return [item | {"position": position} for position, item in enumerate(items)]


def _label(key: tuple[Any, ...]) -> str:
    return " ".join(part for part in key if part and isinstance(part, str))


def _differences(before: Values, after: Values) -> Iterator[str]:
    for name in before | after:
        old, new = before.get(name), after.get(name)
        if isinstance(old, dict) and isinstance(new, dict):
            yield from (f"{name} {difference}" for difference in _differences(old, new))
        elif old != new:
            yield name if name == "order" or len(f"{old}{new}") > 60 else f"{name} {old!r} → {new!r}"
