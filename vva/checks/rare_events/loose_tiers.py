"""The three tiers on a loose table, with no project."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import asdict, replace
from itertools import product
from pathlib import Path
from typing import Any

from vva.assessment.editions import latest_edition
from vva.assessment.result import Table
from vva.assessment.thresholds import thresholds_for
from vva.checks.analysis import Analysis
from vva.checks.rare_events.over_wave_height import counted_case
from vva.checks.rare_events.settings import TierSettings
from vva.checks.rare_events.tiers import Case, Judged, ready_case
from vva.checks.rare_events.validation import Validation, validate
from vva.importing.records import read_records
from vva.importing.result_tables import CONDITION_FIELDS, EXTRAPOLATION_COLUMNS, read_extrapolations, typed_rows
from vva.project.definition import Condition
from vva.project.result_rows import CountedDataSetRow
from vva.support.errors import VvaError
from vva_analysis.extrapolation.tiers import Rule


def tiers(table: Path, together: bool, **judging: Any) -> Analysis:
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
    # As in a project, a motion that is left out cannot help its condition.
    empty = [Case(condition=conditions[name], channel=c, obstacle="there are no extrapolations") for name, c in absent]
    validation = _validated([*cases, *empty], together=together, **judging)
    whole = validation.accepted
    if absent and judging["rule"] == "2015":
        # The paper's own tally lets it. That tally is reported, and decides nothing.
        paper = _validated(cases, together=together, **judging)
        reason = f"{validation.reason} The paper's tally, which overlooks a missing motion, accepts {paper.accepted}."
        validation = replace(
            validation, judged=paper.judged, accepted=paper.accepted, unknown=paper.unknown, reason=reason
        )
    notes = [f"{name} has no extrapolations of {channel}, so a project would not accept it" for name, channel in absent]
    return _analysis(validation, notes, accepted_in_full=whole)


def wave_height_tiers(table: Path, **judging: Any) -> Analysis:
    conditions = defaultdict(list)
    for where, row in typed_rows(read_records(table, keywords=CountedDataSetRow.model_fields), CountedDataSetRow):
        conditions[row.condition.casefold()].append((where, row))
    cases = [_counted_case(rows, judging["confidence"]) for rows in conditions.values()]
    validation = _validated(cases, together=False, **judging)
    notes = [f"{case.condition.id}: {note}" for case in cases for note in case.shortfalls]
    return _analysis(validation, notes, accepted_in_full=validation.accepted)


def _counted_case(rows: Sequence[tuple[str, CountedDataSetRow]], confidence: float) -> Case:
    """The rows of the lowest sea together give the true rate."""
    first, lowest = rows[0][1], min(row.wave_height_m for _, row in rows)
    sets: dict[str, dict[float, CountedDataSetRow]] = defaultdict(dict)
    for where, row in rows:
        if sets[row.dataset].setdefault(row.wave_height_m, row) is not row:
            why = f"data set {row.dataset} of {row.condition} has Hs {row.wave_height_m:g} m twice"
            raise VvaError(where, why, "a count is given once")
        if row.heading_deg != first.heading_deg:
            hint = "a condition has one; correct it, or name two conditions"
            raise VvaError(where, f"heading_deg differs from that at {rows[0][0]}", hint)
    true = [seas.pop(lowest) for seas in sets.values() if lowest in seas]
    counts = [[(height, row.events, row.exposure_s) for height, row in seas.items()] for seas in sets.values() if seas]
    case = Case(condition=Condition(id=first.condition, heading_deg=first.heading_deg, wave_height_m=lowest))
    events, exposure_s = sum(row.events for row in true), sum(row.exposure_s for row in true)
    return counted_case(case, counts, events=events, exposure_s=exposure_s, confidence=confidence)


def _validated(
    cases: Sequence[Case],
    *,
    rule: Rule,
    together: bool,
    confidence: float,
    allowance: float,
    upper_limit_within: float | None,
    mean_within: float | None,
) -> Validation:
    given = {"extrapolation_confidence_percent": round(100 * confidence, 9), "allowance_percent": 100 * allowance}
    settings = TierSettings(
        rule=rule,
        motions="together" if together else "singly",
        upper_limit_within=upper_limit_within,
        mean_within_percent=mean_within,
    )
    return validate(cases, thresholds_for(latest_edition()).model_copy(update=given), settings)


def _analysis(validation: Validation, notes: Sequence[str], **more: object) -> Analysis:
    keys = ("accepted", "failed", "outcome", "reason", "domain", "level", "mean_passing_rate")
    data = {"conditions": list(map(_tier_2_data, validation.judged))} | {key: getattr(validation, key) for key in keys}
    cells = tuple((judged.name, judged.tier_2.outcome, judged.reason) for judged in validation.judged)
    table = Table(title="", columns=("Case", "Outcome", "Why"), rows=cells)
    warnings = [f"{judged.name}: {note}" for judged in validation.judged for note in judged.case.warnings]
    finding = "\n".join([f"{validation.outcome}: {validation.reason}", *validation.domain[4:]])
    data |= {"not_assessed": validation.unknown, **more}
    return Analysis(data, [table], [*validation.shortfalls, *warnings, *notes], finding)


def _tier_2_data(judged: Judged) -> dict[str, object]:
    return {
        "id": judged.case.condition.id,
        "channel": judged.case.channel or None,
        "heading_deg": judged.case.condition.heading_deg,
        "data_sets": len(judged.case.estimates),
        **{name: getattr(judged.tier_2, name) for name in ("passing_rate", "bounds", "outcome")},
        "reason": judged.reason,
        "target": judged.case.target,
        "true_rate_per_s": asdict(judged.case.true),
        "share_below": judged.share_below,
        "conservatism": judged.conservatism and asdict(judged.conservatism),
        "shooting_distance": judged.shooting_distance,
    }
