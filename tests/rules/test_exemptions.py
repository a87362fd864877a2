import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor.engine.physics import from_db
from auditor.engine.rules import EXEMPTIONS, kdb
from auditor.engine.rules.ised_exemptions import ONE_MW_RATIO
from tests.rules.digits import shown

# "MHz cm mW": the rule's own threshold.
VECTORS = {
    "fcc-1mw": "2450 0 1.000",
    "fcc-pth": "300 0.5 38.883; 450 1 44.373; 835 0.5 9.2468; 915 20 1866.6; 1499 20 3058.0; 1500 20 3060;"
    "2480 0.5 2.7172; 2480 0.2 2.7172; 2450 10 818.68; 6000 0.5 1.3390; 6000 40 3060",
    "fcc-erp": "1 5000 4.800e9; 1.34 5000 4.800e9; 13.56 400 300.21e3; 30 200 15320; 300 20 153.2; 915 20 468.48;"
    "1500 20 768.0; 100000 20 768.0",
    "kdb-d01": "100 5 474.34; 2480 0.5 9.5250; 2480 0.3 9.5250; 6000 0.5 6.1237; 835 10 442.49; 1500 10 622.47;"
    "2450 10 595.83; 13.56 0.5 442.97; 13.56 10 948.21; 50 5 308.57",
    "kdb-60f": "2400 1 25.00",
    "rss102-5-eirp": "19.99 20 1000; 20 20 1004.0; 47.99 20 648.14; 48 20 600.0; 299.9 20 600.0; 300 20 645.86;"
    "902 20 1370.4; 2405 20 2678.7; 5999 20 5002.8; 6000 20 5000.0",
    "rss102-6-eirp": "902 20 1370.4; 6000 20 5000.0",
    "rss102-4-eirp": "915 20 2500; 1499 20 2500; 1500 20 5000",
    "rss102-5-sar": "100 0.5 71.0; 433.92 0.5 54.037; 915 0.5 16.249; 2402 0.5 4.2618; 2480 0.5 3.9429; 5800 5 106.0;"
    "2450 0 4.0; 2450 1.5 15.0; 2450 20 309.0",
    "rss102-6-sar": "100 0.5 45.0; 433.92 0.5 33.394; 915 0.5 19.873; 2402 0.5 3.2618; 2480 0.5 2.9714; 5800 5 128.0",
    "rss102-4-sar": "1000 1 200; 1001 1 100; 2200 1 100; 2201 1 20; 3000 1 20; 3001 1 10; 6000 1 10",
    "ised-1mw": "6000 0 1.0; 30000 0 1.0",
    "en62479": "2450 0 20.0",
}


def values(rule, f, cm, **use):
    return [threshold.value for threshold in EXEMPTIONS[rule].thresholds(f, cm, **use)]


@pytest.mark.parametrize("rule", VECTORS)
def test_vectors_and_edges(rule):
    for f, cm, mw in map(str.split, VECTORS[rule].split(";")):
        assert values(rule, float(f), float(cm))[0] == shown(mw), (f, cm)
        assert EXEMPTIONS[rule].out_of_range(float(f), float(cm)) is None


@pytest.mark.parametrize(
    ("rule", "f", "cm", "why"),
    [
        ("fcc-pth", 299, 1, "from 300 to 6000 MHz, not at 299 MHz"),
        ("fcc-pth", 6001, None, "not at 6001 MHz"),
        ("fcc-pth", None, 40.1, "up to 40 cm"),
        ("fcc-erp", 146, 20, "λ/2π, 32.68 cm"),
        ("fcc-erp", 0.29, 1e6, "not at 0.29 MHz"),
        ("fcc-2.1091c", 900, 19, "from 20 cm"),
        ("kdb-d01", 6001, 1, "up to 6000 MHz"),
        ("kdb-d01", 50, 20, "under 20 cm"),
        ("rss102-6-eirp", 900, 19.9, "from 20 cm"),
        ("rss102-5-sar", 900, 20.1, "up to 20 cm"),
        ("rss102-5-sar", 6001, 1, "up to 6000 MHz"),
        ("ised-1mw", 5999, 1, "from 6000 to 30000 MHz"),
    ],
)
def test_out_of_range(rule, f, cm, why):
    assert why in EXEMPTIONS[rule].out_of_range(f, cm)


