"""Equal variances must not be rejected, by data that could have rejected them (Smith and Zuzick 2015, Appendix A)."""

from typing import Annotated

from pydantic import Field

from vva.assessment.check import Context
from vva.assessment.result import Finding
from vva.checks.seaway.comparer import Comparer, Judgement, Pair
from vva.checks.seaway.comparison import comparison_check
from vva.checks.seaway.settings import ComparisonSettings
from vva.project.fields import Number, Positive
from vva_analysis.acceptance import at_most, less_than
from vva_analysis.acceptance.comparisons import type_two

_EXPLANATION = (
    "The variances of the single runs are compared (Smith and Zuzick 2015, Appendix A). A motion fails if their means "
    "differ significantly. If they do not, it passes only when a true difference of the allowable size would be missed "
    "with a probability below beta, the Type II error; otherwise it is null. Differences are shares of the model "
    "test's variance. Each side needs two runs or more, and instrument and condition uncertainty play no part."
)


class Settings(ComparisonSettings):
    allowable_percent: Positive
    beta: Annotated[Number, Field(gt=0, le=0.5)] = 0.5


def _judge(context: Context[Settings], pair: Pair) -> Judgement:
    name, allowable = pair.channel.name, context.settings.allowable_percent
    model, simulation = pair.model_side.run_variances, pair.simulation_side.run_variances
    if min(len(model), len(simulation)) < 2 or not any(model):
        return Judgement("null", f"{name} cannot be tested: each side needs two runs or more, in which it moves")
    confidence = context.thresholds().confidence_percent / 100
    found = type_two(model, simulation, confidence=confidence, beta=context.settings.beta)
    sizes = found.difference, found.significant, found.detectable
    size, significant, detectable = (100 * len(model) * x / sum(model) for x in sizes)
    same, able = at_most(abs(size), significant), less_than(detectable, allowable)
    findings = (
        Finding(title="Same variance", met=same, text=f"difference {size:+.1f}%; significant from {significant:.1f}%"),
        Finding(title="Type II error", met=able, text=f"detectable {detectable:.1f}%; allowable {allowable:g}%"),
    )
    reason = f"{name} differs in variance by {size:+.1f}%, which is {'not significant' if same else 'significant'}"
    if same and not able:
        reason += f", but the runs can show only {detectable:.1f}% where {allowable:g}% must be seen"
    cells = f"{size:+.1f}%", f"{detectable:.1f}%"
    return Judgement("fail" if not same else "pass" if able else "null", reason, findings, cells)


_COMPARER = Comparer(
    name="type-2",
    title="Test of variances with Type II error",
    settings=Settings,
    explanation=(_EXPLANATION,),
    judge=_judge,
    columns=("Variance differs", "Detectable"),
)
CHECK = comparison_check(_COMPARER)
