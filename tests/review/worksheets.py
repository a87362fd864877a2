"""Makes a worksheet, and edits it by its headings as a reviewer's script would."""

from pathlib import Path
from textwrap import dedent

import openpyxl

import auditor
from auditor.cli import main
from tests.auditing.reports import FCC

FIXTURES = Path(__file__).parents[2] / "fixtures"
GATEWAY = FIXTURES / "reports" / "gateway.pdf"

# The densities are those at 20 cm and at 25 cm.
NO_DISTANCE = """
    | Radio | Frequency (MHz) | Power (dBm) | Gain (dBi) | Power density (mW/cm²) | Limit (mW/cm²) | Ratio |
    |---|---|---|---|---|---|---|
    | LoRa | 915 | 27.0 | 3.0 | 0.1989 | 0.610 | 0.326 |
    | Wi-Fi | 2437 | 21.0 | 2.5 | 0.0285 | 1.000 | 0.029 |

    The radios never transmit simultaneously.
"""
# Nothing says what "Kz" is, and its figures follow from nothing: at 20 cm the densities are 198.9 and 44.5 µW/cm².
UNNAMED = """
    The separation distance is 20 cm. The radios never transmit simultaneously.

    | Radio | Frequency (MHz) | Power (dBm) | Gain (dBi) | EIRP (dBm) | Limit (mW/cm²) | Kz |
    |---|---|---|---|---|---|---|
    | LoRa | 915 | 27.0 | 3.0 | 30.0 | 0.610 | 161.3 |
    | Wi-Fi | 2437 | 21.0 | 2.5 | 23.5 | 1.000 | 71.2 |
"""


def written_report(folder, body, title=FCC, name="report.md"):
    path = folder / name
    path.write_text(f"{title}\n\n{dedent(body)}", "utf-8")
    return path


class Worksheet:
    """Saving it drops the values that were stored with its formulas."""

    def __init__(self, report, path, *flags):
        assert main(["worksheet", str(report), "-o", str(path), *map(str, flags)]) == 0
        self.report, self.path = report, path
        self.book = openpyxl.load_workbook(path)

    def rows(self, sheet):
        return rows_of(self.book[sheet])

    def row(self, sheet, **beginnings):
        """The first whose cells begin so."""
        fitting = (r for r in self.rows(sheet) if all(str(r[h].value).startswith(b) for h, b in beginnings.items()))
        return next(fitting)

    def edit(self, sheet, cells, **beginnings):
        """Returns the address of the last cell."""
        row = self.row(sheet, **beginnings)
        for heading, value in cells.items():
            row[heading].value = value
        return f"{sheet}!{row[heading].coordinate}"

    def add_query(self, text, **cells):
        return self.edit("Queries", {"text": text, **cells}, text="None")

    def record(self, name, value):
        return self.edit("Record", {"value": value}, name=name)

    def save(self, path=None):
        self.book.save(path or self.path)
        return path or self.path

    def audit(self, **options):
        return auditor.audit(self.report, worksheet=self.save(), **options)


def rows_of(sheet):
    headings, *rows = sheet.iter_rows()
    return [{heading.value: cell for heading, cell in zip(headings, row, strict=True)} for row in rows]


def values_in(path, sheet="Calculation"):
    rows = rows_of(openpyxl.load_workbook(path, data_only=True)[sheet])
    return [{heading: cell.value for heading, cell in row.items()} for row in rows]
