"""The capsizing metric of the split-time method, by motion perturbation (ITTC 7.5-02-07-04.6, §4.3)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from vva_analysis.estimate import CannotEstimate
from vva_analysis.extrapolation.envelope import Peaks
from vva_analysis.motions.record import Floats, Indices

# The metric, 1 + rate - critical rate in rad/s, reaches this when the ship capsizes.
CAPSIZE = 1.0
_HIGHEST_PERTURBATION = 5.0
_BATCH = 3000
# What §4.3 found to work, in a record of 30 minutes.
_FEWEST_UPCROSSINGS, _MOST_UPCROSSINGS = 7, 10


class Perturbable(Protocol):
    """What a simulation must offer. Angles are in radians; a run is NaN once it has capsized."""

    @property
    def dt_s(self) -> float: ...

    @property
    def roll(self) -> Floats:
        """A row for each run."""

    @property
    def rate(self) -> Floats: ...

    def restarted(self, runs: Indices, times_s: Floats, roll: Floats, rate: Floats, steps: int) -> Floats:
        """Roll at the next `steps` sample times, a row for each restart.

        Each restart is in the waves of its run, with all else as it was at that time, and may go on past the run's end.
        """


@dataclass(frozen=True, eq=False)
class Upcrossings:
    """In order of run and time. Rates are in rad/s, and positive away from upright."""

    runs: Indices
    times_s: Floats
    rates: Floats
    critical_rates: Floats
    convergence_s: Floats

    @property
    def metric(self) -> Floats:
        return CAPSIZE + self.rates - self.critical_rates


def perturb(
    simulation: Perturbable,
    *,
    level: float,
    rate_step: float = 0.02,
    refinements: int = 6,
    horizon_s: float = 120.0,
    convergence_limit_s: float = 600.0,
    tolerance: float = 0.005,
) -> Upcrossings:
    """Find each crossing of ±`level` away from upright, and the highest roll rate there that the ship survives.

    The rate is raised by `rate_step` until the ship capsizes within `horizon_s`. That last step is then halved
    `refinements` times, because a metric in whole steps would be too coarse for the fit of its tail.
    """
    runs, times_s, sides, rates = _crossings(simulation, level)

    def in_batches(which: Indices, outward: Floats, duration_s: float) -> Iterator[Floats]:
        steps = round(duration_s / simulation.dt_s)
        for first in range(0, max(len(which), 1), _BATCH):
            some, rate = which[first : first + _BATCH], outward[first : first + _BATCH]
            yield simulation.restarted(runs[some], times_s[some], sides[some] * level, sides[some] * rate, steps)

    def capsizes(which: Indices, outward: Floats) -> NDArray[np.bool_]:
        return np.concatenate([np.isnan(roll[:, -1]) for roll in in_batches(which, outward, horizon_s)])

    everyone = np.arange(len(runs))
    # Where the ship capsizes unperturbed, the critical rate lies below the observed one.
    doomed = capsizes(everyone, rates)
    step = np.where(doomed, -rate_step, rate_step)
    before, searching = rates.copy(), everyone
    while len(searching):
        if np.abs(before - rates).max() > _HIGHEST_PERTURBATION:
            raise CannotEstimate(f"a change of {_HIGHEST_PERTURBATION:g} rad/s in roll rate does not decide a capsize")
        searching = searching[capsizes(searching, before[searching] + step[searching]) == doomed[searching]]
        before[searching] += step[searching]
        searching = searching[~doomed[searching] | (before[searching] > 0)]
    safe = before - rate_step * doomed
    for halving in range(1, refinements + 1):
        trial = safe + rate_step / 2**halving
        safe = np.where(capsizes(everyone, trial), safe, trial)
    steps_apart = []
    histories = (in_batches(everyone, rate, convergence_limit_s) for rate in (safe, rates))
    for perturbed, original in zip(*histories, strict=True):
        apart = ~(np.abs(perturbed - original) <= tolerance)
        steps_apart.append((apart * np.arange(1, apart.shape[1] + 1)).max(axis=1, initial=0))
    return Upcrossings(runs, times_s, rates, safe, np.concatenate(steps_apart) * simulation.dt_s)


def independent_metrics(upcrossings: Upcrossings, durations_s: Floats) -> list[Peaks]:
    """For each run, the largest metric of each cluster. A cluster lasts until all its perturbations have died out."""
    found = []
    bounds = np.searchsorted(upcrossings.runs, np.arange(len(durations_s) + 1))
    for duration_s, start, stop in zip(durations_s, bounds[:-1], bounds[1:], strict=True):
        times_s, metric = upcrossings.times_s[start:stop], upcrossings.metric[start:stop]
        settled = np.maximum.accumulate(times_s + upcrossings.convergence_s[start:stop])
        firsts = np.flatnonzero(times_s >= np.append(-np.inf, settled)[:-1])
        largest = np.maximum.reduceat(metric, firsts) if len(firsts) else metric
        found.append(Peaks(largest, times_s[firsts], float(duration_s)))
    return found


def upcrossings_per_record(count: int, *, exposure_s: float) -> float:
    return count * 1800 / exposure_s


def upcrossing_advice(per_record: float) -> list[str]:
    """No requirement: the procedure's own example has 6.6."""
    if _FEWEST_UPCROSSINGS <= round(per_record, 1) <= _MOST_UPCROSSINGS:
        return []
    few = per_record < _FEWEST_UPCROSSINGS
    remedy = "a lower level would give the fit more values" if few else "a higher level would waste fewer perturbations"
    advised = f"{_FEWEST_UPCROSSINGS} to {_MOST_UPCROSSINGS}"
    return [f"there are {per_record:.1f} upcrossings in 30 minutes, where the procedure advises {advised}; {remedy}"]


def _crossings(simulation: Perturbable, level: float) -> tuple[Indices, Floats, Floats, Floats]:
    size = np.abs(simulation.roll)
    runs, samples = np.nonzero((size[:, :-1] < level) & (size[:, 1:] >= level))
    sides = np.sign(simulation.roll[runs, samples + 1])
    first, second = (sides * simulation.roll[runs, samples + offset] for offset in (0, 1))
    part = (level - first) / (second - first)
    rates = sides * ((1 - part) * simulation.rate[runs, samples] + part * simulation.rate[runs, samples + 1])
    return runs, (samples + part) * simulation.dt_s, sides, rates
