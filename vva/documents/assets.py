"""The pictures and styles that a page may embed. They come from the project or the package, and from nowhere else."""

import base64
import io
import mimetypes
import re
from pathlib import Path

from vva.project.definition import Image
from vva.project.state import ProjectState
from vva.project.stored_files import attachment_path, is_intact
from vva.support.decoding import read_text
from vva.support.errors import VvaError
from vva.support.installation import resource_folder

LARGEST_MB = 20
_MOST_PIXELS = 4000
_URL = re.compile(r"""url\(\s*["']?(?!data:|#)([^"')]+?)["']?\s*\)""")
_IMPORT = re.compile(r"@import\b")


def data_address(content: bytes, kind: str) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"


def own_file(folder: Path | None, name: str) -> Path | None:
    """In the project's templates. A link that leads out of the project is refused."""
    if folder is None:
        return None
    path = folder / "templates" / name
    if not path.resolve().is_relative_to(folder.resolve()):
        raise VvaError(path, "this lies outside the project, and is not read", "copy it into the project's templates")
    return path if path.is_file() else None


def style_sheet(folder: Path | None) -> str:
    """The project's own style.css comes after ours, so it need only say what differs."""
    sheet = (resource_folder("templates") / "style.css").read_text(encoding="utf-8")
    house_style = own_file(folder, "style.css")
    if house_style is None or house_style.resolve().parent == resource_folder("templates"):
        return sheet
    text = read_text(house_style).text

    def place(found: re.Match[str]) -> str:
        return f"{house_style}, line {text.count(chr(10), 0, found.start()) + 1}"

    def embedded(found: re.Match[str]) -> str:
        path = None if ":" in found[1] else own_file(folder, found[1])
        if path is None:
            raise VvaError(place(found), f"'{found[1]}' is not in the project's templates", "put the file there")
        return f'url("{data_address(path.read_bytes(), mimetypes.guess_type(path)[0] or "application/octet-stream")}")'

    if found := _IMPORT.search(text):
        raise VvaError(place(found), "a style sheet may not import another", "put its rules in this file")
    return f"{sheet}\n{_URL.sub(embedded, text)}".replace("</", "<\\/")


def logo(folder: Path | None) -> str:
    path = next(filter(None, (own_file(folder, f"logo.{ending}") for ending in ("png", "jpg", "jpeg", "svg"))), None)
    if path is None:
        return ""
    return data_address(path.read_bytes(), "image/svg+xml") if path.suffix == ".svg" else picture(path)


def narrative_image(state: ProjectState, image: Image) -> str:
    path = attachment_path(state.project, image.sha256, image.file)
    if not is_intact(path):
        raise VvaError(path, f"the stored copy of {image.file} is missing or was altered", "load the definition again")
    return picture(path)


def picture(path: Path) -> str:
    """Upright, in sRGB as PDF/A needs, and without the camera's metadata."""
    from PIL import Image as Pictures
    from PIL import ImageOps

    if path.stat().st_size > LARGEST_MB * 2**20:
        raise VvaError(path, f"the picture is larger than {LARGEST_MB} MB", "save it smaller")
    try:
        with Pictures.open(path, formats=("PNG", "JPEG", "GIF", "BMP", "TIFF")) as opened:
            kind = "JPEG" if opened.format in ("JPEG", "MPO") else "PNG"
            upright = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, SyntaxError, Pictures.DecompressionBombError) as error:
        raise VvaError(path, "this is not a picture that can be embedded", "save it as PNG or JPEG") from error
    flat = Pictures.new("RGB", upright.size, "white")
    flat.paste(upright, mask=upright)
    flat.thumbnail((_MOST_PIXELS, _MOST_PIXELS))
    content = io.BytesIO()
    flat.save(content, kind, quality=92)
    return data_address(content.getvalue(), f"image/{kind.lower()}")
