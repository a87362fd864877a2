"""Inputs that contradict each other."""

import pytest

from tests.auditing.reports import D01, FCC, alarms, in_form, results

LOW, HIGH, BLE = ("802.11n", 2437, 20, 2), ("802.11ac", 5500, 20, 4), ("BLE", 2440, 6, 1)
APART = "The radios never transmit at the same time."


def codes(report):
    return [code for code, _ in alarms(report)]


@pytest.mark.parametrize(
    ("said", "rows"),
    [
        ("The product has a chip antenna with a peak gain of 5.1 dBi.", [LOW]),
        ("It uses a 5.1 dBi dipole antenna.", [LOW]),
        ("Maximum antenna gain: 2.0 dBd", [LOW]),
        ("Antenna gain (numeric): 3.16", [LOW]),
        ("Antenna gain: -1.5 dBi", [LOW]),
        ([["Antenna type", "PIFA"], ["Antenna gain", "5.1 dBi"]], [LOW]),
        ([["Antenna type", "PIFA"], ["Antenna gain (dBi)", "5.1"]], [LOW]),
        ("Antenna gain: 2.4 GHz: 2.0 dBi, 5 GHz: 6.2 dBi", [LOW, HIGH]),
        ("Antenna gain: 2.0 dBi (2.4 GHz), 6.2 dBi (5 GHz)", [LOW, HIGH]),
        ("The antenna has a gain of 4.0 dBi at 2.4 GHz and 4.0 dBi at 5 GHz.", [LOW, HIGH]),
        ("Antenna gain: WLAN 2.0 dBi; Bluetooth 3.3 dBi", [LOW, BLE]),
        ([["Antenna", "Frequency range (MHz)", "Peak gain (dBi)"], ["PCB", "2400-2500", "2.0"], ["PCB", "5150-5850",
         "6.2"]], [LOW, HIGH]),
        ("Antenna gain: LTE Band 2: 3.0 dBi, LTE Band 5: 2.5 dBi", [("LTE B2", 1850, 23, 3), ("LTE B5", 824, 23, 1)]),
        ("It has a single antenna, with a gain of 4.0 dBi.", [("802.11b", 2437, 20, 4), LOW]),
    ],
)  # fmt: skip
def test_one_antenna_with_two_gains(form, said, rows):
    assert codes(in_form(form, FCC, said, APART, results(*rows))) == ["two-gains"]


@pytest.mark.parametrize(
    ("said", "rows"),
    [
        ("Antenna gain: -0.15 dBd", [LOW]),
        ("Antenna gain (numeric): 1.58", [LOW]),
        ("Antenna gain: 2.04 dBi", [LOW]),
        ("The maximum permitted antenna gain is 9 dBi.", [LOW]),
        ("Antennas with a gain of up to 6 dBi may be used.", [LOW]),
        ("Antenna gain: 2.0 dBi. Directional gain: 5.01 dBi", [LOW]),
        ("Antenna gain: -1.0 dBi. As a conservative estimate, a higher gain is assumed.", [LOW]),
        ("Antenna gain: -2.3 dBi", [("BLE", 2440, 6, 0)]),
        ("Antenna gain: Ant 1: 1.2 dBi, Ant 2: 2.0 dBi", [LOW]),
        ("Antenna gain: PCB antenna 0.5 dBi, dipole antenna 2.0 dBi", [LOW]),
        ("Antenna gain: 2.0 dBi for 2.4 GHz, 4.0 dBi for 5 GHz", [LOW, HIGH]),
        ("Antenna gain: 2.4 GHz: 1.1 dBi, 5 GHz: 2.0 dBi", [LOW, ("802.11a", 5500, 20, 2)]),
        ("Peak antenna gain: 4.0 dBi", [LOW, HIGH]),
        ("Antenna gain: BLE 1.0 dBi, Wi-Fi 2.0 dBi", [LOW, BLE]),
        ("GNSS antenna gain: 4.5 dBi", [LOW]),
        ("It was designed to operate with antennas having a maximum gain of 6 dBi.", [LOW]),
        ("ERP = EIRP - 2.15 dBi", [LOW]),
        ("Antenna gain: 2.0 dBi 2.4GHz, 4.0 dBi 5GHz", [LOW, HIGH]),
        ([["Antenna", "2400-2500 MHz", "5150-5850 MHz"], ["Gain (dBi)", "2.00", "4.00"]], [LOW, HIGH]),
        ("Note: 0 dBd = 2.15 dBi", [LOW]),
        ("Typical gain 1.0 dBi, peak gain 2.0 dBi", [LOW]),
        ("Revision 2: the antenna gain was changed from 3.5 dBi to 2.0 dBi.", [LOW]),
        ("The antenna gain is 3.5 dBi. The cable loss of 1.5 dB is taken off it in the table.", [LOW]),
        ("Antenna gain: 2.0 dBi per antenna, 2x2 MIMO", [("802.11n", 2437, 20, 5.01)]),
    ],
)
def test_gains_that_do_not_contradict_each_other(form, said, rows):
    assert codes(in_form(form, FCC, said, APART, results(*rows))) == []


