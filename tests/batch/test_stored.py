"""What the first release wrote, in fixtures/stored, still opens whole."""

import csv
import io
import json
import shutil
from pathlib import Path

import openpyxl

from auditor.models import Report
from auditor.output import spreadsheet
from tests.batch.conftest import PROJECT, lay_out

STORED = PROJECT / "fixtures" / "stored"
LINES = (STORED / "schema-1.json").read_bytes().splitlines()


def within(old, new):
    """Whether `new` has all of `old`. Keys may have been added."""
    if isinstance(old, dict):
        return all(key in new and within(value, new[key]) for key, value in old.items())
    if isinstance(old, list):
        return len(old) == len(new) and all(map(within, old, new))
    return old == new


def rewritten(write):
    out = io.BytesIO()
    write(map(Report.model_validate_json, LINES), out)
    return io.BytesIO(out.getvalue())


def without_wording(rows):
    """A report's message is put into words anew by each release."""
    return [{name: cell for name, cell in row.items() if name != "message" or row.get("code")} for row in rows]


def csv_rows(file):
    return without_wording(csv.DictReader(io.StringIO(file.read().decode("utf-8-sig"), newline="")))


def sheets(file):
    found = {}
    for sheet in openpyxl.load_workbook(file):
        header, *rows = sheet.values
        found[sheet.title] = without_wording(dict(zip(header, row, strict=True)) for row in rows)
    return found


def test_json_of_schema_1_loses_nothing():
    reports = [Report.model_validate_json(line) for line in LINES]
    assert [report.status for report in reports] == ["unreadable", "findings", "findings", "clean", "findings"]
    assert within([json.loads(line) for line in LINES], [report.model_dump(mode="json") for report in reports])


def test_a_run_resumes_in_results_and_a_journal_of_version_1(cli):
    shutil.copy(STORED / "schema-1.json", "r.json")
    shutil.copy(STORED / "journal-1.resume", "r.json.resume")
    lay_out({"new": "clean"})
    assert cli("new", "-o", "r.json", "--resume").code == 0
    *earlier, new = Path("r.json").read_bytes().splitlines()
    assert (earlier, json.loads(new)["file"]) == (LINES, "new")
    assert Path("r.json.resume").read_bytes() == (STORED / "journal-1.resume").read_bytes()


def test_csv_of_format_1_keeps_its_columns_and_values():
    stored = csv_rows(io.BytesIO((STORED / "format-1.csv").read_bytes()))
    assert [row["row"] for row in stored].count("finding") == 4
    assert within(stored, csv_rows(rewritten(spreadsheet.write_csv)))


def test_xlsx_of_format_1_keeps_its_sheets_columns_and_values():
    stored = sheets(STORED / "format-1.xlsx")
    assert {name: len(rows) for name, rows in stored.items()} == {"Reports": 5, "Findings": 4}
    assert within(stored, sheets(rewritten(spreadsheet.write_xlsx)))
