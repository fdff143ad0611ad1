"""Telling an Ed25519 public key from 32 bytes that only look like one. The curve is that of RFC 8032, §5.1."""

from functools import cache

_P = 2**255 - 19
_D = -121665 * pow(121666, -1, _P) % _P


@cache
def is_sound(key: str) -> bool:
    """For a point of small order one signature fits every message, and the libraries do not refuse it."""
    y = int.from_bytes(bytes.fromhex(key), "little") & (2**255 - 1)
    if y >= _P or pow(_x_squared(y), (_P - 1) // 2, _P) > 1:
        return False
    # The curve's cofactor is 8, so three doublings take exactly those points to the neutral one.
    for _ in range(3):
        y = (y * y + _x_squared(y)) * pow(1 - _D * _x_squared(y) * y * y, -1, _P) % _P
    return y != 1


def _x_squared(y: int) -> int:
    return (y * y - 1) * pow(_D * y * y + 1, -1, _P) % _P