def test_two_gains_around_a_calculation_in_lines(form):
    lines = ["Frequency: 2437 MHz", "Power: 100 mW", "Antenna gain: 2.0 dBi", "Distance: 20 cm"]
    report = in_form(form, FCC, "Antenna gain: 4.7 dBi", "Calculation", *lines, "Power density: 0.0315 mW/cm²")
    assert alarms(report) == [("two-gains", "2.0")]


def test_a_second_radio_without_a_name_has_a_gain_of_its_own(form):
    other = ["Frequency: 13.56 MHz", "Antenna gain: 3.0 dBi"]
    lines = ["Frequency: 2437 MHz", "Power: 100 mW", "Antenna gain: 2.0 dBi", "Distance: 20 cm"]
    assert alarms(in_form(form, FCC, *other, "Calculation", *lines, "Power density: 0.0315 mW/cm²")) == []


def test_the_gain_of_a_calculation_that_is_wrong_is_no_second_gain_of_the_next(form):
    def calculation(name, mhz, dbi, density):
        inputs = [f"Antenna gain: {dbi} dBi", f"Frequency: {mhz} MHz", "Power: 100 mW", "Distance: 20 cm"]
        return [name, *inputs, f"Power density: {density} mW/cm²"]

    report = in_form(form, FCC, *calculation("Link", 915, "6.0", "0.1194"), *calculation("WLAN", 2437, "2.0", "0.0315"))
    assert codes(report) == ["gain-as-numeric"]


def test_a_finding_shows_both_gains_and_what_the_higher_one_does():
    # 1 W into 9 dBi is 1.58 mW/cm² at 20 cm.
    (found,) = in_form("markdown", FCC, "Antenna gain: 9.0 dBi", results(("802.11b", 2437, 30, 3))).findings
    assert (found.declared.line, found.inputs[0].declared.line, found.verdict_changes) == (6, 2, True)
    assert "is 1.58, over the limit" in found.message


@pytest.mark.parametrize(
    "said",
    [
        "The user manual tells users to keep 20 cm away from the antenna.",
        "Separation distance: 20 cm",
        "Install the unit at least 200 mm from all persons.",
        "A minimum distance of 0.2 m between the radiator and your body must be maintained.",
        "Separation distance: 45 cm",
        "Users must stay at least 20 cm from the device.",
        "The mobile device is operated at a separation distance of 20 cm from the user.",
        [["Product", "Bridge"], ["Minimum separation distance", "20 cm"]],
        [["Product", "Bridge"], ["Evaluation distance (cm)", "20"]],
    ],
)
def test_two_separations(form, said):
    assert codes(in_form(form, FCC, said, "Results", results(LOW, distance=30))) == ["two-separations"]


@pytest.mark.parametrize(
    "said",
    [
        "Keep 0.3 m (12 inches) from the body.",
        "A mobile device is one that is used with a separation of at least 20 cm from the body.",
        "The antenna is at least 20 cm from the user, so the product is classified as mobile.",
        "The field strength was measured at a distance of 3 m.",
        "The compliance distance is 3.6 cm.",
        "Rev. B: separation distance changed from 20 cm to 30 cm.",
        [["Revision", "Date", "Description"], ["A", "2023-01-09", "First issue, separation distance 20 cm"]],
        "The separation between the two antennas is 5 cm.",
        "Trained workers may come to a separation of 10 cm.",
        "The manual asks for at least 50 cm from the body.",
        "Dimensions: 12 cm x 8 cm",
        "R = 3.55 cm is the minimum separation distance.",
        "Distance: 3 m",
        "The antenna to user distance is 45 cm.",
        "The antenna is at least 20 cm from the body. So this is a mobile device.",
        "Under 2.1091 a separation of at least 20 cm is normally maintained from the body.",
    ],
)
def test_other_lengths_are_no_second_separation(form, said):
    assert codes(in_form(form, FCC, said, "Results", results(LOW, distance=30))) == []


