"""Outcomes under other rules or another code version than the record's own. Nothing here is stored."""

from dataclasses import dataclass, replace
from typing import Any

from vva.assessment.assess import Standing, evaluate_all, stored_reductions
from vva.assessment.result import CheckResult, Outcome
from vva.assessment.rollup import roll_up
from vva.checks.judgement.votes import PANEL_VOTE
from vva.evidence.renaming import renamings_since
from vva.process.changes import Difference, item_differences, outcome_differences
from vva.process.document_order import PLAN, REPORT, VV_REPORT
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.process.snapshot import read_snapshot, rules_of
from vva.project.consistency import unknown
from vva.project.definition import Definition
from vva.project.items import EDITION, EVIDENCE_SETTINGS, criteria_among, item, kind_of
from vva.project.judgements import with_settings
from vva.project.state import ProjectState
from vva.support.errors import refuse
from vva.support.units import conversion_factor


@dataclass(frozen=True)
class AsApproved:
    """The present evidence, judged by the criteria and the edition of the approved Accreditation Plan."""

    plan: Revision
    differences: list[Difference]
    criteria: dict[str, Standing]
    uses: dict[str, Outcome]


def baseline(record: Proceedings) -> Revision | None:
    """The last plan approved before any simulation was imported, or else the first.

    Criteria fixed later may have been fitted.
    """
    approved = [r for r in record.revisions[PLAN] if r.answer and r.answer.kind == "approve"]
    blind = [revision for revision in approved if not revision.issue.content["results_known"]]
    return blind[-1] if blind else next(iter(approved), None)


def as_approved(record: Proceedings) -> AsApproved | None:
    """None while no plan is approved, or its criteria and its edition are still those in force."""
    edition = record.state.edition
    for plan in filter(None, (baseline(record), record.approved(PLAN))):
        if changed := criteria_among(plan.differing(record.covers(PLAN, plan.sections), edition)):
            break
    else:
        return None
    snapshot = read_snapshot(record.state.project, plan)
    approved = Definition.model_validate(snapshot["definition"])
    for renaming in renamings_since(record.state, plan.issue):
        approved = renaming.in_definition(approved)
    approved = _with_present_evidence(approved, record.definition)
    units = {channel.name: channel.stored_unit for channel in record.definition.channels}
    with_unit = (channel for channel in approved.channels if channel.stored_unit)
    then_state = replace(record.state.in_edition(plan.edition), definition=approved, filed_under=record.definition)
    if any(conversion_factor(units.get(c.name, c.stored_unit), c.stored_unit) != 1 for c in with_unit):
        reason = "A channel's unit differs from that of the approved limits."
        unjudged = CheckResult(outcome="not-assessed", reason=reason)
        criteria = {placed.criterion.id: Standing(placed, unjudged) for placed in approved.criteria()}
    else:
        criteria = _evaluated(then_state)
    for name, standing in criteria.items():
        # Ballots are cast on today's evidence, so they speak for a vote whose own terms are as approved.
        if standing.placed.criterion.check == PANEL_VOTE and item("criterion", name) not in changed:
            criteria[name] = replace(standing, result=record.criteria[name].result)
    shown = [name for name in changed if kind_of(name) != "scope"]
    then, now = ({name: items.get(name) for name in shown} for items in (snapshot["items"], record.items))
    then[EDITION], now[EDITION] = plan.edition, edition
    for name in (name for name in changed if kind_of(name) == "scope"):
        then[name] = dict.fromkeys(snapshot["items"].get(name, {}), "covered")
        now[name] = dict.fromkeys(record.items.get(name, {}), "covered")
    uses = {use.id: use.outcome for use in roll_up(then_state, criteria)}
    return AsApproved(plan, item_differences(then, now), criteria, uses)


def code_versions(state: ProjectState) -> list[str]:
    simulated = (row.code_version for row in state.evidence if row.source == "simulation" and row.code_version)
    return list(dict.fromkeys([*simulated, state.definition.simulation.version]))


def moved_between(record: Proceedings, old: str, new: str) -> list[Difference]:
    """Each version's simulations, judged by the present criteria against the same model tests."""
    known = code_versions(record.state)
    refuse(problem for version in (old, new) for problem in unknown("code version", version, known, "--versions"))
    then, now = (results_of_version(record, version) for version in (old, new))
    return [difference for difference in outcome_differences(then, now) if difference.field != "finding"]


def of_version(state: ProjectState, version: str) -> ProjectState:
    if version == state.definition.simulation.version:
        return state
    simulation = state.definition.simulation.model_copy(update={"version": version})
    return replace(state, definition=state.definition.model_copy(update={"simulation": simulation}))


def results_of_version(record: Proceedings, version: str) -> dict[str, Any]:
    """As plain data. A judgement or a vote that is no longer to be had for it is taken from its last issued report."""
    state = record.state
    criteria = _evaluated(of_version(state, version))
    results = {name: standing.result.model_dump() for name, standing in criteria.items()}
    if version != state.definition.simulation.version:
        reports = sorted((r for name in (VV_REPORT, REPORT) for r in record.revisions[name]), key=lambda r: -r.issue.id)
        snapshots = (read_snapshot(state.project, revision) for revision in reports)
        of_it = (s["results"] for s in snapshots if s["items"]["simulation"].get("version") == version)
        issued: dict[str, Any] = next(of_it, {})
        for name, standing in criteria.items():
            criterion = standing.placed.criterion
            judged = criterion.check == PANEL_VOTE or "judgement" in criterion.settings
            if judged and standing.result.outcome == "not-assessed" and name in issued:
                results[name] = issued[name]
    return results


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
