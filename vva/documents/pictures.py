"""The figures of a set of documents. Each is drawn once, and only if a page shows it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from vva.assessment.result import AnyFigure
from vva.documents.assets import data_address

if TYPE_CHECKING:
    from vva.documents.drawing import Drawing, ImageFormat

_PLACEHOLDER = re.compile(r'(?<=<img src=")figure:(\d+)(?=")')
_KINDS = {"svg": "image/svg+xml", "png": "image/png"}


@dataclass
class Pictures:
    format: "ImageFormat" = "svg"
    drawings: list["Drawing"] = field(default_factory=list)
    images: dict[int, str] = field(default_factory=dict)

    def add(self, figure: AnyFigure) -> list[tuple[str, str]]:
        """The title of each part, and the address that stands for it until `embedded`."""
        from vva.documents.figures import drawn

        parts = []
        for title, drawing in drawn(figure):
            parts.append((title, f"figure:{len(self.drawings)}"))
            self.drawings.append(drawing)
        return parts

    def exhibits(self, figures: Iterable[AnyFigure], suffix: str = "") -> list[dict[str, str]]:
        """Adds the figures, and gives their parts as a template takes them."""
        parts = ((title, image, figure.note) for figure in figures for title, image in self.add(figure))
        return [{"image": image, "title": title + suffix, "note": note} for title, image, note in parts]

    def embedded(self, html: str) -> str:
        return _PLACEHOLDER.sub(lambda found: self._image(int(found[1])), html)

    def _image(self, index: int) -> str:
        if index not in self.images and index < len(self.drawings):
            self.images[index] = data_address(self.drawings[index].image(self.format), _KINDS[self.format])
        return self.images.get(index, "")
