"""The process as plain data, for JSON."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from vva.process.agenda import Agenda
from vva.process.comments import Comment
from vva.process.decisions import decisions_of
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.process.staleness import Stale
from vva.project.acts import key_fingerprint
from vva.project.tables import Act


def process_json(record: Proceedings, agenda: Agenda, stale: Sequence[Stale]) -> dict[str, Any]:
    return {
        "phase": agenda.phase,
        "next": [
            {
                "roles": task.offices,
                "people": task.people,
                "what": task.what,
                "command": task.command,
                "optional": task.optional,
            }
            for task in agenda.tasks
        ],
        "stale": [asdict(found) for found in stale],
        "decisions": [
            {"use": d.use, "code_version": d.version, "standing": d.standing, "at": d.act.at, "reason": d.act.reason}
            for d in decisions_of(record)
        ],
    }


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
    own = act.values_of("id", "at", "kind", "participant", "role", "subject", "choice", "reason")
    return own | {"key": act.key and key_fingerprint(act.key)}
