"""Synthetic runs with known answers, integrated by Runge and Kutta with nothing of vva's. Each row is one run."""

import numpy as np

GRAVITY, KNOT = 9.80665, 1852 / 3600
# b1, b2, c1, c3, and the gain of a moment in kNm.
ROLL = (0.03, 0.3, 0.274, -0.25, 2e-6)
SLOPE_GAIN = 0.006


def integrate(slope, start, time):
    states, step = [np.array(start, float)], time[1] - time[0]
    for now in time[:-1]:
        state = states[-1]
        first = slope(now, state)
        second = slope(now + step / 2, state + step / 2 * first)
        third = slope(now + step / 2, state + step / 2 * second)
        states.append(state + step / 6 * (first + 2 * second + 2 * third + slope(now + step, state + step * third)))
    return np.moveaxis(np.array(states), 0, -1)


def noisy(run, seed, **noise):
    random = np.random.default_rng(seed)
    return run | {name: run[name] + size * random.standard_normal(len(run[name])) for name, size in noise.items()}


def rolled(excitation, time, count, coefficients=ROLL):
    """In degrees. Past 100° the ship stays where it is."""
    b1, b2, c1, c3, gain = coefficients

    def slope(now, state):
        angle, rate = state
        moment = gain * excitation(now) - b1 * rate - b2 * rate * abs(rate) - c1 * angle - c3 * angle**3
        return np.array([rate, moment]) * (abs(angle) < 1.75)

    return np.degrees(integrate(slope, np.zeros((2, count)), time)[0])


def forced(coefficients=ROLL, *, size=6000.0, duration_s=600, dt_s=0.25, frequencies=None, seed=0):
    """A moment of many frequencies round resonance."""
    frequencies = np.linspace(0.3, 0.8, 23) if frequencies is None else np.array(frequencies)
    phases, time = np.random.default_rng(seed).uniform(0, 7, len(frequencies)), np.arange(0, duration_s, dt_s)

    def moment(now):
        return size * np.sqrt(2 / len(frequencies)) * np.cos(np.multiply.outer(now, frequencies) + phases).sum(axis=-1)

    return {"time": time, "roll": rolled(moment, time, 1, coefficients)[0], "moment": moment(time)}


def group_wave(time, period_s=13.0):
    """Its highest wave is 1 m from crest to trough."""
    return (
        0.5
        / np.exp(-((period_s / 4 / 28) ** 2))
        * np.exp(-(((time - 90) / 28) ** 2))
        * np.sin(2 * np.pi * (time - 90) / period_s)
    )


def groups(heights, *, gain=0.03, delay_s=0.0, dt_s=0.25, period_s=13.0):
    """The equation holds height and gain only as their product, so the critical height is inversely as the gain."""
    time, heights = np.arange(0, 200 + delay_s, dt_s), np.array(heights, float)
    rolls = rolled(lambda now: heights * group_wave(now - delay_s, period_s), time, len(heights), (*ROLL[:4], gain))
    wave = group_wave(time - delay_s, period_s)
    return [{"time": time, "wave": height * wave, "roll": roll} for height, roll in zip(heights, rolls, strict=True)]


def steered(gains, *, lag_s=5.0, duration_s=2400):
    """A Nomoto ship, T = 20 s and K = 0.1/s, whose rudder follows a proportional autopilot through two lags.

    By Routh and Hurwitz it is stable below `critical_gain`. The rudder's limit of 20° bounds the swing beyond.
    """
    time, gains = np.arange(0, duration_s, 1.0), np.array(gains, float)

    def slope(_, state):
        heading, rate, order, rudder = state
        wanted = -20 * np.tanh(gains * heading / 20)
        return np.array([rate, (0.1 * rudder - rate) / 20, (wanted - order) / lag_s, (order - rudder) / lag_s])

    start = np.outer([3, 0, 0, 0], np.ones(len(gains)))
    return [{"time": time, "heading": heading} for heading in integrate(slope, start, time)[0]]


def critical_gain(lag_s=5.0):
    a4, a3, a2 = 20 * lag_s**2, lag_s**2 + 40 * lag_s, 20 + 2 * lag_s
    return (a3 * a2 - a4) / a3**2 / 0.1


WAVE_PERIOD_S = 8.0
CELERITY = GRAVITY * WAVE_PERIOD_S / (2 * np.pi)


def surging(speeds_kn, *, force=0.4, drag=0.03, duration_s=600):
    """u′ = drag (U − u) − force sin k(x − ct), from well below the calm-water speed U: a driven, damped pendulum."""
    time, calm = np.arange(0, duration_s, 0.5), np.array(speeds_kn, float) * KNOT

    def slope(_, state):
        place, speed = state
        return np.array([speed - CELERITY, drag * (calm - speed) - force * np.sin(GRAVITY / CELERITY**2 * place)])

    return [{"time": time, "speed": speed / KNOT} for speed in integrate(slope, [0 * calm, 0.2 * calm], time)[1]]


def melnikov_kn(force=0.4):
    """The calm-water speed at which surging ends, to first order in the drag."""
    return (CELERITY - 4 / np.pi * np.sqrt(force * CELERITY**2 / GRAVITY)) / KNOT


def in_beam_seas(*, duration_s=600, seed=0):
    """The moment follows the slope of deep-water waves, so that the gain at resonance is `SLOPE_GAIN`."""
    frequencies, time = np.linspace(0.35, 0.9, 60), np.arange(0, duration_s, 0.25)
    phases = np.random.default_rng(seed).uniform(0, 7, 60)
    amplitudes = 0.3 * np.exp(-(((frequencies - 0.55) / 0.15) ** 2))
    slopes = amplitudes * frequencies**2 / ROLL[2]
    roll = rolled(lambda now: slopes @ np.sin(frequencies * now + phases), time, 1, (*ROLL[:4], SLOPE_GAIN))[0]
    return {"time": time, "roll": roll, "wave": np.cos(np.outer(time, frequencies) + phases) @ amplitudes}
