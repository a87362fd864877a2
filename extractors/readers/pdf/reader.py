"""Read a PDF: survey every page, lay out those that matter, then turn to pictures if results are missing."""

from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import groupby
from operator import attrgetter

import pypdfium2
import pypdfium2.raw as raw

from extractors.document import UNKNOWN_GLYPH, Block, Document, Gap, UnreadableError, strings_of
from extractors.readers import scan, sizes
from extractors.readers.compose.flow import compose
from extractors.readers.compose.geometry import Piece, from_user_space
from extractors.readers.pagination import join_pages
from extractors.readers.pdf import unread
from extractors.readers.pdf.characters import read_pieces
from extractors.readers.pdf.damage import damaged_pages
from extractors.readers.pdf.drawings import read_drawings
from extractors.readers.pdf.opening import OpenPage, open_page, open_pdf
from extractors.readers.pdf.parts import outside_pages
from extractors.readers.pdf.pictures import Caption, Region, find_regions, wanted
from extractors.readers.pdf.selection import SHORT_REPORT, Selection, is_blank, may_be_garbled
from extractors.readers.sizes import refuse_above

# With this share of its glyphs unmapped a page is not text; with more curves than this and little text, it is outlines.
_GARBLED, _OUTLINES = 0.3, 100
# In points. A long report is full of small drawings, and sets its tables across the page.
_WIDE = 250

_Wanted = list[tuple[Region, bool]]


@dataclass(slots=True)
class _Page:
    blocks: list[Block]
    regions: list[Region]
    garbled: bool
    hidden_numbers: bool


def read_pdf(data: bytes, *, ocr: bool) -> Document:
    with closing(open_pdf(data)) as pdf:
        refuse_above(len(pdf), sizes.MAX_PAGES, "pages")
        selection, ready, empty = _survey(pdf)
        if selection.is_all_blank():
            pages, gaps = _read_scan(pdf, ocr)
        else:
            pages = {number: ready.get(number) or _read(pdf, number) for number in selection.chosen()}
            if selection.is_about_exposure:
                _look_again(pdf, pages, ocr)
            gaps = _read_pictures(pdf, pages, _missing(pages, selection), ocr)
        gaps += (Gap(number, "the page's content is damaged") for number in damaged_pages(data, pdf, empty))
        gaps += outside_pages(pdf, is_about_exposure=selection.is_about_exposure)
        return Document(join_pages([page.blocks for page in pages.values()]), len(pdf), tuple(gaps))


def blocks_of(opened: OpenPage, number: int) -> list[Block]:
    """Of one page, without its pictures."""
    return _lay_out(opened, number).blocks


def _survey(pdf: pypdfium2.PdfDocument) -> tuple[Selection, dict[int, _Page], list[int]]:
    """With the pages that are sure to be chosen, since loading one again costs as much as its text; and the empty."""
    selection = Selection(len(pdf))
    ready: dict[int, _Page] = {}
    empty: list[int] = []
    for number in range(1, len(pdf) + 1):
        with open_page(pdf, number) as (page, textpage):
            plain = " ".join(textpage.get_text_range().lower().split())
            if may_be_garbled(plain) and _is_garbled(read_pieces(textpage, page.get_bbox())):
                plain = ""
            if is_blank(plain) and not raw.FPDFPage_CountObjects(page):
                empty.append(number)
            if selection.add(plain, partial(_has_a_picture, page, number)):
                ready[number] = _lay_out((page, textpage), number)
    return selection, ready, empty


def _has_a_picture(page: pypdfium2.PdfPage, number: int) -> bool:
    drawings = read_drawings(page, number)
    regions = find_regions(number, from_user_space(page.get_bbox()), drawings.pictures, ())
    return drawings.curves > _OUTLINES or any(map(_is_wide, regions))


def _is_wide(region: Region) -> bool:
    return max(region.rect.width, region.rect.height) > _WIDE


def _is_garbled(pieces: Sequence[Piece]) -> bool:
    text = "".join([piece.text for piece in pieces])
    return text.count(UNKNOWN_GLYPH) > max(_GARBLED * len(text), 10)


def _read(pdf: pypdfium2.PdfDocument, number: int, pictures: Sequence[Region] = ()) -> _Page:
    with open_page(pdf, number) as opened:
        return _lay_out(opened, number, pictures)


