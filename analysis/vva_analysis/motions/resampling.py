"""A condition's statistics as they would be with its runs drawn again at random: a bootstrap over whole runs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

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
    for record, amplitudes in zip(records, peaks, strict=True):
        values = record.present - about
        above = len(amplitudes) - np.searchsorted(np.sort(amplitudes), levels, side="right")
        moments = float(values.mean()), float(np.square(values).mean())
        rows.append([record.duration_s, *moments, len(amplitudes), *above.tolist()])
    return RunSummaries(levels.tolist(), rows)


def drawn_runs(count: int, *, draws: int, rng: np.random.Generator) -> Floats:
    """How often each draw, a column, takes each run. A first column takes each once. It needs two runs or more.

    A draw takes one run fewer than there are, without which a few runs would scatter too little.
    """
    cells = rng.integers(count, size=(count - 1, draws)) * (draws + 1) + np.arange(1, draws + 1)
    taken = np.bincount(cells.ravel(), minlength=count * (draws + 1)).reshape(count, -1).astype(float)
    taken[:, 0] = 1
    return taken


def resampled_shifts(
    channels: Sequence[RunSummaries], taken: Floats, *, with_a90: bool = True
) -> list[dict[str, Floats]]:
    """For each channel of the same runs: by how much mean, std and a90 differ from the original in each draw."""
    columns = np.array([channel.rows for channel in channels], dtype=float).transpose(2, 0, 1)
    columns[1:3] *= columns[0]
    duration, *moments = _summed(columns[:3], taken)
    mean, square = (moment / duration for moment in moments)
    found = {"mean": mean, "std": np.sqrt(np.maximum(square - mean**2, 0))}
    if with_a90:
        # Whole numbers, which single precision adds as exactly and twice as fast.
        surplus = _summed((10 * columns[4:] - columns[3]).astype(np.float32), taken.astype(np.float32))
        found["a90"] = _level_of_no_surplus(surplus, np.array([channel.levels for channel in channels]))
    shifts = {name: values[:, 1:] - values[:, :1] for name, values in found.items()}
    return [{name: values[index] for name, values in shifts.items()} for index in range(len(channels))]


def _summed(columns: NDArray[np.floating], taken: NDArray[np.floating]) -> NDArray[np.floating]:
    """Over the runs of each draw, in one product."""
    return (columns.reshape(-1, len(taken)) @ taken).reshape(*columns.shape[:-1], -1)


def _level_of_no_surplus(surplus: NDArray[np.floating], levels: Floats) -> Floats:
    """`surplus`, by level, channel and draw, is ten times the peaks above the level, less all the peaks."""
    lower = (surplus[1:-1] > 0).view(np.uint8).sum(axis=0, dtype=np.uint8).astype(np.intp)
    places = lower * lower.size + np.arange(lower.size).reshape(lower.shape)
    first, second = surplus.take(places), surplus.take(places + lower.size)
    part = (first / np.maximum(first - second, 1e-12, dtype=float)).clip(0, 1)
    lower += np.arange(0, levels.size, levels.shape[1])[:, None]
    below = levels.take(lower)
    return np.asarray(below + part * (levels.take(lower + 1) - below))
