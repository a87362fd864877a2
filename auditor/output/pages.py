"""The source PDF as PDFium sees it."""

import io
import math
from collections.abc import Iterator
from contextlib import closing, contextmanager

import pypdfium2 as pdfium

from extractors.document import Box, UnreadableError

_HEADER_WITHIN = 1024


@contextmanager
def opened(data: bytes | None) -> Iterator[pdfium.PdfDocument | None]:
    """None for anything but a PDF that opens."""
    try:
        document = pdfium.PdfDocument(data) if data and b"%PDF-" in data[:_HEADER_WITHIN] else None
    except pdfium.PdfiumError:
        document = None
    try:
        yield document
    finally:
        if document is not None:
            document.close()


def picture_as_pdf(data: bytes) -> bytes | None:
    """None for anything but an image file. A pixel becomes a point, so the boxes of its numbers stay as they are."""
    from extractors.readers.scan.images import frames_of

    try:
        first, *others = frames_of(data)
    except UnreadableError:
        return None
    packed = io.BytesIO()
    first.save(packed, "PDF", resolution=72, quality=90, save_all=True, append_images=others)
    return packed.getvalue()


def text_turns(page: pdfium.PdfPage, boxes: list[Box]) -> list[int]:
    """For each box, the quarter turns anticlockwise at which its text runs, before the page's own rotation.

    Where there is no text, as in a scan, the page is taken to be shown upright.
    """
    turns = []
    matrix = pdfium.raw.FS_MATRIX()
    with closing(page.get_textpage()) as text:
        for left, bottom, right, top in boxes:
            index = text.get_index((left + right) / 2, (bottom + top) / 2, right - left, top - bottom)
            if index is not None and pdfium.raw.FPDFText_GetMatrix(text, index, matrix):
                turns.append(round(math.atan2(matrix.b, matrix.a) / (math.pi / 2)) % 4)
            else:
                turns.append(page.get_rotation() // 90)
    return turns
