from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor.checks.paperwork import paperwork_findings
from auditor.checks.quoted import quoted_findings
from extractors.document import Doubt
from extractors.metadata.citations import read_citations
from extractors.metadata.identity import read_identity
from tests.rules.documents import document, header


def findings(*blocks, as_of=None, ocr=False):
    report = document(*blocks, ocr=ocr)
    return paperwork_findings(report, read_identity(report), read_citations(report), as_of)


def codes(*blocks, **options):
    return [finding.code for finding in findings(*blocks, **options)]


@pytest.mark.parametrize(
    "text",
    [
        "Results for [Model Number] follow.",
        "Prepared for <Customer Name>.",
        "Prepared for {{client_name}}.",
        "Applicant: [insert company]",
        "The [Product] complies.",
        "FCC ID: TBD",
        "Date of issue: YYYY-MM-DD",
        "The power is XX.X dBm.",
        "Model: Click or tap here to enter text.",
    ],
)
def test_placeholder(text):
    (finding,) = findings("Cover", text, text)
    assert (finding.code, finding.severity) == ("placeholder", "warning")
    assert (finding.location.page, finding.location.quote) == (2, text)


@pytest.mark.parametrize(
    "block",
    [
        "Power [dBm], density [mW/cm²], time [minutes], see [Section 2]",
        "[(max. power, mW) / (distance, mm)] × [√f(GHz)]",
        "<Product Information>",
        "[Applicant]",
        "[Product Name]: Barn gateway",
        "Date [dd/mm/yyyy]",
        "Model: GW-XXX, where X is the colour",
        'The host label reads "Contains FCC ID: XXXXX".',
        [["Product name", ""], ["Date", "________"]],
        [[label, "Click here to enter text."] for label in ("Name", "Title", "Company")],
    ],
)
def test_not_a_placeholder(block):
    assert codes(block) == []


def test_a_broken_cross_reference_is_a_note():
    assert [finding.severity for finding in findings("See Error! Reference source not found.")] == ["note"]


BODY = "Some words on the evaluation. " * 15


def test_two_ids_are_one_finding_at_the_second():
    (finding,) = findings("FCC ID: 2ABCD-GW2", header("FCC ID: 2WXYZ-A1"), header("FCC ID: 2WXYZ-A1", page=3))
    assert (finding.code, finding.location.page) == ("two-ids", 2)
    assert "2ABCD-GW2 on page 1 and 2WXYZ-A1" in finding.message


def test_two_ic_numbers():
    assert codes("IC: 12345-GW2", BODY, "IC: 12345-GW1") == ["two-ids"]


@pytest.mark.parametrize(
    "blocks",
    [
        ["FCC ID: 2ABCD-GW1", BODY, "It contains FCC ID: 2ABCD-M1"],
        ["FCC ID: 2ABCD-GW1", BODY, "Radio module", [["FCC ID", "2ABCD-M1"]]],
        ["FCC ID: 2ABCD-GW1\nFCC ID: 2ABCD-GW2"],
        ["FCC ID: 2ABCD-GW1", BODY, "fcc id: 2abcdgw1"],
        [header("FCC ID: 2ABCD-GW1", page=1), BODY, "LTE radio\nFCC ID: XYZ-M2"],
    ],
)
def test_modules_and_variants_are_not_two_ids(blocks):
    assert codes(*blocks) == []


def test_an_ocr_slip_is_not_a_second_id():
    assert codes("FCC ID: 2ABCD-GW1", header("FCC ID: 2ABCD-GWI", ocr=True), ocr=True) == []


def test_ids_from_ocr_differ_by_a_digit_only_if_it_is_sure():
    sure, unsure = (header("FCC ID: 2ABCD-GW7", ocr=True, doubts=doubts) for doubts in ((), (Doubt("7", ("1",)),)))
    assert [codes("FCC ID: 2ABCD-GW1", other, ocr=True) for other in (sure, unsure)] == [["two-ids"], []]


@pytest.mark.parametrize(
    ("cites", "issued", "as_of", "expected"),
    [
        ("RSS-102 Issue 5", "2024-12-14", None, []),
        ("RSS-102 Issue 5", "2024-12-15", None, ["edition-superseded"]),
        ("RSS-102 Issue 5", "2024-01-01", date(2025, 1, 1), ["edition-superseded"]),
        ("RSS-102 Issue 5", "2025-01-01", date(2024, 1, 1), []),
        ("RSS-102 Issue 5", "", None, []),
        ("RSS-102 Issue 6 replaces RSS-102 Issue 5", "2025-06-01", None, []),
        ("RSS-102 Issue 5\nThe draft RSS-102 Issue 6", "2025-06-01", None, ["edition-superseded"]),
        ("RSS-102 Issue 4", "2015-09-15", None, ["edition-superseded"]),
        ("ARPANSA RPS 3", "2021-10-02", None, ["edition-superseded"]),
        ("KDB 447498 D01 v05", "2025-06-01", None, []),
        ("RSS-102 Issue 5", "03/04/2025", None, ["edition-superseded", "date-ambiguous"]),
        ("RSS-102 Issue 4", "03/10/2015", None, ["date-ambiguous"]),
    ],
)
def test_superseded_edition(cites, issued, as_of, expected):
    assert codes(f"Date of issue: {issued}", cites, as_of=as_of) == expected


def test_the_successor_named_is_the_one_of_that_day():
    (finding,) = findings("Issued: 2018-05-01", "RSS-102 Issue 4")
    assert finding.message.endswith("it is dated 2018-05-01, when RSS-102 Issue 5 applies.")


PIECES = [
    "FCC ID",
    "IC",
    ": ",
    "\t",
    "\n",
    "  ",
    "-",
    "/",
    "0",
    "30",
    "300",
    "1500",
    "f",
    "Date",
    "2024",
    "[",
    "]",
    ".",
]


@settings(derandomize=True, max_examples=150)
@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=60).map("".join))
def test_any_text_gives_only_findings_with_a_quote(text):
    assert all(finding.location.quote for finding in findings(text) + quoted_findings(document(text), ()))
