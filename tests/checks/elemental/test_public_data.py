"""The reference values of the public data's README, from the files as they are."""

import pytest
from pytest import approx

MARIN = ("--column", "time=1;x=2;y=3;heading=5;rudder=-10")


@pytest.mark.parametrize(
    ("name", "period_s", "damping"),
    [
        ("model_test_21337", 2.543, 0.0060),
        ("fnpf_kvlcc2_rolldecay_0kn", 2.546, 0.0013),
        ("model_test_21340", 2.542, 0.0139),
        ("fnpf_kvlcc2_rolldecay_15-5kn_ikeda_dev", 2.575, 0.0134),
    ],
)
def test_roll_decays(vva, data, name, period_s, damping):
    path = data / f"kvlcc2-roll-decay/{name}.csv"
    found = vva("analyse", "decay", path, "--column", "roll=phi:rad", "--between", 9, 5, "--json").json
    assert found["period_s"] == approx(period_s, abs=0.001)
    assert found["damping_ratio"] == approx(damping, abs=0.0001)


def test_turning_circle(vva, data):
    path = data / "kvlcc2-manoeuvres/MARIN_FREE_KVLCC2_tc_35_m.dat"
    found = vva("analyse", "turning", path, *MARIN, "--length", 320, "--json").json
    assert [found[key] for key in ("advance_m", "transfer_m", "tactical_diameter_m")] == approx(
        [970, 385, 981], rel=0.02
    )
    assert "sign is reversed" in vva("analyse", "turning", path, MARIN[0], MARIN[1].replace("-", ""), status=2).err


@pytest.mark.parametrize(("name", "overshoots"), [("-10", [8.0, 21.7]), ("10", [9.3, 14.7]), ("20", [14.8, 13.0])])
def test_zigzags(vva, data, name, overshoots):
    path = data / f"kvlcc2-manoeuvres/MARIN_FREE_KVLCC2_zz_{name}_m.dat"
    assert vva("analyse", "zigzag", path, *MARIN, "--json").json["overshoots_deg"][:2] == approx(overshoots, abs=0.5)
    assert "short of 180°" in vva("analyse", "turning", path, *MARIN, status=2).err


def test_the_period_of_the_wavemaker(vva, data):
    """The probes beat, and the motions have not settled, so each of those shows a period up to 2% from this one."""
    mapping = ("--column", "wave=WM_Position;paddle=WM_Position", "--channel", "paddle")
    found = vva("analyse", "rao", data / "regular-waves/3041_2.csv", *mapping, "--json").json
    assert found["period_s"] == approx(1.210, rel=0.002)


def test_regular_waves(vva, data):
    command = ("analyse", "rao", data / "regular-waves/3041_2.csv", "--column", "wave=WP_1", "--json")
    found = vva(*command, "--channel", "heave", "--channel", "roll").json
    assert found["amplitudes"] == approx({"heave": 0.0188, "roll": 0.2118 * 57.2958}, rel=0.01)
    # The wave is not steady, as a warning says, so its amplitude is the reference's only in the same window.
    assert any("amplitude varies" in warning for warning in found["warnings"])
    assert vva(*command, "--channel", "heave", "--window", 35, 42.3).json["wave_amplitude_m"] == approx(
        0.0131, rel=0.01
    )
