"""Other ways to compare a simulation with a model test (Smith and Zuzick 2015, §4 and Appendix A)."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from vva_analysis.acceptance.edges import at_most
from vva_analysis.estimate import Estimate

Direction = Literal["either", "under", "over"]


@dataclass(frozen=True)
class Equivalence:
    """The smallest limit that would pass at this significance, and the smallest significance at which this limit
    would.
    """

    critical_difference: float
    critical_significance: float


@dataclass(frozen=True)
class TypeTwo:
    """In squared units. `significant` is the difference that rejects equal variances, and `detectable` the true
    difference that would be missed with the accepted probability."""

    difference: float
    significant: float
    detectable: float


def intervals_overlap(first: Estimate, second: Estimate) -> bool:
    return at_most(first.low, second.high) and at_most(second.low, first.high)


def equivalence(
    *,
    model: Estimate,
    simulation: Estimate,
    freedoms: tuple[float, float] = (math.inf, math.inf),
    confidence: float,
    limit: float,
    significance: float = 0.05,
    direction: Direction = "either",
) -> Equivalence:
    """Student's one-tailed test of the hypothesis that the simulation is off by more than `limit`.

    Standard errors come from the intervals, which have `confidence` and these degrees of freedom (model, simulation).
    For `either` direction both tests must reject.
    """
    from scipy.special import stdtr, stdtrit

    excess = simulation.value - model.value
    sides = {"over": (excess, (model.below, simulation.above)), "under": (-excess, (model.above, simulation.below))}
    differences, significances = [], []
    for size, reaches in sides.values() if direction == "either" else [sides[direction]]:
        variances = [
            (reach / float(stdtrit(n, (1 + confidence) / 2))) ** 2 for reach, n in zip(reaches, freedoms, strict=True)
        ]
        error, spread = math.sqrt(sum(variances)), sum(v**2 / n for v, n in zip(variances, freedoms, strict=True))
        freedom = error**4 / spread if spread else math.inf
        differences.append(size + float(stdtrit(freedom, 1 - significance)) * error)
        significances.append(float(stdtr(freedom, (size - limit) / error)) if error else float(size >= limit))
    return Equivalence(max(differences), max(significances))


def type_two(
    model: Sequence[float], simulation: Sequence[float], *, confidence: float = 0.9, beta: float = 0.5
) -> TypeTwo:
    """From the variance of each record, of which each side has two or more (eqs. A8 and A9)."""
    first, second = len(model), len(simulation)
    squares = (first - 1) * statistics.variance(model) + (second - 1) * statistics.variance(simulation)
    pooled = squares / (first + second - 2)
    error = math.sqrt(pooled * (1 / first + 1 / second))
    quantile = statistics.NormalDist().inv_cdf
    significant = quantile((1 + confidence) / 2) * error
    difference = statistics.fmean(simulation) - statistics.fmean(model)
    return TypeTwo(difference, significant, significant + quantile(1 - beta) * error)
