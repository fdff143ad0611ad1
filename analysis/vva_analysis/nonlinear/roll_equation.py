"""The roll equation that fits forced records (Reed and Zuzick 2015, §2.2).

    φ″ + b₁φ′ + b₂φ′|φ′| + c₁φ + c₃φ³ = g₀u + g₁u′ + g₂u″ + g₃u‴

φ is in radians, and u is a moment or a wave. Only a wave has the last three terms, by which the size and phase of its
moment can change with frequency. Every term is smoothed by one Gaussian window. The equation still holds, and the
derivatives fall on the window, not on the noise.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.signal import fftconvolve, savgol_filter

from vva_analysis.elemental.cleaning import noise_of
from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.motions.record import Floats
from vva_analysis.nonlinear.periods import about_line, peak_period
from vva_analysis.student import student_t

_ROWS_A_PERIOD = 8
_FEWEST_SAMPLES_A_PERIOD = 12
_FEWEST_CYCLES = 20
_BLOCKS = 10
# How far the least excited combination of terms must stand above the residual, and above rounding.
_CLEAR, _LEAST = 4, 2e-3
# Four terms only approximate how a wave's moment changes with frequency, which biases the rest by about 1%.
_WAVE_ALLOWANCE = 0.02
_TOO_LITTLE = "the excitation is too little or too uniform to tell the terms apart; vary its frequency and its size"


@dataclass(frozen=True, eq=False)
class Forced:
    roll_deg: Floats
    excitation: Floats
    dt_s: float


@dataclass(frozen=True, eq=False)
class RollEquation:
    """`coefficients` are b₁, b₂, c₁, c₃, and g₀ onward. `partial` has them again without each block of the record.

    `bias` is how they would move if each term were as noisy as the rest. `misfit` is the residual that white noise does
    not explain, as a share of the excitation. `amplitudes` is the range of the roll, in radians, and `band` that of
    the excitation's frequencies, in rad/s. Each takes in every run, however short it is beside the rest.
    """

    coefficients: Floats
    partial: Floats
    bias: Floats
    misfit: float
    amplitudes: tuple[float, float]
    band: tuple[float, float]

    @property
    def frequency(self) -> float:
        return math.sqrt(self.coefficients[2])

    def estimate(self, quantity: Callable[[Floats], float], confidence: float) -> Estimate:
        """By the jackknife, with an allowance for the bias that noise in the terms gives to least squares."""
        value, count = quantity(self.coefficients), len(self.partial)
        error = math.sqrt((count - 1) * np.var([quantity(row) for row in self.partial]))
        bias, form = quantity(self.coefficients + self.bias) - value, _WAVE_ALLOWANCE * (len(self.coefficients) > 5)
        spread = math.hypot(student_t(count, confidence) * error, bias, form * value)
        return Estimate(float(value), float(value - spread), float(value + spread))

    def coefficient(self, number: int, confidence: float) -> Estimate:
        return self.estimate(lambda c: c[number], confidence)

    def damping(self, amplitude: float, frequency: float, confidence: float) -> Estimate:
        """The linear coefficient that takes as much energy from a cycle."""
        return self.estimate(lambda c: c[0] + 8 / (3 * math.pi) * frequency * amplitude * c[1], confidence)

    def stiffness(self, angle: float, confidence: float) -> Estimate:
        """The restoring term over the angle."""
        return self.estimate(lambda c: c[2] + c[3] * angle**2, confidence)

    def gain(self, frequency: float, confidence: float) -> Estimate:
        """That of a moment has a sign."""
        powers = (1j * frequency) ** np.arange(len(self.coefficients) - 4)
        return self.estimate(lambda c: float(np.abs(c[4:] @ powers)) if len(powers) > 1 else c[4], confidence)

    def phase(self, frequency: float, confidence: float) -> Estimate:
        """By how many radians the moment leads the wave."""
        powers = (1j * frequency) ** np.arange(len(self.coefficients) - 4)
        gain = self.coefficients[4:] @ powers
        about = self.estimate(lambda c: float(np.angle(c[4:] @ powers * gain.conjugate())), confidence)
        value, spread = float(np.angle(gain)), math.hypot(about.half_width, _WAVE_ALLOWANCE)
        return Estimate(value, value - spread, value + spread)


@dataclass(frozen=True, eq=False)
class _Rows:
    """`terms` ends with the acceleration. `noise` is the covariance that white noise gives φ, φ′, φ″, and u onward."""

    terms: Floats
    amplitudes: Floats
    noise: tuple[Floats, Floats]
    band: tuple[float, float]


def identify(records: Sequence[Forced], *, free_phase: bool, most_misfit: float) -> RollEquation:
    """One equation for all the records. Each may have its own steady moment."""
    parts = [_rows(record, free_phase) for record in records]
    terms, amplitudes = np.vstack([part.terms for part in parts]), np.concatenate([part.amplitudes for part in parts])
    if (cycles := len(terms) // _ROWS_A_PERIOD) < _FEWEST_CYCLES:
        raise CannotEstimate(f"there are {cycles} usable cycles of roll, and {_FEWEST_CYCLES} are needed")
    sizes = np.linalg.norm(terms, axis=0)
    if not sizes.all():
        raise CannotEstimate(_TOO_LITTLE)
    scaled, units = terms / sizes, sizes[-1] / sizes[:-1]
    noise = np.zeros((len(units), len(units)))
    noise[4:, 4:] = sum(len(part.terms) * part.noise[1] for part in parts) / np.outer(sizes[4:-1], sizes[4:-1])
    if noise[4, 4] > 0.05:
        raise CannotEstimate("the excitation hardly stands out from its noise")
    coefficients = units * _fit(scaled, noise)
    misfit = _misfit(parts, coefficients)
    # In a narrow band the wave's higher derivatives repeat the lower, which is no want of excitation.
    chief = min(6, len(units))
    weakest = np.linalg.svd(scaled[:, :chief], compute_uv=False)[-1]
    reduced = np.column_stack(
        [scaled[:, :chief], scaled[:, -1] - terms[:, chief:-1] @ coefficients[chief:] / sizes[-1]]
    )
    _, strengths, directions = np.linalg.svd(reduced, full_matrices=False)
    if weakest > _LEAST and misfit > most_misfit:
        share = f"{misfit:.0%} of" if misfit < 1 else "more than"
        raise CannotEstimate(f"the equation does not fit: what it leaves beyond the noise is {share} the excitation")
    if weakest < max(_LEAST, _CLEAR * strengths[-1]):
        raise CannotEstimate(_TOO_LITTLE)
    if coefficients[2] <= 0:
        raise CannotEstimate("the equation that fits has no restoring moment when upright")
    blocks = np.array_split(np.arange(len(scaled)), _BLOCKS)
    partial = np.array([units * _fit(np.delete(scaled, block, axis=0), (1 - 1 / _BLOCKS) * noise) for block in blocks])
    # The top is what the roll keeps up for a cycle in all, which no amount of gentler motion can lower.
    low = min(float(np.quantile(part.amplitudes, 0.1)) for part in parts)
    high = float(np.sort(amplitudes)[-_ROWS_A_PERIOD])
    band = min(part.band[0] for part in parts), max(part.band[1] for part in parts)
    bias = np.zeros(len(units))
    bias[:chief] = -units[:chief] * directions[-1, :-1] / directions[-1, -1] - coefficients[:chief]
    return RollEquation(coefficients, partial, bias, misfit, (low, high), band)


def _fit(terms: Floats, noise: Floats) -> Floats:
    """Least squares, without the products of the excitation's `noise`, which would lower the gain."""
    products = terms.T @ terms
    return np.asarray(np.linalg.lstsq(products[:-1, :-1] - noise, products[:-1, -1], rcond=None)[0], dtype=float)


