"""A document's paragraphs and tables with their numbers marked, for a file that has no pages to draw."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from auditor.output.html.number_marks import Mark
from extractors.document import Block, Paragraph, Table, Text, texts_of

# Each Text's marks, with where they start and end in it.
Spans = Mapping[Text, Sequence[tuple[int, int, Mark]]]
Line = list[tuple[str, Mark | None]]

_CONTEXT = 2  # So many blocks without a mark are shown on each side of one that has some.


@dataclass(frozen=True)
class Cell:
    lines: list[Line]
    rows: int
    columns: int


@dataclass(frozen=True)
class Passage:
    """A paragraph's lines, or a table's rows. With neither, it stands for text that is left out."""

    lines: Sequence[Line] = ()
    rows: Sequence[Sequence[Cell]] = ()
    heading: bool = False


def passages(blocks: Sequence[Block], spans: Spans) -> Iterator[Passage]:
    marked = (index for index, block in enumerate(blocks) if any(text in spans for text in texts_of(block)))
    near = {index + step for index in marked for step in range(-_CONTEXT, _CONTEXT + 1)}
    for is_shown, run in groupby(range(len(blocks)), near.__contains__):
        if not is_shown:
            yield Passage()
            continue
        for block in (blocks[index] for index in run):
            if isinstance(block, Paragraph):
                yield Passage(lines=_lines(block.text, spans), heading=block.heading)
            else:
                yield Passage(rows=list(_rows(block, spans)))


def _rows(table: Table, spans: Spans) -> Iterator[list[Cell]]:
    """A merged cell is one Text in each position that it covers, and is given where it starts."""
    rows = table.rows
    for top, row in enumerate(rows):
        cells, left = [], 0
        for text, run in groupby(row):
            width = len(list(run))
            if not top or rows[top - 1][left] is not text:
                bottom = next((below for below in range(top, len(rows)) if rows[below][left] is not text), len(rows))
                cells.append(Cell(_lines(text, spans), bottom - top, width))
            left += width
        yield cells


def _lines(text: Text, spans: Spans) -> list[Line]:
    lines: list[Line] = [[]]

    def add_plain(words: str) -> None:
        first, *others = words.split("\n")
        lines[-1].append((first, None))
        lines.extend([(other, None)] for other in others)

    done = 0
    for start, end, mark in sorted(spans.get(text, ()), key=lambda span: span[0]):
        if start >= done:
            add_plain(text.text[done:start])
            lines[-1].append((text.text[start:end], mark))
            done = end
    add_plain(text.text[done:])
    return lines
