"""Figures at full size, as a page for a browser."""

from collections.abc import Sequence

from vva.assessment.result import AnyFigure
from vva.documents.html import rendered
from vva.documents.pictures import Pictures
from vva.project.state import ProjectState


def figure_page(state: ProjectState, title: str, figures: Sequence[AnyFigure]) -> str:
    pictures = Pictures()
    shown = [
        {"image": image, "title": part, "note": figure.note}
        for figure in figures
        for part, image in pictures.add(figure)
    ]
    project = state.definition.model_dump(include={"name", "synthetic", "documents"})
    return pictures.embedded(
        rendered(state.project.folder, "figures.html", {"project": project, "title": title, "figures": shown})
    )
