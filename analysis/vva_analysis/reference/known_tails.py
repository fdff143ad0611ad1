"""Samples with known tails, and how often each interval holds the true rate."""

from collections.abc import Callable
from functools import cache, lru_cache, partial
from typing import Any

import numpy as np
from scipy import stats

from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.extrapolation.counting import counted_rate
from vva_analysis.extrapolation.envelope import declustered, envelope_peaks
from vva_analysis.extrapolation.epot import fit_pareto
from vva_analysis.extrapolation.exponential import fit_exponential
from vva_analysis.extrapolation.gpd import fit_gpd
from vva_analysis.extrapolation.rates import Extrapolation
from vva_analysis.extrapolation.split_time import CAPSIZE, Upcrossings, independent_metrics
from vva_analysis.extrapolation.wave_height import extrapolate_over_wave_height
from vva_analysis.motions.record import Floats, Record
from vva_analysis.reference import piecewise_linear

Trial = Callable[[np.random.Generator], tuple[Estimate | Extrapolation, float]]

EXPOSURE_S = 144_000
PARETO, EXPONENTIAL = stats.pareto(1 / 0.12, scale=10), stats.expon(0.4, 0.06)
_RUN_S = 600
# The envelope of the linear part's autocorrelation falls to 0.05 in this time.
_DECORRELATION_S = 114
_true_rate = cache(piecewise_linear.true_rate)


def tail_trial(distribution: Any, fit: Callable[[Floats], Any], *, peaks: int = 1000, share: float = 1e-4) -> Trial:
    """Extrapolates a Poisson number of peaks to the level that `share` of them exceed."""

    def trial(rng: np.random.Generator) -> tuple[Extrapolation, float]:
        tail = fit(distribution.rvs(rng.poisson(peaks), random_state=rng))
        return tail.extrapolate(distribution.isf(share), exposure_s=EXPOSURE_S, dt_s=0.5), peaks * share / EXPOSURE_S

    return trial


def counting_trial(rng: np.random.Generator) -> tuple[Estimate, float]:
    return counted_rate(rng.poisson(30), exposure_s=EXPOSURE_S), 30 / EXPOSURE_S


def wave_height_trial(rng: np.random.Generator) -> tuple[Estimate, float]:
    heights, exposures = np.array([9.0, 10, 11, 12]), np.full(4, 1e6)
    events = rng.poisson(exposures * np.exp(-5 - 450 / heights**2))
    return extrapolate_over_wave_height(heights, events, exposures, target_m=6).rate_per_s, np.exp(-5 - 450 / 36)


@lru_cache(maxsize=2000)
def oscillator_data_set(seed: int) -> tuple[Floats, Floats, float]:
    """The independent peaks and capsizing metrics of 40 hours, and their exposure. Several rows share each."""
    rolling = piecewise_linear.simulate(np.random.default_rng(seed), runs=EXPOSURE_S // _RUN_S, duration_s=_RUN_S)
    peaks = envelope_peaks(Record(rolling.roll.ravel(), piecewise_linear.DT_S))
    runs, times_s, excess = piecewise_linear.upcrossings(rolling)
    zeros = np.zeros(len(runs))
    in_one_run = Upcrossings(0 * runs, runs * _RUN_S + times_s, excess, zeros, zeros + _DECORRELATION_S)
    (metrics,) = independent_metrics(in_one_run, np.array([peaks.exposure_s]))
    return declustered(peaks, decorrelation_s=_DECORRELATION_S).values, metrics.values, peaks.exposure_s


def oscillator_epot_trial(rng: np.random.Generator, *, target: float) -> tuple[Extrapolation, float]:
    peaks, _, exposure_s = oscillator_data_set(int(rng.integers(2**62)))
    return fit_pareto(peaks).extrapolate(target, exposure_s=exposure_s, dt_s=piecewise_linear.DT_S), _true_rate(target)


def oscillator_split_time_trial(rng: np.random.Generator) -> tuple[Extrapolation, float]:
    _, metrics, exposure_s = oscillator_data_set(int(rng.integers(2**62)))
    found = fit_exponential(metrics).extrapolate(CAPSIZE, exposure_s=exposure_s, dt_s=0)
    return found, _true_rate(piecewise_linear.CAPSIZED)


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
    **{f"EPOT, oscillator to {target}°": partial(oscillator_epot_trial, target=target) for target in (40, 50, 55)},
    "split-time by prediction error, oscillator": oscillator_split_time_trial,
}


def outcomes(name: str, trials: int) -> Floats:
    """The shares of trials whose interval holds the truth, lies wholly below it, and is not given at all."""
    return np.asarray(outcomes_by_limits(name, trials)[0])


def outcomes_by_limits(name: str, trials: int) -> Floats:
    """A row of `outcomes` with the exact upper limit, where the method has one, and a row with the published limits."""
    rng, found = np.random.default_rng(2024), []
    for _ in range(trials):
        try:
            result, truth = TRIALS[name](rng)
        except CannotEstimate:
            found.append([(False, False, True)] * 2)
        else:
            rates = [result] * 2 if isinstance(result, Estimate) else [result.rate_with("exact"), result.rate_per_s]
            found.append([(rate.low <= truth <= rate.high, rate.high < truth, False) for rate in rates])
    return np.asarray(np.mean(found, axis=0))
