"""The rival layouts of a grid: by rows, by columns, a list, the rest of the table before, a rule, or unrelated."""

import re
from collections.abc import Iterator
from itertools import pairwise

from extractors.document import Text
from extractors.frozen import frozen, replace
from extractors.lexicon import regulator_in, tier_in
from extractors.mentions import Marked
from extractors.mentions.unit_words import units_in
from extractors.names import radios_in
from extractors.propose.grid import Cell, Grid, Row, cell_of, filled, has_values, is_data, labelled_values, transposed
from extractors.propose.lists import as_line, crossed_lines, is_crossed, listed_lines
from extractors.propose.outline import narrowed
from extractors.propose.prose import AS_IT_STANDS, ProseReader
from extractors.propose.regions import Layout, Shape
from extractors.propose.rows import Surroundings, by_rows, header_and_body
from extractors.propose.rules import as_lookup, as_rule, as_unrelated
from extractors.propose.signs import Earlier

# A layout that the words do not show weighs less than the text as it stands, so only arithmetic can carry it.
GUESSED = AS_IT_STANDS - 0.5
_CONTINUED, _CROSSED, _EACH_LABEL, _FEW_LABELS = 7.0, 12.0, 1.0, 4
_DEEPEST_HEADER, _WIDEST_LIST = 6, 100


@frozen()
class Above:
    """The last table with a row for each transmitter, which the next rows may continue."""

    header: Grid
    last_row: Row | None
    table: int
    titles: Grid = ()  # what stands between a header and the page's end, such as the name of the first section


def layouts_of(grid: Grid, around: Surroundings, above: Above | None, section: str) -> list[Layout]:
    header, body = header_and_body(grid)
    rows = by_rows(header, body, around) if len(header) <= _DEEPEST_HEADER else None
    offered = [
        rows,
        _with_header_spread(header, body, around),
        *continuations(header, body, around, above),
        as_lookup(grid, around),
        as_rule(grid, around.context.caption),
        as_unrelated(grid, section),
    ]
    data = [row for row in grid if has_values(row)]
    labelled = [count for row in data if (count := labelled_values(row))]
    if sum(count > 1 for count in labelled) >= 2:
        offered.append(by_columns(grid, around))
    weight = AS_IT_STANDS + _EACH_LABEL * min(labelled.count(1), _FEW_LABELS) * len(labelled) / max(len(data), 1)
    prose = ProseReader(Earlier(around.earlier))
    is_read = any(layout and layout.shape in (Shape.ROWS, Shape.COLUMNS) for layout in offered)
    outweighed = any(layout and layout.weight >= weight + 3 for layout in offered)
    if is_crossed(grid):
        offered.append(prose.layout(((line, around.context) for line in crossed_lines(grid)), _CROSSED))
    elif not outweighed and not (len(grid[0]) > _WIDEST_LIST and is_read):
        offered.append(prose.layout(listed_lines(grid, around.context), weight))
    return sorted(filter(None, offered), key=lambda layout: -layout.weight)


def _with_header_spread(header: Grid, body: Grid, around: Surroundings) -> Layout | None:
    """A converter may join the headings of two columns in the first, and leave the second without."""
    row = next(filter(is_data, body), None)
    if len(header) != 1 or row is None:
        return None
    heads, joined = list(header[0]), False
    for index, (head, following) in enumerate(pairwise(header[0])):
        units = units_in(head.words)
        if units and not following.words and row[index].numeric and row[index + 1].numeric:
            words = re.sub(r"[(\[][^()\[\]]{1,16}[)\]]", "", head.words)
            heads[index : index + 2] = (
                [cell_of(f"{words}({u})") for u in units[-2:]] if units[1:] else [following, head]
            )
            joined = joined or len(units) > 1
    return by_rows([heads], body, around) if joined else None


def continuations(header: Grid, body: Grid, around: Surroundings, above: Above | None) -> Iterator[Layout | None]:
    """Rows without a header of their own, under that of the table before."""
    data = [row for row in body if is_data(row)]
    if above is None or not data or any(cell.names_a_quantity for row in header for cell in row):
        return
    width = len(above.header[0])
    for fit in _fittings(data[0], above.last_row, width):
        fitted = [[*(cell_of() for _ in range(fit)), *row, *(cell_of() for _ in range(width))][:width] for row in body]
        if not any(cell.quantities for row in body for cell in row[width - fit :]):
            layout = by_rows(above.header, [*above.titles, *fitted], replace(around, table=above.table))
            plain = (
                _is_printed_alike(fitted[body.index(data[0])], above.last_row)
                if above.last_row
                else len(body[0]) == width and sum(cell.numeric for cell in data[0]) >= 3
            )
            yield layout and replace(
                layout, weight=_CONTINUED if plain else GUESSED, reason="the rest of the table before"
            )


