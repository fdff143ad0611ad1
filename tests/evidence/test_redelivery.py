"""A delivery that corrects an earlier one leaves what a fresh project on the final files would have."""

import numpy as np
import pytest

import analytic_runs as runs
from builders import criterion, import_ready, import_run, pair, record, roll, standings, start, write, write_run
from deliveries import ROLLS, manifest, questions, run_of, std
from old_formats import format_0002
from trials import add_named


@pytest.mark.parametrize(
    "corrected", [1.3 * ROLLS[0], ROLLS[0] + 2, -ROLLS[0], np.round(0.5 - 1.1 * ROLLS[0], 2)], ids=range(4)
)
@pytest.mark.parametrize("name", ["m.csv", "v2/other.csv"])
def test_the_same_motions_with_another_gain_offset_or_sign_are_a_correction(vva, name, corrected):
    start(vva)
    import_run(vva, run_of("m.csv", roll=ROLLS[0]))
    import_run(vva, run_of("s.csv", roll=ROLLS[1]), source="simulation")
    assert "replaces run 1" in import_run(vva, run_of(name, roll=corrected)).err
    assert std(vva, "model") == pytest.approx(corrected.std())
    assert (criterion(vva)["reservations"], questions(vva)) == ([], "")


def test_a_run_of_the_first_release_is_known_under_another_gain(vva):
    format_0002(on_server=False)
    assert "replaces run 1" in import_run(vva, write_run("new.csv", roll(1, std=4))).err


def test_a_linear_code_may_give_one_form_at_two_amplitudes(vva):
    start(vva)
    for name, factor in (("a", 1), ("b", 2)):
        run = runs.decay()
        add_named(vva, name, "roll-decay", run | {"roll": factor * run["roll"]})
    assert (standings(vva), questions(vva)) == (["active", "active"], "")


@pytest.fixture
def delivered(vva):
    """Runs 1 to 3 are model tests from one manifest, and run 4 is a simulation from another of the same name."""
    start(vva, conditions=2)
    for seed in (1, 2, 3, 4):
        write_run(f"{'basin' if seed < 4 else 'code'}/r{seed}.csv", roll(seed, std=3))
    vva("import", manifest("r1.csv,model,C1", "r2.csv,model,C1", "r3.csv,model,C2", name="basin/list.csv"))
    vva("import", manifest("r4.csv,simulation,C1", name="code/list.csv"))


@pytest.mark.usefixtures("database", "delivered")
@pytest.mark.parametrize("name", ["list.csv", "second.csv"])
def test_a_delivery_replaces_an_earlier_one_whole(vva, name):
    write_run("basin/r1.csv", roll(7, std=4))
    again, before = manifest("r1.csv,model,C1", "r3.csv,model,C1", name=f"basin/{name}"), record()
    tried = vva("import", again, "--replace", "--dry-run")
    assert "does not hold r2.csv" in tried.err and "2 replaced; 1 withdrawn" in tried.out and record() == before
    vva("import", again, "--replace")
    assert standings(vva) == ["replaced", "withdrawn", "replaced", "active", "active", "active"]
    assert std(vva, "model") == pytest.approx(np.concatenate([roll(7, std=4), roll(3, std=3)]).std())
    assert "excluded" not in str(criterion(vva)["reservations"]) and questions(vva) == ""
    vva("verify")


@pytest.mark.usefixtures("delivered")
def test_one_file_replaces_only_its_own_run(vva):
    import_run(vva, write_run("basin/r1.csv", roll(7, std=4)), "--replace")
    assert standings(vva) == ["replaced", *["active"] * 4]
    assert "cannot tell which it replaces" in import_run(vva, write_run("x.csv", roll(8)), "--replace", status=2).err
    import_run(vva, "x.csv", "--replace", condition="C2")
    assert standings(vva)[2] == "withdrawn"
    assert "give one of the two" in import_run(vva, "x.csv", "--replace", "--add", status=2).err


def test_a_table_of_results_is_replaced_whole_but_never_for_another_version(vva):
    start(vva, conditions=2)
    import_ready(vva, pair("C1", 20, 20) + pair("C2", 30, 30))
    heading = "condition,source,channel,statistic,value,low,high\n"
    vva("import", write("ready.csv", heading + "\n".join(pair("C1", 20, 21))), "--replace", "--code-version", 2)
    listed = vva("runs", "--json").json["results"]
    assert [row["standing"] for row in listed] == ["active", "superseded", "withdrawn", "superseded", "active"]
