"""The sheet Reading, and what a correction in it does to the audit."""

import contextlib
import json
import re

import pytest

import auditor
from auditor.models import Options
from auditor.pipeline import audit_bytes
from auditor.review import roles
from tests.auditing.reports import with_status
from tests.review.worksheets import FIXTURES, GATEWAY, UNNAMED, Worksheet, written_report

TABLE = """
    The separation distance is {distance}. The radios never transmit simultaneously.

    | Radio | Frequency (MHz) | Power (dBm) | Gain (dBi) | Power density (mW/cm²) | Limit (mW/cm²) |
    |---|---|---|---|---|---|
    | LoRa | 915 | {power} | 3.0 | 0.1989 | 0.610 |
    | Wi-Fi | 2437 | 21.0 | 2.5 | 0.0445 | 1.000 |

    {more}
"""
DENSITY = {"role": "density", "unit": "µW/cm²"}


def table(distance="20 cm", power="27.0", more=""):
    return TABLE.format(distance=distance, power=power, more=more)


@pytest.fixture
def sheet_of(tmp_path):
    return lambda body: Worksheet(written_report(tmp_path, body), tmp_path / "review.xlsx")


def units_of(role):
    for unit in (None, *roles.UNITS):
        with contextlib.suppress(ValueError):
            yield roles.unit_for(role, unit)


def cells(row, *headings):
    return tuple(row[heading].value for heading in headings)


def test_what_is_open_comes_first_and_a_column_before_its_cells(sheet_of):
    rows = sheet_of(UNNAMED).rows("Reading")
    assert [cells(row, "label", "printed", "role") for row in rows[:3]] == [
        ("Kz", "161.3; 71.2", "unknown"), ("Kz", "161.3", "unknown"), ("Kz", "71.2", "unknown"),
    ]  # fmt: skip
    read = {cells(row, "printed", "role", "unit") for row in rows[3:]}
    assert {("20", "distance", "cm"), ("27.0; 21.0", "power", "dBm")} <= read
    assert "27.0" not in {printed for printed, _, _ in read}


def test_role_and_unit_have_lists_that_excel_can_hold(sheet_of):
    lists = [rule.formula1.strip('"') for rule in sheet_of(UNNAMED).book["Reading"].data_validations.dataValidation]
    assert {"density", "unrelated", "dBm", "mW/cm²"} <= {choice for found in lists for choice in found.split(",")}
    assert max(map(len, lists)) <= 255


def test_a_column_that_is_given_its_role_is_judged(sheet_of):
    sheet = sheet_of(UNNAMED)
    assert auditor.audit(sheet.report).status == "partial"
    address = sheet.edit("Reading", {"unit": "uW/cm2", "role": "Density"}, label="Kz")
    report = sheet.audit()
    assert [f.expected for f in report.findings] == pytest.approx([198.9, 44.5], abs=0.1)
    assert (report.status, report.unread) == ("findings", ())
    assert report.review.changes == (
        f'{address}: the column "Kz" (line 8) is read as density in µW/cm² instead of unknown',
    )


def test_a_cell_outranks_its_column(sheet_of):
    sheet = sheet_of(UNNAMED)
    sheet.edit("Reading", DENSITY, label="Kz")
    sheet.edit("Reading", {"role": "unrelated"}, printed="71.2")
    assert with_status(sheet.audit(), "differs") == {"density 161.3"}


def test_a_number_that_is_marked_unrelated_is_no_longer_open(sheet_of):
    sheet = sheet_of(table(more="The housing is rated for 0.75 mW/cm²."))
    assert auditor.audit(sheet.report).status != "clean"
    sheet.edit("Reading", {"role": "unrelated"}, printed="0.75")
    assert sheet.audit().status == "clean"


def test_the_reviewers_role_wins_against_the_arithmetic(sheet_of):
    """The columns come out as they are headed, and would be swapped back if the roles were only rivals."""
    sheet = sheet_of(table())
    sheet.edit("Reading", {"role": "limit"}, label="Power density")
    sheet.edit("Reading", {"role": "density"}, label="Limit")
    assert with_status(sheet.audit(), "differs") == {"limit 0.1989", "limit 0.0445", "density 0.610", "density 1.000"}


def test_swapped_headings_are_no_finding_once_the_reading_is_confirmed(sheet_of):
    sheet = sheet_of(table().replace("Power density (mW/cm²) | Limit", "Limit (mW/cm²) | Power density"))
    assert [finding.code for finding in auditor.audit(sheet.report).findings] == ["heading-mismatch"]
    for label in ("Limit", "Power density"):
        sheet.edit("Reading", {"confirm": "yes"}, label=label)
    report = sheet.audit()
    assert (report.status, [line[-11:] for line in report.review.changes]) == ("clean", ["(confirmed)"] * 2)


@pytest.mark.parametrize("report", sorted((FIXTURES / "reports").iterdir()), ids=lambda path: path.name)
def test_confirming_every_row_changes_no_finding(report, tmp_path):
    sheet = Worksheet(report, tmp_path / "review.xlsx")
    for row in sheet.rows("Reading"):
        row["confirm"].value = "yes"
    confirmed, plain = sheet.audit(), auditor.audit(report)
    assert (confirmed.status, confirmed.findings) == (plain.status, plain.findings)
    assert len(confirmed.review.changes) == len(sheet.rows("Reading"))


def test_a_unit_is_corrected(sheet_of):
    sheet = sheet_of(table(distance="20 mm"))
    sheet.edit("Reading", {"unit": "cm"}, role="distance")
    assert sheet.audit().status == "clean"


