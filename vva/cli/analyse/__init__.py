"""Commands that analyse loose files, with no project: their options and their help."""

from vva.cli.analyse import elemental, manoeuvring, rare_events, scales, seaway
from vva.cli.analyse.declaring import app

__all__ = ["app", "elemental", "manoeuvring", "rare_events", "scales", "seaway"]
