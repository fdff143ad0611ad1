"""What holds of a result whichever check gave it: no pass beside an open question, and none in silence of a channel."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from vva.assessment.result import CheckResult, ConditionResult
from vva.evidence.questions import TOPICS, topics_by_condition
from vva.project.state import ProjectState
from vva.support.words import listing


@dataclass(frozen=True)
class Caveats:
    """`topics` are those of the open questions, by condition. `unjudged` channels were critical, and no longer are."""

    topics: Mapping[str, Sequence[str]]
    unjudged: Sequence[str]

    def __bool__(self) -> bool:
        return bool(self.topics or self.unjudged)

    def on(self, result: CheckResult) -> CheckResult:
        """A criterion cannot pass on its other conditions, since the answer might yet turn one into a failure."""
        judged = [condition.id for condition in result.conditions]
        asked = [name for name in judged or self.topics if name in self.topics]
        changed: dict[str, object] = {}
        if asked:
            held = f"An open question on {listing(asked)} keeps it from passing; 'vva status' says how to answer."
            changed["reason"] = f"{held} {result.reason}" if result.outcome == "pass" else f"{result.reason} {held}"
            changed["outcome"] = "review" if result.outcome == "pass" else result.outcome
            changed["conditions"] = tuple(
                _held(c, self.topics[c.id]) if c.id in self.topics else c for c in result.conditions
            )
            changed["resampled"] = {}
        if self.unjudged and result.outcome != "not-assessed":
            note = f"No longer judged, though critical when evidence was in: {listing(self.unjudged)}."
            changed["reservations"] = (*result.reservations, note)
        return result.model_copy(update=changed)


def caveats_of(state: ProjectState, conditions: Sequence[str]) -> Caveats:
    topics, unjudged = topics_by_condition(state), unjudged_channels(state)
    channels = {name for condition in conditions for name in unjudged.get(condition, ())}
    return Caveats({name: topics[name] for name in conditions if name in topics}, sorted(channels))


def doubt_from(topics: Sequence[str]) -> str:
    return f"there is an open question: {listing(TOPICS[about] for about in topics)}" if topics else ""


def unjudged_channels(state: ProjectState) -> dict[str, list[str]]:
    """By condition."""
    return state.kept("unjudged", lambda: _unjudged(state))


def _unjudged(state: ProjectState) -> dict[str, list[str]]:
    today, supposed = (
        state.filed_under or state.definition,
        {channel.name: channel for channel in state.definition.channels},
    )
    judged = {
        channel.name for channel in today.channels if channel.judged and supposed.get(channel.name, channel).judged
    }
    found: dict[str, set[str]] = {}
    for row in state.evidence:
        if not judged.issuperset(row.critical) and not row.is_void:
            found.setdefault(row.condition, set()).update(set(row.critical) - judged)
    return {condition: sorted(names) for condition, names in found.items()}


def _held(result: ConditionResult, topics: Sequence[str]) -> ConditionResult:
    doubt = doubt_from(topics)
    if result.outcome != "pass":
        said = result.reason if doubt in result.reason else f"{result.reason} Also, {doubt}."
        return result.model_copy(update={"reason": said, "fingerprint": ""})
    held = {"outcome": "null", "reason": f"It cannot be judged, since {doubt}."}
    channels = tuple(
        c.model_copy(update=held | {"advice": None}) if c.outcome == "pass" else c for c in result.channels
    )
    return result.model_copy(update=held | {"channels": channels, "fingerprint": ""})
