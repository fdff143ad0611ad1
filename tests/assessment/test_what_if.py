"""`vva assess --what-if`: outcomes under other limits or settings."""

import pytest

from builders import ROLL, import_ready, pair, record, start
from deliveries import CRITICAL_PITCH


@pytest.mark.parametrize(
    ("supposition", "outcome"),
    [
        ("non_rare_under_margin_percent=11", "pass"),
        ("AC1.non_rare_under_margin_percent=9", "fail"),
        ("AC1.non_rare_under_margin_percent=11", "pass"),
        ("roll.physical_limit=600", "pass"),
        ("AC1.motions=rare", "review"),
    ],
)
def test_what_if_records_nothing(vva, supposition, outcome):
    start(
        vva, tailoring=[{"setting": "non_rare_under_margin_percent", "value": 1, "channel": "roll", "rationale": "R"}]
    )
    import_ready(vva, pair("C1", 20, 10))
    before = record()
    found = vva("assess", "--what-if", supposition, "--json").json
    assert found["criteria"][0]["outcome"] == outcome and bool(found["moved"]) == (outcome != "fail")
    assert "Nothing is recorded" in vva("assess", "--what-if", supposition).out
    assert record() == before


@pytest.mark.parametrize("order", [1, -1])
def test_the_narrower_supposition_wins_in_any_order(vva, order):
    start(vva)
    import_ready(vva, pair("C1", 20, 10))
    first, second = ["roll.non_rare_under_margin_percent=1", "non_rare_under_margin_percent=11"][::order]
    assert vva("assess", "--what-if", first, "--what-if", second, "--json").json["criteria"][0]["outcome"] == "fail"


@pytest.mark.parametrize(
    ("supposition", "cause"),
    [
        ("pass_percent", "not KEY=VALUE"),
        ("pas_percent=5", "did you mean 'pass_percent'"),
        ("rol.physical_limit=5", "did you mean 'roll'"),
        ("pass_percent=200", "100"),
    ],
)
def test_a_bad_supposition_is_refused(vva, supposition, cause):
    start(vva)
    assert cause in vva("assess", "--what-if", supposition, status=2).err


def test_supposing_a_channel_not_critical_leaves_the_reservation_that_doing_so_would(vva):
    start(vva, channels=[ROLL, CRITICAL_PITCH])
    import_ready(vva, pair("C1", 20, 20) + pair("C1", 20, 10, channel="pitch"))
    found = vva("assess", "--what-if", "pitch.critical=false", "--json").json
    assert found["intended_uses"][0]["recommendation"] == "use-with-modifications"
