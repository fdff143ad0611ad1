"""What a screen, a list or a menu asks of the app. They post these, and so need not know it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from textual.message import Message

from vva.api.shapes import AnyFigure, Revision

# The subject of a row of the runs, or of the log, is one of these and its number.
RUN, ENTRY = "run ", "entry "


@dataclass
class RunAction(Message):
    """One of the app's, named as in a key binding."""

    action: str


@dataclass
class OpenFolder(Message):
    folder: Path
    build_demo: bool


@dataclass
class OfferMenu(Message):
    """What can be done about these, and with `general` or no subject also about the project as a whole."""

    subjects: Sequence[str]
    general: bool = False


@dataclass
class CommentOn(Message):
    subject: str


@dataclass
class GoTo(Message):
    subject: str


@dataclass
class OpenEvidence(Message):
    criterion: str
    condition: str | None = None


@dataclass
class OpenRuns(Message):
    condition: str
    channel: str = ""


@dataclass
class ShowOutside(Message):
    """In the desktop's viewer: a revision, or the figures or the document that belong to a subject."""

    subject: str | Revision


@dataclass
class ShowFigures(Message):
    title: str
    figures: Callable[[], Sequence[AnyFigure]]
