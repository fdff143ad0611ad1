"""Values against the ranges in which a model is valid."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from vva.assessment.result import Cell
from vva.project.definition import Vessel
from vva.units import GRAVITY, KNOT
from vva_analysis.acceptance import at_most, condition_outcome
from vva_analysis.acceptance.channel import Verdict

Spans = Mapping[str, tuple[float, float]]

_SEA_WATER_T_M3 = 1.025


@dataclass(frozen=True)
class RangeFindings:
    outcome: Verdict
    reason: str
    rows: tuple[tuple[str | Cell, ...], ...]


def hull_parameters(vessel: Vessel, speeds_kn: Sequence[float]) -> dict[str, tuple[float, float]]:
    """As far as the vessel's particulars give them."""
    length, beam, draught, mass = (
        value or math.nan for value in (vessel.length_m, vessel.beam_m, vessel.draught_m, vessel.displacement_t)
    )
    ratios = {
        "length_to_beam": [length / beam],
        "beam_to_draught": [beam / draught],
        "draught_to_length": [draught / length],
        "block_coefficient": [mass / _SEA_WATER_T_M3 / (length * beam * draught)],
        "froude_number": [speed * KNOT / math.sqrt(GRAVITY * length) for speed in speeds_kn],
    }
    return {name: (min(values), max(values)) for name, values in ratios.items() if values and not math.isnan(values[0])}


def range_findings(ranges: Spans, spans: Spans) -> RangeFindings:
    """A value that is not known is null."""
    outcomes: list[Verdict] = []
    reasons, rows = [], []
    for name, (lowest, highest) in ranges.items():
        span, valid = spans.get(name), f"{lowest:g} to {highest:g}".replace("-", "−")
        value = " to ".join(dict.fromkeys(f"{end:z.4g}".replace("-", "−") for end in span)) if span else "not known"
        outcomes.append(
            "null" if span is None else "pass" if at_most(lowest, span[0]) and at_most(span[1], highest) else "fail"
        )
        reasons += [f"{name} is {value}, and the model is valid from {valid}."] * (outcomes[-1] != "pass")
        rows.append((name, value, valid, Cell(outcome=outcomes[-1])))
    return RangeFindings(
        condition_outcome(motions=outcomes), " ".join(reasons) or "Every value lies inside its range.", tuple(rows)
    )
