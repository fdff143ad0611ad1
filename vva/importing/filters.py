"""Resampling, filtering and differentiation. Each works on one unbroken stretch at a time, never across a gap."""

from collections.abc import Callable

import numpy as np

from vva.importing.time_base import TimeBase
from vva_analysis.motions.record import Floats, stretches


def even_time(base: TimeBase) -> Floats:
    """The stored time: evenly spaced, with one extra row to mark each gap."""
    pieces = np.split(base.time, base.gaps)
    if base.uneven:
        pieces = [piece[0] + base.dt_s * np.arange(int(np.ptp(piece) / base.dt_s + 1e-6) + 1) for piece in pieces]
    return np.concatenate([np.append(piece, piece[-1] + base.dt_s) for piece in pieces])[:-1]


def on_even_time(values: Floats, base: TimeBase) -> Floats:
    marked = np.insert(values, base.gaps, np.nan) if len(base.gaps) else values
    if not base.uneven:
        return marked
    from scipy.interpolate import CubicSpline

    time, stamps = even_time(base), np.insert(base.time, base.gaps, np.nan)
    resampled = np.full(len(time), np.nan)
    for stretch in stretches(~np.isnan(marked)):
        known, steps = stamps[stretch], np.diff(stamps[stretch])
        if len(known) > 2:
            # Over one very short step, rounding in the values would give the spline a wild slope.
            kept = np.concatenate([[True], steps[:-1] > 0.1 * steps[1:], [True]])
            inside = slice(*np.searchsorted(time, [known[0], known[-1] + 1e-6 * base.dt_s]))
            resampled[inside] = CubicSpline(known[kept], marked[stretch][kept])(time[inside])
    return resampled


def low_passed(values: Floats, *, dt_s: float, cutoff_hz: float) -> Floats:
    """A fourth-order Butterworth filter, run forward and back so that it shifts nothing."""
    from scipy.signal import butter, sosfiltfilt

    sections = butter(4, cutoff_hz, fs=1 / dt_s, output="sos")
    padding = round(3 / (cutoff_hz * dt_s))
    return _by_stretch(values, lambda part: sosfiltfilt(sections, part, padlen=min(padding, len(part) - 1)))


def rate_of(values: Floats, *, dt_s: float) -> Floats:
    """The slope of a cubic spline; central differences would be 1% low at 24 samples a period."""
    from scipy.interpolate import CubicSpline

    def slope(part: Floats) -> Floats:
        time = dt_s * np.arange(len(part))
        return np.asarray(CubicSpline(time, part)(time, 1))

    return _by_stretch(values, slope)


def _by_stretch(values: Floats, operation: Callable[[Floats], Floats]) -> Floats:
    result = np.full(len(values), np.nan)
    for stretch in stretches(~np.isnan(values)):
        if stretch.stop - stretch.start >= 4:
            result[stretch] = operation(values[stretch])
    return result
