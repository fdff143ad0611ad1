"""The documents' fonts. matplotlib ships them, so pages look the same on every machine and have Greek letters."""

from importlib.util import find_spec
from pathlib import Path

_FONTS = {
    "VVA Serif": ("STIXGeneral", "STIXGeneralBol", "STIXGeneralItalic", "STIXGeneralBolIta"),
    "VVA Sans": ("DejaVuSans", "DejaVuSans-Bold", "DejaVuSans-Oblique", "DejaVuSans-BoldOblique"),
    "VVA Mono": ("DejaVuSansMono",),
}
_FACES = ("", "font-weight: bold;", "font-style: italic;", "font-weight: bold; font-style: italic;")


def font_folder() -> Path:
    package = find_spec("matplotlib")
    assert package and package.origin
    return Path(package.origin).parent / "mpl-data" / "fonts" / "ttf"


def font_rules() -> str:
    return "".join(
        f'@font-face {{ font-family: "{family}"; src: url("{font_folder().as_uri()}/{name}.ttf"); {face} }}'
        for family, names in _FONTS.items()
        for name, face in zip(names, _FACES, strict=False)
    )
