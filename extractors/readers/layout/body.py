"""Turns the lines under a header into rows, with wrapped, merged and section cells."""

from collections.abc import Sequence
from itertools import pairwise

from extractors.document import Text
from extractors.readers import shapes
from extractors.readers.layout import line_roles
from extractors.readers.layout.alignment import Columns, Placed
from extractors.readers.layout.spacing import Strip
from extractors.readers.layout.stacks import Piece, stack

Row = tuple[Text, ...]


def is_section(strip: Strip, columns: Columns) -> bool:
    """One phrase of words that runs across columns, or stands in the middle of the table."""
    if len(strip.phrases) > 1 or len(columns) < 2:
        return False
    phrase = strip.phrases[0]
    if shapes.is_unit(phrase.string) or shapes.is_placeholder(phrase.string):
        return False
    if phrase.is_value and not phrase.string.endswith("Hz"):
        return False
    if len(columns.overlapped(phrase)) > 1:
        return True
    whole = columns.extent()
    central = abs(phrase.centre - whole.centre) <= max(whole.width / 12, 2 * strip.em)
    return central and len(columns) > 2 and not line_roles.is_aside(phrase)


def body_rows(strips: Sequence[Strip], columns: Columns) -> list[Row]:
    placed = [columns.place(strip.phrases) for strip in strips]
    is_row = _find_rows(strips, placed)
    sections = _find_sections(strips, placed, is_row, columns)
    _widen_total_labels(placed, is_row)
    return _sectioned_rows(strips, placed, is_row, sections, len(columns), merge=True)


def list_rows(strips: Sequence[Strip], columns: Columns, sections: set[int]) -> list[Row]:
    placed = [columns.place(strip.phrases) for strip in strips]
    return _sectioned_rows(strips, placed, _find_list_rows(placed), sections, len(columns), merge=False)


def _sectioned_rows(
    strips: Sequence[Strip],
    placed: Sequence[list[Placed]],
    is_row: Sequence[bool],
    sections: set[int],
    width: int,
    *,
    merge: bool,
) -> list[Row]:
    rows: list[Row] = []
    start = 0
    for stop in [*sorted(sections), len(strips)]:
        rows += _rows(strips[start:stop], placed[start:stop], is_row[start:stop], width, merge=merge)
        if stop < len(strips):
            rows.append((strips[stop].text,) * width)
        start = stop + 1
    return rows


def _widen_total_labels(placed: Sequence[list[Placed]], is_row: Sequence[bool]) -> None:
    """A label such as `Sum` that stands in the middle of the figures covers every column before its value."""
    rows = [items for items, row in zip(placed, is_row, strict=True) if row]
    for above, items in pairwise(rows):
        label = items[0]
        among_values = any(
            item.phrase.is_value and item.first <= label.last and label.first <= item.last for item in above
        )
        follows_total = label.first > 0 and above[0].last > above[0].first
        is_total = len(items) > 1 and line_roles.is_wordy(label.phrase) and items[1].phrase.is_value
        if is_total and (follows_total or (among_values and 2 * len(items) <= len(above))):
            label.first, label.last = 0, max(items[1].first - 1, 0)


def _homes(items: Sequence[Placed]) -> set[int]:
    return {item.first for item in items}


def _neighbours(index: int, is_row: Sequence[bool]) -> list[int]:
    above = next((i for i in range(index - 1, max(index - 12, -1), -1) if is_row[i]), None)
    below = next((i for i in range(index + 1, min(index + 12, len(is_row))) if is_row[i]), None)
    return [i for i in (above, below) if i is not None]


def _find_list_rows(placed: Sequence[list[Placed]]) -> list[bool]:
    """A value with half of its label on the line above and half on the line below is a row too."""
    is_label = [False, *(len(items) == 1 and not items[0].first for items in placed), False]
    return [
        len(items) > 1 or (items[0].first > 0 and is_label[i] and is_label[i + 2]) for i, items in enumerate(placed)
    ]


def _find_rows(strips: Sequence[Strip], placed: Sequence[list[Placed]]) -> list[bool]:
    """Which lines are rows of their own. The others hold parts of cells."""
    most = max(strip.values for strip in strips)
    full = [
        2 * strip.values > most and len(strip.phrases) > 1 and not line_roles.is_remainder(strip) for strip in strips
    ]
    if all(full):
        return full
    numeric = {
        item.first for items, row in zip(placed, full, strict=True) if row for item in items if item.phrase.is_value
    }
    is_row = list(full)
    for index, items in enumerate(placed):
        if full[index] or line_roles.is_remainder(strips[index]):
            continue
        near = _neighbours(index, full)
        fills_gaps = any(not _homes(items) & _homes(placed[i]) for i in near)
        if len(items) > 1:
            is_row[index] = not fills_gaps and bool(_homes(items) & numeric)
        else:
            dangling = any(
                line_roles.dangles(item.phrase) for i in near[:1] for item in placed[i] if item.first == items[0].first
            )
            is_row[index] = not fills_gaps and not dangling and items[0].phrase.is_value and items[0].first in numeric
    return is_row


def _find_sections(
    strips: Sequence[Strip], placed: Sequence[list[Placed]], is_row: Sequence[bool], columns: Columns
) -> set[int]:
    sections = set()
    for index, strip in enumerate(strips):
        if len(strip.phrases) > 1 or not any(is_row[index + 1 : index + 5]):
            continue
        item = placed[index][0]
        beside = [other for i in _neighbours(index, is_row) for other in placed[i] if other.first == item.first]
        if is_section(strip, columns):
            in_numbers = bool(beside) and all(other.phrase.is_value for other in beside)
            off_column = (
                strip.misalignment(columns.spans[item.first]) > strip.em or columns.spans[item.first].gap(strip) > 0
            )
            if in_numbers or off_column or item.first != item.last or len(placed[index]) > 1:
                sections.add(index)
        elif item.first == 0 and not line_roles.is_remainder(strip):
            surrounded = len(beside) == len(_neighbours(index, is_row))
            leads = (
                index == 0
                or 0 in sections
                or strips[index - 1].space_to(strip) > strip.space_to(strips[index + 1]) + 0.4
            )
            over_numbers = line_roles.is_wordy(item.phrase) and all(other.phrase.is_value for other in beside)
            if surrounded and is_row[index + 1] and (leads or over_numbers):
                sections.add(index)
    return sections


def _rows(
    strips: Sequence[Strip], placed: Sequence[list[Placed]], is_row: Sequence[bool], width: int, *, merge: bool
) -> list[Row]:
    if not any(is_row):
        is_row = [True] * len(strips)
    heights = [strip.y for strip, row in zip(strips, is_row, strict=True) if row]
    pieces: list[list[Piece]] = [[] for _ in range(width)]
    spans: list[tuple[int, Placed]] = []
    row_number = -1
    for strip, items, row in zip(strips, placed, is_row, strict=True):
        row_number += row
        for item in items:
            pieces[item.first].append(Piece(item.phrase, strip.y, row_number if row else None))
            if row and item.last > item.first:
                spans.append((row_number, item))
    cells = [stack(column, heights, strips[0].em, merge=merge) for column in pieces] if strips else []
    for row_number, item in spans:
        for column in range(item.first + 1, item.last + 1):
            if not cells[column][row_number].text:
                cells[column][row_number] = cells[item.first][row_number]
    return list(zip(*cells, strict=True))