def test_the_shorter_separation_may_change_the_verdict():
    # 0.883 mW/cm² at 30 cm is 1.99 at 20 cm.
    report = in_form("markdown", FCC, "Keep 20 cm from people.", results(("802.11b", 2437, 30, 10), distance=30))
    assert [(f.verdict_changes, "is 1.99, over" in f.message) for f in report.findings] == [(True, True)]


INPUTS = ["Frequency: 2450 MHz", "Maximum tune-up power: 24.0 dBm (251.2 mW)",
 "Antenna gain: 3.0 dBi (numeric 2.00)", "Distance: 20 cm"]  # fmt: skip
PORTABLE = ["Frequency: 2480 MHz", "Maximum power with tune-up: 6.31 mW", "Separation distance: 5 mm"]


@pytest.mark.parametrize(
    ("title", "inputs", "equation", "operand"),
    [
        (FCC, INPUTS, "S = 215.2 × 2.00 / (4π × 20²) = 0.0856 mW/cm²", "215.2"),
        (FCC, INPUTS, "S = (215.2 mW × 2.00) / (4 × π × (20 cm)²) = 0.0856 mW/cm²", "215.2"),
        (FCC, INPUTS, "Power density = 251.2 * 1.26 / (4 * 3.14 * 20^2) = 0.0630 mW/cm²", "1.26"),
        (FCC, INPUTS, "S = 251.2 × 2.00 / (4π × 25²) = 0.0640 mW/cm²", "25"),
        (FCC, INPUTS, "S = 0.2152 × 2.00 / (4π × 0.2²) = 0.856 W/m²", "0.2152"),
        (FCC, INPUTS, "EIRP = 22.0 dBm + 3.0 dBi = 25.0 dBm", "22.0"),
        (FCC, [[line.split(": ") for line in INPUTS]], "S = 215.2 × 2.00 / (4π × 20²) = 0.0856 mW/cm²", "215.2"),
        (FCC, ["At 2450 MHz it delivers 251.2 mW to an antenna with a numeric gain of 2.00, 20 cm from the user."],
         "S = 215.2 × 2.00 / (4π × 20²) = 0.0856 mW/cm²", "215.2"),
        (D01, PORTABLE, "(3.61 mW / 5 mm) × √2.48 = 1.14 < 3.0", "3.61"),
        (D01, PORTABLE, "(6.31 mW / 10 mm) × √2.48 = 0.99 < 3.0", "10"),
        (D01, PORTABLE, "Exclusion value = (3.61 / 5) × √2.48 = 1.14 < 3.0", "3.61"),
        (D01, PORTABLE, "(6.31 mW / 5 mm) × √0.915 = 1.21 < 3.0", "0.915"),
    ],
)  # fmt: skip
def test_an_operand_that_is_not_the_stated_input(form, title, inputs, equation, operand):
    assert alarms(in_form(form, title, *inputs, equation)) == [("operand-differs", operand)]


@pytest.mark.parametrize(
    ("title", "inputs", "equation"),
    [
        (FCC, INPUTS, "S = 251 × 2 / (4π × 20²) = 0.0999 mW/cm²"),
        (FCC, INPUTS, "S = 501.2 / (4π × 20²) = 0.0997 mW/cm²"),
        (FCC, ["Frequency: 2450 MHz", "Power: 200 mW, tune-up tolerance 1 dB", *INPUTS[2:]],
         "S = 251.8 × 2.00 / (4π × 20²) = 0.1002 mW/cm²"),
        (D01, PORTABLE, "(6 mW / 5 mm) × √2.48 = 1.9 < 3.0"),
        (D01, ["Frequency: 2402 MHz", *PORTABLE[1:]], "(6.31 mW / 5 mm) × √2.48 = 1.99 < 3.0"),
        (D01, [*PORTABLE[:2], "Separation distance: 2 mm"], "(6.31 mW / 5 mm) × √2.48 = 1.99 < 3.0"),
    ],
)  # fmt: skip
def test_rounding_tune_up_the_bands_edge_and_the_floor_are_no_other_operand(form, title, inputs, equation):
    assert alarms(in_form(form, title, *inputs, equation)) == []


@pytest.mark.parametrize(
    ("name", "mhz"),
    [
        ("LTE B13", 1880), ("FDD Band 2", 779.5), ("WCDMA Band V", 1852.4), ("5G NR n77", 2593), ("GSM1900", 836.6),
        ("WLAN 5 GHz", 2437), ("802.11g", 5180), ("U-NII-1", 5785), ("Bluetooth LE", 2840), ("Wi-Fi 6 GHz", 5500),
    ],
)  # fmt: skip
def test_a_frequency_outside_its_band(form, name, mhz):
    assert alarms(in_form(form, FCC, results((name, mhz, 20, 2)))) == [("frequency-outside-band", str(mhz))]


