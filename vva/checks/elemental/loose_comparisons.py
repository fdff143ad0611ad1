"""Wave groups, the roll equation and the onsets on loose files, by the code that their checks use."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from vva.checks.analysis import Analysis
from vva.checks.elemental.mechanisms import CHECKS, KIND_OF, comparer_of
from vva.evidence.loose_runs import notes_on, read_loose_runs
from vva.project.definition import Condition
from vva.project.reading import Reading
from vva.project.run_kinds import KINDS, STANDARD_UNITS, SWEEPS
from vva.project.validation import at, validated
from vva.support.errors import Problem, VvaError, refuse
from vva.support.numbers import parse_number
from vva.support.words import counted, sentence


def reading_of_simulations(reading: Reading, columns: Sequence[str] | None) -> Reading:
    if not columns:
        return reading
    stated = reading.model_dump(exclude_unset=True) | {"columns": ";".join(columns)}
    return validated(Reading, stated, at("--simulation-column"))


def loose_comparison(
    check: str,
    flags: dict[str, Any],
    files: Sequence[Path],
    reading: Reading,
    simulation: Sequence[Path] | None,
    simulation_column: Sequence[str] | None,
    confidence: float = 0.9,
    control: str = "",
    simulation_control: str | None = None,
) -> Analysis:
    """The `flags` are by the names of the check's settings. Any `simulation` is compared with the `files`."""
    kind, model = KIND_OF[check], next(known.settings for known in CHECKS if known.name == check)
    settings = validated(model, flags, lambda place: _flag(str(place[0])))
    how: dict[str, Any] = {"kind": kind, "units": STANDARD_UNITS, "repeats": kind not in SWEEPS}
    how |= {"channels": [flags["channel"]] if "channel" in flags else KINDS[kind].required, "reduce": lambda _, h: h}
    tests, histories = read_loose_runs(files, reading, source="model" if simulation else "", **how)
    its_reading = reading_of_simulations(reading, simulation_column)
    others, more = read_loose_runs(simulation or [], its_reading, source="simulation", tests=tests, **how)
    for run in tests:
        run.source = "model"
    stated = ((tests, control, "--control"), (others, simulation_control or control, "--simulation-control"))
    for runs, text, flag in stated if kind in SWEEPS else ():
        for run, value in zip(runs, _controls(text, len(runs), flag) if runs else (), strict=True):
            run.variant = f"control={value!r}"
    records = list(zip([*tests, *others], [*histories, *more], strict=True))
    found = comparer_of(kind)(Condition.model_construct(id=""), records, settings, confidence)
    warnings = [*notes_on([*tests, *others]), *found.warnings, *found.reservations]
    if not simulation:
        refuse(Problem(check, doubt, "check the files, and the mapping of their columns") for doubt in found.doubts)
        return Analysis(found.data["model"], found.tables, warnings, sentence(found.findings["model"]))
    result, shown = found.result, {"name", "unit", "outcome", "reason", "model", "simulation", "difference"}
    quantities = [quantity.model_dump(include=shown) for quantity in result.channels]
    comparison = {"outcome": result.outcome, "reason": result.reason, "quantities": quantities}
    data = found.data.get("model", {}) | {"simulation": found.data.get("simulation"), "comparison": comparison}
    return Analysis(data, found.tables, warnings, f"{result.outcome}: {result.reason}")


def _flag(setting: str) -> str:
    if setting == "tolerance":
        return "--within"
    for unit in ("_percent", "_deg", "_kn"):
        setting = setting.removesuffix(unit)
    return f"--{setting.replace('_', '-')}"


def _controls(text: str, files: int, flag: str) -> list[float]:
    hint = "give one value for each file, in their order, as in 0.5,1,1.5"
    try:
        values = [parse_number(part) for part in text.split(",")]
    except ValueError as error:
        raise VvaError(flag, str(error), hint) from None
    if len(values) != files:
        raise VvaError(flag, f"{counted(len(values), 'value')} for {counted(files, 'file')}", hint)
    return values
