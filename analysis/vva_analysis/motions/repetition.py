"""Whether a record repeats itself, as it does when its sea is made of too few components, or is played in a loop."""

import numpy as np

from vva_analysis.motions.autocovariance import analytic_products, coarse_step, mean_period_s, padded, thinned
from vva_analysis.motions.record import Floats, Record

_SAMPLES_A_PERIOD = 8
_FEWEST_PERIODS = 4
_LOOSEST, _STRICTEST = 0.95, 0.999
# Of a lag that is looked at more closely. The coarse samples may miss the top of a correlation by this much.
_WORTH_A_LOOK = 0.9
# The logarithm of the chance that two unrelated stretches agree as well.
_CHANCE = -18.0


def repeat_period_s(record: Record, *, period_s: float | None = None) -> float | None:
    """The time after which the record comes again, if it does. `period_s` is the motion's mean period.

    The stretches that overlap at some lag must correlate above 0.95, whatever their phase; and more closely, up to
    0.999, if they are so short or so nearly regular that they might by chance.
    """
    if len(record.present) < 2:
        return None
    period_s, mean = period_s or mean_period_s(record), float(record.present.mean())
    step_s = coarse_step([record], period_s / _SAMPLES_A_PERIOD)
    signal, shortest = thinned(record, step_s, mean), max(round(_FEWEST_PERIODS * period_s / step_s), 20)
    count, energy = len(signal), np.cumsum(np.square(signal))
    # A short overlap at the very end would cost little exposure, and might agree by chance.
    longest = count - max(2 * shortest, count // 10)
    if longest <= shortest or np.ptp(signal[signal != 0] if energy[-1] else signal) == 0:
        return None
    heads, tails = energy[::-1][:longest], energy[-1] - np.append(0, energy[: longest - 1])
    if len(record.present) < len(record.values):
        heads, tails = (part[:longest] for part in _paired_energies(signal))
    sizes = np.sqrt(np.maximum(heads * tails, 0))
    # Where one of the two stretches is all but still, their likeness means nothing.
    envelope = np.abs(analytic_products([signal])[:longest]) / np.maximum(sizes, 0.02 * energy[-1] + 1e-300)
    inner = envelope[shortest:-1]
    if not (inner > _WORTH_A_LOOK).any():
        return None
    tops = (inner > _WORTH_A_LOOK) & (inner >= envelope[shortest - 1 : -2]) & (inner >= envelope[shortest + 1 :])
    remembered = np.cumsum(np.square(envelope))
    for lag in (shortest + np.flatnonzero(tops))[:8]:
        # The overlap holds about this many independent swells of the envelope.
        independent = (count - lag) / (2 * remembered[min(lag, count - lag, 4 * shortest) // 2])
        needed = np.clip(np.sqrt(-np.expm1(_CHANCE / max(independent - 1, 1))), _LOOSEST, _STRICTEST)
        loose = envelope[lag] if needed < 0.98 else 0
        if max(loose, _best_correlation(record, mean, lag * step_s, period_s)) > needed:
            return float(lag * step_s)
    return None


def peaks_repeat_s(values: Floats, times_s: Floats) -> float | None:
    """The same where only peaks were kept: a quarter of them or more come again, within 0.5%, in the same order."""
    for first in range(min(len(values) // 2, 8)):
        for again in first + 1 + np.flatnonzero(np.isclose(values[first + 1 :], values[first], rtol=0.005)):
            shift = again - first
            same = np.isclose(values[shift:], values[:-shift], rtol=0.005)
            if same.sum() >= max(len(values) / 4, 8) and same.mean() > 0.8:
                return float(times_s[again] - times_s[first])
    return None


def _paired_energies(signal: Floats) -> tuple[Floats, Floats]:
    """At each lag, of the earlier and of the later samples whose partner is not in a gap."""
    size = padded(len(signal))
    both = np.fft.irfft(np.fft.rfft(signal**2, size).conj() * np.fft.rfft(signal != 0, size))
    return both, np.append(both[0], both[:0:-1])


def _best_correlation(record: Record, mean: float, lag_s: float, period_s: float) -> float:
    """At all lags within half a period of this one, and between them."""
    signal: Floats = np.nan_to_num(record.values - mean)
    centre, reach = round(lag_s / record.dt_s), max(2, round(period_s / 2 / record.dt_s))
    stride = max(1, reach // 16)
    found = []
    for lag in range(max(1, centre - reach), min(centre + reach + 1, len(signal) - 1), stride):
        head, tail = signal[:-lag:stride], signal[lag::stride]
        found.append(abs(head @ tail) / (np.sqrt((head**2 @ (tail != 0)) * (tail**2 @ (head != 0))) or 1))
    top = int(np.argmax(found))
    if not 0 < top < len(found) - 1:
        return float(found[top])
    before, peak, after = found[top - 1 : top + 2]
    return float(peak + (after - before) ** 2 / (8 * (2 * peak - before - after) or 1))
