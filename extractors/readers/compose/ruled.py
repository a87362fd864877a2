"""Find the ruled tables of a page and take their text out of it."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from extractors.document import Table
from extractors.readers.compose.banded import banded_cells, rule_sets
from extractors.readers.compose.filling import Cell, Rows, complete, distinct, fill, phrases
from extractors.readers.compose.geometry import Piece, Rect, centres
from extractors.readers.compose.grids import Frame, Rule, find_cells, find_frames

# A cell with more than this, across most of its grid, is a box round part of the page.
_BOX_LINES, _BOX_HEIGHT = 8, 350
# In points: how far beside a table an unruled column is looked for.
_SIDE_REACH = 180


class Placed(NamedTuple):
    rect: Rect
    table: Table


def take_tables(
    pieces: Sequence[Piece], strokes: Sequence[Rect], turn: int, page: int
) -> tuple[list[Placed], list[Piece]]:
    """The tables whose text runs in the direction `turn`, and the pieces that lie in none."""
    frames = find_frames([stroke.turned(turn) for stroke in strokes] if turn else strokes)
    if not frames:
        return [], list(pieces)
    free = _FreeText(pieces, turn)
    grids: list[Rows] = []
    across: list[Rule] = []
    for frame in frames:
        inside = free.inside(frame.rect) if frame.horizontal and frame.vertical else []
        found = list(_ruled(frame, inside, [_bounds(rows) for rows in grids] if inside else [], turn, page))
        grids += map(free.take, found)
        across += () if found else frame.horizontal
    grids = [free.take(_with_sides(rows, free, turn)) for rows in grids]
    for members in rule_sets(across):
        for rects in banded_cells(members, across, (piece for piece in free.pieces() if piece.turn == turn)):
            if inside := free.inside(Rect.around(rects)):
                grids.append(free.take(_compact(fill(rects, inside, turn))))
    return [Placed(_bounds(rows), _table(rows, page)) for rows in grids], free.pieces()


class _FreeText:
    """The pieces that no table has taken yet."""

    def __init__(self, pieces: Sequence[Piece], turn: int) -> None:
        self._spots = sorted(zip(centres(pieces, turn), pieces, strict=True), key=lambda spot: spot[0][1])
        self._heights = [y for (_, y), _ in self._spots]
        self._taken: set[Piece] = set()

    def inside(self, rect: Rect) -> list[Piece]:
        left, top, right, bottom = rect
        spots = self._spots[bisect_left(self._heights, top) : bisect_right(self._heights, bottom)]
        return [piece for (x, _), piece in spots if left <= x <= right and piece not in self._taken]

    def take(self, rows: Rows) -> Rows:
        self._taken.update(*[cell.pieces for cell in distinct(rows)])
        return rows

    def pieces(self) -> list[Piece]:
        return [piece for _, piece in self._spots if piece not in self._taken]


def _with_sides(rows: Rows, free: _FreeText, turn: int) -> Rows:
    """Short text that stands beside most rows is a column that the rules stop short of."""
    grid = _bounds(rows)
    extents = [(max(cell.rect.top for cell in row), min(cell.rect.bottom for cell in row)) for row in rows]
    for left, right in ((grid.left - _SIDE_REACH, grid.left), (grid.right, grid.right + _SIDE_REACH)):
        if not free.inside(Rect(left, grid.top, right, grid.bottom)):
            continue
        rects = [Rect(left, top, right, bottom) for top, bottom in extents]
        side = [Cell(rect, [piece for piece in free.inside(rect) if piece.turn == turn]) for rect in rects]
        lines = [line for cell in side for line in cell.lines()]
        short = all(len(phrases(line)) == 1 and line[-1].right - line[0].left < _SIDE_REACH / 2 for line in lines)
        if short and sum(bool(cell.pieces) for cell in side) > max(1, len(rows) / 2):
            rows = [[cell, *row] if left < grid.left else [*row, cell] for cell, row in zip(side, rows, strict=True)]
    return rows


def _ruled(frame: Frame, inside: list[Piece], nested: list[Rect], turn: int, page: int) -> Iterator[Rows]:
    if len(inside) < 2 or 4 * [piece.turn for piece in inside].count(turn) < len(inside):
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


def _bounds(rows: Rows) -> Rect:
    return Rect.around([rows[0][0].rect, rows[-1][-1].rect])


def _table(rows: Rows, page: int) -> Table:
    texts = {cell: cell.text(page) for cell in distinct(rows)}
    return Table(tuple(tuple(texts[cell] for cell in row) for row in rows))
