"""Fitting the terms of a force model to captive tests (§4.2)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import stdtrit

from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.motions.record import Floats


@dataclass(frozen=True, eq=False)
class Fit:
    """`std` is the standard deviation of the fit: that of the residuals, allowing for the number of terms."""

    coefficients: tuple[Estimate, ...]
    standard_errors: tuple[float, ...]
    r_squared: float
    std: float
    fitted: Floats


def fit_terms(terms: Floats, measured: Floats, *, confidence: float = 0.9) -> Fit:
    """Least squares. `terms` has a row for each test and a column for each term."""
    tests, count = terms.shape
    if tests < count + 2:
        raise CannotEstimate(f"{tests} tests are too few for {count} terms; the fit needs two more tests than terms")
    sizes = np.linalg.norm(terms, axis=0)
    if not sizes.all() or np.linalg.cond(terms / sizes) > 1e8:
        raise CannotEstimate(
            "these tests cannot tell the terms apart: one is zero throughout, or a combination of others"
        )
    if np.ptp(measured) == 0:
        raise CannotEstimate("the measured force is the same in every test")
    inverse = np.linalg.pinv(terms / sizes) / sizes[:, None]
    values = inverse @ measured
    residual = float(np.sum((measured - terms @ values) ** 2))
    std = math.sqrt(residual / (tests - count))
    errors = std * np.linalg.norm(inverse, axis=1)
    spreads = float(stdtrit(tests - count, (1 + confidence) / 2)) * errors
    coefficients = tuple(Estimate(float(v), float(v - s), float(v + s)) for v, s in zip(values, spreads, strict=True))
    explained = 1 - residual / float(tests * measured.var())
    return Fit(coefficients, tuple(map(float, errors)), explained, std, terms @ values)
