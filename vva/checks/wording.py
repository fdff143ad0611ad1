"""A comparison speaks of the model test. Where its measurements are of something else, it is made to say that."""

import re
from typing import Any, TypeVar, cast

from pydantic import BaseModel

from vva.project.measured_evidence import MODEL_TEST

Said = TypeVar("Said")
_MODEL_TEST = re.compile(r"\b([Mm])odel(?: test|-test(?= ))")
_NAMES = ("id", "condition", "key")


def reworded(said: Said, evidence: str) -> Said:
    """Of text, or of any part of a result or a method."""
    return said if evidence == MODEL_TEST else cast(Said, _reworded(said, evidence))


def _reworded(said: Any, evidence: str) -> Any:
    if isinstance(said, str):
        return _MODEL_TEST.sub(lambda found: evidence if found[1] == "m" else evidence.capitalize(), said)
    if isinstance(said, tuple):
        return tuple(_reworded(part, evidence) for part in said)
    if isinstance(said, BaseModel):
        return said.model_copy(update={key: _reworded(part, evidence) for key, part in said if key not in _NAMES})
    return said
