"""What a condition's measurements come from: the model test, a full-scale trial, or a model at another scale."""

import re
from typing import Annotated

from pydantic import BeforeValidator

from vva.support.numbers import parse_number
from vva.support.words import plain_name

MODEL_TEST, TRIAL = "model test", "full-scale trial"
_SPELLINGS = {"model_test": MODEL_TEST, "trial": TRIAL, "full_scale_trial": TRIAL}
_OTHER_MODEL = "model at 1:"
# Scales this close are one scale, rounded in two ways.
_ROUNDING = 0.01


def scale_of(evidence: str) -> float | None:
    """None for the model test, whose scale only its runs can tell."""
    return None if evidence == MODEL_TEST else 1.0 if evidence == TRIAL else float(evidence.removeprefix(_OTHER_MODEL))


def is_same_scale(first: float, second: float) -> bool:
    return abs(first - second) <= _ROUNDING * max(first, second)


def in_one_spelling(value: object) -> object:
    if not isinstance(value, str):
        return value
    if spelt := _SPELLINGS.get(plain_name(value)):
        return spelt
    found = re.fullmatch(r"(?:model\s+(?:at\s+)?)?1\s*[:/]\s*([\d.,]+)", value.strip().casefold())
    if not found or not 1 < (scale := parse_number(found[1])) < 1e4:
        raise ValueError(f"'{value}' is not '{MODEL_TEST}', '{TRIAL}', or a smaller model as in '{_OTHER_MODEL}25'")
    return f"{_OTHER_MODEL}{scale:g}"


Evidence = Annotated[str, BeforeValidator(in_one_spelling)]
