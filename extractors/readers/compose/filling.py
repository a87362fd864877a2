"""A grid of cells with their text, and the rows and columns that its rules leave out."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise

from extractors.document import Place, Text
from extractors.patterns import lazy
from extractors.readers.compose.baselines import line_text, split_lines
from extractors.readers.compose.geometry import Piece, Rect, centres
from extractors.readers.shapes import is_unit

_NUMBER = lazy(r"[-+<>≤≥]?\d[\d.,]{0,15}(?:[eE][-+]?\d{1,3})?")
_QUANTITY = lazy(r"[-+<>≤≥]?\d[-\d.,±~–×xeE]{0,24}(\(?[A-Za-zµ%][\w/.²]{0,9}\)?)?")
_BROKEN_NUMBER = lazy(
    r"[-+<]?(?:\d{1,6}[.,]\d{0,9}\n\d{1,3}|\d{1,6}\n\d{0,2}[.,]\d{1,6}|\d{3,6}\n\d"
    r"|\d{1,3}[.,]\d{1,9}(?:\n\d{0,3}[eE][-+]?|[eE]\n[-+]?|[eE][-+]\n|[eE][-+]\d\n)\d{1,2})"
)
# In points: the margins that Word leaves in a cell.
_CELL_PADDING = 11.5
# As a share of the font size: wider than any space between words.
COLUMN_GAP = 0.9


@dataclass(slots=True, eq=False)
class Cell:
    rect: Rect
    pieces: list[Piece] = field(default_factory=list)
    _lines: list[list[Piece]] | None = field(default=None, init=False)

    def lines(self) -> list[list[Piece]]:
        """Only once the cell is filled."""
        if self._lines is None:
            turns = sorted({piece.turn for piece in self.pieces})
            self._lines = [line for turn in turns for line in split_lines([p for p in self.pieces if p.turn == turn])]
        return self._lines

    def text(self, page: int) -> Text:
        lines = self.lines()
        if not lines:
            return Text.at("", Place(page))
        if len(lines) == 1:
            return line_text(lines[0], page)
        return Text.join([line_text(line, page) for line in lines], "" if self.wraps_a_number(lines) else "\n")

    def wraps_a_number(self, lines: list[list[Piece]]) -> bool:
        """Two lines that make one number, the first with no room for another digit."""
        if len(lines) != 2 or not _BROKEN_NUMBER.fullmatch("\n".join(map(plain, lines))):
            return False
        first, second = (line[-1].right - line[0].left for line in lines)
        return second <= first and self.rect.width - first < _CELL_PADDING + 0.6 * lines[0][0].size


Rows = list[list[Cell]]


def plain(line: Sequence[Piece]) -> str:
    return "".join([piece.text for piece in line])


def is_number(line: Sequence[Piece]) -> bool:
    return len(phrases(line)) == 1 and bool(_NUMBER.fullmatch(plain(line)))


def unit_of(line: Sequence[Piece]) -> str | None:
    """The unit of a line that is one number or range, empty if it has none. None for any other line."""
    match = _QUANTITY.fullmatch(plain(line))
    return (match[1] or "") if match and len(phrases(line)) == 1 else None


def phrases(line: Sequence[Piece], gap: float = COLUMN_GAP) -> list[list[Piece]]:
    """A line cut at its wide gaps."""
    found = [[line[0]]]
    for before, piece in pairwise(line):
        if piece.left - before.right > gap * max(before.size, piece.size):
            found.append([])
        found[-1].append(piece)
    return found


def fill(rects: Sequence[Rect], pieces: Sequence[Piece], turn: int) -> Rows:
    """Lay cells out in rows, a merged one in each position that it covers, and give each its text."""
    xs = sorted({x for rect in rects for x in (rect.left, rect.right)})
    ys = sorted({y for rect in rects for y in (rect.top, rect.bottom)})
    rows = [[Cell(Rect(left, top, right, bottom)) for left, right in pairwise(xs)] for top, bottom in pairwise(ys)]
    for rect in sorted(rects, key=lambda rect: -rect.width * rect.height):
        cell, first, last = Cell(rect), bisect_left(xs, rect.left), bisect_left(xs, rect.right)
        for row in rows[bisect_left(ys, rect.top) : bisect_left(ys, rect.bottom)]:
            row[first:last] = [cell] * (last - first)
    walls, floors = xs[1:-1], ys[1:-1]
    for (x, y), piece in zip(centres(pieces, turn), pieces, strict=True):
        rows[bisect_right(floors, y)][bisect_right(walls, x)].pieces.append(piece)
    return rows


def distinct(rows: Rows) -> list[Cell]:
    return list(dict.fromkeys(chain.from_iterable(rows)))


def complete(rows: Rows, turn: int) -> Rows:
    """Divide the cells whose text stands in several rows or columns with no rule between."""
    written = _written(rows, turn)
    for divide in (_divide_columns, _divide_rows, _divide_units):
        if divided := divide(rows, written):
            cells = distinct(rows)
            rects = [rect for cell in cells for rect in divided.get(cell, [cell.rect])]
            rows = fill(rects, [piece for cell in cells for piece in cell.pieces], turn)
            written = _written(rows, turn)
    return rows


def _written(rows: Rows, turn: int) -> list[Cell]:
    """The cells whose text all runs in this direction."""
    return [cell for cell in distinct(rows) if {piece.turn for piece in cell.pieces} == {turn}]


def _divide_columns(rows: Rows, cells: list[Cell]) -> dict[Cell, list[Rect]]:
    """A row without vertical rules takes the columns of the other rows, if its text fits them."""
    xs = sorted({cell.rect.left for row in rows for cell in row})
    divided = {}
    for cell in cells:
        left, top, right, bottom = cell.rect
        inner = xs[bisect_right(xs, left) : bisect_left(xs, right)]
        if not inner:
            continue
        spans = [(part[0].left, part[-1].right) for line in cell.lines() for part in phrases(line)]
        cuts = [x for x in inner if not any(start < x < end for start, end in spans)]
        columns = {bisect_left(cuts, start) for start, _ in spans}
        if len(columns) > 1 and 2 * len(cuts) > len(inner):
            divided[cell] = [Rect(start, top, end, bottom) for start, end in pairwise([left, *cuts, right])]
    return divided


def _divide_rows(rows: Rows, cells: list[Cell]) -> dict[Cell, list[Rect]]:
    """Numbers stacked side by side in several cells are rows, as are numbers level with the rows beside them."""
    lines = {cell: cell.lines() for cell in cells}
    stacks = {cell: found for cell, found in lines.items() if _is_stack(found) and not cell.wraps_a_number(found)}
    if not stacks:
        return {}
    ys = {cell.rect.top for row in rows for cell in row}
    for row in rows:
        own = [cell for cell in dict.fromkeys(row) if cell in stacks]
        levels = Counter(tuple(round(line[0].baseline) for line in stacks[cell]) for cell in own)
        if len(own) > 1 and (common := levels.most_common(1)[0])[1] > 1:
            model = next(stacks[c] for c in own if tuple(round(line[0].baseline) for line in stacks[c]) == common[0])
            ys.update(_between(above[0], below[0]) for above, below in pairwise(model))
    edges = sorted(ys)
    divided = {}
    for cell, found in lines.items():
        _, top, _, bottom = cell.rect
        cuts = _cuts(cell, edges)
        bands = _bands(found, cuts)
        beside_a_stack = any(other.rect.top == top and other.rect.bottom == bottom for other in stacks)
        if cuts and beside_a_stack and len(bands) > 1 and (cell in stacks or len(bands) > len(cuts)):
            divided[cell] = _sliced(cell, cuts)
    return divided


def _divide_units(rows: Rows, cells: list[Cell]) -> dict[Cell, list[Rect]]:
    """A column of units or symbols beside ruled rows often has no rules of its own."""
    edges = sorted({cell.rect.top for row in rows for cell in row})
    divided = {}
    for cell in cells:
        cuts = _cuts(cell, edges)
        lines = cell.lines() if len(cuts) > 1 else []
        bands = _bands(lines, cuts)
        if len(bands) == len(lines) > 2 and all(len(word) <= 2 or is_unit(word) for word in map(plain, lines)):
            divided[cell] = _sliced(cell, cuts)
    return divided


def _cuts(cell: Cell, edges: list[float]) -> list[float]:
    return edges[bisect_right(edges, cell.rect.top) : bisect_left(edges, cell.rect.bottom)]


def _bands(lines: list[list[Piece]], cuts: list[float]) -> set[int]:
    return {bisect_left(cuts, line[0].baseline - 0.3 * line[0].size) for line in lines}


def _sliced(cell: Cell, cuts: list[float]) -> list[Rect]:
    left, top, right, bottom = cell.rect
    return [Rect(left, start, right, end) for start, end in pairwise([top, *cuts, bottom])]


def _is_stack(lines: list[list[Piece]]) -> bool:
    """Like figures one above another. A power in dBm above the same in mW is one cell."""
    if len(lines) < 2:
        return False
    units = [unit for line in lines if (unit := unit_of(line)) is not None]
    return 2 * len(units) > len(lines) and (len(set(units)) == 1 or len(units) > 3)


def _between(above: Piece, below: Piece) -> float:
    return (above.baseline + below.baseline) / 2 - 0.3 * below.size
