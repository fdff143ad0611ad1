"""The files that a name with `*` or `?` stands for. No shell on Windows works that out for a program."""

import glob
from pathlib import Path

from vva.support.errors import VvaError
from vva.support.words import counted, listing


def matching(pattern: Path, *, any_case: bool = False, recursive: bool = False, folder: Path = Path()) -> list[Path]:
    """In order of name. A relative `pattern` starts from `folder`."""
    # Folders that exist as written are not searched for: a server or a share cannot be listed, nor can some parents.
    parts = list(pattern.parts)
    if pattern.anchor:
        folder /= parts.pop(0)
    while len(parts) > 1 and (folder / parts[0]).is_dir():
        folder /= parts.pop(0)
    rest = "/".join(parts)
    # Brackets are a choice of characters, or failing that a part of the name.
    spellings = [rest] if "[" in rest else []
    spellings.append("".join(_spelt(character, any_case) for character in rest))
    for wanted in spellings:
        names = glob.glob(wanted, root_dir=folder, recursive=recursive)  # noqa: PTH207 - Path.glob takes hidden files
        found = sorted((folder / name for name in names), key=Path.as_posix)
        if files := [path for path in found if path.is_file()]:
            return files
    return []


def at_home(name: Path) -> Path:
    """Only `~` itself, since Excel's lock files start with one too."""
    return name.expanduser() if name.parts[:1] == ("~",) else name


def expanded(name: Path) -> list[Path]:
    """As a Unix shell has it: a name that matches nothing stays as it is, for its reader to miss."""
    name = at_home(name)
    wild = any(sign in str(name) for sign in "*?[") and not name.exists()
    return (matching(name) if wild else []) or [name]


def the_one_file(name: Path, hint: str = "name one of them") -> Path:
    found = expanded(name)
    if len(found) > 1:
        names = listing(path.name for path in found)
        raise VvaError(name, f"one file is wanted, and this matches {counted(len(found), 'file')}: {names}", hint)
    return found[0]


def _spelt(character: str, any_case: bool) -> str:
    if any_case and character.isascii() and character.isalpha():
        return f"[{character.lower()}{character.upper()}]"
    return "[[]" if character == "[" else character
