"""Cases computed from stored evidence, which is read one run at a time."""

import statistics
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np

from vva.assessment.check import Context
from vva.checks.rare_events.guards import bar_on
from vva.checks.rare_events.settings import Tiers, campaign_runs, is_steady, method_of
from vva.checks.rare_events.tail_plots import tail_plots
from vva.checks.rare_events.tiers import METRIC, Case, counted_note
from vva.project.definition import Channel, Condition
from vva.project.result_rows import UpcrossingRow
from vva.project.run_kinds import CAPSIZES, NO_MOTION
from vva.project.run_store import read_decorrelation_s, read_peaks, read_rows
from vva.project.tables import ResultTable, Run
from vva.support.units import conversion_factor
from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.extrapolation.campaign import Tail, campaign_level, run_campaign
from vva_analysis.extrapolation.counting import FEW_EVENTS, counted_rate
from vva_analysis.extrapolation.envelope import Peaks, declustered
from vva_analysis.extrapolation.epot import exposure_shortfall, fit_pareto, nonlinearity_shortfall
from vva_analysis.extrapolation.exponential import fit_exponential
from vva_analysis.extrapolation.gpd import fit_gpd
from vva_analysis.extrapolation.rates import Limits
from vva_analysis.extrapolation.split_time import (
    CAPSIZE,
    Upcrossings,
    independent_metrics,
    upcrossing_advice,
    upcrossings_per_record,
)
from vva_analysis.motions.record import Floats


def peaks_case(context: Tiers, condition: Condition, channel: Channel) -> Case:
    settings, runs = context.settings, campaign_runs(context, condition, channel.name)
    decorrelation_s = settings.decorrelation_s or median_decorrelation_s(context, runs, channel.name)
    case = Case(condition=condition, channel=channel.name, unit=channel.unit, decorrelation_s=decorrelation_s)
    case = case.model_copy(update={"bar": bar_on(context, condition, runs, channel.name)})
    epot_on_roll = method_of(context) == "epot" and channel.key == "roll"
    half_angle = context.definition.vessel_of(condition).angle_of_maximum_gz_deg
    half_angle = half_angle and half_angle / 2 * (conversion_factor("deg", channel.unit) or 1)
    tally: Counter[str] = Counter()

    def independent() -> Iterator[Peaks]:
        tally.clear()
        for run in runs:
            peaks = read_peaks(context.state.project, run, channel.name)
            tally.update(all=len(peaks.values), large=int(np.count_nonzero(peaks.values > (half_angle or 0))))
            yield declustered(peaks, decorrelation_s=decorrelation_s)

    try:
        target = settings.target or min(campaign_level(independent()), settings.highest_target or np.inf)
    except CannotEstimate as error:
        return case.model_copy(update={"obstacle": str(error)})
    fit: Callable[[Floats], Tail] = fit_pareto
    if method_of(context) == "gpd":
        fit = partial(fit_gpd, tail_share=settings.tail_percent / 100, interval=settings.interval)
    case = _extrapolated(context, case, independent(), fit, target, runs[0].dt_s)
    faults = faults_in(campaign_runs(context, condition), channel.name)
    case = case.model_copy(update={"shortfalls": (*case.shortfalls, *faults)})
    if not epot_on_roll:
        return case
    share = tally["large"] / max(tally["all"], 1) if half_angle else None
    shortfalls = (*case.shortfalls, *nonlinearity_shortfall(share))
    return case.model_copy(update={"nonlinear_share": share, "shortfalls": shortfalls})


def median_decorrelation_s(context: Context[Any], runs: Iterable[Run], channel: str) -> float:
    steady = is_steady(context)
    return statistics.median(read_decorrelation_s(context.state.project, run, channel, steady=steady) for run in runs)


def faults_in(runs: Sequence[Run], channel: str) -> Iterator[str]:
    """Of all the runs of a condition, whether or not they hold the channel."""
    held = [run.channels[channel] for run in runs if channel in run.channels]
    if broken := sum(record["upset"] not in ("", CAPSIZES) for record in held):
        fault = "break down or run away without a capsize"
        yield f"{broken} of the runs {fault}, so events may be missing (see capsize_deg)"
    if doubts := [record["doubt"] for record in held if "doubt" in record]:
        if NO_MOTION in doubts[0]:
            yield f"{len(doubts)} of the runs have a fault ({doubts[0]}); import them again without it, or accept it"
        else:
            fault = f"a fault that only a critical channel is screened for ({doubts[0]})"
            yield f"{len(doubts)} of the runs have {fault}; make it critical, and import them again"
    if lost := sum(channel in run.left_out for run in runs):
        yield f"{channel} was unusable in {lost} more of the runs, so events may be missing"


