"""Repairs text whose layout a converter threw away: broken-off exponents, and tables flattened into lines."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from extractors.document import Block, Paragraph, Text
from extractors.readers.text.flat.cells import FlatLine
from extractors.readers.text.flat.rows import row_table
from extractors.readers.text.flat.scripts import rejoin_scripts
from extractors.readers.text.flat.series import series_table


def unflatten(blocks: Sequence[Block]) -> list[Block]:
    result: list[Block] = []
    for is_text, group in groupby(blocks, key=lambda block: isinstance(block, Paragraph)):
        run = list(group)
        result += _repaired([block for block in run if isinstance(block, Paragraph)]) if is_text else run
    return result


def _repaired(paragraphs: Sequence[Paragraph]) -> Iterator[Block]:
    lines = rejoin_scripts([line for paragraph in paragraphs for line in FlatLine.of(paragraph)])
    done = index = 0
    while index < len(lines):
        found = None
        if lines[index].has_cells():
            found = row_table(lines, index, done) or series_table(lines, index, done)
        if found:
            start, end, blocks = found
            yield from _paragraphs(lines[done:start])
            yield from blocks
            done = index = end
        else:
            index += 1
    yield from _paragraphs(lines[done:])


def _paragraphs(lines: Sequence[FlatLine]) -> Iterator[Paragraph]:
    for source, group in groupby(lines, key=lambda line: line.source):
        own = list(group)
        if "\n".join(line.string for line in own) == source.text.text:
            yield source
        else:
            yield Paragraph(Text.join((line.text() for line in own), "\n"), source.heading)
