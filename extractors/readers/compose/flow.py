"""Put the text and rules of one page, from a PDF or from OCR, into blocks in reading order."""

import re
from bisect import bisect_right
from collections import Counter
from collections.abc import Sequence

from extractors.document import Block, Paragraph, Text
from extractors.patterns import lazy
from extractors.readers.compose.baselines import layout_line, line_text, settle, split_lines
from extractors.readers.compose.geometry import Piece, Rect
from extractors.readers.compose.ruled import take_tables
from extractors.readers.layout import Line, arrange

# In points: how far above the last line of a scan its footer may begin.
_FOOTER_HEIGHT = 100
_LETTERHEAD = lazy(r"\b(?:tel|fax|phone)\b|www\.|http|e-?mail|reproduced|written (?:approval|permission)", re.I)
_UNIT = lazy(r"dB|mW|[MG]Hz|/c?m\b|/c?m\^")


def directions(pieces: Sequence[Piece]) -> list[int]:
    """The directions in which text runs, the commonest first."""
    turns = [piece.turn for piece in pieces]
    return [turn for turn, _ in Counter(turns).most_common()] if any(turns) else [0]


def compose(
    pieces: Sequence[Piece], strokes: Sequence[Rect], page: int, inserts: Sequence[tuple[Rect, list[Block]]] = ()
) -> list[Block]:
    """`inserts` are blocks read from pictures, each with the place of its picture."""
    turns = directions(pieces)
    free = [piece for turn in turns for piece in settle([p for p in pieces if p.turn == turn])]
    free, footer = _without_footer(free, page)
    fixed: dict[int, list[tuple[float, list[Block]]]] = {}
    for turn in turns:
        tables, free = take_tables(free, strokes, turn, page)
        fixed[turn] = [(rect.top, [table]) for rect, table in tables]
    fixed[turns[0]] += [(rect.turned(turns[0]).top, blocks) for rect, blocks in inserts]
    blocks: list[Block] = []
    for turn in turns:
        lines = [layout_line(line, page) for line in split_lines([p for p in free if p.turn == turn])]
        blocks += _interleave(lines, sorted(fixed[turn], key=lambda item: item[0]))
    return blocks + footer


def _without_footer(pieces: list[Piece], page: int) -> tuple[list[Piece], list[Block]]:
    """OCR reads small print a little differently on every page, so a footer cannot be known by its repeating."""
    if not pieces or not all(piece.ocr and piece.turn == pieces[0].turn for piece in pieces):
        return pieces, []
    lines = split_lines(pieces)
    texts = [line_text(line, page) for line in lines if line[0].baseline > lines[-1][0].baseline - _FOOTER_HEIGHT]
    count = 0
    for height, text in enumerate(reversed(texts), 1):
        if _UNIT.search(text.text):
            break
        count = height if _LETTERHEAD.search(text.text) else count
    if not count:
        return pieces, []
    body = [piece for line in lines[:-count] for piece in line]
    return body, [Paragraph(Text.join(texts[-count:], "\n"), furniture=True)]


def _interleave(lines: list[Line], fixed: list[tuple[float, list[Block]]]) -> list[Block]:
    tops = [top for top, _ in fixed]
    stretches: list[list[Line]] = [[] for _ in range(len(fixed) + 1)]
    for line in lines:
        stretches[bisect_right(tops, (line.top + line.bottom) / 2)].append(line)
    blocks = arrange(stretches[0])
    for (_, found), stretch in zip(fixed, stretches[1:], strict=True):
        blocks += found + arrange(stretch)
    return blocks
