"""Radios that transmit together."""

import pytest

from tests.auditing.reports import D04, EU, FCC, alarms, audited, in_form, results

# Their ratios are 0.1580, 0.6112, 0.3969, 0.5000 and 0.0020.
B4, B13 = ("LTE Band 4", 1710, 25, 4), ("LTE Band 13", 777, 25, 7.02)
WIFI, WIFI5, BLE = ("Wi-Fi 2.4 GHz", 2412, 28, 5), ("Wi-Fi 5 GHz", 5180, 28, 6), ("BLE", 2402, 8, 2)
PASS = "Conclusion: the device complies."


def codes(report):
    return [finding.code for finding in report.findings]


@pytest.mark.parametrize(
    "stated",
    [
        ["The modem and Wi-Fi can operate at the same time. Worst case: 0.1580 + 0.3969 = 0.5549 < 1"],
        ["Simultaneous transmission, LTE Band 4 + Wi-Fi 2.4 GHz: the sum of the ratios is 0.5549."],
        ["In the worst case of simultaneous operation the total exposure ratio is 0.555."],
        ["Simultaneous transmission: 0.1580/1.000 + 0.3969/1.000 = 0.5549 ≤ 1.0"],
        [[["Combination", "WWAN ratio", "WLAN ratio", "Sum", "Limit"], ["WWAN + WLAN", "0.1580", "0.3969", "0.5549",
         "1"]]],
        [[["Source", "Band", "MPE ratio"], ["Cellular", "B4", "0.1580"], ["WLAN", "2.4G", "0.3969"], ["Total", "",
         "0.5549"]]],
    ],
)  # fmt: skip
def test_a_stated_worst_case_is_not_the_worst(form, stated):
    report = in_form(form, FCC, results(B4, B13, WIFI, ratios=True), "Co-location", *stated, PASS)
    assert (codes(report), report.verdict.recomputed) == (["verdict-wrong"], "fail")
    assert report.highest.ratio == pytest.approx(0.6112 + 0.3969, abs=0.002)
    assert "Band 13" in report.highest.name


def test_a_worse_case_that_passes_is_a_note_with_its_sum(form):
    report = in_form(form, FCC, results(B4, B13, BLE, ratios=True), "Worst case: 0.1580 + 0.0020 = 0.1600 < 1", PASS)
    assert (codes(report), report.status, report.verdict.recomputed) == (["sum-not-worst"], "clean", "pass")
    assert report.highest.ratio == pytest.approx(0.6132, abs=0.001)


def test_a_radio_that_is_said_to_transmit_too_belongs_in_the_sum(form):
    said = "LTE, Wi-Fi and BLE can all transmit simultaneously. Worst case: LTE + BLE = 0.6112 + 0.0020 = 0.6132"
    report = in_form(form, FCC, results(B13, WIFI, BLE, ratios=True), said, PASS)
    assert report.verdict.recomputed == "fail"


@pytest.mark.parametrize(
    ("rows", "stated"),
    [
        ((B4, B13, BLE), "Worst case: 0.6112 + 0.0020 = 0.6132 < 1"),
        ((B4, B13, WIFI), "Only LTE Band 4 and Wi-Fi can transmit together: 0.1580 + 0.3969 = 0.5549 < 1"),
        ((B4, B13, WIFI), "LTE Band 13 cannot transmit at the same time as Wi-Fi. Sum: 0.1580 + 0.3969 = 0.5549 < 1"),
        ((WIFI, WIFI5, BLE), "Sum of ratios: Wi-Fi 2.4 GHz + BLE = 0.3969 + 0.0020 = 0.3989 < 1"),
        ((WIFI, WIFI5, BLE), "Worst case: Wi-Fi 2.4 GHz + Wi-Fi 5 GHz + BLE = 0.3969 + 0.4997 + 0.0020 = 0.8986 < 1"),
        ((B4, B13, BLE), "Band 4 + BLE: 0.1580 + 0.0020 = 0.1600 < 1. Band 13 + BLE: 0.6112 + 0.0020 = 0.6132 < 1."),
    ],
)
def test_a_right_worst_case(form, rows, stated):
    report = in_form(form, FCC, results(*rows, ratios=True), stated, PASS)
    assert (codes(report), report.verdict.recomputed) == ([], "pass")


def test_a_module_may_have_a_lower_gain_beside_other_radios(form):
    alone, together = results(B4, B13, ratios=True), results(B4, ("LTE Band 13", 777, 25, 0), WIFI, ratios=True)
    stated = "Worst case: 0.1580 + 0.3969 = 0.5549 < 1"
    assert codes(in_form(form, FCC, "Standalone", alone, "Collocated", together, stated, PASS)) == []


def test_without_a_word_on_it_the_sum_is_a_note(form):
    report = in_form(form, FCC, results(B4, ("WCDMA Band 2", 1852, 24, 4), WIFI, WIFI5), PASS)
    assert (codes(report), report.status, report.sums) == (["sum-not-stated"], "clean", ())
    assert "0.158 + 0.500 = 0.658" in report.findings[0].message


def test_without_a_word_on_it_a_sum_over_1_is_a_warning_and_the_verdict_stays(form):
    report = in_form(form, FCC, results(B4, B13, WIFI), PASS)
    assert (alarms(report), report.verdict.recomputed) == ([("sum-missing", None)], "pass")


