"""Table structures. Unless a case says otherwise: 100 mW at 20 cm is 100 / 5026.5 = 0.0199 mW/cm²."""

from auditor.models import Options
from auditor.pipeline import audit_bytes
from tests.auditing.reports import D01, D04, FCC, ISED, alarms, assert_clean, audited, with_status


def test_a_row_per_transmitter():
    report = audited(FCC, """
        | Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm) | S (mW/cm2) | Limit (mW/cm2) |
        | Wi-Fi | 2437 | 17 | 3 | 20 | 0.0199 | 1.0 |
        | LoRa | 915 | 20 | 0 | 20 | 0.0199 | 0.61 |
    """)  # fmt: skip
    assert_clean(report, "density 0.0199", "limit 1.0", "limit 0.61")
    assert [t.frequency_mhz for t in report.transmitters] == [2437, 915]


def test_a_column_per_transmitter():
    report = audited(FCC, """
        | Frequency (MHz) | 2437 | 915 |
        | Power (mW) | 100 | 200 |
        | Antenna gain (dBi) | 0 | 0 |
        | Distance (cm) | 20 | 20 |
        | Power density (mW/cm2) | 0.0199 | 0.0398 |
        | Limit (mW/cm2) | 1.0 | 0.61 |
    """)  # fmt: skip
    assert_clean(report, "density 0.0199", "density 0.0398", "limit 0.61")


def test_inputs_in_one_table_and_results_in_another():
    report = audited(FCC, """
        | Mode | Frequency (MHz) | Tune-up power (dBm) | Gain (dBi) |
        | Wi-Fi | 2437 | 17 | 3 |
        | LoRa | 915 | 23 | 0 |

        Results at a distance of 20 cm:

        | Mode | Power density (mW/cm2) | Limit (mW/cm2) |
        | LoRa | 0.0397 | 0.61 |
        | Wi-Fi | 0.0199 | 1.0 |
    """)  # fmt: skip
    assert_clean(report, "density 0.0199", "density 0.0397", "limit 0.61")


def test_a_column_without_a_role_makes_the_report_partial():
    report = audited(FCC, """
        | Frequency (MHz) | EIRP (mW) | Distance (cm) | S (mW/cm2) | Limit (mW/cm2) | Zeta |
        | 2437 | 100 | 20 | 0.0199 | 1.0 | 4.71 |
    """)  # fmt: skip
    assert report.status == "partial"
    assert [unread.declared.text for unread in report.unread] == ["4.71"]


def test_a_limit_without_a_frequency_is_unchecked_and_says_so():
    report = audited(FCC, """
        | Mode | EIRP (mW) | Distance (cm) | S (mW/cm2) | Limit (mW/cm2) |
        | Radio A | 100 | 20 | 0.0199 | 0.55 |
    """)  # fmt: skip
    assert report.status == "partial"
    assert [c.reason for c in report.checks if c.status == "unchecked"] == ["no frequency is given for it"]


def test_an_exemption_erp_is_a_threshold():
    # 19.2 × 0.2² = 0.768 W
    report = audited(D04, """
        | Frequency (MHz) | Distance (m) | ERP (W) | Exemption ERP (W) |
        | 2450 | 0.2 | 0.061 | 0.768 |
    """)  # fmt: skip
    assert_clean(report, "threshold 0.768")


def test_a_distance_after_each_limit_is_the_compliance_distance():
    # √(50000 / (4π × 1.0)) = 63.1 cm, and 141.0 cm for 0.2 mW/cm²
    report = audited(FCC, """
        |f (MHz)|EIRP (mW)|Controlled limit (mW/cm2)|Distance (cm)|Uncontrolled limit (mW/cm2)|Distance (cm)|
        | 150 | 50000 | 1.0 | 63 | 0.2 | 141 |
    """)  # fmt: skip
    assert_clean(report, "distance 63", "distance 141")


def test_rows_for_the_sum_and_its_limit_do_not_turn_a_table():
    report = audited(FCC, """
        | Radio | Power density (mW/cm2) | Limit (mW/cm2) | Ratio |
        | Wi-Fi 2437 MHz | 0.200 | 1.0 | 0.200 |
        | LoRa 915 MHz | 0.061 | 0.61 | 0.100 |
        | Sum Ratio | | | 0.400 |
        | Ratio Limit | | | 1 |
    """)  # fmt: skip
    assert alarms(report) == [("arithmetic", "0.400")]


def test_a_quoted_limit_table_that_lost_its_shape_leaves_no_tier_behind():
    report = audited(FCC, """
        (A) Limits for Occupational/Controlled Exposure
        0.3-3.0 614 1.63 *100 6
        30-300 61.4 0.163 1.0 6
        (B) Limits for General Population/Uncontrolled Exposure
        0.3-1.34 614 1.63 *100 30
        30-300 27.5 0.073 0.2 30

        This radio is for occupational use only, by trained staff.
        Frequency: 155 MHz
        EIRP: 5000 mW
        Distance: 40 cm
        Power density: 0.249 mW/cm2
        Limit: 1.0 mW/cm2
    """)  # fmt: skip
    assert_clean(report, "density 0.249", "limit 1.0")


def test_the_rows_of_a_look_up_table_that_lost_its_shape_are_not_powers():
    # (1.585 / 5) × √2.48 = 0.50
    report = audited(D01, """
        MHz 5 10 15 20 25 mm
        150 39 77 116 155 194 SAR Test Exclusion Threshold (mW)
        300 27 55 82 110 137
        2450 10 19 29 38 48

        The maximum power is 2 dBm (1.585 mW) at 2480 MHz, and the test distance is 5 mm.
        (1.585/5)*√2.48 = 0.50 < 3.0
    """)  # fmt: skip
    assert_clean(report, "sar_index 0.50")


def test_a_band_name_in_a_row_gives_its_frequency():
    report = audited(FCC, """
        | Mode | EIRP (mW) | Distance (cm) | S (mW/cm2) | Limit (mW/cm2) |
        | 2.4G WIFI | 100 | 20 | 0.0199 | 1.0 |
        | 5G WIFI | 200 | 20 | 0.0398 | 1.0 |
    """)  # fmt: skip
    assert_clean(report, "limit 1.0")


def test_density_in_both_units_for_two_regulators():
    # 0.02619 × 2437^0.6834 = 5.40 W/m²
    report = audited(f"{FCC}; {ISED}", """
        | Frequency (MHz) | EIRP (mW) | R (cm) | S (mW/cm2) | FCC limit (mW/cm2) | S (W/m2) | ISED limit (W/m2) |
        | 2437 | 100 | 20 | 0.0199 | 1.0 | 0.199 | 5.40 |
    """)  # fmt: skip
    assert_clean(report, "density 0.199", "limit 5.40")
    assert with_status(report, "unchecked") == set()


def test_a_table_of_many_columns_is_read_to_its_last():
    heads = ["Mode", "Frequency (MHz)", "Power (mW)", "Gain (dBi)", "Distance (cm)", *["Density (mW/cm²)"] * 120]
    # 100 mW / (4π × 400 cm²) is 0.0199 mW/cm².
    row = ["Wi-Fi", "2437", "100", "0", "20", *["0.0199"] * 119, "0.0499"]
    text = "RF exposure, 47 CFR 1.1310\n\n" + "\n".join(f"| {' | '.join(cells)} |" for cells in (heads, row))
    checks = audit_bytes(text.encode(), "wide.md", Options()).checks
    assert [check.status for check in checks] == ["agrees"] * 119 + ["differs"]
