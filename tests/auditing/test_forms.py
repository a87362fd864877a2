"""Forms, summaries and the asides in them. 100 mW at 20 cm is 100 / 5026.5 = 0.0199 mW/cm²."""

import pytest

from tests.auditing.reports import D04, EU, FCC, ISED, alarms, assert_clean, audited, with_status

INPUTS = "Frequency: 2437 MHz\nConducted power: 100 mW\nAntenna gain: 0 dBi\nDistance: 20 cm\n"
WORKED = INPUTS + "Power density: 0.0199 mW/cm2\n"


def test_an_antennas_number_is_not_its_gain():
    # Two equal correlated antennas add 3.01 dB.
    report = audited(
        FCC, WORKED + "\n| Band | Ant 1 (dBi) | Ant 2 (dBi) | Directional gain (dBi) |\n| 5 GHz | 4.0 | 4.0 | 7.01 |"
    )
    assert_clean(report, "gain 7.01")


@pytest.mark.parametrize(
    "aside",
    [
        "Model: KT-300W",
        "☐ Portable, at a distance of 5 cm  ☒ Mobile",
        "Exposure class: Occupational/Controlled (S = 5mW/cm2)",
        "The e.i.r.p. is at most:\n• 1 W, below 20 MHz;\n• 5 W, at or above 6 GHz.",
        "ERP20cm (mW) = 2040 f for 0.3 GHz ≤ f < 1.5 GHz; 3060 for 1.5 GHz ≤ f ≤ 6 GHz",
    ],
)
def test_an_aside_is_neither_input_nor_result(aside):
    assert_clean(audited(FCC, f"{aside}\n\n{WORKED}"), "density 0.0199")


@pytest.mark.parametrize(("limit", "found"), [("5.404", []), ("6.404", [("limit-value", "6.404")])])
def test_a_row_for_each_quantity_and_a_column_for_its_limit(limit, found):
    # 0.02619 × 2437^0.6834 = 5.404 W/m²; 3.142 × 2437^0.3417 = 45.14 V/m; √(30 × 0.1) / 0.2 = 8.66 V/m.
    table = f"| Quantity | Calculated | Limit |\n| Power density (W/m2) | 0.199 | {limit} |\n"
    table += "| E field (V/m) | 8.66 | 45.14 |"
    report = audited(ISED, f"{INPUTS}\n{table}")
    assert alarms(report) == found
    assert {"density 0.199", "field 8.66", "limit 45.14"} <= with_status(report, "agrees")


def test_two_labels_with_their_values_on_each_line():
    # λ/2π at 450 MHz is 0.106 m; 0.0128 × 450 = 5.76 W.
    report = audited(D04, """
        | Frequency (MHz): | 450 | Separation (m): | 1.0 |
        | Conducted power (dBm): | 30.0 | λ/2π (m): | 0.106 |
        | Antenna gain (dBi): | 3.0 | Cable loss (dB): | 0 |
        | EIRP (dBm): | 33.00 | ERP (dBm): | 30.85 |
        | ERP (W): | 1.216 | Threshold ERP (W): | 5.76 |
    """)  # fmt: skip
    assert_clean(report, "eirp 33.00", "erp 30.85", "distance 0.106", "threshold 5.76")


def test_a_row_with_only_a_unit_repeats_the_label_above():
    report = audited(f"{FCC} and RSS-102 Issue 5", INPUTS + """
| | | FCC | | ISED |
| MPE limit | 1.000 | mW/cm2 | 0.5404 | mW/cm2 |
| | 10.00 | W/m2 | 5.404 | W/m2 |
| Power density | 0.0199 | mW/cm2 | 0.0199 | mW/cm2 |
""")  # fmt: skip
    assert_clean(report, "limit 10.00", "limit 5.404")


@pytest.mark.parametrize(("summary", "found"), [("0.0199", []), ("0.199", [("unit-density", "0.199")])])
def test_a_summary_table_before_the_calculation(summary, found):
    table = f"| Band | Power density | Limit |\n| 2400-2483.5 MHz | {summary} mW/cm2 | 1.0 mW/cm2 |"
    report = audited(FCC, f"{table}\n\n2. Calculation\n\n{WORKED}")
    assert alarms(report) == found
    assert with_status(report, "unchecked") == set()


