"""An evaluation that leaves something out."""

import pytest

from tests.auditing.reports import D01, D04, FCC, alarms, audited, in_form, results

HEAD = """
| Mode | Frequency (MHz) | Power (dBm) | Gain (dBi) | Distance (cm) | Power density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|---|
| 802.11b | 2437 | 20.0 | 0.0 | 20 | 0.0199 | 1.0 |
"""


def codes(report):
    return [code for code, _ in alarms(report)]


@pytest.mark.parametrize(
    "body",
    [
        HEAD + "| 802.11g | 2437 | 19.0 | 0.0 | 20 | #DIV/0! | 1.0 |",
        HEAD + "| Sum of ratios | | | | | #REF! | |",
        HEAD + "\nPower density at 2462 MHz: #VALUE! mW/cm²",
        "| Quantity | Low | High |\n|---|---|---|\n| Frequency (MHz) | 2412 | 2462 |\n| EIRP (mW) | 100 | 100 |\n"
        "| Distance (cm) | 20 | 20 |\n| Power density (mW/cm²) | 0.0199 | #NUM! |\n| Limit (mW/cm²) | 1.0 | 1.0 |",
    ],
)
def test_a_spreadsheets_error_in_place_of_a_result(body):
    assert codes(audited(FCC, body)) == ["result-missing"]


@pytest.mark.parametrize("rest", ["| | | | | | #DIV/0! | #N/A |", "\nProject folder: #REF!"])
def test_a_spreadsheets_error_in_a_spare_row_or_elsewhere_is_no_missing_result(rest):
    assert codes(audited(FCC, HEAD + rest)) == []


WIFI, B2 = ("802.11g", 2437, 20, 2), ("LTE Band 2", 1850, 23, 2)


@pytest.mark.parametrize(
    ("said", "rows", "missing"),
    [
        (["The gateway contains a Wi-Fi radio and a LoRa transceiver."], [WIFI], "LoRa is"),
        (["The EUT is a smart speaker with Wi-Fi and Bluetooth."], [WIFI], "Bluetooth is"),
        (["The device supports 2.4 GHz and 5 GHz Wi-Fi."], [WIFI], "Wi-Fi 5 GHz is"),
        (["Wireless technologies: 802.11b/g/n, Zigbee, GPS"], [WIFI], "Zigbee is"),
        (["It has the following transmitters:", "- WLAN, 2412-2462 MHz", "- LoRa, 902-928 MHz"], [WIFI], "LoRa is"),
        (["Supported bands: LTE B2, B4 and B12"], [B2], "Cellular Band 4 and cellular Band 12 are"),
        ([[["Model", "X1"], ["Operating frequency", "WLAN: 2412-2462 MHz, 5180-5240 MHz"]]], [WIFI], "Wi-Fi 5 GHz is"),
        ([[["Model", "X1"], ["Operating frequency", "2412-2462 MHz; 5745-5825 MHz"]]], [WIFI], "5745-5825 MHz is"),
        ([[["Radio", "Frequency range", "Modulation"], ["Wi-Fi", "2412-2462 MHz", "OFDM"], ["Z-Wave", "908-916 MHz",
         "FSK"]]], [WIFI], "Z-Wave is"),
        (["Radios: Wi-Fi, LTE. Only the worst case is shown."], [WIFI], "Cellular is"),
        (["The product is a dual-band (2.4 GHz and 5 GHz) WLAN access point."], [WIFI], "Wi-Fi 5 GHz is"),
        (["The EUT has a Wi-Fi radio and a 433.92 MHz transmitter."], [WIFI], "The transmitter at 433.92 MHz is"),
        ([[["Radio", "Band"], ["WLAN", "2.4 GHz"], ["Zigbee", "2.4 GHz"]]], [WIFI], "Zigbee is"),
        (["Radios: Wi-Fi, LoRa (902-928 MHz)"], [("Mid", 2437, 20, 2)], "LoRa is"),
    ],
)  # fmt: skip
def test_a_listed_transmitter_that_is_not_evaluated(form, said, rows, missing):
    report = in_form(form, FCC, *said, "Results", results(*rows))
    assert codes(report) == ["radio-not-evaluated"]
    assert report.findings[0].message.startswith(f"{missing} not evaluated")


