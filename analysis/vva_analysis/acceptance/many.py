"""The four boxes for many values of one comparison at once. A test holds this to `four_box`."""

import numpy as np
from numpy.typing import NDArray

from vva_analysis.acceptance.channel import BoxLimits, ChannelComparison
from vva_analysis.motions.record import Floats

# In this order, the worst of several outcomes is the largest.
PASS, NULL, FAIL = range(3)
CODES = {"pass": PASS, "null": NULL, "fail": FAIL}
Codes = NDArray[np.int64]


def shifted_outcomes(
    found: ChannelComparison,
    *,
    shifts: Floats,
    larger_std: Floats | None,
    limits: BoxLimits,
    box_1_needs_box_4: bool = False,
) -> Codes:
    """The outcome when the difference moves by each of `shifts`, and the intervals keep their widths."""
    error, certain = found.difference, found.boxes[3]
    moved = error.value + shifts
    small = np.zeros(len(moved), bool) if larger_std is None else larger_std < limits.small_motion
    within_margins = (moved < limits.over_margin) & (moved > -limits.under_margin)
    agrees = ((moved <= error.below) & (moved >= -error.above)) | within_margins
    return np.where(small & (not box_1_needs_box_4), PASS, np.where(small | agrees, PASS if certain else NULL, FAIL))