@pytest.mark.parametrize("typed", ["27.0", "27,0", 27, "27.0 dBm"])
def test_a_misread_number_is_retyped(sheet_of, typed):
    sheet = sheet_of(table(power="21.7"))
    assert with_status(auditor.audit(sheet.report), "differs") == {"density 0.1989"}
    (row,) = (row for row in sheet.rows("Reading") if row["printed"].value == "21.7")
    row["value"].value = typed
    report = sheet.audit()
    assert report.status == "clean"
    assert re.fullmatch(r"Reading!F\d: 21\.7 \(line 8\) is retyped as 27([.,]0)?", report.review.changes[0])


def test_a_retyped_term_counts_in_its_equation(sheet_of):
    sheet = sheet_of("At 2437 MHz: S = 824 / (4 × π × 20²) = 0.0446 mW/cm². The limit is 1 mW/cm².")
    assert "density 0.0446" not in with_status(auditor.audit(sheet.report), "agrees")
    sheet.edit("Reading", {"value": "224"}, printed="824")
    assert "density 0.0446" in with_status(sheet.audit(), "agrees")


def test_a_table_that_was_taken_for_something_else_is_read_once_a_column_has_a_role(sheet_of):
    more = """## Test equipment

    | Radio | Frequency (MHz) | Power (dBm) | EIRP (dBm) | Gain (dBi) |
    |---|---|---|---|---|
    | LoRa | 915 | 27.0 | 34.0 | 3.0 |
    """
    sheet = sheet_of(table(more=more))
    assert sheet.row("Reading", label="EIRP")["role"].value == "unrelated"
    sheet.edit("Reading", {"role": "eirp", "unit": "dBm"}, label="EIRP")
    assert "eirp 34.0" in with_status(sheet.audit(), "differs")


def test_corrections_are_carried_into_a_new_worksheet(sheet_of, tmp_path):
    first = sheet_of(UNNAMED)
    first.edit("Reading", DENSITY, label="Kz")
    first.edit("Reading", {"value": "44.5"}, printed="71.2")
    second = Worksheet(first.report, tmp_path / "second.xlsx", "--worksheet", first.save())
    assert [row["printed"].value for row in second.rows("Queries") if row["code"].value] == ["161.3 µW/cm²"]
    assert (second.audit().checks, len(second.audit().review.changes)) == (first.audit().checks, 2)


def test_a_correction_that_matches_nothing_is_reported(sheet_of):
    sheet = sheet_of(UNNAMED)
    address = sheet.edit("Reading", {"unit": "mW/cm²", "role": "density"}, label="Kz")
    key = sheet.row("Reading", label="Kz")["key"]
    key.value = key.value.replace("71.2", "71.3")
    sheet.book["Reading"].append([7, None, "12.5", "gain"])
    report = sheet.audit()
    assert (report.status, report.review.changes) == ("partial", ())
    assert report.review.unmatched[0].startswith(f'{address}: the column "Kz"')
    assert "12.5, gain" in report.review.left_aside[0]


@pytest.mark.parametrize(
    ("edits", "row", "why"),
    [
        ({"role": "wattage"}, {"label": "Kz"}, "is no role"),
        ({"role": None}, {"label": "Kz"}, "role is empty"),
        ({"unit": "furlong"}, {"label": "Kz"}, "is no unit"),
        ({"role": "density", "unit": None}, {"label": "Kz"}, "needs a unit"),
        ({"role": "density", "unit": "cm"}, {"label": "Kz"}, "cannot be in cm"),
        ({"value": "0.2"}, {"label": "Kz"}, "whole column"),
        ({"confirm": "perhaps"}, {"label": "Kz"}, "yes"),
        ({"value": "about 20"}, {"role": "distance"}, "not a number"),
        ({"value": "1,250"}, {"role": "distance"}, "cannot be used"),
        ({"value": "0.2 m"}, {"role": "distance"}, "number alone"),
    ],
)
def test_a_correction_that_cannot_be_used_is_refused_with_its_cell(sheet_of, edits, row, why):
    sheet = sheet_of(UNNAMED)
    address = sheet.edit("Reading", edits, **row)
    with pytest.raises(ValueError, match=rf"{re.escape(address)}: .*{why}"):
        sheet.audit()


@pytest.mark.parametrize("role", roles.ROLES)
def test_any_role_can_be_given_to_any_column(tmp_path, role):
    """However senseless it is, the audit says what it did and does not break down."""
    report = written_report(tmp_path, table())
    unit = next(units_of(role))
    for first, last in (("915", "2437"), ("27.0", "21.0"), ("0.1989", "0.0445")):
        spots = {"spot": {"text": first, "line": 8}, "through": {"text": last, "line": 9}}
        options = Options(decisions={"corrections": [{"cell": "Reading!D2", "role": role, "unit": unit} | spots]})
        audited = audit_bytes(report.read_bytes(), "report.md", options)
        assert audited.status != "unreadable", audited.message
        assert len(audited.review.changes) == 1


def test_a_worksheet_of_format_1_is_read_whole():
    report = auditor.audit(GATEWAY, worksheet=FIXTURES / "stored" / "worksheet-1.xlsx")
    review = json.loads(report.review.model_dump_json())
    assert [line.partition(": ")[2] for line in review.pop("changes")] == [
        'the column "Ratio" (page 2) is read as unrelated instead of ratio'
    ]
    assert "what-if" in review.pop("left_aside")[0]
    assert review == {
        "reviewer": "The reviewer", "addressee": "The laboratory", "report_number": "R-1",
        "queries": ["Please send the antenna's data sheet."], "unmatched": [],
    }  # fmt: skip
    assert [(f.code, f.dismissed, f.reason) for f in report.findings] == [("limit-band", True, "Corrected by letter")]
