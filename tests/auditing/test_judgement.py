"""Verdicts, applicability, editions and consistency. 4π × 20² is 5026.5 cm²."""

import datetime

from tests.auditing.reports import D01, D04, FCC, ISED, alarms, assert_clean, audited, with_status

HEADER = "| Mode | Frequency (MHz) | EIRP (mW) | Distance (cm) | S (mW/cm2) | Limit (mW/cm2) | Result |\n"


def codes(report):
    return [code for code, _ in alarms(report)]


def test_a_wrong_limit_is_one_finding_that_carries_into_the_ratio_and_the_sum():
    report = audited(FCC, """
        | Mode | Frequency (MHz) | EIRP (mW) | R (cm) | S (mW/cm2) | Limit (mW/cm2) | Ratio |
        | LoRa | 915 | 500 | 20 | 0.0995 | 1.000 | 0.0995 |
        | Wi-Fi | 2437 | 100 | 20 | 0.0199 | 1.000 | 0.0199 |

        Sum of ratios: 0.0995 + 0.0199 = 0.1194 < 1
    """)  # fmt: skip
    (finding,) = report.findings
    assert (finding.code, finding.expected, finding.effect) == ("limit-band", 0.61, "understated")
    assert [(c.kind, round(c.recomputed, 3)) for c in finding.carries_into] == [("ratio", 0.163), ("sum", 0.183)]
    assert finding.verdict_changes is False
    assert with_status(report, "inherited") == {"ratio 0.0995", "sum 0.1194"}


def test_a_wrong_verdict_comes_first():
    report = audited(FCC, HEADER + "| LoRa | 915 | 4000 | 20 | 0.796 | 1.0 | Pass |")
    assert codes(report) == ["verdict-wrong", "limit-band"]
    assert (report.verdict.declared, report.verdict.recomputed) == ("pass", "fail")


def test_a_sum_over_one_is_no_pass():
    report = audited(FCC, HEADER + """\
| LoRa | 915 | 2000 | 20 | 0.398 | 0.61 | Pass |
| Wi-Fi | 2437 | 3000 | 20 | 0.597 | 1.0 | Pass |

Simultaneous transmission: 0.398/0.61 + 0.597/1.0 = 1.249. The device complies.
""")  # fmt: skip
    assert alarms(report) == [("verdict-wrong", "1.249")]


def test_a_nominal_gain_excuses_no_error():
    # 0 dBi taken as ±0.5 dB would allow 0.0223.
    report = audited(FCC, "Power: 20 dBm\nAntenna gain: 0 dBi\nDistance: 20 cm\nPower density: 0.0215 mW/cm2")
    assert alarms(report) == [("arithmetic", "0.0215")]


def test_density_within_20_cm():
    assert codes(audited(FCC, HEADER + "| BLE | 2440 | 10 | 5 | 0.0318 | 1.0 | Pass |")) == ["portable-density"]


def test_density_at_20_cm_for_a_device_that_is_worn():
    said = "The EUT is a portable device, worn at 5 mm from the body.\n\n"
    assert codes(audited(FCC, said + HEADER + "| BLE | 2440 | 100 | 20 | 0.0199 | 1.0 | Pass |")) == [
        "portable-density"
    ]


def test_the_definition_of_a_portable_device_is_no_claim():
    said = "A portable device is defined as one that is used within 20 cm of the body.\n\n"
    assert_clean(audited(FCC, said + HEADER + "| BLE | 2440 | 100 | 20 | 0.0199 | 1.0 | Pass |"))


def test_the_exclusion_value_beyond_50_mm():
    # (10 / 100) × √2.45 = 0.157
    report = audited(D01, """
        | Frequency (MHz) | Power (mW) | Distance (mm) | Calculated value | Limit |
        | 2450 | 10 | 100 | 0.157 | 3.0 |
    """)  # fmt: skip
    assert codes(report) == ["exemption-range"]


def test_occupational_limits_for_a_consumer_device():
    said = "The product is a consumer device for the home. Occupational limits are applied.\n\n"
    assert codes(audited(FCC, said + HEADER + "| Wi-Fi | 2437 | 100 | 20 | 0.0199 | 5.0 | Pass |")) == [
        "occupational-consumer"
    ]


