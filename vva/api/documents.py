"""What is written for others to read: drafts of the documents, and the results as a table."""

from collections.abc import Callable
from pathlib import Path

from vva.assessment.assess import assess, standings
from vva.documents.drafts import write_documents as write_documents
from vva.exchange.results import result_rows, results_csv, results_workbook
from vva.process.known_faults import under_the_latest
from vva.process.proceedings import proceedings_of
from vva.process.revisions import require_outside_issued
from vva.project.database import Project
from vva.support.errors import VvaError
from vva.support.files import write_file


def export_results(project: Project, out: Path, warn: Callable[[list[str]], None]) -> list[Path]:
    """Assesses first, if that is needed."""
    require_outside_issued(project, out)
    if out.suffix.lower() not in (".xlsx", ".csv"):
        raise VvaError(out, "results are written as Excel or CSV", "give the file the ending .xlsx or .csv")
    state = assess(project)
    definition, found = state.definition, standings(state)
    about: dict[str, object] = {"project": definition.name, "synthetic data": definition.synthetic}
    about |= {"marking": definition.documents.marking, "simulation": definition.simulation.name}
    about |= {"version": definition.simulation.version, "head of the log": state.head.hash}
    warn(later := under_the_latest(proceedings_of(state, found)))
    rows, methods = list(result_rows(definition, found)), {"edition": state.edition, "later_edition": " ".join(later)}
    if out.suffix.lower() == ".csv":
        write_file(out, results_csv(rows, methods))
    else:
        write_file(out, results_workbook(rows, about | methods))
    return [out]
