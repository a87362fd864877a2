import re
from datetime import date
from itertools import pairwise

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor.engine.rules import LIMITS, accepted_on
from tests.rules.digits import shown

G, W = "general", "occupational"
S, E, H = "density", "e_field", "h_field"

# Frequency: the values there in the table's own unit, strictest first. Every edge of every table is listed.
VECTORS = {
    ("fcc-1.1310", G, S): "0.29:; 0.3:100; 1.34:100 100.25; 13.56:0.97893; 30:0.200 0.200; 300:0.200 0.200;"
    "699.7:0.46647; 914.9:0.60993; 915:0.610; 1500:1.00 1.00; 100000:1.00; 100001:",
    ("fcc-1.1310", G, E): "0.05:83; 0.1:83 614; 0.3:614; 1.34:614 614.9; 13.56:60.767; 30:27.467 27.5; 300:27.5; 301:",
    ("fcc-1.1310", G, H): "0.1:1.63 90; 0.3:1.63; 1.34:1.63 1.634; 13.56:0.16150; 30:0.073 0.073; 300:0.073",
    ("fcc-1.1310", W, S): "0.3:100; 3:100 100; 13.56:4.8947; 30:1.00 1.00; 300:1.00 1.00; 915:3.05; 1500:5.00 5.00;"
    "100000:5.00",
    ("fcc-1.1310", W, E): "0.1:83 614; 0.3:614; 3:614 614; 13.56:135.84; 30:61.4 61.4; 300:61.4",
    ("fcc-1.1310", W, H): "0.1:1.63 90; 0.3:1.63; 3:1.63 1.63; 13.56:0.36062; 30:0.163 0.163; 300:0.163",
    ("rss102-6", G, S): "9.99:; 10:2.00; 20:1.9999 2.00; 27:1.7213; 48:1.291 1.291; 300:1.291 1.2912; 914.9:2.7665;"
    "2402:5.3508; 2450:5.4236; 6000:10.00 10.003; 150000:10.00 10.005; 300000:20.01; 300001:",
    ("rss102-6", G, E): "5:; 10:27.46; 20:27.46 27.46; 48:22.06 22.06; 300:22.06 22.06; 2450:45.215; 6000:61.4 61.4;"
    "150000:61.19 61.4; 300000:86.54",
    ("rss102-6", W, S): "10:10.0; 20:10.0 10.0; 27:8.6064; 48:6.455 6.455; 100:6.455 6.455; 300:11.180; 914.9:19.525;"
    "2450:31.951; 6000:50.0 50.0; 150000:49.95 50.0; 300000:99.9",
    ("rss102-5", G, E): "0.002:; 0.003:83; 1.1:82.95 83; 4:43.5 83; 10:27.46 27.51 83; 2450:45.215",
    ("rss102-5", G, H): "0.003:90; 0.1:7.3 90; 10:0.0728 0.073 90",
    ("rss102-5", W, E): "0.003:170; 1.29:169.9 170; 10:61.03 61.4 170",
    ("rss102-5", W, H): "0.003:180; 1:1.6 180; 10:0.16 0.163 180",
    ("rss102-4", G, S): "29:; 30:2.00; 300:2.00 2.00; 915:6.10; 1500:10.0 10.0; 150000:10.0",
    ("rss102-4", G, E): "0.003:280; 1:280 280; 10:28.0 28.0; 30:28.0 28.0; 300:27.45 28.0; 1500:61.39 61.4",
    ("rss102-4", W, S): "30:10.0; 300:10.0 10.0; 1500:50.0 50.0",
    ("icnirp-1998", G, E): "0.003:87; 0.15:87 87; 1:87 87; 5:38.908; 10:27.512 28.0; 400:27.5 28.0; 868:40.510;"
    "2000:61.0 61.492; 300000:61.0",
    ("icnirp-1998", G, H): "0.15:4.867 5.0; 1:0.73 0.73; 10:0.073 0.073; 400:0.073 0.074; 868:0.10901; 2000:0.16 0.165",
    ("icnirp-1998", G, S): "9:; 10:2.00; 400:2.00 2.00; 868:4.34; 2000:10.0 10.0; 300000:10.0",
    ("icnirp-1998", W, E): "1:610 610; 10:61.0 61.0; 400:60.0 61.0; 868:88.386; 2000:134.2 137",
    ("icnirp-1998", W, H): "0.003:24.4; 0.065:24.4 24.62; 10:0.160 0.160; 400:0.160 0.160; 2000:0.358 0.360",
    ("icnirp-1998", W, S): "10:10.0; 400:10.0 10.0; 868:21.7; 2000:50.0 50.0",
    (
        "icnirp-2020",
        G,
        E,
    ): "0.1:83 1504; 10:59.86 83; 13.56:48.366; 30:27.742; 30.01:27.70; 400:27.70; 2000:61.49; 2001:",
    ("icnirp-2020", G, S): "30:; 30.01:2.00; 400:2.00; 2000:10.0; 300000:10.0",
    ("icnirp-2020", W, S): "30:; 400:10.0; 1000:25.0; 2000:50.0; 300000:50.0",
    ("icnirp-2020-local", G, S): "30:; 400:10.00; 900:20.141; 2000:40.023; 6000:40.00; 28000:30.494; 300000:20.00",
    ("icnirp-2020-local", W, S): "30:; 400:50.0; 2000:200.1; 6000:200.0; 28000:152.47; 300000:100.0",
    ("eu-2013-35", W, E): "0.1:610; 1:610; 10:61.0; 399:61.0; 400:60.0; 1999:134.13; 2000:140; 300000:140",
    ("eu-2013-35", W, H): "1:1.592; 10:0.1592; 400:0.1592; 2000:0.3581",
    ("eu-2013-35", G, E): "900:",
    ("arpansa-s1", G, E): "0.1:83; 6:83; 6.27:82.99 83; 30:27.742; 400:27.70; 2000:61.49",
    ("arpansa-s1", W, E): "6:170; 6.943:170 170; 400:61.0",
    ("arpansa-s1", G, S): "30:; 400:2.00; 900:4.50; 2000:10.0",
    ("arpansa-rps3", G, E): "1:86.8; 10:27.4 27.45; 400:27.4 27.4; 500:30.634; 900:41.1; 2000:61.27 61.4; 2480:61.4",
    ("arpansa-rps3", G, H): "10:0.0729 0.0729; 400:0.0728 0.0729; 500:0.081393; 2000:0.1628 0.163",
    ("japan", G, E): "0.1:; 3:275.0; 30:27.47; 300:27.50; 920:48.075; 1500:61.39; 300000:61.40",
    ("japan", G, H): "3:0.7267; 30:0.07267; 300:0.07280; 920:0.12755; 1500:0.1629",
    ("japan", G, S): "30:; 300:0.200; 920:0.61333; 1500:1.00; 300000:1.00",
    ("japan", W, S): "300:1.00; 920:3.0667; 1500:5.00",
}
# The rules themselves jump where a level against nerve stimulation gives way to one against heating.
STEPS = {("fcc-1.1310", E, 0.1), ("fcc-1.1310", H, 0.1), ("rss102-5", H, 0.1), ("icnirp-2020-local", E, 10)}
COLUMNS = [(name, tier, quantity) for name, table in LIMITS.items() for tier in table.tiers for quantity in (S, E, H)]


