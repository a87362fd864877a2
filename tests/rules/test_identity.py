from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from extractors.metadata.identity import read_identity
from tests.rules.documents import document, header


def identity(*blocks, **options):
    return read_identity(document(*blocks, **options))


@pytest.mark.parametrize("case", [str, str.upper, str.lower])
@pytest.mark.parametrize(
    ("text", "fcc_id"),
    [
        ("FCC ID: 2ABCD-GW1", "2ABCD-GW1"),
        ("FCC ID：2ABCD–GW1", "2ABCD-GW1"),
        ("FCC ID.........: 2ABCDGW1   Page 1 of 4", "2ABCDGW1"),
        ("FCC ID:\nXYZ-100", "XYZ-100"),
        ("FCCID: 2ABCD - GW1", "2ABCD-GW1"),
        ("FCC ID: 2ABCD GW1", "2ABCDGW1"),
        ("FCC ID: XYZSENSOR", "XYZSENSOR"),
        ("The FCC ID is 2ABCD-GW1.", "2ABCD-GW1"),
        ("EUT: Wi-Fi module  FCC ID: 2ABCD-M1", "2ABCD-M1"),
        ("FCC ID / IC: 2ABCD-GW1 / 12345-GW1", "2ABCD-GW1"),
        ("The FCC ID shall appear on the label.", None),
        ("FCC ID: Pending", None),
        ("FCC ID: N/A", None),
        ("FCC ID:\nModel: GW1", None),
        ("Maker  Model  FCC ID\nAcme5  N1  none", None),
        ("Contains FCC ID: XYZ-M2", None),
    ],
)
def test_fcc_id(text, fcc_id, case):
    assert identity(case(text)).fcc_id == fcc_id


@pytest.mark.parametrize(
    ("text", "ic"),
    [
        ("IC: 12345-GW1", "12345-GW1"),
        ("ic id : 1234a-gw1", "1234A-GW1"),
        ("ISED Certification Number: 1234A-GW1", "1234A-GW1"),
        ("FCC ID / IC: 2ABCD-GW1 / 12345-GW1", "12345-GW1"),
        ("Our chamber is listed as IC 4321B-2", None),
        ("Band for Canada: 2402-2480MHz", None),
    ],
)
def test_ic_number(text, ic):
    assert identity(text).ic == ic


def test_a_module_is_not_the_product_even_when_named_first():
    found = identity(
        "It holds a certified modem, see report No. 12 (FCC ID: XYZ-M2, IC: 999A-M2).", [["FCC ID", "2ABCD-GW1"]]
    )
    assert (found.fcc_id, found.ic) == ("2ABCD-GW1", None)
    assert [(m.value, m.own, m.place.page) for m in found.mentions] == [
        ("XYZ-M2", False, 1),
        ("999A-M2", False, 1),
        ("2ABCD-GW1", True, 2),
    ]


def test_ocr_slips_are_outvoted_and_a_grantee_code_has_no_zero():
    assert identity("FCC lD: 2AB0D-GWl", "FCC ID: 2ABOD-GW1", "FCC 1D: 2AB0D-GW1", ocr=True).fcc_id == "2ABOD-GW1"


def test_the_cover_outranks_a_running_header():
    assert identity(header("FCC ID: 2ABCD-OLD", page=2), "FCC ID: 2ABCD-GW1").fcc_id == "2ABCD-GW1"


SPELLINGS = [
    "%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%Y%m%d", "%d.%m.%Y", "%B %d, %Y", "%b. %d, %Y", "%b.%d,%Y", "%b., %d, %Y",
    "%d %B %Y", "%d %b., %Y", "%d-%b-%Y", "%d-%b-%y", "%d%b%Y", "%dth of %B %Y", "%B %dth, %Y", "%Y-%b-%d",
    "%b-%d-%Y", "%d. %B %Y", "%A, %B %d, %Y", "%A %d %B %Y", "%Y-%m-%dT10:00:00",
]  # fmt: skip


@pytest.mark.parametrize("spelling", SPELLINGS)
@settings(derandomize=True, max_examples=15)
@given(st.dates(date(2000, 1, 1), date(2040, 1, 1)), st.sampled_from([str, str.upper, str.lower]))
def test_date_spellings(spelling, day, case):
    assert identity(case(f"Date of issue: {day.strftime(spelling)}")).date == day


@pytest.mark.parametrize(
    "blocks",
    [
        ["Issued: 25/03/2024"],
        ["Report date  3/25/24"],
        ["签发日期：2024年3月25日"],
        ["Ausstellungsdatum: 25. März 2024"],
        ["Date of issue", "March 25, 2024"],
        ["Test date: 2024-03-01  Issue date: 2024-03-25"],
        ["RSS-102 Issue 6, issued December 15, 2023", "Date of report: 2024-03-25"],
        ["Form 12 issue date: 2020-01-01", "Date of report: 2024-03-25"],
        [[["Rev.", "Issue date", "Change"], ["A", "2024-02-01", "First"], ["B", "2024-03-25", "Gain corrected"]]],
        [[["Rev.", "Issue date", "Change"], ["A", "2024-02-01", "First"], ["B", "2024-03-25", "Test data added"]]],
        [[["Report No.", "Date of issue"], ["R-17", "2024-03-25"]]],
        ["Report R-17  Date: 2024-03-25"],
        ["Prepared by: engineer  2024-03-22", "Approved by: manager  2024-03-25"],
        ["Approved by: manager  2024-03-25", "text " * 400, "Date: 2024-03-01", "Date: 2.MAR.2024 10:15:00"],
    ],
)
def test_date_of_issue_among_other_dates(blocks):
    assert identity(*blocks).date == date(2024, 3, 25)


@pytest.mark.parametrize(
    "text",
    [
        "Date of test: 2024-03-01",
        "Powers are taken from the radio report R-16.\nIssue date: 2024-03-01",
        "Spectrum plot\nDate: 2.MAR.2024 10:15:00",
        "Date of issue: 2024-13-45",
    ],
)
def test_dates_of_other_things(text):
    assert identity(text).date is None


@pytest.mark.parametrize(
    ("other", "day"),
    [
        ("Received: 25/02/2024", date(2024, 4, 3)),
        ("Received: 02/25/2024", date(2024, 3, 4)),
        ("Approved on 3 April 2024", date(2024, 4, 3)),
        ("Received: 25/02/2024, tested 02/26/2024", None),
        ("", None),
    ],
)
def test_an_ambiguous_date_is_settled_by_others_or_named(other, day):
    found = identity("Date of issue: 03/04/2024", other)
    assert found.date == day
    assert ("2024-04-03 or 2024-03-04" in (found.date_problem or "")) is (day is None)


@pytest.mark.parametrize(
    ("blocks", "product"),
    [
        (["Model: GW1", "Product name: Barn gateway"], "Barn gateway"),
        (["EUT: Barn gateway Model No.: GW1"], "Barn gateway"),
        ([[["Equipment", ":", "Barn gateway"]]], "Barn gateway"),
        ([[["Equipment", "Manufacturer", "Model"]]], None),
    ],
)
def test_product(blocks, product):
    assert identity(*blocks).product == product
