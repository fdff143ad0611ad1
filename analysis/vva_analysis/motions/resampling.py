"""A condition's statistics as they would be with its runs drawn again at random: a bootstrap over whole runs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vva_analysis.motions.record import Floats, Record

# Each run's peaks are counted above these quantiles of the pooled peaks, and A90 is interpolated between them.
_QUANTILES = (0.5, 0.7, 0.8, 0.85, 0.88, 0.9, 0.92, 0.94, 0.96, 0.98, 0.995)


@dataclass(frozen=True)
class RunSummaries:
    """All that resampling needs. A row is a run: duration, mean, mean square, peaks, and peaks above each of `levels`.

    Mean and mean square are about the mean of all the runs.
    """

    levels: Sequence[float]
    rows: Sequence[Sequence[float]]


def summarise_runs(deviations: Sequence[Record], peaks: Sequence[Floats]) -> RunSummaries:
    pooled = np.concatenate(peaks)
    levels = np.quantile(pooled, _QUANTILES) if len(pooled) else np.zeros(len(_QUANTILES))
    rows = []
    for record, own in zip(deviations, peaks, strict=True):
        values = record.present
        above = len(own) - np.searchsorted(np.sort(own), levels, side="right")
        rows.append(
            [record.duration_s, float(values.mean()), float(np.square(values).mean()), len(own), *above.tolist()]
        )
    return RunSummaries(levels.tolist(), rows)


def drawn_runs(count: int, *, draws: int, rng: np.random.Generator) -> Floats:
    """How often each draw takes each run, below a first row that takes each once. It needs two runs or more.

    A draw takes one run fewer than there are, without which a few runs would scatter too little.
    """
    return np.vstack([np.ones(count), rng.multinomial(count - 1, np.full(count, 1 / count), size=draws)])


def resampled_shifts(runs: RunSummaries, taken: Floats) -> dict[str, Floats]:
    """By how much mean, std and a90 differ from the original in each draw."""
    rows = np.array(runs.rows, dtype=float)
    weights = taken * rows[:, 0]
    mean, square = (weights @ rows[:, 1:3] / weights.sum(axis=1, keepdims=True)).T
    shares = taken @ rows[:, 4:] / np.maximum(taken @ rows[:, 3], 1)[:, None]
    found = {
        "mean": mean,
        "std": np.sqrt(np.maximum(square - mean**2, 0)),
        "a90": _level_at(0.1, shares, np.array(runs.levels)),
    }
    return {name: values[1:] - values[0] for name, values in found.items()}


def _level_at(share: float, shares: Floats, levels: Floats) -> Floats:
    upper = np.clip((shares > share).sum(axis=1), 1, len(levels) - 1)
    first, second = (shares[np.arange(len(shares)), index] for index in (upper - 1, upper))
    part = np.clip((first - share) / np.maximum(first - second, 1e-12), 0, 1)
    return np.asarray(levels[upper - 1] + part * (levels[upper] - levels[upper - 1]))
