"""What an import is asked to do, before any data file is opened."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any, Literal

from vva.project.definition import Definition
from vva.project.fields import Keyword
from vva.project.reading import Reading
from vva.support.errors import VvaError
from vva.support.words import plain_name, suggest

# What a delivery is said to do to the earlier ones: nothing is said, it corrects them, or it joins them.
Mode = Literal["", "replace", "add"]
SourceField = Annotated[Literal["model", "simulation"], Keyword]


@dataclass(frozen=True)
class ImportOptions:
    """What the command line says for all files. A manifest's own cells win over it, and it wins over a profile."""

    reading: Reading = field(default_factory=Reading)
    profile: str = ""
    source: str = ""
    condition: str = ""
    code_version: str = ""
    kind: str = ""
    variant: str = ""

    @property
    def defaults(self) -> dict[str, str]:
        names = ("profile", "source", "condition", "code_version", "kind", "variant")
        return {name: value for name in names if (value := getattr(self, name))}


@dataclass(frozen=True)
class RunRequest:
    """`name` is the file's name as the project keeps it, never an absolute path. `where` is what asked for it.

    `stated` is what its `attributes` say of its condition.
    """

    path: Path
    name: str
    reading: Reading
    where: str = ""
    source: str = ""
    condition: str = ""
    code_version: str = ""
    kind: str = "irregular"
    variant: str = ""
    attributes: dict[str, str] = field(default_factory=dict)
    profile: str = ""
    stated: dict[str, Any] = field(default_factory=dict)


def defined_name(kind: str, name: str, known: Iterable[str], where: str) -> str:
    """The definition's own spelling of a name that may differ from it in case."""
    names = list(known)
    for spelling in (str, str.casefold, plain_name):
        if len(found := [known for known in names if spelling(known) == spelling(name)]) == 1:
            return found[0]
    raise VvaError(where, f"unknown {kind} '{name}'", suggest(name, names, otherwise=f"define the {kind} first"))


def layered_reading(definition: Definition, profile: str, where: str, *readings: Reading) -> Reading:
    result = Reading()
    if profile:
        profiles = {saved.name: saved for saved in definition.profiles}
        result = profiles[defined_name("profile", profile, profiles, where)]
    for reading in readings:
        result = result.overridden_by(reading)
    return result


def profile_named(definition: Definition, name: str, where: str) -> str:
    return name and defined_name("profile", name, (profile.name for profile in definition.profiles), where)


def relative_name(path: Path, folder: Path) -> str:
    inside = path.is_relative_to(folder) and str(folder) != path.anchor
    return path.relative_to(folder).as_posix() if inside else path.name
