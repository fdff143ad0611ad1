"""Finding a check by its name: among vva's own, or else among those that installed packages bring."""

import importlib
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

from vva.assessment.check import Check
from vva.assessment.lab_checks import lab_check
from vva.assessment.result import CheckResult, Method
from vva.project.definition import PlacedCriterion
from vva.project.fields import Entry
from vva.support.errors import VvaError

if TYPE_CHECKING:
    from importlib.metadata import EntryPoint

UNCHECKED = CheckResult(outcome="not-assessed", reason="The criterion names no check.")
_NO_CHECK = Check(
    name="", settings=Entry, method=lambda _: Method(summary=""), evaluate=lambda _: UNCHECKED, family="validation"
)
# By name only, since the checks lie above this layer.
_BUILT_IN = "vva.checks"


def check_names() -> list[str]:
    return list({**importlib.import_module(_BUILT_IN).MODULE_OF, **_entry_points()})


@cache
def find_check(name: str) -> Check[Any] | None:
    """No package can take the place of a check of vva's."""
    built_in = importlib.import_module(_BUILT_IN)
    if name not in built_in.MODULE_OF:
        return lab_check(_entry_points()[name]) if name in _entry_points() else None
    module = importlib.import_module(built_in.MODULE_OF[name])
    check: Check[Any] = next(c for c in getattr(module, "CHECKS", None) or [module.CHECK] if c.name == name)
    version, keys = built_in.FIRST_RELEASE.get(name, (0, ""))
    return replace(check, version=version, hashed_keys=keys.split())


def check_of(placed: PlacedCriterion) -> Check[Any]:
    check = _NO_CHECK if placed.criterion.check is None else find_check(placed.criterion.check)
    if check is None:
        hint = "install the package that brings it, or open the project with the newer vva that wrote it"
        raise VvaError(f"criterion {placed.criterion.id}", f"this vva has no check '{placed.criterion.check}'", hint)
    return check


@cache
def _entry_points() -> "dict[str, EntryPoint]":
    from importlib.metadata import entry_points

    return {entry.name: entry for entry in entry_points(group="vva.checks")}
