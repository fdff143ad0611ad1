"""Field types for what users write by hand. Every value arrives as text and is read here, once."""

from typing import Annotated

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, StringConstraints

from vva.support.numbers import parse_number
from vva.support.words import plain_name, printable

# The keys and positions that lead to a value in a definition.
Location = tuple[str | int, ...]


class Entry(BaseModel):
    # Built on first use, so that a command pays only for the models that it needs.
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


class Settings(Entry):
    """The keys that a lab's own check adds to a criterion, as the fields of a pydantic model."""


def _number(value: object) -> object:
    return parse_number(value) if isinstance(value, str) else value


def _keyword(value: object) -> object:
    return plain_name(value).replace("_", "-") if isinstance(value, str) else value


def _one_line(value: str) -> str:
    if "\n" in value or printable(value) != value:
        raise ValueError("a name must be one line, without control characters")
    return value


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _ordered(limits: tuple[float, float]) -> tuple[float, float]:
    if limits[0] > limits[1]:
        raise ValueError("a range is written [lowest, highest]")
    return limits


Ordered = AfterValidator(_ordered)
Keyword = BeforeValidator(_keyword)
OneOrMany = BeforeValidator(_listed)
Number = Annotated[float, BeforeValidator(_number)]
Positive = Annotated[Number, Field(gt=0)]
NotNegative = Annotated[Number, Field(ge=0)]
Text = Annotated[str, StringConstraints(strip_whitespace=True)]
Filled = Annotated[Text, Field(min_length=1)]
Name = Annotated[Filled, Field(max_length=200), AfterValidator(_one_line)]
