"""The batch method: long pieces of a record are nearly independent, though its samples and peaks are not."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from vva_analysis.motions.record import Floats, Indices, Record


@dataclass(frozen=True, eq=False)
class Batches:
    """Consecutive batches over all the runs of a condition. A batch never spans two runs."""

    starts: list[Indices]
    durations_s: Floats
    means: Floats
    mean_squares: Floats

    def count(self, positions: Sequence[Indices]) -> Floats:
        """How many of each run's sample `positions` fall in each batch."""
        counts = [
            np.bincount(np.searchsorted(starts, found, side="right") - 1, minlength=len(starts))
            for starts, found in zip(self.starts, positions, strict=True)
        ]
        return np.concatenate(counts).astype(float)


def cut(records: Sequence[Record], *, about: float, minimum: int) -> Batches:
    """Cut each run into equal batches, as many as its share of the time calls for. Means are taken `about` a level."""
    total = sum(record.duration_s for record in records)
    starts, durations, means, mean_squares = [], [], [], []
    for record in records:
        values = record.present - about
        count = min(len(values), max(1, math.ceil(minimum * record.duration_s / total - 1e-9)))
        edges = np.arange(count + 1) * len(values) // count
        sizes = np.diff(edges)
        whole = len(values) == len(record.values)
        starts.append(edges[:-1] if whole else np.flatnonzero(~np.isnan(record.values))[edges[:-1]])
        durations.append(sizes * record.dt_s)
        means.append(np.add.reduceat(values, edges[:-1]) / sizes)
        mean_squares.append(np.add.reduceat(values**2, edges[:-1]) / sizes)
    return Batches(starts, np.concatenate(durations), np.concatenate(means), np.concatenate(mean_squares))


def standard_error(values: Floats, weights: Floats) -> float:
    """Of the weighted mean of batch values whose variances are inversely proportional to their weights."""
    scatter = np.average((values - np.average(values, weights=weights)) ** 2, weights=weights)
    return math.sqrt(scatter / (len(values) - 1))
