"""A percentile of peak amplitudes, such as A90, and its interval."""

import math
from collections.abc import Sequence
from typing import Literal

import numpy as np

from vva_analysis.estimate import Estimate
from vva_analysis.motions.batches import Batches, standard_error
from vva_analysis.motions.record import Floats, Indices
from vva_analysis.student import student_t


def peaks_needed(level: float, confidence: float) -> int:
    """With fewer peaks than this, even the most extreme is no limit on the quantile at `level`."""
    return math.ceil(math.log((1 - confidence) / 2) / math.log(max(level, 1 - level)))


def percentile_estimate(
    runs: Sequence[tuple[Indices, Floats]],
    batches: Batches,
    *,
    level: float,
    confidence: float,
    method: Literal["batch", "binomial"],
) -> Estimate:
    """From the positions and amplitudes of each run's peaks, of which there are at least `peaks_needed`."""
    peaks = np.sort(np.concatenate([amplitudes for _, amplitudes in runs]))
    value = float(np.quantile(peaks, level))
    if method == "binomial":
        from scipy.special import bdtr

        at_most = bdtr(np.arange(len(peaks)), len(peaks), level)
        tail = (1 - confidence) / 2
        low, high = peaks[np.minimum(np.searchsorted(at_most, [tail, 1 - tail]) - [1, 0], len(peaks) - 1).clip(0)]
    else:
        counts = batches.count([positions for positions, _ in runs])
        exceeding = batches.count([positions[amplitudes > value] for positions, amplitudes in runs])
        used = counts > 0
        error = math.sqrt(level * (1 - level) / len(peaks))
        if used.sum() > 1:
            error = max(error, standard_error(exceeding[used] / counts[used], counts[used]))
        spread = student_t(max(int(used.sum()), 2), confidence) * error
        low, high = np.quantile(peaks, np.clip([level - spread, level + spread], 0, 1))
    return Estimate(value, min(float(low), value), max(float(high), value))
