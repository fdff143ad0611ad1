"""`vva verify` accuses a result whose outcomes or numbers are false, and no other.

Each forgery is logged as vva would log it, so only computing again can catch it.
"""

import copy
import re

import numpy as np
import pytest

import analytic_runs as runs
from analytic_runs import write_table
from builders import criterion, import_ready, import_run, pair, start
from old_formats import every_check_0002
from vva.assessment.agreement.parts import text
from vva.checks.elemental import exhibits
from vva.checks.seaway.comparer import Pair
from vva.project import run_store
from vva.project.database import open_project, writing
from vva.project.state import read_state
from vva.project.tables import ResultRow


def forge(name, change):
    """Leaves only this result in the project, so that verifying is quick."""
    with writing(open_project()) as transaction:
        for other in read_state(open_project()).results.keys() - {name}:
            transaction.session.delete(transaction.session.get(ResultRow, other))
        row = transaction.session.get(ResultRow, name)
        content = copy.deepcopy(row.content)
        change(content)
        assert content != row.content
        row.content = content
        transaction.audit("assess", "forged")


def at(*path, to):
    def change(content):
        for key in path[:-1]:
            content = content[key]
        content[path[-1]] = to(content[path[-1]]) if callable(to) else to

    return change


def first_number(new):
    return lambda words: re.sub(r"(?<!\w)\d+(\.\d+)?", new, words, count=1)


CHANNEL = ("conditions", 0, "channels", 0)


@pytest.mark.parametrize(
    ("name", "change", "named"),
    [
        ("AC1", at("outcome", to="review"), "outcome is recorded as review"),
        ("AC1", at("conditions", 0, "outcome", to="null"), "SEA outcome"),
        ("AC1", at("conditions", to=[]), "the list of conditions"),
        ("AC1", at("conditions", 0, "channels", to=[]), "σ of roll is recorded as absent"),
        ("AC1", at(*CHANNEL, "model", "high", to=lambda x: x * (1 + 1e-4)), "σ of roll model"),
        ("AC1", at(*CHANNEL, "difference", "value", to=lambda x: x + 1e-4), "σ of roll difference"),
        ("AC1", at(*CHANNEL, "simulation", to=None), "σ of roll simulation"),
        ("AC1", at(*CHANNEL, "margins", to=[-20.0, 3.0]), "margins"),
        ("AC1", at(*CHANNEL, "boxes", 0, to=lambda met: not met), "boxes"),
        ("AC1", at(*CHANNEL, "unit", to="rad"), "unit"),
        ("AC1", at(*CHANNEL, "evidence", to=first_number("20")), "evidence"),
        ("AC1", at("resampled", to={"pass": 0.8, "fail": 0.2}), "resampled share"),
        ("AC1", at("reservations", to=["Beware."]), "the number of reservations"),
        ("AC1", at("figures", 0, "panels", 0, "points", 0, "estimate", "value", to=1.0), "panel"),
        ("AC10", at("tables", 0, "rows", 0, to=lambda row: [*row[:-1], {"outcome": "fail"}]), "column"),
        ("AC10", at("figures", -1, "plots", 0, "series", 0, "points", 0, 1, to=lambda y: 2 * y), "a point"),
        ("AC11", at("figures", 0, "plots", 0, "series", 1, "points", 200, 1, to=lambda y: y + 3), "a point"),
        ("AC12", at("tables", 0, "rows", 0, 2, to=first_number("99.00")), "column 'Simulation'"),
        ("AC13", at(*CHANNEL, "model", "value", to=lambda x: x + 1), "rudder_deg model"),
        ("AC27", at("reason", to=lambda words: re.sub(r"by [\d.]+%", "by 0.00001%", words)), "reason"),
        ("AC31", at("tables", 0, "rows", 0, 1, to=first_number("0.4000")), "table"),
    ],
)
def test_a_false_outcome_or_number_is_caught(vva, name, change, named):
    every_check_0002()
    forge(name, change)
    (problem,) = vva("verify", "--json", status=1).json["problems"]
    assert problem["where"] == f"result of {name}" and named in problem["why"]


