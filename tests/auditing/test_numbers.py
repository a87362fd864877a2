"""Numbers as labs print them."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extractors.mentions.numbers import Comma, comma_style, quantities


@pytest.mark.parametrize(
    ("text", "number", "step", "unit"),
    [
        ("0.019 mW/cm2", 0.019, 0.001, "mW/cm²"),
        ("1.2E-03 W/m^2", 0.0012, 0.0001, "W/m²"),
        ("2.1 × 10^-4", 0.00021, 0.00001, None),
        ("1,629.30 mW", 1629.3, 0.01, "mW"),
        ("1.629,30 mW", 1629.3, 0.01, "mW"),
        ("0,032", 0.032, 0.001, None),
        ("<0.001", 0.001, 0.001, None),
        ("-3.5dBi", -3.5, 0.1, "dBi"),
        ("95.2 dBuV/m", 95.2, 0.1, "dBµV/m"),
        (".5 W", 0.5, 0.1, "W"),
    ],
)
def test_a_number_with_its_precision_and_unit(text, number, step, unit):
    (found,) = quantities(text)
    assert (found.number, found.step, found.unit) == (pytest.approx(number), pytest.approx(step), unit)


@pytest.mark.parametrize("text", ["2402~2480 MHz", "2402-2480MHz", "2402 MHz to 2.48 GHz", "2402 – 2480 MHz"])
def test_a_range(text):
    (band,) = quantities(text)
    assert (band.number, band.upper, band.unit) == (2402, pytest.approx(2480), "MHz")


@pytest.mark.parametrize("text", ["17±1 dBm", "17 dBm +/- 1 dB"])
def test_a_tolerance(text):
    found = [(q.number, q.unit, q.tolerance) for q in quantities(text)]
    assert found == [(17, "dBm", False), (1, "dB", True)]


@pytest.mark.parametrize("text", ["47 CFR 1.1310(e)(1)", "KDB 447498 D01 v06", "802.11n", "2024-01-25", "Table 1"])
def test_a_reference_is_no_quantity(text):
    assert quantities(text) == ()


def test_the_rest_of_the_file_settles_a_comma():
    assert quantities("1,250 mW", comma_style("0,032 and 2,5 and 0,61"))[0].number == 1.25
    assert quantities("1,250 mW", comma_style("0.032 and 0.61"))[0].number == 1250
    assert "comma" in quantities("1,250 mW", comma_style("20 cm"))[0].problem


@settings(derandomize=True, max_examples=200)
@given(value=st.floats(-200, 200), places=st.integers(0, 6), comma=st.booleans())
def test_any_printed_number_reads_back_within_half_a_step(value, places, comma):
    text = f"{value:.{places}f} dBm".replace(".", "," if comma else ".")
    (found,) = quantities(text, Comma.DECIMAL if comma else Comma.THOUSANDS)
    assert found.step == pytest.approx(10**-places)
    assert abs(found.number - value) <= found.step * 0.5000001
