"""The shapes in which the api answers, and the plain words for them, for a front end to show."""

from vva.assessment.result import Table as Table
from vva.assessment.result import outcome_label as outcome_label
from vva.assessment.rollup import Node as Node
from vva.process.changes import Difference as Difference
from vva.project.database import Project as Project
from vva.project.reading import Reading as Reading
from vva.project.tables import EvidenceRow as EvidenceRow
