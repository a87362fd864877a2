"""Ways in which labs lay out their facts, and the numbers beside them that are none."""

import pytest

from auditor.filing.study import study
from auditor.models import Options
from tests.filing import sample
from tests.filing.papers import FORMS, PAGE, as_text, table


def studied(blocks, form="txt"):
    found = study(FORMS[form](blocks), "file", Options(ocr=False))
    assert found.document.problem is None
    return found


def values(found, kind):
    return {claim.fact.declared.text for claim in found.claims if claim.fact.kind == kind}


POWERS = {
    "peak beside average": (
        {"21.44", "15.31"},
        "# 3.1 Maximum Conducted Output Power",
        table("""
            Test Mode | Channel | Frequency (MHz) | Peak Power (dBm) | Average Power (dBm) | Limit (dBm) | Verdict
            802.11g | 1 | 2412 | 21.02 | 15.31 | 30.00 | Pass
            ^ | 6 | 2437 | 21.44 | 15.12 | 30.00 | Pass"""),
    ),
    "an appendix with bare results": (
        {"14.62"},
        "# Appendix C: Maximum conducted output power",
        "Test Result",
        table("""
            TestMode | Antenna | Channel | Result[dBm] | Limit[dBm] | Verdict
            11B | Ant1 | 2412 | 14.62 | <=30 | PASS
            ^ | ^ | 2437 | 14.11 | <=30 | PASS
            11N20SISO | Ant1 | 2412 | 12.80 | ≤30.00 | PASS"""),
        "# Appendix D: Maximum power spectral density",
        table("TestMode | Antenna | Channel | Result[dBm] | Limit[dBm]\n11B | Ant1 | 2412 | 15.55 | <=8"),
    ),
    "a reading, a duty factor and their total": (
        {"16.35"},
        "# 4.2 Output Power",
        table("""
            Condition | Frequency (MHz) | Conducted Power (dBm) | Duty Factor (dB) | Total Power (dBm) | Limit (dBm)
            NVNT | 2412 | 16.10 | 0.25 | 16.35 | 30
            NVNT | 2437 | 15.90 | 0.25 | 16.15 | 30"""),
    ),
    "modes across the page": (
        {"17.90"},
        "# 6.3 Conducted Output Power",
        table("""
            Test CH | Maximum Conducted Output Power (dBm) | < | < | Limit (dBm) | Result
            ^ | 802.11b | 802.11g | 802.11n(HT20) | ^ | ^
            Lowest | 17.21 | 16.40 | 15.02 | 30.00 | Pass
            Highest | 17.90 | 16.11 | 15.33 | ^ | ^"""),
    ),
    "channels across the page": (
        {"13.58"},
        "# 5.4 RF Output Power",
        table("""
            Frequency (MHz) | 2412 | 2437 | 2462
            Output power (dBm) | 13.20 | 13.58 | 12.97
            Cable loss (dB) | 0.5 | 0.5 | 0.5
            Limit (dBm) | 30 | 30 | 30"""),
    ),
    "watts and dBm, and a margin": (
        {"18.55"},
        "# 7.3 Test Results of Peak Output Power",
        table("""
            Channel | Frequency (MHz) | Output Power (dBm) | Output Power (W) | Limit (dBm) | Limit (W) | Margin (dB)
            01 | 2412 | 18.55 | 0.0716 | 30.00 | 1.0000 | 11.45
            06 | 2437 | 18.21 | 0.0662 | 30.00 | 1.0000 | 11.79"""),
    ),
    "conducted beside EIRP": (
        {"11.20", "19.20"},
        "# 4.1 RF output power (Clause 4.3.2.2)",
        table("""
            Frequency (MHz) | Temperature | Measured power (dBm) | Antenna gain (dBi) | e.i.r.p. (dBm) | Limit (dBm)
            2412 | 25 | 10.90 | 8.0 | 18.90 | 20
            2412 | -20 | 11.20 | 8.0 | 19.20 | 20"""),
    ),
    "a printed total of two chains": (
        {"20.52"},
        "# 4.4 Conducted Output Power Measurement",
        table("""
            Chan. | Freq. (MHz) | Average Power (dBm) | < | Total Power (mW) | Total Power (dBm) | Limit (dBm)
            ^ | ^ | Chain 0 | Chain 1 | ^ | ^ | ^
            1 | 2412 | 17.40 | 17.62 | 112.764 | 20.52 | 30
            6 | 2437 | 16.10 | 16.30 | 83.396 | 19.21 | 30"""),
    ),
    # 10 log(10^1.5 + 10^1.6) = 18.54
    "a row for each chain": (
        {"18.54"},
        "# Appendix B: Output power",
        table("""
            Mode | Antenna | Frequency (MHz) | Result (dBm) | Limit (dBm)
            11N20MIMO | Ant1 | 2412 | 15.00 | 30
            11N20MIMO | Ant2 | 2412 | 16.00 | 30
            11N20MIMO | Ant1 | 2437 | 15.20 | 30
            11N20MIMO | Ant2 | 2437 | 15.10 | 30"""),
    ),
    "antennas that take turns": (
        {"16.00"},
        "# 5 Output Power",
        table("""
            Mode | Frequency (MHz) | Ant 1 power (dBm) | Ant 2 power (dBm) | Limit (dBm)
            802.11b SISO | 2412 | 15.00 | 16.00 | 30"""),
    ),
    "a table that runs over the page": (
        {"19.07"},
        "# 5 Output Power",
        table("Mode | Frequency (MHz) | Power (dBm) | Limit (dBm)\n802.11b | 2412 | 17.33 | 30"),
        PAGE,
        table("802.11g | 2412 | 19.07 | 30\n802.11g | 2437 | 18.60 | 30"),
    ),
    "instruments named inside the test": (
        {"12.75"},
        "# 6.1 Conducted Output Power",
        "Test Instruments:",
        PAGE,
        table("Mode | Frequency (MHz) | Result (dBm)\n802.11b | 2412 | 12.75"),
    ),
    "a sentence": (
        {"12.4"},
        "# 10. MAXIMUM PEAK OUTPUT POWER TEST",
        "The maximum peak conducted output power shall not exceed 1 W. The power meter was offset by 10.5 dB.",
        "The highest output power measured was 12.4 dBm at 2437 MHz.",
    ),
    "a title without a number": (
        {"9.81"},
        "# FCC §15.247(b)(3) - MAXIMUM CONDUCTED OUTPUT POWER",
        "Test Data",
        table(
            "Channel | Frequency (MHz) | Result (dBm) | Limit (dBm)\nLow | 2412 | 9.81 | 30\nHigh | 2462 | 9.20 | 30"
        ),
        "# FCC §15.247(d) - 100 kHz BANDWIDTH OF FREQUENCY BAND EDGE",
        table("Channel | Frequency (MHz) | Result (dBm) | Limit (dBm)\nLow | 2412 | 11.11 | 20"),
    ),
    "a meter's reading that is the result": (
        {"8.73"},
        "# 6 Peak Output Power",
        table("Channel | Frequency (MHz) | Reading (dBm) | Limit (dBm)\n1 | 2412 | 8.73 | 30\n6 | 2437 | 8.12 | 30"),
    ),
    "a power setting beside the result": (
        {"14.20"},
        "# 6 Maximum Output Power",
        table("""
            Mode | Frequency (MHz) | Power setting | Power (dBm) | Power limit (dBm)
            802.11b | 2412 | 17.5 | 14.20 | 28.00
            802.11b | 2437 | 18.5 | 14.05 | 28.00"""),
    ),
    "units in a row of their own": (
        {"7.45"},
        "# 2.2 Transmitter Output Power",
        table("""
            Channel | Frequency | Measured Output Peak Power | < | Limit | < | Verdict
            ^ | MHz | dBm | mW | dBm | mW | ^
            Low | 2412 | 7.45 | 5.56 | 30 | 1000 | Pass
            High | 2462 | 7.02 | 5.04 | 30 | 1000 | Pass"""),
    ),
    "blocking and its wanted signal": (
        {"9.10"},
        "# 5.1 RF Output Power",
        table("Frequency (MHz) | EIRP (dBm) | Limit (dBm)\n2412 | 9.10 | 20"),
        "Receiver category 1 is adaptive equipment with a maximum RF output power greater than 10 dBm e.i.r.p.",
        "# 5.2 Receiver Blocking",
        table("Wanted signal mean power (dBm) | Blocking frequency (MHz) | Blocking power (dBm)\n-68.0 | 2380 | -34.0"),
        "# 6 Measurement Uncertainty",
        table("Item | Uncertainty\nRF output power, conducted | ±1.5 dB"),
    ),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("layout", POWERS)
def test_the_highest_power_of_each_measure_is_read_and_nothing_else(layout, form):
    expected, *blocks = POWERS[layout]
    assert values(studied(sample.radio_report(*blocks), form), "power") == expected


@pytest.mark.parametrize("form", FORMS)
def test_a_field_strength_is_the_result_at_the_carrier(form):
    emissions = table("""
        Frequency (MHz) | Reading (dBuV) | Factor (dB/m) | Result (dBuV/m) | Limit (dBuV/m) | Detector
        433.92 | 92.60 | -7.40 | 85.20 | 100.83 | Peak
        867.84 | 55.10 | 1.20 | 56.30 | 80.83 | Peak""")
    blocks = sample.radio_report(
        "# 4 Radiated Emissions", emissions, about="Operating frequency | 433.92 MHz", rule="FCC Part 15.231"
    )
    (power,) = (claim.fact for claim in studied(blocks, form).claims if claim.fact.kind == "power")
    assert (power.declared.text, power.measure, power.detector) == ("85.20", "field", "peak")
    assert power.value == pytest.approx(85.20 - 95.23, abs=0.01)


@pytest.mark.parametrize(
    ("about", "gains"),
    [
        ("Antenna type and gain | PCB antenna, 1.5dBi", {"1.5"}),
        ("Antenna gain (dBi) | -0.6", {"-0.6"}),
        ("Antenna | Wi-Fi: 2.5 dBi, LoRa: 3 dBi", {"2.5", "3"}),
        ("Antenna gain | 2.1 / 3.4 dBi", {"2.1", "3.4"}),
        ("Antenna gain | 0 dBi (GPS antenna: 28 dBi)", {"0"}),
        ("Antenna gain | 2.15 dB", {"2.15"}),
        ("Remark | If antennas with more than 6 dBi are used, the power shall be reduced.", set()),
    ],
)
def test_the_gain_of_the_product(about, gains):
    assert values(studied(sample.radio_report(about=f"Operating frequency | 2412-2462 MHz\n{about}")), "gain") == gains


def test_the_gain_under_the_antenna_requirement_counts_and_a_lab_s_antenna_does_not():
    blocks = sample.radio_report(
        "# 3 Effective Radiated Power",
        table("""
            Frequency (MHz) | S.G. level (dBm) | Cable loss (dB) | Antenna gain (dBi) | ERP (dBm) | Limit (dBm)
            2412 | 10.00 | 0.40 | 9.9 | 17.35 | 30"""),
        "# 3.1 Set-up",
        table("Item | Model | Gain\nHorn antenna | H1 | 12.5 dBi\nPreamplifier | P1 | 30.0 dB"),
        "# 4 Antenna Requirement",
        "The antenna is permanently attached, and its gain is 8.5 dBi, which is less than 9 dBi.",
    )
    found = studied(blocks)
    assert (values(found, "gain"), values(found, "power")) == ({"8.0", "8.5"}, {"17.35"})


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    ("rows", "gains"),
    [
        (
            "Freq (MHz) | Effi (%) | Effi (dB) | Gain (dBi)\n2400 | 55.1 | -2.59 | 1.92\n2450 | 60.3 | -2.2 | 2.31",
            "1.92 2.31",
        ),
        ("Frequency (GHz) | 2.40 | 2.45\nEfficiency (dBi) | -2.5 | -2.2\nGain (dB) | 1.9 | 2.3", "1.9 2.3"),
        ("Frequency range | 2400-2500 MHz\nPeak gain | 3.0 dBi\nAverage gain | -1.5 dBi", "3.0"),
        ("Item | Specification | Unit\nWorking frequency | 2400-2500 | MHz\nGain | 2.5 | dBi", "2.5"),
    ],
)
def test_an_antenna_sheet(rows, gains, form):
    found = studied(["# Antenna Data Sheet", "Return loss and radiation pattern", table(rows)], form)
    assert (found.document.kind, values(found, "gain")) == ("antenna", set(gains.split()))


