"""How one data set's tail was fitted, as plots."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from vva.assessment.result import Plot, Series
from vva.checks.rare_events.tiers import Case
from vva.support.words import with_symbol
from vva_analysis.estimate import CannotEstimate
from vva_analysis.extrapolation.campaign import Tail
from vva_analysis.extrapolation.epot import ParetoTail
from vva_analysis.extrapolation.exponential import ExponentialTail
from vva_analysis.extrapolation.gpd import fit_gpd

_MOST_POINTS = 60
_SMALLEST_SHARE = 1e-8


def tail_plots(case: Case, tail: Tail, *, target: float, exposure_s: float) -> Iterator[Plot]:
    name, axis = case.condition.id, with_symbol(case.channel, case.unit)
    ranks = np.unique(np.geomspace(1, max(tail.size, len(tail.peaks) // 2), _MOST_POINTS).astype(int))
    levels = np.linspace(tail.threshold, max(target, tail.peaks[0]), 40)
    shares = ((level, tail.share_beyond(level)) for level in levels)
    fitted = [(level, share * tail.size / exposure_s) for level, share in shares if share > _SMALLEST_SHARE]
    at_target = [(target, min(fitted[-1][1], 1 / exposure_s)), (target, ranks[-1] / exposure_s)]
    rates = (
        Series.of("counted", [(tail.peaks[rank - 1], rank / exposure_s) for rank in ranks]),
        Series.of("fitted", fitted, style="line"),
        Series.of("target", at_target, style="dashed"),
    )
    yield Plot.of(f"{name}: tail", axis, "Rate of exceedance (1/s)", rates, log_y=True, condition=name)
    label, scores = _scores(tail)
    chosen = [(tail.threshold, bound(score for _, score in scores)) for bound in (min, max)]
    choice = (Series.of("candidates", scores, style="line"), Series.of("chosen", chosen, style="dashed"))
    yield Plot.of(f"{name}: threshold", f"Threshold, {axis}", label, choice, condition=name)


def _scores(tail: Tail) -> tuple[str, list[tuple[float, float]]]:
    if isinstance(tail, ParetoTail | ExponentialTail):
        choice = tail.choice
        kept = np.flatnonzero(np.isfinite(choice.scores))[:: max(1, len(choice.sizes) // 200)]
        return choice.measure, [(tail.peaks[choice.sizes[index] - 1], choice.scores[index]) for index in kept]
    # The GPD's threshold is given, not chosen: above a good one, the fitted shape no longer drifts.
    shapes = []
    for threshold in sorted({tail.threshold, *tail.peaks[np.linspace(0, 0.5 * len(tail.peaks), 30).astype(int)]}):
        with suppress(CannotEstimate):
            shapes.append((threshold, fit_gpd(tail.peaks, threshold=threshold).shape))
    return "Fitted shape", shapes