def _fittings(row: Row, last: Row | None, width: int) -> set[int]:
    """How far to the right the rows may belong: a column of names leaves no trace where it is empty."""
    if len(row) == width or last is None:
        return {0} if len(row) == width else set()
    ends = [max(index for index, cell in enumerate(cells) if cell.numeric) for cells in (last, row)]
    return {shift for shift in (0, ends[0] - ends[1]) if shift >= 0 and sum(c.numeric for c in row) >= 3}


def _is_printed_alike(row: Row, model: Row) -> bool:
    """Values in the same columns, most of them with as many decimals."""
    pairs = [(a, b) for a, b in zip(row, model, strict=False) if not a.empty and not b.empty]
    steps = [a.quantities[0].step == b.quantities[0].step for a, b in pairs if a.numeric and b.numeric]
    return all(a.numeric == b.numeric for a, b in pairs[1:]) and len(steps) >= 3 and sum(steps) >= 0.75 * len(steps)


def by_columns(grid: Grid, around: Surroundings) -> Layout | None:
    """A table that repeats its labels under another name is several tables."""
    parts: list[Layout] = []
    for number, (part, context) in enumerate(_sections(grid, around)):
        rows, notes = _with_sections_in_labels(part)
        turned = transposed(rows) if any(map(is_data, rows)) else []
        depth = next((index for index, row in enumerate(turned) if has_values(row)), 0)
        within = replace(context, table=around.table + number)
        if layout := by_rows(turned[:depth], turned[depth:], within, Shape.COLUMNS):
            parts += (ProseReader(Earlier(around.earlier)).layout((note, context.context) for note in notes), layout)
    if not parts:
        return None
    header, _ = header_and_body(grid)
    # Units in the top row show that it heads quantities, not transmitters.
    doubt = 2 * any(units_in(cell.words) for row in header for cell in row[1:])
    return Layout(
        Shape.COLUMNS,
        max(part.weight for part in parts[1::2]) - doubt,
        parts[1].reason,
        tuple(record for part in parts for record in part.drafted),
        tuple(slot for part in parts for slot in part.slots),
        {mention: reason for part in parts for mention, reason in part.asides.items()},
    )


def _sections(grid: Grid, around: Surroundings) -> Iterator[tuple[Grid, Surroundings]]:
    start = 0
    seen: set[str] = set()
    for index, row in enumerate(grid):
        title = filled(row)[0].words if len(filled(row)) == 1 else None
        following = {later[0].words for later in grid[index + 1 : index + 4] if is_data(later)}
        if title and following and following <= seen and not (regulator_in(title) or tier_in(title)):
            yield grid[start:index], around
            start, seen = index + 1, set()
        if title and start in (index, index + 1) and radios_in(title):
            around = replace(around, context=replace(narrowed(around.context, title), caption=title))
        seen.add(row[0].words)
    yield grid[start:], around


def _with_sections_in_labels(grid: Grid) -> tuple[Grid, list[Marked]]:
    """Rows that only name a section are read as part of the labels below them, and as notes."""
    rows: list[Row] = []
    notes: list[Marked] = []
    section = ""
    for row in grid:
        cells = filled(row)
        if len(cells) == 1 and not cells[0].numeric and not cells[0].verdict:
            notes.append(as_line(cells))
            section = " ".join(filter(None, (regulator_in(cells[0].words), tier_in(cells[0].words))))
        elif section and not row[0].numeric:
            label = Cell(Marked.join([row[0].marked, Marked(Text(f"({section})"))]))
            rows.append([label if cell is row[0] else cell for cell in row])
        else:
            rows.append(row)
    return rows, notes


def same_header(one: Grid, other: Grid) -> bool:
    def closed_up(header: Grid) -> list[str]:
        return [re.sub(r"\s", "", cell.words) for row in header for cell in row]

    return closed_up(one) == closed_up(other)
