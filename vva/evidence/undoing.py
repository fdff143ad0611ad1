"""Taking back one entry of the log. That is a new entry, and can itself be undone."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from textwrap import shorten
from typing import Any

from sqlmodel import Session

from vva.evidence.corrections import named, require_reason
from vva.evidence.filing import profile_in
from vva.evidence.redefinition import redefine, screen_again, stranded_evidence
from vva.evidence.renaming import Renaming, renamed
from vva.evidence.soundness import require_sound
from vva.project.amendments import AMENDING, NOUNS, Amendment, amended, logged_in
from vva.project.consistency import inconsistencies
from vva.project.definition import Definition
from vva.project.definition_store import reverted
from vva.project.descriptions import profiles_of
from vva.project.judgements import unconfirm_judgements
from vva.project.state import LABEL, ProjectState
from vva.project.tables import AuditEntry, EvidenceRow
from vva.project.validation import at
from vva.support.errors import VvaError, refuse

_ENTRY = "log entry"
# If a later entry has changed one of these again, it must be undone first. Other fields only keep the books.
_FILED_AS = {"state", "condition", "source", "code_version", "channel", "channel_names"}
_EXCLUDED = "; it had been excluded: "


def undo(
    session: Session, state: ProjectState, log: Sequence[AuditEntry], number: int, reason: str
) -> tuple[str, str, list[dict[str, Any]]]:
    """Changes the rows of an open transaction, and returns the action, the summary and the details for the log.

    To undo a renaming is a renaming too.
    """
    reason = require_reason(reason, "an entry is undone only with a reason")
    entry, where = _undoable(log, number), f"{_ENTRY} {number}"
    if label := next((detail for detail in entry.details if detail.get("kind") == LABEL), None):
        details = renamed(session, state, Renaming(label["key"], label["after"]["new"], label["after"]["old"]))
    else:
        changes = [*_reversals(entry, state, where), *_retractions(entry, state, where, reason)]
        definition = _definition_without(entry, amended(state, changes), where)
        require_sound(replace(state, definition=definition), changes)
        details = unconfirm_judgements(session, entry.details)
        details += redefine(session, state, definition, changes).details
        if not details:
            raise VvaError(where, "nothing of it is left to undo", "'vva log' lists what was done since")
    mark = {"action": "undo", "kind": _ENTRY, "key": str(number), "after": {"reason": reason}}
    summary = f"entry {number} undone ({shorten(entry.summary, 120, placeholder=' …')}): {reason}"
    return "rename" if label else "undo", summary, [*details, mark]


def _undoable(log: Sequence[AuditEntry], number: int) -> AuditEntry:
    where, entry = f"{_ENTRY} {number}", next((entry for entry in log if entry.id == number), None)
    if entry is None:
        raise VvaError(where, "there is no such entry", "'vva log' lists them")
    if entry.action not in AMENDING:
        hint = "a signed act is answered by another: vote again, return the document, or revoke"
        raise VvaError(where, f"'{entry.action}' cannot be undone, as an import, a load or a correction can", hint)
    undone_by: dict[int, int] = {}
    for later in reversed(log):
        for detail in later.details if later.action in ("undo", "rename") and later.id not in undone_by else ():
            if detail.get("kind") == _ENTRY:
                undone_by[int(detail["key"])] = later.id
    if number in undone_by:
        hint = f"to have it back, undo entry {undone_by[number]}"
        raise VvaError(where, f"it was undone already, by entry {undone_by[number]}", hint)
    return entry


def _reversals(entry: AuditEntry, state: ProjectState, where: str) -> Iterator[Amendment]:
    logged: dict[str, tuple[EvidenceRow, dict[str, Any], dict[str, Any]]] = {}
    for row, before, after in [*logged_in(entry, state), *_as_format_0002_logged(entry, state)]:
        _, first, last = logged.get(row.label, (row, {}, {}))
        logged[row.label] = row, before | first, last | after
    for row, before, after in logged.values():
        moved_on = {name for name, value in after.items() if getattr(row, name) != value}
        # A later entry has kept what was said of the row, and to undo that would bring it back.
        guarded = moved_on if entry.action in ("refile", "reaffirm") else moved_on & _FILED_AS
        if guarded or (row.is_void and "state" not in after and after.keys() & _FILED_AS):
            raise VvaError(where, f"{named([row])} has been changed again since", "undo the later entry first")
        if row.is_void and "state" not in after and entry.action == "reaffirm":
            raise VvaError(where, f"{named([row])} has been {row.state} since", "undo the later entry first")
        read_by = profile_in(before.get("declared", {})).items()
        for key in (key for key, reading in read_by if entry.action == "reaffirm" and reading != row.declared.get(key)):
            if key not in profiles_of(state.definition):
                raise VvaError(where, f"the {key} has been dropped since", "undo the later entry first")
        # That a channel was critical stays on record, or a failing one could be dropped without a reservation.
        kept = moved_on - {"reason"} | {"critical"}
        yield Amendment(row, {name: value for name, value in before.items() if name not in kept})


def _as_format_0002_logged(
    entry: AuditEntry, state: ProjectState
) -> Iterator[tuple[EvidenceRow, dict[str, Any], dict[str, Any]]]:
    """It did not log what it overwrote."""
    for detail, row in _rows_named(entry, state, ("replace", "exclude", "restore")):
        action = detail["action"]
        if action == "restore":
            yield (
                row,
                {"state": "excluded", "reason": f"its restoration, entry {entry.id}, was undone"},
                {"state": "active"},
            )
        elif action == "exclude":
            yield row, {"state": "active", "reason": ""}, {"state": "excluded"}
        else:
            earlier = row.reason.partition(_EXCLUDED)[2]
            yield row, {"state": "excluded" if earlier else "active", "reason": earlier}, {"state": "replaced"}


def _retractions(entry: AuditEntry, state: ProjectState, where: str, reason: str) -> Iterator[Amendment]:
    """Of what an import added. What that had replaced could otherwise come back beside a later successor."""
    revives = any(after.get("state") for *_, after in [*logged_in(entry, state), *_as_format_0002_logged(entry, state)])
    for detail, row in _rows_named(entry, state, ("add",)):
        if not row.is_void and len(row.deliveries) > max(1, len(detail["after"].get("delivery", "").splitlines())):
            why = f"{named([row])} came again with {row.deliveries[-1].rsplit('#', 2)[0]}, and would go too"
            raise VvaError(where, why, "undo that import first; or leave both, since it counts only once")
        if not row.is_void:
            yield Amendment(row, {"state": "undone", "reason": f"its import, entry {entry.id}, was undone: {reason}"})
        elif revives:
            raise VvaError(where, f"{named([row])} has been {row.state} since", "undo the later entry first")


def _rows_named(
    entry: AuditEntry, state: ProjectState, actions: Sequence[str]
) -> Iterator[tuple[dict[str, Any], EvidenceRow]]:
    rows = {(row.noun, str(row.id)): row for row in state.evidence}
    for detail in entry.details:
        if detail.get("action") in actions and detail.get("kind") in NOUNS:
            yield detail, rows[detail["kind"], detail["key"]]


def _definition_without(entry: AuditEntry, state: ProjectState, where: str) -> Definition:
    """`state` has the evidence as it would then be."""
    details = [detail for detail in entry.details if entry.action != "import" or not _is_needed(detail, state)]
    definition = reverted(state.definition, details, where)
    refuse([*inconsistencies(definition, at(where)), *stranded_evidence(state, definition, at(where))])
    screen_again(state, definition, where)
    return definition


def _is_needed(detail: dict[str, Any], state: ProjectState) -> bool:
    """A condition or a version that an import brought stays, if later evidence or a later definition rests on it."""
    live, definition = [row for row in state.evidence if not row.is_void], state.definition
    if detail.get("kind") == "condition":
        listed = any(detail["key"] in use.conditions for use in definition.intended_uses)
        now = next((c.model_dump() for c in definition.conditions if c.id == detail["key"]), {})
        edited = any(now.get(name) != value for name, value in detail["after"].items() if name != "position")
        return listed or edited or any(row.condition == detail["key"] for row in live)
    if detail.get("kind") == "project":
        version = detail["after"]["simulation"]["version"]
        in_use = any((row.source, row.code_version) == ("simulation", version) for row in live)
        return in_use or definition.simulation.version != version
    return False
