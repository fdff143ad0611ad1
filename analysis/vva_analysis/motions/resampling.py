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


def summarise_runs(records: Sequence[Record], peaks: Sequence[Floats], *, about: float) -> RunSummaries:
    pooled = np.concatenate(peaks)
    levels = np.quantile(pooled, _QUANTILES) if len(pooled) else np.zeros(len(_QUANTILES))
    rows = []
    for record, own in zip(records, peaks, strict=True):
        values = record.present - about
        above = len(own) - np.searchsorted(np.sort(own), levels, side="right")
        rows.append(
            [record.duration_s, float(values.mean()), float(np.square(values).mean()), len(own), *above.tolist()]
        )
    return RunSummaries(levels.tolist(), rows)


def drawn_runs(count: int, *, draws: int, rng: np.random.Generator) -> Floats:
    """How often each draw, a column, takes each run. A first column takes each once. It needs two runs or more.

    A draw takes one run fewer than there are, without which a few runs would scatter too little.
    """
    cells = rng.integers(count, size=(count - 1, draws)) * (draws + 1) + np.arange(1, draws + 1)
    taken = np.bincount(cells.ravel(), minlength=count * (draws + 1)).reshape(count, -1).astype(float)
    taken[:, 0] = 1
    return taken


def resampled_shifts(runs: RunSummaries, taken: Floats, *, with_a90: bool = True) -> dict[str, Floats]:
    """By how much mean, std and a90 differ from the original in each draw."""
    columns = np.array(runs.rows, dtype=float).T
    columns[1:3] *= columns[0]
    sums = (columns if with_a90 else columns[:3]) @ taken
    mean, square = sums[1:3] / sums[0]
    found = {"mean": mean, "std": np.sqrt(np.maximum(square - mean**2, 0))}
    if with_a90:
        found["a90"] = _level_exceeded(0.1 * sums[3], sums[4:], np.array(runs.levels))
    return {name: values[1:] - values[0] for name, values in found.items()}


def _level_exceeded(times: Floats, above: Floats, levels: Floats) -> Floats:
    """In each draw, the level that so many peaks exceed."""
    lower, draws = (above[1:-1] > times).sum(axis=0, dtype=np.uint8).astype(np.intp), len(times)
    places = lower * draws + np.arange(draws)
    first, second = above.take(places), above.take(places + draws)
    part = ((first - times) / np.maximum(first - second, 1e-12)).clip(0, 1)
    return np.asarray(levels[lower] + part * np.diff(levels)[lower])
