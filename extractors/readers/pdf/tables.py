"""Find the ruled tables of a page and take their text out of it."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from extractors.document import Table
from extractors.readers.pdf.cells import Cell, Rows, complete, distinct, fill
from extractors.readers.pdf.geometry import Piece, Rect
from extractors.readers.pdf.grids import Frame, find_cells, find_frames

# A cell with more than this, across most of its grid, is a box round part of the page.
_BOX_LINES, _BOX_HEIGHT = 8, 350


class Placed(NamedTuple):
    rect: Rect
    table: Table


def take_tables(
    pieces: Sequence[Piece], strokes: Sequence[Rect], turn: int, page: int
) -> tuple[list[Placed], list[Piece]]:
    """The tables whose text runs in the direction `turn`, and the pieces that lie in none."""
    free = {id(piece): (piece, *piece.centre(turn)) for piece in pieces}
    placed: list[Placed] = []
    for frame in find_frames((stroke.turned(turn) for stroke in strokes), page):
        if not (frame.horizontal and frame.vertical):
            continue
        left, top, right, bottom = frame.rect
        inside = [piece for piece, x, y in free.values() if top <= y <= bottom and left <= x <= right]
        for rows in _ruled(frame, inside, [table.rect for table in placed], turn, page):
            placed.append(_place(rows, page))
            for cell in distinct(rows):
                for piece in cell.pieces:
                    free.pop(id(piece), None)
    return placed, [piece for piece, _, _ in free.values()]


def _ruled(frame: Frame, inside: list[Piece], nested: list[Rect], turn: int, page: int) -> Iterator[Rows]:
    if len(inside) < 2 or 4 * sum(piece.turn == turn for piece in inside) < len(inside):
        return
    rects = find_cells(frame, page)
    if len(rects) < 2:
        return
    rows = fill(rects, inside, turn)
    boxes = {cell for cell in distinct(rows) if _is_box(cell, frame.rect, nested)}
    for boxed, group in groupby(rows, key=lambda row: not boxes.isdisjoint(row)):
        if not boxed:
            part = _compact(complete(list(group), turn))
            if any(len({cell for cell in row if cell.pieces}) > 1 for row in part):
                yield part


def _is_box(cell: Cell, grid: Rect, nested: list[Rect]) -> bool:
    if cell.rect.width < 0.75 * grid.width:
        return False
    if any(cell.rect.holds(*table[:2]) and cell.rect.holds(*table[2:]) for table in nested):
        return True
    alone = cell.rect.width > 0.95 * grid.width
    return (alone or cell.rect.height > _BOX_HEIGHT) and len(cell.lines()) > _BOX_LINES


def _compact(rows: Rows) -> Rows:
    """Drop the rows and columns that only a double or misaligned rule made."""
    kept = _informative(rows, [min(cell.rect.height for cell in row) for row in rows])
    columns = [list(column) for column in zip(*kept, strict=True)]
    kept = _informative(columns, [min(cell.rect.width for cell in column) for column in columns])
    return [list(row) for row in zip(*kept, strict=True)]


def _informative(rows: Rows, extents: list[float]) -> Rows:
    kept: Rows = []
    for index, row in enumerate(rows):
        written = {cell for cell in row if cell.pieces}
        if not written and (extents[index] < 8 or not kept or index == len(rows) - 1):
            continue
        neighbours = kept[-1:] + rows[index + 1 : index + 2]
        if not (written and any(written.issubset(other) for other in neighbours) and _is_sliver(row, extents[index])):
            kept.append(row)
    return kept


def _is_sliver(row: list[Cell], extent: float) -> bool:
    return extent < 8 or all(cell.pieces for cell in row)


def _place(rows: Rows, page: int) -> Placed:
    cells = distinct(rows)
    texts = {cell: cell.text(page) for cell in cells}
    lefts, tops, rights, bottoms = zip(*(cell.rect for cell in cells), strict=True)
    table = Table(tuple(tuple(texts[cell] for cell in row) for row in rows))
    return Placed(Rect(min(lefts), min(tops), max(rights), max(bottoms)), table)
