"""Peaks over threshold with a generalised Pareto tail (Smith and Zuzick 2015, §2.1)."""

import math
from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np
from scipy.optimize import brentq
from scipy.special import exprel, ndtr, ndtri

from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.extrapolation.counting import counted_instead
from vva_analysis.extrapolation.gpd_likelihood import fit_shape_and_scale, profile_limits
from vva_analysis.extrapolation.rates import Extrapolation, factor_quantile, rate_beyond
from vva_analysis.motions.record import Floats

GpdInterval = Literal["boundary", "logarithm", "profile"]

_SMALLEST_TAIL = 20
_SMALLEST_LOG = -300.0


@dataclass(frozen=True, eq=False)
class GpdTail:
    """Fitted to the `size` largest of these independent `peaks`, which are in descending order."""

    peaks: Floats
    threshold: float
    size: int
    shape: float
    scale: float
    interval: GpdInterval = "profile"

    def share_beyond(self, level: float) -> float:
        return survival(level - self.threshold, shape=self.shape, scale=self.scale)

    def extrapolate(self, target: float, *, exposure_s: float, dt_s: float, confidence: float = 0.95) -> Extrapolation:
        if target <= self.threshold:
            known = {"threshold": self.threshold, "exposure_s": exposure_s, "confidence": confidence}
            return counted_instead(self.peaks, target=target, tail_size=self.size, **known)
        limits = {"boundary": self._boundary, "logarithm": self._logarithm, "profile": self._profile}[self.interval]
        value, (low, high) = self.share_beyond(target), limits(target - self.threshold, confidence)
        share = Estimate(value, min(low, value), max(high, value))
        warnings = []
        if value == 0 and self.shape < 0:
            end = self.threshold - self.scale / self.shape
            warnings.append(
                f"the fitted tail ends at {end:.4g}, short of the target: a rate of zero is no proof of safety"
            )
        if self.shape <= -0.5:
            warnings.append("with a shape of -0.5 or less, the theory behind the interval does not hold")
        rate = rate_beyond(share, count=self.size, exposure_s=exposure_s, dt_s=dt_s, confidence=confidence)
        return Extrapolation(rate_per_s=rate, threshold=self.threshold, tail_size=self.size, warnings=tuple(warnings))

    def _errors(self) -> tuple[float, float, float]:
        """Standard errors of ξ and ln σ, and their correlation, from the expected information."""
        factor = max(1 + self.shape, 0.5)
        return factor / math.sqrt(self.size), math.sqrt(2 * factor / self.size), -1 / math.sqrt(2 * max(factor, 0.51))

    def _boundary(self, distance: float, confidence: float) -> tuple[float, float]:
        shape_error, scale_error, _ = (factor_quantile(confidence) * error for error in self._errors())
        corners = [
            survival(distance, shape=self.shape + i * shape_error, scale=self.scale * (1 + j * scale_error))
            for i, j in product((-1, 1), repeat=2)
        ]
        return min(corners), max(corners)

    def _logarithm(self, distance: float, confidence: float) -> tuple[float, float]:
        """Quantiles of the probability when ξ and ln σ are jointly normal."""
        shape_error, scale_error, correlation = self._errors()
        normal = ndtri((np.arange(2000) + 0.5) / 2000)
        shapes = self.shape + shape_error * normal
        log_scales = math.log(self.scale) + correlation * scale_error * normal

        def share_below(log_probability: float) -> float:
            # For each shape, this is the scale that gives the probability; a smaller scale gives less.
            needed = np.log(distance / -log_probability) - np.log(exprel(np.minimum(-shapes * log_probability, 700)))
            return float(ndtr((needed - log_scales) / (scale_error * math.sqrt(1 - correlation**2))).mean())

        def quantile(share: float) -> float:
            if share_below(_SMALLEST_LOG) >= share:
                return 0.0
            return math.exp(brentq(lambda log: share_below(log) - share, _SMALLEST_LOG, -1e-300))

        return quantile((1 - math.sqrt(confidence)) / 2), quantile((1 + math.sqrt(confidence)) / 2)

    def _profile(self, distance: float, confidence: float) -> tuple[float, float]:
        excesses = self.peaks[: self.size] - self.threshold
        return profile_limits(excesses, distance, shape=self.shape, scale=self.scale, confidence=math.sqrt(confidence))


def fit_gpd(
    peaks: Floats, *, threshold: float | None = None, tail_share: float = 0.1, interval: GpdInterval = "profile"
) -> GpdTail:
    """Without a `threshold`, the tail is the largest `tail_share` of the peaks."""
    descending = np.sort(peaks)[::-1]
    if threshold is None:
        threshold = float(descending[min(round(tail_share * len(peaks)), len(peaks) - 1)]) if len(peaks) else 0.0
    size = int(np.count_nonzero(descending > threshold))
    if size < _SMALLEST_TAIL:
        raise CannotEstimate(
            f"too few independent peaks above the threshold: {size}, where {_SMALLEST_TAIL} are needed"
        )
    return GpdTail(descending, threshold, size, *fit_shape_and_scale(descending[:size] - threshold), interval)


def survival(excess: float, *, shape: float, scale: float) -> float:
    """One minus the distribution function, which is what ITTC eq. 3 means."""
    if scale <= 0 or shape * excess / scale <= -1:
        return 0.0
    return math.exp(-math.log1p(shape * excess / scale) / shape if shape else -excess / scale)
