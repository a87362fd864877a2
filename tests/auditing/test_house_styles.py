"""Habits that many labs share. 100 mW at 20 cm is 100 / 5026.5 = 0.0199 mW/cm²."""

import pytest

from tests.auditing.reports import D01, D04, EU, FCC, ISED, alarms, assert_clean, audited, with_status

INPUTS = "Frequency: 2437 MHz\nConducted power: 100 mW\nAntenna gain: 0 dBi\nDistance: 20 cm\n"
WORKED = INPUTS + "Power density: 0.0199 mW/cm2\n"


def tabbed(*rows):
    return "\n".join(row.replace("|", "\t") for row in rows)


def test_approximately_equal_is_an_equals_sign():
    assert_clean(audited(FCC, INPUTS + "The power density is 100 mW / (4π × 20²) ≈ 0.0199 mW/cm2"), "density 0.0199")


@pytest.mark.parametrize(
    ("statement", "limit"),
    [
        ("In Table 1 the highest value of S = 1.0 mW/cm2", "1.0"),
        ("It is f/1500 between 300 MHz and 1 500 MHz, so the limit is 1.0 mW/cm2.", "1.0"),
    ],
)
def test_a_limit_that_is_worded_like_a_result(statement, limit):
    assert_clean(audited(FCC, f"{statement}\n\n{WORKED}"), f"limit {limit}", "density 0.0199")


def test_a_limit_worked_out_under_the_symbol_of_density():
    report = audited(FCC, WORKED.replace("2437", "450") + "S = 450/1500 = 0.3 mW/cm2 (general population)")
    assert_clean(report, "limit 0.3")


def test_a_minimum_distance_with_its_unit_in_the_label():
    # √(100 / 4π) = 2.82 cm.
    assert_clean(audited(FCC, WORKED + "Minimum distance for the general population (cm):\t2.82"), "distance 2.82")


def test_a_formula_between_a_label_and_its_value():
    # 19.2 × 0.2² = 0.768 W.
    report = audited(D04, """
        Frequency: 24150 MHz
        Separation distance: 0.2 m
        EIRP: 20.0 dBm
        ERP = EIRP - 2.15 dB:   17.85 dBm
        Threshold ERP = 19.2 x R²:   3.840 W
    """)  # fmt: skip
    assert alarms(report) == [("distance-not-squared", "3.840")]
    assert "erp 17.85" in with_status(report, "agrees")


def test_a_power_held_against_the_threshold_just_stated():
    report = audited(ISED, """
        Frequency: 2450 MHz. Separation distance: 10 mm. Conducted power: 3.2 mW.
        Exemption limit: 7 mW
        Since 3.2 mW < 7 mW, the device is exempt.
    """)  # fmt: skip
    assert_clean(report, "threshold 7")


def test_a_gain_added_to_a_power_makes_an_eirp():
    report = audited(FCC, """
        Frequency: 2437 MHz. Distance: 20 cm.
        PT = 17.0 dBm + 3.0 dBi = 20.0 dBm = 100 mW
        The power density is 0.0199 mW/cm2.
    """)  # fmt: skip
    assert_clean(report, "eirp 20.0", "eirp 100", "density 0.0199")


def test_a_named_term_in_a_power_sum():
    assert_clean(audited(FCC, "Conducted power = 19.0 dBm + 1.0 dB tune-up = 20.0 dBm\n" + WORKED), "power 20.0")


def test_a_sum_that_only_repeats_its_first_term():
    report = audited(FCC, """
        | Radio | Frequency (MHz) | EIRP (mW) | Distance (cm) | S (mW/cm2) | Limit (mW/cm2) | Ratio |
        | Wi-Fi | 2412 | 1000 | 20 | 0.1989 | 1.0 | 0.1989 |
        | BLE | 2402 | 100 | 20 | 0.0199 | 1.0 | 0.0199 |

        Total ratio = 0.1989 + 0.0199 = 0.1989
    """)  # fmt: skip
    assert alarms(report) == [("sum-term-omitted", "0.1989")]


@pytest.mark.parametrize("heading", ["Antenna gain (mW eq.)", "Antenna gain (linear)"])
def test_a_numeric_gain_whatever_its_unit_is_called(heading):
    table = tabbed(f"Frequency (MHz)|Power (mW)|Gain (dBi)|{heading}|R (cm)|S (mW/cm2)", "2412|50.1|3|1.995|20|0.0199")
    assert_clean(audited(FCC, table), "gain 1.995")


