"""Checks against a limit on the difference, as a share of the physical limit (Smith and Zuzick 2015, §4.1, §4.2)."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field

from vva.assessment.check import Context
from vva.assessment.result import Finding, Table
from vva.checks.seaway.comparer import Comparer, Judgement, Pair
from vva.checks.seaway.comparison import comparison_check
from vva.checks.seaway.settings import MotionSettings, critical_channels, share_of_limit
from vva.project.definition import Channel
from vva.project.fields import Keyword, Number, Positive
from vva.support.words import with_unit
from vva_analysis.acceptance import less_than
from vva_analysis.acceptance.comparisons import Direction, equivalence

_LIMIT = (
    "A motion passes if the whole interval on the difference lies inside the limit (Smith and Zuzick 2015, §4.1). It "
    "fails if the difference itself is not inside the limit. In between it is null, because more data could settle it."
)
_EQUIVALENCE = (
    "The simulation is presumed to be off by more than the limit, and a motion passes only if Student's one-tailed "
    "test rejects that (Smith and Zuzick 2015, §4.2). Standard errors are taken from the intervals. The critical "
    "difference is the smallest limit that would pass, and the critical significance the smallest level at which the "
    "given limit would. A motion that does not pass fails if its difference is beyond the limit, and is null if not."
)


class LimitSettings(MotionSettings):
    limit_percent: Positive


class EquivalenceSettings(LimitSettings):
    significance: Annotated[Number, Field(gt=0, lt=0.5)] = 0.05
    direction: Annotated[Direction, Keyword] = "either"


def _limit_of(context: Context[Any], channel: Channel) -> float:
    return share_of_limit(channel, context.settings.limit_percent)


def _margins(context: Context[Any], channel: Channel) -> tuple[float, float]:
    return -_limit_of(context, channel), _limit_of(context, channel)


def _limit_table(context: Context[Any]) -> Iterator[Table]:
    rows = []
    for channel in critical_channels(context):
        values = channel.physical_limit, _limit_of(context, channel)
        rows.append((channel.name, *(with_unit(f"{value:.6g}", channel.unit) for value in values)))
    columns = ("Critical channel", "Physical limit", f"Limit ({context.settings.limit_percent:g}%)")
    yield Table(title=f"Limit on the difference for {context.settings.subject}", columns=columns, rows=tuple(rows))


def _judge_limit(context: Context[LimitSettings], pair: Pair) -> Judgement:
    limit, error = _limit_of(context, pair.channel), pair.difference
    inside = less_than(max(-error.low, error.high), limit)
    size, allowed = pair.against(abs(error.value), limit)
    findings = (Finding(title="Inside the limit", met=inside, text=f"difference {pair.span()}; limit ±{allowed}"),)
    if not less_than(abs(error.value), limit):
        return Judgement("fail", f"{pair.off_by(size)}; the limit is {allowed}", findings)
    place = "inside" if inside else "which reaches past"
    reason = f"{pair.channel.name} differs by {pair.span().removeprefix('from ')}, {place} the limit of ±{allowed}"
    return Judgement("pass" if inside else "null", reason, findings)


def _judge_equivalence(context: Context[EquivalenceSettings], pair: Pair) -> Judgement:
    settings, limit = context.settings, _limit_of(context, pair.channel)
    found = equivalence(
        model=pair.model,
        simulation=pair.simulation,
        freedoms=(pair.model_side.freedom, pair.simulation_side.freedom),
        confidence=context.thresholds().confidence_percent / 100,
        limit=limit,
        significance=settings.significance,
        direction=settings.direction,
    )
    shown = less_than(found.critical_difference, limit)
    critical, allowed = pair.against(found.critical_difference, limit)
    significance = f"{found.critical_significance:.2g}"
    findings = (
        Finding(title="Critical difference", met=shown, text=f"{critical}; limit {allowed}"),
        Finding(title="Critical significance", met=shown, text=f"{significance}; level {settings.significance:g}"),
    )
    beyond = settings.direction in ("either", pair.direction) and not less_than(abs(pair.difference.value), limit)
    shows = "show" if shown else "show only"
    reason = f"{pair.off_by()}; the data {shows} that it is off by less than {critical}, and the limit is {allowed}"
    return Judgement("pass" if shown else "fail" if beyond else "null", reason, findings, (critical, significance))


_BY_INTERVAL = Comparer(
    name="difference-limit",
    title="Limit on the difference",
    settings=LimitSettings,
    explanation=(_LIMIT,),
    judge=_judge_limit,
    margins=_margins,
    limits=_limit_table,
)
_BY_TEST = Comparer(
    name="equivalence",
    title="Equivalence test",
    settings=EquivalenceSettings,
    explanation=(_EQUIVALENCE,),
    judge=_judge_equivalence,
    columns=("Critical difference", "Critical significance"),
    margins=_margins,
    limits=_limit_table,
)
CHECKS = [comparison_check(_BY_INTERVAL), comparison_check(_BY_TEST)]
