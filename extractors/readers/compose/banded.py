"""Tables ruled only across: the rules give the rows, and the gaps between the figures give the columns."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby, pairwise, takewhile
from typing import NamedTuple

from extractors.readers.compose.baselines import split_lines
from extractors.readers.compose.filling import is_number, phrases, unit_of
from extractors.readers.compose.geometry import ASCENT, DESCENT, Piece, Rect
from extractors.readers.compose.grids import Rule

# In points.
_NARROWEST_TABLE, _SAME_END, _INDENT = 100, 5, 40
# As shares of the font size.
_PHRASE_GAP, _NEXT_ROW = 0.6, 1.2
# A phrase wider than this share of the table is running text.
_PROSE = 0.7

_Span = tuple[float, float]


class _Line(NamedTuple):
    top: float
    bottom: float
    spans: list[_Span]
    numbers: int

    @property
    def is_row(self) -> bool:
        return len(self.spans) > 1 and self.numbers > 0


class _Band(NamedTuple):
    top: float
    bottom: float
    lines: list[_Line]


def rule_sets(rules: Iterable[Rule]) -> list[list[Rule]]:
    """Rules that begin and end together, each set from the top down."""
    sets: list[list[Rule]] = []
    for rule in sorted(rule for rule in rules if rule.end - rule.start >= _NARROWEST_TABLE):
        for members in sets:
            if max(abs(members[0].start - rule.start), abs(members[0].end - rule.end)) <= _SAME_END:
                members.append(rule)
                break
        else:
            sets.append([rule])
    return [members for members in sets if len(members) > 1]


def banded_cells(members: Sequence[Rule], every_rule: Sequence[Rule], pieces: Iterable[Piece]) -> Iterator[list[Rect]]:
    """The cells of each table that one set of rules holds."""
    left, right = members[0].start - _SAME_END, members[0].end + _SAME_END
    lines = [
        _line(line) for line in split_lines(piece for piece in pieces if piece.right > left and piece.left < right)
    ]
    middles = [(line.top + line.bottom) / 2 for line in lines]
    bands = [
        _Band(above.at, below.at, lines[bisect_left(middles, above.at) : bisect_left(middles, below.at)])
        for above, below in pairwise(members)
    ]
    for run in _runs([band for band in bands if band.lines or band.bottom - band.top > 6], right - left):
        # A table may lack its top rule, or break off at the foot of the page with no bottom rule.
        above = _adjoining(lines[: bisect_left(middles, run[0].top)][::-1], run[0].top, left)[::-1]
        if any(len(line.spans) > (1 if run[0].lines[0].is_row else 2) for line in above):
            run = [_Band(above[0].top, run[0].top, above), *run]
        below = _adjoining(lines[bisect_left(middles, run[-1].bottom) :], run[-1].bottom, left)
        if below and below[0].is_row:
            run = [*run, _Band(run[-1].bottom, below[-1].bottom, below)]
        several_rows = len(run) > 1 or sum(line.is_row for line in run[0].lines) > 2
        if several_rows and len(xs := _column_edges(run, left, right)) > 2:
            yield [rect for band in run for rect in _band_cells(band, xs, every_rule)]


def _line(line: list[Piece]) -> _Line:
    parts = phrases(line, _PHRASE_GAP)
    top = min([piece.baseline - ASCENT * piece.size for piece in line])
    bottom = max([piece.baseline + DESCENT * piece.size for piece in line])
    spans = [(part[0].left, part[-1].right) for part in parts]
    # One "20 cm" in a line of headings does not make it a row.
    quantities = sum(unit_of(part) is not None for part in parts)
    numbers = quantities if 3 * quantities >= len(parts) else sum(map(is_number, parts))
    return _Line(top, bottom, spans, numbers)


def _runs(bands: list[_Band], width: float) -> Iterator[list[_Band]]:
    """Consecutive bands that are set in columns, with the one-line titles between them."""
    columned = [_in_columns(band, width) for band in bands]
    inside = list(columned)
    for index in range(1, len(bands) - 1):
        title, after = bands[index], bands[index + 1]
        if len(title.lines) == 1 and columned[index - 1] and columned[index + 1]:
            snug = title.bottom - title.top < 2.4 * (title.lines[0].bottom - title.lines[0].top)
            inside[index] |= snug and after.lines[0].is_row
    for wanted, group in groupby(zip(inside, bands, strict=True), key=lambda pair: pair[0]):
        if wanted:
            yield [band for _, band in group]


def _in_columns(band: _Band, width: float) -> bool:
    lines = band.lines
    if not lines or any(end - start > _PROSE * width for line in lines for start, end in line.spans):
        return False
    edges = [band.top, *(y for line in lines for y in line[:2]), band.bottom]
    blank = max(below - above for above, below in zip(edges[::2], edges[1::2], strict=True))
    lone = sum(len(line.spans) == 1 for line in lines)
    return blank < 2 * (lines[0].bottom - lines[0].top) and lone < len(lines) and lone <= max(3, len(lines) / 2)


def _adjoining(lines: list[_Line], edge: float, left: float) -> list[_Line]:
    """The lines, going away from a rule, that still belong to its table. A caption is long or at the left."""
    taken: list[_Line] = []
    for line in lines:
        near, far = sorted(line[:2], key=lambda y: abs(y - edge))
        start, end = line.spans[0]
        caption = len(line.spans) == 1 and (start < left + _INDENT or end - start > _NARROWEST_TABLE)
        staggered = bool(taken) and line.top < taken[-1].bottom and taken[-1].top < line.bottom
        if not staggered and (caption or abs(near - edge) > _NEXT_ROW * (line.bottom - line.top)):
            break
        taken.append(line)
        edge = far
    return taken


def _column_edges(run: list[_Band], left: float, right: float) -> list[float]:
    every = [line for band in run for line in band.lines]
    lines = [line for line in every if len(line.spans) > 1]
    most = max((len(line.spans) for line in lines if line.is_row), default=0)
    body = [line for line in lines if line.is_row and len(line.spans) >= most - 1] or lines
    columns = _merged(span for line in body for span in line.spans)
    spans = [span for line in every for span in line.spans]
    # A heading that stands clear of every column, in a line that heads all the others, has an empty one under it.
    full = [
        span for line in lines if all(_overlaps(column, line.spans) for column in columns[1:]) for span in line.spans
    ]
    columns = sorted(columns + [heading for heading in _merged(full) if not _overlaps(heading, columns)])
    headings = [span for line in takewhile(lambda line: not line.is_row, every) for span in line.spans]
    return [left, *(_edge(before, after, spans, headings) for before, after in pairwise(columns)), right]


def _overlaps(span: _Span, others: Iterable[_Span]) -> bool:
    return any(span[0] < end and start < span[1] for start, end in others)


def _edge(before: _Span, after: _Span, spans: list[_Span], headings: list[_Span]) -> float:
    """Through a heading that is centred over both columns, or else wherever it cuts the fewest."""
    for start, end in headings:
        aligned = abs(start - before[0]) < 2 or abs(end - after[1]) < 2
        if before[1] < (middle := (start + end) / 2) < after[0] and not aligned:
            return middle
    return _clearest(before[1], after[0], spans)


def _merged(spans: Iterable[_Span]) -> list[_Span]:
    merged: list[_Span] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(end, merged[-1][1])
        else:
            merged.append((start, end))
    return merged


def _clearest(start: float, end: float, spans: list[_Span]) -> float:
    """The place in a gap between columns that cuts the fewest headings."""
    near = [(a, b) for a, b in spans if a < end and start < b]
    stops = sorted({start, end, *(x for span in near for x in span if start < x < end)})
    choices = ((sum(a < (x0 + x1) / 2 < b for a, b in near), x0 - x1, (x0 + x1) / 2) for x0, x1 in pairwise(stops))
    return min(choices)[2]


def _band_cells(band: _Band, xs: list[float], every_rule: Sequence[Rule]) -> Iterator[Rect]:
    rows = [index for index, line in enumerate(band.lines) if line.is_row]
    if len(rows) < 2:
        yield from _row_cells(band, xs, every_rule)
        return
    full = max(len(band.lines[index].spans) for index in rows)
    rows = [
        i for i, line in enumerate(band.lines) if line.is_row or (i > rows[0] and len(line.spans) >= max(2, full - 1))
    ]
    if not band.lines[0].is_row and band.lines[0].bottom < band.lines[rows[0]].top - 1:
        rows.insert(0, 0)
    # Between two rows of figures the cut goes where the lines are furthest apart, or failing that as late as it can.
    starts = [
        max(range(first + 1, second + 1), key=lambda i: (round(band.lines[i].top - band.lines[i - 1].bottom), i))
        for first, second in pairwise(rows)
    ]
    ys = [band.top, *((band.lines[i - 1].bottom + band.lines[i].top) / 2 for i in starts), band.bottom]
    for (top, bottom), (first, last) in zip(pairwise(ys), pairwise([0, *starts, len(band.lines)]), strict=True):
        yield from _row_cells(_Band(top, bottom, band.lines[first:last]), xs, every_rule)


def _underlines_one_heading(rule: Rule, band: _Band) -> bool:
    """A short rule under several phrases only parts two rows."""
    above = (span for line in band.lines if line.top + line.bottom < 2 * rule.at for span in line.spans)
    return len(_merged(span for span in above if _overlaps(span, [(rule.start, rule.end)]))) == 1


def _row_cells(band: _Band, xs: list[float], every_rule: Sequence[Rule]) -> Iterator[Rect]:
    """A heading over several columns, known by its width or by the short rule under it, is one merged cell."""
    if len(band.lines) == 1 and len(band.lines[0].spans) == 1 and not band.lines[0].numbers:
        yield Rect(xs[0], band.top, xs[-1], band.bottom)
        return
    middles = [(start + end) / 2 for start, end in pairwise(xs)]
    groups = [
        (bisect_left(middles, rule.start), bisect_right(middles, rule.end), rule.at)
        for rule in every_rule
        if band.top + 3 < rule.at < band.bottom - 3 and _underlines_one_heading(rule, band)
    ]
    groups += [
        (max(bisect_right(xs, start) - 1, 0), min(bisect_left(xs, end), len(middles)), line.bottom)
        for line in band.lines
        for start, end in line.spans
    ]
    groups = [group for group in groups if group[1] - group[0] > 1]
    single = set(range(len(middles)))
    for start, end in _merged((first, last - 0.5) for first, last, _ in groups):
        first, last = int(start), int(end) + 1
        cut = max(y for column, _, y in groups if first <= column < last)
        single -= set(range(first, last))
        under = (a for line in band.lines if line.top + line.bottom > 2 * cut for a, _ in line.spans)
        if any(xs[first] <= x < xs[last] for x in under):
            yield Rect(xs[first], band.top, xs[last], cut)
            yield from (Rect(xs[column], cut, xs[column + 1], band.bottom) for column in range(first, last))
        else:
            yield Rect(xs[first], band.top, xs[last], band.bottom)
    yield from (Rect(xs[column], band.top, xs[column + 1], band.bottom) for column in single)
