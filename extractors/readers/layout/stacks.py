"""Shares out the phrases of one column among the rows: wrapped cells, and cells centred over several rows."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from extractors.document import Text
from extractors.frozen import frozen
from extractors.readers import shapes
from extractors.readers.layout.spacing import Phrase

_MOST_LINES_IN_A_CELL = 6
_OFF_CENTRE = 0.8  # ems


@dataclass(slots=True)
class Piece:
    """A phrase at height `y`, on the line of `row` or between rows."""

    phrase: Phrase
    y: float
    row: int | None


@frozen()
class _Cell:
    """The pieces and the rows up to these ends, after those of `before`."""

    pieces_end: int
    rows_end: int
    cost: float = 0
    before: "_Cell | None" = None


def stack(pieces: Sequence[Piece], heights: Sequence[float], em: float, *, merge: bool) -> list[Text]:
    """The cell of each row. Rows that share a merged cell get the same object."""
    if len(pieces) == len(heights) and all(piece.row == row for row, piece in enumerate(pieces)):
        return [piece.phrase.text for piece in pieces]
    if not pieces or len(heights) == 1:
        return [_joined(pieces) for _ in heights]
    return _centred(pieces, heights, em, merge) or _nearest(pieces, heights, em)


def _joined(pieces: Sequence[Piece]) -> Text:
    if len(pieces) == 1:
        return pieces[0].phrase.text
    parts: list[Text] = []
    for index, piece in enumerate(pieces):
        if index:
            parts.append(Text(" " if piece.y == pieces[index - 1].y else "\n"))
        parts.append(piece.phrase.text)
    return Text.join(parts, "")


def _nearest(pieces: Sequence[Piece], heights: Sequence[float], em: float) -> list[Text]:
    filled = {piece.row for piece in pieces}
    cells: list[list[Piece]] = [[] for _ in heights]
    for piece in pieces:
        row = piece.row
        if row is None:
            below = bisect_left(heights, piece.y)
            near = [row for row in (below - 1, below) if 0 <= row < len(heights)]
            # Text hangs from the top of its cell, so a line goes up unless the row below has room for it.
            row = near[0]
            if len(near) == 2 and below not in filled:
                closer = heights[below] - piece.y < piece.y - heights[row] + (0.1 * em if row in filled else 0)
                row = below if closer else row
        cells[row].append(piece)
    return [_joined(cell) for cell in cells]


def _centred(pieces: Sequence[Piece], heights: Sequence[float], em: float, merge: bool) -> list[Text] | None:
    """The cells, if the whole column can be explained as text centred on runs of rows."""
    reached: list[dict[int, _Cell]] = [{} for _ in range(len(pieces) + 1)]
    reached[0][0] = _Cell(0, 0)
    for states in reached[:-1]:
        for before in sorted(states.values(), key=lambda cell: cell.cost)[:4]:
            for cell in _next_cells(before, pieces, heights, em):
                if not merge and cell.rows_end > before.rows_end + 1:
                    continue
                known = reached[cell.pieces_end].get(cell.rows_end)
                if known is None or cell.cost < known.cost:
                    reached[cell.pieces_end][cell.rows_end] = cell
    runs: list[tuple[Sequence[Piece], int]] = []
    last = reached[-1].get(len(heights))
    while last and last.before:
        runs.append((pieces[last.before.pieces_end : last.pieces_end], last.rows_end - last.before.rows_end))
        last = last.before
    if not runs or not _is_evident(runs):
        return None
    return [cell for group, rows in reversed(runs) for cell in [_joined(group)] * rows]


def _is_evident(runs: Sequence[tuple[Sequence[Piece], int]]) -> bool:
    """A number on a row's own line is not spread over empty cells unless the whole column is built that way."""
    if any(piece.row is None or not piece.phrase.is_value for group, _ in runs for piece in group):
        return True
    return all(rows > 2 for _, rows in runs)


def _next_cells(before: _Cell, pieces: Sequence[Piece], heights: Sequence[float], em: float) -> Iterator[_Cell]:
    start, top = before.pieces_end, before.rows_end
    if top >= len(heights) or (top and pieces[start].y <= heights[top - 1]):
        return
    for end in range(start + 1, min(start + _MOST_LINES_IN_A_CELL, len(pieces)) + 1):
        group = pieces[start:end]
        if len(group) > 1 and group[-1].y - group[-2].y > 2.6 * em:
            return
        if sum(shapes.is_number(piece.phrase.string) for piece in group) > 1:
            return
        on_rows = len({piece.row for piece in group} - {None})
        if on_rows > 1:
            return
        centre = (group[0].y + group[-1].y) / 2
        guess = bisect_left(heights, 2 * centre - heights[top])
        for bottom in range(max(guess - 1, top), min(guess + 2, len(heights))):
            if bottom + 1 < len(heights) and group[-1].y >= heights[bottom + 1]:
                continue
            error = abs((heights[top] + heights[bottom]) / 2 - centre) / em
            if error > (1.1 if bottom == top and not on_rows else _OFF_CENTRE):
                continue
            # Text on one of two rows is that row's alone, and so is a unit.
            alone = (bottom == top + 1 and error > 0.3) or shapes.is_unit(group[0].phrase.string)
            if bottom > top and on_rows == 1 == len(group) and alone:
                continue
            cost = (error + 0.2 if bottom > top else error / 2) + 0.05 * (len(group) - 1)
            # Text hangs from the top of its cell more often than it stands on the bottom.
            cost += 0.02 * (centre < heights[top])
            yield _Cell(end, bottom + 1, before.cost + cost, before)