@pytest.mark.parametrize(
    "lines", [["Mode: LTE Band 13", "Frequency: 1880 MHz"], ["The worst case is LTE Band 13 at 1880 MHz."]]
)
def test_a_frequency_outside_its_band_in_a_list(form, lines):
    rest = ["EIRP: 200 mW", "Distance: 20 cm", "Power density: 0.0398 mW/cm²", "Limit: 1.0 mW/cm²"]
    assert codes(in_form(form, FCC, *lines, *rest)) == ["frequency-outside-band"]


@pytest.mark.parametrize(
    ("name", "mhz"),
    [
        ("LTE B13", 777), ("LTE Band 13", 700), ("LTE Band 4 downlink", 2132.5), ("LTE B2/B4", 1710.7),
         ("GSM 850", 850),
        ("WLAN 2.4/5 GHz", 5180), ("U-NII Band 4", 5745), ("802.11ah", 915), ("Wi-Fi 6", 2412), ("BT/WLAN", 5180),
        ("Band 2", 5300), ("LTE Cat M1", 699),
    ],
)  # fmt: skip
def test_a_frequency_within_its_band(form, name, mhz):
    assert alarms(in_form(form, FCC, results((name, mhz, 20, 2)))) == []


@pytest.mark.parametrize(
    ("said", "rows", "directional"),
    [
        (["Four antennas with a gain of 3.0 dBi each send correlated signals."], [("802.11ax", 5500, 20, 3)], "9.02"),
        (["Antenna gain: 3.0 dBi per antenna"], [("11ax 2x2 beamforming", 5500, 20, 3)], "6.01"),
        ([], [("802.11ac 4TX CDD", 5500, 20, 3), ("802.11ac 4TX TxBF", 5500, 20, 3)], "9.02"),
        (["Antenna gain: Ant 1: 3.0 dBi, Ant 2: 5.0 dBi", "The EUT uses transmit beamforming."],
         [("802.11ax MIMO", 5500, 20, 5)], "7.07"),
        ([[["Number of antennas", "3"], ["Gain of each antenna", "3.0 dBi"], ["Beamforming", "Yes"]]],
         [("802.11ax", 5500, 20, 3)], "7.77"),
        (["Antennas: 2 dipoles", "Antenna gain: 3.0 dBi", "The two chains are correlated."],
         [("802.11n", 2437, 20, 3)], "6.01"),
    ],
)  # fmt: skip
def test_one_antennas_gain_for_correlated_signals(form, said, rows, directional):
    report = in_form(form, FCC, *said, "Results", results(*rows))
    assert codes(report) == ["array-gain-omitted"]
    assert f"{directional} dBi" in report.findings[0].message


@pytest.mark.parametrize(
    ("said", "rows"),
    [
        ("Two antennas of 3.0 dBi each, with beamforming.", [("802.11ax", 5500, 20, 6.01)]),
        ("It has beamforming microphones, and two antennas of 3.0 dBi each.", [("802.11n", 2437, 20, 3)]),
        ("Two antennas of 3.0 dBi each. The signals are completely uncorrelated.", [("802.11ax 2TX", 5500, 20, 3)]),
        ("Two antennas of 3.0 dBi each. Beamforming is not supported.", [("802.11ax 2TX", 5500, 20, 3)]),
        ("Two antennas of 3.0 dBi each.", [("802.11ax non-beamforming", 5500, 20, 3),
         ("802.11ax beamforming", 5500, 20, 6.01)]),
        ("Two antennas of 3.0 dBi each, with beamforming.", [("802.11a SISO", 5500, 20, 3),
         ("802.11ax", 5500, 20, 6.01)]),
        ("Two antennas of 3.0 dBi each, with beamforming.", [("802.11a", 5500, 20, 3), ("802.11ax", 5500, 20, 6.01)]),
        ("Two antennas of 3.0 dBi each. If signals are correlated, 10 log N is added.", [("802.11n", 2437, 20, 3)]),
        ("Two antennas of 3.0 dBi each. The power includes the beamforming gain.", [("802.11ax TxBF", 5500, 23, 3)]),
        ("2x2 with beamforming. Antenna gain: 6.01 dBi. That is the directional gain.", [("802.11ax", 5500, 20, 6.01)]),
    ],
)  # fmt: skip
def test_a_gain_that_suits_the_signals(form, said, rows):
    assert codes(in_form(form, FCC, said, results(*rows))) == []
