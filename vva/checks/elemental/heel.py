"""Two series can agree in what a check judges, and the ship still roll or lie quite otherwise in one of them."""

from collections.abc import Iterator

import numpy as np

from vva.checks.elemental.comparing import Records
from vva.project.state import SOURCES
from vva.support.units import conversion_factor
from vva.support.words import plain_name
from vva_analysis.motions.record import Floats, without_gaps

_LEAST_DEG, _FACTOR = 5.0, 2.0


def unlike_roll(records: Records) -> Iterator[str]:
    """Reservations, from the runs that recorded roll and in which the ship was not lost."""
    tested, simulated = (list(_rolls(records, source)) for source in SOURCES)
    if not (tested and simulated):
        return
    ours, theirs = (max(float(np.abs(roll).max()) for roll in side) for side in (tested, simulated))
    if max(ours, theirs) > _FACTOR * min(ours, theirs) + _LEAST_DEG:
        yield f"the ship rolls to {ours:.0f}° in the model test, and to {theirs:.0f}° in the simulation"
    ours, theirs = (max(map(_final_heel, side)) for side in (tested, simulated))
    if abs(ours - theirs) > _LEAST_DEG:
        yield f"the ship ends with a heel of up to {ours:.0f}° in the model test, and {theirs:.0f}° in the simulation"


def _rolls(records: Records, source: str) -> Iterator[Floats]:
    for run, histories in (record for record in records if record[0].source == source):
        for name, held in run.channels.items():
            if plain_name(name) == "roll" and not held["upset"] and len(roll := without_gaps(histories[name])) > 16:
                yield roll * (conversion_factor(held["unit"], "deg") or 1)


def _final_heel(roll: Floats) -> float:
    """Over the last quarter, tapered so that an unfinished swing does not count."""
    end = roll[-len(roll) // 4 :]
    return abs(float(np.average(end, weights=np.hanning(len(end)))))