@pytest.mark.parametrize(("rule", "tier", "quantity"), VECTORS)
def test_vectors_and_edges(rule, tier, quantity):
    for vector in VECTORS[rule, tier, quantity].split(";"):
        f, values = vector.split(":")
        found = [band.printed_value(float(f)) for band in LIMITS[rule].at(float(f), tier, quantity)]
        assert found == [shown(value) for value in values.split()], f


def test_values_are_in_milliwatts_per_square_centimetre():
    (band,) = LIMITS["rss102-5"].at(2450, G, S)
    assert (band.unit, band.value(2450)) == ("W/m²", shown("0.54236"))


def test_issues_5_and_6_agree_from_10_mhz():
    for tier in (G, W):
        for quantity in (S, E, H):
            from_10 = tuple(band for band in LIMITS["rss102-5"].bands(tier, quantity) if band.low >= 10)
            assert from_10 == LIMITS["rss102-6"].bands(tier, quantity)


@pytest.mark.parametrize(("rule", "tier", "quantity"), COLUMNS)
def test_bands_meet_without_a_gap_or_a_jump(rule, tier, quantity):
    table = LIMITS[rule]
    edges = sorted({edge for band in table.bands(tier, quantity) for edge in (band.low, band.high)})
    for edge in edges[1:-1]:
        below, above = (table.at(f, tier, quantity)[0].value(f) for f in (edge * 0.999999, edge * 1.000001))
        assert table.at(edge, tier, quantity)
        assert (rule, quantity, edge) in STEPS or below == pytest.approx(above, rel=0.05), edge
    assert all(table.at((low + high) / 2, tier, quantity) for low, high in pairwise(edges))


