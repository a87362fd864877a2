"""A row for each report and for each finding, as CSV or as an Excel workbook."""

import csv
import datetime
import io
import math
import re
import tempfile
from collections import Counter
from collections.abc import Iterable
from typing import IO, Any

from auditor.models import Finding, Report
from auditor.output import wording
from auditor.output.plain import plain
from auditor.output.triage import Standing

FORMAT_VERSION = 1

Cell = str | int | float | datetime.date | None
Row = dict[str, Cell]

# Each column with its width in Excel.
_WHICH_FILE = {"file": 40, "status": 13, "fcc_id": 18, "ic": 16, "date": 11}
_REPORT = {
    "product": 24, "declared_verdict": 18, "recomputed_verdict": 21, "errors": 9, "warnings": 12, "notes": 9,
    "recomputed": 14, "unchecked": 13, "unread": 10,
}  # fmt: skip
_FINDING = {
    "severity": 11, "code": 22, "cause": 14, "page": 8, "line": 8, "transmitter": 24, "figure": 18, "declared": 11,
    "expected": 11, "unit": 9, "effect": 13, "verdict_changes": 18, "clause": 36, "working": 36,
}  # fmt: skip
_MESSAGE = {"message": 70}
_RECORD = {"assumptions": 30, "rules_applied": 36, "as_of": 11, "ignored": 14, "sha256": 66, "version": 10, "format": 9}
# Last, so that a program that counts the columns of the first release still finds them.
_IN_WORKBOOK = {"sheet": 16, "cell": 8}
_HIGHEST = {"highest_ratio": 15, "highest_ratio_of": 28}
_TRIAGE = {
    "outcome": 15, "file": 40, "fcc_id": 18, "ic": 16, "product": 24, "date": 11, **_HIGHEST, "errors": 9,
    "warnings": 12, "not_checked": 14, "codes": 30, "status": 13, **_MESSAGE,
}  # fmt: skip
_REVIEW = {"review": 50}
_RULING = {"dismissed": 12, "reason": 36}

