"""Counting, extrapolation and the three tiers on loose files, with no project.

With `within`, a rate comes with the probability of an event in so many hours.
"""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any, get_args

import numpy as np

from vva.assessment.editions import defaults_of, latest_edition
from vva.assessment.result import Table
from vva.checks.analysis import Analysis, explained
from vva.checks.rare_events.campaigns import metrics_of
from vva.checks.rare_events.compared_rates import Pair, Side, result_of
from vva.checks.rare_events.loose_campaigns import LooseCampaign, read_campaign
from vva.checks.rare_events.loose_tiers import tiers as tiers
from vva.checks.rare_events.loose_tiers import wave_height_tiers as wave_height_tiers
from vva.checks.rare_events.settings import ComparisonSettings, TierSettings
from vva.checks.rare_events.short_data import UNJUSTIFIED
from vva.checks.rare_events.sides import side_of, with_nonlinearity
from vva.importing.records import read_records
from vva.importing.result_tables import UPCROSSING_COLUMNS, CountedRateRow, read_upcrossings, typed_rows
from vva.project.reading import Reading
from vva.project.validation import at, validated
from vva.support.errors import VvaError
from vva.support.units import conversion_factor
from vva.support.words import scientific, sentence, with_unit
from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.extrapolation import counting
from vva_analysis.extrapolation.epot import exposure_shortfall, fit_pareto, nonlinear_share, nonlinearity_shortfall
from vva_analysis.extrapolation.exponential import ThresholdMethod, fit_exponential
from vva_analysis.extrapolation.gpd import GpdInterval, fit_gpd
from vva_analysis.extrapolation.rates import Extrapolation, Limits, probability_within
from vva_analysis.extrapolation.split_time import CAPSIZE, upcrossing_advice, upcrossings_per_record
from vva_analysis.extrapolation.wave_height import extrapolate_over_wave_height

Data = dict[str, Any]


def count(target: float | None, confidence: float, within: float | None, **files: Any) -> Analysis:
    campaign, highest = read_campaign(target=target, **files), None
    with suppress(CannotEstimate):
        highest = counting.highest_level(campaign.peaks)
    with explained(campaign.where, "name a level with --target"):
        level = target or counting.highest_level(campaign.peaks)
    events = int(np.count_nonzero(campaign.peaks >= level))
    reached = [(run.times_s[run.values >= level], run.exposure_s) for run in campaign.runs]
    failures = sum(len(times) > 0 for times, _ in reached)
    times_s = np.array([times[0] + campaign.dt_s if len(times) else exposure_s for times, exposure_s in reached])
    warnings = []
    if not events:
        warnings.append(f"no events reach {level:g}: only the upper limit means anything")
    elif events <= counting.FEW_EVENTS:
        warnings.append(f"with {events} events, this is too uncertain to serve as a true value")
    first_failure = counting.first_failure_rate(times_s, failures=failures, confidence=confidence)
    failing = counting.fraction_failing(failures, runs=len(reached), confidence=confidence)
    more: Data = {"target": level, "events": events, "highest_level": highest}
    more |= {"first_failure_rate_per_s": asdict(first_failure), "fraction_of_runs_failing": asdict(failing)}
    rate = counting.counted_rate(events, exposure_s=campaign.exposure_s, confidence=confidence)
    return _report_on(campaign, rate, within, more, warnings)


def epot(
    target: float, max_gz: float | None, limits: Limits | None, confidence: float, within: float | None, **files: Any
) -> Analysis:
    campaign = read_campaign(target=target, **files)
    with explained(campaign.where, "simulate for longer: the method is meant for 40 hours"):
        tail = fit_pareto(campaign.peaks)
    found = tail.extrapolate(target, exposure_s=campaign.exposure_s, dt_s=campaign.dt_s, confidence=confidence)
    to_unit = conversion_factor("deg", campaign.unit or "deg")
    envelope = np.concatenate([run.values for run in campaign.envelopes])
    share = nonlinear_share(envelope, angle_of_maximum_gz=max_gz * to_unit) if max_gz and to_unit else None
    shortfalls = exposure_shortfall(campaign.exposure_s) + (nonlinearity_shortfall(share) if to_unit else [])
    shortfalls += campaign.faults
    rate, both = _with_limits(found, limits)
    more = (
        both
        | _tail(found, target)
        | {"shape": tail.shape, "nonlinear_share": share, "requirements_met": not shortfalls}
    )
    return _report_on(campaign, rate, within, more, [*found.warnings, *shortfalls])


