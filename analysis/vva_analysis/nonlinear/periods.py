"""The period of a motion that may be noisy, and at rest for most of its record."""

import numpy as np

from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats


def peak_period(values: Floats) -> float:
    """In samples, at the peak of the spectrum."""
    if not np.ptp(values):
        raise CannotEstimate("it never moves")
    padded = 1 << (4 * len(values)).bit_length()
    spectrum = np.abs(np.fft.rfft(about_line(values), padded))
    return padded / (1 + int(np.argmax(spectrum[1:])))


def about_line(values: Floats) -> Floats:
    steps = np.linspace(-1, 1, len(values))
    return np.asarray(values - values.mean() - steps * (steps @ values) / (steps @ steps))
