import pytest

import vva as library
from builders import definition


@pytest.fixture
def create(tmp_path, monkeypatch):
    """Makes the current folder a project, through the library."""
    monkeypatch.chdir(tmp_path)
    return lambda **parts: library.create(".", definition(**parts))
