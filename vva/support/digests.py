"""The SHA-256 of plain data. Stored fingerprints and signatures rest on this encoding, so it never changes."""

import hashlib
import json


def canonical(data: object) -> bytes:
    return json.dumps(data, sort_keys=True, allow_nan=False).encode()


def fingerprint_of(data: object) -> str:
    return sha256_of_bytes(canonical(data))


def sha256_of_bytes(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()