def _misfit(parts: Sequence[_Rows], coefficients: Floats) -> float:
    of_roll, gains = np.array([coefficients[2], coefficients[0], 1]), coefficients[4:]
    left = excitation = 0.0
    for part in parts:
        noise = of_roll @ part.noise[0] @ of_roll + gains @ part.noise[1] @ gains
        left += np.sum((part.terms[:, :-1] @ coefficients - part.terms[:, -1]) ** 2 - noise)
        excitation += np.sum((part.terms[:, 4:-1] @ gains) ** 2)
    return math.sqrt(max(left, 0) / excitation) if excitation else math.inf


def _rows(record: Forced, free_phase: bool) -> _Rows:
    roll, dt_s = np.radians(record.roll_deg), record.dt_s
    if not (np.ptp(roll) and np.ptp(record.excitation)):
        raise CannotEstimate("the roll or its excitation never moves in one run")
    period = peak_period(roll)
    if period < _FEWEST_SAMPLES_A_PERIOD or len(roll) < 3 * period:
        raise CannotEstimate(f"each run needs three cycles of roll, with {_FEWEST_SAMPLES_A_PERIOD} samples to each")
    width = period / _ROWS_A_PERIOD
    x = np.arange(-math.ceil(6 * width), math.ceil(6 * width) + 1) / width
    bell, width_s = np.exp(-(x**2) / 2) / (width * math.sqrt(math.tau)), width * dt_s
    windows = np.array([bell, -x * bell / width_s, (x**2 - 1) * bell / width_s**2, (3 * x - x**3) * bell / width_s**3])

    def smoothed(values: Floats, derivative: int = 0) -> Floats:
        every = np.arange(0, len(values) - len(x) + 1, width).astype(int)
        return np.asarray(fftconvolve(values, windows[derivative], mode="valid")[every])

    # Only the nonlinear terms need the motion at each instant.
    span = max(7, round(period / 3) | 1)
    angle, rate = (savgol_filter(roll, span, 5, deriv=order, delta=dt_s) for order in (0, 1))
    forcing = [smoothed(record.excitation, order) for order in range(4 if free_phase else 1)]
    moments = [smoothed(roll, 1), smoothed(rate * np.abs(rate)), smoothed(roll), smoothed(angle**3)]
    terms = np.column_stack([*(-moment for moment in moments), *forcing, smoothed(roll, 2)])
    swing = (angle - angle.mean()) ** 2 + (rate * period * dt_s / math.tau) ** 2
    amplitudes = np.sqrt(np.maximum(smoothed(swing), 0))
    # A quiet lead-in is no evidence, and must not count among the cycles.
    moving = amplitudes > 0.1 * amplitudes.max()
    overlap = windows @ windows.T
    noise = (
        noise_of(roll) ** 2 * overlap[:3, :3],
        noise_of(record.excitation) ** 2 * overlap[: len(forcing), : len(forcing)],
    )
    return _Rows(terms[moving] - terms[moving].mean(axis=0), amplitudes[moving], noise, _band(record, period))


def _band(record: Forced, period: float) -> tuple[float, float]:
    """It holds 90% of the excitation's variance within a factor of three of the roll's frequency, less white noise."""
    values = about_line(record.excitation)
    cycles = np.fft.rfftfreq(len(values))
    near = (cycles * period > 1 / 3) & (cycles * period < 3)
    power = np.abs(np.fft.rfft(values)[near]) ** 2
    held = np.cumsum(np.maximum(power - 3 * len(values) * noise_of(values) ** 2, 0))
    low, high = (
        math.tau / record.dt_s * cycles[near][np.searchsorted(held, held[-1] * np.array([0.05, 0.95]))]
    ).tolist()
    return low, high
