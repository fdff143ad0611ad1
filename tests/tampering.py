"""Damaging a project's files, and what `vva verify` then says."""

from pathlib import Path


def problems(vva, *options):
    return [f"{p['where']}: {p['why']}" for p in vva("verify", "--json", *options, status=1).json["problems"]]


def flip(pattern):
    path = sorted(Path().glob(pattern))[0]
    path.write_bytes(path.read_bytes()[:-1] + b"?")
