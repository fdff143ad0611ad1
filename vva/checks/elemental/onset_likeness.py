"""Two sweeps can share an onset and still differ in what happens on either side of it. That leaves a reservation."""

from collections.abc import Iterator, Sequence

from vva.checks.elemental.mechanism_settings import OscillationSettings
from vva.project.state import SOURCE_WORDS, SOURCES
from vva.support.words import listing, with_unit
from vva_analysis.nonlinear.onsets import Settled

# The decided runs of one source, each with its control.
Sweep = Sequence[tuple[float, Settled]]

_PERIOD_SHARE = 0.2
# Wide, because near the onset an amplitude changes fast with the control, and the two may be disturbed differently.
_FACTOR = 2


def unlike_motions(
    model: Sweep, simulation: Sweep, settings: OscillationSettings, tolerance: float, unit: str
) -> Iterator[str]:
    """Runs are set side by side where their controls are nearest, or within the `tolerance` on the onset."""

    def said(what: str, tested: float, simulated: float, unit: str) -> str:
        ours, theirs = (with_unit(f"{value:.3g}", unit) for value in (tested, simulated))
        return f"{what} {ours} in the model test and {theirs} in the simulation"

    if model and simulation:
        ours, theirs = (max(run.departure for _, run in side) for side in (model, simulation))
        if max(ours, theirs) > _FACTOR * min(ours, theirs) + 10 * settings.least_amplitude:
            yield said(f"{settings.channel} ends up away from its start by as much as", ours, theirs, unit)
    tests, others = ([(control, run) for control, run in side if run.beyond_onset] for side in (model, simulation))
    if not (tests and others):
        return
    apart = [(abs(at - control), test, other) for at, test in tests for control, other in others]
    reach = max(tolerance, min(gap for gap, _, _ in apart))
    near = [(gap, test, other) for gap, test, other in apart if gap <= reach]
    periods = [(test.period_s, other.period_s) for _, test, other in near if test.period_s and other.period_s]
    ours, theirs = max(periods, key=lambda pair: abs(pair[1] / pair[0] - 1))
    if abs(theirs / ours - 1) > _PERIOD_SHARE:
        yield said("the oscillation has a period of", ours, theirs, "s")
    _, test, other = min(near, key=lambda pair: (-pair[1].size, pair[0]))
    if max(test.size, other.size) > _FACTOR * min(test.size, other.size):
        yield said("the oscillation has an amplitude of", test.size, other.size, unit)


def unlike_captures(model: Sweep, simulation: Sweep, control: str, tolerance: float, *, rising: bool) -> Iterator[str]:
    """Surf-riding short of the onset does not move the bracket, but the other source should show it too."""
    sign = 1 if rising else -1
    for source, side, other in zip(SOURCES, (model, simulation), (simulation, model), strict=True):
        early = {
            at
            for at, run in side
            if run.beyond_onset
            and any(sign * value >= sign * at for value, its in side if not its.beyond_onset)
            and not any(sign * value <= sign * at + tolerance for value, its in other if its.beyond_onset)
        }
        if early:
            values = listing(f"{value:g}" for value in sorted(early))
            yield f"only the {SOURCE_WORDS[source]} surf-rides short of its onset, where the {control} is {values}"