@pytest.mark.parametrize(
    ("sentence", "cm"),
    [
        ("Install and operate it with a minimum distance between 20cm the radiator your body.", 20),
        ("The antenna must be installed to provide a separation distance of at least\n25 cm from all persons.", 25),
        ("To meet RF exposure limits, keep the radio at least\n25\nmm from your face.", 2.5),
        ("Keep the device at least 8 inches away from your body.", 20.32),
        ("Cet équipement doit être utilisé avec une distance minimale de 30 cm entre le radiateur et votre corps.", 30),
        ("A distance of 20 centimeters or more should be maintained between the antenna and the user.", 20),
        ("To satisfy FCC RF exposure requirements, a separation distance of 40 cm must be kept.", 40),
        ("Persons with a pacemaker should keep the device at least 15 cm away.", None),
        ("Hold the radio with the microphone 5 cm from your mouth.", None),
        ("The sensor detects a person at a distance of up to 5 m from the device.", None),
        ("Mount the device at least 30 cm from other people's routers, metal and walls.", None),
    ],
)
def test_the_distance_that_a_manual_gives(sentence, cm):
    found = [claim.value for claim in studied(["# User Manual", "Notices", sentence]).claims]
    assert found == ([pytest.approx(cm)] if cm else [])


def test_each_line_of_a_grant_has_the_measure_that_the_conditions_give_it():
    lines = ("22H | 824.2 - 848.8 | 1.5 | 245KGXW", "24E | 1852.4 - 1907.6 | 0.31 | 4M14F9W", "15C | 13.56 - 13.56 | |")
    blocks = sample.grant(*lines, conditions="Output power is ERP for Part 22 and EIRP for Part 24.")
    powers = [claim.fact for claim in studied(blocks).claims if claim.fact.kind == "power"]
    assert [(fact.radio, fact.declared.text, fact.measure) for fact in powers] == [
        ("GSM 824.2-848.8 MHz", "1.5", "erp"),
        ("WCDMA 1852.4-1907.6 MHz", "0.31", "eirp"),
    ]


