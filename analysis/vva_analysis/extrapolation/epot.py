"""Envelope peaks over threshold, with a Pareto tail (ITTC 7.5-02-07-04.6, §3)."""

import math
from dataclasses import dataclass

import numpy as np

from vva_analysis.estimate import Estimate
from vva_analysis.extrapolation.counting import counted_instead
from vva_analysis.extrapolation.rates import Extrapolation, exact_upper_limit, factor_quantile, rate_beyond
from vva_analysis.extrapolation.threshold import ThresholdChoice, by_prediction_error
from vva_analysis.motions.record import Floats

REQUIRED_HOURS = 40
_NONLINEAR_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class ParetoTail:
    """Fitted to the `size` largest of these independent `peaks`, which are in descending order."""

    peaks: Floats
    threshold: float
    shape: float
    choice: ThresholdChoice

    @property
    def size(self) -> int:
        return self.choice.size

    def share_beyond(self, level: float) -> float:
        return float((level / self.threshold) ** (-1 / self.shape))

    def extrapolate(self, target: float, *, exposure_s: float, dt_s: float, confidence: float = 0.95) -> Extrapolation:
        known = {"threshold": self.threshold, "exposure_s": exposure_s, "confidence": confidence}
        if target <= self.threshold:
            return counted_instead(self.peaks, target=target, tail_size=self.size, **known)
        rate = pareto_rate(target, shape=self.shape, size=self.size, dt_s=dt_s, **known)
        high = exact_upper_limit(
            math.log(target / self.threshold),
            mean_excess=self.shape,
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


def fit_pareto(peaks: Floats) -> ParetoTail:
    """The Hill estimator, at the threshold with the least prediction error."""
    descending = np.sort(peaks[peaks > 0])[::-1]
    logs = np.log(descending)
    choice = by_prediction_error(logs, "pareto")
    last = choice.size - 1
    return ParetoTail(descending, float(descending[last]), float(logs[: choice.size].mean() - logs[last]), choice)


def pareto_rate(
    target: float,
    *,
    threshold: float,
    shape: float,
    size: int,
    exposure_s: float,
    dt_s: float,
    confidence: float = 0.95,
) -> Estimate:
    """Eqs. 12 to 20."""
    spread = factor_quantile(confidence) * shape / math.sqrt(size)
    shares = ((target / threshold) ** (-1 / s) if s > 0 else 0.0 for s in (shape, shape - spread, shape + spread))
    return rate_beyond(Estimate(*shares), count=size, exposure_s=exposure_s, dt_s=dt_s, confidence=confidence)


def exposure_shortfall(exposure_s: float) -> list[str]:
    hours = exposure_s / 3600
    if hours >= REQUIRED_HOURS * (1 - 1e-4):
        return []
    return [f"the data last {hours:.4g} hours; the method needs {REQUIRED_HOURS}"]


def nonlinear_share(peaks: Floats, *, angle_of_maximum_gz: float) -> float:
    """The share of envelope peaks above half the angle of maximum GZ."""
    return float(np.mean(peaks > angle_of_maximum_gz / 2)) if len(peaks) else 0.0


def nonlinearity_shortfall(share: float | None) -> list[str]:
    if share is None:
        return ["whether the roll is large enough was not checked, because the angle of maximum GZ is not given"]
    if share < _NONLINEAR_SHARE:
        return [f"{share:.1%} of the envelope peaks exceed half the angle of maximum GZ; the method needs 5%"]
    return []
