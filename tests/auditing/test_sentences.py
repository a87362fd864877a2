"""Sentences, lists and worked equations. 100 mW at 20 cm is 100 / 5026.5 = 0.0199 mW/cm²."""

import pytest

from tests.auditing.reports import D01, FCC, ISED, alarms, assert_clean, audited, with_status

TWO_RADIOS = """
    | Mode | Frequency (MHz) | EIRP (mW) | Distance (cm) | S (mW/cm2) | Limit (mW/cm2) |
    | LTE B12 | 699 | 500 | 20 | 0.0995 | 0.466 |
    | BLE | 2402 | 100 | 20 | 0.0199 | 1.0 |

    """


def test_a_label_and_value_list():
    report = audited(FCC, """
        Frequency: 2437 MHz
        Conducted power: 17 dBm (50.12 mW)
        Antenna gain: 3 dBi (numeric 2.00)
        Distance: 20 cm
        Power density: 0.0199 mW/cm2
        Limit: 1.0 mW/cm2
    """)  # fmt: skip
    assert_clean(report, "power 50.12", "gain 2.00", "density 0.0199", "limit 1.0")


def test_results_inside_sentences():
    report = audited(FCC, """
        The radio works at 2437 MHz with an EIRP of 100 mW. At a distance of 20 cm the power density is
        0.0199 mW/cm2, which is below the limit of 1.0 mW/cm2.
    """)  # fmt: skip
    assert_clean(report, "density 0.0199", "limit 1.0")


def test_a_worked_equation_is_held_to_its_own_numbers():
    report = audited(FCC, "At 2437 MHz, S = (50 mW × 2) / (4 × π × 20^2) = 0.0299 mW/cm2")
    assert alarms(report) == [("arithmetic", "0.0299")]


def test_an_h_limit_quoted_after_an_e_limit_is_no_result():
    report = audited(FCC, """
        | Range | Policy |
        | Below 300 kHz | MPE limits at 300 kHz: E = 614 V/m and H = 1.63 A/m |

        EIRP: 100 mW
        Distance: 20 cm
        Power density: 0.0199 mW/cm2
    """)  # fmt: skip
    assert alarms(report) == []
    assert "density 0.0199" in with_status(report, "agrees")


@pytest.mark.parametrize("line", ["LTE B12 + BLE: {} < 1", "LTE B12 + BLE = {} < 1"])
def test_a_sum_named_by_its_radios(line):
    # 0.0995 / 0.466 + 0.0199 / 1.0 = 0.233; the densities alone add up to 0.119.
    assert_clean(audited(FCC, TWO_RADIOS + line.format("0.233")), "sum 0.233")
    assert alarms(audited(FCC, TWO_RADIOS + line.format("0.119"))) == [("sum-of-densities", "0.119")]


def test_an_exclusion_value_whose_root_sign_was_lost():
    # (1.41 / 5) × √2.48 = 0.44
    report = audited(D01, """
        Maximum power: 1.41 mW at 2480 MHz. The test distance is 5 mm.
        (1.41/5)*2.48=0.44<3.0
    """)  # fmt: skip
    assert_clean(report, "sar_index 0.44")


def test_an_interpolated_threshold():
    # Issue 5 Table 1 at 5 mm: 17 mW at 835 MHz and 7 mW at 1900 MHz, so 17 − 10 × 80 / 1065 = 16.2 mW.
    report = audited(f"{ISED}, SAR exemption of section 2.5.1", """
        The device works at 915 MHz, 5 mm from the body, with an output power of 10 mW.
        Interpolating between the rows of Table 1 gives 16.2 mW.
    """)  # fmt: skip
    assert_clean(report, "threshold 16.2")


def test_a_factor_in_a_quoted_rule_is_no_threshold():
    report = audited(f"{ISED}, SAR exemption of section 2.5.1", """
        For controlled use the exemption limits are multiplied by a factor of 5. For limb-worn devices the
        exemption limits are multiplied by a factor of 2.5.

        Frequency: 2450 MHz
        Separation distance: 5 mm
        Output power: 2 mW
        Exemption limit: 4 mW
    """)  # fmt: skip
    assert_clean(report, "threshold 4")


def test_a_band_after_the_word_over():
    report = audited(FCC, """
        The radio hops over 902.2 - 927.8 MHz with an EIRP of 100 mW. At a distance of 20 cm the power density is
        0.0199 mW/cm2, and the limit is 0.601 mW/cm2.
    """)  # fmt: skip
    assert_clean(report, "limit 0.601")


def test_a_tolerance_in_words():
    report = audited(FCC, """
        The rated power is 100 mW plus 20%, which gives a maximum power of 120 mW at 2437 MHz.
        Antenna gain: 0 dBi
        Power density at 20 cm: 0.0239 mW/cm2
    """)  # fmt: skip
    assert_clean(report, "power 120", "density 0.0239")


@pytest.mark.parametrize("gain", ["(3.00)", "3.00-"])
def test_a_bookkeepers_minus_is_never_read_as_a_plus(gain):
    # With −3 dBi the density is 0.00997; the printed one belongs to +3 dBi.
    report = audited(FCC, f"""
        | Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | S (mW/cm2) | Limit (mW/cm2) |
        | 2437 | 100 | {gain} | 20 | 0.0397 | 1.0 |
    """)  # fmt: skip
    assert report.status == "partial"
    assert "minus" in report.unread[0].reason


def test_a_thousands_point_beside_decimal_commas():
    report = audited(FCC, """
        | Frequency (MHz) | EIRP (mW) | Distance (cm) | S (mW/cm2) | Limit (mW/cm2) |
        | 2.437 | 1.629,30 | 20,0 | 0,3241 | 1,00 |
        | 915,0 | 100,00 | 20,0 | 0,0199 | 0,61 |
    """)  # fmt: skip
    assert_clean(report, "density 0,3241", "limit 1,00")