def test_erp_held_against_pth_where_the_conducted_power_is_greater():
    # Pth at 2450 MHz and 5 mm is 2.74 mW. 4 dBm is 2.51 mW; with 0 dBi the ERP is 1.53 mW.
    report = audited(D04, """
        Frequency: 2450 MHz
        Distance: 5 mm
        Conducted power: 4 dBm
        Antenna gain: 0 dBi
        ERP = 1.53 mW < Pth = 2.74 mW
    """)  # fmt: skip
    assert alarms(report) == [("lower-power", "1.53")]


def test_a_limit_at_the_lenient_edge_is_a_note_unless_it_changes_the_verdict():
    # 902 / 1500 = 0.601 and 928 / 1500 = 0.619.
    harmless = audited(FCC, HEADER + "| LoRa | 902-928 | 100 | 20 | 0.0199 | 0.619 | Pass |")
    assert [(f.code, f.severity) for f in harmless.findings] == [("limit-edge", "note")]
    assert "limit-edge" in codes(audited(FCC, HEADER + "| LoRa | 902-928 | 3066 | 20 | 0.610 | 0.619 | Pass |"))


def test_tune_up_below_the_measured_power():
    report = audited(FCC, """
        | Frequency (MHz) | Measured power (dBm) | Max tune-up (dBm) | Gain (dBi) | R (cm) | S (mW/cm2) |
        | 2437 | 20.8 | 20 | 0 | 20 | 0.0199 |
    """)  # fmt: skip
    assert alarms(report) == [("tune-up-below-measured", "20")]


def test_radios_that_transmit_together_need_a_sum():
    rows = "| LoRa | 915 | 100 | 20 | 0.0199 | 0.61 | Pass |\n| Wi-Fi | 2437 | 100 | 20 | 0.0199 | 1.0 | Pass |\n\n"
    assert codes(audited(FCC, HEADER + rows + "LoRa and Wi-Fi can transmit simultaneously.")) == ["sum-missing"]
    assert_clean(audited(FCC, HEADER + rows + "LoRa and Wi-Fi cannot transmit simultaneously."))


def test_a_conclusion_that_disagrees_with_its_table():
    row = "| Wi-Fi | 2437 | 100 | 20 | 0.0199 | 1.0 | Pass |\n\n"
    report = audited(FCC, HEADER + row + "Conclusion: the maximum power density is 0.0354 mW/cm2.")
    assert alarms(report) == [("two-values", "0.0354")]


def test_the_limit_of_an_earlier_edition():
    # Issue 4 allows 10 W/m² at 2437 MHz; Issue 5 allows 5.40.
    report = audited(ISED, """
        | Frequency (MHz) | EIRP (W) | Distance (m) | S (W/m2) | Limit (W/m2) |
        | 2437 | 0.1 | 0.2 | 0.199 | 10 |
    """)  # fmt: skip
    assert alarms(report) == [("limit-edition", "10")]


def test_an_edition_is_judged_by_the_filing_date_if_one_is_given():
    body = """
        Date of issue: 2020-03-02

        | Frequency (MHz) | EIRP (W) | Distance (m) | S (W/m2) | Limit (W/m2) |
        | 2437 | 0.1 | 0.2 | 0.199 | 5.40 |
    """
    assert_clean(audited(ISED, body))
    assert [f.cause for f in audited(ISED, body, as_of=datetime.date(2026, 1, 5)).findings] == ["edition"]


def test_a_difference_is_only_a_warning_where_an_input_had_to_be_chosen():
    report = audited(FCC, """
        The antenna gain is 2 dBi for the chip antenna. The antenna gain is 5 dBi for the dipole.

        | Frequency (MHz) | Power (mW) | Distance (cm) | S (mW/cm2) |
        | 2437 | 100 | 20 | 0.0871 |
    """)  # fmt: skip
    assert [(f.code, f.severity) for f in report.findings] == [("arithmetic", "warning")]
