"""What `vva status` and the TUI need to know of a large project's runs, so that they need not read them.

It is a file beside the database, and no part of the record: nothing that computes, signs or verifies reads it.
"""

import json
from collections import Counter
from contextlib import suppress
from dataclasses import astuple
from typing import Any

from sqlalchemy import func
from sqlmodel import Session, col, select

from vva import __version__
from vva.assessment.assess import present_fingerprint
from vva.assessment.caveats import unjudged_channels
from vva.assessment.registry import check_of
from vva.checks import MODULE_OF
from vva.checks.judgement.votes import PANEL_VOTE
from vva.evidence.questions import Question, open_questions
from vva.process.proceedings import evidence_digests
from vva.project.amendments import AMENDING
from vva.project.database import Project, reading
from vva.project.definition import PlacedCriterion
from vva.project.state import ProjectState, state_in
from vva.project.tables import AuditEntry, Run
from vva.project.unread_runs import UnreadRuns
from vva.support.errors import VvaError
from vva.support.files import write_file

NAME = "overview.json"
# Fewer are read in a tenth of a second.
FEWEST_RUNS = 2000


def glance(project: Project) -> ProjectState:
    """For showing only. Without an overview that is up to date, every run is read."""
    with reading(project) as session:
        held = _held(project, session)
        if held is None:
            return state_in(session, project)
        state = state_in(session, project, runs=UnreadRuns(project, held["runs"]))
    known = held["known"] | {
        "questions": [Question(about, on, why, tuple(rows)) for about, on, why, rows in held["questions"]]
    }
    for name, value in (known | {"elemental conditions": set(held["elemental"])}).items():
        state.know(name, value)
    return state


def keep_overview(project: Project) -> None:
    """After a change. It only saves time, so it may fail."""
    with suppress(VvaError, OSError):
        with reading(project) as session:
            if (session.exec(select(func.max(Run.id))).one() or 0) < FEWEST_RUNS or _held(project, session):
                return
            mark, state = _mark(session), state_in(session, project)
        write_file(project.folder / NAME, json.dumps({"of": mark} | _overview(state)).encode(), durable=False)


def tally_of(state: ProjectState) -> dict[str, int]:
    """Of the runs that count, by source."""
    return state.kept("tally", lambda: Counter(run.source for run in state.runs if state.standing(run) == "active"))


def _overview(state: ProjectState) -> dict[str, Any]:
    criteria = filter(_rests_on_the_database, state.definition.criteria())
    known = {
        "fingerprints": {placed.criterion.id: present_fingerprint(state, placed) for placed in criteria},
        "evidence digests": evidence_digests(state),
        "unjudged": unjudged_channels(state),
        "tally": tally_of(state),
    }
    questions = list(map(astuple, open_questions(state)))
    return {
        "runs": len(state.runs),
        "known": known,
        "questions": questions,
        "elemental": sorted(state.elemental_conditions),
    }


def _rests_on_the_database(placed: PlacedCriterion) -> bool:
    """On its definition and evidence alone: not on ballots, on a file, or on whatever a lab's check may read."""
    criterion = placed.criterion
    built_in = criterion.check in MODULE_OF and criterion.check != PANEL_VOTE
    return built_in and "file" not in check_of(placed).settings.model_fields and not check_of(placed).uses


def _held(project: Project, session: Session) -> dict[str, Any] | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        held: dict[str, Any] = json.loads((project.folder / NAME).read_bytes())
        return held if held["of"] == _mark(session) else None
    return None


def _mark(session: Session) -> str:
    """It changes with every entry that can change the definition, the evidence or the edition."""
    changing = select(AuditEntry.hash).where(col(AuditEntry.action).in_((*AMENDING, "init", "adopt", "upgrade")))
    return f"{__version__} {session.exec(changing.order_by(col(AuditEntry.id).desc())).first()}"
