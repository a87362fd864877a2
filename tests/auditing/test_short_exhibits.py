"""One-page statements, and tables flattened into lines. 100 mW at 20 cm is 100 / 5026.5 = 0.0199 mW/cm²."""

import pytest

from tests.auditing.reports import D01, D04, FCC, ISED, alarms, assert_clean, audited, with_status

# 2.0 / 5 × √2.45 = 0.63.
SAR_INPUTS = "Frequency: 2450 MHz\nDistance: 5 mm\nPower: 2.0 mW\n"


@pytest.mark.parametrize(
    ("heading", "cell"), [("Exclusion value", "0.63<3.0"), ("(mW / mm) x sqrt(GHz)", "0.63")], ids=["limit", "formula"]
)
def test_an_exclusion_value_in_an_unusual_cell(heading, cell):
    table = f"| Frequency (GHz) | Power (mW) | Distance (mm) | {heading} |\n| 2.450 | 2.0 | 5 | {cell} |"
    assert_clean(audited(D01, table), "sar_index 0.63")


def test_a_bare_result_above_the_limit_of_three():
    assert_clean(audited(D01, SAR_INPUTS + "Result: 0.63\nLimit: 3.0"), "sar_index 0.63")


def test_a_repeated_power_keeps_its_role():
    # 6 dBm + 0.5 dBi - 2.15 dB is 2.72 mW.
    report = audited(D04, """
        Frequency: 2480 MHz. Distance: 25 cm.
        Conducted power: 6.00 dBm (3.98 mW)
        Antenna gain: 0.50 dBi
        ERP: 2.72 mW
        3.98 mW < 3060 mW
    """)  # fmt: skip
    assert_clean(report, "erp 2.72", "threshold 3060")


def test_a_formula_in_brackets_is_not_the_label():
    powers = "EIRP: 1.5 dBm\nAntenna gain: -1.5 dBi\nConducted power (EIRP - gain) = 3.0 dBm"
    report = audited(D01, f"{powers}\n{SAR_INPUTS}Exclusion value: 0.63")
    assert "power 3.0" in with_status(report, "agrees")


def test_a_sentence_for_the_other_regulator():
    report = audited(ISED, """
        | Frequency (MHz) | EIRP (W) | Exemption limit (W) |
        | 2412 | 0.100 | 2.684 |

        For FCC: at 20 cm the power density is 0.0199 mW/cm2, the limit is 1 mW/cm2.
    """)  # fmt: skip
    assert_clean(report, "limit 1", "threshold 2.684")


def test_a_sum_written_in_symbols():
    # 0.0199 / 0.61 + 0.0398 / 1 = 0.0724.
    report = audited(FCC, """
        The distance is 20 cm.
        LoRa frequency: 915 MHz. EIRP: 100 mW. Power density: 0.0199 mW/cm2. Limit: 0.61 mW/cm2.
        Wi-Fi frequency: 2412 MHz. EIRP: 200 mW. Power density: 0.0398 mW/cm2. Limit: 1.0 mW/cm2.
        Both transmit at the same time: S1/Limit1 + S2/Limit2 = 0.0724 < 1
    """)  # fmt: skip
    assert_clean(report, "sum 0.0724")


def test_a_percentage_in_the_label_of_a_power():
    body = "Rated power: 5 W\nRated power plus 20%: 6 W\nAntenna gain: 0 dBi\nAt 20 cm the density is 1.194 mW/cm2."
    body = f"Frequency: 2450 MHz\n{body}"
    assert_clean(audited(FCC, body), "power 6", "density 1.194")


@pytest.mark.parametrize(
    "flattened",
    [
        "Channel Channel Frequency\n(MHz)\nEIRP\n(mW)\nPower Density at R = 20 cm\n(mW/cm2)\n1 2412.00 100.00 0.0199",
        "Frequency (MHz)\nEIRP (mW)\nPower Density at 20 cm (mW/cm2)\nLimit (mW/cm2)\n2 402 ~ 2 480\n100\n0.0199\n1",
    ],
    ids=["a distance in a heading", "spaces in thousands"],
)
def test_a_flattened_table(flattened):
    assert_clean(audited(FCC, flattened), "density 0.0199")


def test_three_columns_that_all_fail_were_misread():
    report = audited(D01, """
        | Frequency (MHz) | Distance (mm) | Power (dBm) | Power (mW) | Exclusion value | Threshold (dBm) |
        | 2402 | 5 | 4 | 5 | 3.162 | 0.980 |
        | 2480 | 5 | 5 | 6 | 3.981 | 1.254 |
    """)  # fmt: skip
    assert (report.status, alarms(report)) == ("partial", [])


def test_a_numeric_gain_of_one_is_a_gain_left_out():
    # With 20·log, 2.4 dBi is 1.3, which also rounds to 1.
    table = "| Frequency (MHz) | Power (mW) | Gain (dBi) | Gain (numeric) | R (cm) | S (mW/cm2) |\n"
    assert alarms(audited(FCC, table + "| 2412 | 100 | 2.4 | 1 | 20 | 0.0199 |")) == [("gain-omitted", "1")]
