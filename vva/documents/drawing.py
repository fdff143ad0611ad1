"""What all drawings share: their style, their marks, and how they reach a page."""

import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal

import matplotlib.figure
import matplotlib.style

from vva.support.words import printable

ImageFormat = Literal["svg", "png"]

WIDTH_IN = 6.7
# Marker, colour and fill: each outcome differs in shape too, for greyscale and colour-blind readers.
MARKS = {
    "pass": ("o", "#14375a", "#14375a"),
    "fail": ("X", "#c23b00", "#c23b00"),
    "null": ("s", "#7a6400", "white"),
}
_STYLE = {
    "font.size": 7,
    "font.family": "DejaVu Sans",
    "text.parse_math": False,
    "svg.hashsalt": "vva",
    "axes.linewidth": 0.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "legend.frameon": False,
    **{f"{axis}tick.major.{name}": size for axis in "xy" for name, size in (("width", 0.5), ("size", 2))},
}
_UNDATED: dict[str, dict[str, None]] = {"svg": {"Date": None, "Creator": None}, "png": {"Software": None}}


class Canvas(matplotlib.figure.Figure):
    def _repr_png_(self) -> bytes:
        """By itself, Jupyter shows a figure only once pyplot is in use."""
        content = io.BytesIO()
        self.savefig(content, format="png", dpi=130)
        return content.getvalue()


@dataclass(frozen=True)
class Drawing:
    draw: Callable[[matplotlib.figure.Figure], None]
    height_in: float

    def image(self, format: ImageFormat) -> bytes:
        content = io.BytesIO()
        with self._drawn() as canvas:
            canvas.savefig(content, format=format, dpi=200, metadata=_UNDATED[format])
        return content.getvalue()

    def figure(self, title: str) -> Canvas:
        with self._drawn() as canvas:
            canvas.set_label(title)
            canvas.suptitle(printable(title), x=0.01, ha="left", fontweight="bold")
            # Ticks take their style when they are first drawn.
            canvas.draw_without_rendering()
        return canvas

    @contextmanager
    def _drawn(self) -> Iterator[Canvas]:
        # The user's own matplotlib settings must not reach a document.
        with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing")
            canvas = Canvas(figsize=(WIDTH_IN, self.height_in), layout="constrained")
            self.draw(canvas)
            yield canvas


def even_slices(count: int, most: int) -> list[slice]:
    parts = -(-count // most)
    return [slice(count * part // parts, count * (part + 1) // parts) for part in range(parts)]
