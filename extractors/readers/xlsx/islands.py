"""Cuts a sheet, which is one endless grid, into the tables and lines that a person sees on it."""

import re
from collections.abc import Iterator
from itertools import pairwise

from extractors.document import Block, Paragraph, Table, Text
from extractors.patterns import lazy
from extractors.readers import shapes
from extractors.readers.sizes import MAX_TABLE_CELLS, refuse_above
from extractors.readers.xlsx.displayed import Position

_TOTAL = lazy(r"\b(?:sum|total|simultaneous|combined)\b|[Σ∑]", re.IGNORECASE)
# A label, its value and its unit.
_LIST_WIDTH = 3
_DEEPEST_CUT = 8


class _Row:
    def __init__(self, number: int, cells: dict[int, Text]) -> None:
        self.number, self.cells = number, cells
        self.texts = list(dict.fromkeys(cells.values()))
        self.values = {column for column, cell in cells.items() if shapes.is_value(cell.text)}

    @property
    def is_line(self) -> bool:
        return len(self.texts) == 1

    @property
    def is_header(self) -> bool:
        return not self.values and sum(shapes.names_unit(cell.text) for cell in self.texts) >= 2

    @property
    def is_pair(self) -> bool:
        """A label with its value, and perhaps its unit."""
        has_unit = len(self.texts) == _LIST_WIDTH and shapes.is_unit(self.texts[-1].text)
        return (len(self.texts) == 2 or has_unit) and min(self.cells) not in self.values


def sheet_blocks(cells: dict[Position, Text]) -> list[tuple[int, Block]]:
    """In reading order, each with the number of its first row."""
    rows: dict[int, dict[int, Text]] = {}
    for row, column in sorted(cells):
        rows.setdefault(row, {})[column] = cells[row, column]
    return list(_cut([_Row(number, found) for number, found in rows.items()], 0))


def _cut(rows: list[_Row], depth: int) -> Iterator[tuple[int, Block]]:
    for band in _bands(rows):
        start, end = 0, len(band)
        while start < end and band[start].is_line and not _heads_some_columns(band[start], band[start + 1 : start + 2]):
            start += 1
        while end > start and band[end - 1].is_line:
            end -= 1
        yield from map(_line, band[:start])
        sides = _sides(band[start:end]) if depth < _DEEPEST_CUT else []
        if len(sides) > 1:
            for side in sides:
                yield from _cut(side, depth + 1)
        else:
            yield from ((part[0].number, _table(part)) for part in _without_lists(band[start:end]) if part)
        yield from map(_line, band[end:])


def _bands(rows: list[_Row]) -> Iterator[list[_Row]]:
    """Cut at empty rows, unless the table goes on below them, and where a new header follows figures."""
    wide = [index for index, row in enumerate(rows) if not row.is_line]
    cuts = [0]
    for above, below in pairwise(wide):
        upper, lower = rows[above], rows[below]
        gaps = [index for index in range(above + 1, below + 1) if rows[index].number > rows[index - 1].number + 1]
        if (gaps and not _carries_on(upper, lower)) or (upper.values and lower.is_header):
            cuts.append(above + 1)
    return (rows[start:end] for start, end in pairwise([*cuts, len(rows)]))


def _carries_on(upper: _Row, lower: _Row) -> bool:
    if not lower.values:
        return False
    if len(lower.values) > 1 and not lower.is_pair:
        fits = lower.values <= upper.cells.keys() and (upper.is_header or len(lower.values & upper.values) > 1)
        return fits and 2 * len(lower.cells) > len(upper.cells)
    is_far_right = min(lower.values) > min(upper.cells) + 1
    return is_far_right and lower.values <= upper.values and bool(_TOTAL.search(lower.texts[0].text))


def _heads_some_columns(row: _Row, below: list[_Row]) -> bool:
    """A merged heading over a part of the header, unlike a title, does not start at the table's left edge."""
    return bool(below) and len(row.cells) > 1 and not below[0].is_line and min(row.cells) > min(below[0].cells)


def _sides(rows: list[_Row]) -> list[list[_Row]]:
    """Cut at empty columns, unless they only space out one table."""
    columns = sorted({column for row in rows for column in row.cells})
    cuts = [0, *(index for index in range(1, len(columns)) if columns[index] > columns[index - 1] + 1), len(columns)]
    if len(cuts) < 3:
        return [rows]
    refuse_above(len(rows) * len(columns), MAX_TABLE_CELLS, "cells in a table")
    groups: list[list[int]] = []
    for start, end in pairwise(cuts):
        if groups and not _stands_alone(_within(rows, columns[start:end]), _within(rows, groups[-1][-20:])):
            groups[-1] += columns[start:end]
        else:
            groups.append(columns[start:end])
    return [_within(rows, group) for group in groups]


def _within(rows: list[_Row], columns: list[int]) -> list[_Row]:
    parts = ((row.number, {column: row.cells[column] for column in columns if column in row.cells}) for row in rows)
    return [_Row(number, cells) for number, cells in parts if cells]


def _stands_alone(right: list[_Row], left: list[_Row]) -> bool:
    if not any(row.values for row in left) and all(row.is_line for row in left):
        return False
    figures = [row for row in right if row.values]
    if not figures:
        return all(row.is_line for row in right) and any(shapes.is_sentence(row.texts[0].text) for row in right[:1])
    has_labels = all(min(row.cells) not in row.values for row in figures)
    repeats_header = not right[0].values and right[0].texts[0].text in (cell.text for cell in left[0].texts)
    return has_labels or repeats_header or not {row.number for row in figures} <= {row.number for row in left}


def _without_lists(rows: list[_Row]) -> list[list[_Row]]:
    """Labels and values that stand directly above or below a wide table are no rows of it."""
    columns = sorted({column for row in rows for column in row.cells})
    if len(columns) <= _LIST_WIDTH + 1:
        return [rows]

    def is_listed(row: _Row) -> bool:
        is_group_heading = not row.values and len(row.cells) > len(row.texts) and not row.texts[0].text.endswith(":")
        at_left = min(row.cells) == columns[0] and max(row.values, default=0) <= columns[_LIST_WIDTH - 1]
        return row.is_line or (row.is_pair and at_left and not is_group_heading)

    inner = [
        index
        for index, row in enumerate(rows)
        if not is_listed(row) or _heads_some_columns(row, rows[index + 1 : index + 2])
    ]
    return [rows[: inner[0]], rows[inner[0] : inner[-1] + 1], rows[inner[-1] + 1 :]] if inner else [rows]


def _line(row: _Row) -> tuple[int, Block]:
    text = row.texts[0]
    return row.number, Paragraph(text, heading="\n" not in text.text and shapes.is_heading(text.text))


def _table(rows: list[_Row]) -> Block:
    if len(rows) == 1:
        return Paragraph(Text.join(rows[0].texts, " " if rows[0].texts[0].text.endswith((":", "=")) else "  "))
    # A column that only a merged cell reaches into holds nothing of its own.
    columns = sorted({at for row in rows for at, cell in row.cells.items() if row.cells.get(at - 1) is not cell})
    refuse_above(len(rows) * len(columns), MAX_TABLE_CELLS, "cells in a table")
    return Table(tuple(tuple(row.cells.get(column) or Text("") for column in columns) for row in rows))