@pytest.mark.parametrize(
    "said",
    [
        "The radios do not transmit simultaneously.",
        "Only one radio is on at any given time.",
        "LTE and WLAN can't work at the same time.",
        "The transmitters are time-multiplexed.",
        "Simultaneous transmission: N/A",
        "There is no co-located operation.",
        "Wi-Fi is switched off while the modem transmits.",
        "The firmware prevents concurrent operation.",
        "The two radios transmit alternately.",
        "The WLAN and LTE do not overlap in time.",
        "The device is sold either with LTE or with WLAN.",
        "Only one of the transmitters can operate at the same time.",
        [["Product", "Tracker"], ["Simultaneous TX", "Not supported"]],
    ],
)
def test_radios_that_take_turns_need_no_sum(form, said):
    assert codes(in_form(form, FCC, said, "Results", results(B13, WIFI), PASS)) == []


@pytest.mark.parametrize(
    "rows",
    [
        (B4, B13, ("GSM 850", 824, 26, 6), ("NR n77", 3700, 26, 8)),
        (WIFI, WIFI5),
        (("Radio with whip", 903, 30, 3), ("Radio with dipole", 927, 30, 3)),
        (("DTS", 903, 30, 4), ("LoRa FHSS", 902, 30, 4)),
    ],
)
def test_one_radios_bands_are_not_added(form, rows):
    assert codes(in_form(form, FCC, "Both antennas transmit simultaneously.", results(*rows), PASS)) == []


@pytest.mark.parametrize(
    "said",
    [
        "Cellular and Wi-Fi operate concurrently.",
        "All radios may be active at once.",
        "The device supports simultaneous transmission.",
        "LTE and Wi-Fi can transmit together, but Wi-Fi and BLE cannot.",
        [["Product", "Tracker"], ["Simultaneous transmission", "Yes"]],
    ],
)
def test_radios_that_are_said_to_transmit_together_and_are_over_the_limit(form, said):
    report = in_form(form, FCC, said, "Results", results(B13, WIFI, BLE), PASS)
    assert (codes(report), report.verdict.recomputed) == (["verdict-wrong", "sum-missing"], "fail")


def test_ratios_of_fields_are_squared():
    # E = √(30 × 2 W) / 0.2 m = 38.73 V/m. Each is 63% of 61 V/m, and the squares add up to 0.806.
    report = audited(EU, """
        | Mode | Frequency (MHz) | EIRP (W) | Distance (m) | E-field (V/m) | Limit (V/m) |
        | WLAN | 2437 | 2.0 | 0.2 | 38.73 | 61 |
        | LTE Band 7 | 2535 | 2.0 | 0.2 | 38.73 | 61 |
    """)  # fmt: skip
    assert codes(report) == ["sum-not-stated"]
    assert "= 0.806" in report.findings[0].message


EXEMPT = ["Radio", "Frequency (MHz)", "Conducted power (mW)", "ERP (mW)", "Distance (cm)", "Threshold (mW)", "Ratio"]
TAG, WLAN = ["RFID", "13.56", "0.40", "0.10", "20", "1", "0.400"], ["WLAN", "5180", "153", "120", "20", "3060", "0.050"]


@pytest.mark.parametrize(
    "stated",
    [
        "Both transmit at once: 0.40/1 + 153/3060 = 0.450 ≤ 1",
        "The sum of the ratios is 0.450.",
        [["Sources", "RFID ratio", "WLAN ratio", "Total ratio"], ["RFID + WLAN", "0.400", "0.050", "0.450"]],
    ],
)
def test_the_one_milliwatt_exemption_gives_no_term(form, stated):
    report = in_form(form, f"{D04}, with the 1 mW exemption", [EXEMPT, TAG, WLAN], "Multiple sources", stated)
    assert alarms(report) == [("one-milliwatt-in-sum", "0.450")]


def test_sources_under_one_milliwatt_in_all_may_be_added(form):
    rows = [EXEMPT, TAG, ["UWB", "6490", "0.20", "0.10", "20", "1", "0.200"]]
    assert alarms(in_form(form, f"{D04}, with the 1 mW exemption", rows, "Sum of ratios = 0.400 + 0.200 = 0.600")) == []


def test_a_worst_case_that_is_worked_out_in_sentences(form):
    line = "{} at {} MHz: EIRP {} mW, power density at 20 cm {} mW/cm², limit {} mW/cm², ratio {}."
    rows = [
        ("LTE Band 4", 1710, 794, "0.1580", "1.0", "0.158"),
        ("LTE Band 13", 777, 1592, "0.3167", "0.518", "0.611"),
        ("WLAN", 2412, 1995, "0.3969", "1.0", "0.397"),
    ]
    stated = "Both radios transmit together. The worst case is 0.158 + 0.397 = 0.555."
    assert codes(in_form(form, FCC, *(line.format(*row) for row in rows), stated, PASS)) == ["verdict-wrong"]


def test_the_bound_of_a_sum_in_words_is_no_ratio(form):
    words, figures = "LTE result/limit + BLE result/limit < 0.518", "0.3168/0.518 + 0.0020/1 = 0.6136 < 0.518"
    report = in_form(form, FCC, results(B13, BLE), words, figures)
    assert alarms(report) == [("sum-limit", "0.518")]


@pytest.mark.parametrize(
    "rule",
    [
        "Where several transmitters operate simultaneously, the ratios are added.",
        "For multiple sources operating simultaneously, the sum of the ratios is used.",
        "Transmitters that operate simultaneously are evaluated by the sum of ratios.",
    ],
)
def test_a_quoted_rule_does_not_say_that_these_radios_transmit_together(form, rule):
    assert codes(in_form(form, FCC, rule, results(WIFI, BLE), PASS)) == ["sum-not-stated"]
