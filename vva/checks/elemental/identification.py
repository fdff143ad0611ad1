"""The roll equation of each source in one condition, compared as curves of damping and restoring."""

import math
from collections.abc import Iterator
from dataclasses import asdict

import numpy as np

from vva.assessment.result import ChannelResult, Plot, PlotFigure, Series, Table
from vva.checks.elemental.comparing import Compared, Records, judged
from vva.checks.elemental.mechanism_settings import EquationSettings
from vva.checks.elemental.signals import sound_signals
from vva.project.definition import Condition
from vva.project.state import SOURCE_WORDS, SOURCES
from vva.support.units import conversion_factor
from vva.support.words import plain_name
from vva_analysis.estimate import CannotEstimate, Estimate
from vva_analysis.nonlinear.roll_equation import Forced, RollEquation, identify

_UNITS = {"moment": "kNm", "wave": "m"}
_TERMS = {
    "linear_damping": "linear damping b₁ (1/s)",
    "quadratic_damping": "quadratic damping b₂",
    "linear_restoring": "linear restoring c₁ (1/s²)",
    "cubic_restoring": "cubic restoring c₃ (1/s²)",
}
# How much of the model test's range the simulation may lack at either end, as a share of the range's top.
_SHORT = 0.25
_PHASE_HINT = "the phases differ; see that both record the wave at one place, on the roll's clock, with the same signs"


def compare(condition: Condition, records: Records, settings: EquationSettings, confidence: float) -> Compared:
    found = Compared(condition.id, {run.source for run, _ in records})
    moving = [{plain_name(name) for name, held in run.channels.items() if held["std"]} for run, _ in records]
    excitation = next((name for name in _UNITS if all(name in channels for channels in moving)), None)
    if not excitation:
        found.doubts.append("every run must record an excitation that moves, and the same one, a moment or a wave")
        return found
    equations: dict[str, RollEquation] = {}
    for source in SOURCES:
        forced = list(_forced(found, [record for record in records if record[0].source == source], excitation))
        try:
            if forced:
                most = settings.misfit_percent / 100
                equations[source] = identify(forced, free_phase=excitation == "wave", most_misfit=most)
        except CannotEstimate as error:
            found.doubts.append(f"in the {SOURCE_WORDS[source]}, {error}")
    if not equations:
        return found
    frequency = next(iter(equations.values())).frequency
    if len(equations) == 2:
        found.quantities += _curves(found, equations["model"], equations["simulation"], settings, confidence)
        gains = _wave_gains if excitation == "wave" else _moment_gain
        found.quantities += gains(found, equations["model"], equations["simulation"], settings, confidence)
    _report(found, equations, excitation, frequency, confidence)
    found.figures.append(_figure(found, equations, frequency, confidence))
    found.tabulate("Roll equation", "Damping and restoring are over the inertia, and linearised at each amplitude.")
    return found


def _forced(found: Compared, records: Records, excitation: str) -> Iterator[Forced]:
    for run, histories in records:
        try:
            signals = sound_signals(run, histories, ["roll", excitation])
            # The roll may rest before it is forced, and after.
            forcing = np.abs(signals[excitation] - np.median(signals[excitation]))
            driven_s = signals.time_s[forcing >= forcing.max() / 4]
            signals.require_working_sensors(driven_s[0] + 0.02 * np.ptp(driven_s), driven_s[-1])
            unit, wanted = signals.units[excitation], _UNITS[excitation]
            if (factor := conversion_factor(unit or wanted, wanted)) is None:
                raise CannotEstimate(f"{excitation} is in {unit}, which cannot be converted to {wanted}")
        except CannotEstimate as error:
            found.doubts.append(f"{run.source_name}: {error}")
            continue
        found.warnings += signals.warnings
        yield Forced(signals["roll"], factor * signals[excitation], signals.dt_s)


def _curves(
    found: Compared, model: RollEquation, simulation: RollEquation, settings: EquationSettings, confidence: float
) -> Iterator[ChannelResult]:
    """Coefficients trade off against each other, so very different ones may give the same curve."""
    both, (amplitudes, covers) = (model, simulation), _shared(model.amplitudes, simulation.amplitudes, 3)
    if not covers:
        ranges = _range(simulation), _range(model)
        found.doubts.append("the simulation rolls {}, which does not cover the model test's {}".format(*ranges))
    for amplitude in amplitudes:
        at = f"at {math.degrees(amplitude):.1f}°"
        tested, simulated = (equation.damping(amplitude, model.frequency, confidence) for equation in both)
        yield judged(f"damping {at}", "1/s", tested, simulated, settings.tolerance_percent / 100 * abs(tested.value))
        tested, simulated = (equation.stiffness(amplitude, confidence) for equation in both)
        yield judged(f"restoring {at}", "1/s²", tested, simulated, settings.restoring_percent / 100 * abs(tested.value))


