"""Outcomes under other rules or another code version than the record's own. Nothing here is stored."""

from dataclasses import dataclass, replace

from vva.assessment.assess import Standing, evaluate_all, stored_reductions
from vva.assessment.result import CheckResult, Outcome
from vva.assessment.rollup import roll_up
from vva.assessment.votes import PANEL_VOTE
from vva.errors import refuse
from vva.process.changes import Difference, item_differences, outcome_differences
from vva.process.controlled import PLAN
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.process.snapshot import read_snapshot, rules_of
from vva.project.consistency import unknown
from vva.project.definition import Definition
from vva.project.items import EVIDENCE_SETTINGS, FLOW_DOWN, LIMITS, item, kind_of
from vva.project.judgements import with_settings
from vva.project.state import ProjectState
from vva.units import conversion_factor


@dataclass(frozen=True)
class AsApproved:
    """The present evidence, judged by the criteria of the approved Accreditation Plan."""

    plan: Revision
    differences: list[Difference]
    criteria: dict[str, Standing]
    uses: dict[str, Outcome]


def changed_criteria(record: Proceedings) -> list[str]:
    plan = record.approved(PLAN)
    return [name for name in record.changes_since(plan) if kind_of(name) in (*FLOW_DOWN, *LIMITS)] if plan else []


def as_approved(record: Proceedings) -> AsApproved | None:
    """None while no plan is approved, or its criteria are still those in force."""
    plan, changed = record.approved(PLAN), changed_criteria(record)
    if plan is None or not changed:
        return None
    snapshot = read_snapshot(record.state.project, plan)
    approved = _with_present_evidence(Definition.model_validate(snapshot["definition"]), record.definition)
    units = {channel.name: channel.stored_unit for channel in record.definition.channels}
    if any(
        c.stored_unit and conversion_factor(units.get(c.name, c.stored_unit), c.stored_unit) != 1
        for c in approved.channels
    ):
        unjudged = CheckResult(
            outcome="not-assessed", reason="A channel's unit differs from that of the approved limits."
        )
        criteria = {placed.criterion.id: Standing(placed, unjudged) for placed in approved.criteria()}
    else:
        criteria = _evaluated(replace(record.state, definition=approved))
    for name, standing in criteria.items():
        # Ballots are cast on today's evidence, so they speak for a vote whose own terms are as approved.
        if standing.placed.criterion.check == PANEL_VOTE and item("criterion", name) not in changed:
            criteria[name] = replace(standing, result=record.criteria[name].result)
    shown = [name for name in changed if kind_of(name) != "scope"]
    then, now = ({name: items.get(name) for name in shown} for items in (snapshot["items"], record.items))
    for name in (name for name in changed if kind_of(name) == "scope"):
        then[name], now[name] = (
            dict.fromkeys(items.get(name, {}), "covered") for items in (snapshot["items"], record.items)
        )
    return AsApproved(
        plan, item_differences(then, now), criteria, {use.id: use.outcome for use in roll_up(approved, criteria)}
    )


def code_versions(state: ProjectState) -> list[str]:
    simulated = (row.code_version for row in state.evidence if row.source == "simulation" and row.code_version)
    return list(dict.fromkeys([*simulated, state.definition.simulation.version]))


def moved_between(state: ProjectState, old: str, new: str) -> list[Difference]:
    """Each version's simulations, judged by the present criteria against the same model tests. Votes are left out."""
    refuse(
        problem
        for version in (old, new)
        for problem in unknown("code version", version, code_versions(state), "--versions")
    )

    def results(version: str) -> dict[str, object]:
        simulation = state.definition.simulation.model_copy(update={"version": version})
        found = _evaluated(replace(state, definition=state.definition.model_copy(update={"simulation": simulation})))
        return {name: s.result.model_dump() for name, s in found.items() if s.placed.criterion.check != PANEL_VOTE}

    return [found for found in outcome_differences(results(old), results(new)) if found.field != "finding"]


def _evaluated(state: ProjectState) -> dict[str, Standing]:
    return evaluate_all(state, stored_reductions(state.project))


def _with_present_evidence(approved: Definition, present: Definition) -> Definition:
    now = {placed.criterion.id: placed.criterion for placed in present.criteria()}
    settings = {}
    for criterion in (placed.criterion for placed in approved.criteria()):
        if (current := now.get(criterion.id)) and current.check == criterion.check:
            evidence = {name: value for name, value in current.settings.items() if name in EVIDENCE_SETTINGS}
            settings[criterion.id] = rules_of(criterion.settings) | evidence
    kept = {name: getattr(present, name) for name in ("simulation", "manoeuvring_model")}
    return with_settings(approved, settings).model_copy(update=kept)
