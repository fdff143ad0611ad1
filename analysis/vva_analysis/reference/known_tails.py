"""Samples with known tails, and how often each interval holds the true rate."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import stats

from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.extrapolation.counting import counted_rate
from vva_analysis.extrapolation.epot import fit_pareto
from vva_analysis.extrapolation.exponential import fit_exponential
from vva_analysis.extrapolation.gpd import fit_gpd
from vva_analysis.extrapolation.wave_height import extrapolate_over_wave_height
from vva_analysis.motions.record import Floats

Trial = Callable[[np.random.Generator], tuple[Estimate, float]]

EXPOSURE_S = 144_000
PARETO, EXPONENTIAL = stats.pareto(1 / 0.12, scale=10), stats.expon(0.4, 0.06)


def tail_trial(distribution: Any, fit: Callable[[Floats], Any], *, peaks: int = 1000, share: float = 1e-4) -> Trial:
    """Extrapolates a Poisson number of peaks to the level that `share` of them exceed."""

    def trial(rng: np.random.Generator) -> tuple[Estimate, float]:
        tail = fit(distribution.rvs(rng.poisson(peaks), random_state=rng))
        return tail.extrapolate(
            distribution.isf(share), exposure_s=EXPOSURE_S, dt_s=0.5
        ).rate_per_s, peaks * share / EXPOSURE_S

    return trial


def counting_trial(rng: np.random.Generator) -> tuple[Estimate, float]:
    return counted_rate(rng.poisson(30), exposure_s=EXPOSURE_S), 30 / EXPOSURE_S


def wave_height_trial(rng: np.random.Generator) -> tuple[Estimate, float]:
    heights, exposures = np.array([9.0, 10, 11, 12]), np.full(4, 1e6)
    events = rng.poisson(exposures * np.exp(-5 - 450 / heights**2))
    return extrapolate_over_wave_height(heights, events, exposures, target_m=6).rate_per_s, np.exp(-5 - 450 / 36)


TRIALS: dict[str, Trial] = {
    "direct counting, 30 events": counting_trial,
    "EPOT, Pareto tail": tail_trial(PARETO, fit_pareto),
    **{
        f"GPD {interval}, shape {shape}": tail_trial(
            stats.genpareto(shape, scale=3), partial(fit_gpd, interval=interval)
        )
        for interval in ("profile", "boundary", "logarithm")
        for shape in (0.1, -0.1)
    },
    **{
        f"split-time by {method.replace('-', ' ')}, exponential tail": tail_trial(
            EXPONENTIAL, partial(fit_exponential, method=method), peaks=320
        )
        for method in ("prediction-error", "goodness-of-fit")
    },
    "over wave height": wave_height_trial,
}


def outcomes(name: str, trials: int) -> Floats:
    """The shares of trials whose interval holds the truth, lies wholly below it, and is not given at all."""
    rng, found = np.random.default_rng(2024), []
    for _ in range(trials):
        try:
            rate, truth = TRIALS[name](rng)
            found.append((rate.low <= truth <= rate.high, rate.high < truth, False))
        except CannotEstimate:
            found.append((False, False, True))
    return np.asarray(np.mean(found, axis=0))
