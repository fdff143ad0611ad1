"""Refusing a definition that would undo what someone else did while it was being edited."""

from collections.abc import Iterator, Sequence
from typing import Any

from vva.project.definition import Definition
from vva.project.definition_store import Change
from vva.project.tables import AuditEntry
from vva.support.digests import fingerprint_of
from vva.support.errors import Problem
from vva.support.words import listing

_KIND = "definition"
_HINT = "'vva export' the current definition and make your changes there; or, to replace theirs, add --overwrite"


def mark_of(definition: Definition) -> str:
    """What `vva export` writes as `based_on`."""
    return "d" + fingerprint_of(definition.model_dump(mode="json", exclude_defaults=True))[:15]


def logged_mark(definition: Definition, *, file: str = "", based_on: str = "") -> dict[str, Any]:
    """The detail of a log entry that says which definition it left, and where that came from."""
    return {"action": "mark", "kind": _KIND, "key": mark_of(definition), "after": {"file": file, "based_on": based_on}}


def conflicts(
    log: Sequence[AuditEntry], changes: Sequence[Change], *, actor: str, file: str, based_on: str
) -> Iterator[Problem]:
    """A file is as old as its `based_on`. One without is as old as this user's last load, or else the project."""
    marked = [(entry, detail) for entry in log for detail in entry.details if detail.get("kind") == _KIND]
    exported = [entry.id for entry, mark in marked if mark["key"] == based_on]
    if exported:
        again = {"file": file, "based_on": based_on}
        loaded = [entry.id for entry, mark in marked if entry.actor == actor and mark["after"] == again]
    else:
        loaded = [entry.id for entry, mark in marked if entry.actor == actor and mark["after"]["file"]]
    base = max([1, *exported, *loaded])
    mine = {(change.kind, change.key): change for change in changes}
    for entry, _ in marked:
        if entry.id > base and (exported or entry.actor != actor):
            for detail in entry.details:
                change = mine.get((detail["kind"], detail["key"]))
                if change and _overlap(change, theirs := Change(**detail)):
                    why = f"this file would undo what {entry.actor} did at {entry.at} (log entry {entry.id}): {theirs}"
                    yield Problem(file, why, _HINT)


def with_imported(
    definition: Definition, stored: Definition, log: Sequence[AuditEntry], based_on: str
) -> tuple[Definition, list[str]]:
    """With the profiles and conditions that an import added after the file was written, and a warning of each kind."""
    details = [(entry, detail) for entry in log for detail in entry.details]
    written = max((entry.id for entry, d in details if (d.get("kind"), d.get("key")) == (_KIND, based_on)), default=0)
    last = {(detail.get("kind"), detail.get("key")): entry for entry, detail in details}
    imported = {key for key, entry in last.items() if entry.action == "import" and entry.id > written}
    warnings = []
    for kind, key in (("profile", "name"), ("condition", "id")):
        listed = getattr(definition, f"{kind}s")
        names = {getattr(each, key).casefold() for each in listed}
        absent = (each for each in getattr(stored, f"{kind}s") if getattr(each, key).casefold() not in names)
        if kept := [each for each in absent if (kind, getattr(each, key)) in imported]:
            definition = definition.model_copy(update={f"{kind}s": (*listed, *kept)})
            lead = f"an import added the {kind} {listing(getattr(each, key) for each in kept)}, which this file lacks"
            warnings.append(f"{lead}. That is kept; add it to the file, or remove it with --overwrite")
    return definition, warnings


def _overlap(mine: Change, theirs: Change) -> bool:
    return not mine.action == theirs.action == "change" or not _fields(mine).isdisjoint(_fields(theirs))


def _fields(change: Change) -> set[tuple[str, str]]:
    fields = set()
    for name, new in change.after.items():
        old = change.before.get(name)
        if isinstance(old, dict) and isinstance(new, dict):
            fields |= {(name, inner) for inner in old | new if old.get(inner) != new.get(inner)}
        else:
            fields.add((name, ""))
    return fields
