"""How long a motion remembers itself."""

from collections.abc import Sequence

import numpy as np

from vva_analysis.motions.record import Floats, Record

# The estimate only decides a warning, and more samples than this no longer change it.
_ENOUGH_SAMPLES = 2**18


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
        spectrum, key = np.fft.rfft(signal, _padded(len(signal))), (len(signal), record.dt_s)
        powers[key] = powers.get(key, 0) + spectrum.real**2 + spectrum.imag**2
        used += len(signal)
        if used >= _ENOUGH_SAMPLES:
            break
    pooled = np.zeros(len(lags), complex)
    for (count, dt_s), power in powers.items():
        power[1:-1] *= 2
        # A one-sided spectrum transforms to the analytic autocovariance, whose modulus is the envelope.
        covariance = np.fft.ifft(power, _padded(count))[:count] * dt_s
        pooled += np.interp(lags, dt_s * np.arange(count), covariance, right=0)
    envelope = np.abs(pooled)
    forgotten = np.flatnonzero(envelope <= level * envelope[0])
    return float(lags[forgotten[0] if len(forgotten) else -1])


def _padded(count: int) -> int:
    """At least twice as long, so that no lag wraps round, and with small factors, so that the transform is quick."""
    unit = max(2, (1 << (2 * count - 1).bit_length()) // 16)
    return next(unit * factor for factor in (9, 10, 12, 16) if unit * factor >= 2 * count)