@pytest.mark.parametrize("rule", LIMITS)
def test_fields_and_density_are_plane_wave_equivalents(rule):
    for tier in LIMITS[rule].tiers:
        for f in (35, 60, 200, 350, 900, 1800, 3000, 10_000, 200_000):
            s, e, h = ([band.value(f) for band in LIMITS[rule].at(f, tier, quantity)] for quantity in (S, E, H))
            for equivalent in [v**2 / 3770 for v in e if s] + [v**2 * 37.7 for v in h if s]:
                assert equivalent == pytest.approx(s[0], rel=0.05), f


@pytest.mark.parametrize(("rule", "tier", "quantity"), COLUMNS)
def test_the_formula_shown_is_the_one_computed(rule, tier, quantity):
    for band in LIMITS[rule].bands(tier, quantity):
        python = re.sub(r"√(\d+)", r"\1**0.5", band.working(700))
        python = python.replace("×", "*").replace("^", "**").replace("²", "**2")
        assert eval(python) == pytest.approx(band.printed_value(700), rel=1e-4)


@pytest.mark.parametrize(
    ("low", "high", "f"), [(902, 928, 902), (2402, 2480, 2402), (10, 20, 20), (1400, 1600, 1400), (2e5, 3e5, None)]
)
def test_strictest(low, high, f):
    assert LIMITS["fcc-1.1310"].strictest(low, high, G, S) == f


@settings(derandomize=True, max_examples=150)
@given(st.sampled_from(COLUMNS), st.lists(st.floats(-1, 5.4), min_size=3, max_size=3))
def test_no_frequency_in_a_range_is_stricter_than_the_strictest(column, exponents):
    rule, *key = column
    low, middle, high = sorted(10**exponent for exponent in exponents)
    worst = LIMITS[rule].strictest(low, high, *key)
    for band in LIMITS[rule].at(middle, *key):
        assert low <= worst <= high
        assert LIMITS[rule].at(worst, *key)[0].value(worst) <= band.value(middle) + 1e-9


@pytest.mark.parametrize(
    ("day", "issues"),
    [
        (date(2015, 3, 18), [4]),
        (date(2015, 9, 14), [4, 5]),
        (date(2015, 9, 15), [5]),
        (date(2023, 12, 15), [5, 6]),
        (date(2024, 12, 14), [5, 6]),
        (date(2024, 12, 15), [6]),
    ],
)
def test_transition_periods(day, issues):
    assert [issue for issue in (4, 5, 6) if accepted_on(LIMITS[f"rss102-{issue}"], day)] == issues


def test_unconfirmed_rows_are_marked():
    assert not LIMITS["rss102-4"].at(915, G, S)[0].confirmed
    assert LIMITS["rss102-4"].at(2437, G, S)[0].confirmed_at(2437)
    assert [LIMITS["icnirp-1998"].at(f, W, S)[0].confirmed_at(f) for f in (868, 5800, 24_000)] == [True, True, False]
    assert not LIMITS["icnirp-1998"].at(868, W, "h_field")[0].confirmed
    assert LIMITS["icnirp-1998"].at(100, W, S)[0].confirmed