def test_a_column_with_a_strange_heading_is_settled_by_its_rows():
    # 1.375 × √900 = 41.25; (8.66 / 41.25)² = 0.0441; (12.25 / 61)² = 0.0403.
    report = audited(EU, """
        | Frequency (MHz) | EIRP (mW) | Distance (m) | E field (V/m) | Limit (V/m) | Q |
        | 900 | 100 | 0.2 | 8.66 | 41.25 | 0.0441 |
        | 5180 | 200 | 0.2 | 12.25 | 61 | 0.0403 |
    """)  # fmt: skip
    assert_clean(report, "ratio 0.0441", "ratio 0.0403")
    assert "heading was not understood" in report.checks[-1].assumptions[0]


def test_a_strange_column_that_fits_nothing_stays_unread():
    report = audited(EU, """
        | Frequency (MHz) | EIRP (mW) | Distance (m) | E field (V/m) | Limit (V/m) | Q |
        | 2412 | 100 | 0.2 | 8.66 | 61 | 0.0771 |
        | 5180 | 200 | 0.2 | 12.25 | 61 | 0.0913 |
    """)  # fmt: skip
    assert (report.status, [unread.declared.text for unread in report.unread]) == ("partial", ["0.0771", "0.0913"])


def test_a_spreadsheets_row_numbers_are_no_sum():
    report = audited(FCC, """
        | | Radio | f (MHz) | EIRP (mW) | R (cm) | S (mW/cm2) | Limit (mW/cm2) | Ratio |
        | 2 | Wi-Fi | 2412 | 100 | 20 | 0.0199 | 1.0 | 0.0199 |
        | 3 | BLE | 2402 | 10 | 20 | 0.0020 | 1.0 | 0.0020 |
        | 4 | Total | | | | | | 0.0219 |
    """)  # fmt: skip
    assert_clean(report, "sum 0.0219")


def test_a_total_under_a_row_for_each_port():
    table = "| Chain | Power (dBm) | Power (mW) |\n| Ant 1 | 17.0 | 50.1 |\n| Ant 2 | 17.0 | 50.1 |\n"
    table += "| Total | 20.01 | 100.2 |"
    assert "power 20.01" in with_status(audited(FCC, f"{WORKED}\n{table}"), "agrees")


def test_a_legend_beside_the_steps_of_an_equation():
    report = audited(FCC, """
        Frequency: 2437 MHz. Distance: 20 cm.
        Target power and tolerance: 16.0 dBm ± 1.0 dB (Max. 17.0 dBm & Min. 15.0 dBm)
        Antenna gain: 3.0 dBi
        EIRP = P + G                - Note
             = 17.0 dBm + 3.0 dBi   P = Power into the antenna
             = 20.0 dBm = 100.0 mW  G = Gain of the antenna
        Power density: 0.0199 mW/cm2
    """)  # fmt: skip
    assert_clean(report, "power 17.0", "eirp 20.0", "eirp 100.0")


def test_an_equation_that_repeats_its_symbol():
    # √(30 × 1.0 × 2.0) / 27.5 = 0.282 m.
    report = audited(FCC, """
        At 150 MHz the general population limits are 27.5 V/m and 0.2 mW/cm2.
        The power is 1.0 W and the antenna gain is 3 dBi.
        The minimum distance follows:
        d = √(30 * 1.0 * 2.0) / 27.5
        d = 0.282 m or 28.2 cm
    """)  # fmt: skip
    assert_clean(report, "limit 0.2", "distance 0.282", "distance 28.2")


def test_terms_of_a_sum_with_their_radios_in_brackets():
    report = audited(FCC, WORKED + "Sum of ratios = 0.0199 (Wi-Fi 2.4GHz) + 0.0020 (BLE) = 0.0219 < 1")
    assert_clean(report, "sum 0.0219")


def test_a_radio_without_a_power_does_not_borrow_anothers():
    report = audited(FCC, """
        The separation distance is 20 cm.
        • Wi-Fi (2412 MHz): conducted 20.0 dBm, gain 0 dBi, power density 0.0199 mW/cm2.
        • Radar (24.1 GHz): power density 0.0500 mW/cm2, from the module's report.
    """)  # fmt: skip
    assert (alarms(report), with_status(report, "unchecked")) == ([], {"density 0.0500"})
