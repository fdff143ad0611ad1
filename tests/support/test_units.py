"""Converting between units."""

import pytest

from vva.support.units import conversion_factor


@pytest.mark.parametrize(
    ("given", "wanted", "factor"),
    [
        ("rad/s", "deg/s", 57.29578),
        ("°/s²", "deg/sec^2", 1),
        ("m s-2", "g", 1 / 9.80665),
        ("M/S", "knots", 1.943844),
        ("kN·m", "Nm", 1000),
        ("ft", "mm", 304.8),
        ("rpm", "deg/s", 6),
        ("kN", "kn", None),
        ("deg", "-", None),
        ("m", "deg", None),
        ("Volts", "volts", 1),
        ("Volts", "m", None),
    ],
)
def test_unit_conversion(given, wanted, factor):
    assert conversion_factor(given, wanted) == (factor and pytest.approx(factor))
