"""Whether a run had an event that counts against an integrity value."""

from collections.abc import Mapping

import numpy as np

from vva.assessment.elemental.signals import has_blind_spot
from vva.units import conversion_factor
from vva.words import plain_name
from vva_analysis.elemental.integrity import has_event
from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats


def had_event(run: Mapping[str, tuple[Floats, str]], *, roll_limit_deg: float, broach_deg: float | None) -> bool:
    """The run gives its channels with their units. An event counts even in a record with gaps."""
    degrees = {
        plain_name(name): values * (conversion_factor(unit or "deg", "deg") or np.nan)
        for name, (values, unit) in run.items()
    }
    if broach_deg and "heading" not in degrees:
        raise CannotEstimate("a run has no heading, so a broach cannot be seen")
    if has_event(degrees["roll"], degrees.get("heading"), roll_limit_deg=roll_limit_deg, broach_deg=broach_deg):
        return True
    for name in ("roll", "heading") if broach_deg else ("roll",):
        if has_blind_spot(degrees[name]):
            raise CannotEstimate(f"a run has a gap in its {name}, so whether it had an event is unknown")
    return False
