"""One side of a comparison of rates: all its runs as one data set, extrapolated to the target."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from vva.checks.rare_events.compared_rates import Side
from vva.checks.rare_events.settings import ComparisonSettings
from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.extrapolation.campaign import Tail
from vva_analysis.extrapolation.envelope import Peaks, declustered
from vva_analysis.extrapolation.epot import exposure_shortfall, fit_pareto, nonlinear_share, nonlinearity_shortfall
from vva_analysis.extrapolation.gpd import fit_gpd


def side_of(
    envelopes: Sequence[Peaks],
    settings: ComparisonSettings,
    *,
    decorrelation_s: float,
    dt_s: float,
    confidence: float,
    faults: Sequence[str],
    uncertainty: float = 0.0,
) -> Side:
    """An `uncertainty` in the motion is one in the level, so each limit is taken that far to its side of the target."""
    exposure_s = sum(run.exposure_s for run in envelopes)
    short = exposure_shortfall(exposure_s)
    side = Side(exposure_s=exposure_s, is_short=bool(short), faults=tuple(faults), shortfalls=(*short, *faults))
    peaks = np.concatenate([declustered(run, decorrelation_s=decorrelation_s).values for run in envelopes])
    gpd = partial(fit_gpd, tail_share=settings.tail_percent / 100, interval=settings.interval)
    try:
        tail: Tail = gpd(peaks) if settings.method == "gpd" else fit_pareto(peaks)
    except CannotEstimate as error:
        return replace(side, obstacle=f"there are {error}" if str(error).startswith("too") else str(error))
    found, higher, lower = (
        tail.extrapolate(settings.target + shift, exposure_s=exposure_s, dt_s=dt_s, confidence=confidence)
        for shift in (0, uncertainty, -uncertainty)
    )
    own = found.rate_with(settings.limits)
    rate = Estimate(
        own.value, min(own.low, higher.rate_per_s.low), max(own.high, lower.rate_with(settings.limits).high)
    )
    return replace(side, rate=rate, printed=found.rate_per_s, threshold=found.threshold, warnings=found.warnings)


def with_nonlinearity(side: Side, envelopes: Sequence[Peaks], angle_of_maximum_gz: float | None) -> Side:
    """For EPOT on roll. The angle is in the unit of the peaks."""
    peaks = np.concatenate([run.values for run in envelopes])
    share = nonlinear_share(peaks, angle_of_maximum_gz=angle_of_maximum_gz) if angle_of_maximum_gz else None
    return replace(side, shortfalls=(*side.shortfalls, *nonlinearity_shortfall(share)))