def gpd(
    target: float,
    threshold: float | None,
    tail_percent: float,
    interval: GpdInterval,
    confidence: float,
    within: float | None,
    **files: Any,
) -> Analysis:
    campaign = read_campaign(target=target, **files)
    with explained(campaign.where, "simulate for longer, or lower the threshold"):
        tail = fit_gpd(campaign.peaks, threshold=threshold, tail_share=tail_percent / 100)
    sampling = {"exposure_s": campaign.exposure_s, "dt_s": campaign.dt_s, "confidence": confidence}
    found = {name: replace(tail, interval=name).extrapolate(target, **sampling) for name in get_args(GpdInterval)}
    intervals = {name: asdict(result.rate_per_s) for name, result in found.items()}
    more = _tail(found[interval], target) | {"shape": tail.shape, "scale": tail.scale, "intervals": intervals}
    return _report_on(campaign, found[interval].rate_per_s, within, more, found[interval].warnings)


def split_time(
    table: Path,
    threshold_by: ThresholdMethod,
    significance: float,
    limits: Limits | None,
    confidence: float,
    within: float | None,
) -> Analysis:
    rows, *others = read_upcrossings(read_records(table, keywords=UPCROSSING_COLUMNS))
    if others:
        raise VvaError(others[0][0][0], "the table holds more than one condition or version", "analyse one at a time")
    runs = metrics_of([row for _, row in rows])
    metrics, exposure_s = np.concatenate([run.values for run in runs]), sum(run.exposure_s for run in runs)
    hint = "simulate for longer, lower the level of the upcrossings, or choose the threshold another way"
    with explained(table, hint):
        tail = fit_exponential(metrics, method=threshold_by, significance=significance)
    found = tail.extrapolate(CAPSIZE, exposure_s=exposure_s, dt_s=0, confidence=confidence)
    rate, both = _with_limits(found, limits)
    more = both | _tail(found, CAPSIZE) | {"scale": tail.scale, "scale_variance": tail.scale_variance}
    crossings = sum(row.time_s is not None for _, row in rows)
    each = upcrossings_per_record(crossings, exposure_s=exposure_s)
    more |= {"upcrossings": crossings, "upcrossings_per_record": each, "peaks": len(metrics)}
    more |= {"capsizes": int(np.count_nonzero(metrics >= CAPSIZE)), "exposure_s": exposure_s}
    return _report(rate, within, more, [*found.warnings, *exposure_shortfall(exposure_s), *upcrossing_advice(each)])


def wave_height(table: Path, target: float, confidence: float, within: float | None) -> Analysis:
    rows = [row for _, row in typed_rows(read_records(table, keywords=CountedRateRow.model_fields), CountedRateRow)]
    columns = np.array([(row.wave_height_m, row.events, row.exposure_s) for row in rows]).T
    with explained(table, "count events in higher seas"):
        found = extrapolate_over_wave_height(*columns, target_m=target, confidence=confidence)
    return _report(found.rate_per_s, within, {"target": target, "a": found.a, "b": found.b}, found.warnings)


