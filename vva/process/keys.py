"""A participant's Ed25519 key, in a file of their own that a passphrase protects. No project holds a private key."""

import json
import os
import re
import secrets
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from vva.project.acts import Member, key_fingerprint
from vva.project.database import Project
from vva.support.decoding import read_text
from vva.support.errors import VvaError
from vva.support.files import replacing, require_file, write_file

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
    from cryptography.hazmat.primitives.ciphers.aead import AESGCM

SCRYPT_COST = {"n": 2**15, "r": 8, "p": 3}
_SHORTEST_PASSPHRASE = 8
_PUBLIC = re.compile(r"vva-ed25519\s+([0-9a-fA-F]{64})\s+(\S.*)")


@dataclass(frozen=True)
class NewKey:
    private: "Ed25519PrivateKey"
    public: str
    file: Path

    @property
    def public_file(self) -> Path:
        return self.file.with_suffix(".pub")


def own_folder() -> Path:
    from platformdirs import user_config_path

    return Path(os.environ.get("VVA_KEYS") or user_config_path("vva", appauthor=False) / "keys").expanduser()


def folder_beside(project: Project) -> Path:
    """Where a sample's throwaway keys go."""
    folder = project.folder.resolve()
    return folder.with_name(f"{folder.name}-keys")


def key_folders(project: Project, named: Path | None = None) -> list[Path]:
    return [named] if named else [own_folder(), folder_beside(project)]


def new_key(name: str, passphrase: str, folder: Path) -> NewKey:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

    name = " ".join(name.split())
    if not name:
        raise VvaError("NAME", "a key needs its owner's name", "give it as the definition lists it")
    if len(passphrase) < _SHORTEST_PASSPHRASE:
        raise VvaError("", f"a passphrase needs at least {_SHORTEST_PASSPHRASE} characters", "use several words")
    resolved = folder.resolve()
    if any(Project(place).exists for place in (resolved, *resolved.parents)):
        hint = "name a folder of your own with --keys"
        raise VvaError(folder, "a private key must not be kept inside a project", hint)
    private = Ed25519PrivateKey.generate()
    public = private.public_key().public_bytes_raw().hex()
    sealed: dict[str, Any] = {"format": 1, "name": name, "public": public, "scrypt": SCRYPT_COST}
    sealed |= {"salt": secrets.token_hex(16), "nonce": secrets.token_hex(12)}
    cipher, nonce = _cipher(sealed, passphrase), bytes.fromhex(sealed["nonce"])
    sealed["secret"] = cipher.encrypt(nonce, private.private_bytes_raw(), public.encode()).hex()
    stem = re.sub(r"\W+", "-", name.casefold()).strip("-")[:40]
    key = NewKey(private, public, folder / f"{stem}-{key_fingerprint(public)[:9]}.key")
    with replacing(key.file) as partial:
        partial.touch(mode=0o600)
        partial.write_text(json.dumps(sealed, indent=1))
    write_file(key.public_file, f"vva-ed25519 {public} {name}\n".encode())
    return key


def read_public(path: Path) -> tuple[str, str]:
    """The owner's name and the public key."""
    require_file(path, limit_mb=1)
    found = _PUBLIC.findall(read_text(path).text)
    if len(found) != 1:
        hint = "give the .pub file that 'vva key new' wrote; never send the .key file"
        raise VvaError(path, "this is not one public key", hint)
    key, owner = found[0]
    return " ".join(owner.split()), key.lower()


def held_keys(folders: Iterable[Path]) -> dict[str, Path]:
    """The private key files in these folders, by their public key."""
    return {sealed["public"]: path for folder in folders for path, sealed in _key_files(folder)}


def key_file(who: Member, folders: list[Path]) -> Path:
    path = held_keys(folders).get(who.key)
    if path is None:
        why = f"the key of {who.name} ({key_fingerprint(who.key)}) is not here"
        hint = "name its folder with --keys or $VVA_KEYS; if it is lost, make a new one and have it enrolled"
        raise VvaError(" and ".join(map(str, folders)), why, hint)
    return path


def unlock(path: Path, passphrase: str) -> "Ed25519PrivateKey":
    from cryptography.exceptions import InvalidTag
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

    try:
        sealed = json.loads(read_text(path).text)
        nonce, secret = bytes.fromhex(sealed["nonce"]), bytes.fromhex(sealed["secret"])
        raw = _cipher(sealed, passphrase).decrypt(nonce, secret, sealed["public"].encode())
    except InvalidTag:
        raise VvaError(path, "wrong passphrase", "try again; if it is forgotten, have a new key enrolled") from None
    except (KeyError, TypeError, ValueError, OverflowError, MemoryError):
        raise VvaError(path, "this key file is damaged", "restore it, or have a new key enrolled") from None
    return Ed25519PrivateKey.from_private_bytes(raw)


def _key_files(folder: Path) -> Iterator[tuple[Path, dict[str, Any]]]:
    for path in sorted(folder.glob("*.key")):
        try:
            sealed = json.loads(read_text(path).text)
        except (OSError, ValueError, VvaError):
            continue
        if isinstance(sealed, dict) and isinstance(sealed.get("public"), str):
            yield path, sealed


def _cipher(sealed: dict[str, Any], passphrase: str) -> "AESGCM":
    from cryptography.hazmat.primitives.ciphers.aead import AESGCM
    from cryptography.hazmat.primitives.kdf.scrypt import Scrypt

    # Keyboards differ in how they compose an accent.
    typed = unicodedata.normalize("NFKC", passphrase).encode(errors="surrogateescape")
    return AESGCM(Scrypt(salt=bytes.fromhex(sealed["salt"]), length=32, **sealed["scrypt"]).derive(typed))
