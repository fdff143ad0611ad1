"""Long campaigns of roll alone, which can be restarted from any moment: the split-time method's protocol."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.fft import next_fast_len

from vva_analysis.motions.record import Floats, Indices
from vva_analysis.reference.roll import RollModel, integrate_roll, roll_step
from vva_analysis.reference.seakeeping import RUN_UP_S, Ship, slope_transfer
from vva_analysis.reference.waves import Seaway, wave_components

_LONGEST_RESTART_S = 1800


@dataclass(frozen=True, eq=False)
class RollEnsemble:
    """A row for each run, in radians. `slopes` is the wave slope at every half step, a column for each run."""

    model: RollModel
    dt_s: float
    roll: Floats
    rate: Floats
    slopes: Floats
    first_slope: int

    @property
    def durations_s(self) -> Floats:
        return np.asarray(np.count_nonzero(~np.isnan(self.roll), axis=1) * self.dt_s)

    def restarted(self, runs: Indices, times_s: Floats, roll: Floats, rate: Floats, steps: int) -> Floats:
        def slope_at(half_steps: Floats) -> Floats:
            whole = half_steps.astype(np.intp)
            first, second = (self.slopes[(self.first_slope + whole + n) % len(self.slopes), runs] for n in (0, 1))
            return np.asarray(first + (half_steps - whole) * (second - first))

        start = 2 * times_s / self.dt_s
        resume = 2 * np.floor(times_s / self.dt_s + 1)
        between = [slope_at(half_steps) for half_steps in (start, (start + resume) / 2, resume)]
        roll, rate, _ = roll_step(self.model, roll, rate, between, (resume - start) * self.dt_s / 2)
        first = (self.first_slope + resume.astype(np.intp)) % len(self.slopes)
        slopes = sliding_window_view(self._slopes_by_run, 2 * steps + 1, axis=1)[runs, first]
        return integrate_roll(self.model, slopes, dt_s=self.dt_s, initial_roll=roll, initial_rate=rate)[0]

    @cached_property
    def _slopes_by_run(self) -> Floats:
        """The sea is periodic, so it goes on smoothly past the end of a run."""
        beyond = round(2 * _LONGEST_RESTART_S / self.dt_s) + 1
        return np.pad(np.ascontiguousarray(self.slopes.T), ((0, 0), (0, beyond)), "wrap")


def simulate_roll(
    ship: Ship, seaway: Seaway, *, runs: int, duration_s: float, dt_s: float, rng: np.random.Generator
) -> RollEnsemble:
    """Independent runs in one seaway, without their run-up. One that capsizes in its run-up is all NaN."""
    dropped = round(RUN_UP_S / dt_s)
    steps = dropped + round(duration_s / dt_s)
    components = wave_components(seaway, samples=next_fast_len(2 * steps + 2, real=True), dt_s=dt_s / 2)
    slopes = components.lone_response(slope_transfer(ship, seaway, components), runs=runs, rng=rng)
    roll, rate, _ = integrate_roll(ship.roll, slopes[: 2 * steps + 1].T, dt_s=dt_s)
    return RollEnsemble(ship.roll, dt_s, roll[:, dropped:], rate[:, dropped:], slopes, 2 * dropped)
