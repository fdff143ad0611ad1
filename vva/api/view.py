"""One reading of a project, for a front end that stays open, and all that it may ask of that reading."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from vva.api.status import Status, shown_status
from vva.assessment.assess import Standing, stored_reductions
from vva.assessment.check import Family
from vva.assessment.reductions import Reductions
from vva.assessment.registry import check_of
from vva.assessment.result import AnyFigure, Plot, PlotFigure
from vva.assessment.what_if import Dial, dials_of
from vva.documents.outline import read_outline
from vva.process.adoption import is_outdated
from vva.project.audit_log import ACTING_USER
from vva.project.database import Project
from vva.project.definition_store import Change
from vva.project.run_kinds import KINDS
from vva.project.state import has_moved_on, read_details, read_headings
from vva.project.tables import AuditEntry, EvidenceRow, Run
from vva.project.unread_runs import UnreadRuns

_MOST_RUNS = 10_000


@dataclass(frozen=True)
class View:
    """`prompts` say what each section of text should give."""

    status: Status
    log: Sequence[AuditEntry]
    prompts: Mapping[str, str]

    def has_moved_on(self) -> bool:
        return has_moved_on(self.status.state)

    def details_of(self, entry: AuditEntry) -> list[dict[str, Any]]:
        """`log` is without them."""
        return read_details(self.status.state.project, entry)

    def evidence_of(self, condition: str) -> tuple[list[EvidenceRow], int]:
        """Of one condition or of all, with the number of earlier runs that are left out as too many to list."""
        state, runs = self.status.state, self.status.state.runs
        if isinstance(runs, UnreadRuns):
            unread = runs
            runs = state.kept(
                f"runs of {condition}",
                lambda: unread.of_condition(condition) if condition else unread.latest(_MOST_RUNS),
            )
        every: list[EvidenceRow] = [*runs, *state.ready_statistics, *state.tables]
        return [row for row in every if condition in ("", row.condition)], 0 if condition else len(state.runs) - len(
            runs
        )

    def has_older_edition(self) -> bool:
        return is_outdated(self.status.state)

    def criteria_of(self, family: Family) -> list[Standing]:
        return [standing for standing in self.status.criteria.values() if check_of(standing.placed).family == family]

    def dials(self) -> list[Dial]:
        return dials_of(self.status.state)

    def reductions(self) -> Reductions:
        """To be kept from one `supposed_status` to the next, which then reads no run twice."""
        return stored_reductions(self.status.state.project)

    def figures_of(self, subject: str) -> list[AnyFigure]:
        """Of a line of the flow-down, or of CRITERION/CONDITION."""
        status = self.status
        if node := status.node(subject):
            if node.level == "SIU" and (domain := status.passing_domain(node)) and domain.figure:
                return [domain.figure]
            standing = node.decisive().standing
            return list(standing.result.figures) if standing else []
        name = next((name for name in status.criteria if subject.startswith(f"{name}/")), None)
        figures = list(status.criteria[name].result.figures) if name else []
        condition = subject.removeprefix(f"{name}/")
        narrowed: list[AnyFigure] = []
        for figure in (figure for figure in figures if isinstance(figure, PlotFigure)):
            if plots := tuple(plot for plot in figure.plots if plot.condition == condition):
                narrowed.append(figure.model_copy(update={"plots": plots}))
        return narrowed or figures

    def figure_page(self, title: str, figures: Sequence[AnyFigure]) -> str:
        from vva.documents.figure_page import figure_page

        return figure_page(self.status.state, title, figures)

    def run_plot(self, run: Run, channel: str) -> Plot:
        from vva.documents.run_plots import run_plot

        return run_plot(self.status.state, run, channel)


def read_view(project: Project) -> View:
    status = shown_status(project)
    # Worked out now, off the thread that draws the screen.
    _ = status.agenda, status.stale, status.questions, status.record.digests
    return View(status, read_headings(project), read_outline(project.folder).prompts)


def log_as(name: str) -> None:
    """Whom the log names for what this task goes on to change."""
    ACTING_USER.set(name)


def channel_to_show(run: Run, wanted: str) -> str:
    return next(name for name in (wanted, *KINDS[run.kind].required, *run.channels) if name in run.channels)


def change_in_words(detail: Mapping[str, Any]) -> str:
    """One of the details of an entry in the log."""
    if "before" in detail:
        return str(Change(**detail))
    after = detail.get("after")
    said = [after[key] for key in ("source_name", "outcome", "reason") if isinstance(after, dict) and after.get(key)]
    return f"{detail.get('kind')} {detail.get('key')}" + "".join(f": {text}" for text in said)
