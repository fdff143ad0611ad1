"""Verification, validation and accreditation of ship-motion simulations.

`vva.open(folder)` gives a `Project`. The names below are the whole library; `docs/python.md` shows them at work.
"""

import importlib
from typing import TYPE_CHECKING

__version__ = "0.2.0"

__all__ = ["Assessment", "Check", "CheckResult", "ConditionResult", "Context", "Imported", "Project", "Result"]
__all__ += ["Settings", "VvaError", "VvaWarning", "create", "open", "plain_method"]

# Each is loaded when it is first used, so that `vva --help` loads none.
_HOMES = {
    "vva.api.library": ("open", "create", "Project", "Imported"),
    "vva.api.results": ("Assessment", "Result"),
    "vva.support.errors": ("VvaError", "VvaWarning"),
    "vva.assessment.check": ("Check", "Context", "plain_method"),
    "vva.assessment.result": ("CheckResult", "ConditionResult"),
    "vva.project.fields": ("Settings",),
}

if TYPE_CHECKING:
    from vva.api.library import Imported, Project, create, open
    from vva.api.results import Assessment, Result
    from vva.assessment.check import Check, Context, plain_method
    from vva.assessment.result import CheckResult, ConditionResult
    from vva.project.fields import Settings
    from vva.support.errors import VvaError, VvaWarning
else:

    def __getattr__(name):
        for home, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(home), name)
        raise AttributeError(f"module 'vva' has no attribute '{name}'")

    def __dir__():
        return [*__all__, "__version__"]
