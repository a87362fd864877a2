"""What a document of a filing is, and what it states of the product: power, gain, distance and frequencies."""

from collections.abc import Sequence
from contextlib import ExitStack, closing
from itertools import islice
from typing import TYPE_CHECKING

from extractors.document import Document, Gap
from extractors.facts.grants import granted
from extractors.facts.readings import Reading, readings
from extractors.facts.skimming import MOST_PAGES, Pages, may_state_a_fact
from extractors.facts.sorting import is_about_a_receiver, sort
from extractors.facts.walk import statements
from extractors.frozen import cached_property
from extractors.readers import is_pdf, read
from extractors.readers.relevance import mentions_exposure

if TYPE_CHECKING:
    from extractors.readers.pdf import SkimmedPdf

# A PDF with fewer letters than this on its average page is a scan, or its fonts cannot be decoded.
_FEW_LETTERS = 15
_SAMPLE = 400
_SHORT_EXHIBIT = 12  # pages


class Paper:
    """One file, to be closed after use. Of a PDF with text, only the pages that are asked for are laid out."""

    def __init__(self, data: bytes, *, ocr: bool) -> None:
        """Raises UnreadableError."""
        self._data, self._ocr = data, ocr
        self._pdf, texts = _skimmed(data) if is_pdf(data) else (None, [])
        self.texts = texts or _texts_of(self.whole)
        self.kind, self.regulators, self.measures_sar = sort(self.texts)
        self.pages = Pages(self.texts)

    def close(self) -> None:
        if self._pdf:
            self._pdf.close()

    @cached_property
    def whole(self) -> Document:
        """As the audit reads it."""
        return read(self._data, ocr=self._ocr)

    @cached_property
    def speaks_of_exposure(self) -> bool:
        return any(map(mentions_exposure, self.texts))

    @property
    def tests_a_transmitter(self) -> bool:
        """A receiver has a radio report too."""
        if self.kind != "radio-report":
            return self.kind == "grant"
        return not (is_about_a_receiver(self.texts) or self.pages.tests_only_a_receiver())

    @property
    def page_count(self) -> int | None:
        return len(self.texts) if self._pdf else self.whole.pages

    def gaps(self) -> list[Gap]:
        """What could not be read. Of a skimmed PDF, only damage that empties a page is looked for."""
        if not self._pdf:
            return list(self.whole.gaps)
        return [Gap(number, "the page's content is damaged") for number in self._pdf.emptied_pages()]

    def part(self, numbers: Sequence[int], is_audited: bool = False) -> Document:
        """Those pages. An exhibit that was audited has been laid out already."""
        if self._pdf and not is_audited:
            return self._pdf.pages(numbers[:MOST_PAGES])
        if not self.whole.pages:
            return self.whole
        blocks = tuple(block for block in self.whole.blocks if not _pages_of(Document((block,))).isdisjoint(numbers))
        return Document(blocks, self.whole.pages)

    def readings(self, document: Document) -> list[Reading]:
        found = list(readings(statements(document, self.pages.sections_at)))
        lines = list(granted(document)) if self.kind == "grant" else []
        # A grant's own lines outrank what its columns seem to say.
        return lines + [r for r in found if not any(r.figure.unit == line.figure.unit for line in lines)]


def _skimmed(data: bytes) -> tuple["SkimmedPdf | None", list[str]]:
    """Nothing for a PDF that is read whole: a scan, or a short exhibit."""
    from extractors.readers.pdf import SkimmedPdf

    with ExitStack() as stack:
        pdf = stack.enter_context(closing(SkimmedPdf(data)))
        pages = pdf.texts(may_state_a_fact)
        texts = list(islice(pages, 1))
        if len(pdf) <= _SHORT_EXHIBIT and any(map(mentions_exposure, texts)) and sort(texts).kind == "exposure":
            return None, []
        texts += pages
        letters = sum(character.isalpha() for text in texts for character in text[:_SAMPLE])
        if not letters or letters < _FEW_LETTERS * min(len(texts), 10):
            return None, []
        stack.pop_all()
        return pdf, texts


def _pages_of(document: Document) -> set[int | None]:
    return {place.page for text in document.texts() for _, _, place in text.runs[:1] + text.runs[-1:]}


def _texts_of(document: Document) -> list[str]:
    pages: list[list[str]] = [[] for _ in range(document.pages or 1)]
    for text in document.texts():
        page = text.place().page if document.pages else None
        pages[min(page or 1, len(pages)) - 1].append(text.text)
    return ["\n".join(page) for page in pages]
