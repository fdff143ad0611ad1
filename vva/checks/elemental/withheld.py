"""Whether a manoeuvre is another than those that a model was tuned on. To match a repeat is no prediction."""

import math
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from vva.assessment.check import Context
from vva.checks.elemental.catalogue import MANOEUVRES, TESTS
from vva.checks.elemental.measuring import Options
from vva.checks.elemental.trials import Trial, mean_indices, stored_trial
from vva.project.definition import Condition
from vva.support.words import plain_name

# How far the speeds, or the seas, of two repeats may differ.
_SHARE = 0.1
_SAME_HEADING_DEG = 5


@dataclass(frozen=True)
class Setup:
    """How a manoeuvre was run. What is not known of it, such as an empty `kind`, shows no difference from another."""

    condition: Condition
    kind: str = ""
    indices: dict[str, float] = field(default_factory=dict)


def setup_of(trial: Trial, condition: Condition) -> Setup:
    return Setup(condition, trial.test.kind, mean_indices(trial, "model") or mean_indices(trial, "simulation"))


def setups_in(context: Context[Any], names: Collection[str]) -> Iterator[Setup]:
    """Whether or not the criterion judges these conditions, and even if their runs were excluded or never imported."""
    for condition in (condition for condition in context.definition.conditions if condition.id in names):
        held = {run.kind for run in context.state.runs if run.condition == condition.id and not run.is_void}
        if not held:
            yield Setup(condition)
        for kind in (kind for kind in MANOEUVRES if kind in held):
            yield setup_of(stored_trial(context, TESTS[kind], condition, Options()), condition)


def repeated(setup: Setup, tuned: Iterable[Setup]) -> str:
    """The condition of a tuned manoeuvre from which this one cannot be told, if there is one."""
    return next((other.condition.id for other in tuned if not _differ(setup, other)), "")


def _differ(one: Setup, other: Setup) -> bool:
    if other.kind and one.kind != other.kind:
        return True
    known = {key: (value, other.indices[key]) for key, value in one.indices.items() if key in other.indices}
    # Each of two repeats may be off its order by `within`. The rudder angle has the sign of its side.
    if any(abs(a - b) > 2 * (TESTS[one.kind].index(key).within or math.inf) for key, (a, b) in known.items()):
        return True
    speeds = known.get("approach_speed_m_s") or (one.condition.speed_kn, other.condition.speed_kn)
    return are_apart(*speeds) or _described_apart(one.condition, other.condition)


def _described_apart(one: Condition, other: Condition) -> bool:
    if (one.water, one.vessel, one.evidence) != (other.water, other.vessel, other.evidence):
        return True
    if one.loading and other.loading and plain_name(one.loading) != plain_name(other.loading):
        return True
    if not (one.wave_height_m or other.wave_height_m):
        return False
    turned = 0.0 if one.heading_deg is None or other.heading_deg is None else one.heading_deg - other.heading_deg
    return (
        are_apart(one.wave_height_m or 0, other.wave_height_m or 0)
        or are_apart(one.modal_period_s, other.modal_period_s)
        or abs(math.remainder(turned, 360)) > _SAME_HEADING_DEG
    )


def are_apart(one: float | None, other: float | None) -> bool:
    return one is not None and other is not None and not math.isclose(one, other, rel_tol=_SHARE)
