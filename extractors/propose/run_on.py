"""Finds tables whose cells ran together into lines of text, and offers grids for them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from extractors.frozen import frozen
from extractors.mentions import Marked
from extractors.patterns import lazy
from extractors.propose.cutting import cuts_of
from extractors.propose.grid import Cell, Grid, cell_of
from extractors.readers import shapes

_LONGEST_ROW, _MOST_HEADER_LINES, _MOST_NAME_WORDS, _FEWEST_VALUES = 400, 40, 8, 3
_WORD = lazy(r"(?:[^\s(\[]|\([^()]{0,30}\)|\[[^\[\]]{0,30}\])+|\S")
_STATEMENT = lazy(r":(?: |$)|[a-z]{4}\.$| (?:is|are|was|the|and|that) |=(?! ?\d{1,4} ?[cm]?m\b)")
_OTHER_FORM = lazy(r"\([-\d.]{1,12} ?[a-zA-Z]{0,7}\)")
_PHRASE = lazy(r"\S+(?: \S+)*")
_LINKS = frozenset({"±", "+/-", "/"})
_FORMULA = lazy(r"[*(]{0,2}[\d.,]{0,9}/?f[/^²\d.,)]{0,9}", re.I)


@frozen()
class Stretch:
    """Lines that may be a table: from `start`, words that may head it; from `body` up to `end`, its values."""

    start: int
    body: int
    end: int


@dataclass(slots=True)
class _Run:
    """Values that follow each other, with the words before and after them."""

    name: list[Cell] = field(default_factory=list)
    values: list[Cell] = field(default_factory=list)
    verdict: list[Cell] = field(default_factory=list)


def cells_of(line: Marked) -> list[Cell]:
    return [Cell(line.slice(start, end)) for start, end in _words_of(line)]


def _words_of(line: Marked) -> list[tuple[int, int]]:
    """Each value is whole: with its unit, its tolerance, and its other form in brackets."""
    text = line.text.text
    spans: list[tuple[int, int]] = []
    stops = {position: q.stop for q in line.quantities for position in range(q.start, q.stop)}
    for word in _WORD.finditer(text):
        start, end = word.start(), max(word.end(), stops.get(word.end() - 1, 0))
        last = text[spans[-1][0] : spans[-1][1]] if spans else ""
        carries_on = last[:1].lstrip("<-+").isdigit() or last[:1] in "<-+"
        trails = word[0][0] == "±" or word[0] in _LINKS or last[-1:] in _LINKS or _OTHER_FORM.match(word[0])
        if spans and (start < spans[-1][1] or (carries_on and trails)):
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return spans


def _is_value(cell: Cell) -> bool:
    return cell.numeric or _stands_for_a_value(cell.words)


def _stands_for_a_value(words: str) -> bool:
    return shapes.is_placeholder(words) or bool("/" in words and _FORMULA.fullmatch(words))


def _is_fragment(line: Marked) -> bool:
    """Whether it could be part of a table rather than a sentence, statement or caption."""
    words = line.words
    return len(words) <= _LONGEST_ROW and not _STATEMENT.search(words) and not shapes.is_caption(words)


def _holds_values(line: Marked) -> bool:
    if not line.quantities or not _is_fragment(line):
        return False
    values = [
        _stands_for_a_value(line.text.text[start:end])
        or (any(start <= q.start < end for q in line.quantities) and _is_value(Cell(line.slice(start, end))))
        for start, end in _words_of(line)
    ]
    return all(values) or any(a and b for a, b in pairwise(values))


def stretches(lines: Sequence[Marked]) -> Iterator[Stretch]:
    floor = index = 0
    while index < len(lines):
        if not _holds_values(lines[index]):
            index += 1
            continue
        last = end = index
        while end < len(lines) and end - last <= _MOST_NAME_WORDS and _is_fragment(lines[end]):
            if _holds_values(lines[end]) or Cell(lines[end]).verdict is not None:
                last = end
            end += 1
        start = index
        while start > max(floor, index - _MOST_HEADER_LINES) and _is_fragment(lines[start - 1]):
            start -= 1
        if sum(len(line.quantities) for line in lines[index : last + 1]) >= _FEWEST_VALUES:
            yield Stretch(start, index, last + 1)
            floor = last + 1
        index = last + 1


def _runs(cells: Sequence[Cell]) -> list[_Run]:
    runs = [_Run()]
    for cell, following in zip(cells, [*cells[1:], None], strict=False):
        run = runs[-1]
        before_word = following is not None and not _is_value(following) and following.verdict is None
        # "2.4 GHz Wi-Fi" names a row.
        names = cell.numeric and before_word and (not run.values or cell.words.endswith(("Hz", "ft")))
        if run.values and not run.verdict and _OTHER_FORM.fullmatch(cell.words):
            run.values[-1] = _joined([run.values[-1], cell])
        elif _is_value(cell) and not names:
            if run.verdict:
                runs.append(run := _Run())
            run.values.append(cell)
        elif run.values and cell.verdict is not None:
            run.verdict.append(cell)
        else:
            if run.values:
                runs.append(run := _Run())
            run.name.append(cell)
    return [run for run in runs if run.values]


def _joined(cells: Sequence[Cell]) -> Cell:
    return Cell(Marked.join(cell.marked for cell in cells))


def by_lines(lines: Sequence[Marked]) -> Grid:
    """A row for each line of values: its words, then its values. Words on the lines above are its label too."""
    rows: list[list[Cell]] = []
    label: list[Cell] = []
    for line in lines:
        cells = cells_of(line)
        runs = _runs(cells) if _holds_values(line) or all(cell.verdict is not None for cell in cells) else []
        if not runs:
            label += cells
            continue
        name = [*label[-2 * _MOST_NAME_WORDS :], *runs[0].name]
        values = [
            cell for run in runs for cell in (*([_joined(run.name)] * (run is not runs[0])), *run.values, *run.verdict)
        ]
        rows.append([_joined(name), *values])
        label = []
    width = max(map(len, rows), default=0)
    return [[*row, *(cell_of() for _ in range(width - len(row)))] for row in rows]


def by_gaps(lines: Sequence[Marked]) -> Grid:
    """The rows of lines that still part their cells by several spaces; none unless all have as many."""
    rows = [[Cell(line.slice(*cell.span())) for cell in _PHRASE.finditer(line.text.text)] for line in lines]
    return rows if len({len(row) for row in rows}) == 1 and len(rows[0]) > _FEWEST_VALUES else []


def headed_grids(header: Sequence[Marked], body: Sequence[Marked]) -> Iterator[tuple[Grid, Grid]]:
    """Each header that the words can be cut into, with the rows that the values then make."""
    words = [cells_of(line) for line in header]
    # The first row's name may stand on lines of its own, after the last unit.
    named = 0
    while named < min(3, len(words)) and not any(
        c.names_a_quantity or c.label.has("result", "verdict", "exemption") for c in words[-1 - named]
    ):
        named += 1
    name = [cell for line in words[len(words) - named :] for cell in line]
    runs = _runs([*name, *(cell for line in body for cell in cells_of(line))])
    if not runs:
        return
    shortest = min(len(run.values) for run in runs)
    widths = [n for n in range(_FEWEST_VALUES, min(shortest, 24) + 1) if all(_divides(run, n) for run in runs)]
    for width, headings in cuts_of(words[: len(words) - named], widths):
        yield [[cell_of("Mode"), *headings, cell_of("Verdict")]], [row for run in runs for row in _rows(run, width)]


def _divides(run: _Run, width: int) -> bool:
    spare = run.values[: len(run.values) % width]
    return len(spare) <= 1 and all(cell.words.isdigit() and len(cell.words) <= 3 for cell in spare)


def _rows(run: _Run, width: int) -> Iterator[list[Cell]]:
    """A whole number left over at the front is part of the name."""
    spare = len(run.values) % width
    for start in range(spare, len(run.values), width):
        name = [*run.name, *run.values[:spare]] if start == spare else []
        verdict = run.verdict if start + width == len(run.values) else []
        yield [_joined(name), *run.values[start : start + width], _joined(verdict)]


def headings_over(header: Sequence[Marked], row: Sequence[Cell]) -> Iterator[Grid]:
    """Headers for a row whose cells are known, from words that ran together."""
    at = [index for index, cell in enumerate(row) if cell.numeric]
    for _, headings in cuts_of([cells_of(line) for line in header], [len(at)] * (len(at) >= _FEWEST_VALUES)):
        placed = dict(zip(at, headings, strict=True))
        yield [[placed.get(index) or cell_of() for index in range(len(row))]]
