"""How long a motion remembers itself."""

from collections.abc import Sequence

import numpy as np

from vva_analysis.motions.autocovariance import analytic_products, coarse_step, mean_period_s, padded, thinned
from vva_analysis.motions.record import Floats, Record

# More than this no longer changes the estimate.
_ENOUGH_SAMPLES, _ENOUGH_S = 2**18, 8192.0
_SAMPLES_A_PERIOD = 20
_SPAN = 1.5**2


def decorrelation_time(records: Sequence[Record], *, about: float = 0.0, level: float = 0.05) -> float:
    """The lag, in seconds, at which the envelope of the pooled autocorrelation first falls below `level`.

    `about` is the mean of the motion.
    """
    step = min(record.dt_s for record in records)
    longest = max(len(record.values) * record.dt_s for record in records)
    lags = step * np.arange(min(round(longest / step), _ENOUGH_SAMPLES) + 1)
    # Runs of one length and step share their inverse transform.
    powers: dict[tuple[int, float], Floats] = {}
    used = 0
    for record in records:
        signal = record.values[:_ENOUGH_SAMPLES] - about
        signal = np.nan_to_num(signal) if len(record.present) < len(record.values) else signal
        spectrum, key = np.fft.rfft(signal, padded(len(signal))), (len(signal), record.dt_s)
        powers[key] = powers.get(key, 0) + spectrum.real**2 + spectrum.imag**2
        used += len(signal)
        if used >= _ENOUGH_SAMPLES:
            break
    pooled = np.zeros(len(lags), complex)
    for (count, dt_s), power in powers.items():
        power[1:-1] *= 2
        # A one-sided spectrum transforms to the analytic autocovariance, whose modulus is the envelope.
        covariance = np.fft.ifft(power, padded(count))[:count] * dt_s
        pooled += np.interp(lags, dt_s * np.arange(count), covariance, right=0)
    envelope = np.abs(pooled)
    forgotten = np.flatnonzero(envelope <= level * envelope[0])
    return float(lags[forgotten[0] if len(forgotten) else -1])


def steady_decorrelation_time(record: Record, *, level: float = 0.05) -> float:
    """The same lag, found so that the sampling rate does not move it.

    An estimated envelope has dips, and whether one just reaches the level is chance. So its square is averaged over
    nearby lags, and the result is the mean of the lags at which that falls to each level from 1.5 times `level` to two
    thirds of it. A short record cannot show so little, so its own scatter is added to the level.
    """
    record = Record(record.present[: round(_ENOUGH_S / record.dt_s)], record.dt_s)
    if len(record.values) < 2 or np.ptp(record.values) == 0:
        return 0.0
    period_s = mean_period_s(record)
    step_s = coarse_step([record], period_s / _SAMPLES_A_PERIOD)
    products = analytic_products([thinned(record, step_s, float(record.values.mean()))])
    if not products[0].real:
        return 0.0
    count, lags = len(products), np.arange(len(products), dtype=float)
    summed = np.append(0, np.cumsum(np.abs(products / products[0]) ** 2))
    reach = np.maximum(0.2 * lags, period_s / 2 / step_s)
    first, last = np.maximum(lags - reach, 0), np.minimum(lags + reach, count)
    square = np.diff(np.interp([first, last], np.arange(count + 1), summed), axis=0)[0] / (last - first)
    floor = level**2 + summed[-1] / count
    lowest = np.minimum.accumulate(np.maximum(square / floor, 1 / _SPAN))
    return step_s * float(np.minimum(np.log(lowest * _SPAN) / np.log(_SPAN**2), 1).sum())
