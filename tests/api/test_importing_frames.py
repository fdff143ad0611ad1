"""Data from Python are screened, hashed and logged like any file."""

import numpy as np
import pandas as pd
import pytest

import vva as library
from builders import definition, import_run, record, roll, stored, write_run

ROLL = roll()
TIME = 0.5 * np.arange(len(ROLL))
STAMPS = pd.date_range("2020", periods=len(ROLL), freq="500ms")
RUN = {"source": "model", "condition": "C1"}
pytestmark = pytest.mark.filterwarnings("ignore::vva.VvaWarning")


def frame(values=ROLL):
    return pd.DataFrame({"time": TIME, "roll [deg]": values})


FORMS = {
    "column": (frame(), {}),
    "named index": (frame().set_index("time"), {}),
    "index and column": (frame().set_index("time", drop=False), {}),
    "index beside a clock": (frame().assign(wall=STAMPS[0] + 12 * (STAMPS - STAMPS[0])).set_index("time"), {}),
    "seconds": (pd.DataFrame({"roll": ROLL}, index=TIME), {}),
    "dates": (pd.DataFrame({"roll": ROLL}, index=STAMPS.tz_localize("UTC")), {}),
    "durations": (pd.DataFrame({"roll": ROLL}, index=pd.to_timedelta(TIME, "s")), {}),
    "step": (pd.DataFrame({"roll": ROLL}), {"dt_s": 0.5}),
    "shuffled index": (frame().set_axis(np.random.default_rng(1).permutation(len(ROLL))), {}),
    "nullable": (frame().convert_dtypes(), {}),
    "objects": (frame().astype(object).assign(note="calm"), {}),
    "text": (frame().astype(str), {}),
    "stamps as text": (frame().assign(time=STAMPS.strftime("%Y-%m-%dT%H:%M:%S.%f")), {"dt_s": 0.5}),
    "stamps as objects": (frame().assign(time=STAMPS.astype(object)), {}),
    "index of text": (pd.DataFrame({"roll": ROLL}, index=STAMPS.strftime("%Y-%m-%d %H:%M:%S.%f")), {}),
    "periods": (pd.DataFrame({"roll": ROLL}, index=STAMPS.to_period("ms")), {}),
    "mapped index": (pd.DataFrame({"roll": ROLL}, index=pd.Index(2 * TIME * 500, name="n")), {"columns": "time=n:ms"}),
    "durations, mapped in ms": (frame().assign(time=pd.to_timedelta(TIME, "s")), {"columns": "time=time:ms"}),
    "dates, mapped in ms": (frame().assign(time=STAMPS), {"columns": "time=time:ms"}),
    "big-endian": (frame(ROLL.astype(">f8")), {}),
    "sparse": (frame(pd.arrays.SparseArray(ROLL)), {}),
    "mapped": (pd.DataFrame({"t": TIME, "phi": np.radians(ROLL)}), {"columns": {"roll": "phi:rad"}}),
    "model scale": (frame().assign(time=TIME / 5), {"scale": 25}),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_frame_is_the_same_run_as_its_file(vva, create, form):
    given, options = FORMS[form]
    project, untouched = create(), given.copy()
    assert project.import_frames(given, **RUN, **options).added == 1
    assert stored()["roll"] == pytest.approx(ROLL) and stored()["time"] == pytest.approx(TIME)
    assert import_run(vva, write_run("run.csv", ROLL), "--json").json["known"] == 1
    pd.testing.assert_frame_equal(given, untouched)


def test_frames_are_logged_once_and_verify(vva, create):
    project = create()
    frames = {"run 1": frame(), "run [2]": frame(roll(2))}
    assert project.import_frames(frames, **RUN, dry_run=True).added == 2 and project.runs().empty
    assert (project.import_frames(frames, **RUN).added, project.import_frames(frames, **RUN).known) == (2, 2)
    assert project.runs().file.tolist() == list(frames) and project.runs().sha256.nunique() == 2
    assert [entry["summary"] for entry in vva("log", "--json").json["entries"]][1:] == ["DataFrame: 2 runs added"]
    project.assess()
    assert vva("verify", "--json").json["complete"]


def test_rows_that_were_taken_out_leave_a_gap(create):
    with pytest.warns(library.VvaWarning, match="1 gap in time, 50 s"):
        create().import_frames(frame().drop(range(500, 600)), **RUN)
    assert np.isnan(stored()["roll"]).sum() == 1


@pytest.mark.parametrize(
    ("frames", "options", "why"),
    [
        ({"good": frame(roll(2)), "bad": frame(np.clip(ROLL, -12, 12))}, RUN, "^bad, column roll: roll: clipped at"),
        (frame([*ROLL[:-1], "oops"]), RUN, "'oops', at 1199, is no number"),
        (frame(ROLL + 1j), RUN, "complex"),
        (pd.DataFrame({"roll": ROLL}), RUN, "no time column"),
        (pd.DataFrame({"roll": ROLL}).drop(range(500, 600)), RUN | {"dt_s": 0.5}, "its index skips"),
        (pd.concat([pd.DataFrame({"roll": ROLL})] * 2), RUN | {"dt_s": 0.5}, "its index skips"),
        (pd.DataFrame({"roll": ROLL}).rename_axis("sample")[abs(ROLL) < 9], RUN | {"dt_s": 0.5}, "its index skips"),
        (frame().drop(range(500, 600)), RUN | {"dt_s": 0.5, "columns": "time=none"}, "its index skips"),
        (frame().assign(time=STAMPS.strftime("%d/%m/%Y %H:%M:%S.%f")), RUN | {"dt_s": 0.5}, "ISO 8601"),
        (frame([f"{value:.4f}".replace(".", ",") for value in ROLL]), RUN, "decimal=','"),
        (frame().set_axis([0, 1], axis=1), RUN | {"columns": "time=0;roll=1:deg"}, "label or its place"),
        (pd.concat({"a": frame(), "b": frame()}), RUN, "several levels"),
        (pd.concat([frame(), frame()], axis=1), RUN, "one name of their own"),
        (pd.DataFrame({"roll": ROLL, "T": 3 * TIME}, index=TIME), RUN, "its index or the column 'T'"),
        (pd.DataFrame({"roll": ROLL, "wall": STAMPS}, index=2 * TIME), RUN, "its index or the column 'wall'"),
        (pd.DataFrame({"statistic": "std", "code_version": ["", 1.10]}), {}, "1.10 would be 1.1"),
        (pd.DataFrame({"statistic": ["std"], "code_version": 1.10}).set_index("code_version"), {}, "would be 1.1"),
        (frame().iloc[:0], RUN, "no time histories"),
        (ROLL, RUN, "no DataFrame"),
        ({"../up": frame()}, RUN, "could not be the name of a file"),
        ({}, RUN, "cannot be imported together"),
        (frame(), {"source": "model"}, "give source= and condition="),
        (frame(), RUN | {"scael": 40}, "did you mean 'scale'"),
        (frame(), RUN | {"code_version": 1.10}, "must be text"),
    ],
)
def test_a_bad_frame_is_refused_and_changes_nothing(create, frames, options, why):
    project, before = create(), record()
    with pytest.raises(library.VvaError, match=why) as refusal:
        project.import_frames(frames, **options)
    assert "vva-frames" not in str(refusal.value) and record() == before


def test_an_index_of_seconds_under_another_name_is_not_dropped_in_silence(create):
    with pytest.warns(library.VvaWarning, match="steps by 0.5 s, not 1 s"):
        create().import_frames(pd.DataFrame({"roll": ROLL}, index=pd.Index(TIME, name="elapsed [s]")), **RUN, dt_s=1)


def test_a_name_that_looks_like_a_number_is_a_name(create):
    project = create()
    project.import_frames({"2": frame(), "3": frame(roll(2))}, **RUN)
    assert project.history("2")["roll"].to_numpy() == pytest.approx(ROLL)
    assert project.history(2)["roll"].to_numpy() == pytest.approx(roll(2))


@pytest.mark.parametrize("longer", [{}, {"time2": TIME, "pitch": roll(3)}])
def test_a_simulation_that_loses_its_time_too_has_broken_down_unless_that_is_padding(create, longer):
    project, simulated = create(channels=[{"name": "roll", "unit": "deg", "physical_limit": 300}]), frame(roll(2))
    simulated.iloc[-20:] = np.nan
    project.import_frames(frame(), **RUN)
    project.import_frames(simulated.assign(**longer), source="simulation", condition="C1")
    assert project.assess().comparisons().reason.str.contains("breaks down").any() == (not longer)


def test_a_table_of_ready_statistics(create):
    project = create()
    table = pd.DataFrame({"source": ["model", "simulation"], "value": [20.0, 10.0]})
    table = table.assign(condition="C1", channel="roll", statistic="std", low=table.value - 1, high=table.value + 1)
    assert project.import_frames(table.set_index(["condition", "source"])).added == 2
    assert project.assess().comparisons()[["difference", "outcome"]].values.tolist() == [[-10, "fail"]]
    assert project.import_frames(project.statistics()).known == 2


def test_statistics_keep_their_confidence_and_lose_no_doubt_on_the_way_back_in(create):
    tailoring = [{"setting": "confidence_percent", "value": 95, "rationale": "Agreed."}]
    project = create(tailoring=tailoring)
    project.import_frames(frame(), **RUN)
    project.import_frames(frame(roll(2)).iloc[:600], source="simulation", condition="C1")
    statistics, other = project.statistics(), library.create("other", definition(tailoring=tailoring))
    with pytest.raises(library.VvaError, match=r"has a doubt .it has less than 95% of the test's exposure"):
        other.import_frames(statistics)
    tested = statistics.query("source == 'model'")
    other.import_frames(tested)
    assert other.statistics()[["low", "high"]].to_numpy() == pytest.approx(tested[["low", "high"]].to_numpy())
