"""What a front end must ask for before it can do something."""

from collections.abc import Mapping
from dataclasses import dataclass

Values = Mapping[str, str]


@dataclass(frozen=True)
class Field:
    """With `choices`, each a value and its label, one is picked; none is picked beforehand unless it is the `value`."""

    key: str
    label: str
    value: str = ""
    choices: tuple[tuple[str, str], ...] = ()
    lines: bool = False
    secret: bool = False
