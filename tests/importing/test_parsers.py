"""Whichever compiled parser takes a table, it gives what Python's own `float` gives, or it refuses."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from vva.importing.formats import compiled

FORMS = ("{!r}", "{:.5f}", "{:.17e}", "{:.3E}", "{:.0f}", "{:12.4f}", "{:+.3f}")
CELLS = st.builds(str.format, st.sampled_from(FORMS), st.floats(-1e300, 1e300) | st.floats(-50, 50))
HEADING = "a,b,c\n"


@pytest.fixture(params=["simdjson", "arrow"], scope="module")
def read(request):
    if request.param == "simdjson":
        pytest.importorskip("simdjson")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiled, "_HAS_SIMDJSON", request.param == "simdjson")
        patch.setattr(compiled, "_JSON_BLOCK", 40)
        yield lambda body, separator=",": compiled.columns_of(HEADING + body, len(HEADING), separator, ".", 3)


@given(rows=st.lists(st.tuples(CELLS, CELLS, CELLS), min_size=1, max_size=20), separator=st.sampled_from(",;\t|"))
def test_numbers_are_read_exactly(read, rows, separator):
    found = read("".join(f"{separator.join(row)}\n" for row in rows), separator)
    assert np.transpose(found).tolist() == [[float(cell) for cell in row] for row in rows]


@pytest.mark.parametrize(
    "rows",
    [
        "1,2\n3,4,5,6\n",
        "1,2,3,4,5,6,7\n",
        "1,2,3,4,5,6\n",
        "1,[2,3]\n",
        "1,2,3],[\n",
        "1,,3\n",
        "1,2,3,\n",
        "1,true,3\n",
        "1,{},3\n",
        "1,2 2,3\n",
        "1,2.2.2,3\n",
        "1,2,3x\n",
    ],
)
def test_a_faulty_row_is_left_for_a_closer_look(read, rows):
    assert read("7,8,9\n" * 5 + rows + "7,8,9\n" * 5) is None


def test_a_decimal_comma_is_not_taken_for_a_separator(read):
    assert read("1;2;3\n4;5,5\n", ";") is None


def test_what_json_does_not_allow_is_read_all_the_same(read):
    found = read(f'.5,5.,007\n\n"1",NaN,+2\n1e999,{10**25},-inf\n')
    np.testing.assert_equal(np.transpose(found), [[0.5, 5, 7], [1, np.nan, 2], [np.inf, 1e25, -np.inf]])


def test_simdjson_takes_a_plain_table_itself(monkeypatch):
    pytest.importorskip("simdjson")
    monkeypatch.setattr(compiled, "_HAS_SIMDJSON", True)
    monkeypatch.setattr(compiled, "_by_arrow", None)
    assert np.transpose(compiled.columns_of("1,-2.5,3e2\n4,5,6\n", 0, ",", ".", 3)).tolist() == [
        [1, -2.5, 300],
        [4, 5, 6],
    ]