def test_lower_and_upper_tolerance_are_powers():
    table = tabbed(
        "Mode|Target Power (dBm)|Tolerance (dBm)|Lower Tolerance (dBm)|Upper Tolerance (dBm)", "A|0|+-2|-2|2"
    )
    # 2 dBm is 1.585 mW.
    assert_clean(
        audited(FCC, f"{table}\n\nEIRP: 1.585 mW. At 2450 MHz and 20 cm the density is 0.000315 mW/cm2."), "power 2"
    )


def test_an_exclusion_value_headed_as_a_threshold():
    # 8 / 5 × √2.45 = 2.5.
    table = tabbed("Power (mW)|Distance (mm)|Frequency (GHz)|Exclusion thresholds", "8|5|2.450|2.5")
    assert_clean(audited(D01, table + "\nThe exclusion threshold is 2.5, which is <= 3."), "sar_index 2.5")


@pytest.mark.parametrize(
    "rows",
    [
        ("Mode|Frequency (MHz)|Output power|R (cm)|S (mW/cm2)", "||dBm|mW", "A|2412|20.0|100.0|20|0.0199"),
        ("Mode|Frequency (MHz)|EIRP (mW)|R (cm)|S (mW/cm2)", "A|2412|~|2462|100|20|0.0199"),
        (
            "Frequency (MHz)|EIRP (mW)|Exposure at 20 cm",
            "||S (mW/cm2)|E field (V/m)",
            "||Result|Limit|Result|Limit",
            "150|100|0.0199|0.2|8.66|27.5",
        ),
    ],
    ids=["units under one heading", "a range in three cells", "groups closed up"],
)
def test_merged_cells_that_a_converter_dropped(rows):
    report = audited(FCC, tabbed(*rows))
    assert (alarms(report), report.unread) == ([], ())
    assert "density 0.0199" in with_status(report, "agrees")


def test_a_header_out_of_line_raises_no_alarm():
    table = tabbed(
        "Mode|Power (dBm)|Gain (dBi)|Gain (linear)|EIRP (mW)|S at 20 cm (mW/cm2)",
        "A|17.0|12.5|3.0|1.995|100.0|0.0199",
        "B|20.0|10.1|3.0|1.995|199.5|0.0397",
    )
    report = audited(FCC, table)
    assert (report.status, alarms(report)) == ("partial", [])


def test_a_frequency_left_in_the_first_of_its_rows():
    table = tabbed(
        "Band (MHz)|Mode|EIRP (mW)|R (cm)|S (mW/cm2)|Limit (mW/cm2)",
        "902-928|A|100|20|0.0199|0.601",
        "|B|200|20|0.0398|0.601",
    )
    assert_clean(audited(FCC, table), "limit 0.601", "density 0.0398")


def test_results_straight_under_a_quoted_table():
    table = tabbed(
        "Frequency (MHz)|Occupational limit (mW/cm2)|Public limit (mW/cm2)",
        "300-1,500|f/300|f/1500",
        "1,500-100,000|5|1",
        "EIRP (mW)|Distance (cm)|S (mW/cm2)",
        "100|20|0.0199",
        "100|10|0.0796",
    )
    assert_clean(audited(FCC, f"Frequency: 2450 MHz\n\n{table}"), "density 0.0199", "density 0.0796")


def test_a_quoted_table_with_a_column_for_the_tier():
    table = tabbed(
        "Scenario|Frequency|Power density (W/m2)",
        "Occupational|30-400 MHz|10",
        "Occupational|400-2000 MHz|f/40",
        "General public|30-400 MHz|2",
        "General public|400-2000 MHz|f/200",
    )
    assert_clean(audited(EU, f"{table}\n\n{INPUTS}Power density: 0.199 W/m2"), "density 0.199")


def test_a_limit_under_a_heading_that_does_not_say_so():
    report = audited(EU, """
        | Frequency (MHz) | EIRP (mW) | Distance (cm) | S (W/m2) | Whole-body level (W/m2) |
        | 758 | 100 | 20 | 0.199 | 3.79 |
        | 1805 | 200 | 20 | 0.398 | 9.03 |
    """)  # fmt: skip
    assert_clean(report, "limit 3.79", "limit 9.03")


def test_ground_reflection_in_a_compliance_distance():
    # √(2.56 × 10000 / 4π) = 45.1 cm.
    table = tabbed("Frequency (MHz)|EIRP (mW)|Limit (mW/cm2)|Boundary (cm)", "2412|10000|1.0|45.1")
    assert_clean(audited(FCC, f"Ground reflection is allowed for.\n\n{table}"), "distance 45.1")


def test_a_reference_number_beside_the_fcc_id():
    assert audited(FCC, f"Reference: AB_12   FCC ID: 2ZZZZ-X1\n\n{WORKED}").identity.fcc_id == "2ZZZZ-X1"
