"""The whole interval on the difference must lie within a limit (Smith and Zuzick 2015, §4.1)."""

from vva.assessment.check import Context
from vva.assessment.comparison.as_check import comparison_check
from vva.assessment.comparison.comparer import Comparer, Judgement, Pair
from vva.assessment.comparison.limits import LimitSettings, limit_of, limit_table
from vva.assessment.result import Finding
from vva_analysis.acceptance import less_than

_EXPLANATION = (
    "A motion passes if the whole interval on the difference lies inside the limit (Smith and Zuzick 2015, §4.1). It "
    "fails if the difference itself is not inside the limit. In between it is null, because more data could settle it."
)


def _judge(context: Context[LimitSettings], pair: Pair) -> Judgement:
    limit, error = limit_of(context, pair.channel), pair.difference
    inside = less_than(max(-error.low, error.high), limit)
    size, allowed = pair.against(abs(error.value), limit)
    findings = (Finding(title="Inside the limit", met=inside, text=f"difference {pair.span()}; limit ±{allowed}"),)
    if not less_than(abs(error.value), limit):
        return Judgement("fail", f"{pair.off_by(size)}; the limit is {allowed}", findings)
    reason = f"{pair.channel.name} differs by {pair.span().removeprefix('from ')}"
    return Judgement(
        "pass" if inside else "null",
        f"{reason}, {'inside' if inside else 'which reaches past'} the limit of ±{allowed}",
        findings,
    )


CHECK = comparison_check(
    Comparer(
        name="difference-limit",
        title="Limit on the difference",
        settings=LimitSettings,
        explanation=(_EXPLANATION,),
        judge=_judge,
        margins=lambda context, channel: (-limit_of(context, channel), limit_of(context, channel)),
        limits=limit_table,
    )
)