@pytest.mark.parametrize(
    ("said", "rows"),
    [
        (["Radios: ☒ Wi-Fi ☐ Bluetooth ☐ LTE"], [WIFI]),
        (["Frequency band:", "WLAN: 2412-2462 MHz", "WLAN: 5180-5825 MHz", "Bluetooth: 2402-2480 MHz", "Others"],
         [WIFI]),
        ([[["Technology", "WLAN  Bluetooth  Zigbee  LTE"], ["Device category", "Portable  Mobile  Fixed"]]], [WIFI]),
        (["The device has Wi-Fi, but no Bluetooth or LTE."], [WIFI]),
        (["Radios: Wi-Fi, Bluetooth (disabled in firmware)"], [WIFI]),
        (["The module supports Wi-Fi and Bluetooth.", "Bluetooth is not used in this product."], [WIFI]),
        (["Radios: Wi-Fi, GNSS, LoRa (receive only), NFC tag"], [WIFI]),
        (["Radios: Wi-Fi, LTE", "The LTE module is covered by a separate report."], [WIFI]),
        (["Radios: WLAN 2.4 GHz, LoRa"], [("Mid", 2437, 20, 2), ("Low", 903, 20, 2)]),
        (["Supported bands: LTE B2, B4 and B12", "Only the worst case is shown."], [B2]),
        (["Supported bands: LTE B2, B25; WCDMA Band II"], [B2]),
        (["Radios: Wi-Fi 2.4 GHz and 5 GHz", "The mode with the highest power was selected."], [WIFI]),
        (["Product: Wi-Fi bridge for LTE routers"], [WIFI]),
        (["Radio type: WLAN Bluetooth Zigbee LTE"], [WIFI]),
        (["Radios: LoRa"], [("DTS", 903, 20, 2)]),
        (["Supported bands: LTE B1, B2, B3, B20"], [B2]),
        (["Supported bands: LTE B12, B17"], [("LTE B12", 699, 23, 2)]),
        (["Radios: WLAN, Bluetooth", "Both share one antenna, and WLAN has the higher power."], [WIFI]),
        (["The device has a Wi-Fi/Bluetooth chip; only Wi-Fi is enabled."], [WIFI]),
        (["The device contains an LTE module, which has its own evaluation."], [WIFI]),
        (["The housing has a screw thread and can be opened from a Bluetooth app."], [WIFI]),
        (["The laboratory is accredited for Bluetooth and LTE testing."], [WIFI]),
        (["The app on the phone uses LTE to reach the server."], [WIFI]),
        (["Frequency range: 300-1500 MHz, 1500-100000 MHz"], [WIFI]),
        (["Operating frequency: TX 1850-1910 MHz, RX 1930-1990 MHz"], [B2]),
    ],
)  # fmt: skip
def test_a_mention_that_lists_no_missing_transmitter(form, said, rows):
    assert codes(in_form(form, FCC, *said, "Results", results(*rows))) == []


def without(table, column):
    return [row[:column] + row[column + 1 :] for row in table]


@pytest.mark.parametrize(
    "parts",
    [
        [FCC, without(results(WIFI), 4)],
        [FCC, "Dimensions: 90 x 60 mm", "R is the distance to the antenna (cm).", without(results(WIFI), 4)],
        [FCC, "Frequency: 2437 MHz", "EIRP: 158 mW", "Power density: 0.0315 mW/cm²", "Limit: 1.0 mW/cm²"],
        [FCC, "At 2437 MHz, an EIRP of 158 mW gives a power density of 0.0315 mW/cm², under the limit of 1.0 mW/cm²."],
        [D01, [["Frequency (MHz)", "Power (mW)", "SAR exclusion value", "Limit"], ["2480", "4.0", "1.26", "3.0"]]],
        [D04, [["Frequency (MHz)", "Power (mW)", "ERP (mW)", "Pth (mW)"], ["2480", "2.0", "1.5", "2.72"]]],
    ],
)
def test_no_separation_distance(form, parts):
    report = in_form(form, *parts)
    assert (codes(report), report.verdict.recomputed) == (["distance-missing"], None)


@pytest.mark.parametrize(
    "parts",
    [
        [FCC, "The antenna is kept 20 cm from people.", without(results(WIFI), 4)],
        [FCC, "The antenna is kept twenty centimetres from people.", without(results(WIFI), 4)],
        ["RF exposure under EN 62479", [["Frequency (MHz)", "EIRP (mW)", "Limit (mW)"], ["2440", "4.0", "20"]]],
        [f"{D04}: 1 mW exemption", [["Frequency (MHz)", "Power (mW)", "Threshold (mW)"], ["2440", "0.4", "1"]]],
    ],
)
def test_a_separation_that_is_stated_or_not_needed(form, parts):
    assert codes(in_form(form, *parts)) == []
