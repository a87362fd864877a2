"""Plain text and Markdown, as people type it and as converters leave it."""

import re
from collections.abc import Callable, Iterator, Sequence

from extractors.document import Block, Document, Paragraph, Place
from extractors.patterns import lazy
from extractors.readers.layout import Line, Word, arrange
from extractors.readers.pagination import join_pages, running_lines
from extractors.readers.text.delimited import is_rule, table_at
from extractors.readers.text.markup import is_bold
from extractors.readers.text.scripts import with_scripts_rejoined
from extractors.readers.text.source import SourceLine, split_pages

_HEADING = lazy(r" {0,16}#{1,6} +(?=\S)")
_PHRASE = lazy(r"\S+(?: \S+)*")
_TABLE_TAG = lazy(r"\s*+(?:<(?:html|body|div|center)[^<>]{0,200}>)*+<table[\s>]", re.IGNORECASE)
_LINE_HEIGHT = 2

# Reads a piece of HTML whose first line stands at the given place. It is handed in because HTML holds plain text too.
HtmlReader = Callable[[str, Place], list[Block]]


def read_text(text: str, html: HtmlReader | None = None) -> Document:
    pages, count = split_pages(text)
    filled = [[index for index, line in enumerate(page) if line.raw] for page in pages]
    running = running_lines([[page[i].raw for i in indexes] for page, indexes in zip(pages, filled, strict=True)])
    laid_out = []
    for page, indexes, (top, bottom) in zip(pages, filled, running, strict=True):
        start = indexes[top - 1] + 1 if top else 0
        end = indexes[-bottom] if bottom else len(page)
        laid_out.append([*_furniture(page[:start]), *text_blocks(page[start:end], html), *_furniture(page[end:])])
    return Document(join_pages(laid_out), count)


def text_blocks(lines: Sequence[SourceLine], html: HtmlReader | None = None) -> list[Block]:
    """Without `html`, a table tag is only text, as it is inside `<pre>`."""
    blocks: list[Block] = []
    done = index = 0
    while index < len(lines):
        if html and _TABLE_TAG.match(lines[index].raw):
            end, marked = _html_table(lines, index, html)
        else:
            end, marked = _marked_blocks(lines, index)
        if marked is not None:
            blocks += [*_unmarked_blocks(lines[done:index]), *marked]
            done = end
        index = end
    return blocks + _unmarked_blocks(lines[done:])


def _unmarked_blocks(lines: Sequence[SourceLine]) -> list[Block]:
    return with_scripts_rejoined(arrange(list(_positioned(lines))))


def _furniture(lines: Sequence[SourceLine]) -> list[Block]:
    return [Paragraph(line.text("  ".join(_PHRASE.findall(line.raw))), furniture=True) for line in lines if line.raw]


def _marked_blocks(lines: Sequence[SourceLine], index: int) -> tuple[int, Sequence[Block] | None]:
    """The next line to look at, and the block before it if the text marks one out itself."""
    line = lines[index]
    if (match := _HEADING.match(line.raw)) and "   " not in line.raw.strip():
        return index + 1, [Paragraph(line.text(line.raw[match.end() :].rstrip("# ")), heading=True)]
    end, table = table_at(lines, index)
    if table is None:
        return end, None
    return end, [table] if table.rows else []


def _html_table(lines: Sequence[SourceLine], start: int, html: HtmlReader) -> tuple[int, Sequence[Block] | None]:
    """Converters to Markdown write a table with merged cells as HTML."""
    end, depth = start, 0
    while end < len(lines) and (end == start or depth > 0):
        raw = lines[end].raw.lower()
        depth += raw.count("<table") - raw.count("</table")
        end += 1
    return end, html("\n".join(line.raw for line in lines[start:end]), lines[start].place)


def _positioned(lines: Sequence[SourceLine]) -> Iterator[Line]:
    top = 0
    for line in lines:
        raw = line.raw.expandtabs()
        if raw and (is_rule(raw) or raw.lstrip().startswith("```")):
            continue
        if raw:
            words = tuple(Word(line.text(match[0]), *match.span()) for match in _PHRASE.finditer(raw))
            yield Line(words, top, top + _LINE_HEIGHT, is_bold(raw.strip()))
        top += _LINE_HEIGHT
