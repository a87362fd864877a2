import pytest

from auditor.checks.radios.naming import band_at, bands_named, by_radio
from auditor.engine.bands import CELLULAR


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("LTE Band 4", ["Band 4"]),
        ("LTE B2/B4/B12", ["Band 2", "Band 4", "Band 12"]),
        ("LTE bands 2, 5 and 13", ["Band 2", "Band 5", "Band 13"]),
        ("WCDMA FDD V", ["Band 5"]),
        ("UMTS Band II", ["Band 2"]),
        ("5G NR n78", ["Band 78"]),
        ("GSM850", ["Band 5"]),
        ("GPRS 900/1800", ["Band 8", "Band 3"]),
        ("LTE B26(814MHz-824MHz)", ["Band 26"]),
        ("LTE Band 12, 10 MHz", ["Band 12"]),
        ("LTE Cat M1", []),
        ("CDMA Band 1", []),
        ("Band 4", []),
        ("WLAN 2.4 GHz", ["Wi-Fi 2.4 GHz"]),
        ("Wi-Fi 2.4/5 GHz", ["Wi-Fi 2.4 GHz", "Wi-Fi 5 GHz"]),
        ("5.8G WIFI", ["Wi-Fi 5 GHz"]),
        ("Wi-Fi 6", []),
        ("WLAN 5 GHz U-NII-2C", ["U-NII-2C"]),
        ("802.11g", ["Wi-Fi 2.4 GHz"]),
        ("802.11a", ["Wi-Fi 5 GHz"]),
        ("802.11ax", []),
        ("802.11a/b/g/n", []),
        ("802.11ah", []),
        ("BLE 2M", ["Bluetooth"]),
    ],
)
def test_the_bands_that_a_name_gives(name, expected):
    assert [band.name for band in bands_named(name)] == expected


def test_a_band_holds_both_of_its_directions():
    assert [CELLULAR[4].holds(f) for f in (824, 1710, 1755, 1850, 2155)] == [False, True, True, False, True]
    assert [band and band.name for band in (band_at("wifi", 5500), band_at("wifi", 915))] == ["Wi-Fi 5 GHz", None]


def test_rows_are_grouped_into_radios():
    rows = ["GSM 850", "802.11b", "WCDMA II", "FDD Band 7", "NR n77", "WLAN 5 GHz, dipole", "BT EDR", "BLE", "FSK"]
    groups = {radio: len(found) for radio, found in by_radio(rows, lambda row: [row]).items()}
    assert groups == {"cellular": 4, "wifi": 2, "bluetooth": 2, None: 1}