@pytest.fixture
def decay(vva):
    start(vva, criteria=[{"check": "roll-decay"}])
    for source, damping in (("model", 0.03), ("simulation", 0.031)):
        import_run(
            vva, write_table(f"{source}.csv", **runs.decay(damping=damping)), "--kind", "roll-decay", source=source
        )
    assert criterion(vva)["outcome"] == "pass"


@pytest.mark.parametrize("change", [at("tables", to=[]), at("tables", 0, "rows", to=lambda rows: rows[1:])])
def test_a_table_or_row_that_this_release_gave_cannot_be_dropped(vva, decay, change):
    forge("AC1", change)
    assert "their number is recorded as" in vva("verify", status=1).out


def test_other_words_are_noted_and_not_accused(vva, decay):
    forge("AC1", at("reason", to="All is well."))
    found = vva("verify", "--json").json
    assert found["complete"] and "worded or laid out otherwise: AC1" in found["notes"][0]


def test_a_later_release_may_word_and_show_results_otherwise(vva, monkeypatch):
    def reworded(trial, result, place):
        table = original(trial, result, place)
        rows = tuple((*row, "7") for row in (*table.rows, ("New index", *table.rows[0][1:])))
        return table.model_copy(update={"title": "Indices", "columns": (*table.columns, "New"), "rows": rows})

    every_check_0002()
    original = exhibits.index_table
    monkeypatch.setattr(exhibits, "index_table", reworded)
    monkeypatch.setattr(exhibits, "state_tables", lambda *_: ())
    monkeypatch.setattr(Pair, "off_by", lambda pair, size="": f"the error in {pair.channel.name} is large or small")
    found = vva("verify", "--json").json
    assert (found["problems"], found["complete"], found["checked"]["results"]) == ([], True, 32)
    assert re.search("worded or laid out otherwise: .*AC11", found["notes"][-1])


def test_another_machine_s_rounding_is_not_accused(vva, monkeypatch):
    """Its arithmetic is imitated by moving every sample in its last place."""
    every_check_0002()
    exact, rng = run_store.floats_of, np.random.default_rng(1)
    monkeypatch.setattr(
        run_store, "floats_of", lambda column: np.nextafter(samples := exact(column), 2 * samples * rng.choice([0, 1]))
    )
    found = vva("verify", "--json").json
    assert (found["problems"], found["checked"]["results"]) == ([], 32)
    assert any("Rounding error decides this in the result of AC21" in note for note in found["notes"])


def test_other_random_streams_are_not_accused(vva, monkeypatch):
    start(vva)
    import_ready(vva, pair("C1", 20, 22.9))
    shares = criterion(vva)["resampled"]
    assert 0.3 < shares["pass"] < 0.7
    monkeypatch.setattr("vva.checks.seaway.resampling._generator", lambda seed: np.random.default_rng(seed[1]))
    assert vva("verify", "--json").json["complete"]


@pytest.mark.parametrize(
    ("old", "new", "kinds"),
    [
        ("low by 0.22 m", "low by 0.23 m", []),
        ("low by 0.22 m", "low by 0.2249 m", []),
        ("low by 0.22 m", "low by 0.25 m", ["substance"]),
        ("2 of 3 pass", "3 of 3 pass", ["substance"]),
        ("−0.4000", "−0.3", ["substance"]),
        ("+1.5°", "−1.5°", ["substance"]),
        ("1,200 runs", "2,200 runs", ["substance"]),
        ("5.45e−12 a second", "5.46e−12 a second", []),
        ("5.45e−12 a second", "5.45e−13 a second", ["substance"]),
        ("9.99e−8", "1e−7", []),
        ("In AC-1.2, A90", "In AC-3.2, A50", ["wording"]),
        ("low by 0.22 m", "0.22 m too low", ["wording"]),
    ],
)
def test_printed_numbers_agree_to_their_last_digit(old, new, kinds):
    assert [found.kind for found in text("here", old, new, 0)] == kinds
