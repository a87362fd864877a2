"""Open a PDF, choose its pages and read them."""

from collections.abc import Iterator
from contextlib import closing, contextmanager

import pypdfium2
import pypdfium2.raw as raw

from extractors.document import Block, Document, UnreadableError
from extractors.readers.pages import join_pages
from extractors.readers.pdf import limits
from extractors.readers.pdf.compose import compose
from extractors.readers.pdf.drawings import read_drawings
from extractors.readers.pdf.glyphs import read_pieces
from extractors.readers.pdf.selection import Survey, choose, survey


def read_pdf(data: bytes, *, ocr: bool) -> Document:
    with closing(_open(data)) as pdf:
        limits.enforce(len(pdf), limits.MAX_PAGES, "pages")
        surveys = [_survey(pdf, index) for index in range(len(pdf))]
        if all(page.blank for page in surveys):
            raise UnreadableError("the PDF holds only images, and no text")
        return Document(join_pages([_read(pdf, index) for index in choose(surveys)]), len(pdf))


def _open(data: bytes) -> pypdfium2.PdfDocument:
    if not data:
        raise UnreadableError("the file is empty")
    try:
        return pypdfium2.PdfDocument(data)
    except pypdfium2.PdfiumError as error:
        if error.err_code == raw.FPDF_ERR_PASSWORD:
            raise UnreadableError("the PDF is locked with a password") from error
        if error.err_code == raw.FPDF_ERR_SECURITY:
            raise UnreadableError("the PDF is locked with a kind of encryption that cannot be opened") from error
        if b"%%EOF" not in data[-1024:]:
            raise UnreadableError("the PDF is truncated: its end is missing") from error
        raise UnreadableError("the PDF is damaged, or has no pages") from error


@contextmanager
def _page(pdf: pypdfium2.PdfDocument, index: int) -> Iterator[tuple[pypdfium2.PdfPage, pypdfium2.PdfTextPage]]:
    try:
        with closing(pdf[index]) as page, closing(page.get_textpage()) as textpage:
            limits.enforce(textpage.count_chars(), limits.MAX_CHARACTERS_ON_A_PAGE, f"characters on page {index + 1}")
            yield page, textpage
    except pypdfium2.PdfiumError as error:
        raise UnreadableError(f"the PDF is damaged: page {index + 1} cannot be read") from error


def _survey(pdf: pypdfium2.PdfDocument, index: int) -> Survey:
    with _page(pdf, index) as (_, textpage):
        return survey(textpage.get_text_range())


def _read(pdf: pypdfium2.PdfDocument, index: int) -> list[Block]:
    with _page(pdf, index) as (page, textpage):
        drawings = read_drawings(page, index + 1)
        return compose(read_pieces(textpage, page.get_bbox()) + drawings.ticks, drawings.rules, index + 1)
