"""From a document to its records."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from extractors.context import Outline, in_blocks
from extractors.document import Block, Document, Paragraph, Table, Text
from extractors.figures import Evaluation, Record
from extractors.mentions.numbers import comma_style
from extractors.patterns import lazy
from extractors.prose import ProseReader
from extractors.readers.relevance import mentions_exposure
from extractors.tables.grid import Shape
from extractors.tables.quoted_lines import with_quoted_tables
from extractors.tables.records import TableReader
from extractors.tables.run_on import with_run_on_tables

# In a longer document, exposure is one section among measurements that are none of its business.
_SHORT_REPORT_PAGES = 16
_CONTENTS_LINE = lazy(r"\.{8}\s{0,9}\d{1,3}\s{0,9}$", re.M)
_CONTINUES = lazy(r"\s{0,200}(?:[=≈]|[a-z]{2}|(?:m?W|dB[mi]?|[MG]Hz)\b|[-(]?\d[\d.,]{0,20}\s?(?:m?W|dB))")
_RESULT = lazy(r"\d\s{0,20}\(?(?:dB[mi]?|m?W)\b")
_VALUE = lazy(r"\d\s?(?:dB|m?W\b|mW/|V/m)|[:=]\s{0,60}-?\d")


def extract(document: Document) -> Evaluation:
    blocks = _about_exposure(document)
    comma = comma_style("\n".join(text.text for text in Document(tuple(blocks)).texts()))
    prose = ProseReader(comma)
    tables = TableReader(comma, prose)
    outline = Outline()
    records: list[Record] = []
    wording: list[str] = []
    for block in _run_on(_rebuilt(_rebuilt(blocks, with_quoted_tables), with_run_on_tables)):
        if isinstance(block, Table):
            found, shape = tables.read(block, outline.context)
            records += found
            outline.new_block()
            prose.forget()
            if shape in (Shape.RULE, Shape.LOOKUP):
                outline.after_rule_table()
            else:
                wording += (text.text for text in Document((block,)).texts())
            continue
        text = block.text.text
        wording.append(text)
        if _CONTENTS_LINE.search(text):
            continue
        if block.heading:
            outline.heading(text)
        else:
            first, last = text.partition("\n")[0], text.rpartition("\n")[2]
            if _is_caption(first) and (first == text or not _CONTINUES.match(text, len(first))):
                outline.caption(first)
        records += prose.read(block.text, outline.context)
        if (
            not block.heading
            and last != first
            and _is_caption(last)
            and not _VALUE.search(last)
            and last.lstrip()[:1].isupper()
        ):
            outline.caption(last)
    return Evaluation(
        tuple(in_blocks(record for record in records if record.figures)), document.gaps, "\n".join(wording)
    )


def _is_caption(line: str) -> bool:
    line = line.strip()
    return (
        not line.endswith((".", ","))
        and not re.search(r"\bID\b|IC\s?:\s?\d", line)
        and (not _VALUE.search(line) or bool(re.match(r"[\w./() -]{2,24}:", line)))
    )


def _rebuilt(blocks: Iterable[Block], rebuild: Callable[[list[Paragraph]], Iterator[Block]]) -> Iterator[Block]:
    for are_paragraphs, group in groupby(blocks, key=lambda block: isinstance(block, Paragraph)):
        run = list(group)
        yield from rebuild([block for block in run if isinstance(block, Paragraph)]) if are_paragraphs else run


def _run_on(blocks: Iterable[Block]) -> Iterator[Block]:
    """Join paragraphs where a blank line or a page break fell inside a sentence or an equation."""
    held: list[Text] = []
    for block in blocks:
        running = isinstance(block, Paragraph) and not block.heading
        if held and not (running and isinstance(block, Paragraph) and _continues(held[-1].text, block.text.text)):
            yield Paragraph(Text.join(held, "\n"))
            held = []
        if running and isinstance(block, Paragraph):
            held.append(block.text)
        else:
            yield block
    if held:
        yield Paragraph(Text.join(held, "\n"))


def _continues(before: str, after: str) -> bool:
    return before.rstrip().endswith("=") or (not before.rstrip().endswith(".") and bool(_CONTINUES.match(after)))


def _page(block: Block) -> int | None:
    texts = [block.text] if isinstance(block, Paragraph) else (text for row in block.rows for text in row)
    return next((text.runs[0].place.page for text in texts if text.runs), None)


def _is_furniture(block: Block) -> bool:
    """The last result on each of several like pages may look like a running footer."""
    return isinstance(block, Paragraph) and block.furniture and not _RESULT.search(block.text.text)


def _about_exposure(document: Document) -> list[Block]:
    blocks = [block for block in document.blocks if not _is_furniture(block)]
    pages: dict[int | None, list[str]] = {}
    for block in document.blocks:
        pages.setdefault(_page(block), []).extend(text.text for text in replace(document, blocks=(block,)).texts())
    relevant = {page for page, texts in pages.items() if mentions_exposure("\n".join(texts))}
    if not relevant:
        return []
    if max(document.pages or 0, len(pages)) <= _SHORT_REPORT_PAGES or len(pages) <= 4:
        return blocks
    return [block for block in blocks if _page(block) in relevant or _continues_section(block, relevant)]


def _continues_section(block: Block, relevant: set[int | None]) -> bool:
    """A table of results may run on to a page that does not speak of exposure again."""
    page = _page(block)
    if page is None or page - 1 not in relevant:
        return False
    text = " ".join(text.text for text in Document((block,)).texts())
    return bool(re.search(r"W\s?/\s?c?m|\(c?m?m\)|\bratio|threshold", text, re.I))
