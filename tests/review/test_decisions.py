"""What an edited worksheet does to the audit, and which edits are refused."""

import re

import pytest

import auditor
from auditor.cli import main
from auditor.models import Location
from auditor.review.anchors import Spots
from tests.auditing.reports import with_status
from tests.review.worksheets import GATEWAY, NO_DISTANCE, Worksheet, written_report

DISMISSAL = {"decision": "dismiss", "reason": "Corrected in the cover letter"}
TWO_WRONG_LIMITS = """
    The separation distance is 20 cm. The radios never transmit simultaneously.

    | Radio | Frequency (MHz) | Power (dBm) | Gain (dBi) | Power density (mW/cm²) | Limit (mW/cm²) |
    |---|---|---|---|---|---|
    | LoRa | 915 | 27.0 | 3.0 | 0.1989 | 1.000 |
    | =1+1 <r>LTE</r> | 699 | 24.0 | 2.0 | 0.0792 | 1.000 |
"""


@pytest.fixture
def sheet(tmp_path):
    return Worksheet(GATEWAY, tmp_path / "review.xlsx")


@pytest.fixture
def blanks(tmp_path):
    return Worksheet(written_report(tmp_path, NO_DISTANCE), tmp_path / "blanks.xlsx")


def test_a_dismissed_finding_stays_marked_and_does_not_count(sheet):
    sheet.edit("Queries", DISMISSAL | {"decision": " Dismiss "}, code="limit-band")
    report = sheet.audit()
    (finding,) = report.findings
    assert (finding.dismissed, finding.reason, report.status) == (True, DISMISSAL["reason"], "clean")


def test_a_dismissal_holds_for_its_own_row_only(tmp_path):
    sheet = Worksheet(written_report(tmp_path, TWO_WRONG_LIMITS), tmp_path / "review.xlsx")
    sheet.edit("Queries", DISMISSAL, transmitter="=1+1")
    report = sheet.audit()
    assert [(f.expected, f.dismissed) for f in report.findings] == [(0.61, False), (0.466, True)]
    assert report.status == "findings"


def test_a_reports_text_never_becomes_a_formula(tmp_path):
    sheet = Worksheet(written_report(tmp_path, TWO_WRONG_LIMITS), tmp_path / "review.xlsx")
    holding = [cell for page in sheet.book for row in page.iter_rows() for cell in row if "1+1" in str(cell.value)]
    assert len(holding) > 2
    assert {cell.data_type for cell in holding} == {"s"}


def test_the_letter_has_the_reviewers_words(sheet, capsys):
    sheet.edit("Queries", {"text": "Please use f/1500 below 1.5 GHz."}, code="limit-band")
    sheet.add_query("Please send the antenna's data sheet.")
    sheet.add_query("Is the label right?", **DISMISSAL)
    for name, value in (("reviewer", "R. Quill"), ("addressee", "Fernhill Labs\nLeeds"), ("report number", 4711)):
        sheet.record(name, value)
    main([str(GATEWAY), "--worksheet", str(sheet.save()), "--format", "letter"])
    letter = capsys.readouterr().out
    for words in ("f/1500 below 1.5 GHz", "data sheet", "R. Quill", "Fernhill Labs", "Leeds", "4711"):
        assert words in letter
    assert "label" not in letter
    assert "Is the label right?" in sheet.audit().review.left_aside[0]


@pytest.mark.parametrize("ending", ["txt", "json", "csv", "xlsx", "html", "pdf", "md"])
def test_every_output_but_the_letter_shows_the_decisions(sheet, tmp_path, ending):
    sheet.edit("Queries", {"decision": "dismiss", "reason": "Withdrawn"}, code="limit-band")
    address = sheet.edit("Calculation", {"distance (cm)": 35}, transmitter="LoRa")
    output = tmp_path / f"out.{ending}"
    assert main([str(GATEWAY), "--worksheet", str(sheet.save()), "-o", str(output)]) == 0
    text = text_of(output)
    assert ("Withdrawn" in text, address in text) == (ending != "md", ending != "md")
    assert ending != "md" or "0.610" not in text


def text_of(path):
    if path.suffix == ".pdf":
        from pypdf import PdfReader

        return " ".join(page.extract_text() for page in PdfReader(path).pages)
    if path.suffix == ".xlsx":
        from openpyxl import load_workbook

        return str([list(page.values) for page in load_workbook(path)])
    return path.read_text("utf-8")


def test_a_changed_input_is_only_a_what_if(sheet):
    addresses = [
        sheet.edit("Calculation", {"distance (cm)": 5}, transmitter="LoRa"),
        sheet.edit("Calculation", {"ratio": 2}, transmitter="LoRa"),
        sheet.edit("Calculation", {"gain (dBi)": None}, transmitter="Wi-Fi"),
    ]
    report, plain = sheet.audit(), auditor.audit(GATEWAY)
    assert (report.checks, report.findings, report.verdict) == (plain.checks, plain.findings, plain.verdict)
    assert [line.partition(": ")[0] for line in report.review.left_aside] == addresses


def test_a_filled_cell_supplies_that_transmitter_only(blanks):
    address = blanks.edit("Calculation", {"distance (cm)": 20}, transmitter="LoRa")
    report = blanks.audit()
    assert "density 0.1989" in with_status(report, "agrees")
    assert with_status(report, "unchecked") == {"density 0.0285"}
    assert report.review.changes == (f"{address}: distance 20 cm for LoRa 915 MHz is supplied by the reviewer",)


