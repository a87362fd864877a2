"""Open a PDF and its pages, and name the cause when that fails."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import TypeAlias

import pypdfium2
import pypdfium2.raw as raw

from extractors.document import UnreadableError
from extractors.readers import sizes
from extractors.readers.pdf import typed
from extractors.readers.sizes import refuse_above


def open_pdf(data: bytes) -> pypdfium2.PdfDocument:
    if not data:
        raise UnreadableError("the file is empty")
    if b"%PDF-" not in data[:1024]:
        raise UnreadableError("the file is not a PDF")
    # pdfium mends a file that was cut short and shows its lost pages as blank, so the end is checked first.
    end = max(data.rfind(b"startxref"), data.rfind(b"%%EOF"))
    if end < 0 or data.find(b" 0 obj", end) >= 0:
        raise UnreadableError("the PDF is truncated: its end is missing")
    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if error.err_code == raw.FPDF_ERR_PASSWORD:
            raise UnreadableError("the PDF is locked with a password") from error
        if error.err_code == raw.FPDF_ERR_SECURITY:
            raise UnreadableError("the PDF is locked with a kind of encryption that cannot be opened") from error
        raise UnreadableError("the PDF is damaged, or has no pages") from error


OpenPage: TypeAlias = tuple[pypdfium2.PdfPage, pypdfium2.PdfTextPage]


@contextmanager
def open_page(pdf: pypdfium2.PdfDocument, number: int) -> Iterator[OpenPage]:
    try:
        with _load(pdf, number) as page, closing(page.get_textpage()) as textpage:
            refuse_above(textpage.count_chars(), sizes.MAX_CHARACTERS_ON_A_PAGE, f"characters on page {number}")
            yield page, textpage
    except pypdfium2.PdfiumError as error:
        raise UnreadableError(f"the PDF is damaged: page {number} cannot be read") from error


@contextmanager
def _load(pdf: pypdfium2.PdfDocument, number: int) -> Iterator[pypdfium2.PdfPage]:
    with closing(pdf[number - 1]) as page:
        refuse_above(raw.FPDFPage_CountObjects(page), sizes.MAX_OBJECTS_ON_A_PAGE, f"drawing objects on page {number}")
        if not (entries := typed.entries(page)):
            yield page
            return
    with typed.flattened(pdf, number - 1, entries) as page:
        yield page
