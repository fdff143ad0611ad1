"""What a delivery's own columns and fields say of a run, beyond the condition that it is filed under."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import Any

from vva.project.definition import Condition, Definition
from vva.support.numbers import parse_number
from vva.support.words import plain_name

# The value of a field that might tell one hull or loading from another, and of one of which nothing is known.
FIELD, UNKNOWN_FIELD = "field ", "unknown field "

_NUMBERS = {
    "speed_kn": "speed_kn speed v v_kn speed_kts speed_knots",
    "heading_deg": "heading_deg heading wave_heading",
    "wave_height_m": "wave_height_m wave_height hs hs_m significant_wave_height",
    "modal_period_s": "modal_period_s modal_period period tp tp_s peak_period",
}
_PARTICULAR = {spelling: name for name, spellings in _NUMBERS.items() for spelling in spellings.split()}
# A basin often lists what it achieved, not what was ordered. Each is an amount, and a share of the ordered value.
_LEEWAY = {"speed_kn": (0.5, 0.05), "heading_deg": (2, 0), "wave_height_m": (0, 0.05), "modal_period_s": (0, 0.05)}
_HULLS = ("vessel", "hull", "ship")
_TELLING = re.compile(
    r"(^|_)(vessel|hull|ship|boat|load|loading|gm|kg|vcg|draught|draft|trim|displacement|config|configuration|keels?"
    r"|appendages?|fins?|sea|seastate|ss|spectrum|gamma|depth|water)(_|$)"
)
_COUNTING = re.compile(
    r"(^|_)(runs?|seeds?|rep|repeat|repetition|reali[sz]ation|number|no|nr|id|index|test|trial|part|batch|date|day|time"
    r"|file|name|rest)(_|$)"
)


def statements_in(attributes: Mapping[str, str], *, heading_zero: str = "", pattern: bool = False) -> dict[str, Any]:
    """Any field of a `pattern` is there to tell files apart, but a table's column may be a mere remark."""
    stated: dict[str, Any] = {}
    for label, text in attributes.items():
        name, value = plain_name(re.sub(r"_?[\[(].*", "", label)), text.strip()
        if not value:
            continue
        if name in _PARTICULAR and (number := _number(value)) is not None:
            stated[_PARTICULAR[name]] = number
        elif name in ("loading", "water"):
            stated[name] = value
        elif name in _PARTICULAR or (_TELLING.search(name) and "seed" not in name):
            stated[FIELD + label] = value
        elif pattern and not _COUNTING.search(name) and not re.fullmatch(r"\d+|[a-zA-Z]", value):
            stated[UNKNOWN_FIELD + label] = value
    if heading_zero == "head" and "heading_deg" in stated:
        stated["heading_deg"] = (180 - stated["heading_deg"]) % 360
    return stated


def contradictions(stated: Mapping[str, Any], condition: Condition, definition: Definition) -> Iterator[str]:
    """The names of what cannot be this condition's. A value that is nearly right may be exactly another's."""
    for name, value in stated.items():
        if name in _LEEWAY and (ordered := getattr(condition, name)) is not None:
            amount, share = _LEEWAY[name]
            off = abs((value - ordered + 180) % 360 - 180 if name == "heading_deg" else value - ordered)
            others = (getattr(other, name) for other in definition.conditions)
            if off > max(amount, share * abs(ordered)) + 1e-9 or (off > 1e-9 and value in others):
                yield name
        elif name in ("loading", "water") and plain_name(getattr(condition, name) or value) != plain_name(value):
            yield name
        elif definition.vessels and plain_name(name.removeprefix(FIELD)) in _HULLS:
            named = [v for v in definition.vessels if plain_name(value) in (plain_name(v.id), plain_name(v.name))]
            if definition.vessel_of(condition) not in named:
                yield name


def _number(text: str) -> float | None:
    with suppress(ValueError):
        return parse_number(re.sub(r"(?<=\d)[p,](?=\d)", ".", re.sub(r"(?<=\d)\s*(kn|kts?|deg|°|m|s)$", "", text)))
    return None
