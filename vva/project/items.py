"""The record as named items of plain data: what a signature covers, and what `vva diff` compares.

Values leave defaults out, so that a key added by a later vva does not make old signatures look stale.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from pydantic import BaseModel

from vva.project.definition import Definition, IntendedUse
from vva.project.tables import EvidenceRow, ReadyStatistic, ResultTable, Run
from vva.support.digests import fingerprint_of

Items = dict[str, Any]

# These settings of a criterion are evidence, which may arrive after the plan has been approved.
EVIDENCE_SETTINGS = (
    "file",
    "sha256",
    "judgement",
    "judged_by",
    "rationale",
    "code_version",
    "plot",
    "judged_sha256",
    "judged_for",
)
FLOW_DOWN = ("intended use", "scope", "requirement", "detailed requirement", "criterion")
# With the flow-down, these decide outcomes.
LIMITS = ("vessel", "channel", "condition", "tailoring")
# So does this, but no signature covers it: only the results that another edition changes go stale.
EDITION = "edition of the methods"


def item(kind: str, key: str) -> str:
    return f"{kind}: {key}"


def kind_of(name: str) -> str:
    return name.partition(": ")[0]


def spoken(name: str) -> str:
    takes_of = kind_of(name) in ("scope", "result", "attachment", "evidence", "approved revision")
    return name.replace(": ", " of " if takes_of else " ", 1)


def digests(items: Mapping[str, Any]) -> dict[str, str]:
    return {name: fingerprint_of(value) for name, value in items.items()}


def differing(then: Mapping[str, Any], now: Mapping[str, Any]) -> list[str]:
    return [name for name in {**now, **then} if then.get(name) != now.get(name)]


def criteria_among(names: Iterable[str]) -> list[str]:
    return [name for name in names if kind_of(name) in (*FLOW_DOWN, *LIMITS, EDITION)]


def definition_items(definition: Definition) -> Items:
    items: Items = {"simulation": _plain(definition.simulation), "vessel": _plain(definition.vessel)}
    if definition.vessels:
        items["vessel"] = {vessel.id: _plain(vessel) for vessel in definition.vessels}
    items["project"] = _plain(definition, include={"name", "synthetic"})
    items["title page"] = _plain(definition.documents)
    if definition.manoeuvring_model:
        items["manoeuvring model"] = _plain(definition.manoeuvring_model)
    for use in definition.intended_uses:
        items |= use_items(definition, use)
    items |= {item("channel", c.name): _plain(c) for c in definition.channels}
    items |= {item("condition", c.id): _plain(c) for c in definition.conditions}
    for entry in definition.tailoring:
        key = " ".join(filter(None, (entry.setting, entry.criterion, entry.channel)))
        items[item("tailoring", key)] = _plain(entry)
    items |= {item("participant", p.name): _plain(p) for p in definition.participants}
    for key, text in definition.narrative.items():
        images = {image.file: image.sha256 for image in definition.images if image.section == key}
        items[item("section", key)] = {"text": text, "image": images} if images else text
    return items


def use_items(definition: Definition, use: IntendedUse) -> Items:
    items: Items = {item("intended use", use.id): _plain(use, exclude={"conditions", "requirements"})}
    conditions = definition.conditions_of(use)
    items[item("scope", use.id)] = {c.id: _plain(c, exclude={"uncertainty_percent"}) for c in conditions}
    for requirement in use.requirements:
        items[item("requirement", requirement.id)] = {"text": requirement.text, "under": use.id}
        for detail in requirement.details:
            stated = _plain(detail, exclude={"criterion"})
            items[item("detailed requirement", detail.id)] = stated | {"under": requirement.id}
            if criterion := detail.criterion:
                stated = _plain(criterion)
                evidence = {name: stated.pop(name) for name in EVIDENCE_SETTINGS if name in stated}
                items[item("criterion", criterion.id)] = stated | {"under": detail.id}
                if evidence:
                    items[item("attachment", criterion.id)] = evidence
    return items


def evidence_items(evidence: Iterable[EvidenceRow]) -> Items:
    """For each condition, every run, statistic and table that it ever had, with its content and whether it counts."""
    conditions: Items = defaultdict(dict)
    for row in evidence:
        facts = row.values_of("source_name", "source", "code_version", "state", "reason")
        if isinstance(row, Run | ResultTable):
            facts["sha256"] = row.data_sha256
        elif isinstance(row, ReadyStatistic):
            facts[row.subject] = [row.value, row.low, row.high, row.confidence]
        conditions[item("evidence", row.condition)][f"{row.noun} {row.id}"] = facts
    return dict(conditions)


def _plain(model: BaseModel, **selection: Any) -> Items:
    stated = model.model_dump(mode="json", exclude_defaults=True, **selection)
    return {name: value for name, value in stated.items() if name != "id"}
