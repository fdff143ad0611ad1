"""What a change to the definition or a correction does to the record: what stops counting, goes stale or lapses."""

from dataclasses import dataclass, field

from vva.assessment.scope import misfits_of
from vva.evidence.questions import as_warnings, open_questions
from vva.process.decisions import decisions_of
from vva.process.proceedings import proceedings_of
from vva.process.rules import in_words
from vva.process.staleness import stale_things
from vva.project.definition import Definition
from vva.project.descriptions import PARTICULARS
from vva.project.state import ProjectState
from vva.support.errors import VvaError
from vva.support.grouping import grouped
from vva.support.words import listing


@dataclass(frozen=True)
class Consequences:
    """`warnings` are of what stops counting or lapses. What is `stale` needs only to be assessed or signed again."""

    warnings: list[str] = field(default_factory=list)
    stale: list[str] = field(default_factory=list)


def consequences(before: ProjectState, after: ProjectState) -> Consequences:
    asked = set(open_questions(before))
    warnings = as_warnings(question for question in open_questions(after) if question not in asked)
    warnings += [said for said in _cautions(after) if said not in _cautions(before)]
    warnings += [*_newly_described(before, after), *_no_longer_judged(before, after)]
    try:
        then, now = proceedings_of(before), proceedings_of(after)
    except VvaError:  # A check whose package is missing must not keep a definition from dropping it.
        return Consequences(warnings)
    accredited = {decision.act.id for decision in decisions_of(then) if decision.standing == "accredited"}
    warnings += [
        f"the accreditation of {d.use} for version {d.version} lapses, since {in_words(d.ended_by)} changed"
        for d in decisions_of(now)
        if d.act.id in accredited and d.standing == "lapsed"
    ]
    known = {stale.what for stale in stale_things(then)}
    return Consequences(warnings, list(dict.fromkeys(s.what for s in stale_things(now) if s.what not in known)))


def misfit_hulls(definition: Definition) -> list[str]:
    hulls = ((use, definition.vessels_in(definition.conditions_of(use))) for use in definition.intended_uses)
    return [misfit for use, vessels in hulls for misfit in misfits_of(use, vessels)]


def _cautions(state: ProjectState) -> list[str]:
    said = misfit_hulls(state.definition)
    for criterion in (
        placed.criterion for placed in state.definition.criteria() if placed.criterion.check == "attachment"
    ):
        lead, settings = f"the judgement of {criterion.id} stops counting", criterion.settings
        if "judged_sha256" in settings:
            remedy = f"if it has been judged as it is now, write 'judged_sha256: {settings.get('sha256')}'"
            said.append(f"{lead}, since {settings.get('file')} is not the file that was judged; {remedy}")
        if "judged_for" in settings:
            said.append(f"{lead}, since {settings['judged_for']}")
        if settings.get("code_version", "") not in ("", "any", state.definition.simulation.version):
            said.append(f"{lead}, since it is of version {settings['code_version']}")
    return said


def _no_longer_judged(before: ProjectState, after: ProjectState) -> list[str]:
    held = {row.condition for row in after.evidence if after.standing(row) == "active"}
    now = {use.id: {c.id for c in after.definition.conditions_of(use)} for use in after.definition.intended_uses}
    left = {
        use.id: [c.id for c in before.definition.conditions_of(use) if c.id in held and c.id not in now[use.id]]
        for use in before.definition.intended_uses
        if use.id in now
    }
    return [f"{use} no longer takes in the evidence of {listing(names)}" for use, names in left.items() if names]


def _newly_described(before: ProjectState, after: ProjectState) -> list[str]:
    held = dict.fromkeys(row.condition for row in before.evidence if before.standing(row) == "active")

    def added(condition: str) -> str:
        then, now = (state.described(condition, "model") for state in (before, after))
        return listing(key for key in PARTICULARS if key in now and key not in then and key != "water")

    return [
        f"the evidence of {listing(names)} is from now on taken to be of the {keys} that the definition gives it"
        for keys, names in grouped(held, added).items()
        if keys
    ]
