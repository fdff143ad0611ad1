"""Synthetic campaigns and upcrossings, for the tests of rare events."""

import numpy as np

from builders import write
from vva_analysis.reference.known_tails import EXPONENTIAL

TIERS = {"check": "extrapolation-tiers"}


def groups_of(amplitudes):
    """Roll that comes in groups of a minute, each of which crests at exactly one of the amplitudes.

    They crest to either side at random, or the record would be taken for one that repeats itself.
    """
    time, sides = np.arange(60), np.random.default_rng(0).choice([-1, 1], len(amplitudes))
    return np.outer(sides * amplitudes, np.sin(np.pi * time / 60) ** 4 * np.cos(2 * np.pi * time / 10)).ravel()


def saved_run(name, amplitudes):
    np.savez(name, roll_deg=groups_of(amplitudes))
    return f"{name}.npz"


def upcrossings(runs):
    rng, lines = np.random.default_rng(4), ["run,duration_s,time_s,rate_rad_s,critical_rate_rad_s,convergence_s"]
    for run in range(runs):
        # Each metric is followed at once by a smaller one, which belongs to its cluster.
        for n, metric in enumerate(EXPONENTIAL.rvs(100, random_state=rng) + 0.15):
            lines += [f"{run},36000,{300 * n + delay},0.1,{1.1 - metric + delay / 100:.6f},60" for delay in (0, 10)]
    return write("up.csv", "\n".join([*lines, "calm,36000,,,,", ""]))
