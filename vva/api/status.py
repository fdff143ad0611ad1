"""Where a project stands, or would. Reading a `Status` computes no statistic and writes nothing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from vva.assessment.assess import Standing, assess, evaluate_all, standings, stored_reductions
from vva.assessment.editions import latest_edition
from vva.assessment.passing_domain import PassingDomain, passing_domain
from vva.assessment.reductions import Reductions
from vva.assessment.result import outcome_label as outcome_label
from vva.assessment.rollup import WORDING, Node, recommend, roll_up
from vva.checks.judgement.ballots import Poll
from vva.checks.judgement.votes import informing, votes_of
from vva.evidence.questions import as_problems, as_warnings, open_questions
from vva.process.adoption import is_outdated
from vva.process.agenda import Agenda, agenda_of
from vva.process.changes import Difference, moved_outcomes
from vva.process.comments import Comment, comments_of
from vva.process.consequences import misfit_hulls
from vva.process.decisions import decisions_of
from vva.process.document_order import REPORT
from vva.process.overview import glance, keep_overview, tally_of
from vva.process.proceedings import Proceedings, proceedings_of
from vva.process.staleness import Stale, stale_things
from vva.process.voting import recommendation_poll, standing_confirmation
from vva.project.database import SCHEMA_REVISION, Project, stored_format, upgrade_warning
from vva.project.definition import Condition
from vva.project.state import ProjectState, read_state
from vva.project.stored_files import count_missing
from vva.project.tables import ResultTable, Run
from vva.support.errors import Problem
from vva.support.words import counted, listing


@dataclass(frozen=True)
class Status:
    state: ProjectState
    criteria: dict[str, Standing]
    uses: list[Node]

    @cached_property
    def record(self) -> Proceedings:
        return proceedings_of(self.state, self.criteria)

    @cached_property
    def agenda(self) -> Agenda:
        return agenda_of(self.record)

    @cached_property
    def stale(self) -> list[Stale]:
        return list(stale_things(self.record))

    @cached_property
    def conditions(self) -> dict[str, Condition]:
        return {condition.id: condition for condition in self.state.definition.conditions}

    @cached_property
    def questions(self) -> list[Problem]:
        """The open ones, each with the commands that answer it."""
        return as_problems(open_questions(self.state))

    @property
    def cautions(self) -> list[str]:
        scopes = ((d, d.scope.warning) for d in decisions_of(self.record) if d.scope and d.standing == "accredited")
        unexamined = (f"{d.use}, version {d.version}: {warning}" for d, warning in scopes if warning)
        return [*misfit_hulls(self.state.definition), *unexamined]

    def node(self, name: str) -> Node | None:
        return next((node for use in self.uses for node in use.walk() if node.id == name), None)

    def votes_informed_by(self, criterion: str) -> list[str]:
        definition = self.state.definition
        return [
            v.criterion.id
            for v in votes_of(definition)
            if any(p.criterion.id == criterion for p in informing(definition, v))
        ]

    def passing_domain(self, use: Node) -> PassingDomain | None:
        return passing_domain(self.state, use)

    def reservations_on(self, use: Node) -> tuple[str, ...]:
        return recommend(use).reservations

    @cached_property
    def comments(self) -> list[Comment]:
        return comments_of(self.state.roster.acts)

    def poll_on(self, use: Node) -> Poll | None:
        """The vote on its recommendation, while a report that covers it is in review."""
        report = self.record.in_review(REPORT)
        if report and use.id in report.issue.content["uses"]:
            return recommendation_poll(self.record, use.id, report)
        return None

    def standing_of(self, use: Node) -> list[str]:
        """What is proposed for an intended use, what the panel confirmed, and what the AA decided."""
        record, proposal = self.record, recommend(use)
        confirmed = standing_confirmation(record, use.id)
        lines = [f"{'The results support' if confirmed else 'Proposed, for the panel to confirm'}: {proposal.wording}."]
        if confirmed:
            lines.append(f"Confirmed by the panel: {WORDING[confirmed.choice]}. {confirmed.reason}".strip())
        for d in (decision for decision in decisions_of(record) if decision.use == use.id):
            decided = f"The AA on version {d.version}, {d.act.at[:10]}: {d.standing.replace('-', ' ')}."
            lines.append(f"{decided} {d.act.reason}".strip())
        return lines

    @property
    def due(self) -> list[str]:
        """The criteria that `vva assess` would compute."""
        return [name for name, standing in self.criteria.items() if standing.currency != "current"]

    @property
    def evidence(self) -> dict[str, int]:
        tally = tally_of(self.state)
        return {
            "model_runs": tally.get("model", 0),
            "simulation_runs": tally.get("simulation", 0),
            "ready_statistics": sum(self.state.standing(row) == "active" for row in self.state.ready_statistics),
            "result_tables": sum(self.state.standing(row) == "active" for row in self.state.tables),
        }

    @property
    def later_edition(self) -> str:
        latest = f"edition {latest_edition()}"
        if is_outdated(self.state):
            older = f"The project uses edition {self.state.edition} of the methods"
            return f"{older}, and a later one exists: {latest}. It mends known faults, and may change outcomes."
        accredited = (decision for decision in decisions_of(self.record) if decision.standing == "accredited")
        earlier = (d for d in accredited if d.letter_in(self.record).edition < self.state.edition)
        names = [f"{decision.use} for version {decision.version}" for decision in earlier]
        older = f"The accreditation of {listing(names)} rests on methods from before {latest}"
        return f"{older}, which may overturn its outcomes." if names else ""

    @cached_property
    def format_warnings(self) -> list[str]:
        stored = stored_format(self.state.project)
        return [] if stored == SCHEMA_REVISION else [upgrade_warning(stored)]

    @property
    def record_warnings(self) -> list[str]:
        return [f"act {act.id} does not count: {fault}; run 'vva verify'" for act, fault in self.state.roster.rejected]

    @property
    def warnings(self) -> list[str]:
        stored: list[Run | ResultTable] = [*self.state.runs, *self.state.tables]
        lost = count_missing(self.state.project, (row for row in stored if self.state.standing(row) == "active"))
        of_results = [warning for standing in self.criteria.values() for warning in standing.result.warnings]
        missing = f"{counted(lost, 'stored file')} behind these results cannot be found; see 'vva check'"
        asked = as_warnings(open_questions(self.state))
        return [*dict.fromkeys(of_results), *asked, *self.cautions, *self.record_warnings, *([missing] if lost else [])]

    @property
    def headline(self) -> str:
        simulation = self.state.definition.simulation
        apart = any(condition.is_apart for condition in self.state.definition.conditions)
        nouns = ("measured run" if apart else "model-test run", "simulation run", "ready statistic", "result table")
        held = [counted(count, noun) for count, noun in zip(self.evidence.values(), nouns, strict=True) if count]
        subject = f"{simulation.name} {simulation.version}".strip()
        conditions = counted(len(self.state.definition.conditions), "condition")
        return " · ".join(filter(None, [subject, conditions, *(held or ["no data yet"])]))


def status_of(state: ProjectState) -> Status:
    criteria = standings(state)
    return Status(state, criteria, roll_up(state, criteria))


def read_status(project: Project) -> Status:
    return status_of(read_state(project))


def shown_status(project: Project) -> Status:
    """For `vva status` and the TUI. Of a large project it reads no run."""
    return status_of(glance(project))


def assessed_status(project: Project, progress: Callable[[str], None] = lambda step: None) -> Status:
    """After computing and storing every result that is missing or out of date."""
    status = status_of(assess(project, progress=progress))
    keep_overview(project)
    return status


def supposed_status(
    project: Project, suppositions: Sequence[str], reductions: Reductions | None = None
) -> tuple[Status, list[Difference]]:
    """The outcomes under other criteria, and those that differ from the record's. Nothing is stored."""
    from vva.assessment.what_if import what_if

    state, reductions = read_state(project), reductions or stored_reductions(project)
    supposed, criteria = what_if(state, suppositions, reductions)
    moved = moved_outcomes(evaluate_all(state, reductions), criteria)
    return Status(supposed, criteria, roll_up(supposed, criteria)), moved
