"""Outcomes under other limits or settings. Nothing is recorded."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce
from operator import getitem
from typing import Any, cast

from vva.assessment.assess import Standing, evaluate_all
from vva.assessment.reductions import Reductions
from vva.assessment.registry import check_of
from vva.assessment.settings import with_typed_settings
from vva.assessment.thresholds import SamplingThresholds, Thresholds, thresholds_for
from vva.evidence.redefinition import screen_again
from vva.project.definition import Definition
from vva.project.items import EVIDENCE_SETTINGS
from vva.project.state import ProjectState
from vva.project.validation import at, validated
from vva.support.errors import VvaError
from vva.support.words import plain_name, suggest, with_symbol

_CHANNEL_KEYS = ("physical_limit", "instrument_uncertainty", "critical")
_FORMS = "write SETTING=VALUE, CHANNEL.SETTING=VALUE or CRITERION.SETTING=VALUE"


@dataclass(frozen=True)
class Dial:
    """A number that can be supposed otherwise. `value` is the record's."""

    key: str
    title: str
    value: float

    def nudged(self, supposed: str | None, direction: int) -> str:
        step = 0.5 * 10 ** math.floor(math.log10(self.value / 2)) if self.value > 0 else 0.1
        try:
            return f"{max(0, round(float(supposed or self.value) + direction * step, 9)):g}"
        except ValueError:
            return f"{self.value:g}"


def dials_of(state: ProjectState) -> list[Dial]:
    """The limits that this project's checks use, those of each critical channel, and criteria's numeric settings."""
    definition = state.definition
    checks = {p.shared_id: (check_of(p), p) for p in definition.criteria() if p.criterion.check}
    used = {name: field for check, _ in checks.values() for name, field in check.thresholds.model_fields.items()}
    limits = thresholds_for(state.edition, definition.tailoring)
    adjustable = [name for name in used if name not in SamplingThresholds.model_fields]
    dials = [Dial(name, str(used[name].title), getattr(limits, name)) for name in adjustable]
    for channel in (channel for channel in definition.channels if channel.judged):
        for key in _CHANNEL_KEYS:
            title = with_symbol(f"{channel.name}: {key.replace('_', ' ')}", channel.unit)
            dials.append(Dial(f"{channel.name}.{key}", title, getattr(channel, key)))
    for name, (check, placed) in checks.items():
        settings = check.context(state, placed).settings
        dials += [Dial(f"{name}.{key}", f"{name}: {key.replace('_', ' ')}", value) for key, value in settings]
    return [dial for dial in dials if isinstance(dial.value, int | float) and not isinstance(dial.value, bool)]


def what_if(
    state: ProjectState, suppositions: Sequence[str], reductions: Reductions
) -> tuple[ProjectState, dict[str, Standing]]:
    """Each supposition is KEY=VALUE. It overrules narrower tailoring, but not a narrower supposition."""
    definition = state.definition
    channels = {channel.name for channel in definition.channels}

    def narrowness(supposition: str) -> tuple[bool, bool]:
        owner = supposition.partition("=")[0].strip().rpartition(".")[0]
        return bool(owner), owner in channels

    for supposition in sorted(suppositions, key=narrowness):
        where = f"--what-if {supposition}"
        key, _, value = (part.strip() for part in supposition.partition("="))
        if not (key and value):
            raise VvaError(where, "this is not KEY=VALUE", _FORMS)
        owner, _, setting = key.rpartition(".")
        data = _supposed(definition, owner, plain_name(setting), value, where)
        typed = with_typed_settings(validated(Definition, data, at(where)), at(where))
        definition = typed.model_copy(update={"profiles": definition.profiles})
    screen_again(state, definition, "--what-if")
    supposed = replace(state, definition=definition, filed_under=state.definition)
    return supposed, evaluate_all(supposed, reductions)


def _supposed(definition: Definition, owner: str, setting: str, value: str, where: str) -> dict[str, Any]:
    data = definition.model_dump(mode="json", exclude={"profiles"})
    channel = next((channel for channel in data["channels"] if channel["name"] == owner), None)
    placed = next((placed for placed in definition.criteria() if placed.shared_id == owner), None)
    if owner and not (channel or placed):
        known = [*(c.name for c in definition.channels), *(p.shared_id for p in definition.criteria())]
        raise VvaError(
            where, f"'{owner}' is no channel or criterion", suggest(owner, dict.fromkeys(known), otherwise=_FORMS)
        )
    settings = check_of(placed).settings.model_fields if placed else ()
    keys = _CHANNEL_KEYS if channel else [key for key in settings if key not in EVIDENCE_SETTINGS]
    if channel and setting in keys:
        channel[setting] = value
    elif placed and setting in keys:
        listed = [part.strip() for part in value[1:-1].split(",") if part.strip()]
        for each in (each for each in definition.criteria() if each.shared_id == owner):
            reduce(getitem, each.path, cast(Any, data))[setting] = listed if value[0] == "[" else value
    elif setting in Thresholds.model_fields:
        scope = {"channel": owner} if channel else {"criterion": owner} if placed else {}
        kept = [t for t in data["tailoring"] if t["setting"] != setting or any(t[k] != v for k, v in scope.items())]
        # A channel's tailoring outranks a criterion's, and must stand for the other criteria.
        outranking = {t["channel"] for t in kept if t["setting"] == setting and placed and not channel}
        scopes = [{"channel": name} | scope for name in sorted({"", *outranking})]
        data["tailoring"] = [
            *kept,
            *({"setting": setting, "value": value, "rationale": "What if."} | s for s in scopes),
        ]
    else:
        raise VvaError(where, f"unknown setting '{setting}'", suggest(setting, [*keys, *Thresholds.model_fields]))
    return data
