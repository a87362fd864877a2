"""The evaluation's pages, with each number of the ledger marked by what became of it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby

import pypdfium2 as pdfium

from auditor.extraction import placed_numbers
from auditor.models import Report
from auditor.output import pages, wording
from auditor.output.html.crops import Cropper, Drawn, encoded
from auditor.output.html.number_marks import MEANINGS, Mark, marks_of
from auditor.output.html.retyped import Passage, Spans, passages
from extractors.document import Block, Text, opening_place, texts_of

_MOST_MARKS = 20_000
_MOST_PICTURES = 40  # Further pages are shown as text.
_SHOWN_WIDTH = 0.75  # Of the pixels drawn, which keeps the picture sharp.


@dataclass(frozen=True)
class Picture:
    png: str  # Base64.
    width: int
    height: int
    marks: list[tuple[Mark, str]]  # Each with its place, as CSS.


@dataclass(frozen=True)
class Sheet:
    """A page, a workbook's sheet, or the whole of a file that has neither."""

    title: str
    marks: list[Mark]
    picture: Picture | None
    passages: list[Passage]

    @property
    def matters(self) -> bool:
        return any(mark.kind != "unrelated" for mark in self.marks)

    @property
    def tally(self) -> str:
        counts = Counter(mark.kind for mark in self.marks)
        return " · ".join(f"{counts[kind]} {meaning}" for kind, meaning in MEANINGS.items() if counts[kind])


@dataclass(frozen=True)
class Reading:
    sheets: list[Sheet]
    left_out: int

    @property
    def marks(self) -> list[Mark]:
        return [mark for sheet in self.sheets for mark in sheet.marks]

    @property
    def legend(self) -> list[tuple[str, str, int]]:
        """That nothing is open is worth saying."""
        counts = Counter(mark.kind for mark in self.marks)
        shown = {*counts, *(() if self.left_out else ("open",))}
        return [(kind, meaning, counts[kind]) for kind, meaning in MEANINGS.items() if kind in shown]

    @property
    def open(self) -> dict[str, list[Mark]]:
        regions = defaultdict(list)
        for mark in self.marks:
            if mark.kind == "open":
                regions[mark.region or wording.where(mark.declared) or "the text"].append(mark)
        return regions


def reading_of(report: Report, data: bytes, cropper: Cropper | None) -> Reading:
    """The file is read again under the report's options, and so under the reviewer's decisions."""
    document, placed = placed_numbers(data, report.options)
    shown = placed[:_MOST_MARKS]
    marks = list(marks_of(shown, report))
    is_scan = cropper is None and any(mark.declared.ocr and mark.declared.box for mark in marks)
    with pages.opened(pages.picture_as_pdf(data) if is_scan else None) as scan:
        cropper = cropper if scan is None else Cropper(scan)
        drawn = _drawn(marks, cropper) if cropper else {}
    spans: dict[Text, list[tuple[int, int, Mark]]] = defaultdict(list)
    for (mention, _, _), mark in zip(shown, marks, strict=True):
        if mark.declared.page not in drawn:
            spans[mention.source].append((mention.start, mention.end, mark))
    sheets = sorted((*drawn.values(), *_retyped(document.blocks, spans)), key=lambda sheet: sheet.marks[0].index)
    return Reading(sheets, len(placed) - sum(len(sheet.marks) for sheet in sheets))


def _drawn(marks: list[Mark], cropper: Cropper) -> dict[int, Sheet]:
    """By page. One that cannot be drawn with all of its numbers is left to be shown as text."""
    by_page = defaultdict(list)
    for mark in marks:
        if mark.declared.page:
            by_page[mark.declared.page].append(mark)
    sheets: dict[int, Sheet] = {}
    for number, on_page in by_page.items():
        boxes = [mark.declared.box for mark in on_page if mark.declared.box]
        if len(boxes) == len(on_page) and len(sheets) < _MOST_PICTURES:
            with suppress(pdfium.PdfiumError):
                sheets[number] = Sheet(f"Page {number}", on_page, _picture(cropper.page(number, boxes), on_page), [])
    return sheets


def _picture(page: Drawn, marks: list[Mark]) -> Picture:
    width, height = page.picture.size
    styles = (
        f"left:{x / width:.2%};top:{y / height:.2%};width:{wide / width:.2%};height:{high / height:.2%}"
        for x, y, wide, high in page.boxes
    )
    shown = (round(side * _SHOWN_WIDTH) for side in (width, height))
    return Picture(encoded(page.picture), next(shown), next(shown), list(zip(marks, styles, strict=True)))


def _retyped(blocks: Sequence[Block], spans: Spans) -> Iterator[Sheet]:
    for title, run in groupby(blocks, _title):
        on_sheet = list(run)
        texts = dict.fromkeys(text for block in on_sheet for text in texts_of(block))
        if marks := [mark for text in texts for _, _, mark in spans.get(text, ())]:
            yield Sheet(title, marks, None, list(passages(on_sheet, spans)))


def _title(block: Block) -> str:
    place = opening_place(block)
    return f"Page {place.page}" if place.page else f"Sheet {place.sheet}" if place.sheet else "The report's text"
