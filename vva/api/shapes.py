"""The shapes in which the api answers, and the plain words for them, for a front end to show."""

# ruff: noqa: F401
from vva.assessment.assess import Standing
from vva.assessment.check import Family
from vva.assessment.domain import in_words, outcome_grids
from vva.assessment.reductions import Reductions
from vva.assessment.result import (
    SIGNS,
    AnyFigure,
    Cell,
    ChannelResult,
    CheckResult,
    Comparison,
    ConditionResult,
    DomainFigure,
    Figure,
    Plot,
    PlotFigure,
    Series,
    Table,
    outcome_label,
)
from vva.assessment.rollup import Node
from vva.assessment.what_if import Dial
from vva.documents.issues import standing_words
from vva.process.agenda import Task
from vva.process.changes import Difference
from vva.process.comments import Comment
from vva.process.document_order import DECISION, LETTER, REPORT, TITLES
from vva.process.revisions import Revision
from vva.process.signing import Pending
from vva.process.staleness import Stale
from vva.process.voting import tally_words
from vva.project.database import Project
from vva.project.definition import Condition
from vva.project.items import spoken
from vva.project.reading import Reading
from vva.project.state import SOURCE_WORDS
from vva.project.tables import AuditEntry, EvidenceRow, ReadyStatistic, ResultTable, Run
from vva.support.errors import Problem
from vva_analysis.estimate import Estimate
