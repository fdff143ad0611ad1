"""What vva cannot tell, it asks; and meanwhile nothing passes."""

import re
import shlex

import pytest

from builders import criterion, import_ready, import_run, pair, reload, roll, start, write, write_run
from deliveries import ROLLS, VERSION_2, manifest, questions, run_of

SEA = {"id": "C1", "speed_kn": 10, "heading_deg": 60, "wave_height_m": 5, "loading": "Deep"}


def answered_as_it_says(vva):
    (question,) = vva("status", "--json").json["questions"]
    assert criterion(vva)["outcome"] == "review" and "open question" in criterion(vva)["conditions"][0]["reason"]
    vva(*shlex.split(re.search(r"'vva (runs confirm [^']*)'", question["hint"])[1]))
    found = criterion(vva)
    return (found["outcome"], found["reservations"], questions(vva)) == ("pass", [], "")


@pytest.fixture
def files(vva):
    start(vva, conditions=[SEA], vessel={"name": "Frigate F1"})
    run_of("m.csv", roll=ROLLS[0])
    run_of("s.csv", roll=ROLLS[1])


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize(
    ("column", "value", "asked"),
    [
        ("speed_kn", "25", True),
        ("speed_kn", "10.3", False),
        ("Hs [m]", "9", True),
        ("Hs [m]", "5.1", False),
        ("heading_deg", "120", True),
        ("heading_deg", "-300", False),
        ("loading", "Light", True),
        ("loading", "deep", False),
        ("load case", "Light", True),
        ("vessel", "F2", True),
        ("hull", "f1", False),
        ("operator", "Night shift", False),
    ],
)
def test_a_manifest_that_contradicts_its_condition(vva, column, value, asked):
    vva("import", write("list.csv", f"file,source,condition,{column}\nm.csv,model,C1,\ns.csv,simulation,C1,{value}\n"))
    assert answered_as_it_says(vva) if asked else criterion(vva)["outcome"] == "pass"


@pytest.mark.usefixtures("files")
def test_a_corrected_column_is_taken_though_the_runs_are_known(vva):
    for speed_kn, outcome in ((10, "pass"), (25, "review"), (10, "pass")):
        rows = f"m.csv,model,C1,10\ns.csv,simulation,C1,{speed_kn}\n"
        vva("import", write("list.csv", f"file,source,condition,speed_kn\n{rows}"))
        assert criterion(vva)["outcome"] == outcome


@pytest.mark.parametrize(
    ("field", "values", "asked"),
    [
        ("hull", "12", True),
        ("gm", ("1p2", "1p5"), True),
        ("x", ("F1", "F2"), True),
        ("x", "12", False),
        ("run", ("F1", "F2"), False),
    ],
)
def test_a_field_that_might_mean_another_hull(vva, field, values, asked):
    start(vva)
    for seed, name in enumerate(f"{source}_{value}.csv" for source in ("model", "simulation") for value in values):
        write_run(name, roll(seed, std=3))
    vva("import", f"{{source}}_{{{field}}}.csv", "--condition", "C1")
    assert (questions(vva) != "") == asked
    if asked:
        vva("runs", "confirm", "--about", "field", "--reason", "They are sister ships.")
    assert criterion(vva)["outcome"] == "pass"


@pytest.mark.usefixtures("files")
def test_files_of_one_name_are_asked_about_unless_they_come_together_or_are_said_to_join(vva):
    for seed, day in enumerate("abcd", start=3):
        write_run(f"{day}/r.csv", roll(seed, std=3))
    write_run("long.csv", roll(9, std=3, duration_s=2400))
    vva("import", manifest("a/r.csv,model,C1", "b/r.csv,model,C1", "long.csv,simulation,C1"))
    import_run(vva, "c/r.csv", "--add")
    assert questions(vva) == ""
    assert "different files named r.csv" in import_run(vva, "d/r.csv").err
    assert answered_as_it_says(vva)


def test_a_run_that_is_moved_beside_its_own_motions_is_asked_about(vva):
    start(vva, conditions=2)
    import_run(vva, run_of("a.csv", roll=ROLLS[0]))
    import_run(vva, run_of("b.csv", roll=1.2 * ROLLS[0]), condition="C2")
    assert "hold the same motions" in vva("runs", "move", 2, "--condition", "C1", "--reason", "Misfiled.").err


def test_a_table_that_comes_again_without_a_row(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C1", 20, 20) + pair("C2", 30, 30))
    assert "delivered again without" in import_ready(vva, pair("C2", 30, 31)).err
    assert answered_as_it_says(vva)
    assert "question" not in import_ready(vva, pair("C2", 30, 30.5)).err


def test_a_table_is_never_split_between_versions(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C1", 20, 20) + pair("C2", 30, 30))
    reload(vva, conditions=2, simulation=VERSION_2)
    import_ready(vva, pair("C1", 20, 20) + pair("C2", 30, 31))
    filed = [row["code_version"] for row in vva("runs", "--json").json["results"] if row["source"] == "simulation"]
    assert filed == ["1", "1", "2", "2"] and answered_as_it_says(vva)


@pytest.mark.usefixtures("files")
def test_the_correction_of_an_excluded_run_is_asked_about(vva):
    vva("import", manifest("m.csv,model,C1", "s.csv,simulation,C1"))
    vva("runs", "exclude", "m.csv", "--reason", "Wrong gain.")
    assert "was excluded (Wrong gain.)" in import_run(vva, run_of("n.csv", roll=1.1 * ROLLS[0])).err
    assert answered_as_it_says(vva)


@pytest.mark.usefixtures("files")
def test_confirming_a_description_answers_nothing_else(vva):
    vva("import", write("list.csv", "file,source,condition,hs\nm.csv,model,C1,5\ns.csv,simulation,C1,9\n"))
    assert "no such question" in vva("runs", "confirm", "--reason", "All is well.", status=2).err


def test_sixty_files_with_one_cause_get_one_error(vva):
    start(vva)
    for number in range(60):
        write(f"run{number}.csv", "time,phi\n0,1\n1,2\n")
    refusal = import_run(vva, "run*.csv", status=2).err
    assert refusal.count("error:") == 1 and "So too in 59 more" in refusal


def test_confirming_the_model_tests_confirms_no_simulation(vva):
    start(vva, conditions=[SEA])
    import_ready(vva, pair("C1", 20, 20))
    vva("runs", "exclude", "ready.csv", "--source", "simulation", "--reason", "Being checked.")
    reload(vva, conditions=[SEA | {"wave_height_m": 6}])
    vva("runs", "confirm", "--source", "model", "--reason", "The basin made 6 m.")
    vva("runs", "restore", "ready.csv")
    assert criterion(vva)["outcome"] != "pass" and questions(vva)
