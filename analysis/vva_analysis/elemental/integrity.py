"""Integrity values: the share of runs without a dynamic stability event (Reed and Zuzick 2015, §4.1)."""

import numpy as np

from vva_analysis.estimate import Estimate
from vva_analysis.extrapolation.counting import fraction_failing
from vva_analysis.motions.record import Floats, without_gaps


def has_event(roll_deg: Floats, heading_deg: Floats | None, *, roll_limit_deg: float, broach_deg: float | None) -> bool:
    """A roll beyond its limit, or a broach: a departure from the first heading by more than `broach_deg`."""
    if np.nanmax(np.abs(roll_deg)) >= roll_limit_deg:
        return True
    if heading_deg is None or broach_deg is None:
        return False
    heading = np.unwrap(without_gaps(heading_deg), period=360)
    return bool(np.abs(heading - heading[0]).max() >= broach_deg)


def integrity_value(events: int, *, runs: int, confidence: float = 0.9) -> Estimate:
    """With Clopper-Pearson limits."""
    return fraction_failing(runs - events, runs=runs, confidence=confidence)