def _lay_out(opened: OpenPage, number: int, pictures: Sequence[Region] = (), *, look: bool = False) -> _Page:
    """The blocks of a page, with what OCR finds in `pictures`. With `look`, OCR also checks any hidden text."""
    page, textpage = opened
    sheet = from_user_space(page.get_bbox())
    drawings = read_drawings(page, number)
    pieces = read_pieces(textpage, page.get_bbox())
    if garbled := _is_garbled(pieces):
        pieces = []
    if garbled or (drawings.curves > _OUTLINES and drawings.curves > sum(len(piece.text) for piece in pieces)):
        pixels = max((picture.pixels for picture in drawings.pictures), default=0)
        regions = [Region(number, sheet, pixels, Caption.NONE, whole_page=True)]
    else:
        regions = find_regions(number, sheet, drawings.pictures, pieces)
    hidden = any(map(attrgetter("ocr"), pieces)) and unread.check_hidden_text(page, number, pieces, drawings, look=look)
    inserts = [(region.rect, compose(*unread.recognise(page, region, pieces), number)) for region in pictures]
    return _Page(compose(pieces + drawings.ticks, drawings.rules, number, inserts), regions, garbled, hidden)


def _look_again(pdf: pypdfium2.PdfDocument, pages: dict[int, _Page], ocr: bool) -> None:
    numbers = [number for number, page in pages.items() if page.hidden_numbers]
    for number in numbers[: sizes.MAX_OCR_PAGES] if numbers and not scan.obstacle(ocr) else ():
        with open_page(pdf, number) as opened:
            pages[number] = _lay_out(opened, number, look=True)


def _read_scan(pdf: pypdfium2.PdfDocument, ocr: bool) -> tuple[dict[int, _Page], list[Gap]]:
    """A file with no text to speak of."""
    numbers = range(1, len(pdf) + 1)
    if first := next((page for number in numbers if (page := _read(pdf, number)).regions), None):
        if obstacle := scan.obstacle(ocr):
            state = "fonts cannot be decoded" if first.garbled else "pages are images, with no text"
            raise UnreadableError(f"the PDF's {state}; {obstacle}")
        refuse_above(len(pdf), sizes.MAX_OCR_PAGES, "scanned pages")
    pages = {number: _read(pdf, number) for number in numbers}
    gaps = _read_pictures(pdf, pages, [(region, False) for page in pages.values() for region in page.regions], ocr)
    return pages, gaps


def _missing(pages: dict[int, _Page], selection: Selection) -> _Wanted:
    """Where results may be that the text lacks, as `pictures.wanted` gives them."""
    regions = [region for page in pages.values() if not page.garbled for region in page.regions]
    if not selection.may_be_an_evaluation():
        regions = [region for region in regions if region.whole_page] if selection.is_mostly_blank() else []
    elif selection.count > SHORT_REPORT:
        regions = list(filter(_is_wide, regions))
    found = wanted(regions, [block for page in pages.values() for block in page.blocks])
    found += [(page.regions[0], False) for page in pages.values() if page.garbled]
    return sorted(found, key=lambda item: item[0].page)


def _read_pictures(pdf: pypdfium2.PdfDocument, pages: dict[int, _Page], missing: _Wanted, ocr: bool) -> list[Gap]:
    """Lay pages out again with their pictures read, and list those for which that was not possible."""
    gaps = []
    allowance = sizes.MAX_OCR_PAGES
    for number, group in groupby(missing, key=lambda item: item[0].page):
        before = pages[number]
        with open_page(pdf, number) as (page, _):
            regions = [region for region, ruled in group if unread.shows_print(page, region, ruled=ruled)]
        if not regions and not before.garbled:
            continue
        obstacle = scan.obstacle(ocr) if allowance else f"OCR stops at {sizes.MAX_OCR_PAGES} pages"
        if not obstacle:
            allowance -= 1
            pages[number] = _read(pdf, number, regions)
            obstacle = "OCR found no text there" if _size(pages[number]) <= _size(before) else None
        if obstacle:
            what = "the page's fonts cannot be decoded" if before.garbled else "a picture may hold results"
            gaps.append(Gap(number, f"{what}; {obstacle}", picture=True))
    return gaps


def _size(page: _Page) -> int:
    return sum(map(len, strings_of(page.blocks)))
