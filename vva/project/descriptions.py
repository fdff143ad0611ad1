"""What evidence is evidence of. It is stored with this description, and counts while the definition agrees with it."""

from collections.abc import Mapping
from typing import Any

from vva.project.definition import Condition, Definition, Vessel
from vva.project.measured_evidence import MODEL_TEST
from vva.project.reading import Profile

# Flat, and without what is not stated. Stored rows hold these keys, so they never change.
Description = dict[str, Any]

PARTICULARS = ("speed_kn", "heading_deg", "wave_height_m", "modal_period_s", "loading", "water")
PROFILE = "profile "
# Evidence kept apart from the model test has this key in place of `water`, which all other evidence has. So a change
# either way takes a key away, and cannot pass for saying more than before.
_APART = "evidence"


def description_of(definition: Definition, condition: Condition, source: str) -> Description:
    stated = {name: getattr(condition, name) for name in PARTICULARS}
    stated["heading_deg"] = condition.heading_deg and condition.heading_deg % 360
    if condition.is_apart:
        stated[_APART] = f"{condition.evidence}, in {stated.pop('water')} water"
    code = definition.simulation.name if source == "simulation" else ""
    return _stated(stated) | subject_of(code, definition.vessel_of(condition))


def subject_of(code_name: str, vessel: Vessel) -> Description:
    return _stated({"code name": code_name} | {f"vessel {name}": value for name, value in vessel})


def reading_by(profile: Profile) -> Description:
    reading = profile.model_dump(mode="json", exclude_defaults=True, exclude={"name"})
    return {PROFILE + profile.name.casefold(): reading}


def profiles_of(definition: Definition) -> Description:
    return {key: reading for profile in definition.profiles for key, reading in reading_by(profile).items()}


def differences(declared: Mapping[str, Any], present: Mapping[str, Any]) -> list[str]:
    """Saying more than before changes nothing, and nor does dropping a profile, since each run keeps its reading."""
    if declared.items() <= present.items():
        return []
    compared = (key for key in declared if key in present or not key.startswith(PROFILE))
    return [key for key in compared if _folded(declared[key]) != _folded(present.get(key))]


def in_words(declared: Mapping[str, Any], present: Mapping[str, Any]) -> str:
    if _APART in declared or _APART in present:
        declared, present = _as_apart(declared), _as_apart(present)

    def change(key: str) -> str:
        if key.startswith(PROFILE):
            return f"the {key} has changed"
        return f"{key} was {_shown(declared[key])} and is now {_shown(present.get(key))}"

    return "; ".join(map(change, differences(declared, present)))


def _as_apart(description: Mapping[str, Any]) -> Description:
    said = dict(description)
    return said | {_APART: f"{MODEL_TEST}, in {water} water"} if (water := said.pop("water", "")) else said


def _stated(values: Mapping[str, Any]) -> Description:
    return {key: value for key, value in values.items() if value not in (None, "")}


def _folded(value: object) -> object:
    return value.casefold() if isinstance(value, str) else value


def _shown(value: object) -> str:
    return "not stated" if value is None else f"{value:g}" if isinstance(value, float) else f"'{value}'"
