"""From a file's time stamps to even steps."""

import numpy as np
import pytest

from builders import TIME, import_run, roll, stored, write, write_run
from deliveries import imported, refused


@pytest.mark.usefixtures("roll_and_heave")
def test_a_gap_in_time_is_left_open(vva):
    kept = np.r_[0:400, 500:800, 801:1200]
    found, notes = imported(vva, roll()[kept], time=TIME[kept])
    assert np.array_equal(found, np.insert(roll()[kept], [400, 700], np.nan), equal_nan=True)
    assert "2 gaps in time, 50.5 s in all, first after 199.5 s" in notes
    assert vva("runs", "show", 1, "--json").json["duration_s"] == 549.5


@pytest.mark.usefixtures("roll_and_heave")
def test_uneven_steps_are_resampled_but_not_across_a_gap(vva):
    time = np.cumsum(0.3 + 0.2 * np.sin(np.arange(2000) / 40))
    time = time[(time < 200) | (time > 260)]
    found, notes = imported(vva, 10 * np.sin(time / 2), time=time)
    even = stored()["time"]
    assert "resampled" in notes and "1 gap in time" in notes
    assert np.isnan(found).sum() == 1 and not ((even > 201) & (even < 260)).any()
    assert np.ptp(np.diff(even[even < 199])) < 1e-9
    assert found[~np.isnan(found)] == pytest.approx(10 * np.sin(even / 2)[~np.isnan(found)], abs=0.02)


@pytest.mark.usefixtures("roll_and_heave")
def test_after_a_restart_the_later_rows_stand(vva):
    abandoned = roll(7)[400:450]
    found, notes = imported(vva, np.r_[roll()[:400], abandoned, roll()[400:]], time=np.r_[TIME[:450], TIME[400:]])
    assert np.array_equal(found, roll())
    assert "taken as a restart, and 50 earlier rows left out" in notes


@pytest.mark.usefixtures("roll_and_heave")
def test_two_runs_in_one_file_are_refused(vva):
    assert "too far for a restart" in refused(vva, np.r_[roll(1), roll(2)], time=np.r_[TIME, TIME])


@pytest.mark.usefixtures("roll_and_heave")
@pytest.mark.parametrize(("dt_s", "form"), [(0.1353, ".3g"), (0.1353, ".1f"), (0.02, ".0f"), (1 / 30, ".2f")])
def test_rounded_time_stamps_are_replaced_by_even_steps(vva, dt_s, form):
    found, notes = imported(vva, roll(), time=[float(format(t, form)) for t in dt_s * np.arange(1200)])
    assert np.array_equal(found, roll())
    assert np.diff(stored()["time"]) == pytest.approx(dt_s, rel=5e-3)
    assert "rounded" in notes


@pytest.mark.usefixtures("roll_and_heave")
def test_a_repeated_row_counts_once(vva):
    rows = np.insert(np.arange(1200), 600, 600)
    found, notes = imported(vva, roll()[rows], time=TIME[rows])
    assert np.array_equal(found, roll())
    assert "1 repeated time stamp" in notes


@pytest.mark.usefixtures("roll_and_heave")
def test_a_step_that_contradicts_the_time_column_is_refused(vva):
    assert "steps by 0.5 s" in refused(vva, roll(), "--dt", 0.1)
    imported(vva, roll(), "--dt", 0.1, "--column", "time=none")
    assert stored()["time"][1] == 0.1


@pytest.mark.usefixtures("both_motions")
def test_one_stray_time_stamp_costs_one_row(vva):
    time = np.arange(1200) / 2
    time[900] = 150
    import_run(vva, write_run("m.csv", roll(), time=time))
    assert np.flatnonzero(np.isnan(stored()["roll"])).tolist() == [900]


@pytest.mark.usefixtures("both_motions")
def test_minutes_and_seconds_as_a_spreadsheet_writes_them(vva):
    lines = (f"{(n // 120 + 55) % 60:02}:{n % 120 / 2:04.1f};{x}\n" for n, x in enumerate(roll()))
    import_run(vva, write("m.csv", "Zeit;Roll [Grad]\n" + "".join(lines)))
    assert stored()["time"] == pytest.approx(np.arange(1200) / 2)
