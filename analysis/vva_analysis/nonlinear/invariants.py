"""Correlation dimension, entropy and the largest Lyapunov exponent of a reconstructed attractor.

All three assume a deterministic motion of few dimensions. In a random sea they describe the waves as much as the ship.
`exclusion` is the number of samples within which two points are near only because they follow each other.
"""

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist

from vva_analysis.estimate import CannotEstimate
from vva_analysis.motions.record import Floats

_MOST_POINTS = 3000
# The radii span these shares of all pairs: enough pairs to count, and well below the attractor's size.
_SHARES = np.geomspace(1e-3, 3e-2, 10)


def correlation_dimension(points: Floats, *, exclusion: int) -> float:
    """The slope of the correlation sum against its radius (Grassberger and Procaccia 1983)."""
    radii = np.quantile(_distances(points, exclusion), _SHARES)
    # A motion that repeats sample for sample visits only a few points.
    return float(np.polyfit(np.log(radii), np.log(_SHARES), 1)[0]) if radii[0] > 1e-9 * np.ptp(points) else 0.0


def correlation_entropy(points: Floats, *, exclusion: int) -> float:
    """K2 for each delay: how many close pairs part when the last coordinate is added."""
    shorter, longer = _distances(points[:, :-1], exclusion), _distances(points, exclusion)
    radii = np.maximum(np.quantile(longer, _SHARES[:5]), 1e-9 * np.ptp(points))
    return float(np.mean([np.log(np.count_nonzero(shorter <= r) / np.count_nonzero(longer <= r)) for r in radii]))


def lyapunov_exponent(points: Floats, *, exclusion: int, horizon: int) -> float:
    """For each sample: the growth of the logarithm of the distance between nearest neighbours (Rosenstein et al. 1993).

    The fit ends at `horizon` samples, or earlier once the pairs are a tenth of the attractor's size apart.
    """
    usable = len(points) - horizon
    if usable < 10 * (exclusion + 1):
        raise CannotEstimate("the record is too short for a Lyapunov exponent")
    starts = np.arange(0, usable, max(1, usable // _MOST_POINTS))
    near = np.asarray(KDTree(points[:usable]).query(points[starts], k=2 * exclusion + 2)[1])
    neighbours = near[np.arange(len(starts)), np.argmax(np.abs(near - starts[:, None]) > exclusion, axis=1)]
    size = float(np.linalg.norm(points.std(axis=0)))
    apart = (np.linalg.norm(points[starts + n] - points[neighbours + n], axis=1) for n in range(horizon + 1))
    logs = np.array([np.log(distances + 1e-9 * size).mean() for distances in apart])
    count = max(3, int(np.cumprod(logs < np.log(size / 10)).sum()))
    return float(np.polyfit(np.arange(count), logs[:count], 1)[0])


def _distances(points: Floats, exclusion: int) -> Floats:
    # At random, because an even stride could fall in step with the motion.
    kept = np.sort(np.random.default_rng(0).permutation(len(points))[:_MOST_POINTS])
    distances = pdist(points[kept], "chebyshev")[pdist(kept[:, None]) > exclusion]
    if len(distances) < 10_000:
        raise CannotEstimate("the record is too short for a correlation sum")
    return distances
