"""Inspecting and analysing files, with no project."""

import importlib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, cast

from vva.project.reading import Reading
from vva.project.validation import validated
from vva.support.errors import VvaError

if TYPE_CHECKING:
    from vva.checks.analysis import Analysis
    from vva.importing.inspection import Inspection


def reading_of(stated: Mapping[str, object], place: Callable[[str], str] = str) -> Reading:
    """`place` gives the name by which the user knows a key."""
    return validated(Reading, dict(stated), lambda location: place(str(location[0])))


def inspect(file: Path, reading: Reading) -> "Inspection":
    from vva.importing.inspection import inspect_file

    return inspect_file(file, reading)


def analyse(family: str, name: str, **options: Any) -> "Analysis":
    """The function of this name among the family's `analyses`. It is given a `confidence` as a share."""
    if "confidence" in options:
        options["confidence"] = _share(options["confidence"])
    if isinstance(options.get("channel"), str):
        options["channel"] = options["channel"].strip()
    return cast("Analysis", getattr(importlib.import_module(f"vva.checks.{family}.analyses"), name)(**options))


def _share(confidence: float) -> float:
    """People write 0.95 as often as 95."""
    percent = 100 * confidence if confidence < 1 else confidence
    if not 50 <= percent < 100:
        raise VvaError("--confidence", f"{confidence:g} is no confidence level", "give one from 50 to below 100")
    return percent / 100
