"""`vva status` on a large project reads no run, and says what it would have said if it had."""

from pathlib import Path

import pytest

from builders import import_run, roll, write, write_run
from vva.process import overview
from vva.project.unread_runs import UnreadRuns


@pytest.mark.usefixtures("database")
def test_the_overview_gives_the_same_status_and_never_an_old_one(vva, stage, monkeypatch):
    stage("decided")
    monkeypatch.setattr(overview, "FEWEST_RUNS", 1)
    monkeypatch.setattr(UnreadRuns, "_where", lambda *_: pytest.fail("the runs were read"))
    file = Path(overview.NAME)
    vva("assess")
    first, quick = file.read_bytes(), vva("status", "--json").json
    file.unlink()
    assert vva("status", "--json").json == quick and not file.exists()
    import_run(vva, write_run("m.csv", roll(5, std=3)))
    vva("assess")
    quick = vva("status", "--json").json
    assert quick["model_runs"] == 2 and quick["questions"] and quick["stale"]
    for content in (first, b"{", b"[]"):
        write(file, content)
        assert vva("status", "--json").json == quick
