"""An old delivery that comes again undoes no correction in silence."""

import pytest

from builders import import_run, pair, reload, roll, start, write_run
from deliveries import ROLLS, VERSION_2, manifest, outcomes, questions, run_of, table


@pytest.mark.parametrize("options", [(), ("--replace",)], ids=["asked", "withdrawn"])
def test_a_table_is_held_to_what_it_last_delivered_even_if_that_came_first_under_another_name(vva, options):
    start(vva, conditions=2)
    table(vva, "first.csv", pair("C1", 20, 20))
    table(vva, "final.csv", pair("C1", 20, 20) + pair("C2", 30, 30), "--replace")
    table(vva, "final.csv", pair("C1", 20, 20), *options)
    assert outcomes(vva) == ["pass", "not-assessed" if options else "null"]


def test_an_old_gain_or_value_does_not_replace_its_own_correction_unasked(vva):
    start(vva, conditions=2)
    run_of("m.csv", roll=ROLLS[0])
    vva("import", manifest("m.csv,model,C1"))
    table(vva, "all.csv", pair("C1", None, 3) + pair("C2", 20, 20))
    import_run(vva, run_of("regained.csv", roll=4 * ROLLS[0]))
    table(vva, "erratum.csv", pair("C2", 40, None))
    assert outcomes(vva) == ["fail", "fail"]
    vva("import", "list.csv")
    vva("import", "all.csv")
    assert outcomes(vva) == ["null", "null"] and "brings back" in questions(vva)


def test_a_redelivery_does_not_undo_a_move_unasked(vva):
    start(vva, conditions=2)
    table(vva, "model.csv", pair("C1", 20, None) + pair("C2", 20, None))
    table(vva, "s.csv", pair("C1", None, 21))
    vva("runs", "move", "s.csv", "--condition", "C2", "--reason", "Misfiled.")
    table(vva, "revised.csv", [*pair("C1", None, 21), *pair("C1", None, 40, statistic="a90")])
    assert outcomes(vva) == ["null", "null"] and "had been moved" in questions(vva)


@pytest.mark.parametrize("options", [(), ("--replace",)], ids=["asked", "replaced"])
def test_one_model_test_does_not_serve_two_conditions_under_two_gains(vva, options):
    start(vva, conditions=2)
    table(vva, "s.csv", pair("C1", None, 3) + pair("C2", None, 4))
    import_run(vva, run_of("m.csv", roll=ROLLS[0]))
    import_run(vva, run_of("m.csv", roll=1.3 * ROLLS[0]), *options, condition="C2")
    assert outcomes(vva) == (["not-assessed", "pass"] if options else ["null", "null"])


def test_an_erratum_of_an_older_version_is_not_taken_for_the_newer(vva):
    start(vva)
    table(vva, "old.csv", pair("C1", 20, 21))
    reload(vva, simulation=VERSION_2)
    table(vva, "new.csv", pair("C1", None, 10))
    assert "was version 1's" in table(vva, "old.csv", pair("C1", None, 20.5)).err and outcomes(vva) == ["null"]


def test_other_numbers_under_the_old_names_do_not_settle_a_changed_sea(vva):
    start(vva, conditions=[{"id": "C1", "wave_height_m": 3}])
    import_run(vva, write_run("m.csv", roll(1, std=3)))
    table(vva, "s.csv", pair("C1", None, 3))
    reload(vva, conditions=[{"id": "C1", "wave_height_m": 9}])
    import_run(vva, write_run("m.csv", roll(1, std=3.1)[:-50]), "--replace")
    table(vva, "s.csv", pair("C1", None, 3.1))
    assert outcomes(vva) == ["null"] and "wave_height_m was 3" in questions(vva)
    vva("runs", "confirm", "--about", "successor", "--reason", "These are the runs in the higher sea.")
    assert outcomes(vva) == ["pass"]


def test_a_table_with_ids_that_have_changed_places_is_asked_about(vva):
    start(vva, conditions=2)
    table(vva, "m.csv", pair("C1", 20, None) + pair("C2", 30, None))
    table(vva, "s.csv", pair("C1", None, 30) + pair("C2", None, 20))
    for old, new in (("C1", "spare"), ("C2", "C1"), ("spare", "C2")):
        vva("rename", "condition", old, new)
    assert "once another condition's" in vva("import", "m.csv").err and outcomes(vva) == ["null", "null"]


def test_a_correction_that_files_the_same_file_under_another_version_is_asked_about(vva):
    start(vva)
    table(vva, "all.csv", pair("C1", 20, 21))
    vva("import", "all.csv", "--code-version", "0.9", "--replace")
    assert outcomes(vva) == ["null"] and "under the versions 1 and 0.9" in questions(vva)


def test_an_import_is_not_undone_from_under_a_later_one_that_brought_it_again(vva):
    start(vva)
    table(vva, "draft.csv", pair("C1", 20, 10))
    table(vva, "final.csv", pair("C1", 20, 10))
    assert "came again with final.csv" in vva("undo", 2, "--reason", "Only a draft.", status=2).err
