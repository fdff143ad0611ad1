"""Validating the parts of a definition that only the checks understand: criteria's settings, and tailoring."""

from collections.abc import Iterator
from typing import Any

from vva.assessment.editions import latest_edition
from vva.assessment.registry import check_names, check_of, find_check
from vva.assessment.thresholds import ChannelThresholds, Thresholds, thresholds_for
from vva.project.consistency import unknown
from vva.project.definition import Criterion, Definition, PlacedCriterion, Tailoring
from vva.project.judgements import with_settings
from vva.project.validation import Where, validated
from vva.support.errors import Problem, VvaError, refuse
from vva.support.words import near


def with_typed_settings(definition: Definition, where: Where) -> Definition:
    """The same definition with these values read from text, so that 70 and 70.0 are one value."""
    problems: list[Problem] = []
    settings, values = {}, []
    for placed in definition.criteria():
        try:
            settings[placed.criterion.id] = _settings(placed, where, definition)
        except VvaError as error:
            problems += error.problems
    for index, entry in enumerate(definition.tailoring):
        try:
            values.append(entry.model_copy(update={"value": _value(entry, where(("tailoring", index)), definition)}))
        except VvaError as error:
            problems += error.problems
    refuse(problems)
    typed = with_settings(definition, settings).model_copy(update={"tailoring": tuple(values)})
    refuse(_contradictions(typed, where(("tailoring",))))
    return typed


def _settings(placed: PlacedCriterion, where: Where, definition: Definition) -> dict[str, Any]:
    criterion = placed.criterion
    if criterion.check is not None and not find_check(criterion.check):
        refuse(unknown("check", criterion.check, check_names(), where((*placed.path, "check"))))
    model = check_of(placed).settings
    strays = {key: near(key, Criterion.model_fields) for key in criterion.settings if key not in model.model_fields}
    # A misspelt 'check' comes first, because it makes strays of the other keys.
    for key, match in sorted(strays.items(), key=lambda stray: stray[1] is None):
        place = where((*placed.path, key))
        if key in Thresholds.model_fields:
            raise VvaError(place, f"'{key}' is not set here", "put it under 'tailoring', with its rationale")
        if match or not criterion.check:
            hint = f"did you mean '{match}'?" if match else "name a check for this criterion, or remove the key"
            raise VvaError(place, f"unknown key '{key}'", hint)
    if criterion.check is None:
        return {}
    typed = validated(model, criterion.settings, lambda inner: where((*placed.path, *inner)))
    defined = {"channel": [c.name for c in definition.channels], "condition": [c.id for c in definition.conditions]}
    for kind, names in defined.items():
        place = where((*placed.path, f"{kind}s"))
        refuse(problem for name in getattr(typed, f"{kind}s", ()) for problem in unknown(kind, name, names, place))
    of_use = (other for other in definition.criteria() if other.use.id == placed.use.id)
    siblings = [other.shared_id for other in of_use if other.criterion.check != criterion.check]
    for name in getattr(typed, "about", ()):
        refuse(unknown(f"criterion of {placed.use.id} to vote on", name, siblings, where((*placed.path, "about"))))
    return dict(typed.model_dump(mode="json", exclude_unset=True, exclude_none=True))


def _value(entry: Tailoring, place: str, definition: Definition) -> object:
    refuse(unknown("setting", entry.setting, Thresholds.model_fields, place))
    if entry.value is None:
        raise VvaError(place, "'value' is missing", "add 'value: …'")
    if entry.channel and entry.setting not in ChannelThresholds.model_fields:
        raise VvaError(place, f"{entry.setting} cannot differ between channels", "remove 'channel'")
    if entry.channel and not any(channel.name == entry.channel and channel.judged for channel in definition.channels):
        why = f"{entry.channel} is not a critical channel, so this would do nothing"
        raise VvaError(place, why, "remove the entry")
    return getattr(validated(Thresholds, {entry.setting: entry.value}, lambda _: place), entry.setting)


def _contradictions(definition: Definition, place: str) -> Iterator[Problem]:
    for placed in definition.criteria():
        limits = thresholds_for(latest_edition(), definition.tailoring, criterion=placed.shared_id)
        if limits.pass_percent + limits.fail_percent < 100 - 1e-9:
            stated = f"pass_percent {limits.pass_percent:g} and fail_percent {limits.fail_percent:g}"
            hint = f"tailor fail_percent too, to at least {100 - limits.pass_percent:g}"
            yield Problem(place, f"with {stated}, a code could pass and fail at once", hint)
