"""The snapshot behind a document: all of the record that it was made from, as JSON."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from vva.assessment.result import MadeWith
from vva.process import document_order
from vva.process.proceedings import Proceedings
from vva.process.revisions import Revision
from vva.project.amendments import AMENDING, rewound
from vva.project.audit_log import Head
from vva.project.database import Project
from vva.project.definition import Definition
from vva.project.items import EVIDENCE_SETTINGS, Items, item, kind_of
from vva.project.judgements import with_settings
from vva.project.state import ProjectState, read_entries

Snapshot = dict[str, Any]


def take_snapshot(
    record: Proceedings, document: str, sections: Sequence[str], templates: Mapping[str, str]
) -> Snapshot:
    """That of a plan holds no evidence and no results."""
    state, reporting = record.state, document in document_order.WITH_RESULTS
    covered, definition = record.covers(document, sections), record.definition
    if not reporting:
        rules = {p.criterion.id: rules_of(p.criterion.settings) for p in definition.criteria()}
        narrative = {key: text for key, text in definition.narrative.items() if key in sections}
        images = tuple(image for image in definition.images if image.section in sections)
        definition = with_settings(definition, rules).model_copy(update={"narrative": narrative, "images": images})
    items = {n: value for n, value in record.items.items() if n in covered or kind_of(n) in document_order.EDITORIAL}
    return {
        "format": 1,
        "document": document,
        "log": {"id": state.head.id, "at": state.head.at, "hash": state.head.hash},
        "acts": len(state.acts),
        "made_with": MadeWith.here(state.edition).model_dump(),
        "items": items | {item("template", name): digest for name, digest in templates.items()},
        "definition": definition.model_dump(mode="json", exclude_defaults=True),
        "results": {name: s.result.model_dump(mode="json") for name, s in record.criteria.items()} if reporting else {},
    }


def rules_of(settings: Mapping[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if name not in EVIDENCE_SETTINGS}


def snapshot_bytes(snapshot: Snapshot) -> bytes:
    return json.dumps(snapshot, allow_nan=False).encode()


def read_snapshot(project: Project, revision: Revision) -> Snapshot:
    return dict(json.loads(revision.read(project, "json")))


def edition_in(snapshot: Snapshot) -> int:
    return int(snapshot["made_with"]["edition"]) if "made_with" in snapshot else 1


def state_then(now: ProjectState, snapshot: Snapshot) -> ProjectState:
    """The record as a report's snapshot saw it. Evidence is never deleted, and the log has all that was amended."""
    now = rewound(now, read_entries(now.project, after=snapshot["log"]["id"], actions=AMENDING))
    # The first release did not ask what evidence was of.
    unasked: dict[str, Any] = {} if "made_with" in snapshot else {"declared": {}, "critical": []}
    evidence = (rows for name, rows in snapshot["items"].items() if kind_of(name) == "evidence")
    held: Items = {label: values for rows in evidence for label, values in rows.items()}

    def as_then(rows: Sequence[Any]) -> list[Any]:
        paired = ((row, held.get(f"{row.noun} {row.id}")) for row in rows)
        standing = ("state", "reason", "code_version")
        values = ((row, {key: then[key] for key in standing}) for row, then in paired if then)
        return [type(row)(**row.model_dump() | unasked | then) for row, then in values]

    return replace(
        now.in_edition(edition_in(snapshot)),
        definition=Definition.model_validate(snapshot["definition"]),
        runs=as_then(now.runs),
        ready_statistics=as_then(now.ready_statistics),
        tables=as_then(now.tables),
        results={},
        acts=now.acts[: snapshot["acts"]],
        head=Head(**snapshot["log"]),
    )
