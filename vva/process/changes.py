"""What differs between two snapshots, or between two sets of outcomes."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from vva.assessment.assess import Standing
from vva.process.snapshot import Snapshot, edition_in
from vva.project.items import EDITION, differing, kind_of, spoken

_OUTCOMES: Any = {"outcome": True, "reason": True, "conditions": {"__all__": {"id", "outcome"}}}


@dataclass(frozen=True)
class Difference:
    """One field of one item. `before` or `after` is None where it did not exist."""

    item: str
    field: str
    before: str | None
    after: str | None

    @property
    def what(self) -> str:
        return f"{self.item}, {self.field}" if self.field else self.item

    @property
    def action(self) -> str:
        return "added" if self.before is None else "removed" if self.after is None else "changed"


@dataclass(frozen=True)
class Comparison:
    title: str
    before: str
    after: str
    differences: list[Difference]


def item_differences(then: Mapping[str, Any], now: Mapping[str, Any]) -> list[Difference]:
    changed = differing(then, now)
    return [difference for name in changed for difference in _fields(spoken(name), "", then.get(name), now.get(name))]


def snapshot_differences(then: Snapshot, now: Snapshot) -> list[Difference]:
    def stated(snapshot: Snapshot) -> dict[str, Any]:
        items = snapshot["items"] | {EDITION: edition_in(snapshot)}
        return {name: value for name, value in items.items() if kind_of(name) not in ("result", "vote")}

    return [*item_differences(stated(then), stated(now)), *outcome_differences(then["results"], now["results"])]


def outcome_differences(then: Mapping[str, Any], now: Mapping[str, Any]) -> Iterator[Difference]:
    """Of results as plain data, by criterion: the outcomes that moved, down to the conditions."""
    for name in {**now, **then}:
        old, new = then.get(name, {}), now.get(name, {})
        if old.get("outcome") != new.get("outcome"):
            yield Difference(f"result of {name}", "outcome", old.get("outcome"), new.get("outcome"))
        if old and new:
            if old["reason"] != new["reason"]:
                yield Difference(f"result of {name}", "finding", old["reason"], new["reason"])
            before, after = ({c["id"]: c["outcome"] for c in result["conditions"]} for result in (old, new))
            for condition in differing(before, after):
                yield Difference(f"result of {name}", condition, before.get(condition), after.get(condition))


def moved_outcomes(then: Mapping[str, Standing], now: Mapping[str, Standing]) -> list[Difference]:
    old = {name: standing.result.model_dump(include=_OUTCOMES) for name, standing in then.items()}
    new = {name: standing.result.model_dump(include=_OUTCOMES) for name, standing in now.items()}
    return [difference for difference in outcome_differences(old, new) if difference.field != "finding"]


def _fields(name: str, field: str, old: Any, new: Any) -> Iterator[Difference]:
    # Evidence is listed run by run even where a condition had none.
    grouped = not field and name.startswith("evidence")
    if grouped or (isinstance(old, dict) and isinstance(new, dict)):
        old, new = old or {}, new or {}
        for key in differing(old, new):
            yield from _fields(name, f"{field} {key}".strip(), old.get(key), new.get(key))
    else:
        yield Difference(name, field, _text(old), _text(new))


def _text(value: Any) -> str | None:
    if isinstance(value, dict):
        stated = {key: _text(inner) for key, inner in value.items() if inner != ""}
        return "; ".join(f"{key}: {text[:12] if text and key == 'sha256' else text}" for key, text in stated.items())
    if isinstance(value, list):
        return ", ".join(str(_text(inner)) for inner in value)
    if isinstance(value, float):
        return f"{value:.15g}"
    return value if value is None or isinstance(value, str) else json.dumps(value)
