"""Limits on σ that allow for a long memory and for bursts, which the scatter between batches does not show in full.

The form and its constants are ours. They were fitted to the coverage on synthetic motions; `docs/methods.md` has trials
on other seeds, and on motions that took no part in the fit.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vva_analysis.motions.autocovariance import coarse_step, lagged_products, thinned
from vva_analysis.motions.batches import Batches
from vva_analysis.motions.record import Floats, Record
from vva_analysis.student import student_t

_SAMPLES_A_PERIOD = 8
# A short record that happens to be calm also shows too little of its memory, so the ratio counts more than once.
_ADDED_POWER = 2.5
# Gaussian roll often shows this much by chance, and to widen for it would only cost a good code its passes.
_USUAL_RATIO, _USUAL_KURTOSIS = 1.15, 3.2
_LARGEST_RATIO, _LARGEST_EXCESS, _LARGEST_FACTOR = 4.0, 1.25, 100.0
# With this relative variance of σ², or more, a record is short: σ has a standard error of 7%.
_SHORT_VARIANCE = 0.02
# What the autocovariance adds to the batches' degrees of freedom.
_ADDED_FREEDOM = 3
# Gaussian roll of 30 minutes passes either of these about once in 20 records.
_LONG_RATIO, _BURST_KURTOSIS = 1.4, 4.0


@dataclass(frozen=True)
class Memory:
    """The relative variance of σ²: `scatter` by the batches, and `gaussian` by the autocovariance, were it Gaussian.

    `ratio` is the latter over what batches would show of it. `split` is the share of the batches that follow on from
    another in the same run.
    """

    scatter: float
    gaussian: float
    ratio: float
    kurtosis: float
    split: float

    @property
    def shortness(self) -> float:
        """From 1 down to 0, as the record grows long enough to show its own scatter."""
        return min(1.0, max(self.scatter, self.gaussian) / _SHORT_VARIANCE)

    @property
    def is_long(self) -> bool:
        return self.ratio > _LONG_RATIO and self.shortness > 0.5

    @property
    def has_bursts(self) -> bool:
        return self.kurtosis > _BURST_KURTOSIS and self.shortness > 0.5

    @property
    def widening(self) -> float:
        """Of a variance that is taken from the batches."""
        unseen = max(1, self.ratio / _USUAL_RATIO) ** (_ADDED_POWER * self.shortness)
        bursts = min(max(self.kurtosis - _USUAL_KURTOSIS, 0), _LARGEST_EXCESS) * (0.5 + 1.5 * self.split)
        return float(self.ratio * unseen * (1 + bursts * self.shortness))


def memory_of(records: Sequence[Record], batches: Batches, *, about: float, period_s: float) -> Memory:
    """`period_s` is the mean period of the motion, and `about` its mean."""
    step_s = coarse_step(records, period_s / _SAMPLES_A_PERIOD)
    signals = [thinned(record, step_s, about) for record in records]
    products, lengths = lagged_products(signals), np.array([len(signal) for signal in signals], float)
    scatter, split = _jackknife(batches.mean_squares, batches.durations_s), 1 - len(records) / len(batches.means)
    if products[0] <= 0:
        return Memory(scatter, 0.0, 1.0, 3.0, split)
    total, present = lengths.sum(), float(batches.durations_s.sum()) / step_s
    whole = squared_correlation(products, lengths)
    ratio = 1.0
    if split:
        within, overlap = (_overlap(each, len(products)) for each in (batches.durations_s / step_s, lengths))
        seen = _both_ways(within * ((products / products[0]) ** 2 - overlap * whole / total) / overlap**2)
        ratio = min(max(whole / seen, 1), _LARGEST_RATIO) if seen > 0 else _LARGEST_RATIO
    fourth = sum(float(np.square(np.square(signal) / products[0]).sum()) for signal in signals)
    return Memory(scatter, 2 * whole / present, ratio, fourth * present, split)


def squared_correlation(products: Floats, lengths: Floats) -> float:
    """Its sum over all lags, less the part that is only the scatter of the estimate.

    Twice this, over the number of samples, is the relative variance of a Gaussian motion's mean square (Bartlett 1946).
    """
    return _both_ways((products / products[0]) ** 2) / float(1 + lengths @ lengths / lengths.sum() ** 2)


def std_factors(memory: Memory, *, batches: int, confidence: float) -> tuple[float, float]:
    """By which σ gives its lower and its upper limit."""
    # A few batches that happen to agree are no reason to be surer than a Gaussian motion allows.
    least = memory.gaussian / memory.ratio
    variance = max(least, 0.8 * memory.scatter + 0.2 * least) * memory.widening
    spread = student_t(batches + _ADDED_FREEDOM, confidence) * math.sqrt(variance) / 2
    # Such a motion is more often seen calmer than it is, so the interval leans upward.
    lean = (1 - 1 / memory.widening) * memory.shortness / 2
    down, up = (math.exp(min(spread * side, math.log(_LARGEST_FACTOR))) for side in (1 - lean, 1 + lean))
    return 1 / down, up


def _jackknife(mean_squares: Floats, weights: Floats) -> float:
    """The variance of the logarithm of their weighted mean, by leaving out one at a time."""
    sums = mean_squares * weights
    rest = np.maximum(sums.sum() - sums, 1e-6 * sums.sum()) / (weights.sum() - weights)
    return float((len(weights) - 1) * np.log(rest).var())


def _overlap(lengths: Floats, lags: int) -> Floats:
    """At each lag, the share of the samples that have a partner that far on in the same piece."""
    longer = np.cumsum(np.bincount(np.clip(np.rint(lengths), 1, lags).astype(np.intp), minlength=lags + 1)[:0:-1])
    pairs = np.cumsum(longer)[::-1]
    return np.asarray(pairs / pairs[0])


def _both_ways(values: Floats) -> float:
    """Summed over negative lags too."""
    return float(2 * values.sum() - values[0])
