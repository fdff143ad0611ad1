"""Counting, extrapolation and the three tiers on loose files, with no project.

With `within`, a rate comes with the probability of an event in so many hours.
"""

import statistics
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any, get_args

import numpy as np

from vva.assessment.editions import latest_edition
from vva.assessment.result import Table
from vva.assessment.thresholds import thresholds_for
from vva.checks.analysis import Analysis, explained
from vva.checks.rare_events.campaigns import metrics_of
from vva.checks.rare_events.tiers import Case, Judged, ready_case, validate
from vva.evidence.loose_runs import notes_on, read_loose_runs
from vva.importing.records import read_records
from vva.importing.result_tables import (
    CONDITION_FIELDS,
    EXTRAPOLATION_COLUMNS,
    UPCROSSING_COLUMNS,
    CountedRateRow,
    read_extrapolations,
    read_upcrossings,
    typed_rows,
)
from vva.project.definition import Condition
from vva.project.reading import Reading
from vva.project.run_store import Histories
from vva.project.tables import Run
from vva.support.errors import VvaError
from vva.support.units import conversion_factor
from vva.support.words import scientific
from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.extrapolation import counting
from vva_analysis.extrapolation.envelope import Peaks, declustered, envelope_peaks, run_decorrelation_s
from vva_analysis.extrapolation.epot import exposure_shortfall, fit_pareto, nonlinear_share, nonlinearity_shortfall
from vva_analysis.extrapolation.exponential import ThresholdMethod, fit_exponential
from vva_analysis.extrapolation.gpd import GpdInterval, fit_gpd
from vva_analysis.extrapolation.rates import Extrapolation, probability_within
from vva_analysis.extrapolation.split_time import CAPSIZE
from vva_analysis.extrapolation.tiers import Rule
from vva_analysis.extrapolation.wave_height import extrapolate_over_wave_height
from vva_analysis.motions import Record
from vva_analysis.motions.record import Floats

Data = dict[str, Any]


@dataclass(frozen=True, eq=False)
class _Campaign:
    """`runs` holds the independent peaks of each file, and `envelope` all the envelope's peaks."""

    where: str
    unit: str
    runs: list[Peaks]
    envelope: Floats
    dt_s: float
    decorrelation_s: float
    warnings: list[str]

    @property
    def peaks(self) -> Floats:
        return np.concatenate([run.values for run in self.runs])

    @property
    def exposure_s(self) -> float:
        return sum(run.exposure_s for run in self.runs)

    def report(self, rate: Estimate, within: float | None, more: Data, warnings: Sequence[str]) -> Analysis:
        held = {"unit": self.unit or None, "peaks": len(self.peaks), "exposure_s": self.exposure_s}
        held |= {"decorrelation_s": self.decorrelation_s}
        return _report(rate, within, held | more, [*self.warnings, *warnings])


def count(target: float | None, confidence: float, within: float | None, **files: Any) -> Analysis:
    campaign, highest = _read_campaign(**files), None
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
    return campaign.report(rate, within, more, warnings)


def epot(target: float, max_gz: float | None, confidence: float, within: float | None, **files: Any) -> Analysis:
    campaign = _read_campaign(**files)
    with explained(campaign.where, "simulate for longer: the method is meant for 40 hours"):
        tail = fit_pareto(campaign.peaks)
    found = tail.extrapolate(target, exposure_s=campaign.exposure_s, dt_s=campaign.dt_s, confidence=confidence)
    to_unit = conversion_factor("deg", campaign.unit or "deg")
    share = nonlinear_share(campaign.envelope, angle_of_maximum_gz=max_gz * to_unit) if max_gz and to_unit else None
    shortfalls = exposure_shortfall(campaign.exposure_s) + (nonlinearity_shortfall(share) if to_unit else [])
    more = _tail(found, target) | {"shape": tail.shape, "nonlinear_share": share, "requirements_met": not shortfalls}
    return campaign.report(found.rate_per_s, within, more, [*found.warnings, *shortfalls])


def gpd(
    target: float,
    threshold: float | None,
    tail_percent: float,
    interval: GpdInterval,
    confidence: float,
    within: float | None,
    **files: Any,
) -> Analysis:
    campaign = _read_campaign(**files)
    with explained(campaign.where, "simulate for longer, or lower the threshold"):
        tail = fit_gpd(campaign.peaks, threshold=threshold, tail_share=tail_percent / 100)
    sampling = {"exposure_s": campaign.exposure_s, "dt_s": campaign.dt_s, "confidence": confidence}
    found = {name: replace(tail, interval=name).extrapolate(target, **sampling) for name in get_args(GpdInterval)}
    intervals = {name: asdict(result.rate_per_s) for name, result in found.items()}
    more = _tail(found[interval], target) | {"shape": tail.shape, "scale": tail.scale, "intervals": intervals}
    return campaign.report(found[interval].rate_per_s, within, more, found[interval].warnings)


