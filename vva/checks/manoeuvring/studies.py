"""Convergence, sensitivity and the integrator's accuracy, for the checks and for `vva analyse`."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from vva.assessment.result import ConditionOutcome, ConditionResult, Plot, PlotFigure, Series, Table
from vva.checks.elemental.catalogue import ElementalTest
from vva.checks.elemental.signals import Signals
from vva.checks.manoeuvring.manoeuvres import Variant
from vva.checks.manoeuvring.settings import StepSystem
from vva.project.run_kinds import STEP
from vva.support.words import fixed, listing, scientific, with_symbol
from vva_analysis.acceptance import at_most
from vva_analysis.estimate import CannotEstimate
from vva_analysis.manoeuvring import integration
from vva_analysis.manoeuvring.sensitivity import sensitivities


@dataclass(frozen=True)
class Study:
    """`data` is for JSON."""

    result: ConditionResult
    table: Table
    figure: PlotFigure
    data: dict[str, Any]


def convergence_study(test: ElementalTest, variants: Sequence[Variant], tolerance_percent: float, name: str) -> Study:
    runs = sorted(
        ((changes[STEP], indices) for changes, indices in variants if STEP in changes), key=lambda run: run[0]
    )
    steps = [step for step, _ in runs]
    if len(set(steps)) < max(3, len(steps)):
        raise CannotEstimate(f"convergence needs one run at each of three steps or more, and the steps are {steps}")
    _require_same_indices(test, [indices for _, indices in runs])
    values = {key: [indices[key] for _, indices in runs] for key in runs[0][1] if runs[0][1][key]}
    if all(len(set(own)) == 1 for own in values.values()):
        raise CannotEstimate("every step gives exactly the same results, as if the runs were copies of one")
    found = {key: integration.convergence(steps, own) for key, own in values.items()}
    errors = {key: 100 * own.error / abs(values[key][0]) for key, own in found.items()}
    largest = max(errors, key=errors.__getitem__)
    reason = (
        f"At a step of {steps[0]:g} s the largest error is {errors[largest]:.2g}%, in the "
        f"{test.index(largest).title}; the tolerance is {tolerance_percent:g}%."
    )
    rows = (
        (
            with_symbol(test.index(key).title, test.index(key).unit),
            *(f"{value:.5g}" for value in values[key][:4]),
            "none" if own.order is None else f"{own.order:.1f}",
            f"{errors[key]:.2g}",
        )
        for key, own in found.items()
    )
    series = (
        Series.of(test.index(key).title, zip(steps, [100 * (v / own[0] - 1) for v in own], strict=True), style="line")
        for key, own in values.items()
        if key in sorted(errors, key=errors.__getitem__)[-4:]
    )
    plot = Plot(
        title=f"{name}: convergence",
        x_label="Time step (s)",
        y_label="Change from the finest step (%)",
        series=tuple(series),
        condition=name,
    )
    return Study(
        ConditionResult(id=name, outcome=_within(errors[largest], tolerance_percent), reason=reason),
        Table(
            title=f"Convergence in {name}",
            columns=("Index", *(f"At {step:g} s" for step in steps[:4]), "Observed order", "Error (%)"),
            rows=tuple(rows),
        ),
        PlotFigure(title=f"Convergence in {name}", note="The four indices with the largest errors.", plots=(plot,)),
        {
            "steps_s": steps,
            "indices": {
                key: asdict(own) | {"values": values[key], "error_percent": errors[key]} for key, own in found.items()
            },
        },
    )


def sensitivity_study(
    test: ElementalTest, variants: Sequence[Variant], limit_percent: float | None, name: str
) -> Study:
    baselines = [indices for changes, indices in variants if not changes]
    if len(baselines) != 1:
        raise CannotEstimate(f"sensitivity needs one simulation without a variant, and there are {len(baselines)}")
    varied = [(changes, indices) for changes, indices in variants if changes and STEP not in changes]
    _require_same_indices(test, [*baselines, *(indices for _, indices in varied)])
    found = sensitivities(baselines[0], varied)
    if not found:
        raise CannotEstimate("no index is given by every variant")
    if not any(own.largest_change for own in found.values()):
        raise CannotEstimate("no variant changes any index, as if the runs were copies of one")
    key, parameter = max(
        ((k, p) for k in found for p in found[k].by_parameter),
        key=lambda pair: abs(found[pair[0]].by_parameter[pair[1]]),
    )
    ranked = sorted(found[key].by_parameter.items(), key=lambda pair: -abs(pair[1]))
    largest = 100 * max(own.largest_change for own in found.values())
    reason = (
        f"The {test.index(key).title} is the most sensitive: 1% in {parameter} changes it by {ranked[0][1]:+.2g}%. "
        f"No variant moves an index by more than {largest:.2g}%"
    )
    reason += f"; the limit is {limit_percent:g}%." if limit_percent else "; no limit is set."
    rows = [(own, *(fixed(found[k].by_parameter[own], 2, signed=True) for k in found)) for own, _ in ranked]
    rows.append(("largest change (%)", *(fixed(100 * own.largest_change, 1) for own in found.values())))
    plot = Plot(
        title=f"{name}: sensitivity",
        x_label="Parameter",
        y_label=f"Sensitivity of the {test.index(key).title}",
        series=(
            Series.of(
                "sensitivity",
                [(n, value) for n, (_, value) in enumerate(ranked)],
                spans=tuple((0, value) for _, value in ranked),
            ),
        ),
        x_names=tuple(own for own, _ in ranked),
        condition=name,
    )
    return Study(
        ConditionResult(id=name, outcome=_within(largest, limit_percent) if limit_percent else "null", reason=reason),
        Table(
            title=f"Sensitivities in {name}",
            columns=("Parameter", *(test.index(k).title for k in found)),
            rows=tuple(rows),
            note="Percent of the index for one percent of the parameter.",
        ),
        PlotFigure(title=f"Sensitivity in {name}", note="", plots=(plot,)),
        {"indices": {k: asdict(own) for k, own in found.items()}},
    )


def integrator_study(runs: Sequence[tuple[float | None, Signals]], system: StepSystem, name: str) -> Study:
    """Each run comes with its time step; without one, that is its sampling step. The finest is judged."""
    errors = []
    for step, run in sorted(((step or run.dt_s, run) for step, run in runs), key=lambda pair: pair[0]):
        if run.time_s[-1] < 3 * (system.time_constant_s or 0) or run.time_s[-1] < (system.natural_period_s or 0):
            raise CannotEstimate(f"{run.name} ends before three time constants, or one period, have passed")
        if system.time_constant_s:
            exact = integration.first_order_step(run.time_s, time_constant_s=system.time_constant_s)
        else:
            exact = integration.second_order_step(
                run.time_s, natural_period_s=system.natural_period_s or 0, damping_ratio=system.damping_ratio
            )
        errors.append((step, run, 100 * (run["response"] / system.gain - exact)))
    steps, largest = [step for step, _, _ in errors], [float(np.abs(error).max()) for _, _, error in errors]
    order = integration.order_from_errors(steps, largest)
    reason = (
        f"At a step of {steps[0]:g} s the response strays from the analytic one by {scientific(largest[0])}% of "
        f"its final value; the tolerance is {system.tolerance_percent:g}%."
    )
    reason += "" if order is None else f" The observed order is {order:.1f}."
    series = (
        Series.of(
            f"step {step:g} s", list(zip(run.time_s, error, strict=True))[:: max(1, len(error) // 500)], style="line"
        )
        for step, run, error in errors[:4]
    )
    plot = Plot(
        title=f"{name}: integrator",
        x_label="Time (s)",
        y_label="Error (% of the final value)",
        series=tuple(series),
        condition=name,
    )
    return Study(
        ConditionResult(id=name, outcome=_within(largest[0], system.tolerance_percent), reason=reason),
        Table(
            title=f"The integrator in {name}",
            columns=("Time step (s)", "Largest error (%)"),
            rows=tuple((f"{s:g}", scientific(e)) for s, e in zip(steps, largest, strict=True)),
        ),
        PlotFigure(title=f"Error of the step response in {name}", note="", plots=(plot,)),
        {"steps_s": steps, "errors_percent": largest, "order": order},
    )


def _require_same_indices(test: ElementalTest, runs: Sequence[dict[str, float]]) -> None:
    """Or one short run would take an index out of the study."""
    keys = dict.fromkeys(key for indices in runs for key in indices)
    if lost := [test.index(key).title for key in keys if not all(key in indices for indices in runs)]:
        raise CannotEstimate(f"only some of the runs give the {listing(lost)}; make the others as long")


def _within(value: float, limit: float) -> ConditionOutcome:
    return "pass" if at_most(value, limit) else "fail"
