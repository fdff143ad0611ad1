"""Opening a PDF or a full figure in the desktop's viewer."""

from collections.abc import Callable, Sequence
from pathlib import Path

from vva.api.shapes import AnyFigure, Revision
from vva.support.files import write_file
from vva.tui.jobs import Progress
from vva.tui.outside import open_outside
from vva.tui.session import Session


async def show_file(session: Session, path: Path) -> None:
    if open_outside(path):
        return session.say(f"Opened {path.name} in your viewer.")
    await session.show("There is no desktop here to show it", f"The file is\n{path.absolute()}")


async def show_revision(session: Session, revision: Revision) -> None:
    """A checked copy, so that a viewer that saves its annotations cannot alter what was issued."""
    copy = session.scratch / revision.path(session.project, "pdf").name
    write_file(copy, revision.read(session.project, "pdf"))
    await show_file(session, copy)


async def show_figures_of(session: Session, subject: str) -> None:
    if figures := session.view.figures_of(subject):
        return await show_figures(session, subject, lambda: figures)
    session.say("There is no figure or document for this.")


async def show_figures(session: Session, title: str, figures: Callable[[], Sequence[AnyFigure]]) -> None:
    def drawn(progress: Progress) -> Path:
        path = session.scratch / f"figure-{len(list(session.scratch.iterdir())) + 1}.html"
        write_file(path, session.view.figure_page(title, figures()).encode())
        return path

    await show_file(session, await session.jobs.run("Drawing", drawn))
