"""Writes the worksheet for one audited report."""

import io
from collections.abc import Sequence

from xlsxwriter import Workbook

from auditor import assumptions
from auditor.checks.recompute import Recomputation
from auditor.checks.results import checked_figures
from auditor.checks.transmitters import Transmitters
from auditor.files import RefusedError
from auditor.models import Options, Report, Review, trusted
from auditor.output import wording
from auditor.output.entries import Entry
from auditor.output.letter.queries import note_for, statement
from auditor.pipeline import Worked, audit_bytes, cause_of_fault, worked
from auditor.review import QUERIES, RECORD, layout
from auditor.review.anchors import fingerprint
from auditor.review.calculation_sheet import write_calculation
from auditor.review.layout import Key
from auditor.review.live_rows import Calculation
from auditor.review.reading_sheet import write_reading
from auditor.review.rulings import spots_of
from auditor.review.sheet import AMBER, EDITABLE, GREY, RED, TEXT, Book, Sheet, page_of
from auditor.review.sheet_rows import Row
from auditor.review.supplies import figure_spots
from extractors.propose import propose
from extractors.readers import read

# Any plausible values will do. They show which formula a figure would follow, and never appear.
_STAND_INS = {"frequency": "2437.1MHz", "gain": "1.73dBi", "distance": "21.3cm"}
_TYPED = TEXT | EDITABLE
_OWN_QUERIES = 8
_SEVERITY_STYLES = {"error": RED, "warning": AMBER}


def worksheet_for(data: bytes, name: str, options: Options) -> tuple[Report, bytes]:
    """Raises RefusedError for a file that is unreadable or holds no evaluation."""
    try:
        document = read(data, ocr=options.ocr)
        report = audit_bytes(data, name, options, document)
        if wording.is_audited(report):
            return report, _workbook(report, worked(document, propose(document), options))
    except Exception as error:  # As in an audit, a file's surprise gets one line and no traceback.
        raise RefusedError(f"{name}: {cause_of_fault(error)}") from error
    raise RefusedError(f"{name}: {wording.headline(report)}: {report.message}")


def _workbook(report: Report, work: Worked) -> bytes:
    """The decisions under which the report was audited are written in, so that a review can be carried on."""
    packed, recomputation = io.BytesIO(), work.recomputation
    book = Book(Workbook(packed, {"in_memory": True}))
    write_calculation(book, calculation_rows(recomputation), figure_spots(recomputation), work.reviewing.filled)
    write_reading(book, report, work)
    _write_queries(book, report)
    _write_record(book, report)
    book.workbook.close()
    return packed.getvalue()


def calculation_rows(recomputation: Recomputation) -> list[Row]:
    figures, stand_ins = checked_figures(recomputation), assumptions.assumed_figures(_STAND_INS)
    completed = recomputation
    if any(recomputation.outcome(figure).state == "unchecked" for figure in figures):
        completed = Recomputation(recomputation.scope.assuming(stand_ins), recomputation.setting)
        completed.settle()
    return Calculation(recomputation, completed, stand_ins, Transmitters(recomputation, figures)).rows()


def _write_queries(book: Book, report: Report) -> None:
    widths = {
        "code": 20, "severity": 11, "page": 8, "transmitter": 22, "printed": 15, "expected": 15, "text": 70,
        "decision": 11, "reason": 40,
    }  # fmt: skip
    sheet = Sheet(book, QUERIES, widths)
    typed = dict.fromkeys(("text", "decision", "reason"), _TYPED)
    spots = {code: spots_of(report.findings, code) for code in {finding.code for finding in report.findings}}
    for index, finding in enumerate(report.findings):
        entry = Entry(report, (finding,))
        text = note_for(entry) if finding.severity == "note" else statement(entry)
        cells = {
            "code": finding.code,
            "severity": finding.severity,
            "page": page_of(finding.declared or finding.location),
            "transmitter": wording.transmitter_name(report, finding.transmitter),
            "printed": wording.printed(finding.declared) if finding.declared else None,
            "expected": next((fix.expected for fix in entry.corrections), None),
            "text": finding.query or text,
            "decision": layout.DISMISS if finding.dismissed else layout.SEND,
            "reason": finding.reason,
        }
        key = Key(spot=spots[finding.code].of(index), was={"text": fingerprint(text)})
        sheet.add(cells, typed | {"severity": _SEVERITY_STYLES.get(finding.severity, GREY)}, key)
    for query in report.review.queries if report.review else ():
        sheet.add({"text": query, "decision": layout.SEND}, typed)
    for _ in range(_OWN_QUERIES):
        sheet.add({}, typed)
    sheet.offer("decision", (layout.SEND, layout.DISMISS))
    sheet.add_filters()


def _write_record(book: Book, report: Report) -> None:
    sheet = Sheet(book, RECORD, {"name": 20, "value": 72, "note": 52})
    review, options, known = report.review or trusted(Review)(), report.options, report.identity
    for_the_letter = (
        (layout.REVIEWER, review.reviewer, None, "Signs the letter."),
        (layout.ADDRESSEE, review.addressee, known.applicant, "Heads the letter. Alt+Enter starts a new line."),
        (layout.REPORT_NUMBER, review.report_number, known.report_number, "As the letter is to cite it."),
    )
    for name, given, printed, note in for_the_letter:
        key = Key(was={"value": fingerprint(printed)}) if printed else None
        sheet.add({"name": name, "value": given or printed, "note": note}, {"value": _TYPED, "note": GREY}, key)
    for name, value in _facts(report):
        sheet.add({"name": name, "value": value}, {})
    settings = (
        (layout.AS_OF, str(options.as_of or ""), "As --as-of: the filing date, like 2024-01-25."),
        (layout.IGNORED, ", ".join(options.ignore), "As --ignore: codes, with commas between them."),
        (layout.SET, "\n".join(map("=".join, options.assume.items())), "As --set: one NAME=VALUE on each line."),
        (layout.OCR, "yes" if options.ocr else "no", "Whether scans and pictures are read: yes or no."),
    )
    for name, text, note in settings:
        sheet.add({"name": name, "value": text, "note": note}, {"value": _TYPED, "note": GREY})


def _facts(report: Report) -> Sequence[tuple[str, str | int | None]]:
    return (
        ("file", report.file.replace("\\", "/").rpartition("/")[2]),
        (layout.SHA256, report.sha256),
        ("identity", ", ".join(wording.identity(report))),
        ("outcome", wording.outcome(report)),
        ("rules applied", "; ".join(report.rules_applied)),
        ("mpe-audit version", report.version),
        (layout.FORMAT, layout.FORMAT_VERSION),
    )
