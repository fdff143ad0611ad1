"""The uncertainty that repeat runs show."""

import math
import statistics
from collections.abc import Sequence

from vva_analysis.estimate import Estimate
from vva_analysis.student import student_t


def mean_of_repeats(values: Sequence[float], *, confidence: float = 0.9, circular: bool = False) -> Estimate:
    """With Student's interval. One run has none. `circular` values are angles in degrees."""
    if circular:
        values = [value - 360 * round((value - values[0]) / 360) for value in values]
    mean, count = statistics.fmean(values), len(values)
    spread = student_t(count, confidence) * statistics.stdev(values) / math.sqrt(count) if count > 1 else 0.0
    return Estimate(mean, mean - spread, mean + spread)
