"""Commands by which participants act in the process."""

from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from vva.cli.signer import Actor, ReasonOption, act_command

if TYPE_CHECKING:
    from vva.process.motion import Rule

app = typer.Typer()

DocumentArgument = Annotated[
    str,
    typer.Argument(
        metavar="DOCUMENT",
        help="designation-request, accreditation-plan, configuration-management-plan, vv-plan, vv-report, "
        "accreditation-report or recommendation-letter.",
    ),
]
UseArgument = Annotated[str, typer.Argument(metavar="SIU", help="The id of an intended use.")]


@app.command()
@act_command()
def submit(actor: Actor, document: DocumentArgument, reason: ReasonOption = "") -> "Rule":
    """Freeze and sign the next revision of a document.

    Example: vva submit vv-plan --as "Simulation lead"
    """
    from vva.workflows.acting import submission

    return submission(actor.project, actor.name, document, reason)


@app.command()
@act_command()
def approve(actor: Actor, document: DocumentArgument, reason: ReasonOption = "") -> "Rule":
    """Approve the revision that is in review."""
    from vva.process.control import approve

    return partial(approve, by=actor.name, document=document, reason=reason)


@app.command("return")
@act_command()
def send_back(actor: Actor, document: DocumentArgument, reason: ReasonOption = "") -> "Rule":
    """Return the revision that is in review, with comments."""
    from vva.process.control import send_back

    return partial(send_back, by=actor.name, document=document, reason=reason)


@app.command()
@act_command()
def review(actor: Actor, reason: ReasonOption = "") -> "Rule":
    """Record an in-progress review, with its findings."""
    from vva.process.control import hold_review

    return partial(hold_review, by=actor.name, reason=reason)


@app.command()
@act_command()
def vote(
    actor: Actor,
    subject: Annotated[str, typer.Argument(metavar="SUBJECT", help="A panel-vote criterion, or an intended use.")],
    choice: Annotated[
        str,
        typer.Argument(
            metavar="CHOICE",
            help="yes, no or abstain. On an intended use, yes is the proposed recommendation; or name one of "
            "use-as-is, use-with-modifications, additional-vv and do-not-use.",
        ),
    ],
    reason: ReasonOption = "",
) -> "Rule":
    """Cast a signed ballot, in place of any earlier one.

    Example: vva vote SIU-1 additional-vv --reason "Too few runs in sea state 7."
    """
    from vva.process.voting import vote

    return partial(vote, by=actor.name, subject=subject, choice=choice.lower(), reason=reason)


@app.command()
@act_command()
def confirm(actor: Actor, use: UseArgument, reason: ReasonOption = "") -> "Rule":
    """Confirm the recommendation that the panel carried."""
    from vva.process.voting import confirm

    return partial(confirm, by=actor.name, use=use, reason=reason)


@app.command()
@act_command()
def decide(
    actor: Actor,
    use: UseArgument,
    decision: Annotated[str, typer.Argument(metavar="accredit|deny|more")],
    reason: ReasonOption = "",
    excepted: Annotated[
        list[str] | None, typer.Option("--except", metavar="CONDITION", help="Leave it out of the accreditation.")
    ] = None,
) -> "Rule":
    """Decide on an intended use, and issue the decision letter."""
    from vva.process.decisions import decide

    return partial(decide, by=actor.name, use=use, choice=decision.lower(), reason=reason, excepted=excepted or ())


@app.command()
@act_command()
def revoke(
    actor: Actor,
    use: UseArgument,
    reason: ReasonOption = "",
    code_version: Annotated[str, typer.Option(metavar="V", help="If several versions are accredited.")] = "",
) -> "Rule":
    """End an accreditation."""
    from vva.process.decisions import revoke

    return partial(revoke, by=actor.name, use=use, reason=reason, version=code_version)


@app.command()
@act_command(signed=False)
def comment(
    actor: Actor,
    target: Annotated[
        str, typer.Argument(metavar="TARGET", help="An id, CRITERION/CONDITION, DOCUMENT[/SECTION] or a narrative key.")
    ],
    text: Annotated[str, typer.Argument(metavar="TEXT")],
    action_for: Annotated[str, typer.Option(metavar="NAME", help="Make it an action item for this participant.")] = "",
    due: Annotated[str, typer.Option(metavar="YYYY-MM-DD")] = "",
) -> "Rule":
    """Comment on a requirement, a result or a section.

    Example: vva comment vv-report/4.5 "Say why roll is low in beam seas." --action-for "Simulation lead"
    """
    from vva.workflows.acting import remark

    return remark(actor.project, actor.name, target, text, assignee=action_for, due=due)


@app.command()
@act_command(signed=False)
def resolve(
    actor: Actor,
    number: Annotated[int, typer.Argument(metavar="NUMBER")],
    disposition: Annotated[str, typer.Argument(metavar="accepted|rejected|noted|done")],
    reason: ReasonOption = "",
) -> "Rule":
    """Close a comment or an action item."""
    from vva.process.comments import resolve

    return partial(resolve, by=actor.name, number=number, disposition=disposition.lower(), reason=reason)