def test_a_canadian_certificate_in_two_languages():
    rows = "Certification No. (ID) / Numéro d'homologation (ID) | 99999-AP2\nTest site / Site d'essai | 12345-1"
    found = studied(["# Technical Acceptance Certificate", table(rows)], "pdf")
    assert [(fact.kind, fact.declared.text) for fact in found.ids] == [("ic", "99999-AP2")]


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        ("exposure", "Maximum Permissible Exposure\nThe power density is below 1 mW/cm2."),
        ("radio-report", "TEST REPORT\nETSI EN 300 328 V2.2.2\nOccupied channel bandwidth\nReceiver blocking"),
        ("radio-report", "Page 41 of 80\n6 dB bandwidth\nBand edge\nConducted spurious emission\nTest channel: 6"),
        ("antenna", "Test Report\nPassive test in a chamber\nVSWR\nEfficiency\nRadiation pattern"),
        ("manual", "Smart plug\nPress and hold the button.\nChanges could void your authority to operate it."),
        ("grant", "GRANT OF EQUIPMENT AUTHORIZATION\nDate of Grant: 03/12/2024\nRF exposure compliance is addressed."),
        ("other", "EMC TEST REPORT\nETSI EN 301 489-17\nRadiated emission\nVoltage dips"),
        ("other", "Dear Sir or Madam,\nWe request confidentiality for the schematics.\nFCC ID: 2ZZZZ-AP2"),
        ("other", "EU Declaration of Conformity\nEN 300 328, EN 301 489-1, EN 62311, EN 62368-1"),
        ("other", "Shopping list\nApples"),
    ],
)
def test_a_document_is_sorted_by_its_content(kind, text):
    assert study(as_text([text]), "RF exposure report.txt", Options()).document.kind == kind
