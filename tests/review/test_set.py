"""--set for one transmitter."""

import math

import pytest

from auditor.assumptions import parse_assumptions
from tests.auditing.reports import FCC, alarms, audited, with_status

# The densities are those of 3 dBi, 2 dBi and 1 dBi at 20 cm.
NO_GAIN = """
    The separation distance is 20 cm.

    | Mode | Frequency (MHz) | Conducted power (dBm) | Power density (mW/cm²) | Limit (mW/cm²) |
    |---|---|---|---|---|
    | LTE B1 | 1950 | 23.0 | 0.0792 | 1.000 |
    | LTE B12 | 699 | 24.0 | 0.0792 | 0.466 |
    | Wi-Fi | 2412 | 18.0 | 0.0158 | 1.000 |
"""


def densities(*pairs):
    report = audited(FCC, NO_GAIN, assume=parse_assumptions(pairs))
    found = [check for check in report.checks if check.kind == "density"]
    return report, [check.recomputed if any(i.assumed for i in check.inputs) else None for check in found]


def density(dbm):
    return pytest.approx(10 ** (dbm / 10) / (4 * math.pi * 400), rel=1e-3)


def test_only_the_named_transmitter_gets_the_input():
    report, found = densities("LTE B12:gain=2dBi")
    assert found == [None, density(26), None]
    assert report.assumptions == ("LTE B12:gain = 2dBi (used where the report gives none)",)


def test_a_band_is_not_taken_for_one_that_begins_alike():
    assert densities("lte b1:gain=3dBi")[1] == [density(26), None, None]


def test_the_narrower_name_wins():
    report, found = densities("LTE B12:gain=2dBi", "LTE:gain=3dBi", "gain=1dBi")
    assert found == [density(26), density(26), density(19)]
    assert (report.status, alarms(report)) == ("clean", [])


def test_a_printed_value_is_never_replaced():
    report, _ = densities("gain=2dBi", "LTE B12:distance=40cm", "LTE B12:frequency=2000MHz")
    assert {"density 0.0792", "limit 0.466"} <= with_status(report, "agrees")
    assert sum("not used: the report gives its own" in line for line in report.assumptions) == 2


def test_an_unknown_name_is_answered_with_the_names():
    report, found = densities("Zigbee:gain=2dBi")
    assert found == [None] * 3
    assert "no transmitter has that name" in report.assumptions[0]
    assert "LTE B12" in report.assumptions[0]


@pytest.mark.parametrize("pair", [":gain=3dBi", "LTE:tier=general", "LTE:gain=3", "LTE:gain", "LTE:colour=red"])
def test_a_bad_pair_is_refused(pair):
    with pytest.raises(ValueError, match=r"gain"):
        parse_assumptions([pair])


def test_a_name_may_hold_colons_and_equals_signs():
    assert parse_assumptions(["Ant 1: BW=20 : Gain = 3dBi"]) == {"Ant 1: BW=20:gain": "3dBi"}