def split_time_case(context: Tiers, condition: Condition, table: ResultTable) -> Case:
    """The true value counts the clusters whose metric shows a capsize without any perturbation."""
    rows = [UpcrossingRow.model_validate(row) for row in read_rows(context.state.project, table)]
    fit = partial(fit_exponential, method=context.settings.threshold_by, significance=context.settings.significance)
    case = _extrapolated(context, Case(condition=condition, channel=METRIC), metrics_of(rows), fit, CAPSIZE, 0.0)
    each = upcrossings_per_record(sum(row.time_s is not None for row in rows), exposure_s=case.exposure_s or np.inf)
    return case.model_copy(update={"upcrossings": each, "warnings": (*case.warnings, *upcrossing_advice(each))})


def few_events(events: int) -> list[str]:
    why = f"the true value rests on no more than {FEW_EVENTS} events, which makes tier 1 easy to pass"
    return [why] if 0 < events <= FEW_EVENTS else []


def _extrapolated(
    context: Tiers, case: Case, runs: Iterable[Peaks], fit: Callable[[Floats], Tail], target: float, dt_s: float
) -> Case:
    confidence = context.thresholds().extrapolation_confidence_percent / 100
    data_set_s = 3600 * context.settings.data_set_hours
    campaign = run_campaign(runs, fit, target=target, data_set_s=data_set_s, dt_s=dt_s, confidence=confidence)
    made = [data_set for data_set in campaign.data_sets if not isinstance(data_set, str)]
    refusals = [data_set for data_set in campaign.data_sets if isinstance(data_set, str)]
    warnings = list(counted_note(sum(data_set.counted for data_set in made)))
    if refusals:
        warnings.append(f"{len(refusals)} of the data sets gave no estimate, and count as misses ({refusals[0]})")
    if zeros := sum(data_set.rate_per_s.value == 0 and not data_set.counted for data_set in made):
        why = "the fitted tail ends short of the target"
        warnings.append(f"in {zeros} of the data sets {why}, and the estimate is zero")
    warnings += [warning for data_set in made[:1] for warning in data_set.warnings if "thinned" in warning]
    shortfalls = [words.replace("the data last", "each data set lasts") for words in exposure_shortfall(data_set_s)]
    shortfalls += few_events(campaign.events)
    obstacle = ""
    if not campaign.data_sets:
        hours = campaign.exposure_s / 3600
        obstacle = f"the campaign's {hours:.3g} hours do not fill one data set of {data_set_s / 3600:g}"
    elif not made:
        obstacle = refusals[0]
    elif all(data_set.counted for data_set in made):
        obstacle = f"the target {target:g} is not above the threshold of any data set, so nothing is extrapolated"
    uncounted = [data_set for data_set in campaign.data_sets if isinstance(data_set, str) or not data_set.counted]

    def estimates(limits: Limits) -> tuple[Estimate | None, ...]:
        return () if obstacle else tuple(None if isinstance(one, str) else one.rate_with(limits) for one in uncounted)

    exact = context.settings.limits == "exact" and method_of(context) != "gpd"
    plots = tail_plots(case, campaign.example, target=target, exposure_s=data_set_s) if campaign.example else ()
    update = {
        "estimates": estimates(context.settings.limits),
        "printed": estimates("ittc") if exact else (),
        "true": counted_rate(campaign.events, exposure_s=campaign.exposure_s, confidence=confidence),
        "target": target,
        "threshold": statistics.fmean(data_set.threshold for data_set in made) if made else None,
        "events": campaign.events,
        "exposure_s": campaign.exposure_s,
        "obstacle": obstacle,
        "shortfalls": tuple(shortfalls),
        "warnings": () if obstacle else tuple(warnings),
        "plots": tuple(plots),
    }
    return case.model_copy(update=update)


def metrics_of(rows: Sequence[UpcrossingRow]) -> list[Peaks]:
    """The independent values of the capsizing metric in each run, in the order in which the runs first appear."""
    durations = {row.run: row.duration_s for row in rows}
    numbers = {run: number for number, run in enumerate(durations)}
    timed = (row for row in rows if row.time_s is not None)
    crossings = [(numbers[r.run], r.time_s, r.rate_rad_s, r.critical_rate_rad_s, r.convergence_s) for r in timed]
    runs, *columns = np.array(sorted(crossings), float).reshape(-1, 5).T
    return independent_metrics(Upcrossings(runs.astype(np.intp), *columns), np.array(list(durations.values())))
