"""The elemental tests and nonlinear analyses on loose files, with no project."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import Any

from vva.assessment.editions import defaults_of, latest_edition
from vva.assessment.result import Table
from vva.checks.analysis import Analysis, explained
from vva.checks.elemental.catalogue import TESTS
from vva.checks.elemental.exhibits import index_table, percent_error
from vva.checks.elemental.indices import settings_of
from vva.checks.elemental.judging import judge_trial
from vva.checks.elemental.loose_comparisons import loose_comparison, reading_of_simulations
from vva.checks.elemental.measuring import Options
from vva.checks.elemental.settings import Tolerances
from vva.checks.elemental.signals import Signals, had_event, signals_of, sound_signals
from vva.checks.elemental.trials import Trial, channels_needed, imo_items_of, percent_errors, run_trial
from vva.evidence.loose_runs import notes_on, read_loose_runs
from vva.project.reading import Reading
from vva.project.run_kinds import KINDS, STANDARD_UNITS
from vva.project.run_store import Histories
from vva.project.tables import Run
from vva.project.validation import at, validated
from vva.support.errors import Problem, refuse
from vva.support.words import counted, listing, plain_name, with_symbol, with_unit
from vva_analysis.elemental.integrity import integrity_value
from vva_analysis.estimate import Estimate
from vva_analysis.manoeuvring.errors import summarise
from vva_analysis.nonlinear.bifurcations import bifurcations


def decay(between: tuple[float, float] | None, **files: Any) -> Analysis:
    return _test("roll-decay", Options(between_deg=between), **files)


def turning(waves: bool, **files: Any) -> Analysis:
    return _test("turning-in-waves" if waves else "turning", Options(), **files)


def rao(channel: Sequence[str], irregular: bool, window: tuple[float, float] | None, **files: Any) -> Analysis:
    options = Options(responses=tuple(map(plain_name, channel)), window_s=window)
    return _test("irregular-rao" if irregular else "regular-rao", options, **files)


def zigzag(**files: Any) -> Analysis:
    return _test("zigzag", Options(), **files)


def acceleration(**files: Any) -> Analysis:
    return _test("acceleration", Options(), **files)


def stopping(**files: Any) -> Analysis:
    return _test("stopping", Options(), **files)


def integrity(
    files: Sequence[Path], reading: Reading, roll_limit: float, broach: float | None, confidence: float
) -> Analysis:
    event_in = partial(had_event, roll_limit_deg=roll_limit, broach_deg=broach)
    runs, events = read_loose_runs(files, reading, event_in, channels=["roll"], kind="integrity")
    found = integrity_value(sum(events), runs=len(runs), confidence=confidence)
    finding = f"The integrity value of {counted(len(runs), 'run')} is {found.value:.2f}"
    data = {"integrity": asdict(found), "runs": len(runs)}
    return Analysis(data, [], notes_on(runs), f"{finding} ({found.low:.2f} to {found.high:.2f}).")


def nonlinear(files: Sequence[Path], channel: str, reading: Reading, dimension: int) -> Analysis:
    from vva.checks.elemental import dynamics

    runs, signals = loose_signals(files, reading, "regular-waves", [channel], prepare=signals_of)
    with explained(channel):
        found = dynamics.portraits(signals, plain_name(channel), dimension=dimension)
    names = [run.name for run in signals]
    keys = ("delay_s", "correlation_dimension", "lyapunov_per_s", "entropy_per_s")
    measures = [{"file": name} | {k: getattr(one, k) for k in keys} for name, one in zip(names, found, strict=True)]
    table = dynamics.invariant_table(dynamics.invariant_rows("", found, names))
    table = table.model_copy(update={"columns": table.columns[1:], "rows": tuple(row[1:] for row in table.rows)})
    return Analysis({"runs": measures}, [table], notes_on(runs))


def sweep(files: Sequence[Path], channel: str, reading: Reading) -> Analysis:
    from vva.checks.elemental.dynamics import sweep_of

    runs, signals = loose_signals(files, reading, "regular-waves", ["wave", channel], prepare=signals_of)
    with explained("sweep"):
        points = sweep_of(signals, plain_name(channel))
    found = bifurcations(points)
    rows = tuple((f"{p.frequency:.4g}", f"{p.amplitude:.4g}", str(p.multiple or "never")) for p in points)
    columns = ("Frequency (rad/s)", "Amplitude", "Repeats after (wave periods)")
    finding = " ".join(
        f"{kind}: {listing('{:.3g} to {:.3g} rad/s'.format(*span) for span in spans) or 'none'}."
        for kind, spans in (("Folds", found.folds), ("Period doublings", found.doublings))
    )
    data = {"points": list(map(asdict, points))} | asdict(found)
    return Analysis(data, [Table(title="Response sweep", columns=columns, rows=rows)], notes_on(runs), finding)


def groups(single: bool, peak: float, timing: float, height: float, roll_limit: float, **files: Any) -> Analysis:
    flags = {"peak_percent": peak, "timing_percent": timing, "height_percent": height, "roll_limit_deg": roll_limit}
    return loose_comparison("wave-groups", flags | {"critical_height": not single}, **files)


def identify(tolerance: float, restoring: float, misfit: float, phase: float, **files: Any) -> Analysis:
    flags = {"tolerance_percent": tolerance, "restoring_percent": restoring, "misfit_percent": misfit}
    return loose_comparison("roll-equation", flags | {"phase_deg": phase}, **files)


def oscillation(channel: str, least_amplitude: float, tolerance: float, within: float | None, **files: Any) -> Analysis:
    flags = {"channel": channel, "least_amplitude": least_amplitude, "tolerance_percent": tolerance}
    return loose_comparison("oscillation-onset", flags | {"tolerance": within}, **files)


def surf_riding(celerity: float, tolerance: float, within: float | None, **files: Any) -> Analysis:
    flags = {"celerity_kn": celerity, "tolerance_percent": tolerance, "tolerance": within}
    return loose_comparison("surf-riding-onset", flags, **files)


def loose_signals(
    files: Sequence[Path],
    reading: Reading,
    kind: str,
    channels: Sequence[str] = (),
    prepare: Callable[..., Signals] = sound_signals,
    **more: Any,
) -> tuple[list[Run], list[Signals]]:
    """By default they must hold the channels that this kind of run needs."""
    required = list(map(plain_name, channels or KINDS[kind].required))

    def reduce(run: Run, histories: Histories) -> Signals:
        return prepare(run, histories, required, list(map(plain_name, run.channels)))

    return read_loose_runs(files, reading, reduce, channels=required, kind=kind, units=STANDARD_UNITS, **more)


def _test(
    name: str,
    options: Options,
    files: Sequence[Path],
    reading: Reading,
    simulation: Sequence[Path] | None,
    simulation_column: Sequence[str] | None,
    tolerance: float,
    confidence: float,
    length: float | None = None,
) -> Analysis:
    """The `files` are repeats of one test. Any `simulation` is compared with them."""
    test, simulation_reading = TESTS[name], reading_of_simulations(reading, simulation_column)
    given = defaults_of(latest_edition(), name) | {"tolerance_percent": tolerance}
    settings, options = validated(settings_of(test), given, at("--tolerance")), replace(options, length_m=length)
    kind, required = test.kind, channels_needed(test, options)[0]
    records, tests = loose_signals(files, reading, kind, required, source="model" if simulation else "")
    against = {"source": "simulation", "tests": records}
    others, simulated = loose_signals(simulation or [], simulation_reading, kind, required, sound_signals, **against)
    trial = run_trial(test, [*(("model", run) for run in tests), *(("simulation", run) for run in simulated)], options)
    hint = "check the files, and the mapping of their columns"
    refuse(Problem(test.title.lower(), fault, hint) for fault in trial.faults)
    estimates, measured = trial.estimates("model", confidence), [found for _, found in trial.runs["model"]]
    data: dict[str, Any] = dict.fromkeys(() if options.responses else test.indices) | measured[0].details
    data |= {key: estimate.value for key, estimate in estimates.items()}
    if "overshoots_deg" in data:
        overshoots = zip(*(found.details["overshoots_deg"] for found in measured), strict=False)
        data["overshoots_deg"] = list(map(fmean, overshoots))
    data["intervals"] = {key: asdict(estimate) for key, estimate in estimates.items()} if len(measured) > 1 else {}
    data["units"] = {channel: tests[0].units[channel] for channel in required}
    warnings = notes_on([*records, *others])
    warnings += (warning for runs in trial.runs.values() for _, found in runs for warning in found.warnings)
    analysis = Analysis(data, [_indices_table(trial, estimates, confidence, length)], warnings)
    analysis = _with_comparison(analysis, trial, settings, confidence) if simulation else analysis
    return _with_imo(analysis, trial, length) if length else analysis


def _indices_table(trial: Trial, estimates: dict[str, Estimate], confidence: float, length_m: float | None) -> Table:
    repeats = len(trial.runs["model"])

    def rows() -> Iterator[tuple[str, ...]]:
        for key, estimate in estimates.items():
            index = trial.test.index(key)
            in_lengths = f" ({estimate.value / length_m:.2f} L)" if length_m and index.unit == "m" else ""
            limits = (f"{estimate.low:.4g}", f"{estimate.high:.4g}") if repeats > 1 else ()
            yield with_symbol(index.title, index.unit), f"{estimate.value:.4g}{in_lengths}", *limits

    run = trial.runs["model"][0][0]
    notes = [f"{100 * confidence:g}% intervals from {repeats} repeats."] if repeats > 1 else []
    for name in trial.options.responses:
        notes.append(f"The RAO of {name} is in {run.units[name] or 'its own unit'} for a metre of wave.")
    notes += [f"Amplitudes from {band[1]:.1f}° to {band[0]:.1f}°."] if (band := trial.options.between_deg) else []
    columns = ("Index", "Value", "Low", "High") if repeats > 1 else ("Index", "Value")
    return Table(title=trial.test.title, columns=columns, rows=tuple(rows()), note=" ".join(notes))


def _with_comparison(analysis: Analysis, trial: Trial, settings: Tolerances, confidence: float) -> Analysis:
    result = judge_trial("", trial, settings, confidence)
    errors = list(percent_errors(trial, getattr(settings, "drift_floor_deg", 0)).values())
    summary = summarise(errors).summary if errors else None
    shown = {"outcome", "model", "simulation", "difference"}
    indices = {c.key: c.model_dump(include=shown) | {"error_percent": percent_error(c)} for c in result.channels}
    comparison = {"outcome": result.outcome, "reason": result.reason, "summary_error_percent": summary}
    data = analysis.data | {"comparison": comparison | {"indices": indices}}
    finding = f"{result.outcome}: {result.reason}"
    finding += "" if summary is None else f" The summary error is {summary:.1f}%."
    return Analysis(data, [index_table(trial, result, "")], analysis.warnings, finding)


def _with_imo(analysis: Analysis, trial: Trial, length_m: float) -> Analysis:
    items = imo_items_of(trial, "model", length_m=length_m).values()
    rows = []
    for item in items:
        value, limit = (with_unit(f"{number:.3g}", item.unit) for number in (item.value, item.limit))
        rows.append((item.title, value, limit, "complies" if item.complies else "exceeds"))
    table = Table(title="IMO MSC.137(76)", columns=("Index", "Value", "Limit", "The ship"), rows=tuple(rows))
    data = analysis.data | {"imo": [asdict(item) | {"complies": item.complies} for item in items]}
    return replace(analysis, data=data, tables=[*analysis.tables, table] if rows else analysis.tables)
