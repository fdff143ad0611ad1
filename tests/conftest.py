import gc
import shutil

import pytest
from hypothesis import settings

import proceedings
from builders import DATA, NON_RARE, RARE, ROLL, definition, record, roll, run_vva, start, write, write_run
from databases import PASSWORD, needs_server, new_address, put_on_server, select
from vva.evidence import staging

# As the program itself does; see `vva.cli.run`.
gc.set_threshold(500_000, 20, 20)

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Whatever needs the PostgreSQL server is slow, so that `make test` needs none."""
    for item in items:
        if needs_server.mark in item.iter_markers():
            item.add_marker(pytest.mark.slow)


@pytest.fixture(autouse=True)
def own_home(tmp_path_factory, monkeypatch):
    """No test sees the user's keys, projects or name, and none pays for a strong passphrase hash."""
    for name in ("VVA_PROJECTS", "VVA_USER", "VVA_PASSPHRASE", "VVA_KEYS", "PGUSER", "PGPASSWORD"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("VVA_WORKERS", "1")
    monkeypatch.setenv("VVA_DB_PASSWORD", PASSWORD)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path_factory.mktemp("config")))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / "cache"))
    monkeypatch.setattr("vva.process.keys.SCRYPT_COST", {"n": 16, "r": 1, "p": 1})


@pytest.fixture(params=["sqlite", pytest.param("postgresql", marks=needs_server)])
def database(request):
    """A test that uses this runs twice. The second time, `vva` and `stage` put its project on the server."""
    return request.param


@pytest.fixture
def on_server(request):
    return "database" in request.fixturenames and request.getfixturevalue("database") == "postgresql"


@pytest.fixture
def vva(tmp_path, monkeypatch, on_server):
    """Runs a command in a scratch folder, and checks its exit status."""

    def run(*arguments, status=0):
        finished = run_vva(*arguments, status=status)
        if on_server and arguments[0] == "init" and status == 0:
            run_vva("move", "--project", arguments[1], "--to", new_address())
        return finished

    monkeypatch.chdir(tmp_path)
    return run


@pytest.fixture
def stage(vva, tmp_path, tmp_path_factory, monkeypatch, on_server):
    """Makes the current folder a copy of the project of `proceedings`, as it is after the named stage."""
    built = tmp_path_factory.getbasetemp() / "stages"
    monkeypatch.setenv("VVA_KEYS", str(built / "keys"))
    monkeypatch.setenv("VVA_PASSPHRASE", proceedings.PASSPHRASE)

    def copy(name):
        previous = None
        for step in proceedings.STAGES:
            folder = built / step.__name__
            if not folder.exists():
                work = built / "work"
                shutil.rmtree(work, ignore_errors=True)
                shutil.copytree(previous, work) if previous else work.mkdir(parents=True)
                monkeypatch.chdir(work)
                step(run_vva)
                work.rename(folder)
            if step.__name__ == name:
                break
            previous = folder
        shutil.copytree(built / name, tmp_path / "project")
        monkeypatch.chdir(tmp_path / "project")
        if on_server:
            put_on_server(name, lambda address: vva("move", "--to", address))

    return copy


@pytest.fixture
def both_motions(vva):
    """A project whose AC1 judges non-rare motions, and AC2 rare ones."""
    start(vva, criteria=[NON_RARE, RARE])


@pytest.fixture
def roll_and_heave(vva):
    """A project with two conditions and two critical channels."""
    start(vva, conditions=2, channels=[ROLL, {"name": "heave", "unit": "m", "physical_limit": 10}])


@pytest.fixture
def campaign(vva, monkeypatch):
    """Imports and assesses 48 runs in a project of that name, and returns all that it then holds."""
    rows = ["file,source,condition"]
    for seed in range(48):
        rows += [f"{write_run(f'data/{seed}.csv', roll(seed))},{('model', 'simulation')[seed % 2]},C{seed % 3 + 1}"]
    manifest = write("list.csv", "\n".join(rows))
    write("d.yaml", definition(conditions=3, criteria=(NON_RARE, RARE)))
    monkeypatch.setattr(staging, "_WORTH_SPREADING_BYTES", 0)
    monkeypatch.setattr("vva.checks.seaway.estimates._WORTH_SPREADING", 0)

    def run(name, *options):
        vva("init", name, "--from", "d.yaml")
        vva("import", manifest, "--project", name, *options)
        results = vva("assess", "--project", name, "--json", *options).json
        assert {found["outcome"] for found in results["criteria"]} <= {"pass", "fail", "null", "review"}
        runs = [row | {"imported_at": ""} for row in select("SELECT * FROM run ORDER BY id", name)]
        files = record(name).keys()
        assert len(runs) == 48
        return results, runs, files, select("SELECT * FROM reduction ORDER BY fingerprint", name)

    return run


@pytest.fixture
def data():
    if not DATA.is_dir():
        pytest.skip("the public data are not in ../shared/data")
    return DATA
