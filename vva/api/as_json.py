"""Outcomes and the process as plain data, in the forms that `docs/commands.md` promises."""

from dataclasses import asdict
from typing import Any

from vva.api.status import Status
from vva.assessment.editions import latest_edition
from vva.assessment.rollup import Node, recommend
from vva.process.comments import Comment
from vva.process.decisions import decisions_of
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.project.acts import key_fingerprint
from vva.project.tables import Act


def revision_json(record: Proceedings, revision: Revision) -> dict[str, Any]:
    in_force = revision.standing in ("submitted", "approved", "issued")
    return {
        "document": revision.document,
        "revision": revision.number,
        "standing": revision.standing,
        "stale": record.changes_since(revision) if in_force else [],
        "pdf": str(revision.path(record.state.project, "pdf")),
        "snapshot": str(revision.path(record.state.project, "json")),
        "sha256": revision.seal["pdf"],
        "issued": act_json(revision.issue),
        "answer": revision.answer and act_json(revision.answer),
    }


def comment_json(comment: Comment) -> dict[str, Any]:
    return {
        "number": comment.number,
        "target": comment.act.subject,
        "by": comment.act.participant,
        "at": comment.act.at,
        "text": comment.act.reason,
        "action_for": comment.assignee,
        "due": comment.due,
        "standing": comment.standing,
        "disposition": comment.disposition and act_json(comment.disposition),
    }


def act_json(act: Act) -> dict[str, Any]:
    data = act.values_of("id", "at", "kind", "participant", "role", "subject", "choice", "reason")
    return data | {"key": act.key and key_fingerprint(act.key)}


def assessment_json(status: Status) -> dict[str, Any]:
    channel = {"name", "key", "unit", "outcome", "reason", "boxes", "warnings", "advice"}
    each = {"__all__": channel | {"model", "simulation", "difference"}}
    condition = {"id": True, "outcome": True, "reason": True, "channels": each, "means": each}
    shown: Any = {"outcome": True, "reason": True, "reservations": True, "warnings": True, "fingerprint": True}
    shown |= {"advice": True, "resampled": True, "made_with": True}
    return {
        "criteria": [
            {"id": name, "check": standing.placed.criterion.check}
            | standing.result.model_dump(mode="json", include=shown | {"conditions": {"__all__": condition}})
            for name, standing in status.criteria.items()
        ],
        "intended_uses": [_use_json(status, use) for use in status.uses],
    }


def status_json(status: Status) -> dict[str, Any]:
    definition = status.state.definition
    return {
        "name": definition.name,
        "synthetic": definition.synthetic,
        "simulation": definition.simulation.model_dump(include={"name", "version"}),
        **status.evidence,
        "edition": status.state.edition,
        "latest_edition": latest_edition(),
        "due": status.due,
        "phase": status.agenda.phase,
        "next": [
            {"roles": task.offices} | {key: getattr(task, key) for key in ("people", "what", "command", "optional")}
            for task in status.agenda.tasks
        ],
        "questions": [asdict(question) for question in status.questions],
        "stale": [asdict(found) for found in status.stale],
        "decisions": [
            {"use": d.use, "code_version": d.version, "standing": d.standing, "at": d.act.at, "reason": d.act.reason}
            | {"conditions": d.scope.inside if d.scope else [], "warning": d.scope.warning if d.scope else ""}
            for d in decisions_of(status.record)
        ],
        "intended_uses": [_use_json(status, use) for use in status.uses],
    }


def _use_json(status: Status, use: Node) -> dict[str, Any]:
    domain = status.passing_domain(use)
    advice = {"limitation": domain.limitation if domain else "", "untested": domain.untested if domain else ()}
    proposal, scope = recommend(use), {"inside": use.scope.inside, "outside": use.scope.outside}
    return (
        _node_json(use)
        | {"recommendation": proposal.choice, "reservations": proposal.reservations, "scope": scope}
        | advice
    )


def _node_json(node: Node) -> dict[str, Any]:
    data: dict[str, Any] = {"id": node.id, "outcome": node.outcome, "reason": node.reason}
    children = [_node_json(child) for child in node.children]
    if node.level == "DFR":
        return data | {"criterion": children[0] if children else None}
    return data if node.level == "AC" else data | {"requirements" if node.level == "SIU" else "details": children}
