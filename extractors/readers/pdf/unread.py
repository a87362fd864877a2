"""Parts of a PDF that have no usable text: read them by OCR, or say that they were not read."""

from collections.abc import Sequence
from contextlib import closing
from typing import TYPE_CHECKING

import pypdfium2

from extractors.document import UnreadableError
from extractors.readers import scan, sizes
from extractors.readers.compose.geometry import Matrix, Piece, Rect, Sheet, from_user_space
from extractors.readers.pdf.drawings import Drawings
from extractors.readers.pdf.pictures import Caption, Region
from extractors.readers.sizes import refuse_above

if TYPE_CHECKING:
    from PIL.Image import Image

_GLANCE_DPI, _READING_DPI = 100, 200
_LONGEST_SIDE = 4000


def shows_print(page: pypdfium2.PdfPage, region: Region, *, ruled: bool) -> bool:
    """Does the region look like print on paper, and if asked for, like a ruled table?"""
    from extractors.readers.scan.glance import is_print, is_ruled

    image, _ = _render(page, region, _GLANCE_DPI)
    return is_print(image) and (not ruled or is_ruled(image))


def recognise(page: pypdfium2.PdfPage, region: Region, known: Sequence[Piece]) -> Sheet:
    """`known` is text that the PDF itself holds, which must not be read a second time."""
    image, to_user = _render(page, region, _READING_DPI)
    for piece in known:
        left, bottom, right, top = piece.box
        corners = (left - to_user.e, to_user.f - top, right - to_user.e, to_user.f - bottom)
        x0, y0, x1, y1 = (round(value / to_user.a) for value in corners)
        image.paste(255, (x0, y0, x1, y1))
    return scan.recognise(image, to_user)


def check_hidden_text(
    page: pypdfium2.PdfPage, number: int, pieces: Sequence[Piece], drawings: Drawings, *, look: bool
) -> bool:
    """Mark the unsure numbers of a searchable scan, which without a `look` are all. False if it has none."""
    from extractors.readers.pdf.hidden import mark_doubts

    pixels = max((picture.pixels for picture in drawings.pictures), default=0)
    if not look or not 0 < pixels <= sizes.MAX_PICTURE_PIXELS:
        return mark_doubts(pieces)
    region = Region(number, from_user_space(page.get_bbox()), pixels, Caption.NONE, whole_page=True)
    try:
        return mark_doubts(pieces, recognise(page, region, ()).pieces)
    except UnreadableError:  # The text can do without its picture.
        return mark_doubts(pieces)


def _render(page: pypdfium2.PdfPage, region: Region, dpi: int) -> tuple["Image", Matrix]:
    """The region as it lies in user space, and the map from its pixels back there."""
    refuse_above(region.pixels, sizes.MAX_PICTURE_PIXELS, f"pixels in a picture on page {region.page}")
    sheet = from_user_space(page.get_bbox())
    left, top = max(sheet.left, region.rect.left - 2), max(sheet.top, region.rect.top - 2)
    rect = Rect(left, top, min(sheet.right, region.rect.right + 2), min(sheet.bottom, region.rect.bottom + 2))
    scale = min(dpi / 72, _LONGEST_SIDE / max(rect.width, rect.height))
    crop = (rect.left - sheet.left, sheet.bottom - rect.bottom, sheet.right - rect.right, rect.top - sheet.top)
    rotation = -page.get_rotation() % 360
    with closing(page.render(scale, rotation, crop, grayscale=True, draw_annots=False)) as bitmap:
        return bitmap.to_pil().convert("L").copy(), Matrix(1 / scale, 0, 0, -1 / scale, rect.left, -rect.top)