@pytest.mark.parametrize("typed", [25, "25", "25,0", "250 mm"])
def test_a_filled_cell_outranks_set(blanks, typed):
    blanks.edit("Calculation", {"distance (cm)": typed}, transmitter="Wi-Fi")
    assert {"density 0.1989", "density 0.0285"} <= with_status(blanks.audit(assume={"distance": "20cm"}), "agrees")


def test_the_options_of_a_worksheet_still_hold(blanks, tmp_path):
    flags = ["--set", "distance=20cm", "--as-of", "2024-06-01", "--ignore", "placeholder"]
    sheet = Worksheet(blanks.report, tmp_path / "set.xlsx", *flags)
    report = sheet.audit()
    assert (str(report.options.as_of), report.options.ignore, report.review) == ("2024-06-01", ("placeholder",), None)
    assert "density 0.0285" in with_status(report, "differs")
    sheet.edit("Calculation", {"distance (cm)": 25}, transmitter="Wi-Fi")
    assert "density 0.0285" in with_status(sheet.audit(), "agrees")


def test_decisions_are_carried_into_a_new_worksheet(blanks, tmp_path):
    blanks.edit("Calculation", {"distance (cm)": 20}, transmitter="Wi-Fi")
    blanks.add_query("Please state the distance.")
    blanks.record("reviewer", "R. Quill")
    second = Worksheet(blanks.report, tmp_path / "second.xlsx", "--worksheet", blanks.save())
    second.edit("Queries", DISMISSAL, printed="0.0285")
    third = Worksheet(blanks.report, tmp_path / "third.xlsx", "--worksheet", second.save()).audit()
    assert [f.declared.text for f in third.findings if f.dismissed] == ["0.0285"]
    assert (third.review.reviewer, third.review.queries) == ("R. Quill", ("Please state the distance.",))
    assert len(third.review.changes) == 1


def test_a_decision_that_matches_nothing_is_reported(sheet):
    address = sheet.edit("Queries", {"reason": "Known", "decision": "dismiss"}, code="limit-band")
    (line,) = sheet.audit(ignore="limit-band").review.unmatched
    assert line.startswith(address)
    assert all(part in line for part in ("limit-band", "1.000", "page 2", "Known"))


def test_columns_may_be_moved_and_added(sheet):
    sheet.edit("Queries", DISMISSAL, code="limit-band")
    for page in sheet.book:
        page.insert_cols(1)
        page["A1"], page["A2"] = "my remarks", "seen"
    report = sheet.audit()
    assert (report.status, report.review.left_aside) == ("clean", ())


@pytest.mark.parametrize(
    ("name", "cells", "row", "why"),
    [
        ("Queries", {"decision": "maybe"}, {"code": "limit"}, "send or dismiss"),
        ("Queries", {"decision": "dismiss", "reason": " "}, {"code": "limit"}, "needs its reason"),
        ("Queries", {"key": "{"}, {"code": "limit"}, "hidden cell"),
        ("Calculation", {"distance (cm)": "far"}, {"transmitter": "LoRa"}, "cannot be used"),
        ("Calculation", {"distance (cm)": -3}, {"transmitter": "LoRa"}, "cannot be used"),
        ("Calculation", {"power (dBm)": "high"}, {"transmitter": "LoRa"}, "number"),
        ("Record", {"value": "0" * 64}, {"name": "SHA-256"}, "another file"),
        ("Record", {"value": 2}, {"name": "format version"}, "later release"),
        ("Record", {"value": "soon"}, {"name": "as of"}, "not a date"),
        ("Record", {"value": "no-such-code"}, {"name": "ignored"}, "no-such-code"),
        ("Record", {"value": "gain=3"}, {"name": "set"}, "unit"),
    ],
)
def test_a_value_that_cannot_be_used_is_refused_with_its_cell(sheet, name, cells, row, why):
    address = sheet.edit(name, cells, **row)
    with pytest.raises(ValueError, match=rf"review\.xlsx: {re.escape(address)}: .*{why}"):
        sheet.audit()


@pytest.mark.parametrize("typed", [0, "20 dBi", True, "#N/A", "=A1", 1e300])
def test_a_supplied_input_is_checked(blanks, typed):
    address = blanks.edit("Calculation", {"distance (cm)": typed}, transmitter="LoRa")
    with pytest.raises(ValueError, match=re.escape(address)):
        blanks.audit()


def test_a_missing_sheet_or_heading_is_refused(sheet):
    sheet.book["Queries"]["A1"] = "kind"
    with pytest.raises(ValueError, match=r"Queries!A1.*'code'"):
        sheet.audit()
    del sheet.book["Calculation"]
    with pytest.raises(ValueError, match="the sheet Calculation is missing"):
        sheet.audit()


def test_a_place_is_found_again_when_its_box_has_moved_a_little():
    def spots(shift):
        boxes = {"upper": (50, 700, 80, 710), "lower": (50, 688, 80, 698)}
        return Spots((name, "1.000", Location(page=2, box=[x + shift for x in box])) for name, box in boxes.items())

    assert spots(0.8).at(spots(0).of("lower")) == "lower"
    assert spots(60).at(spots(0).of("lower")) is None


def test_of_alike_numbers_none_is_guessed_at():
    def spots(*names):
        return Spots((name, "1.000", Location(line=4)) for name in names)

    assert spots("a", "b").at(spots("a", "b").of("b")) == "b"
    assert spots("b").at(spots("a", "b").of("a")) is None
