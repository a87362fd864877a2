"""The choice among rival readings, and the ledger."""

import gc
from textwrap import indent

import pytest

from auditor.extraction import extraction_of
from auditor.models import Options
from auditor.pipeline import audit_bytes
from auditor.revision import compare
from extractors.figures import Figure
from tests.auditing.reports import D01, FCC, alarms, assert_clean, audited, with_status

# 20 dBm + 3 dBi is 199.5 mW, which gives 0.0397 mW/cm² at 20 cm; 23 dBm gives 0.0792.
HEADER = "|Mode|f (MHz)|Power (dBm)|Gain (dBi)|R (cm)|S (mW/cm2)|Limit (mW/cm2)|"
ROWS = "|A|2412|20|3|20|0.0397|1.0|\n|B|2437|23|3|20|0.0792|1.0|"
TABLE = f"{HEADER}\n{ROWS}"


def ledger(body):
    numbers = extraction_of(f"{FCC}\n\n{body}".encode(), "report.txt", Options()).numbers
    return {number.declared.text: number.disposition for number in numbers}


def test_each_kind_of_number_gets_its_disposition():
    found = ledger(
        f"Issued 2024-03-05. Data rate: 54 Mbps.\n\nThe limit applies from 1500 MHz to 100000 MHz.\n\n{TABLE}\n\n"
        "|Zone|Alpha|Beta|Gamma|\n|X|3.31|4.42|5.53|"
    )
    wanted = {"2024-03-05": "unrelated", "54": "unrelated", "2412": "input", "0.0397": "checked", "4.42": "open"}
    assert {text: found[text] for text in wanted} == wanted
    assert found["1500 MHz to 100000"] == "quoted-rule"


def test_two_swapped_headings_are_one_finding():
    swapped = HEADER.replace("S (mW/cm2)|Limit (mW/cm2)", "Limit (mW/cm2)|Power density (mW/cm2)")
    assert alarms(audited(FCC, f"{swapped}\n{ROWS}")) == [("heading-mismatch", None)]


def test_a_density_without_the_gain_does_not_make_the_power_an_eirp():
    # 100 mW and 199.5 mW alone give 0.0199 and 0.0397.
    report = audited(FCC, f"{HEADER}\n|A|2412|20|3|20|0.0199|1.0|\n|B|2437|23|3|20|0.0397|1.0|")
    assert alarms(report) == [("gain-omitted", "0.0199"), ("gain-omitted", "0.0397")]


def test_a_density_with_no_limit_to_hold_it_against_is_not_clean():
    assert audited(FCC, "EIRP: 100 mW\nDistance: 20 cm\nPower density: 0.0199 mW/cm2").status == "partial"


def test_a_withheld_frequency_is_not_taken_from_the_row_above():
    assert audited(FCC, TABLE.replace("2437", "TBD"), ignore=("placeholder",)).status != "clean"


@pytest.mark.parametrize("lower", ["Output power", "Measured power"])
@pytest.mark.parametrize("higher", ["Max. power", "Rated power"])
def test_a_density_from_the_lower_of_two_powers(lower, higher):
    # With 8 dBi at 20 cm, 28 dBm gives 0.792 and 30 dBm gives 1.255.
    header = f"|f (MHz)|{lower} (dBm)|{higher} (dBm)|Gain (dBi)|R (cm)|S (mW/cm2)|Limit (mW/cm2)|Result|"
    report = audited(FCC, f"{header}\n|2412|28|30|8|20|0.792|1.0|Pass|")
    assert ("tune-up-omitted", "0.792") in alarms(report)
    assert report.verdict.recomputed == "fail"


def test_an_average_beside_a_peak_is_no_lower_power():
    header = "|f (MHz)|Avg. power (dBm)|Peak power (dBm)|Gain (dBi)|R (cm)|S (mW/cm2)|Limit (mW/cm2)|"
    assert_clean(audited(FCC, f"{header}\n|2412|28|30|8|20|0.792|1.0|"), "density 0.792")


@pytest.mark.parametrize(
    "bands", ["Transmit: 824-849 MHz\nReceive: 1930-1990 MHz", "Bands: 824-849 MHz (TX), 1930-1990 MHz (RX)"]
)
def test_a_receive_band_is_not_the_frequency_of_a_limit(bands):
    table = "|Power (dBm)|Gain (dBi)|R (cm)|S (mW/cm2)|Limit (mW/cm2)|\n|20|3|20|0.0397|1.0|"
    assert alarms(audited(FCC, f"{bands}\n\n{table}")) == [("limit-band", "1.0")]


def test_a_power_is_labelled_by_what_it_is():
    header = "|f (MHz)|Conducted (dBm)|Conducted (mW)|Tune-up (dBm)|Tune-up (mW)|Gain (dBi)|EIRP (mW)|"
    report = audited(FCC, f"{header}\n|2412|19|79.43|20|100.0|3|199.5|")
    assert [check.label for check in report.checks] == ["Conducted power", "Tune-up power", "EIRP"]