def split_time(
    table: Path, threshold_by: ThresholdMethod, significance: float, confidence: float, within: float | None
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
    more = _tail(found, CAPSIZE) | {"scale": tail.scale, "scale_variance": tail.scale_variance}
    more |= {"upcrossings": sum(row.time_s is not None for _, row in rows), "peaks": len(metrics)}
    more |= {"capsizes": int(np.count_nonzero(metrics >= CAPSIZE)), "exposure_s": exposure_s}
    return _report(found.rate_per_s, within, more, [*found.warnings, *exposure_shortfall(exposure_s)])


def wave_height(table: Path, target: float, confidence: float, within: float | None) -> Analysis:
    rows = [row for _, row in typed_rows(read_records(table, keywords=CountedRateRow.model_fields), CountedRateRow)]
    columns = np.array([(row.wave_height_m, row.events, row.exposure_s) for row in rows]).T
    with explained(table, "count events in higher seas"):
        found = extrapolate_over_wave_height(*columns, target_m=target, confidence=confidence)
    return _report(found.rate_per_s, within, {"target": target, "a": found.a, "b": found.b}, found.warnings)


def tiers(table: Path, rule: Rule, together: bool, confidence: float, allowance: float) -> Analysis:
    cases, groups = [], read_extrapolations(read_records(table, keywords=EXTRAPOLATION_COLUMNS))
    for rows in groups:
        where, first = rows[0]
        if first.code_version != groups[0][0][1].code_version:
            raise VvaError(where, "the table holds more than one code version", "analyse one at a time")
        condition = Condition(id=first.condition, **first.model_dump(include=set(CONDITION_FIELDS)))
        cases.append(ready_case(condition, first.channel, "", [row for _, row in rows]))
    held = {(case.condition.id, case.channel) for case in cases}
    conditions = {case.condition.id: case.condition for case in cases}
    channels = dict.fromkeys(case.channel for case in cases)
    absent = [pair for pair in product(conditions, channels) if together and pair not in held]
    # As in a project, a motion that is left out cannot help its condition. The 2015 paper's own tally lets it.
    if rule != "2015":
        cases += [
            Case(condition=conditions[name], channel=c, obstacle="there are no extrapolations") for name, c in absent
        ]
    given = {"extrapolation_confidence_percent": round(100 * confidence, 9), "allowance_percent": 100 * allowance}
    limits = thresholds_for(latest_edition()).model_copy(update=given)
    validation = validate(cases, limits, rule=rule, together=together)
    data: Data = {"conditions": list(map(_tier_2_data, validation.judged))}
    data |= {name: getattr(validation, name) for name in ("accepted", "failed", "outcome", "reason", "domain")}
    cells = tuple((judged.name, judged.tier_2.outcome, judged.reason) for judged in validation.judged)
    table_of_cases = Table(title="", columns=("Case", "Outcome", "Why"), rows=cells)
    notes = [f"{judged.name}: {note}" for judged in validation.judged for note in judged.case.warnings]
    notes += [
        f"{name} has no extrapolations of {channel}, so a project would not accept it" for name, channel in absent
    ]
    finding = "\n".join([f"{validation.outcome}: {validation.reason}", *validation.domain[4:]])
    data |= {"not_assessed": validation.unknown}
    return Analysis(data, [table_of_cases], [*validation.shortfalls, *notes], finding)


def _read_campaign(
    files: Sequence[Path], channel: str, reading: Reading, unit: str, decorrelation: float | None
) -> _Campaign:
    def reduce(run: Run, histories: Histories) -> tuple[Peaks, float]:
        record = Record(histories[channel], run.dt_s)
        return envelope_peaks(record), run_decorrelation_s(record)

    runs, reduced = read_loose_runs(files, reading, reduce, channels=[channel], kind="campaign", units={channel: unit})
    where = f"{files[0]} and others" if len(files) > 1 else str(files[0])
    envelope = np.concatenate([peaks.values for peaks, _ in reduced])
    if not len(envelope):
        raise VvaError(where, f"{channel} is constant, so it has no peaks", "check the column")
    decorrelation = decorrelation or statistics.median(seconds for _, seconds in reduced)
    independent = [declustered(peaks, decorrelation_s=decorrelation) for peaks, _ in reduced]
    unit = runs[0].channels[channel]["unit"]
    return _Campaign(where, unit, independent, envelope, runs[0].dt_s, decorrelation, notes_on(runs))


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


def _tier_2_data(judged: Judged) -> Data:
    return {
        "id": judged.case.condition.id,
        "channel": judged.case.channel or None,
        "heading_deg": judged.case.condition.heading_deg,
        "data_sets": len(judged.case.estimates),
        **{name: getattr(judged.tier_2, name) for name in ("passing_rate", "bounds", "outcome")},
        "reason": judged.reason,
        "conservatism": judged.conservatism and asdict(judged.conservatism),
        "shooting_distance": judged.shooting_distance,
    }
