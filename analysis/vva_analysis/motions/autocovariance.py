"""The autocovariance of a motion, from as few samples as show it, so that a high sampling rate costs nothing."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from vva_analysis.motions.record import Floats, Record

_DEAD_BAND_SIGMA = 0.25
_SAMPLES_FOR_PERIOD = 2**15


def mean_period_s(record: Record) -> float:
    """Between crossings of the mean. It is rough, but noise and the sampling rate hardly move it."""
    deviations = record.present[:_SAMPLES_FOR_PERIOD] - record.present[:_SAMPLES_FOR_PERIOD].mean()
    side = deviations[np.abs(deviations) > _DEAD_BAND_SIGMA * deviations.std()] > 0
    return 2 * len(deviations) * record.dt_s / (1 + int(np.count_nonzero(side[1:] != side[:-1])))


def coarse_step(records: Sequence[Record], longest_s: float) -> float:
    """A whole number of the coarsest run's steps. A record that hardly oscillates still keeps some hundred samples."""
    dt_s, duration_s = max(record.dt_s for record in records), max(record.duration_s for record in records)
    return dt_s * max(1, math.floor(min(longest_s, duration_s / 200) / dt_s))


def thinned(record: Record, step_s: float, about: float) -> Floats:
    """The nearest sample at each step, less `about`. A gap is taken as rest."""
    stride = step_s / record.dt_s
    if math.isclose(stride, round(stride)):
        values = record.values[:: round(stride)] - about
    else:
        values = record.values[np.rint(np.arange(0, len(record.values) - 0.5, stride)).astype(np.intp)] - about
    return values if len(record.present) == len(record.values) else np.nan_to_num(values)


def power_of(signals: Sequence[Floats]) -> Floats:
    """Their periodograms added up, on lines so close that no lag wraps round."""
    size = padded(max(map(len, signals)))
    power = np.zeros(size // 2 + 1)
    for signal in signals:
        spectrum = np.fft.rfft(signal, size)
        power += spectrum.real**2 + spectrum.imag**2
    return power


def lagged_products(signals: Sequence[Floats]) -> Floats:
    """For each lag, in steps, the sum of the products of the samples that far apart."""
    return np.fft.irfft(power_of(signals))[: max(map(len, signals))]


def analytic_products(signals: Sequence[Floats]) -> NDArray[np.complex128]:
    """The real part is `lagged_products`, and the modulus its envelope."""
    power = power_of(signals)
    power[1:-1] *= 2
    return np.fft.ifft(power, 2 * len(power) - 2)[: max(map(len, signals))]


def padded(count: int) -> int:
    """At least twice as long, so that no lag wraps round, and with small factors, so that the transform is quick."""
    unit = max(2, (1 << (2 * count - 1).bit_length()) // 16)
    return next(unit * factor for factor in (9, 10, 12, 16) if unit * factor >= 2 * count)
