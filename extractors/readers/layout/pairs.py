"""Lists of a label and its value, and tables without numbers."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from extractors.document import Table
from extractors.readers.layout import line_roles
from extractors.readers.layout.alignment import Columns
from extractors.readers.layout.body import list_rows
from extractors.readers.layout.spacing import BLANK, Strip


def text_tables(strips: Sequence[Strip], start: int, stop: int) -> Iterator[tuple[int, int, Table]]:
    runs: list[list[int]] = []
    for index in range(start, stop):
        if not line_roles.is_pair(strips[index]):
            continue
        near = bool(runs) and index - runs[-1][-1] <= line_roles.MOST_LINES_BETWEEN_ROWS + 1
        if near and _has_spread_value(strips[index], strips[runs[-1][-1]]):
            continue
        if (
            near
            and not line_roles.starts_over(strips, runs[-1], index)
            and _same_list(strips[runs[-1][-1] : index + 1])
        ):
            runs[-1].append(index)
        else:
            runs.append([index])
    for number, run in enumerate(runs):
        if len(run) < 2:
            continue
        ceiling = runs[number + 1][0] if number + 1 < len(runs) else stop
        end = run[-1] + 1
        while (
            end < ceiling
            and strips[end - 1].space_to(strips[end]) < BLANK
            and _is_value_line(strips[end], strips[run[-1]], strips[run[-2]])
        ):
            end += 1
        if strips[run[-1]].phrases[-1].is_value and not any(strip.values for strip in strips[run[-1] + 1 : end]):
            end = run[-1] + 1
        columns = Columns([strips[index] for index in run])
        lines = strips[run[0] : end]
        sections = {index for index, line in enumerate(lines) if _is_section(line, lines[0], strips[run[1]])}
        yield run[0], end, Table(tuple(list_rows(lines, columns, sections)))


def _same_list(stretch: Sequence[Strip]) -> bool:
    above, below = stretch[0], stretch[-1]
    if len(above.phrases) != len(below.phrases) or any(
        upper.space_to(lower) > 2.5 for upper, lower in pairwise(stretch)
    ):
        return False
    if any(one.misalignment(other) > 2 * above.em for one, other in zip(above.phrases, below.phrases, strict=True)):
        return False
    return all(
        _is_value_line(strip, above, below)
        or _is_label_line(strip, above)
        or _has_spread_value(strip, above)
        or (_is_section(strip, above, below) and upper.space_to(strip) < BLANK)
        for upper, strip in pairwise(stretch[:-1])
    )


def _has_spread_value(strip: Strip, row: Strip) -> bool:
    """A label with a value that has wide gaps in it, such as a row of check boxes."""
    if len(row.phrases) != 2 or len(strip.phrases) < 3 or strip.values or abs(strip.left - row.left) > row.em:
        return False
    return abs(strip.phrases[1].left - row.phrases[1].left) <= 2.5 * row.em


def _is_section(strip: Strip, row: Strip, other: Strip) -> bool:
    """A title centred over the next part of a list."""
    if (
        len(strip.phrases) > 1
        or len(row.phrases) > 2
        or strip.values
        or line_roles.is_apart(strip)
        or line_roles.is_prose(strip)
    ):
        return False
    flush_left = abs(row.phrases[1].left - other.phrases[1].left) <= row.em / 2
    return flush_left and strip.left > row.phrases[1].left + 2.5 * row.em and " " in strip.string


def _is_value_line(strip: Strip, row: Strip, other: Strip) -> bool:
    """Whether a line is set like the values of two rows. A centred section title is not."""
    flush_left = abs(row.phrases[1].left - other.phrases[1].left) <= row.em / 2
    offsets = (abs(strip.left - cell.left) if flush_left else strip.misalignment(cell) for cell in row.phrases[1:])
    return strip.left > row.phrases[0].right and min(offsets) <= 2.5 * row.em and not line_roles.is_apart(strip)


def _is_label_line(strip: Strip, row: Strip) -> bool:
    return strip.right < row.phrases[1].left and not line_roles.is_statement(strip) and not line_roles.is_apart(strip)
