"""Motions whose σ and A90 are known without the code under test, and how often its intervals hold them."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from typing import Any

import numpy as np

from vva_analysis.motions import Record, condition_statistics
from vva_analysis.motions.record import Floats
from vva_analysis.reference import hard_motions
from vva_analysis.reference.hard_motions import DT_S, gaussian_roll

__all__ = ["DT_S", "MOTIONS", "campaigns", "coverage", "gaussian_roll", "peaks_by_loop", "true_values"]

MOTIONS: dict[str, Callable[..., Floats]] = {
    "5% damping": partial(gaussian_roll, damping=0.05),
    "15% damping": partial(gaussian_roll, damping=0.15),
    "softening GZ": hard_motions.softening_roll,
    "intermittent parametric roll": hard_motions.parametric_roll,
    "waves and slow drift": hard_motions.with_slow_drift,
    "following seas": hard_motions.following_seas,
}
# Runs are made about this many at a time, to bound the memory.
_AT_ONCE = 1000


def peaks_by_loop(values: Iterable[float], dead_band: float) -> list[float]:
    """The definition of a peak, sample by sample."""
    peaks: list[float] = []
    side, largest = 0, None
    for value in values:
        now = 1 if value > dead_band else -1 if value < -dead_band else side
        if side and now != side:
            if largest is not None:
                peaks.append(largest)
            largest = 0.0
        side = now
        if largest is not None:
            largest = max(largest, abs(value))
    return peaks


@cache
def true_values(motion: Callable[..., Floats]) -> tuple[float, float]:
    """σ and A90 of 500 hours, whose sampling error is a thirtieth of that of half an hour."""
    runs = motion(np.random.default_rng(0), runs=1000, duration_s=1800)
    std = float(np.sqrt(np.mean(runs**2)))
    return std, float(np.quantile([peak for run in runs for peak in peaks_by_loop(run.tolist(), 0.1 * std)], 0.9))


def campaigns(motion: Callable[..., Floats], *, runs: int, duration_s: float, trials: int) -> Iterator[list[Record]]:
    rng, some = np.random.default_rng(2015), max(1, _AT_ONCE // runs)
    for done in range(0, trials, some):
        count = min(some, trials - done)
        for campaign in motion(rng, runs=count * runs, duration_s=duration_s).reshape(count, runs, -1):
            yield [Record(run, DT_S) for run in campaign]


def coverage(motion: str, *, runs: int, duration_s: float, trials: int = 1000, **methods: Any) -> Floats:
    """The shares of trials whose intervals on σ and on A90 hold the truth."""
    (std, a90), hits = true_values(MOTIONS[motion]), []
    for records in campaigns(MOTIONS[motion], runs=runs, duration_s=duration_s, trials=trials):
        found = condition_statistics(records, **methods)
        holds_a90 = found.a90 is not None and found.a90.low <= a90 <= found.a90.high
        hits.append((found.std.low <= std <= found.std.high, holds_a90))
    return np.asarray(np.mean(hits, axis=0))
