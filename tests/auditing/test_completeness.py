"""An evaluation that leaves something out."""

import pytest

from tests.auditing.reports import FCC, alarms, audited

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
