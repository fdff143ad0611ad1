"""Whether test and simulation ran in the sea that was ordered, as far as a channel named `wave` shows it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from statistics import NormalDist
from typing import TYPE_CHECKING, Any

from vva.assessment.check import Context
from vva.project.definition import Channel, Condition
from vva.project.state import SOURCES, Source
from vva.support.units import conversion_factor
from vva.support.words import listing

if TYPE_CHECKING:
    from vva_analysis.motions.sea import Sea

WAVE = "wave"
EXPLANATION = (
    "Where the wave is recorded, its significant height, four times its σ, must be the ordered one in test and in "
    "simulation, and their spectra must be alike, all within a tolerance and what sampling explains. Otherwise the "
    "condition cannot pass."
)


@dataclass(frozen=True)
class Seas:
    """Of one condition, in metres. A side that did not record the wave has None."""

    condition: Condition
    model: "Sea | None"
    simulation: "Sea | None"


def wave_channel(context: Context[Any]) -> Channel | None:
    return next((c for c in context.definition.channels if c.key == WAVE and conversion_factor(c.unit, "m")), None)


def verified_wave(context: Context[Any]) -> Channel | None:
    return wave_channel(context) if context.thresholds().verify_sea else None


def sea_of(context: Context[Any], condition: Condition, source: Source, reduced: Mapping[str, Any]) -> "Sea | None":
    """From the `reduced` runs of that side, or else from a ready σ."""
    from vva_analysis.motions.sea import Sea

    wave = wave_channel(context)
    assert wave
    metres = conversion_factor(wave.unit, "m") or 1
    if sea := reduced.get(wave.name, {}).get("sea"):
        runs = [(metres * height, variance) for height, variance in sea["runs"]]
        return Sea(metres * sea["height"], sea["variance"], runs, sea["frequencies_hz"])
    for row in (row for row in context.state.ready_of(condition.id, source, wave.name) if row.statistic == "std"):
        error = (row.high - row.low) / 2 / NormalDist().inv_cdf((1 + row.confidence) / 2)
        return Sea(4 * metres * row.value, (2 * error / row.value) ** 2 if row.value else 0)
    return None


def sea_faults(context: Context[Any], seas: Seas) -> tuple[str, str]:
    """Why the model test, and why the simulation, cannot support a pass."""
    limits, ordered = context.thresholds(), seas.condition.wave_height_m
    tolerance = limits.sea_tolerance_percent / 100
    of_model, of_simulation = (_off_order(sea, ordered, tolerance) for sea in (seas.model, seas.simulation))
    if seas.model and seas.simulation and not (of_model or of_simulation):
        of_simulation = _unlike(seas.model, seas.simulation, tolerance, spectra=limits.compare_spectra)
    return of_model, of_simulation


def _off_order(sea: "Sea | None", ordered: float | None, tolerance: float) -> str:
    if not (sea and ordered):
        return ""
    from vva_analysis.motions.sea import stray_run

    if not sea.has_height(ordered, tolerance=tolerance):
        return f"its sea has a significant height of {sea.height:.3g} m, where {ordered:g} m was ordered"
    if (height := stray_run(sea, ordered, tolerance=tolerance)) is not None:
        return f"one of its runs has a significant wave height of {height:.3g} m, where {ordered:g} m was ordered"
    return ""


def _unlike(model: "Sea", simulation: "Sea", tolerance: float, *, spectra: bool) -> str:
    from vva_analysis.motions.sea import spectra_differ

    if not simulation.has_height(model.height, tolerance=tolerance, variance=model.variance):
        return f"its sea has a significant height of {simulation.height:.3g} m, and the test's of {model.height:.3g} m"
    if spectra and spectra_differ(model, simulation, tolerance=tolerance):
        periods = f"{simulation.median_period_s:.3g} s against {model.median_period_s:.3g} s"
        return f"its wave spectrum is not the test's (median periods of {periods})"
    return ""


def unverified(context: Context[Any]) -> list[str]:
    """The tested conditions in which some of the evidence does not show its sea."""
    state, wave = context.state, wave_channel(context)

    def shows_it(condition: str, source: Source) -> bool:
        if not wave:
            return False
        runs, ready = state.runs_of(condition, source), state.ready_of(condition, source, wave.name)
        recorded = [wave.name in run.channels for run in runs]
        return all(recorded) if any(recorded) else any(row.statistic == "std" for row in ready)

    tested = (c.id for c in context.seaways if c.wave_height_m != 0 and state.has_data(c.id, "model"))
    return [name for name in tested if any(state.has_data(name, s) and not shows_it(name, s) for s in SOURCES)]


def sea_warnings(context: Context[Any]) -> Iterator[str]:
    ordered = {condition.id for condition in context.seaways if condition.wave_height_m}
    if not verified_wave(context) and (names := [name for name in unverified(context) if name in ordered]):
        where = "" if len(names) == len(context.seaways) else f" in {listing(names)}"
        yield f"The sea was not verified{where}: that needs a channel named wave, with a unit of length, on both sides."


def sea_reservations(context: Context[Any]) -> Iterator[str]:
    """A project that declares the wave must show it, or leaving out a wrong one would help."""
    if verified_wave(context) and (names := unverified(context)):
        yield f"The sea was not verified in {listing(names, most=12)}, where some evidence lacks the wave."
