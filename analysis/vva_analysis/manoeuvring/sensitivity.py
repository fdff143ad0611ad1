"""How the results of a model depend on its parameters (§5.4).

A change is a share of a parameter's value, such as 0.1. A sensitivity is the share by which a result changes, over
that.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from vva_analysis.estimate import CannotEstimate

Values = Mapping[str, float]


@dataclass(frozen=True)
class Sensitivity:
    """Of one result. `largest_change` and `std` are shares of its baseline value, over all the variants."""

    by_parameter: dict[str, float]
    largest_change: float
    std: float


def sensitivities(baseline: Values, variants: Sequence[tuple[Values, Values]]) -> dict[str, Sensitivity]:
    """By result, from the changes and the results of each variant.

    A linear fit serves one at a time and random alike.
    """
    parameters = list(dict.fromkeys(name for changes, _ in variants for name in changes))
    design = np.array([[changes.get(name, 0.0) for name in parameters] for changes, _ in variants])
    if not parameters or np.linalg.matrix_rank(design) < len(parameters):
        raise CannotEstimate(f"{len(variants)} variants cannot separate the effects of {len(parameters)} parameters")
    found = {}
    for name, value in baseline.items():
        if value and all(name in results for _, results in variants):
            changes = np.array([results[name] / value - 1 for _, results in variants])
            slopes = dict(zip(parameters, map(float, np.linalg.lstsq(design, changes)[0]), strict=True))
            found[name] = Sensitivity(slopes, float(np.abs(changes).max()), float(changes.std()))
    return found


def one_at_a_time(
    model: Callable[[Values], Values], parameters: Values, *, change: float = 0.1
) -> dict[str, Sensitivity]:
    """Raise each parameter in turn. `model` takes all the parameters, and returns its results by name."""
    return _varied(model, parameters, [{name: change} for name in parameters])


def random_sampling(
    model: Callable[[Values], Values],
    parameters: Values,
    *,
    uncertainties: Values,
    samples: int,
    rng: np.random.Generator,
) -> dict[str, Sensitivity]:
    """Vary all at once, each normally with its `uncertainty`, a share of its value, as the standard deviation."""
    variants = [{name: rng.normal(0, size) for name, size in uncertainties.items()} for _ in range(samples)]
    return _varied(model, parameters, variants)


def _varied(
    model: Callable[[Values], Values], parameters: Values, variants: Sequence[Values]
) -> dict[str, Sensitivity]:
    def results(changes: Values) -> Values:
        return model({name: value * (1 + changes.get(name, 0)) for name, value in parameters.items()})

    return sensitivities(results({}), [(changes, results(changes)) for changes in variants])
