"""One module for each kind of evidence."""

import importlib
import pkgutil
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any

from vva.assessment.check import Check


class _Checks(Mapping[str, Check[Any]]):
    """A check whose module bears its name is found without importing the others."""

    def __getitem__(self, name: str) -> Check[Any]:
        module = name.replace("-", "_")
        own = _checks_in(module) if module in _modules() else {}
        return own[name] if name in own else _every()[name]

    def __iter__(self) -> Iterator[str]:
        return iter(_every())

    def __len__(self) -> int:
        return len(_every())


def all_checks() -> Mapping[str, Check[Any]]:
    return _Checks()


@cache
def _modules() -> list[str]:
    return [module.name for module in pkgutil.iter_modules(__path__)]


@cache
def _checks_in(name: str) -> dict[str, Check[Any]]:
    module = importlib.import_module(f"{__name__}.{name}")
    return {check.name: check for check in getattr(module, "CHECKS", None) or [module.CHECK]}


@cache
def _every() -> dict[str, Check[Any]]:
    return {name: check for module in _modules() for name, check in _checks_in(module).items()}
