"""The documents under control: their order, and the items of the record on which each rests."""

from collections.abc import Iterable

from vva.project.consistency import unknown
from vva.project.items import FLOW_DOWN, LIMITS, item
from vva.support.errors import refuse

REQUEST, PLAN, CM_PLAN = "designation-request", "accreditation-plan", "configuration-management-plan"
VV_PLAN, VV_REPORT, REPORT = "vv-plan", "vv-report", "accreditation-report"
LETTER, DECISION = "recommendation-letter", "decision-letter"

TITLES = {
    REQUEST: "Designation Request",
    PLAN: "Accreditation Plan",
    CM_PLAN: "Configuration Management Plan",
    VV_PLAN: "V&V Plan",
    VV_REPORT: "V&V Report",
    REPORT: "Accreditation Report",
    LETTER: "Recommendation Letter",
    DECISION: "Decision Letter",
}
# Each is submitted only once this other one is approved.
FOLLOWS = {PLAN: REQUEST, CM_PLAN: REQUEST, VV_PLAN: PLAN, VV_REPORT: VV_PLAN, REPORT: VV_REPORT, LETTER: REPORT}
WITH_RESULTS = (VV_REPORT, REPORT, LETTER)
# Printed, and so shown by `vva diff`, but no approval goes stale for them.
EDITORIAL = ("title page", "participant", "template")

# With the intended use itself, a change to these ends an accreditation.
CAVEATS = (item("section", "assumptions"), item("section", "limitations"))

_SUBJECT = ("project", "simulation", "vessel")
_PLANNED = (*_SUBJECT, *FLOW_DOWN, *LIMITS)
_REPORTED = (*_PLANNED, "attachment", "manoeuvring model", "evidence", "result")
KINDS = {
    REQUEST: (*_SUBJECT, "intended use"),
    CM_PLAN: _SUBJECT,
    PLAN: _PLANNED,
    VV_PLAN: _PLANNED,
    # The ARP's votes are not the proponent's work, and must not make its report stale.
    VV_REPORT: _REPORTED,
    REPORT: (*_REPORTED, "vote"),
    LETTER: (*_REPORTED, "vote", "recommendation"),
    # It states only what was signed.
    DECISION: _SUBJECT,
}
_BUILDS_ON = {VV_PLAN: (PLAN,), VV_REPORT: (PLAN, VV_PLAN), REPORT: (PLAN, VV_REPORT), LETTER: (REPORT,)}


def named_items(document: str, sections: Iterable[str]) -> set[str]:
    """What a document rests on beyond its `KINDS`: its own text, and the approved revisions of other documents."""
    earlier = (item("approved revision", name) for name in _BUILDS_ON.get(document, ()))
    return {*earlier, *(CAVEATS if document in (REPORT, LETTER) else ()), *(item("section", key) for key in sections)}


def require_document(name: str, known: Iterable[str] = TITLES) -> None:
    refuse(unknown("document", name, list(known), "DOCUMENT"))
