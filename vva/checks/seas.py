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
_CALM_M = 0.25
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


@dataclass(frozen=True)
class Evidence:
    """What a check takes: runs of these sources and kinds, and perhaps `ready` statistics."""

    sources: tuple[Source, ...]
    kinds: tuple[str, ...]
    ready: bool = False


OF_COMPARISONS = Evidence(SOURCES, ("irregular",), ready=True)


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
    if not sea or ordered is None:
        return ""
    if not ordered:
        return f"its sea has a significant height of {sea.height:.3g} m, not calm water" if sea.height > _CALM_M else ""
    from vva_analysis.motions.sea import stray_run

    if not sea.is_as_ordered(ordered, tolerance=tolerance):
        return f"its sea has a significant height of {sea.height:.3g} m, where {ordered:g} m was ordered"
    if (height := stray_run(sea, ordered, tolerance=tolerance)) is not None:
        return f"one of its runs has a significant wave height of {height:.3g} m, where {ordered:g} m was ordered"
    return ""


def _unlike(model: "Sea", simulation: "Sea", tolerance: float, *, spectra: bool) -> str:
    from vva_analysis.motions.sea import spectra_differ

    if not simulation.is_as_high_as(model, tolerance=tolerance):
        return f"its sea has a significant height of {simulation.height:.3g} m, and the test's of {model.height:.3g} m"
    if spectra and spectra_differ(model, simulation, tolerance=tolerance):
        periods = f"{simulation.median_period_s:.3g} s against {model.median_period_s:.3g} s"
        return f"its wave spectrum is not the test's (median periods of {periods})"
    return ""


def sea_warnings(context: Context[Any], evidence: Evidence = OF_COMPARISONS) -> Iterator[str]:
    ordered = {condition.id for condition in context.seaways if condition.wave_height_m}
    if not verified_wave(context) and (names := [name for name in _unverified(context, evidence) if name in ordered]):
        where = "" if len(names) == len(context.seaways) else f" in {listing(names)}"
        yield f"The sea was not verified{where}: that needs a channel named wave, with a unit of length, in all runs."


def sea_reservations(context: Context[Any], evidence: Evidence = OF_COMPARISONS) -> Iterator[str]:
    """A project that declares the wave must show it, or leaving out a wrong one would help."""
    if verified_wave(context) and (names := _unverified(context, evidence)):
        yield f"The sea was not verified in {listing(names, most=12)}, where some evidence lacks the wave."


def _unverified(context: Context[Any], evidence: Evidence) -> list[str]:
    """The conditions in which some of the evidence does not show its sea."""
    state, wave = context.state, wave_channel(context)
    name = wave.name if wave else None

    def hides_it(condition: str, source: Source) -> bool:
        recorded = [name in run.channels for run in state.runs_of(condition, source, kinds=evidence.kinds)]
        ready = state.ready_of(condition, source) if evidence.ready else []
        if any(recorded):
            return not all(recorded)
        return bool(recorded or ready) and not any((row.channel, row.statistic) == (name, "std") for row in ready)

    seaways = (condition.id for condition in context.seaways if condition.wave_height_m != 0)
    tested = (each for each in seaways if not evidence.ready or state.has_data(each, "model"))
    return [each for each in tested if any(hides_it(each, source) for source in evidence.sources)]
