"""The data must reject the hypothesis that the difference is large (Smith and Zuzick 2015, §4.2)."""

from typing import Annotated

from pydantic import Field

from vva.assessment.check import Context
from vva.assessment.comparison.as_check import comparison_check
from vva.assessment.comparison.comparer import Comparer, Judgement, Pair
from vva.assessment.comparison.limits import LimitSettings, limit_of, limit_table
from vva.assessment.result import Finding
from vva.project.fields import Keyword, Number
from vva_analysis.acceptance import less_than
from vva_analysis.acceptance.comparisons import Direction, equivalence

_EXPLANATION = (
    "The simulation is presumed to be off by more than the limit, and a motion passes only if Student's one-tailed "
    "test rejects that (Smith and Zuzick 2015, §4.2). Standard errors are taken from the intervals. The critical "
    "difference is the smallest limit that would pass, and the critical significance the smallest level at which the "
    "given limit would. A motion that does not pass fails if its difference is beyond the limit, and is null if not."
)


class Settings(LimitSettings):
    significance: Annotated[Number, Field(gt=0, lt=0.5)] = 0.05
    direction: Annotated[Direction, Keyword] = "either"


def _judge(context: Context[Settings], pair: Pair) -> Judgement:
    settings, limit = context.settings, limit_of(context, pair.channel)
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
    reason = (
        f"{pair.off_by()}; the data {'show' if shown else 'show only'} that it is off by less than "
        f"{critical}, and the limit is {allowed}"
    )
    return Judgement("pass" if shown else "fail" if beyond else "null", reason, findings, (critical, significance))


CHECK = comparison_check(
    Comparer(
        name="equivalence",
        title="Equivalence test",
        settings=Settings,
        explanation=(_EXPLANATION,),
        judge=_judge,
        columns=("Critical difference", "Critical significance"),
        margins=lambda context, channel: (-limit_of(context, channel), limit_of(context, channel)),
        limits=limit_table,
    )
)
