"""Sums, summaries and allowances. 100 mW at 20 cm is 100 / 5026.5 = 0.0199 mW/cm²."""

import pytest

from tests.auditing.reports import D01, D04, FCC, ISED, alarms, assert_clean, audited, with_status

WORKED = "Frequency: 2437 MHz\nEIRP: 100 mW\nDistance: 20 cm\nPower density: 0.0199 mW/cm2\n"
RADIOS = """
| Mode | Frequency (MHz) | EIRP (mW) | Distance (cm) | S (mW/cm2) | Limit (mW/cm2) |
| {0} | 2437 | 1000 | 20 | 0.1989 | 1.0 |
| {1} | 5200 | 100 | 20 | 0.0199 | 1.0 |
| {2} | 5785 | 200 | 20 | 0.0398 | 1.0 |
"""


def test_a_sum_takes_the_worst_row_of_each_band():
    assert_clean(audited(FCC, RADIOS.format("G1D", "D1D", "D7D") + "\nSum of ratios: 0.2387"), "sum 0.2387")


def test_a_sum_that_is_written_out_keeps_all_its_terms():
    report = audited(FCC, RADIOS.format("G1D", "D1D", "D7D") + "\nSum = 0.1989 + 0.0199 + 0.0398 = 0.2387")
    assert alarms(report) == [("sum-term-omitted", "0.2387")]


@pytest.mark.parametrize(
    "summary",
    [
        "The worst ratios are 0.1989 and 0.0398, for a total of 0.2387.",
        "| Radio | FCC (%) |\n| Bluetooth | 19.89 |\n| WLAN | 3.98 |\n| Total | 23.87 |",
    ],
)
def test_a_summary_of_the_ratios(summary):
    caption = "Bluetooth and WLAN results\n"
    report = audited(FCC, caption + RADIOS.format("Bluetooth", "WLAN U-NII-1", "WLAN U-NII-3") + f"\n{summary}")
    assert alarms(report) == []
    assert {"sum 0.2387", "sum 23.87"} & with_status(report, "agrees")


def test_a_column_of_units():
    report = audited(f"{FCC} and RSS-102 Issue 5", """
        | Frequency (MHz) | EIRP (mW) | R (cm) | Rule | Power density | Limit | Unit |
        | 2437 | 100 | 20 | FCC | 0.0199 | 1.000 | mW/cm2 |
        | 2437 | 100 | 20 | ISED | 0.199 | 5.404 | W/m2 |
    """)  # fmt: skip
    assert_clean(report, "density 0.199", "limit 5.404", "limit 1.000")


def test_one_chain_is_not_the_total():
    report = audited(FCC, """
        | Frequency (MHz) | Chain 0 (mW) | Chain 1 (mW) | Total power (mW) | Gain (dBi) | R (cm) | S (mW/cm2) |
        | 2437 | 100 | 120 | 220 | 0 | 20 | 0.0199 |
    """)  # fmt: skip
    assert [text for _, text in alarms(report)] == ["0.0199"]


def test_a_table_of_minimum_distances():
    # √(4000 / 4π) = 17.8 cm; 400 W needs 178 cm.
    table = "| Antenna | EIRP (mW) | Minimum distance (cm) |\n| Omni | 4000 | 18 |\n| Dish | 400000 | 126 |"
    assert [text for _, text in alarms(audited(FCC, f"Frequency: 5800 MHz\n\n{table}"))] == ["126"]


def test_the_gain_that_each_rule_allows():
    # 5026.5 / 316.2 is 12.01 dBi; 33 dBm - 25 dBm is 8 dBi.
    report = audited(FCC, """
        The distance is 20 cm. EIRP limit: 33 dBm.

        | f (MHz) | Power (dBm) | Gain according to Pd (dBi) | Gain according to EIRP (dBi) | Gain allowed (dBi) |
        | 1850 | 25.0 | 12.01 | 8.00 | 8.00 |
    """)  # fmt: skip
    assert alarms(report) == []
    assert {"max_gain 12.01", "max_gain 8.00"} <= with_status(report, "agrees")


def test_a_loss_that_was_added_is_not_read_backwards():
    powers = "Power with tolerance: 18.2 dBm\nCable loss: 1.8 dB\nPower delivered to antenna: 20.0 dBm\nGain: 0 dBi\n"
    report = audited(FCC, powers + "At 20 cm the power density is 0.0199 mW/cm2.")
    assert alarms(report) == [("loss-added", "20.0")]


def test_an_equation_in_three_terms_is_no_slip_by_chance():
    # 3 dBm times 1.9, as if the gain were numeric, is 5.8 dBm too.
    body = "Frequency: 2402 MHz\ne.i.r.p. = 3 dBm + 1 dB tune-up + 1.9 dBi = 5.9 dBm\nExemption limit: 2.676 W"
    assert_clean(audited(ISED, body), "eirp 5.9")


def test_a_conversion_leaves_no_doubt_of_its_input():
    body = "Target power is 20.0 dBm, tolerance ±1 dB.\nTune-up power P = 21.0 dBm = 100.00 mW\nGain: 0 dBi\n"
    assert [text for _, text in alarms(audited(FCC, body + "At 20 cm, S = 0.0199 mW/cm2"))] == ["100.00"]


@pytest.mark.parametrize(
    ("title", "aside"),
    [
        (ISED, "The e.i.r.p. is to be at most 1.31 x 10-2 f 0.6834 W."),
        (D04, "Threshold ERP (watts) 0.0128 R2f"),
        (FCC, "PT = 17 dBm + 3 dBi = 20 dBm = 100 mW, where 17 dBm is the output of both chains."),
    ],
)
def test_a_term_of_a_formula_is_no_result(title, aside):
    assert alarms(audited(title, f"{aside}\n\n{WORKED}")) == []


def test_a_share_of_the_permitted_level():
    assert_clean(audited(FCC, WORKED + "The unit produces 1.99% of the permitted level."), "ratio 1.99")


def test_an_exclusion_value_headed_as_exposure():
    table = "| Frequency (GHz) | Power (mW) | Distance (mm) | RF exposure | Limit |\n| 2.450 | 2.0 | 5 | 0.93 | 3.0 |"
    assert [text for _, text in alarms(audited(D01, table))] == ["0.93"]


def test_the_only_id_is_the_modules_own():
    assert audited(FCC, f"Evaluation of the module FCC ID: 2ZZZZ-M1\n\n{WORKED}").identity.fcc_id == "2ZZZZ-M1"
    assert audited(FCC, f"Contains FCC ID: 2ZZZZ-M1\n\n{WORKED}").identity.fcc_id is None


def test_results_too_garbled_to_read_are_partial():
    cells = "\n\n".join(f"{number / 7:.2f}" for number in range(1, 15))
    assert audited(FCC, f"Power density and safe distance\n\n23 dBi\n\n{cells}").status == "partial"
