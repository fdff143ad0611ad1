"""A force model's terms must reproduce the captive tests (ITTC 7.5-02-06-03, §4.2)."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from vva.assessment.check import Check, Context, Gap, plain_method
from vva.assessment.result import CheckResult, Outcome
from vva.checks.manoeuvring.captive_terms import FitTerms
from vva.project.fields import Number, Text
from vva.project.stored_files import attachment_path, has_attachment
from vva.support.errors import Problem, VvaError
from vva_analysis.acceptance import at_most

_EXPLANATION = (
    "The chosen terms are fitted to a table of captive tests by least squares. R² must reach its minimum. The standard "
    "deviation of the fit, and an interval on each coefficient, are reported with it."
)


class Settings(FitTerms):
    file: Text = ""
    sha256: Text = ""
    minimum_r_squared: Annotated[Number, Field(gt=0, le=1)] = 0.95


def _has_file(context: Context[Settings]) -> bool:
    return has_attachment(context.state.project, context.settings.sha256, context.settings.file)


def _evaluate(context: Context[Settings]) -> CheckResult:
    from vva.checks.manoeuvring.captive_fitting import fit_file

    settings = context.settings
    if not _has_file(context):
        return CheckResult(outcome="not-assessed", reason="There is no table of captive tests.")
    path = attachment_path(context.state.project, settings.sha256, settings.file)
    try:
        found = fit_file(path, settings, confidence=context.thresholds().confidence_percent / 100)
    except VvaError as error:
        problem = error.problems[0]
        return CheckResult(outcome="not-assessed", reason=f"{settings.file}: {problem.why}; {problem.hint}")
    reason = (
        f"The fit of {settings.response} to {len(found.fit.fitted)} tests has R² {found.fit.r_squared:.4f}, and a "
        f"standard deviation of {found.fit.std:.2g}; R² must reach {settings.minimum_r_squared:g}."
    )
    outcome: Outcome = "pass" if at_most(settings.minimum_r_squared, found.fit.r_squared) else "fail"
    tables, figures = (found.table,), (found.figure,)
    return CheckResult(outcome=outcome, reason=reason, tables=tables, figures=figures, warnings=found.warnings)


def _gaps(context: Context[Settings]) -> Iterator[Gap]:
    if not _has_file(context):
        yield "evidence", Problem(context.placed.criterion.id, "has no table of captive tests", "name it under 'file'")


CHECK = Check(
    name="captive-fit",
    settings=Settings,
    method=plain_method("Fit to captive tests", _EXPLANATION, omit=("file", "sha256")),
    inputs=lambda context: [_has_file(context), context.thresholds().confidence_percent],
    evaluate=_evaluate,
    gaps=_gaps,
    reads_evidence=False,
    looks_at=lambda context: (),
)
