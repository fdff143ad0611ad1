"""Commands by which participants act in the process. Their parameters are named as those of the rules are."""

from typing import Annotated

import typer

from vva.cli.signing import ReasonOption, act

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


@act(app)
def submit(document: DocumentArgument, reason: ReasonOption = "") -> None:
    """Freeze and sign the next revision of a document.

    Example: vva submit vv-plan --as "Simulation lead"
    """


@act(app)
def approve(document: DocumentArgument, reason: ReasonOption = "") -> None:
    """Approve the revision that is in review."""


@act(app, "return")
def send_back(document: DocumentArgument, reason: ReasonOption = "") -> None:
    """Return the revision that is in review, with comments."""


@act(app)
def review(reason: ReasonOption = "") -> None:
    """Record an in-progress review, with its findings."""


@act(app)
def vote(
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
) -> None:
    """Cast a signed ballot, in place of any earlier one.

    Example: vva vote SIU-1 additional-vv --reason "Too few runs in sea state 7."
    """


@act(app)
def confirm(use: UseArgument, reason: ReasonOption = "") -> None:
    """Confirm the recommendation that the panel carried."""


@act(app)
def decide(
    use: UseArgument,
    choice: Annotated[str, typer.Argument(metavar="accredit|deny|more")],
    reason: ReasonOption = "",
    excepted: Annotated[
        list[str] | None, typer.Option("--except", metavar="CONDITION", help="Leave it out of the accreditation.")
    ] = None,
    included: Annotated[
        list[str] | None,
        typer.Option(
            "--include", metavar="CONDITION", help="Take it in, though it lies outside the scope. Needs a reason."
        ),
    ] = None,
) -> None:
    """Decide on an intended use, and issue the decision letter."""


@act(app)
def revoke(
    use: UseArgument,
    reason: ReasonOption = "",
    version: Annotated[
        str, typer.Option("--code-version", metavar="V", help="If several versions are accredited.")
    ] = "",
) -> None:
    """End an accreditation."""


@act(app, signed=False)
def comment(
    target: Annotated[
        str, typer.Argument(metavar="TARGET", help="An id, CRITERION/CONDITION, DOCUMENT[/SECTION] or a narrative key.")
    ],
    text: Annotated[str, typer.Argument(metavar="TEXT")],
    assignee: Annotated[
        str, typer.Option("--action-for", metavar="NAME", help="Make it an action item for this participant.")
    ] = "",
    due: Annotated[str, typer.Option(metavar="YYYY-MM-DD")] = "",
) -> None:
    """Comment on a requirement, a result or a section.

    Example: vva comment vv-report/4.5 "Say why roll is low in beam seas." --action-for "Simulation lead"
    """


@act(app, signed=False)
def resolve(
    number: Annotated[int, typer.Argument(metavar="NUMBER")],
    choice: Annotated[str, typer.Argument(metavar="accepted|rejected|noted|done")],
    reason: ReasonOption = "",
) -> None:
    """Close a comment or an action item."""