def compare_rates(
    files: Sequence[Path],
    simulation: Sequence[Path],
    simulation_column: Sequence[str] | None,
    target: float,
    factor: float,
    method: str,
    justification: str | None,
    max_gz: float | None,
    confidence: float,
    **reading: Any,
) -> Analysis:
    justification = (justification or "").strip() or None
    given = {"target": target, "factor": factor, "method": method, "short_data_justification": justification}
    settings = ComparisonSettings.model_validate(given)
    model = read_campaign(files, target=settings.target, source="model", **reading)
    if simulation_column:
        stated = reading["reading"].model_dump(exclude_unset=True) | {"columns": ";".join(simulation_column)}
        reading["reading"] = validated(Reading, stated, at("--simulation-column"))
    simulated = read_campaign(simulation, target=None, source="simulation", tests=model.records, **reading)

    def side(campaign: LooseCampaign) -> Side:
        sampling = {"decorrelation_s": campaign.decorrelation_s, "dt_s": campaign.dt_s, "confidence": confidence}
        found = side_of(campaign.envelopes, settings, faults=campaign.faults, **sampling)
        to_unit = conversion_factor("deg", campaign.unit or "deg") if method == "epot" else None
        return with_nonlinearity(found, campaign.envelopes, max_gz and max_gz * to_unit) if to_unit else found

    pair = Pair("", side(model), side(simulated), factor)
    if not (found := pair.comparison):
        where = (model if pair.model.obstacle else simulated).where
        raise VvaError(where, pair.verdict[1], "give more runs: the methods are meant for 40 hours")
    level = f"{reading['channel']} of {with_unit(f'{target:g}', model.unit)}"
    result = result_of([pair], level=level, justification=settings.short_data_justification)
    outcome, reason = str(pair.verdict[0]), sentence(pair.verdict[1])
    if outcome == "pass" and result.outcome != "pass":
        outcome, reason = "review", f"{reason} {UNJUSTIFIED.replace('short_data_', '--')}"
    data: Data = {"outcome": outcome, "reason": reason, "target": target, "factor": factor, "unit": model.unit or None}
    data |= {"ratio": found.ratio and asdict(found.ratio), "overlap": found.overlap}
    for name, one in (("model", pair.model), ("simulation", pair.simulation)):
        rates = {"rate_per_s": one.rate and asdict(one.rate), "ittc_rate_per_s": one.printed and asdict(one.printed)}
        data[name] = rates | {"exposure_s": one.exposure_s, "threshold": one.threshold}
    warnings = [*model.warnings, *simulated.warnings, *result.warnings, *result.reservations]
    rates_table, tails = result.tables
    one_row = {"columns": rates_table.columns[1:-1], "rows": (rates_table.rows[0][1:-1],)}
    return Analysis(data, [rates_table.model_copy(update=one_row), tails], warnings, f"{outcome}: {reason}")


def _report_on(
    campaign: LooseCampaign, rate: Estimate, within: float | None, more: Data, warnings: Sequence[str]
) -> Analysis:
    held = {"unit": campaign.unit or None, "peaks": len(campaign.peaks), "exposure_s": campaign.exposure_s}
    held |= {"decorrelation_s": campaign.decorrelation_s}
    return _report(rate, within, held | more, list(dict.fromkeys([*campaign.warnings, *warnings, *campaign.faults])))


def _with_limits(found: Extrapolation, limits: Limits | None) -> tuple[Estimate, Data]:
    """The rate with these limits, or else the latest edition's, and both intervals to show beside it."""
    limits = limits or TierSettings.model_validate(defaults_of(latest_edition(), "extrapolation-tiers")).limits
    both = {f"{name}_rate_per_s": asdict(found.rate_with(name)) for name in get_args(Limits)}
    return found.rate_with(limits), {"limits": limits} | both


def _tail(found: Extrapolation, target: float) -> Data:
    return {"target": target, "threshold": found.threshold, "tail_size": found.tail_size, "counted": found.counted}


def _report(rate: Estimate, within: float | None, more: Data, warnings: Sequence[str]) -> Analysis:
    def shown(value: Any) -> str:
        if isinstance(value, dict):
            return "{} ({} to {})".format(*map(scientific, value.values()))
        return f"{value:.6g}" if isinstance(value, float) else str(value)

    data: Data = {"rate_per_s": asdict(rate)}
    data |= {"probability": asdict(probability_within(rate, exposure_s=3600 * within))} if within else {}
    listed = data | more | {f"rate_per_s, {name}": rate for name, rate in more.get("intervals", {}).items()}
    rows = tuple((name, shown(value)) for name, value in listed.items() if name != "intervals" and value is not None)
    return Analysis(data | more, [Table(title="", columns=("Quantity", "Value"), rows=rows)], warnings)
