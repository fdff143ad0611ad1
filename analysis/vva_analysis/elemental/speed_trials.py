"""Acceleration from rest, and stopping."""

import cmath
import math
from dataclasses import dataclass

import numpy as np
from scipy.integrate import cumulative_trapezoid

from vva_analysis.elemental.cleaning import denoised
from vva_analysis.elemental.events import first_reaching, ramp_start, track_length, value_at
from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats

_EARLY = (0.05, 0.15)


@dataclass(frozen=True)
class Acceleration:
    """Times are from the moment that the ship starts to move, to shares of her final speed."""

    start_s: float
    final_speed_m_s: float
    time_to_half_s: float
    time_to_90_s: float
    distance_to_90_m: float


@dataclass(frozen=True)
class Stopping:
    """Head reach and lateral deviation are along and across the approach heading, and need the track."""

    order_s: float
    approach_speed_m_s: float
    stopping_time_s: float
    track_reach_m: float
    head_reach_m: float | None
    lateral_deviation_m: float | None


def acceleration_from_rest(speed_m_s: Floats, dt_s: float) -> Acceleration:
    """A run-down at the end is left out."""
    speed_m_s = _smooth(speed_m_s)
    if speed_m_s[-1] < 0.9 * speed_m_s.max():
        speed_m_s = speed_m_s[: np.flatnonzero(speed_m_s >= 0.98 * speed_m_s.max())[-1] + 1]
    twentieth = max(1, len(speed_m_s) // 20)
    final, earlier = speed_m_s[-twentieth:].mean(), speed_m_s[-3 * twentieth :][:twentieth].mean()
    if final <= 0 or abs(speed_m_s[0]) > 0.05 * final:
        raise CannotEstimate("this is no acceleration from rest: the ship does not start at rest and gather way")
    if abs(final - earlier) > 0.02 * final:
        raise CannotEstimate("the record ends before the speed has settled")
    half, nine_tenths = (first_reaching(speed_m_s, share * final) or 0.0 for share in (0.5, 0.9))
    start = ramp_start(speed_m_s, math.ceil(half), before=0, after=final, shares=_EARLY)
    run = cumulative_trapezoid(speed_m_s, dx=dt_s, initial=0)
    distance = value_at(run, nine_tenths) - value_at(run, start)
    return Acceleration(start * dt_s, float(final), (half - start) * dt_s, (nine_tenths - start) * dt_s, distance)


def stopping(
    speed_m_s: Floats, dt_s: float, *, rpm: Floats | None = None, track: tuple[Floats, Floats, Floats] | None = None
) -> Stopping:
    """The order is where the propeller starts to slow, or without `rpm` where the ship does.

    `track` is x, y, heading.
    """
    speed_m_s = _smooth(speed_m_s)
    # A run-up is left out.
    first = int(np.argmax(speed_m_s >= 0.99 * speed_m_s.max())) if speed_m_s[0] < 0.9 * speed_m_s.max() else 0
    speed_m_s, rpm = speed_m_s[first:], None if rpm is None else _smooth(rpm)[first:]
    track = track and (track[0][first:], track[1][first:], track[2][first:])
    approach = float(np.median(speed_m_s[: max(1, int(np.argmax(speed_m_s < 0.98 * speed_m_s[0])))]))
    # A speed without a sign never quite reaches zero.
    floor = 0 if speed_m_s.min() <= 0 else 0.01 * approach
    stopped = first_reaching(-speed_m_s, -floor)
    if approach <= 0:
        raise CannotEstimate("this is no stopping trial: the ship never makes headway")
    if stopped is None:
        lowest = speed_m_s.min() / approach
        raise CannotEstimate(f"the ship never stops: her lowest speed is {lowest:.0%} of the approach speed")
    slowing, before = (speed_m_s, approach) if rpm is None else (rpm, rpm[0])
    halfway = first_reaching(-slowing, -before / 2)
    if halfway is None or halfway > stopped:
        raise CannotEstimate("this is no stopping trial: the propeller is not slowed before the ship stops")
    order = ramp_start(slowing, math.ceil(halfway), before=before, after=0, shares=_EARLY)
    run = cumulative_trapezoid(speed_m_s, dx=dt_s, initial=0)
    reach, track_reach = None, value_at(run, stopped) - value_at(run, order)
    if track:
        length = track_length(*track[:2], order, stopped)
        if abs(length / track_reach - 1) > 0.2:
            why = f"the speed gives a track reach of {track_reach:.0f} m, and x and y one of {length:.0f} m"
            raise CannotEstimate(f"{why}; check their units")
        x, y = (value_at(values, stopped) - value_at(values, order) for values in track[:2])
        reach = complex(x, y) * cmath.exp(-1j * math.radians(value_at(np.unwrap(track[2], period=360), order)))
    ahead, aside = (None, None) if reach is None else (reach.real, abs(reach.imag))
    return Stopping((first + order) * dt_s, approach, (stopped - order) * dt_s, track_reach, ahead, aside)


def _smooth(values: Floats) -> Floats:
    return denoised(values, within=0.002 * (np.ptp(values) or 1), most=len(values) / 20)
