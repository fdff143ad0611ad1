"""The verification of a manoeuvring model on loose files, with no project."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import cast

from vva.assessment.editions import defaults_of, latest_edition
from vva.assessment.result import Table
from vva.checks.analysis import Analysis, explained
from vva.checks.elemental.analyses import loose_signals
from vva.checks.elemental.catalogue import MANOEUVRES, TESTS, ElementalTest
from vva.checks.elemental.measuring import Options, measure
from vva.checks.elemental.signals import Signals, whole_signals
from vva.checks.elemental.trials import Trial, judged_only, run_trial
from vva.checks.manoeuvring import studies
from vva.checks.manoeuvring import tuning as tuned_check
from vva.checks.manoeuvring.captive_fitting import fit_file
from vva.checks.manoeuvring.captive_terms import FitTerms
from vva.checks.manoeuvring.manoeuvres import Variant, errors_of
from vva.checks.manoeuvring.ranges import RangeFindings, Spans, hull_parameters, range_findings
from vva.checks.manoeuvring.settings import StepSystem
from vva.checks.manoeuvring.states import state_extremes, unshown
from vva.evidence.loose_runs import notes_on, read_loose_runs
from vva.project.consistency import unknown
from vva.project.definition import Condition, Vessel
from vva.project.fields import Entry
from vva.project.manoeuvring_model import HullRanges, StateRanges
from vva.project.reading import Reading
from vva.project.run_kinds import STEP, parse_variant
from vva.project.tables import Run
from vva.project.validation import at, validated
from vva.support.errors import Problem, VvaError, refuse
from vva.support.words import counted, sentence

_SYSTEM_FLAGS = {"time_constant_s": "--time-constant", "natural_period_s": "--period", "damping_ratio": "--damping"}
_SYSTEM_FLAGS |= {"gain": "--gain", "tolerance_percent": "--tolerance"}


def captive(
    file: Path, response: str, term: list[str], define: list[str] | None, where: list[str] | None, confidence: float
) -> Analysis:
    given = {"response": response, "terms": term, "define": define or [], "where": where or []}
    chosen = validated(FitTerms, given, lambda place: f"--{str(place[0]).removesuffix('s')}")
    found = fit_file(file, chosen, confidence=confidence)
    fit = found.fit
    terms = zip(chosen.terms, fit.coefficients, fit.standard_errors, strict=True)
    data = {"tests": len(fit.fitted), "r_squared": fit.r_squared, "std": fit.std}
    coefficients = {term: asdict(estimate) | {"standard_error": error} for term, estimate, error in terms}
    finding = f"{len(fit.fitted)} tests; R² {fit.r_squared:.4f}; standard deviation of the fit {fit.std:.3g}."
    return Analysis(data | {"coefficients": coefficients}, [found.table], found.warnings, finding)


def convergence(files: list[Path], test: str, reading: Reading, step: list[float] | None, tolerance: float) -> Analysis:
    chosen = _test(test)
    signals, warnings = _simulations(files, reading, chosen.kind)
    variants = _variants(chosen, signals, [{STEP: seconds} for seconds in _steps(signals, step or [])])
    with explained("convergence"):
        return _of_study(studies.convergence_study(chosen, variants, tolerance, test, _floor("convergence")), warnings)


def sensitivity(files: list[Path], test: str, variant: list[str], reading: Reading, limit: float | None) -> Analysis:
    """The first run is the baseline."""
    if len(variant) != len(files) - 1:
        why = f"{counted(len(variant), 'variant')} for {counted(len(files) - 1, 'file')} after the first"
        raise VvaError("--variant", why, "give the baseline first, then one variant for each further file")
    try:
        changes = [{}, *map(parse_variant, variant)]
    except ValueError as error:
        raise VvaError("--variant", str(error), "correct it") from None
    chosen = _test(test)
    signals, warnings = _simulations(files, reading, chosen.kind)
    with explained("sensitivity"):
        variants = _variants(chosen, signals, changes)
        return _of_study(studies.sensitivity_study(chosen, variants, limit, test, _floor("sensitivity")), warnings)


def integrator(files: list[Path], reading: Reading, step: list[float] | None, **given: float | None) -> Analysis:
    stated = {key: given[flag[2:].replace("-", "_")] for key, flag in _SYSTEM_FLAGS.items()}
    system = validated(StepSystem, stated, lambda at: _SYSTEM_FLAGS[str(at[0])] if at else "--time-constant, --period")
    signals, warnings = _simulations(files, reading, "step-response")
    runs = list(zip(_steps(signals, step or []), signals, strict=True))
    with explained("integrator"):
        return _of_study(studies.integrator_study(runs, system, "the step response"), warnings)


def states(files: list[Path], ranges: list[str], reading: Reading, length: float | None) -> Analysis:
    runs, signals = read_loose_runs(files, reading, whole_signals, channels=["heading"], kind="turning")
    valid, spans = _ranges(StateRanges, ranges), state_extremes(signals, length)
    found = range_findings(valid, spans)
    if found.outcome == "pass" and (why := unshown(runs, signals, valid)):
        found = replace(found, outcome="null", reason=sentence(why))
    return _of_ranges(found, spans, notes_on(runs))


def database(ranges: list[str], speed: list[float] | None, displacement: float | None, **metres: float) -> Analysis:
    given = {f"{name}_m": value for name, value in metres.items()} | {"displacement_t": displacement}
    spans = hull_parameters(validated(Vessel, given, lambda place: f"--{str(place[0])[:-2]}"), speed or [])
    return _of_ranges(range_findings(_ranges(HullRanges, ranges), spans), spans, [])


def tuning(
    tuned: list[str] | None,
    withheld: list[str] | None,
    reading: Reading,
    simulation_column: list[str] | None,
    tolerance: float,
) -> Analysis:
    """Each manoeuvre is given as KIND=TEST,SIMULATION."""
    given = defaults_of(latest_edition(), tuned_check.CHECK.name) | {"tolerance_percent": tolerance}
    settings, simulated = validated(tuned_check.Settings, given, at("--tolerance")), reading
    if simulation_column:
        stated = reading.model_dump(exclude_unset=True) | {"columns": ";".join(simulation_column)}
        simulated = validated(Reading, stated, at("--simulation-column"))
    named = [*(("tuned", text) for text in tuned or ()), *(("withheld", text) for text in withheld or ())]
    if not named:
        raise VvaError("--withheld", "no manoeuvre is given", "give one as in --withheld zigzag=test.csv,sim.csv")
    found, records, seen = [], list[Run](), dict[object, str]()
    for role, text in named:
        trial, runs = _manoeuvre(f"--{role}", text, reading, simulated)
        if runs[0].content in seen:
            why = f"this test is named twice, the first time as {seen[runs[0].content]}"
            raise VvaError(runs[0].source_name, why, "a manoeuvre counts once, as tuned or as withheld")
        seen[runs[0].content] = runs[0].source_name
        unstated = Condition.model_construct(id=runs[0].source_name)
        found.append((role, errors_of(trial, unstated, "", settings.drift_floor_deg)))
        records += runs
    found, repeats = tuned_check.without_repeats(found, [each.setup for role, each in found if role == "tuned"])
    result = tuned_check.judged(found, settings.tolerance_percent)
    summaries = {role: asdict(summary) for (_, role), summary in tuned_check.summaries_of(found).items()}
    each = [{"file": m.name, "kind": m.kind, "set": role, "errors_percent": m.percent} for role, m in found]
    data = {"outcome": result.outcome, "reason": result.reason, "tuned": None, "withheld": None} | summaries
    notes = [*notes_on(records), *repeats]
    return Analysis(data | {"manoeuvres": each}, result.tables, notes, f"{result.outcome}: {result.reason}")


def _manoeuvre(flag: str, text: str, reading: Reading, simulated: Reading) -> tuple[Trial, list[Run]]:
    kind, _, files = (part.strip() for part in text.partition("="))
    if len(paths := [Path(name.strip()) for name in files.split(",") if name.strip()]) != 2:
        raise VvaError(flag, f"'{text}' does not name a kind and two files", "write it as in zigzag=test.csv,sim.csv")
    refuse(unknown("manoeuvre", kind, MANOEUVRES, flag))
    tests, (tested,) = loose_signals(paths[:1], reading, kind, source="model")
    others, (simulation,) = loose_signals(paths[1:], simulated, kind, source="simulation", tests=tests)
    trial = run_trial(TESTS[kind], [("model", tested), ("simulation", simulation)], Options())
    refuse(Problem(flag, fault, "check the files, and the mapping of their columns") for fault in trial.faults)
    return trial, [*tests, *others]


def _floor(check: str) -> float:
    return cast(float, defaults_of(latest_edition(), check).get("drift_floor_deg", 0))


def _simulations(files: list[Path], reading: Reading, kind: str) -> tuple[list[Signals], list[str]]:
    runs, signals = loose_signals(files, reading, kind, source="simulation", repeats=False)
    return signals, notes_on(runs)


def _test(name: str) -> ElementalTest:
    refuse(unknown("test", name, [key for key, test in TESTS.items() if "rao" not in test.indices], "--test"))
    return TESTS[name]


def _steps(signals: Sequence[Signals], given: Sequence[float]) -> Sequence[float]:
    if given and (len(given) != len(signals) or not all(0 < step < 1e9 for step in given)):
        raise VvaError("--step", "there must be one positive step for each file", "give them in the order of the files")
    return given or [run.dt_s for run in signals]


def _variants(test: ElementalTest, signals: Sequence[Signals], changes: Sequence[dict[str, float]]) -> list[Variant]:
    variants = []
    for run, change in zip(signals, changes, strict=True):
        with explained(run.name):
            variants.append((change, judged_only(test, measure(test, run, Options()).indices)))
    return variants


def _ranges(model: type[Entry], texts: Sequence[str]) -> Spans:
    given = {name.strip(): span.split(":") for name, _, span in (text.partition("=") for text in texts)}
    if any(len(span) != 2 for span in given.values()):
        raise VvaError("--range", "a range is written name=lowest:highest", "correct it")
    return dict(validated(model, given, lambda _: "--range").model_dump(exclude_none=True))


def _of_study(study: studies.Study, warnings: Sequence[str]) -> Analysis:
    result = study.result
    finding = result.reason if result.outcome == "null" else f"{result.outcome}: {result.reason}"
    return Analysis(study.data | {"outcome": result.outcome, "reason": result.reason}, [study.table], warnings, finding)


def _of_ranges(found: RangeFindings, spans: Spans, warnings: Sequence[str]) -> Analysis:
    table = Table(title="Ranges", columns=("Parameter", "Value", "Valid range", "Outcome"), rows=found.rows)
    data = {"outcome": found.outcome, "reason": found.reason, "values": dict(spans)}
    return Analysis(data, [table], warnings, f"{found.outcome}: {found.reason}")
