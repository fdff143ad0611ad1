"""Cases of extrapolation over wave height: each data set is counted in higher seas, and carried to a lower one."""

from collections.abc import Iterator, Sequence

import numpy as np

from vva.assessment.result import Plot, Series
from vva.checks.rare_events.campaigns import faults_in, few_events, median_decorrelation_s
from vva.checks.rare_events.guards import bar_on
from vva.checks.rare_events.settings import Tiers, campaign_runs, higher_seas
from vva.checks.rare_events.tiers import Case
from vva.project.definition import Channel, Condition
from vva.project.run_store import read_peaks
from vva.support.words import listing
from vva_analysis.estimate import CannotEstimate
from vva_analysis.extrapolation.campaign import campaign_level
from vva_analysis.extrapolation.counting import counted_rate
from vva_analysis.extrapolation.envelope import Peaks, data_sets, declustered
from vva_analysis.extrapolation.wave_height import WaveHeightExtrapolation, extrapolate_over_wave_height

# For each sea: its wave height, the events, and the exposure in seconds.
Counts = Sequence[tuple[float, float, float]]


def campaigns_case(context: Tiers, condition: Condition, channel: Channel) -> Case:
    settings, seas = context.settings, higher_seas(context, condition)
    case, data_set_s = (
        Case(condition=condition, channel=channel.name, unit=channel.unit),
        3600 * settings.data_set_hours,
    )
    if len({sea.wave_height_m for sea in seas}) < 3:
        why = "fewer than three of the named conditions differ from it only by a greater wave height"
        return case.model_copy(update={"obstacle": why})
    if empty := [sea.id for sea in seas if not campaign_runs(context, sea, channel.name)]:
        return case.model_copy(update={"obstacle": f"there are no simulation runs in {listing(empty)}"})

    def independent(sea: Condition) -> Iterator[Peaks]:
        project, runs = context.state.project, campaign_runs(context, sea, channel.name)
        decorrelation_s = settings.decorrelation_s or median_decorrelation_s(context, runs, channel.name)
        return (declustered(read_peaks(project, run, channel.name), decorrelation_s=decorrelation_s) for run in runs)

    try:
        target = settings.target or min(campaign_level(independent(condition)), settings.highest_target or np.inf)
    except CannotEstimate as error:
        return case.model_copy(update={"obstacle": str(error)})

    def counts(sea: Condition) -> Iterator[tuple[float, float, float]]:
        for peaks in data_sets(independent(sea), exposure_s=data_set_s):
            yield sea.wave_height_m or 0, int(np.count_nonzero(peaks >= target)), data_set_s

    counted = [(int(np.count_nonzero(run.values >= target)), run.exposure_s) for run in independent(condition)]
    events, exposure_s = map(sum, zip(*counted, strict=True))
    faults = [
        f"in {sea.id}, {fault}"
        for sea in (condition, *seas)
        for fault in faults_in(campaign_runs(context, sea), channel.name)
    ]
    bars = ((sea, bar_on(context, sea, campaign_runs(context, sea), channel.name)) for sea in (condition, *seas))
    bar = next((f"in {sea.id}, {why}" for sea, why in bars if why), "")
    case = case.model_copy(update={"target": target, "shortfalls": tuple(faults), "bar": bar})
    confidence = context.thresholds().extrapolation_confidence_percent / 100
    sets = list(zip(*map(counts, seas), strict=False))
    return counted_case(case, sets, events=events, exposure_s=exposure_s, confidence=confidence)


def counted_case(case: Case, sets: Sequence[Counts], *, events: int, exposure_s: float, confidence: float) -> Case:
    """`events` and `exposure_s` are those of the case's own sea, and give the true rate."""
    height_m = case.condition.wave_height_m or 0
    fits: list[WaveHeightExtrapolation | None] = []
    refusals, plots = [], list[Plot]()
    for counts in sets:
        try:
            fit = extrapolate_over_wave_height(*np.array(counts, float).T, target_m=height_m, confidence=confidence)
        except CannotEstimate as error:
            fits.append(None)
            refusals.append(str(error))
        else:
            fits.append(fit)
            plots = plots or [_plot(case.condition, counts, fit)]
    obstacle = "" if any(fits) else refusals[0] if refusals else "the higher seas do not each fill one data set"
    missed = [f"{len(refusals)} of the data sets gave no estimate, and count as misses ({why})" for why in refusals[:1]]
    update = {
        "estimates": () if obstacle else tuple(fit and fit.rate_per_s for fit in fits),
        "true": counted_rate(events, exposure_s=exposure_s, confidence=confidence),
        "events": events,
        "exposure_s": exposure_s,
        "obstacle": obstacle,
        "shortfalls": (*case.shortfalls, *few_events(events)),
        "warnings": () if obstacle else tuple(missed),
        "plots": tuple(plots),
    }
    return case.model_copy(update=update)


def _plot(condition: Condition, counts: Counts, fit: WaveHeightExtrapolation) -> Plot:
    height_m, rate = condition.wave_height_m or 0, fit.rate_per_s
    heights = np.linspace(height_m, max(height for height, _, _ in counts), 40)
    series = (
        Series.of("counted", [(height, events / seconds) for height, events, seconds in counts if events]),
        Series.of("fitted", zip(heights, np.exp(-fit.a - fit.b / heights**2), strict=True), style="line"),
        Series.of("extrapolated", [(height_m, rate.value)], spans=((rate.low, rate.high),)),
    )
    axes = "Significant wave height (m)", "Rate of exceedance (1/s)"
    return Plot.of(f"{condition.id}: over wave height", *axes, series, log_y=True, condition=condition.id)
