"""Rules that span a definition: names are unique, and what is referred to exists."""

from collections.abc import Collection, Iterable, Iterator

from vva.project.definition import Definition, Vessel
from vva.project.fields import Location
from vva.project.validation import Where
from vva.support.errors import Problem
from vva.support.words import listing, plain_name, suggest


def inconsistencies(definition: Definition, where: Where) -> Iterator[Problem]:
    for kind, key, names in (
        ("channel", "channels", [channel.name for channel in definition.channels]),
        ("condition", "conditions", [condition.id for condition in definition.conditions]),
        ("vessel", "vessels", [vessel.id for vessel in definition.vessels]),
        ("participant", "participants", [participant.name for participant in definition.participants]),
        ("profile", "profiles", [profile.name for profile in definition.profiles]),
        ("tailoring of", "tailoring", [f"{t.setting} {t.criterion} {t.channel}".strip() for t in definition.tailoring]),
    ):
        yield from _repeats(kind, (((key, index), name) for index, name in enumerate(names)), where)
    yield from _repeats("id", _flow_down_ids(definition), where)

    yield from _vessels(definition, where)
    conditions = {condition.id: None for condition in definition.conditions}
    for index, use in enumerate(definition.intended_uses):
        for position, name in enumerate(use.conditions):
            yield from unknown("condition", name, conditions, where(("intended_uses", index, "conditions", position)))
    criteria = [placed.shared_id for placed in definition.criteria()]
    channels = [channel.name for channel in definition.channels]
    for index, entry in enumerate(definition.tailoring):
        if entry.criterion:
            yield from unknown("criterion", entry.criterion, criteria, where(("tailoring", index, "criterion")))
        if entry.channel:
            yield from unknown("channel", entry.channel, channels, where(("tailoring", index, "channel")))


def unknown(kind: str, name: str, known: Collection[str], where: str) -> Iterator[Problem]:
    if name not in known:
        yield Problem(where, f"unknown {kind} '{name}'", suggest(name, known, otherwise=f"define the {kind} first"))


def _vessels(definition: Definition, where: Where) -> Iterator[Problem]:
    ids = [vessel.id for vessel in definition.vessels]
    if ids and definition.vessel != Vessel():
        yield Problem(where(("vessel",)), "there are both 'vessel' and 'vessels'", "move it into the list, with an id")
    named = {condition.vessel: index for index, condition in enumerate(definition.conditions) if condition.vessel}
    for name, index in named.items():
        yield from unknown("vessel", name, ids, where(("conditions", index, "vessel")))
    unnamed = {c.id: index for index, c in enumerate(definition.conditions) if len(ids) > 1 and not c.vessel}
    if unnamed:
        place = where(("conditions", min(unnamed.values())))
        yield Problem(place, f"no vessel is named for {listing(unnamed)}", f"add 'vessel: {ids[0]}', or another")


def _flow_down_ids(definition: Definition) -> Iterator[tuple[Location, str]]:
    for i, use in enumerate(definition.intended_uses):
        yield ("intended_uses", i, "id"), use.id
        for j, requirement in enumerate(use.requirements):
            yield ("intended_uses", i, "requirements", j, "id"), requirement.id
            for k, detail in enumerate(requirement.details):
                yield ("intended_uses", i, "requirements", j, "details", k, "id"), detail.id
    for placed in definition.criteria():
        yield (*placed.path, "id"), placed.criterion.id


def _repeats(kind: str, named: Iterable[tuple[Location, str]], where: Where) -> Iterator[Problem]:
    seen: dict[str, Location] = {}
    for location, name in named:
        # Hyphens count here: H-30 and H_30 may well be two conditions.
        first = seen.setdefault(plain_name(name) if kind == "channel" else name.casefold(), location)
        if first != location:
            yield Problem(where(location), f"{kind} '{name}' is already used at {where(first)}", "rename or remove one")
