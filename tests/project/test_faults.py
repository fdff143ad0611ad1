"""Many people at once, a kill, a full disk: the project verifies afterwards, and the command can be repeated."""

import pytest

from builders import import_run, record, roll, write, write_run
from databases import all_rows, needs_server, new_address, opened
from mishaps import killed, started, status_of, with_room_for
from old_formats import format_0001
from proceedings import MSP, PEOPLE, change, enrol

both = pytest.mark.usefixtures("database")
LOGGED, COMMITTED = "vva.project.audit_log.append", "sqlalchemy.engine.base.Connection.commit"


@pytest.mark.slow
@both
def test_eight_processes_commenting_and_voting_lose_nothing(vva, stage):
    stage("reported")
    voters = [f"Member {n}" for n in range(1, 9)]
    change(vva, participants=[*PEOPLE, *({"name": name, "role": "arp"} for name in voters)])
    for name in voters:
        enrol(vva, name)
    entries = len(vva("log", "--json").json["entries"])

    def work(name):
        for gate in ("GATE1", "GATE2"):
            yield "comment", gate, f"{name} on {gate}.", "--as", name
            yield "vote", gate, "yes", "--as", name

    assert [status_of(process) for process in [started(*work(name)) for name in voters]] == [0] * 8
    comments = vva("comments", "--json").json["comments"]
    assert sorted(comment["text"] for comment in comments) == [f"{n} on GATE{g}." for n in voters for g in (1, 2)]
    votes = [entry for entry in vva("log", "--json").json["entries"][entries:] if entry["action"] == "vote"]
    assert sorted(vote["actor"] for vote in votes) == sorted(voters * 2)
    assert vva("assess", "--json").out.count("voted 8 for and 0 against") >= 2
    assert vva("verify", "--json").json["complete"]


@pytest.fixture
def command(request, vva, stage, on_server):
    """A command that is due, in a project that is ready for it."""
    if request.param == "migrate":
        format_0001(on_server=on_server)
        return ["upgrade"]
    stage("planned")
    if request.param == "submit":
        return ["submit", "vv-report", "--as", MSP]
    write_run("3.csv", roll(3, std=3))
    write_run("4.csv", roll(4, std=3))
    importing = ["import", write("list.csv", "file,source,condition\n3.csv,model,C1\n4.csv,simulation,C1\n")]
    if request.param == "import":
        return importing
    vva(*importing)
    return ["assess"]


def recovers(vva, command, before):
    assert all_rows() == before
    if command != ["status"]:
        vva("verify")
    vva(*command)
    assert all_rows() != before
    assert vva("verify", "--json").json["complete"]


EVERY = pytest.mark.parametrize("command", ["import", "assess", "submit", "migrate"], indirect=True)


@pytest.mark.slow
@both
@EVERY
def test_a_kill_before_the_commit(vva, command):
    before = all_rows()
    killed(command, after=LOGGED)
    recovers(vva, command, before)


@pytest.mark.slow
@both
@EVERY
def test_a_kill_just_after_the_commit(vva, command, on_server):
    before = all_rows()
    # On a server, the backup before a migration is committed first.
    killed(command, after=COMMITTED, call=2 if on_server and command == ["upgrade"] else 1)
    assert all_rows() != before
    assert vva("verify", "--json").json["complete"]


@pytest.mark.slow
@both
@EVERY
def test_a_full_disk(vva, command, on_server):
    before = all_rows()
    if on_server and command == ["assess"]:
        # It writes no file here; the next test fills the server's disk.
        assert with_room_for(0, command) == 0
        return
    assert with_room_for(2000, command) == 2
    recovers(vva, command, before)


@pytest.mark.parametrize("database", [pytest.param("postgresql", marks=needs_server)])
@EVERY
def test_a_full_disk_on_the_server(vva, command, database):
    """Simulated: the server raises its own error for a full disk at the last write, which is the log's."""
    with opened() as connection:
        connection.exec_driver_sql(
            "CREATE FUNCTION no_room() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN "
            "RAISE disk_full USING MESSAGE = 'could not extend file: No space left on device'; END $$; "
            "CREATE TRIGGER no_room BEFORE INSERT ON audit_entry EXECUTE FUNCTION no_room()"
        )
    before = all_rows()
    assert "No space left" in vva(*command, status=2).err
    with opened() as connection:
        connection.exec_driver_sql("DROP FUNCTION no_room CASCADE")
    recovers(vva, command, before)


@needs_server
@pytest.mark.parametrize(
    ("way", "after"),
    [
        ("there", "vva.project.moving.copy_rows"),
        ("there", "vva.project.moving.copy_database"),
        ("there", "vva.project.moving.write_file"),
        ("back", "vva.project.moving.copy_database"),
        ("back", "vva.project.moving._set_aside"),
    ],
)
def test_a_kill_during_a_move(vva, stage, way, after):
    stage("planned")
    head, move = vva("verify", "--json").json["head"], ["move", "--to", new_address()]
    if way == "back":
        vva(*move)
        move = ["move", "--to", "sqlite"]
    killed(move, after=after)
    assert vva("verify", "--json").json["head"] == head
    if "write_file" not in after:
        vva(*move)
    import_run(vva, write_run("3.csv", roll(3)))
    assert ("rows" in record()) == (way == "there")
    vva("verify", "--head", head)