@pytest.mark.parametrize(
    ("rule", "f", "cm", "others"),
    [
        ("fcc-erp", 30, 200, ["15333"]),
        ("fcc-erp", 300, 20, ["153.6"]),
        ("kdb-d01", 13.56, 0.5, ["237.2"]),
        ("kdb-d01", 2480, 0.5, ["10.0"]),
        ("rss102-5-sar", 2402, 0.5, ["4.00"]),
        ("rss102-5-sar", 2450, 1.2, ["10.2"]),
        ("rss102-5-sar", 915, 0.5, ["17.0", "7.00"]),
    ],
)
def test_other_accepted_readings_name_their_convention(rule, f, cm, others):
    own, *rest = EXEMPTIONS[rule].thresholds(f, cm)
    assert [threshold.value for threshold in rest] == list(map(shown, others))
    assert own.convention is None
    assert all(threshold.convention for threshold in rest)


def test_limb_and_controlled_use():
    assert [values(f"rss102-{issue}-sar", 2450, 0.5, limb=True) for issue in (5, 6)] == [[10], [7.5]]
    assert [values(f"rss102-{issue}-sar", 2450, 0.5, tier="occupational") for issue in (5, 6)] == [[20], [15]]
    assert values("kdb-d01", 2250, 0.5, limb=True)[0] == pytest.approx(25)
    assert values("fcc-pth", 2450, 20, limb=True) == [7650]
    assert values("en62479", None, None, limb=True) == [40]
    assert values("en62479", None, None, tier="occupational") == [100]


def test_the_sar_tables_have_no_row_above_5800_mhz():
    (last_row,) = EXEMPTIONS["rss102-5-sar"].thresholds(5825, 0.5)
    assert (last_row.value, last_row.confirmed) == (1, False)
    assert values("rss102-5-sar", 6001, 0.5) == []


@pytest.mark.parametrize(("f", "cm", "confirmed"), [(2450, 2.5, True), (2450, 3, False), (2402, 0.5, False)])
def test_a_value_from_an_unconfirmed_cell_is_unconfirmed(f, cm, confirmed):
    assert EXEMPTIONS["rss102-6-sar"].thresholds(f, cm)[0].confirmed is confirmed


@pytest.mark.parametrize(
    ("rule", "f", "mw", "exempt"),
    [
        ("fcc-2.1091c", 1500, 1490, True),
        ("fcc-2.1091c", 1500, 1500, False),
        ("fcc-2.1091c", 1501, 2990, True),
        ("fcc-2.1091c", 1501, 3000, False),
        ("fcc-1mw", 900, 1, True),
        ("ised-1mw", 8000, 0.5, True),
        ("en62479", 2450, from_db(13), True),
        ("en62479", 2450, from_db(13.1), False),
    ],
)
def test_power_against_the_threshold(rule, f, mw, exempt):
    assert EXEMPTIONS[rule].exempts(mw, values(rule, f, 20)[0]) is exempt


def test_terms_of_a_sum():
    assert 500 / values("fcc-pth", 2450, 20)[0] + 300 / values("fcc-erp", 915, 20)[0] + 0.1 == shown("0.90377")
    assert shown("0.050") == 0.5 * ONE_MW_RATIO


@pytest.mark.parametrize(
    ("mw", "cm", "f", "unrounded", "by_rule"),
    [
        (3.16, 0.5, 2480, "0.99527", 0.9),
        (9.55, 0.5, 2402, "2.9602", 3.1),
        (9.4, 0.3, 2600, "3.0314", 2.9),
        (10, 0.5, 2310, "3.0397", 3.0),
        (2.5, 0.5, 1000, "0.500", 0.6),
    ],
)
def test_sar_index(mw, cm, f, unrounded, by_rule):
    assert (kdb.sar_index(mw, cm, f), kdb.sar_index_by_rule(mw, cm, f)) == (shown(unrounded), by_rule)


def test_estimated_sar():
    assert kdb.estimated_sar(4, 0.5, 2480) == shown("0.16798")
    assert kdb.estimated_sar(4, 0.5, 2480, limb=True) == shown("0.067192")
    assert (kdb.estimated_sar(4, 5.1, 2480), kdb.estimated_sar(4, 5.1, 2480, limb=True)) == (0.4, 1.0)
    assert kdb.separation_ratio(1.5, 2.5, 20) == pytest.approx(0.04)


@pytest.mark.parametrize("rule", EXEMPTIONS.values(), ids=EXEMPTIONS)
def test_a_missing_input_gives_no_threshold_and_no_judgement(rule):
    assert bool(rule.thresholds(None, 1)) is not rule.needs_frequency
    assert bool(rule.thresholds(900, None)) is not rule.needs_distance
    assert rule.out_of_range(None, None) is None


@settings(derandomize=True, max_examples=200)
@given(st.sampled_from(list(EXEMPTIONS)), st.floats(), st.floats(), st.booleans())
def test_absurd_inputs_raise_nothing(rule, f, cm, limb):
    EXEMPTIONS[rule].out_of_range(f, cm)
    assert all(0 <= value < math.inf for value in values(rule, f, cm, limb=limb))
