import os


def examples(usual):
    """$VVA_HISTORIES asks for a longer hunt."""
    return max(usual, int(os.environ.get("VVA_HISTORIES") or 0))
