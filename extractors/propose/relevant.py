"""The blocks of a document that belong to the evaluation."""

import re
from collections.abc import Iterable, Iterator

from extractors.document import Block, Document, Paragraph, opening_place
from extractors.patterns import lazy
from extractors.readers.relevance import OTHER_TEST, mentions_exposure

# In a longer document, exposure is one section among measurements that are none of its business.
_SHORT_REPORT_PAGES = 16
_NUMBERED = lazy(r"(\d{1,2}(?:\.\d{1,2}){0,4})\.?\s")
_RESULT = lazy(r"\d\s{0,20}\(?(?:dB[mi]?|m?W)\b")


def is_furniture(block: Block) -> bool:
    """The last result on each of several like pages may look like a running footer."""
    return isinstance(block, Paragraph) and block.furniture and not _RESULT.search(block.text.text)


def about_exposure(document: Document) -> list[Block]:
    pages: dict[int | None, list[str]] = {}
    for block in document.blocks:
        pages.setdefault(_page(block), []).extend(block.strings)
    mentioning = (page for page, texts in pages.items() if mentions_exposure("\n".join(texts)))
    if max(document.pages or 0, len(pages)) <= _SHORT_REPORT_PAGES or len(pages) <= 4:
        return list(document.blocks) if any(True for _ in mentioning) else []
    if not (relevant := set(mentioning)):
        return []
    relevant |= {_page(block) for block in document.blocks if _continues_section(block, relevant)}
    in_sections = set(_under_its_headings(document.blocks))
    return [block for block in document.blocks if _page(block) in relevant or block in in_sections]


def _under_its_headings(blocks: Iterable[Block]) -> Iterator[Block]:
    """What follows a heading about exposure, until another section or test begins, whatever its own words."""
    section: str | None = None
    for block in (block for block in blocks if not is_furniture(block)):
        text = " ".join(block.strings)
        is_heading = isinstance(block, Paragraph) and block.heading
        number = f"{found[1]}." if is_heading and (found := _NUMBERED.match(text)) else ""
        if section is not None and number and not (section and number.startswith(section)):
            section = None
        if mentions_exposure(text):
            # The title on the cover heads everything, and so no section.
            section = number if section is None and is_heading and (_page(block) or 0) > 1 else section
        elif OTHER_TEST.search(text.lower()):
            section = None
        if section is not None:
            yield block


def _page(block: Block) -> int | None:
    return opening_place(block).page


def _continues_section(block: Block, relevant: set[int | None]) -> bool:
    """A table of results may run on to a page that does not speak of exposure again."""
    page = _page(block)
    if page is None or page - 1 not in relevant:
        return False
    text = " ".join(block.strings)
    return bool(re.search(r"W\s?/\s?c?m|\(c?m?m\)|\bratio|threshold", text, re.I))
