"""A copy of the report with its findings highlighted and the figures that agree quietly marked."""

import io
import logging
from contextlib import closing

import pypdfium2 as pdfium
from pypdf import PdfWriter
from pypdf.errors import PyPdfError

from auditor.models import Report
from auditor.output import pages, wording
from auditor.output.annotated.annotations import Sheet
from auditor.output.annotated.marks import Mark, marks_of
from auditor.output.annotated.typeset import add_quotes, add_summary

# pypdf remarks on harmless flaws of the source; without a handler they would go to standard error.
logging.getLogger("pypdf").addHandler(logging.NullHandler())


def annotate_pdf(report: Report, data: bytes) -> bytes:
    """The annotated copy, with the audit on added last pages so that page numbers stay as they are.

    Input that is not a PDF gives the quoted lines in its place. Raises ValueError where a PDF cannot be copied.
    """
    marks = marks_of(report)
    try:
        with pages.opened(data if report.status != "unreadable" else None) as document:
            if document is None:
                writer = PdfWriter()
                add_quotes(writer, report, marks)
            else:
                writer = _annotated_copy(document, marks)
        summary = len(writer.pages)
        add_summary(writer, report)
        writer.add_outline_item(title="mpe-audit summary", page_number=summary)
        writer.add_metadata(
            {f"/MpeAudit{label.title().replace(' ', '')}": text for label, text in wording.record(report)}
        )
        out = io.BytesIO()
        writer.write(out)
    except (PyPdfError, pdfium.PdfiumError, RecursionError) as error:
        raise ValueError(f"the PDF is too damaged to copy ({error})") from error
    return out.getvalue()


def _annotated_copy(document: pdfium.PdfDocument, marks: list[Mark]) -> PdfWriter:
    # PDFium's own copy is repaired and decrypted, and has the pages that the audit counted.
    copy = io.BytesIO()
    document.save(copy, flags=pdfium.raw.FPDF_REMOVE_SECURITY)
    writer = PdfWriter(clone_from=copy)

    by_page: dict[int, list[Mark]] = {}
    for mark in marks:
        by_page.setdefault(mark.place.page or 1, []).append(mark)
    for number, on_page in by_page.items():
        if number > min(len(document), len(writer.pages)):
            raise ValueError(f"the PDF has no page {number}; it is not the file that was audited")
        boxed = [(mark, mark.place.box) for mark in on_page if mark.place.box]
        with closing(document[number - 1]) as page:
            turns = pages.text_turns(page, [box for _, box in boxed])
            sheet = Sheet(writer, number - 1, page.get_bbox())
        for (mark, box), turn in zip(boxed, turns, strict=True):
            sheet.mark(mark, [box], turn)
        for mark in on_page:
            if not mark.place.box:
                sheet.note(mark)
    return writer
