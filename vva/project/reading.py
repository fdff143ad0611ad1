"""How a data file is to be read. A manifest row, the command line and a saved profile all say it this way."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from vva.project.fields import Entry, Keyword, Name, NotNegative, Number, Positive, Text
from vva.support.words import plain_name


@dataclass(frozen=True)
class ColumnMapping:
    """`column` may end in `:unit`; only the file can tell that from a colon in a column's name."""

    channel: str
    column: str
    flipped: bool = False


def parse_mappings(text: str) -> dict[str, ColumnMapping]:
    """Reads `channel=[-]column[:unit]`, several joined by semicolons. The keys are plain channel names."""
    mappings = {}
    for part in filter(None, map(str.strip, text.split(";"))):
        found = re.fullmatch(r"([^=]+?)\s*=\s*([-−]?)\s*([^\s:=−-][^=]*)", part)
        if not found:
            raise ValueError(f"'{part}' is not of the form channel=[-]column[:unit]")
        if plain_name(found[1]) in mappings:
            raise ValueError(f"'{found[1]}' is mapped twice")
        mappings[plain_name(found[1])] = ColumnMapping(found[1], found[3], flipped=bool(found[2]))
    return mappings


def mappings_text(mappings: Iterable[ColumnMapping]) -> str:
    return ";".join(f"{m.channel}={'-' if m.flipped else ''}{m.column}" for m in mappings)


def _checked_mappings(text: str) -> str:
    parse_mappings(text)
    return text


def _scale(value: object) -> object:
    return re.sub(r"^\s*1\s*[:/]", "", value) if isinstance(value, str) else value


def _words(value: object) -> object:
    return value.replace(";", " ").replace(",", " ").split() if isinstance(value, str) else value


Mappings = Annotated[Text, AfterValidator(_checked_mappings)]
Suspicion = Annotated[Literal["spikes", "clipping", "flat", "filter", "ratio"], Keyword]


class Reading(Entry):
    """Times and frequencies are at the file's own scale."""

    columns: Mappings = ""
    dt_s: Positive | None = None
    scale: Annotated[Number, Field(ge=1), BeforeValidator(_scale)] = 1.0
    density_ratio: Positive = 1.0
    skip_s: NotNegative = 0.0
    heading_zero: Annotated[Literal["following", "head"], Keyword] = "following"
    derive: Mappings = ""
    lowpass_hz: Positive | None = None
    capsize_deg: Positive = 90.0
    accept: Annotated[tuple[Suspicion, ...], BeforeValidator(_words)] = ()
    sheet: Text = ""
    encoding: Text = ""

    def overridden_by(self, other: "Reading") -> "Reading":
        """What `other` states wins; column mappings are merged channel by channel."""
        stated = {name: getattr(self, name) for name in self.model_fields_set & Reading.model_fields.keys()}
        stated |= {name: getattr(other, name) for name in other.model_fields_set}
        for name in {"columns", "derive"} & stated.keys():
            merged = parse_mappings(getattr(self, name)) | parse_mappings(getattr(other, name))
            stated[name] = mappings_text(merged.values())
        return Reading(**stated)


class Profile(Reading):
    """A facility's habits, saved under a name."""

    name: Name
