"""The highest ratio, the sheet Triage, and the list of what was skipped."""

import csv
import io

import openpyxl
import pytest

import auditor
from auditor.models import Identity, Ratio, Report
from auditor.output.spreadsheet import write_csv, write_xlsx
from auditor.output.triage import Triage
from tests.batch.conftest import lay_out, zipped
from tests.output.samples import changed, gateway, shown
from tests.review.worksheets import GATEWAY

# The sample is at 0.03153 mW/cm² against 0.61.
ALONE = 0.03153 / 0.61
REPORTS = (
    gateway(file="low.pdf", status="clean", findings=()),
    Report(file="locked.pdf", status="unreadable", message="it is locked"),
    gateway(file="high.pdf", status="clean", findings=(), sums=(Ratio(ratio=0.93, name="LoRa + LTE", against="sum"),)),
    gateway(file="dismissed.pdf", status="partial", findings=(changed(gateway().findings[0], dismissed=True),)),
    gateway(file="wrong.pdf", identity=Identity(fcc_id="=2ZZZZ-W")),
)
WORST_FIRST = ["wrong.pdf", "dismissed.pdf", "locked.pdf", "high.pdf", "low.pdf"]


def test_the_console_gives_each_reports_highest_ratio():
    triage = Triage()
    for report in REPORTS:
        triage.add(report)
    assert shown(triage, printer=Triage.print).splitlines()[1:7] == [
        "outcome        errors  warnings  unchecked  highest ratio  file",
        "errors              1         -          -         0.0517  wrong.pdf",
        "partial             -         -          -         0.0517  dismissed.pdf",
        "unreadable          -         -          -              -  locked.pdf: it is locked",
        "clean               -         -          -           0.93  high.pdf",
        "clean               -         -          -         0.0517  low.pdf",
    ]


def test_the_csv_gives_the_highest_ratio_and_whose_it_is():
    out = io.BytesIO()
    write_csv(REPORTS[:3], out)
    low, locked, high = csv.DictReader(io.StringIO(out.getvalue().decode("utf-8-sig")))
    assert (float(low["highest_ratio"]), low["highest_ratio_of"]) == (pytest.approx(ALONE, 1e-5), "LoRa 915 MHz")
    assert (locked["highest_ratio"], high["highest_ratio"], high["highest_ratio_of"]) == ("", "0.93", "LoRa + LTE")


def test_the_sheet_triage_is_worst_first_and_the_others_keep_their_order():
    out = io.BytesIO()
    write_xlsx(REPORTS, out)
    book = openpyxl.load_workbook(out)
    assert book.sheetnames == ["Reports", "Findings", "Triage"]
    assert [cell.value for cell in book["Reports"]["A"][1:]] == [report.file for report in REPORTS]
    header, *rows = book["Triage"].values
    columns = dict(zip(header, zip(*rows, strict=True), strict=True))
    assert list(columns["file"]) == WORST_FIRST
    assert (columns["highest_ratio"][3], columns["codes"][:2]) == (0.93, ("limit-band", None))
    assert book["Triage"].auto_filter.ref == book["Triage"].dimensions
    first_id = book["Triage"].cell(2, header.index("fcc_id") + 1)
    assert (first_id.value, first_id.data_type) == ("=2ZZZZ-W", "s")


@pytest.mark.parametrize("output", [(), ("--format", "json"), ("-o", "out.csv")])
def test_show_skipped_names_each_file_with_its_reason(cli, output):
    photo = b"\xff\xd8\xff\xe0" + bytes(range(32)) * 9
    files = {"a": "clean", "b.jpg": photo, "c.json": '{"a": 1}', "d": "", "e": "no-evaluation"}
    lay_out({f"in/{name}": content for name, content in (files | {"f.zip": zipped({"~$g.docx": "x"})}).items()})
    ran = cli("in", "--show-skipped", *output)
    text = (ran.err if output else ran.out).replace("\\", "/")
    reasons = dict(line.split(": ", 1) for line in text.split("Skipped\n")[1].split("\n\n")[0].splitlines())
    assert list(reasons) == ["in/b.jpg", "in/c.json", "in/d", "in/e", "in/f.zip/~$g.docx"]
    assert len(set(reasons.values())) == 5
    assert ("picture" in reasons["in/b.jpg"], "JSON" in reasons["in/c.json"]) == (True, True)
    assert "Skipped" not in "".join(cli("in", *output)[1:])


def test_an_audit_counts_a_sum_for_the_highest_ratio():
    # 1000 mW and 223.9 mW at 20 cm, against 0.61 and 1 mW/cm².
    highest = auditor.audit(GATEWAY).highest
    assert (highest.ratio, highest.against, highest.transmitters) == (pytest.approx(0.3707, abs=1e-3), "sum", (0, 1))
