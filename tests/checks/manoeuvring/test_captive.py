"""Fitting the terms of a force model to captive tests."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.stats import linregress

from analytic_runs import write_table
from builders import write


def test_a_captive_fit_agrees_with_a_straight_line_by_scipy(vva):
    rng, angle = np.random.default_rng(1), np.linspace(-20, 20, 15)
    sway = np.sin(np.radians(angle))
    force = 0.1 - 2 * sway * abs(sway) + rng.normal(0, 0.01, 15)
    rows = [f"{a};{f};Drift".replace(".", ",") for a, f in zip(angle, force, strict=True)]
    path = write("pmm.csv", "\n".join(["Angle [deg];Side Force;Kind", "0;9;rudder", *rows, ""]))
    options = (
        "--response",
        "side_force",
        "--define",
        "v=sin(angle)",
        "--term",
        "1",
        "--term",
        "v*|v|",
        "--where",
        "kind=drift",
    )
    found, line = vva("analyse", "captive", path, *options, "--json").json, linregress(sway * abs(sway), force)
    slope = found["coefficients"]["v*|v|"]
    assert (slope["value"], slope["standard_error"], found["r_squared"]) == approx(
        (line.slope, line.stderr, line.rvalue**2)
    )
    assert slope["high"] - slope["value"] == approx(1.771 * line.stderr, rel=1e-3)
    assert found["std"] == approx(math.sqrt(np.sum((force - line.intercept - line.slope * sway * abs(sway)) ** 2) / 13))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--term", "a", "--term", "2*a"), "cannot tell the terms apart"),
        (("--term", "b"), "no column 'b'"),
        (("--term", "1/a"), "missing or infinite"),
        (("--term", "open('x')"), "is not arithmetic"),
        (("--term", "a", "--where", "a=99"), "0 tests are too few"),
    ],
)
def test_a_captive_fit_refuses(vva, options, message):
    path = write_table("pmm.csv", a=np.arange(8), y=np.arange(8) ** 2)
    assert message in vva("analyse", "captive", path, "--response", "y", *options, status=2).err


@pytest.mark.parametrize(("response", "expected"), [("Y'", [-0.02364, -0.03927]), ("N'", [-0.00733, 0.00356])])
def test_captive_fits(vva, data, response, expected):
    terms = ("--define", "v=-sin(beta)", "--term", "1", "--term", "v", "--term", "v^3")
    path, rows = data / "kvlcc2-captive/captive.csv", ("--where", "test type=drift angle")
    found = vva("analyse", "captive", path, "--response", response, *terms, *rows, "--json").json
    assert found["tests"] == 18
    assert [found["coefficients"][term]["value"] for term in ("v", "v^3")] == approx(expected, abs=1e-5)
