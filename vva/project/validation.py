"""Validation of hand-written values, with pydantic's errors put as place, cause and hint."""

import typing
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from vva.project.fields import Location
from vva.support.errors import Problem, VvaError
from vva.support.words import near, suggest

Model = TypeVar("Model", bound=BaseModel)
Where = Callable[[Location], str]

_EXPECTED = {
    "string_type": ("text", "put it in quotes if it holds a colon or brackets"),
    "tuple_type": ("a list", "start each item with '- ', or write [first, second]"),
    "model_type": ("a block of keys and values", "write {key: value}, or one indented 'key: value' to a line"),
    "dict_type": ("a block of keys and values", "write one indented 'key: value' to a line"),
    "float_type": ("a number", "write it without a unit"),
    "bool_parsing": ("true or false", "write true or false"),
}


def at(place: str) -> Where:
    """For data whose parts all stand in one place, such as the cells of a row."""
    return lambda location: place


def validated(model: type[Model], data: object, where: Where) -> Model:
    """A key without a value counts as absent."""
    try:
        return model.model_validate(data)
    except ValidationError as first:
        blanks = [e["loc"] for e in first.errors() if e["input"] is None and e["type"] != "extra_forbidden"]
        if any([_drop(data, location) for location in blanks]):  # noqa: C419 - every blank must go
            return validated(model, data, where)
        raise VvaError.of(_problems(model, first, where)) from None


def _drop(data: Any, location: Location) -> bool:
    for step in location[:-1]:
        data = data[step]
    if not location or not isinstance(data, dict) or location[-1] not in data:
        return False
    del data[location[-1]]
    return True


def _problems(model: type[BaseModel], error: ValidationError, where: Where) -> Iterator[Problem]:
    errors = error.errors()
    # A misspelt key is one mistake, not an unknown key and a missing one.
    unknown = (details["loc"] for details in errors if details["type"] == "extra_forbidden")
    misspelt = {(*place[:-1], near(str(place[-1]), _keys(model, place[:-1]))) for place in unknown}
    for details in errors:
        if not (details["type"] == "missing" and details["loc"] in misspelt):
            yield Problem(where(details["loc"]), *_explain(model, details))


def _explain(model: type[BaseModel], error: ErrorDetails) -> tuple[str, str]:
    location, kind, given = error["loc"], error["type"], error["input"]
    key = next((step for step in reversed(location) if isinstance(step, str)), "the file")
    if kind == "extra_forbidden":
        if given is None and not near(key, _keys(model, location[:-1]), cutoff=0.8):
            return f"unknown key '{key}'", "inside braces a comma ends the value: put the whole value in quotes"
        return f"unknown key '{key}'", suggest(key, _keys(model, location[:-1]))
    if kind == "missing" and isinstance(location[-1], int):
        return f"'{key}' needs two numbers", "write [lowest, highest]"
    if kind in ("missing", "string_too_short"):
        return f"'{key}' is missing", f"add '{key}: …'"
    if kind == "literal_error":
        return f"'{given}' is not allowed for '{key}'", f"choose from {error['ctx']['expected']}"
    if kind in _EXPECTED:
        expected, hint = _EXPECTED[kind]
        subject = f"each item of '{key}'" if location and isinstance(location[-1], int) else f"'{key}'"
        return f"{subject if location else key} must be {expected}", hint
    if kind == "value_error":
        why = str(error["ctx"]["error"])
        numeric = "number" in why or "could be" in why
        return f"{key}: {why}", "write it like 12.5, without a unit" if numeric else "correct this entry"
    return f"{key}: {error['msg'].replace('Input should', 'must')}, not {str(given)[:40]}", "correct the value"


def _keys(model: type[BaseModel], location: Location) -> list[str]:
    for step in location:
        if isinstance(step, str):
            model = next(_models(model.model_fields[step].annotation))
    return list(model.model_fields)


def _models(annotation: object) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from _models(argument)
