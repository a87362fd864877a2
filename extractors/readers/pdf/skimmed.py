"""A PDF whose plain text is read first, and of which only the pages that the caller then picks are laid out."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing

import pypdfium2.raw as raw

from extractors.document import Block, Document
from extractors.readers import sizes
from extractors.readers.pagination import join_pages
from extractors.readers.pdf.damage import damaged_pages
from extractors.readers.pdf.opening import OpenPage, open_page, open_pdf
from extractors.readers.pdf.reader import blocks_of
from extractors.readers.sizes import refuse_above

# Loading a page again costs as much as its text did, so likely pages stay open as far as these allow.
_MOST_KEPT, _MOST_OBJECTS_KEPT = 40, 20_000


class SkimmedPdf:
    """Raises UnreadableError. It must be closed."""

    def __init__(self, data: bytes) -> None:
        self._data = data
        self._open = ExitStack()
        self._pdf = self._open.enter_context(closing(open_pdf(data)))
        self._kept: dict[int, OpenPage] = {}
        self._empty: list[int] = []

    def __len__(self) -> int:
        return len(self._pdf)

    def close(self) -> None:
        self._open.close()

    def texts(self, is_likely: Callable[[str], object] = lambda text: False) -> Iterator[str]:
        """Of each page, at a fraction of the cost of laying it out. `is_likely` tells those that may be picked."""
        refuse_above(len(self), sizes.MAX_PAGES, "pages")
        for number in range(1, len(self) + 1):
            with ExitStack() as stack:
                page, textpage = stack.enter_context(open_page(self._pdf, number))
                text, objects = textpage.get_text_range(), raw.FPDFPage_CountObjects(page)
                self._empty += [] if objects else [number]
                if len(self._kept) < _MOST_KEPT and objects < _MOST_OBJECTS_KEPT and is_likely(text):
                    self._kept[number] = page, textpage
                    self._open.enter_context(stack.pop_all())
            yield text

    def emptied_pages(self) -> list[int]:
        """Those that were skimmed and show nothing because their content is damaged."""
        return damaged_pages(self._data, self._pdf, self._empty) if self._empty else []

    def pages(self, numbers: Sequence[int]) -> Document:
        """Only these pages, counted from 1 and in order, and without their pictures."""
        pages: list[list[Block]] = []
        for number in numbers:
            if pages and number - 1 not in numbers:
                pages.append([])  # No table runs on over pages that are left out.
            with ExitStack() as stack:
                opened = self._kept.get(number) or stack.enter_context(open_page(self._pdf, number))
                pages.append(blocks_of(opened, number))
        return Document(join_pages(pages), len(self))
