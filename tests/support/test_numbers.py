"""Numbers as people and programs write them."""

import pytest

from vva.support.numbers import parse_number


@pytest.mark.parametrize(
    ("text", "mark", "value"),
    [
        (".5E-001", None, 0.05),
        ("1.0D+03", None, 1000),
        ("-1.25-101", None, -1.25e-101),
        ("−3,5", None, -3.5),
        ("1,234", ",", 1.234),
        ("1.234,5", None, 1234.5),
        ("1,234.5", None, 1234.5),
        ("12 345,5", None, 12345.5),
    ],
)
def test_numbers_as_they_are_written(text, mark, value):
    assert parse_number(text, mark=mark) == value
