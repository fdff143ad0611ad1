"""Convergence, sensitivity and the integrator's accuracy, for the checks and for `vva analyse`."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from vva.assessment.result import ConditionOutcome, ConditionResult, Plot, PlotFigure, Series, Table
from vva.checks.elemental.catalogue import ElementalTest, size_of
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


def convergence_study(
    test: ElementalTest, variants: Sequence[Variant], tolerance_percent: float, name: str, drift_floor_deg: float
) -> Study:
    stepped = ((changes[STEP], indices) for changes, indices in variants if STEP in changes)
    runs = sorted(stepped, key=lambda run: run[0])
    steps = [step for step, _ in runs]
    if len(set(steps)) < max(3, len(steps)):
        raise CannotEstimate(f"convergence needs one run at each of three steps or more, and the steps are {steps}")
    _require_same_indices(test, [indices for _, indices in runs])
    values = {key: [indices[key] for _, indices in runs] for key in runs[0][1] if runs[0][1][key]}
    if all(len(set(by_step)) == 1 for by_step in values.values()):
        raise CannotEstimate("every step gives exactly the same results, as if the runs were copies of one")
    found = {key: integration.convergence(steps, values[key]) for key in values}
    sizes = {key: size_of(key, values[key][0], drift_floor_deg) for key in values}
    errors = {key: 100 * found[key].error / sizes[key] for key in values}
    largest = max(errors, key=errors.__getitem__)
    reason = (
        f"At a step of {steps[0]:g} s the largest error is {errors[largest]:.2g}%, in the "
        f"{test.index(largest).title}; the tolerance is {tolerance_percent:g}%."
    )
    rows, series, data = [], [], {}
    for key, by_step in values.items():
        index, order = test.index(key), found[key].order
        cells = *(f"{value:.5g}" for value in by_step[:4]), "none" if order is None else f"{order:.1f}"
        rows.append((with_symbol(index.title, index.unit), *cells, f"{errors[key]:.2g}"))
        data[key] = asdict(found[key]) | {"values": by_step, "error_percent": errors[key]}
        if key in sorted(errors, key=errors.__getitem__)[-4:]:
            changes = [100 * (value / by_step[0] - 1) * (abs(by_step[0]) / sizes[key]) for value in by_step]
            series.append(Series.of(index.title, zip(steps, changes, strict=True), style="line"))
    columns = ("Index", *(f"At {step:g} s" for step in steps[:4]), "Observed order", "Error (%)")
    plot = Plot.of(f"{name}: convergence", "Time step (s)", "Change from the finest step (%)", series, condition=name)
    return Study(
        ConditionResult(id=name, outcome=_within(errors[largest], tolerance_percent), reason=reason),
        Table(title=f"Convergence in {name}", columns=columns, rows=tuple(rows)),
        PlotFigure(title=f"Convergence in {name}", note="The four indices with the largest errors.", plots=(plot,)),
        {"steps_s": steps, "indices": data},
    )


def sensitivity_study(
    test: ElementalTest, variants: Sequence[Variant], limit_percent: float | None, name: str, drift_floor_deg: float
) -> Study:
    baselines = [indices for changes, indices in variants if not changes]
    if len(baselines) != 1:
        raise CannotEstimate(f"sensitivity needs one simulation without a variant, and there are {len(baselines)}")
    varied = [(changes, indices) for changes, indices in variants if changes and STEP not in changes]
    _require_same_indices(test, [*baselines, *(indices for _, indices in varied)])
    # A change is a share of the baseline, so a drift angle below the floor is lifted to it, in every run alike.
    lifts = {
        key: floor - value
        for key, value in baselines[0].items()
        if abs(value) < (floor := size_of(key, value, drift_floor_deg))
    }

    def lifted(indices: dict[str, float]) -> dict[str, float]:
        return {key: value + lifts.get(key, 0) for key, value in indices.items()}

    found = sensitivities(lifted(baselines[0]), [(changes, lifted(indices)) for changes, indices in varied])
    if not found:
        raise CannotEstimate("no index is given by every variant")
    if not any(index.largest_change for index in found.values()):
        raise CannotEstimate("no variant changes any index, as if the runs were copies of one")
    sizes = {(key, parameter): abs(size) for key in found for parameter, size in found[key].by_parameter.items()}
    key, parameter = max(sizes, key=sizes.__getitem__)
    ranked = sorted(found[key].by_parameter.items(), key=lambda pair: -abs(pair[1]))
    largest = 100 * max(index.largest_change for index in found.values())
    reason = (
        f"The {test.index(key).title} is the most sensitive: 1% in {parameter} changes it by {ranked[0][1]:+.2g}%. "
        f"No variant moves an index by more than {largest:.2g}%"
    )
    reason += f"; the limit is {limit_percent:g}%." if limit_percent else "; no limit is set."
    names, values = zip(*ranked, strict=True)
    rows = [(row, *(fixed(index.by_parameter[row], 2, signed=True) for index in found.values())) for row in names]
    rows.append(("largest change (%)", *(fixed(100 * index.largest_change, 1) for index in found.values())))
    columns = ("Parameter", *(test.index(k).title for k in found))
    note = "Percent of the index for one percent of the parameter."
    bars = Series.of("sensitivity", enumerate(values), spans=tuple((0, value) for value in values))
    y_label = f"Sensitivity of the {test.index(key).title}"
    plot = Plot.of(f"{name}: sensitivity", "Parameter", y_label, [bars], x_names=names, condition=name)
    return Study(
        ConditionResult(id=name, outcome=_within(largest, limit_percent) if limit_percent else "null", reason=reason),
        Table(title=f"Sensitivities in {name}", columns=columns, rows=tuple(rows), note=note),
        PlotFigure(title=f"Sensitivity in {name}", note="", plots=(plot,)),
        {"indices": {k: asdict(index) for k, index in found.items()}},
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
            period_s, damping = system.natural_period_s or 0, system.damping_ratio
            exact = integration.second_order_step(run.time_s, natural_period_s=period_s, damping_ratio=damping)
        errors.append((step, run, 100 * (run["response"] / system.gain - exact)))
    steps, largest = [step for step, _, _ in errors], [float(np.abs(error).max()) for _, _, error in errors]
    order = integration.order_from_errors(steps, largest)
    reason = (
        f"At a step of {steps[0]:g} s the response strays from the analytic one by {scientific(largest[0])}% of "
        f"its final value; the tolerance is {system.tolerance_percent:g}%."
    )
    reason += "" if order is None else f" The observed order is {order:.1f}."
    series = []
    for step, run, error in errors[:4]:
        points = list(zip(run.time_s, error, strict=True))
        series.append(Series.of(f"step {step:g} s", points[:: max(1, len(points) // 500)], style="line"))
    plot = Plot.of(f"{name}: integrator", "Time (s)", "Error (% of the final value)", series, condition=name)
    rows = tuple((f"{step:g}", scientific(error)) for step, error in zip(steps, largest, strict=True))
    return Study(
        ConditionResult(id=name, outcome=_within(largest[0], system.tolerance_percent), reason=reason),
        Table(title=f"The integrator in {name}", columns=("Time step (s)", "Largest error (%)"), rows=rows),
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
