"""`vva check`: what is missing from a project, or inconsistent in it."""

from collections.abc import Iterator

from vva.assessment.assess import gaps_of
from vva.assessment.scope import misfits_of
from vva.documents.outline import read_outline
from vva.evidence.questions import as_problems, open_questions
from vva.process.submissions import unfit_to_accredit
from vva.project.acts import Member, office_words
from vva.project.database import Project
from vva.project.definition import Definition
from vva.project.state import ProjectState, read_state
from vva.project.stored_files import RECOVER, data_path, is_intact
from vva.project.tables import ResultTable, Run
from vva.support.errors import Problem
from vva.support.words import listing


def find_problems(project: Project) -> dict[str, list[Problem]]:
    """By kind; a kind without problems is left out."""
    state = read_state(project)
    found = {"flow-down": list(_flow_down(state.definition)), "evidence": list(altered_files(state)), "exposure": []}
    found["sections"] = list(_sections(state))
    for placed in state.definition.criteria():
        for kind, problem in gaps_of(state, placed):
            found[kind].append(problem)
    found["evidence"] += as_problems(open_questions(state))
    for use in state.definition.intended_uses:
        misfits = misfits_of(use, state.definition.vessels_in(state.definition.conditions_of(use)))
        found["evidence"] += [
            Problem(use.id, why.removesuffix("."), "correct the vessel or the range") for why in misfits
        ]
    asked_for = {problem.where for problem in found["evidence"]}
    held = {row.condition for row in state.evidence if state.standing(row) in ("active", "unconfirmed")}
    for name in (condition.id for condition in state.definition.conditions if condition.id not in held):
        if f"condition {name}" not in asked_for:
            found["evidence"].append(Problem(f"condition {name}", "has no runs", "import them"))
    return {kind: list(dict.fromkeys(problems)) for kind, problems in found.items() if problems}


def _flow_down(definition: Definition) -> Iterator[Problem]:
    def lacking(name: str, **parts: object) -> Iterator[Problem]:
        yield from (Problem(name, f"has no {key}", f"add '{key}' to it") for key, value in parts.items() if not value)

    yield from lacking("the project", intended_uses=definition.intended_uses)
    for use in definition.intended_uses:
        yield from lacking(use.id, statement=use.statement, requirements=use.requirements)
        for requirement in use.requirements:
            yield from lacking(requirement.id, text=requirement.text, details=requirement.details)
            for detail in requirement.details:
                yield from lacking(detail.id, text=detail.text, metric=detail.metric, criterion=detail.criterion)
                if criterion := detail.criterion:
                    yield from lacking(criterion.id, text=criterion.text, check=criterion.check)
    uses = definition.intended_uses
    covered = {c.id for use in uses for c in (*definition.conditions_of(use), *definition.apart_from(use))}
    if definition.intended_uses and (spare := [c.id for c in definition.conditions if c.id not in covered]):
        yield Problem(listing(spare), "no intended use covers this, so it is never judged", "list it under one")


def altered_files(state: ProjectState) -> Iterator[Problem]:
    stored: list[Run | ResultTable] = [*state.runs, *state.tables]
    for row in stored:
        if state.standing(row) == "active" and not is_intact(data_path(state.project, row)):
            yield Problem(row.source_name, "the project's copy is missing or was altered", RECOVER)


def _sections(state: ProjectState) -> Iterator[Problem]:
    definition, outline = state.definition, read_outline(state.project.folder)
    named = {
        "simulation.name": definition.simulation.name,
        "simulation.version": definition.simulation.version,
        "vessel.name": definition.fleet[0].label,
    }
    for key in ("version", "preparer", "sponsor", "distribution_statement"):
        named[f"documents.{key}"] = getattr(definition.documents, key)
    yield from (Problem(key, "is empty", "the title page shows it") for key, value in named.items() if not value)
    yield from (problem for problem in unfit_to_accredit(definition) if problem.where not in ("intended_uses", *named))
    for listed in definition.participants:
        office, enrolled = Member(listed.name, listed.role, listed.chair).office, state.roster.members.get(listed.name)
        if enrolled and enrolled.office != office:
            why = f"is listed as {office_words(office)}, but enrolled as {office_words(enrolled.office)}"
            hint = "the enrolment holds; correct the definition, or have the key enrolled anew"
            yield Problem(listed.name, why, hint)
    for roles in (("aa", "arp"), ("scp", "msp")):
        if not any(participant.role in roles for participant in definition.participants):
            yield Problem("participants", f"nobody has the role {listing(roles, last='or')}", "add them")
    for key in dict.fromkeys(key for document in outline.documents for key in document.narrative_keys):
        if key not in definition.narrative:
            yield Problem(f"narrative.{key}", "is empty", f"write {outline.prompts[key]}")