def test_a_heading_with_max_in_it_is_not_in_milliamperes():
    table = "|Mode|Frequency|Max. power|Max. power|S at 20 cm|\n||MHz|dBm|mW|mW/cm2|\n|A|2412|20|200.0|0.0398|"
    assert [printed for _, printed in alarms(audited(FCC, table))] == ["200.0"]


def test_terms_headed_by_their_radios_are_added_up():
    table = "|Case|WLAN|Bluetooth|Sum of ratios|≤ 1?|\n|A|0.0397|0.0792|0.1489|Yes|"
    assert [printed for _, printed in alarms(audited(FCC, table))] == ["0.1489"]


def test_no_under_sar_test_is_a_pass():
    # 5 / 5 × √2.48 = 1.6.
    table = "|f (GHz)|Power (mW)|Distance (mm)|Calculated value|Limit|SAR test|\n|2.480|5|5|1.6|3.0|No|"
    assert audited(D01, table).verdict.declared == "pass"


def test_a_term_that_follows_from_nothing_is_not_passed_over():
    # 100 mW at 2.15 dBi, which is 1.64, reaches 1 mW/cm² at 3.6 cm.
    worked = (
        "Frequency: 2450 MHz\nPower: 100 mW\nGain: 2.15 dBi\nMPE distance = ((100 * {}) / (4 * 3.14 * 1))1/2 = 3.6 cm"
    )
    assert audited(FCC, worked.format("1.64")).status == "clean"
    assert audited(FCC, worked.format("7.64")).status != "clean"


def test_a_manual_with_a_distance_is_no_evaluation():
    notice = "This equipment complies with RF exposure limits. It should be operated with a minimum distance of 0.5 cm."
    assert audited(
        "Garden camera: user manual", f"Output power: 9 dBm\n\n{'Keep it dry. ' * 40}\n\n{notice}"
    ).status == ("no-evaluation")


def test_a_revision_is_open_while_a_changed_part_is():
    revised = TABLE.replace("|23|3|20|0.0792|", "|see annex|3|20|0.0158|")
    revision = compare(audited(FCC, TABLE), audited(FCC, revised))
    assert revision.status == "open"
    assert "0.0158" in [item.declared.text for item in revision.unchecked]


def test_what_was_open_before_and_is_unchanged_does_not_hold_up_a_revision():
    unknown = "\n\n|Zone|Alpha|Beta|Gamma|\n|X|3.31|4.42|5.53|"
    old, new = audited(FCC, TABLE.replace("0.0792", "0.0492") + unknown), audited(FCC, TABLE + unknown)
    assert (new.status, compare(old, new).status) == ("partial", "resolved")


@pytest.mark.parametrize("values", [("0.1611", "0.0712"), ("1.6", "0.7")])
def test_a_column_that_no_word_names_gets_no_role_from_its_place(values):
    rows = "\n".join(f"{row}{value}|" for row, value in zip(ROWS.splitlines(), values, strict=True))
    report = audited(FCC, f"{HEADER}Kz|\n{rows}")
    assert (report.status, alarms(report)) == ("partial", [])


def test_a_label_is_not_carried_on_to_a_line_with_its_own():
    report = audited(FCC, f"{TABLE}\n\nEIRP: 199.5 mW\nFan motor: 1.8 W")
    assert alarms(report) == []


def test_a_limit_inside_a_quoted_rule_is_not_the_products():
    rule = "Devices shall meet the limits of the table. For medical implants the limit is set at 1 mW."
    assert_clean(audited(FCC, f"{rule}\n\n{TABLE}"), "density 0.0397")


def test_a_unit_anywhere_in_a_short_label():
    lines = "Frequency, MHz 2412\nPower, dBm 20\nPower to antenna, mW (P) 100.0\n"
    lines += "Gain 3 dBi\nDistance 20 cm\nS = 0.0397 mW/cm2"
    assert_clean(audited(FCC, lines), "power 100.0", "density 0.0397")


def test_a_sum_that_drops_a_term_of_its_own_equation():
    third = "\n|C|2462|17|3|20|0.0199|1.0|"
    report = audited(FCC, f"{TABLE}{third}\n\nSum of ratios = 0.0397 / 1 + 0.0792 / 1 + 0.0199 / 1 = 0.0991")
    assert [printed for _, printed in alarms(report)] == ["0.0991"]


def test_a_step_inside_an_equation_is_checked():
    worked = "Frequency: 2412 MHz\nPower: 100 mW\nGain: 3 dBi\nDistance: 20 cm\nS = 199.53 / 5026.5 = 0.0397 mW/cm2"
    assert_clean(audited(FCC, worked), "eirp 199.53", "density 0.0397")


def test_a_large_gain_without_a_unit_is_numeric():
    # 0.316 W × 2818 reaches 10 W/m² at 2.66 m.
    table = "|f (MHz)|P (W)|Gain (dBi)|G|Safe distance (m)|\n|5800|0.316|34.5|2818|0.84|"
    (finding,) = (f for f in audited(FCC, table).findings if f.declared and f.expected and f.cause != "verdict")
    assert finding.expected == pytest.approx(2.66, rel=0.01)


