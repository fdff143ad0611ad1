"""HTML laid out as PDF, with other documents bound in rather than laid out again."""

import contextlib
import io
import logging
import os
import platform
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Any

from vva.documents.fonts import font_rules
from vva.support.errors import VvaError

# fontTools stamps each embedded font with this, or else with the clock.
_FONT_EPOCH = "946684800"
_PANGO_FIXES = {
    "darwin": "run: brew install pango",
    "windows": "install MSYS2, run 'pacman -S mingw-w64-x86_64-pango' in it, and set WEASYPRINT_DLL_DIRECTORIES "
    "to its mingw64\\bin folder",
    "debian": "run: sudo apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0",
    "fedora": "run: sudo dnf install pango",
    "arch": "run: sudo pacman -S pango",
    "alpine": "run: sudo apk add pango",
}


class PangoMissing(VvaError):
    """PDF output is impossible here; everything else works."""


@dataclass(frozen=True)
class Pdf:
    content: bytes
    pages: int


@cache
def require_weasyprint() -> Any:
    try:
        # WeasyPrint prints its own advice on standard output, where it would spoil JSON.
        with contextlib.redirect_stdout(io.StringIO()):
            import weasyprint
    except OSError as error:
        why = "PDF output needs the Pango library, which is not installed"
        raise PangoMissing("", why, f"{pango_fix()}. Meanwhile '--format html' works") from error
    return weasyprint


def pango_fix() -> str:
    systems = [platform.system().lower()]
    with contextlib.suppress(OSError):
        release = platform.freedesktop_os_release()
        systems += [release["ID"], *release.get("ID_LIKE", "").split()]
    fixes = (_PANGO_FIXES[name] for name in systems if name in _PANGO_FIXES)
    return next(fixes, "install your system's package 'pango'")


def lay_out(html: str, enclosures: Mapping[str, Pdf], attached: tuple[str, bytes] | None = None) -> Pdf:
    """As PDF/A-3b, with a named file `attached`.

    Each enclosure takes the place of the blank pages that start at the anchor `enclosure-NAME`.
    """
    weasyprint = require_weasyprint()
    fonts, faces = _fonts()
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
    options: dict[str, Any] = {"pdf_variant": "pdf/a-3b"}
    source = weasyprint.HTML(string=html, url_fetcher=fetcher)
    laid_out = source.render(font_config=fonts, stylesheets=[faces], **options)
    if attached:
        dated = dict.fromkeys(("created", "modified"), datetime.fromisoformat(laid_out.metadata.created))
        about = {"description": "The record from which this document was made", "relationship": "Source"}
        options["attachments"] = [weasyprint.Attachment(string=attached[1], name=attached[0], **about, **dated)]
    os.environ["SOURCE_DATE_EPOCH"] = _FONT_EPOCH
    content = laid_out.write_pdf(**options)
    places = {
        index: enclosures[anchor.removeprefix("enclosure-")]
        for index, page in enumerate(laid_out.pages)
        for anchor in page.anchors
        if anchor.startswith("enclosure-")
    }
    return Pdf(_bound(content, places) if places else content, len(laid_out.pages))


def read_pdf(content: bytes) -> Pdf:
    from pypdf import PdfReader

    return Pdf(content, len(PdfReader(io.BytesIO(content)).pages))


def _bound(host: bytes, places: Mapping[int, Pdf]) -> bytes:
    from pypdf import PdfReader, PdfWriter

    # It warns that a copy has more objects than the original, which is its own doing and no fault.
    logging.getLogger("pypdf._writer").setLevel(logging.ERROR)
    writer = PdfWriter(clone_from=io.BytesIO(host), keep_initial_header=True)
    for index, enclosure in places.items():
        writer.merge(index, PdfReader(io.BytesIO(enclosure.content)), import_outline=False)
        for _ in range(enclosure.pages):
            writer.remove_page(index + enclosure.pages)
    bound = io.BytesIO()
    writer.write(bound)
    return bound.getvalue()


@cache
def _fonts() -> tuple[Any, Any]:
    weasyprint = require_weasyprint()
    from weasyprint.text.fonts import FontConfiguration

    configuration = FontConfiguration()
    return configuration, weasyprint.CSS(string=font_rules(), font_config=configuration)
