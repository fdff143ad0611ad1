"""The extremes of the states that runs go through."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from vva.checks.elemental.signals import Signals, has_blind_spot
from vva.project.run_kinds import CAPSIZES
from vva.project.tables import Run
from vva.support.units import KNOT
from vva.support.words import listing
from vva_analysis.manoeuvring.states import kinematics
from vva_analysis.motions.record import Floats, stretches, without_gaps

_CHANNELS = {"rudder_deg": "rudder", "speed_kn": "speed", "rpm": "rpm", "roll_deg": "roll"}
_TRACK = ("x", "y", "heading")


def state_extremes(runs: Sequence[Signals], length_m: float | None) -> dict[str, tuple[float, float]]:
    """Of the states that every run gives. The runs may have gaps."""
    states = [{name: without_gaps(values) for name, values in _states(run, length_m).items()} for run in runs]
    shared = [name for name in (states[0] if states else ()) if all(len(of_run.get(name, ())) for of_run in states)]
    values = {name: [of_run[name] for of_run in states] for name in shared}
    return {name: (float(min(map(np.min, each))), float(max(map(np.max, each)))) for name, each in values.items()}


def unshown(runs: Sequence[Run], signals: Sequence[Signals], states: Iterable[str]) -> str:
    """Why extremes that all lie inside their ranges do not yet show that the manoeuvres do."""

    def is_hidden(run: Signals, state: str) -> bool:
        channels = (_CHANNELS[state],) if _CHANNELS.get(state, "") in run else _TRACK
        return any(has_blind_spot(run[channel]) for channel in channels if channel in run)

    if unseen := [state for state in states if any(is_hidden(run, state) for run in signals)]:
        return f"a run has a gap that could hide the extremes of {listing(unseen)}"
    return next((f"{CAPSIZES} in {run.source_name}" for run in runs if run.capsizes), "")


def _states(run: Signals, length_m: float | None) -> dict[str, Floats]:
    of_track = defaultdict(list)
    tracked = ~np.isnan(np.sum([run[name] for name in _TRACK], axis=0)) if all(n in run for n in _TRACK) else []
    for stretch in (stretch for stretch in stretches(np.asarray(tracked, bool)) if stretch.stop - stretch.start >= 10):
        x, y, heading = (run[name][stretch] for name in _TRACK)
        found = kinematics(x, y, heading, run.dt_s)
        speed = np.hypot(found["surge_m_s"], found["sway_m_s"])
        # At rest, drift angle and rL/U have no meaning.
        moving = speed > 0.05 * speed.max()
        of_track["speed_kn"].append(speed / KNOT)
        of_track["drift_deg"].append(found["drift_deg"][moving])
        if length_m:
            of_track["yaw_rate"].append(np.radians(found["yaw_rate_deg_s"][moving]) * length_m / speed[moving])
    recorded = {state: run[channel] for state, channel in _CHANNELS.items() if channel in run}
    return {state: np.concatenate(parts) for state, parts in of_track.items()} | recorded