@pytest.mark.parametrize(
    ("title", "table"),
    [
        ("FCC Part 15C Test Report", "|Channel|Power (dBm)|Limit (dBm)|Result|\n|1|18.42|30|Pass|\n|6|18.91|30|Pass|"),
        ("Antenna datasheet", "|Frequency (MHz)|VSWR|Efficiency (%)|Gain (dBi)|\n|2400|1.52|61.2|2.31|"),
        ("Test report IEC 62368-1", "|Part|T (°C)|Allowed (°C)|Time (s)|\n|Coil|71.4|130|3|\n|Case|44.8|77|5|"),
    ],
)
def test_a_document_of_another_kind_that_mentions_exposure(title, table):
    assert (
        audited(title, f"RF exposure (1.1310): see the separate report.\n\nMeasurements\n\n{table}").status
        == "no-evaluation"
    )


@pytest.mark.parametrize(("radio", "status"), [("802.11b", "clean"), ("LoRa", "partial")])
def test_a_limit_without_a_frequency_is_known_only_for_a_radio_above_1500_mhz(radio, status):
    table = f"|Mode|Power (dBm)|Gain (dBi)|R (cm)|S (mW/cm2)|Limit (mW/cm2)|\n|{radio}|20|3|20|0.0397|1.0|"
    assert audited(FCC, table).status == status


def test_a_row_takes_the_frequency_of_its_own_numbered_band():
    bands = "LTE band 5: 824-849 MHz\nLTE band 12: 699-716 MHz"
    header = HEADER.replace("f (MHz)|", "")
    report = audited(FCC, f"{bands}\n\n{header}\n|LTE band 5|20|3|20|0.0397|0.466|\n|LTE band 12|20|3|20|0.0397|0.466|")
    (finding,) = (finding for finding in report.findings if finding.severity != "note")
    assert finding.expected == pytest.approx(824 / 1500, rel=0.001)


def test_a_manual_with_a_broken_evaluation_is_not_passed_over():
    numbers = "Dish\n0.316\n708\n10\n1.33\n2.25\nPanel\n0.501\n200\n10\n0.89\n5.02"
    assert audited("Link radio: user manual", f"Calculated distances for RF exposure\n{numbers}").status == "partial"


def test_an_indented_markdown_heading_still_names_its_regulator():
    # At 2412 MHz, RSS-102 Issue 5 allows 0.02619 × 2412^0.6834 = 5.366 W/m², which is 0.537 mW/cm².
    canadian = TABLE.replace("|1.0|", "|0.537|", 1).rpartition("\n")[0]
    text = f"{FCC} and RSS-102 Issue 5\n\n## ISED\n\n{canadian}\n\n## FCC\n\n{TABLE}"
    report = audit_bytes(indent(text, "    ").encode(), "report.md", Options())
    assert_clean(report, "limit 0.537", "limit 1.0")


def test_a_density_at_the_highest_gain_allowed():
    # 25 dBm + 8 dBi is 1995 mW, which gives 0.397 at 20 cm.
    table = f"{HEADER.replace('Gain', 'Max. allowed gain')}\n|LTE B2|1850|25|8|20|0.397|1.0|"
    report = audited(FCC, f"Antenna gain: 2 dBi\n\n{table}")
    assert (alarms(report), "density 0.397" in with_status(report, "agrees")) == ([], True)


@pytest.mark.parametrize(
    "pointer", ["Related reports: 417-A (radio), 417-B (RF exposure).", "1.1310\tRF exposure\tPass"]
)
def test_a_report_that_only_points_to_the_exposure_report(pointer):
    table = "|Radar type|Trials|Detected (%)|Power (dBm)|\n|1|30|96.7|20.1|\n|2|30|90.0|20.3|\n|3|30|93.3|20.2|"
    assert audited("DFS test", f"{pointer}\n\nThe device passes.\n\nDetection\n\n{table}").status == "no-evaluation"


def test_le_lan_is_not_bluetooth():
    assert_clean(audited(FCC, f"{HEADER}\n|LE-LAN|5180|20|3|20|0.0397|1.0|"), "density 0.0397")


def test_a_small_distance_with_decimals_is_not_a_chosen_one():
    # 12.57 mW reaches 1 mW/cm² at 1.0 cm.
    table = "|f (MHz)|EIRP (mW)|Limit (mW/cm2)|Safe distance (cm)|\n|2450|12.57|1.0|5.0|"
    assert [printed for _, printed in alarms(audited(FCC, table))] == ["5.0"]


def test_an_audit_leaves_no_figure_for_the_garbage_collector():
    def figures():
        return sum(type(each) is Figure for each in gc.get_objects())

    gc.collect()
    gc.disable()
    try:
        before = figures()
        assert_clean(audited(FCC, f"{HEADER}\n|Wi-Fi|5180|20|3|20|0.0397|1.0|"), "density 0.0397")
        assert figures() == before
    finally:
        gc.enable()
