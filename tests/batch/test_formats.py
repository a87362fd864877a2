"""JSON lines, CSV and XLSX."""

import csv
import datetime
import io
import json

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from auditor.models import Declared, Finding, Identity, Report
from auditor.output import spreadsheet
from auditor.output.jsonl import json_line
from auditor.version import __version__


def report_with(text):
    declared = Declared(text="-2.50", unit="mW/cm²", page=17)
    finding = Finding(
        code="limit-band", cause="limit", severity="error", message=text, declared=declared, expected=0.61
    )
    return Report(
        file=text,
        status="findings",
        sha256="ab" * 32,
        identity=Identity(date=datetime.date(2024, 1, 25)),
        findings=(finding, finding),
        rules_applied=("RSS-102 Issue 6",),
        assumptions=("distance = 20 cm",),
    )


def as_csv(*reports):
    out = io.BytesIO()
    spreadsheet.write_csv(reports, out)
    assert out.getvalue().startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(out.getvalue().decode("utf-8-sig"), newline="")))


def as_workbook(*reports):
    out = io.BytesIO()
    spreadsheet.write_xlsx(reports, out)
    sheets = {}
    for sheet in openpyxl.load_workbook(out):
        header, *rows = sheet.rows
        assert all(cell.data_type != "f" and not cell.hyperlink for row in rows for cell in row)
        sheets[sheet.title] = [{h.value: cell.value for h, cell in zip(header, row, strict=True)} for row in rows]
    return sheets


def test_every_row_carries_the_record():
    report = report_with('a, "b".pdf')
    rows, sheets = as_csv(report), as_workbook(report)
    assert [row["row"] for row in rows] == ["report", "finding", "finding"]
    assert (len(sheets["Reports"]), len(sheets["Findings"])) == (1, 2)
    for row in rows + sheets["Reports"] + sheets["Findings"]:
        record = [row[name] for name in ("file", "sha256", "version", "rules_applied", "assumptions")]
        assert record == ['a, "b".pdf', "ab" * 32, __version__, "RSS-102 Issue 6", "distance = 20 cm"]
    assert [rows[1][name] for name in ("declared", "expected", "unit", "page")] == ["-2.50", "0.61", "mW/cm²", "17"]
    cells = [sheets["Findings"][0][name] for name in ("declared", "expected", "page", "date")]
    assert cells == ["-2.50", 0.61, 17, datetime.datetime(2024, 1, 25)]
    assert (rows[0]["errors"], sheets["Reports"][0]["errors"], sheets["Reports"][0]["notes"]) == ("2", 2, 0)


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", " =1", "-inf"])
def test_a_formula_stays_text(text):
    assert as_csv(report_with(text))[1]["message"] == f"'{text}"
    assert as_workbook(report_with(text))["Findings"][0]["message"] == text


@pytest.mark.parametrize("text", ["{=1+1}", "mailto:a", "<r>a & b</r>"])
def test_a_workbook_gives_no_text_a_meaning(text):
    assert as_workbook(report_with(text))["Reports"][0]["file"].strip() == text


def test_a_workbook_goes_on_in_a_further_sheet(monkeypatch):
    monkeypatch.setattr(spreadsheet, "_EXCEL_ROWS", 4)
    sheets = as_workbook(report_with("a"), report_with("b"))
    assert {name: len(rows) for name, rows in sheets.items()} == {
        "Reports": 2,
        "Findings": 3,
        "Findings 2": 1,
        "Triage": 2,
    }


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.text(st.characters() | st.sampled_from('\r\n\t\x00\x85\u2028=,"'), min_size=1))
def test_any_text_keeps_the_shape_of_each_format(text):
    report = report_with(text.encode("utf-8", "replace").decode())
    [line] = json_line(report).decode("ascii").splitlines()
    assert Report.model_validate_json(line) == report
    assert [row["status"] for row in as_csv(report)] == ["findings"] * 3
    assert as_workbook(report)["Reports"][0]["status"] == "findings"


def test_json_stays_valid_with_half_a_surrogate_pair_or_an_infinity():
    finding = Finding(code="c", cause="unit", severity="note", message="a\ud835b", expected=float("inf"))
    report = Report(file="a", status="clean", findings=(finding,))
    [written] = json.loads(json_line(report))["findings"]
    assert (written["message"], written["expected"]) == ("a\\ud835b", None)
    assert as_workbook(report)["Findings"][0]["expected"] == "inf"
