"""Response amplitude operators. Phase is the lead of the response over the wave, at the frequency of encounter."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.optimize import minimize_scalar
from scipy.signal import csd, welch

from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats

Complexes = NDArray[np.complex128]

_CYCLES = 6
_FEWEST_SEGMENTS = 8


@dataclass(frozen=True)
class Harmonic:
    """`coherence` is the share of the response's variance that lies at the wave's frequency."""

    amplitude: float
    rao: float
    phase_deg: float
    coherence: float


@dataclass(frozen=True)
class RegularResponse:
    """`wave_variation` is the range of the wave's amplitude within the window, over its mean."""

    period_s: float
    window_s: tuple[float, float]
    wave_amplitude: float
    wave_variation: float
    responses: tuple[Harmonic, ...]


@dataclass(frozen=True, eq=False)
class IrregularResponse:
    """At circular frequencies where the waves have at least 2% of their peak density; a row for each response."""

    frequencies: Floats
    wave_density: Floats
    transfer: Complexes
    coherence: Floats


def regular_response(
    wave: Floats, responses: Sequence[Floats], dt_s: float, *, window_s: tuple[float, float] | None = None
) -> RegularResponse:
    """First harmonics, by default over the six cycles after the wave's arrival in which the responses are steadiest."""
    period, signals = _dominant_period(wave[None]), np.array([wave, *responses])
    if period < 4:
        raise CannotEstimate("the wave has under four samples a cycle, as noise from a dead probe would")
    if round(_CYCLES * period) > len(wave):
        raise CannotEstimate(f"regular waves need {_CYCLES} cycles, and the record has {len(wave) / period:.1f}")
    power = np.abs(np.fft.rfft(wave - wave.mean())) ** 2
    lines = np.abs(np.arange(len(power)) - len(wave) / period) <= max(1.5, 0.08 * len(wave) / period)
    if power[lines].sum() < 0.75 * power.sum():
        raise CannotEstimate("the waves are not regular: their energy is spread over many frequencies")
    start, end = (round(seconds / dt_s) for seconds in window_s) if window_s else _steadiest(signals, period)
    if start < 0 or end > len(wave) or end - start < 2 * period:
        raise CannotEstimate("the window must lie within the record, and hold two wave periods or more")
    steady = signals[:, start:end]
    period = _dominant_period(steady)
    harmonics, heights = _harmonics(steady, period), _by_cycle(steady[:1], period)
    shares = np.minimum(1, np.abs(harmonics) ** 2 / 2 / np.maximum(steady.var(axis=1), 1e-300))
    raos = [harmonic / harmonics[0] for harmonic in harmonics[1:]]
    found = (
        Harmonic(float(abs(harmonic)), float(abs(rao)), float(np.degrees(np.angle(rao))), float(share))
        for harmonic, rao, share in zip(harmonics[1:], raos, shares[1:], strict=True)
    )
    variation = float(np.ptp(heights) / heights.mean())
    return RegularResponse(period * dt_s, (start * dt_s, end * dt_s), float(abs(harmonics[0])), variation, tuple(found))


def irregular_response(wave: Floats, responses: Sequence[Floats], dt_s: float) -> IrregularResponse:
    """The cross spectrum over the wave spectrum, by Welch's method with segments of 32 mean wave periods."""
    crossings = np.count_nonzero(np.diff(wave > wave.mean())) / 2
    needed = 32 * (_FEWEST_SEGMENTS + 1) // 2
    if crossings < needed:
        raise CannotEstimate(f"an RAO from irregular waves needs {needed} waves, and the record has {crossings:.0f}")
    rate, size = 2 * np.pi / dt_s, round(32 * len(wave) / crossings)
    frequencies, density = welch(wave, rate, nperseg=size)
    kept = (density >= 0.02 * density.max()) & (frequencies > 0)
    if kept.sum() < 8:
        raise CannotEstimate("the waves are not irregular: nearly all their energy lies at one frequency")
    cross = np.array([csd(wave, response, rate, nperseg=size)[1][kept] for response in responses])
    spectra = np.array([welch(response, rate, nperseg=size)[1][kept] for response in responses])
    coherence = np.abs(cross) ** 2 / np.maximum(spectra * density[kept], 1e-300)
    return IrregularResponse(frequencies[kept], density[kept], cross / density[kept], coherence)


def _harmonics(signals: Floats, period: float) -> Complexes:
    phase = 2 * np.pi / period * np.arange(signals.shape[1])
    terms = np.column_stack([np.cos(phase), np.sin(phase), np.ones(len(phase))])
    cosine, sine, _ = np.linalg.lstsq(terms, signals.T)[0]
    return np.asarray(cosine - 1j * sine)


def _by_cycle(signals: Floats, period: float) -> Floats:
    """The amplitudes over one period, a row for every half period."""
    starts = range(0, signals.shape[1] - round(period) + 1, round(period / 2))
    return np.array([np.abs(_harmonics(signals[:, at : at + round(period)], period)) for at in starts])


def _steadiest(signals: Floats, period: float) -> tuple[int, int]:
    cycles, size = _by_cycle(signals, period), round(_CYCLES * period)
    windows = sliding_window_view(cycles, min(len(cycles), 2 * _CYCLES - 1), axis=0)
    means = np.maximum(windows.mean(axis=2), 1e-300)
    # A response that is mostly noise has little say.
    weights = means.max(axis=0) / np.maximum(np.ptp(signals, axis=1), 1e-300)
    unsteadiness = (np.ptp(windows, axis=2) / means)[:, 1:] @ weights[1:] ** 2
    best = int(np.argmin(np.where(means[:, 0] > 0.7 * means[:, 0].max(), unsteadiness, np.inf)))
    start = min(best * round(period / 2), signals.shape[1] - size)
    return start, start + size


def _dominant_period(signals: Floats) -> float:
    """In samples: the peak of the first signal's spectrum, refined by the best fit of a sine to them all."""
    count = signals.shape[1]
    if count < 8 or np.ptp(signals[0]) == 0:
        raise CannotEstimate("there are no waves in the record")
    line = 1 + int(np.argmax(np.abs(np.fft.rfft(signals[0] - signals[0].mean()))[1:]))

    def misfit(cycles: float) -> float:
        phasor = np.exp(2j * np.pi * cycles * np.arange(count) / count)
        sines = np.outer(_harmonics(signals, count / cycles), phasor).real
        return float(np.sum((signals - sines).var(axis=1) / np.maximum(signals.var(axis=1), 1e-300)))

    return int(count) / float(minimize_scalar(misfit, bounds=(line - 0.6, line + 0.6), options={"xatol": 1e-6}).x)
