"""Where a project stands, as text."""

import shutil
import sys
import textwrap

from vva import api
from vva.cli.output import say
from vva.support.words import listing


def print_status(found: "api.status.Status", *, process: bool = False, advice: bool = False) -> None:
    definition = found.state.definition
    say(f"{definition.name} (synthetic data)" if definition.synthetic else definition.name)
    _wrapped("", found.headline)
    for use in found.uses:
        say()
        _print_use(found, use, advice)
    if not found.uses:
        say("No intended use is defined.")
    if found.later_edition:
        say()
        _wrapped("", f"{found.later_edition} 'vva methods' shows which.")
    if process:
        _print_process(found)


def _print_use(found: "api.status.Status", use: "api.status.Node", advice: bool) -> None:
    _wrapped(f"{api.status.outcome_label(use.outcome)}  {use.id}  ", use.text)
    for leaf in use.leaves():
        _wrapped(f"  {api.status.outcome_label(leaf.outcome):<14}  {leaf.id}  ", leaf.reason)
        if advice and leaf.standing:
            result = leaf.standing.result
            advised = [(c.id, one.name, one.advice) for c in result.conditions for one in c.channels if one.advice]
            remedies = [f"{condition}, {name}: {said.remedy}" for condition, name, said in advised if said.remedy]
            for line in (*result.advice, *remedies):
                _wrapped("      - ", line)
    first, *later = found.standing_of(use)
    _wrapped("  ", first)
    for reservation in found.reservations_on(use) if use.outcome == "pass" else ():
        _wrapped("    - ", reservation)
    for line in later:
        _wrapped("  ", line)
    if advice and (domain := found.passing_domain(use)):
        _wrapped("  Proposed limitation: ", domain.limitation or "none; every condition passes.")
        for gap in domain.untested:
            _wrapped("  No test covers ", f"{gap}.")


def _print_process(found: "api.status.Status") -> None:
    if found.questions:
        say("\nOpen questions:")
        for question in found.questions:
            _wrapped("  - ", f"{question.where}: {question.why}")
            _wrapped("      ", question.hint)
    if found.stale:
        say("\nStale:")
        for stale in found.stale:
            _wrapped("  - ", str(stale))
    say(f"\nPhase: {found.agenda.phase}.{' Next:' if found.agenda.tasks or found.due else ''}")
    if found.due:
        _wrapped("  - ", f"Anyone may compute {listing(found.due)}")
        say("      vva assess")
    for task in found.agenda.tasks:
        _wrapped("  - ", f"{task.who[:1].upper()}{task.who[1:]} {'may' if task.optional else 'must'} {task.what}")
        say(f"      {task.command}")


def _wrapped(lead: str, text: str) -> None:
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else 10**6
    say(textwrap.fill(text, max(width, 60), initial_indent=lead, subsequent_indent=" " * min(len(lead), 30)) or lead)
