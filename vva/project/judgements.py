"""A recorded judgement is about one version of the code, and must not carry over to the next unnoticed."""

from typing import Any

from vva.project.definition import Criterion, Definition

_JUDGED = ("sha256", "judgement", "judged_by", "rationale")


def with_settings(definition: Definition, settings: dict[str, dict[str, Any]]) -> Definition:
    """Replace the settings of the criteria named."""
    data = definition.model_dump(exclude={"profiles"})
    for placed in definition.criteria():
        if placed.criterion.id in settings:
            detail: Any = data
            for step in placed.path[:-1]:
                detail = detail[step]
            fields = placed.criterion.model_dump(include=set(Criterion.model_fields))
            detail["criterion"] = fields | settings[placed.criterion.id]
    return Definition(**data, profiles=definition.profiles)


def with_judged_versions(definition: Definition, before: Definition | None = None) -> Definition:
    """A judgement that names no `code_version` gets the one that was under review when it first entered the record."""
    earlier = {}
    if before:
        for criterion in (placed.criterion for placed in before.criteria()):
            earlier[_judgement(criterion)] = criterion.settings.get("code_version") or before.simulation.version
    settings = {}
    for criterion in (placed.criterion for placed in definition.criteria()):
        version = earlier.get(_judgement(criterion)) or definition.simulation.version
        if criterion.settings.get("judgement") and not criterion.settings.get("code_version") and version:
            settings[criterion.id] = criterion.settings | {"code_version": version}
    return with_settings(definition, settings) if settings else definition


def _judgement(criterion: Criterion) -> tuple[str, ...]:
    return tuple(str(criterion.settings.get(name)) for name in _JUDGED)
