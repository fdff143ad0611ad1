"""Student's t, without scipy, whose import takes longer than assessing one more run."""

import math
from functools import lru_cache

import numpy as np

# Nearer to certainty, the series loses its digits.
_SERIES_LIMIT = 0.9999


@lru_cache(maxsize=1024)
def student_t(count: int, confidence: float) -> float:
    """How many standard errors either way hold the mean of `count` values, two or more, with this confidence.

    Newton's method on the angle atan(t/√ν). The probability is concave in it, so that no step overshoots.
    """
    freedom = count - 1
    if confidence > _SERIES_LIMIT:
        from scipy.special import stdtrit

        return -float(stdtrit(freedom, (1 - confidence) / 2))
    slope = 2 / math.sqrt(math.pi) * math.exp(math.lgamma(count / 2) - math.lgamma(freedom / 2))
    angle, step = 0.0, math.inf
    while step > 1e-13 * angle:
        step = (confidence - _probability_within(angle, freedom)) / (slope * math.cos(angle) ** (freedom - 1))
        angle += step
    return math.sqrt(freedom) * math.tan(angle)


def _probability_within(angle: float, freedom: int) -> float:
    """The finite series of Abramowitz and Stegun (1964), 26.7.3 and 26.7.4."""
    odd, cosine = freedom % 2, math.cos(angle)
    powers = np.arange(2 + odd, freedom - 1, 2)
    series = math.sin(angle) * (1 + float(np.cumprod(cosine**2 * (powers - 1) / powers).sum())) if freedom > 1 else 0.0
    return 2 / math.pi * (angle + cosine * series) if odd else series