def _moment_gain(
    found: Compared, model: RollEquation, simulation: RollEquation, settings: EquationSettings, confidence: float
) -> Iterator[ChannelResult]:
    # In this unit, it is no tiny number.
    tested, simulated = (_times(1e6, equation.gain(model.frequency, confidence)) for equation in (model, simulation))
    tolerance = settings.tolerance_percent / 100 * abs(tested.value)
    yield judged("gain of the moment", "1/s² per GNm", tested, simulated, tolerance)


def _wave_gains(
    found: Compared, model: RollEquation, simulation: RollEquation, settings: EquationSettings, confidence: float
) -> Iterator[ChannelResult]:
    """A wrong phase may be no more than a probe's position or a sign convention, so it is null and does not fail."""
    both, (frequencies, covers) = (model, simulation), _shared(model.band, simulation.band, 5)
    if not covers:
        words = (
            "the simulation is forced at {:.2f} to {:.2f} rad/s, which does not cover the model test's {:.2f} to {:.2f}"
        )
        found.doubts.append(words.format(*simulation.band, *model.band))
    for frequency in frequencies:
        at = f"of the wave at {frequency:.2f} rad/s"
        tested, simulated = (equation.gain(frequency, confidence) for equation in both)
        yield judged(f"gain {at}", "1/s² per m", tested, simulated, settings.tolerance_percent / 100 * tested.value)
        tested, simulated = (_times(180 / math.pi, equation.phase(frequency, confidence)) for equation in both)
        turns = 360 * round((simulated.value - tested.value) / 360)
        simulated = Estimate(*(x - turns for x in asdict(simulated).values()))
        phase = judged(f"phase {at}", "deg", tested, simulated, settings.phase_deg)
        if phase.outcome == "fail" and _PHASE_HINT not in found.doubts:
            found.doubts.append(_PHASE_HINT)
        yield phase.model_copy(update={"outcome": "null"}) if phase.outcome == "fail" else phase


def _shared(tested: tuple[float, float], simulated: tuple[float, float], count: int) -> tuple[list[float], bool]:
    """Even steps over what the two ranges share, and whether that is enough of the test's."""
    low, high = max(tested[0], simulated[0]), min(tested[1], simulated[1])
    if low > high:
        return [], False
    return np.linspace(low, high, count).tolist(), max(low - tested[0], tested[1] - high) <= _SHORT * tested[1]


def _times(factor: float, estimate: Estimate) -> Estimate:
    return Estimate(*(factor * x for x in asdict(estimate).values()))


def _range(equation: RollEquation) -> str:
    return "{:.1f}° to {:.1f}°".format(*map(math.degrees, equation.amplitudes))


def _report(
    found: Compared, equations: dict[str, RollEquation], excitation: str, frequency: float, confidence: float
) -> None:
    titles = (*_TERMS.values(), f"gain (1/s² per {_UNITS[excitation]})", "amplitudes", "misfit")
    columns = []
    for source, equation in equations.items():
        terms = {key: equation.coefficient(number, confidence) for number, key in enumerate(_TERMS)}
        terms["gain"] = equation.gain(frequency, confidence)
        cells = ("{:.4g} ({:.4g} to {:.4g})".format(*asdict(term).values()) for term in terms.values())
        columns.append([*(cell.replace("-", "−") for cell in cells), _range(equation), f"{equation.misfit:.0%}"])
        found.data[source] = {
            "coefficients": {key: asdict(term) for key, term in terms.items()},
            "excitation": excitation,
            "amplitudes_deg": list(map(math.degrees, equation.amplitudes)),
            "misfit_percent": 100 * equation.misfit,
        }
        found.findings[source] = f"the natural period is {math.tau / equation.frequency:.4g} s"
    found.tables.append(
        Table(
            title=f"Coefficients of the roll equation{found.place}",
            columns=("Term", *(SOURCE_WORDS[source].capitalize() for source in equations)),
            rows=tuple(zip(titles, *columns, strict=True)),
            note=f"Each is over the inertia, for roll in radians, with its {100 * confidence:g}% interval.",
        )
    )


def _figure(found: Compared, equations: dict[str, RollEquation], frequency: float, confidence: float) -> PlotFigure:
    plots = []
    for title, axis in (("Damping", "Equivalent linear damping (1/s)"), ("Restoring", "Restoring over angle (1/s²)")):
        series = []
        for source, equation in equations.items():
            angles = np.linspace(*equation.amplitudes, 9).tolist()
            curve = [
                equation.damping(a, frequency, confidence) if title == "Damping" else equation.stiffness(a, confidence)
                for a in angles
            ]
            points = ((math.degrees(angle), one.value) for angle, one in zip(angles, curve, strict=True))
            series.append(Series.of(SOURCE_WORDS[source], points, spans=tuple((one.low, one.high) for one in curve)))
        plots.append(Plot.of(title, "Roll amplitude (°)", axis, series, condition=found.name))
    note = "Each curve spans the amplitudes that its records reach."
    return PlotFigure(title=f"Roll equation{found.place}", note=note, plots=tuple(plots))
