"""Folds and period doubling in a sweep of steady responses to regular waves."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats
from vva_analysis.nonlinear.attractor import poincare_section

_JUMP = 1.3


@dataclass(frozen=True, order=True)
class SteadyResponse:
    """`multiple` is the number of forcing periods after which the motion repeats, or 0 if it does not within eight."""

    frequency: float
    amplitude: float
    multiple: int


@dataclass(frozen=True)
class Bifurcations:
    """Each is the pair of frequencies between which it lies."""

    folds: tuple[tuple[float, float], ...]
    doublings: tuple[tuple[float, float], ...]


def steady_response(signal: Floats, dt_s: float, *, period_s: float) -> SteadyResponse:
    """From the second half of the record."""
    late = signal[len(signal) // 2 :]
    values, slopes = poincare_section(late, period=period_s / dt_s)
    if len(values) < 12:
        raise CannotEstimate("a point of a sweep needs 24 wave periods, of which the first half are dropped")
    section, amplitude = values + 1j * slopes * period_s / dt_s / (2 * np.pi), float(np.ptp(late)) / 2
    multiple = next((n for n in range(1, 9) if np.abs(section[n:] - section[:-n]).mean() < 0.02 * amplitude), 0)
    return SteadyResponse(2 * np.pi / period_s, amplitude, multiple)


def bifurcations(sweep: Sequence[SteadyResponse]) -> Bifurcations:
    """A fold ends a range with two amplitudes at one frequency. A sweep in one direction shows it as a jump."""
    groups: list[list[SteadyResponse]] = []
    for point in sorted(sweep):
        if groups and point.frequency < 1.002 * groups[-1][0].frequency:
            groups[-1].append(point)
        else:
            groups.append([point])
    spans = [(min(p.amplitude for p in group), max(p.amplitude for p in group)) for group in groups]
    double = [high > _JUMP * low for low, high in spans]
    steps = [abs(np.log(after[1] / before[1])) for before, after in pairwise(spans)]
    folds, doublings = [], []
    for index, (before, after) in enumerate(pairwise(groups)):
        between = (before[0].frequency, after[0].frequency)
        # A jump stands out from the steps on both sides, as the flank of a sharp resonance does not.
        beside = steps[max(0, index - 1) : index] + steps[index + 1 : index + 2]
        jump = steps[index] > max(np.log(_JUMP), 3 * max(beside, default=np.inf))
        if double[index] != double[index + 1] or (jump and not any(double)):
            folds.append(between)
        low, high = sorted(max(point.multiple for point in group) for group in (before, after))
        if low and high == 2 * low:
            doublings.append(between)
    return Bifurcations(tuple(folds), tuple(doublings))
