"""Giving a condition or a channel another name, in the definition and on all its evidence at once."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from sqlmodel import Session

from vva.evidence.redefinition import redefine
from vva.evidence.requests import defined_name
from vva.project.amendments import Amendment
from vva.project.consistency import inconsistencies, unknown
from vva.project.database import Project, writing
from vva.project.definition import MEAN_CHANNELS, Definition
from vva.project.descriptions import profiles_of
from vva.project.reading import mappings_text, parse_mappings
from vva.project.run_kinds import KINDS
from vva.project.state import LABEL, ProjectState, state_in
from vva.project.tables import Act, EvidenceRow, Run
from vva.project.validation import at, validated
from vva.support.errors import VvaError, refuse
from vva.support.words import plain_name

RENAMED = ("condition", "channel")


@dataclass(frozen=True)
class Renaming:
    what: str
    old: str
    new: str

    def __str__(self) -> str:
        return f"{self.what} {self.old} renamed {self.new}"

    def of(self, name: str) -> str:
        same = name == self.old or (self.what == "channel" and plain_name(name) == plain_name(self.old))
        return self.new if same else name

    def in_definition(self, definition: Definition) -> Definition:
        """If an earlier definition has the new name already, for something else, it is left as it was."""
        if self.new in _names(definition, self.what):
            return definition
        return validated(Definition, _definition(definition, self), at("NEW"))


def renamings_since(state: ProjectState, act: Act) -> list[Renaming]:
    later = (label for label in state.labels if label["after"]["acts"] >= act.id)
    return [Renaming(label["key"], label["after"]["old"], label["after"]["new"]) for label in later]


def rename(project: Project, what: str, old: str, new: str, reason: str = "") -> Renaming:
    refuse(unknown("thing to rename", what, RENAMED, "condition|channel"))
    with writing(project) as transaction:
        state = state_in(transaction.session, project)
        renaming = Renaming(what, defined_name(what, old, _names(state.definition, what), "OLD"), new.strip())
        details = renamed(transaction.session, state, renaming)
        transaction.audit("rename", ": ".join(filter(None, (str(renaming), reason.strip()))), details)
    return renaming


def renamed(session: Session, state: ProjectState, renaming: Renaming) -> list[dict[str, Any]]:
    """Returns the details for the log."""
    _require_free(state, renaming)
    definition = renaming.in_definition(state.definition)
    refuse(inconsistencies(definition, at("NEW")))
    changes = list(_amendments(state, renaming, definition))
    label = {"action": "mark", "kind": LABEL, "key": renaming.what}
    said = {"old": renaming.old, "new": renaming.new, "acts": len(state.acts)}
    return [*redefine(session, state, definition, changes).details, label | {"after": said}]


def _names(definition: Definition, what: str) -> list[str]:
    return [c.id for c in definition.conditions] if what == "condition" else [c.name for c in definition.channels]


def _require_free(state: ProjectState, renaming: Renaming) -> None:
    what, old, new = renaming.what, renaming.old, renaming.new
    refuse(unknown(what, old, _names(state.definition, what), "OLD"))
    if old == new:
        raise VvaError("NEW", f"the {what} is named {new} already", "give another name")
    if what == "condition":
        taken = {*_names(state.definition, what), *(row.condition for row in state.evidence if not row.is_void)} - {old}
        if new.casefold() in map(str.casefold, taken):
            hint = "rename that one first; to join two conditions, use 'vva runs move'"
            raise VvaError("NEW", f"there is a condition {new}, or evidence that was filed under it", hint)
    elif plain_name(old) != plain_name(new):
        if {plain_name(old), plain_name(new)} & MEAN_CHANNELS.keys():
            hint = "declare the channel, and import the runs again with --column"
            raise VvaError("NEW", "speed and heading are not screened or judged as other channels are", hint)
        renamed_in = (row for row in state.evidence if _has_declared(row, old))
        taken = {*_names(state.definition, what), *(name for row in renamed_in for name in row.channel_names)}
        if plain_name(new) in map(plain_name, taken):
            raise VvaError("NEW", f"there is a channel {new} already", "rename that one first")


def _has_declared(row: EvidenceRow, channel: str) -> bool:
    """An elemental test needs its own channels under their own names."""
    kind = KINDS[row.kind] if isinstance(row, Run) else None
    return channel in row.channel_names and not (kind and plain_name(channel) in (*kind.required, *kind.optional))


def _definition(definition: Definition, renaming: Renaming) -> dict[str, Any]:
    data, what = definition.model_dump(mode="json", exclude_defaults=True), renaming.what
    for entry in data.get(f"{what}s", []):
        key = "id" if what == "condition" else "name"
        entry[key] = renaming.of(entry[key])
    uses = data.get("intended_uses", [])
    details = (detail for use in uses for above in use.get("requirements", []) for detail in above.get("details", []))
    for holder in (*uses, *data.get("tailoring", []), *(detail.get("criterion", {}) for detail in details)):
        if isinstance(holder.get(f"{what}s"), list):
            holder[f"{what}s"] = list(map(renaming.of, holder[f"{what}s"]))
        if isinstance(holder.get(what), str):
            holder[what] = renaming.of(holder[what])
    if what == "condition" and (tuned := data.get("manoeuvring_model", {}).get("tuned_on")):
        data["manoeuvring_model"]["tuned_on"] = list(map(renaming.of, tuned))
    for profile in data.get("profiles", []) if what == "channel" else ():
        for key in {"columns", "derive"} & profile.keys():
            before = list(parse_mappings(profile[key]).values())
            mappings = [replace(mapping, channel=renaming.of(mapping.channel)) for mapping in before]
            mappings = [replace(m, column=renaming.of(m.column)) for m in mappings] if key == "derive" else mappings
            profile[key] = profile[key] if mappings == before else mappings_text(mappings)
    return data


def _amendments(state: ProjectState, renaming: Renaming, after: Definition) -> Iterator[Amendment]:
    if renaming.what == "condition":
        yield from (Amendment(r, {"condition": renaming.new}) for r in state.evidence if r.condition == renaming.old)
        return
    then, now = profiles_of(state.definition), profiles_of(after)
    for row in state.evidence:
        if _has_declared(row, renaming.old):
            names = list(map(renaming.of, row.channel_names))
            yield Amendment(row, {"channel_names": names} if isinstance(row, Run) else {"channel": renaming.new})
        # A profile has the new name too, and that is no change to it.
        profiles = {key: now[key] for key, reading in row.declared.items() if key in then and then[key] == reading}
        yield Amendment(row, {"critical": sorted(map(renaming.of, row.critical)), "declared": row.declared | profiles})
