"""What a delivery's own columns and fields say of a run, beyond the condition that it is filed under."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from vva.project.definition import Condition, Definition
from vva.project.measured_evidence import in_one_spelling
from vva.support.numbers import parse_number
from vva.support.words import plain_name

# The value of a field that might tell one hull or loading from another, and of one of which nothing is known.
FIELD, UNKNOWN_FIELD = "field ", "unknown field "

MEASURED_BY = "measured_by"

_NUMBERS = {
    "speed_kn": "speed_kn speed v v_kn speed_kts speed_knots",
    "heading_deg": "heading_deg heading wave_heading",
    "wave_height_m": "wave_height_m wave_height hs hs_m significant_wave_height",
    "modal_period_s": "modal_period_s modal_period period tp tp_s peak_period",
}
_PARTICULAR = {spelling: name for name, spellings in _NUMBERS.items() for spelling in spellings.split()}
# A basin often lists what it achieved, not what was ordered. Each is an amount, and a share of the ordered value.
LEEWAY = {"speed_kn": (0.5, 0.05), "heading_deg": (2, 0), "wave_height_m": (0, 0.05), "modal_period_s": (0, 0.05)}
_LOADING = re.compile(r"load(ing)?_?(condition|case|state|name|id)")
_HULL = re.compile(r"(vessel|hull|ship)(_?(id|name|no))?")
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
        elif name == MEASURED_BY:
            # As vva writes it. In another table it may name a basin.
            with suppress(ValueError):
                stated[name] = in_one_spelling(value)
        elif _LOADING.fullmatch(name):
            stated["loading"] = value
        elif name in _PARTICULAR or (_TELLING.search(name) and "seed" not in name):
            stated[FIELD + label] = value
        elif pattern and not _COUNTING.search(name) and not re.fullmatch(r"\d+|[a-zA-Z]", value):
            stated[UNKNOWN_FIELD + label] = value
    if heading_zero == "head" and "heading_deg" in stated:
        stated["heading_deg"] = (180 - stated["heading_deg"]) % 360
    return stated


def contradictions(stated: Mapping[str, Any], condition: Condition, definition: Definition) -> list[str]:
    """The names of what cannot be this condition's."""
    return [name for name, value in stated.items() if not _fits(name, value, condition, definition)]


def _fits(name: str, value: Any, condition: Condition, definition: Definition) -> bool:
    if name == MEASURED_BY:
        return bool(value == condition.evidence)
    if name in ("loading", "water"):
        return plain_name(getattr(condition, name) or value) == plain_name(value)
    if name not in LEEWAY:
        return not _HULL.fullmatch(plain_name(name.removeprefix(FIELD))) or _may_name(value, condition, definition)
    if (ordered := getattr(condition, name)) is None:
        return True
    amount, share = LEEWAY[name]
    off = abs((value - ordered + 180) % 360 - 180 if name == "heading_deg" else value - ordered)
    # A value that is nearly right may be exactly another condition's.
    others = (getattr(other, name) for other in definition.conditions)
    return bool(off < 1e-9 or (off <= max(amount, share * abs(ordered)) + 1e-9 and value not in others))


def _may_name(text: str, condition: Condition, definition: Definition) -> bool:
    """One of several vessels is named exactly. The only one may go by any part of its name."""
    vessel = definition.vessel_of(condition)
    said, label, name = (re.sub(r"[\W_]", "", words.casefold()) for words in (text, vessel.label, vessel.name))
    if len(definition.vessels) > 1:
        return said in (label, name)
    return not label or any(said in known or known in said for known in (label, name) if known)


def _number(text: str) -> float | None:
    with suppress(ValueError):
        return parse_number(re.sub(r"(?<=\d)[p,](?=\d)", ".", re.sub(r"(?<=\d)\s*(kn|kts?|deg|°|m|s)$", "", text)))
    return None
