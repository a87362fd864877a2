"""The documents of an invented access point. `python -m tests.filing.sample` writes fixtures/filing from them.

Its exhibit takes the power of one chain, where the radio report shows two that transmit together.
"""

from pathlib import Path

from tests.filing.papers import PAGE, table, write

FOLDER = Path(__file__).parents[2] / "fixtures" / "filing"
ID = "2ZZZZ-AP2"


def exhibit(rows=(("Wi-Fi", 2437, 26.0, 8.0), ("Bluetooth LE", 2440, 5.0, 2.0)), cm=20, fcc_id=ID):
    """Each row is a name, MHz, dBm and dBi."""

    def row(name, mhz, dbm, dbi):
        density, limit = 10 ** ((dbm + dbi) / 10) / 12.56637 / cm**2, min(1, mhz / 1500)
        return [name, str(mhz), f"{dbm:.1f}", f"{dbi:.1f}", str(cm), f"{density:.4f}", f"{limit:.3f}"]

    header = "Mode | Frequency (MHz) | Max. tune-up power (dBm) | Antenna gain (dBi) | Distance (cm)"
    return [
        "# RF Exposure Evaluation",
        table(f"Product name | Garden access point\nFCC ID | {fcc_id}\nDate of issue | 12 March 2024"),
        "The device is evaluated against the general population limits of 47 CFR 1.1310.",
        table(f"{header} | Power density (mW/cm²) | Limit (mW/cm²)") + [row(*given) for given in rows],
        "The radios cannot transmit simultaneously. The device complies with the limit.",
    ]


def radio_report(*results, about="Operating frequency | 2412-2462 MHz\nAntenna gain | 8.0 dBi", fcc_id=ID, rule=None):
    return [
        "# Radio Test Report",
        rule or f"FCC Part 15.247\nFCC ID: {fcc_id}",
        PAGE,
        "# 1 General Information",
        table(f"Product name | Garden access point\n{about}\nModulation | OFDM"),
        PAGE,
        *results,
        PAGE,
        "# 8 Power Spectral Density",
        table("Frequency (MHz) | Level (dBm) | Limit (dBm)\n2437 | 7.77 | 8"),
        "# 9 Spurious Emissions",
        "No emission was found within 20 dB of the limit.",
    ]


def output_power(rows):
    return "# 2 Conducted Output Power", table(f"Mode | Frequency (MHz) | Average power (dBm) | Limit (dBm)\n{rows}")


def manual(distance="20 cm"):
    return [
        "# User Manual",
        "Mount the access point on a wall, at least 50 cm above the ground. Press the button to pair it.",
        PAGE,
        "# FCC Statement",
        f"This equipment should be installed and operated with a minimum distance of {distance} between the radiator "
        "and your body.",
    ]


def antenna_sheet(gains="7.4 | 7.9 | 8.0 | 7.7 | 8.6"):
    return [
        "# Antenna Specification",
        "Panel antenna for Wi-Fi. Impedance: 50 ohm. VSWR: below 2.",
        table(f"Frequency (MHz) | 2300 | 2400 | 2440 | 2480 | 2600\nPeak gain (dBi) | {gains}"),
    ]


def grant(*lines, fcc_id=ID, conditions="Output power listed is conducted."):
    return [
        "# Grant of Equipment Authorization",
        f"Name of grantee: Example Devices\nFCC IDENTIFIER: {fcc_id}",
        table("\n".join(("FCC Rule Parts | Frequency Range (MHZ) | Output Watts | Emission Designator", *lines))),
        conditions,
    ]


CHAINS = table("""
    Mode | Frequency (MHz) | Average power (dBm) | < | Limit (dBm)
    ^ | ^ | Chain 0 | Chain 1 | ^
    802.11n MIMO | 2412 | 23.1 | 22.8 | 30
    ^ | 2437 | 25.6 | 25.9 | 30
    ^ | 2462 | 22.4 | 22.7 | 30
""")
BLUETOOTH = radio_report(
    *output_power("BLE | 2402 | 4.12 | 30\nBLE | 2440 | 4.38 | 30\nBLE | 2480 | 4.05 | 30"),
    about="Operating frequency | 2402-2480 MHz (Bluetooth LE)\nAntenna gain | 2.0 dBi",
)
DOCUMENTS = {
    "exposure": exhibit((("Wi-Fi", 2437, 26.5, 9.0), ("Bluetooth LE", 2440, 5.0, 2.0))),
    "wifi": radio_report(
        "# 2 Conducted Output Power", CHAINS, about="Operating frequency | 2412-2462 MHz\nAntenna gain | 9.0 dBi"
    ),
    "bluetooth": BLUETOOTH,
    "antenna": antenna_sheet("8.4 | 8.9 | 9.0 | 8.7 | 9.6"),
    "manual": manual(),
}

if __name__ == "__main__":
    write(FOLDER, DOCUMENTS, "pdf")
