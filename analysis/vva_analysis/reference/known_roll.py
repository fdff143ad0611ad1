"""Gaussian roll whose σ and A90 are known without the code under test, and how often its intervals hold them."""

from collections.abc import Iterable
from functools import cache
from typing import Literal

import numpy as np
from scipy.signal import lfilter

from vva_analysis.motions import Record, condition_statistics
from vva_analysis.motions.record import Floats

DT_S = 0.5


def gaussian_roll(
    rng: np.random.Generator, *, runs: int, duration_s: float, damping: float, period_s: float = 12.0
) -> Floats:
    """White noise through a damped oscillator (an AR(2) process), scaled by its analytic variance to σ = 1."""
    frequency = 2 * np.pi / period_s
    radius = np.exp(-damping * frequency * DT_S)
    a1, a2 = 2 * radius * np.cos(frequency * np.sqrt(1 - damping**2) * DT_S), -(radius**2)
    variance = (1 - a2) / ((1 + a2) * ((1 - a2) ** 2 - a1**2))
    run_up = 1000
    noise = rng.standard_normal((runs, run_up + round(duration_s / DT_S)))
    return np.asarray(lfilter([1], [1, -a1, -a2], noise)[:, run_up:] / np.sqrt(variance))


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
def true_a90(damping: float) -> float:
    """From 500 hours of the process, in which sampling error is a few tenths of a percent."""
    values = gaussian_roll(np.random.default_rng(0), runs=1, duration_s=1_800_000, damping=damping)[0]
    return float(np.quantile(peaks_by_loop(values.tolist(), 0.1), 0.9))


def coverage(
    *,
    runs: int,
    duration_s: float,
    damping: float,
    trials: int = 1000,
    a90_interval: Literal["batch", "binomial"] = "batch",
) -> Floats:
    """The shares of trials whose intervals on σ and on A90 hold the truth."""
    rng = np.random.default_rng(2015)
    hits = []
    for _ in range(trials):
        records = [Record(run, DT_S) for run in gaussian_roll(rng, runs=runs, duration_s=duration_s, damping=damping)]
        found = condition_statistics(records, a90_interval=a90_interval)
        a90 = found.a90 is not None and found.a90.low <= true_a90(damping) <= found.a90.high
        hits.append((found.std.low <= 1 <= found.std.high, a90))
    return np.asarray(np.mean(hits, axis=0))
