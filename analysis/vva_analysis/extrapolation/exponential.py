"""The exponential tail of the split-time capsizing metric (ITTC 7.5-02-07-04.6, §4.4 and §4.5)."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from vva_analysis.estimate import Estimate
from vva_analysis.extrapolation.counting import counted_instead
from vva_analysis.extrapolation.rates import Extrapolation, exact_upper_limit, factor_quantile, rate_beyond
from vva_analysis.extrapolation.threshold import ThresholdChoice, by_goodness_of_fit, by_prediction_error
from vva_analysis.motions.record import Floats

ThresholdMethod = Literal["prediction-error", "goodness-of-fit"]


@dataclass(frozen=True, eq=False)
class ExponentialTail:
    """`scale` is γ, the mean excess of the `size` largest of these independent `peaks`, in descending order."""

    peaks: Floats
    threshold: float
    scale: float
    scale_variance: float
    choice: ThresholdChoice

    @property
    def size(self) -> int:
        return self.choice.size

    def share_beyond(self, level: float) -> float:
        return math.exp(-(level - self.threshold) / self.scale)

    def extrapolate(self, target: float, *, exposure_s: float, dt_s: float, confidence: float = 0.95) -> Extrapolation:
        known = {"threshold": self.threshold, "exposure_s": exposure_s, "confidence": confidence}
        if target <= self.threshold:
            return counted_instead(self.peaks, target=target, tail_size=self.size, **known)
        rate = exponential_rate(
            target, scale=self.scale, scale_variance=self.scale_variance, size=self.size, dt_s=dt_s, **known
        )
        high = exact_upper_limit(
            target - self.threshold,
            mean_excess=self.scale,
            size=self.size,
            exposure_s=exposure_s,
            confidence=confidence,
        )
        return Extrapolation(
            rate_per_s=rate,
            exact_high=high,
            threshold=self.threshold,
            tail_size=self.size,
            warnings=self.choice.warnings,
        )


def fit_exponential(
    values: Floats, *, method: ThresholdMethod = "prediction-error", significance: float = 0.1
) -> ExponentialTail:
    descending = np.sort(values)[::-1]
    if method == "prediction-error":
        choice = by_prediction_error(descending, "exponential")
        threshold = descending[choice.size - 1]
    else:
        choice = by_goodness_of_fit(descending, significance=significance)
        threshold = descending[choice.size]
    excesses = descending[: choice.size] - threshold
    scale_variance = float(excesses.var(ddof=1)) / choice.size
    return ExponentialTail(descending, float(threshold), float(excesses.mean()), scale_variance, choice)


def exponential_rate(
    target: float,
    *,
    threshold: float,
    scale: float,
    scale_variance: float,
    size: int,
    exposure_s: float,
    dt_s: float,
    confidence: float = 0.95,
) -> Estimate:
    """Eqs. 33 to 36."""
    spread = factor_quantile(confidence) * math.sqrt(scale_variance)
    shares = (math.exp(-(target - threshold) / s) if s > 0 else 0.0 for s in (scale, scale - spread, scale + spread))
    return rate_beyond(Estimate(*shares), count=size, exposure_s=exposure_s, dt_s=dt_s, confidence=confidence)