_NUMBER = re.compile(r"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_EXCEL_ROWS = 1_048_576
_EXCEL_CELL_CHARACTERS = 32_000


def write_csv(reports: Iterable[Report], out: IO[bytes]) -> None:
    """One table, whose first column tells the two kinds of row apart."""
    columns = ["row", *_WHICH_FILE, *_REPORT, *_FINDING, *_MESSAGE, *_RECORD]
    columns += [*_IN_WORKBOOK, *_HIGHEST, *_RULING, *_REVIEW]
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    out.write(b"\xef\xbb\xbf" + _csv_line(columns))
    for report in reports:
        for row in (_report_row(report), *(_finding_row(report, finding) for finding in report.findings)):
            out.write(_csv_line(row.get(column) for column in columns))
        out.flush()


def write_xlsx(reports: Iterable[Report], out: IO[bytes]) -> None:
    """The sheets Reports and Findings in the order of the files, and Triage with the worst first."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        # Built in memory, where it is small, because a zip that fails halfway on `out` complains again when freed.
        packed = io.BytesIO()
        options = {"constant_memory": True, "tmpdir": folder, "default_date_format": "yyyy-mm-dd", "use_zip64": True}
        book = Workbook(packed, options)
        report_sheet = _Sheet(book, "Reports", _WHICH_FILE | _REPORT | _MESSAGE | _RECORD | _HIGHEST | _REVIEW)
        finding_sheet = _Sheet(book, "Findings", _WHICH_FILE | _FINDING | _MESSAGE | _RECORD | _IN_WORKBOOK | _RULING)
        triage_rows = []
        for report in reports:
            row, standing = _report_row(report), Standing.of(report)
            report_sheet.add(row)
            triage_rows.append((standing.rank, _triage_row(report, standing, row)))
            for finding in report.findings:
                finding_sheet.add(_finding_row(report, finding))
        triage_sheet = _Sheet(book, "Triage", _TRIAGE)
        for _, row in sorted(triage_rows, key=lambda ranked: ranked[0]):
            triage_sheet.add(row)
        for sheet in (report_sheet, finding_sheet, triage_sheet):
            sheet.finish()
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None
    out.write(packed.getbuffer())


class _Sheet:
    """Goes on in a further sheet when Excel's rows run out."""

    def __init__(self, book: Any, name: str, columns: dict[str, int]) -> None:
        self._book, self._name, self._columns = book, name, columns
        self._parts = 0
        self._start()

    def add(self, row: Row) -> None:
        if self._rows == _EXCEL_ROWS:
            self.finish()
            self._start()
        for index, column in enumerate(self._columns):
            cell = row.get(column)
            if isinstance(cell, datetime.date) and cell.year >= 1900:
                self._sheet.write_datetime(self._rows, index, cell)
            elif isinstance(cell, int | float) and math.isfinite(cell):
                self._sheet.write_number(self._rows, index, cell)
            elif cell:
                self._sheet.write_string(self._rows, index, excel_text(str(cell)))
        self._rows += 1

    def finish(self) -> None:
        self._sheet.autofilter(0, 0, self._rows - 1, len(self._columns) - 1)

    def _start(self) -> None:
        self._parts += 1
        self._sheet = self._book.add_worksheet(self._name if self._parts == 1 else f"{self._name} {self._parts}")
        self._sheet.freeze_panes(1, 1)
        for index, width in enumerate(self._columns.values()):
            self._sheet.set_column(index, index, width)
        self._sheet.write_row(0, 0, list(self._columns), self._book.add_format({"bold": True, "bottom": 1}))
        self._rows = 1


def excel_text(text: str) -> str:
    text = plain(text)[:_EXCEL_CELL_CHARACTERS]
    # XlsxWriter takes a string of this shape for its own rich-text XML, and writes it unescaped.
    return f"{text} " if text.startswith("<r>") and text.endswith("</r>") else text


def _csv_line(cells: Iterable[Cell]) -> bytes:
    line = io.StringIO()
    csv.writer(line).writerow(map(_csv_text, cells))
    return line.getvalue().encode("utf-8")


def _csv_text(cell: Cell) -> str:
    text = "" if cell is None else plain(str(cell))[:_EXCEL_CELL_CHARACTERS]
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and not _NUMBER.fullmatch(text)
    return f"'{text}" if is_formula else text


def _shared_cells(report: Report) -> Row:
    """Every row names its file and how it was audited, so that it can be filtered and copied on its own."""
    return {
        "file": report.file,
        "status": report.status,
        "fcc_id": report.identity.fcc_id,
        "ic": report.identity.ic,
        "date": report.identity.date,
        "assumptions": "; ".join(wording.reviewer_assumptions(report)),
        "rules_applied": "; ".join(report.rules_applied),
        "as_of": report.options.as_of,
        "ignored": "; ".join(report.options.ignore),
        "sha256": report.sha256,
        "version": report.version,
        "format": FORMAT_VERSION,
    }


def _report_row(report: Report) -> Row:
    severities = Counter(finding.severity for finding in report.standing_findings)
    highest = report.highest
    unchecked = sum(check.status == "unchecked" for check in report.checks)
    return _shared_cells(report) | {
        "row": "report",
        "product": report.identity.product,
        "declared_verdict": report.verdict.declared,
        "recomputed_verdict": report.verdict.recomputed,
        "errors": severities["error"],
        "warnings": severities["warning"],
        "notes": severities["note"],
        "recomputed": len(report.checks) - unchecked,
        "unchecked": unchecked,
        "unread": len(report.unread),
        "message": wording.outcome(report),
        "highest_ratio": _rounded(highest.ratio) if highest else None,
        "highest_ratio_of": highest.name if highest else None,
        "review": " | ".join(f"{label}: {text}" for label, text in wording.review(report)),
    }


def _triage_row(report: Report, standing: Standing, report_row: Row) -> Row:
    codes = ", ".join(dict.fromkeys(finding.code for finding in report.standing_findings))
    row: Row = report_row | {"outcome": standing.outcome, "not_checked": standing.unchecked, "codes": codes}
    return {column: row[column] for column in _TRIAGE}


def _rounded(value: float) -> float:
    return float(f"{value:.6g}")


def _finding_row(report: Report, finding: Finding) -> Row:
    declared = finding.declared
    place = declared or finding.location
    return _shared_cells(report) | {
        "row": "finding",
        "severity": finding.severity,
        "code": finding.code,
        "cause": finding.cause,
        "page": place.page if place else None,
        "line": place.line if place else None,
        "sheet": place.sheet if place else None,
        "cell": place.cell if place else None,
        "transmitter": wording.transmitter_name(report, finding.transmitter),
        "figure": finding.label,
        "declared": declared.text if declared else None,
        "expected": None if finding.expected is None else _rounded(finding.expected),
        "unit": declared.unit if declared else None,
        "effect": finding.effect,
        "verdict_changes": {True: "yes", False: "no", None: None}[finding.verdict_changes],
        "clause": finding.clause,
        "working": finding.working,
        "message": finding.message,
        "dismissed": "yes" if finding.dismissed else None,
        "reason": finding.reason,
    }
