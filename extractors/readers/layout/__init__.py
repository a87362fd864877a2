"""Finds paragraphs, headings and tables in words that have nothing but a position."""

from collections.abc import Sequence

from extractors.document import Block
from extractors.readers.layout.finder import find_tables
from extractors.readers.layout.paragraphs import paragraphs
from extractors.readers.layout.spacing import Line, Word
from extractors.readers.layout.strips import to_strips

__all__ = ["Line", "Word", "arrange"]


def arrange(lines: Sequence[Line]) -> list[Block]:
    """The blocks of one page, from its lines in top-to-bottom order."""
    strips = to_strips(lines)
    blocks: list[Block] = []
    done = 0
    for start, end, table in find_tables(strips):
        blocks += paragraphs(strips[done:start])
        blocks.append(table)
        done = end
    return blocks + paragraphs(strips[done:])
