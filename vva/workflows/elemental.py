"""An elemental test on loose files."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from statistics import fmean
from typing import Any

from vva.assessment.elemental.catalogue import TESTS
from vva.assessment.elemental.exhibits import index_table, percent_error
from vva.assessment.elemental.integrity import had_event
from vva.assessment.elemental.judging import judge_trial
from vva.assessment.elemental.manoeuvres import imo_items_of, percent_errors
from vva.assessment.elemental.measuring import Options
from vva.assessment.elemental.settings import Tolerances
from vva.assessment.elemental.trials import Trial, channels_needed, run_trial
from vva.assessment.result import Table
from vva.errors import Problem, refuse
from vva.project.validation import validated
from vva.words import counted, with_symbol, with_unit
from vva.workflows.analyse import explained
from vva.workflows.loose_runs import Analysis, LooseRuns
from vva_analysis.elemental.integrity import integrity_value
from vva_analysis.estimate import Estimate
from vva_analysis.manoeuvring.errors import summarise


def analyse_test(
    name: str,
    runs: LooseRuns,
    simulations: LooseRuns,
    options: Options,
    *,
    confidence: float,
    tolerance_percent: float,
    length_m: float | None = None,
) -> Analysis:
    """`runs` are repeats of one test. Any `simulations` are compared with them."""
    test = TESTS[name]
    settings = validated(Tolerances.for_test(test), {"tolerance_percent": tolerance_percent}, lambda _: "--tolerance")
    kind, required = "regular-waves" if options.responses else test.kind, channels_needed(test, options)[0]
    sides = {"model": runs, "simulation": simulations}
    trial = run_trial(
        test, [(side, own) for side, files in sides.items() for own in files.signals(kind, required)], options
    )
    refuse(
        Problem(test.title.lower(), fault, "check the files, and the mapping of their columns")
        for fault in trial.faults
    )
    estimates, measured = trial.estimates("model", confidence), [found for _, found in trial.runs["model"]]
    data: dict[str, Any] = dict.fromkeys(() if options.responses else test.indices) | measured[0].details
    data |= {key: estimate.value for key, estimate in estimates.items()}
    if "overshoots_deg" in data:
        data["overshoots_deg"] = list(
            map(fmean, zip(*(own.details["overshoots_deg"] for own in measured), strict=False))
        )
    data["intervals"] = {key: asdict(estimate) for key, estimate in estimates.items()} if len(measured) > 1 else {}
    data["units"] = {channel: trial.runs["model"][0][0].units[channel] for channel in required}
    warnings = [*runs.warnings, *simulations.warnings]
    warnings += [warning for own in trial.runs.values() for _, found in own for warning in found.warnings]
    found = Analysis(data, [_indices_table(trial, estimates, confidence, length_m)], warnings)
    found = _with_comparison(found, trial, settings, confidence) if simulations.paths else found
    return _with_imo(found, trial, length_m) if length_m else found


def analyse_integrity(
    runs: LooseRuns, *, roll_limit_deg: float, broach_deg: float | None, confidence: float
) -> Analysis:
    held = (channels for _, _, channels in runs.histories("integrity", ["roll"]))
    with explained("integrity"):
        events = [had_event(run, roll_limit_deg=roll_limit_deg, broach_deg=broach_deg) for run in held]
    found = integrity_value(sum(events), runs=len(events), confidence=confidence)
    finding = (
        f"The integrity value of {counted(len(runs.paths), 'run')} is {found.value:.2f} "
        f"({found.low:.2f} to {found.high:.2f})."
    )
    return Analysis({"integrity": asdict(found), "runs": len(runs.paths)}, [], runs.warnings, finding)


def _indices_table(trial: Trial, estimates: dict[str, Estimate], confidence: float, length_m: float | None) -> Table:
    repeats = len(trial.runs["model"])

    def rows() -> Iterator[tuple[str, ...]]:
        for key, estimate in estimates.items():
            index = trial.test.index(key)
            in_lengths = f" ({estimate.value / length_m:.2f} L)" if length_m and index.unit == "m" else ""
            limits = (f"{estimate.low:.4g}", f"{estimate.high:.4g}") * (repeats > 1)
            yield with_symbol(index.title, index.unit), f"{estimate.value:.4g}{in_lengths}", *limits

    run = trial.runs["model"][0][0]
    notes = [f"{100 * confidence:g}% intervals from {repeats} repeats."] * (repeats > 1)
    notes += [
        f"The RAO of {name} is in {run.units[name] or 'its own unit'} for a metre of wave."
        for name in trial.options.responses
    ]
    notes += [f"Amplitudes from {band[1]:.1f}° to {band[0]:.1f}°."] if (band := trial.options.between_deg) else []
    columns = ("Index", "Value", *("Low", "High") * (repeats > 1))
    return Table(title=trial.test.title, columns=columns, rows=tuple(rows()), note=" ".join(notes))


def _with_comparison(found: Analysis, trial: Trial, settings: Tolerances, confidence: float) -> Analysis:
    result, errors = judge_trial("", trial, settings, confidence), list(percent_errors(trial).values())
    summary = summarise(errors).summary if errors else None
    shown = {"outcome", "model", "simulation", "difference"}
    indices = {
        own.key: own.model_dump(include=shown) | {"error_percent": percent_error(own)} for own in result.channels
    }
    comparison = {
        "outcome": result.outcome,
        "reason": result.reason,
        "summary_error_percent": summary,
        "indices": indices,
    }
    finding = f"{result.outcome}: {result.reason}" + (
        "" if summary is None else f" The summary error is {summary:.1f}%."
    )
    return Analysis(found.data | {"comparison": comparison}, [index_table(trial, result, "")], found.warnings, finding)


def _with_imo(found: Analysis, trial: Trial, length_m: float) -> Analysis:
    items = imo_items_of(trial, "model", length_m=length_m).values()
    rows = tuple(
        (
            own.title,
            with_unit(f"{own.value:.3g}", own.unit),
            with_unit(f"{own.limit:.3g}", own.unit),
            "complies" if own.complies else "exceeds",
        )
        for own in items
    )
    table = Table(title="IMO MSC.137(76)", columns=("Index", "Value", "Limit", "The ship"), rows=rows)
    data = found.data | {"imo": [asdict(own) | {"complies": own.complies} for own in items]}
    return replace(found, data=data, tables=[*found.tables, *[table] * bool(rows)])
