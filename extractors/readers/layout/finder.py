"""Finds the runs of data lines on a page, which are its tables."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from extractors.document import Table
from extractors.readers.layout import line_roles
from extractors.readers.layout.pairs import text_tables
from extractors.readers.layout.spacing import BLANK, Strip

_LONGEST_BREAK = 4.5  # ems of white space inside a table


def find_tables(strips: Sequence[Strip]) -> Iterator[tuple[int, int, Table]]:
    """Each table with the range of lines that it takes, in order."""
    done = 0
    for start, end, table in _numeric_tables(strips):
        yield from text_tables(strips, done, start)
        yield start, end, table
        done = end
    yield from text_tables(strips, done, len(strips))


def _numeric_tables(strips: Sequence[Strip]) -> Iterator[tuple[int, int, Table]]:
    if runs := [run for run in _runs(strips) if any(_is_wide(strips[index]) for index in run)]:
        # Most PDFs rule their tables, and start sooner without it.
        from extractors.readers.layout.tabling import tables_of

        yield from tables_of(strips, runs)


def _is_wide(strip: Strip) -> bool:
    return len(strip.phrases) > 2 or strip.values > 1


def _runs(strips: Sequence[Strip]) -> list[list[int]]:
    """Data lines that follow each other in the same columns."""
    runs: list[list[int]] = []
    widest: Strip | None = None
    for index, strip in enumerate(strips):
        if not line_roles.is_data(strip):
            continue
        near = bool(runs) and index - runs[-1][-1] <= line_roles.MOST_LINES_BETWEEN_ROWS + 1
        if (
            widest
            and near
            and not line_roles.starts_over(strips, runs[-1], index)
            and _continues(strips[runs[-1][-1] : index + 1], widest)
        ):
            runs[-1].append(index)
            widest = max(widest, strip, key=lambda row: (len(row.phrases), row.values))
        else:
            runs.append([index])
            widest = strip
    return runs


def _continues(stretch: Sequence[Strip], widest: Strip) -> bool:
    """Whether the last line of `stretch` is in the same table as the first."""
    between, row = stretch[1:-1], stretch[-1]
    if any(above.space_to(below) > _LONGEST_BREAK for above, below in pairwise(stretch)):
        return False
    for above, strip in zip(stretch, between, strict=False):
        if line_roles.is_apart(strip) or line_roles.is_prose(strip):
            return False
        if line_roles.is_statement(strip) and (len(between) > 1 or len(strip.phrases) > 1 or not _is_wide(widest)):
            return False
        if line_roles.heads(strip, widest) or line_roles.heads(strip, row):
            set_off = above.space_to(strip) >= BLANK > strip.space_to(row) or len(strip.phrases) != len(row.phrases)
            if set_off or line_roles.unit_labels(strip) or not _aligned(strip, widest):
                return False
    starts_anew = line_roles.heads(row, widest) and stretch[-2].space_to(row) >= BLANK
    if not between and stretch[0].space_to(row) < BLANK and not line_roles.heads(row, widest):
        return _is_wide(widest) or not _is_wide(row) or _aligned(row, widest)
    if widest.values > 3 and row.values > 1.5 * widest.values:
        return False
    if any(len(strip.phrases) > 1 for strip in between) and not _values_line_up(row, widest):
        return False
    # As many cells in other places: the same table, perhaps, but set anew, as after a page break.
    if len(row.phrases) == len(widest.phrases) > 4 and not _pairs_off(row, widest):
        return False
    return _aligned(row, widest) and not starts_anew


def _pairs_off(one: Strip, other: Strip) -> bool:
    return all(a.gap(b) < 2.5 * one.em for a, b in zip(one.phrases, other.phrases, strict=True))


def _aligned(one: Strip, other: Strip) -> bool:
    few, many = sorted((one.phrases, other.phrases), key=len)
    slack = one.em * (2.5 if len(few) == len(many) else 1)
    if len(few) == len(many) and _pairs_off(one, other):
        return True
    homes = {min(many, key=phrase.gap) for phrase in few if phrase.near(many, slack)}
    all_clear = not any(phrase.near(many) for phrase in few)
    return len(homes) >= 0.65 * len(few) or (all_clear and len(few) < len(many) / 2)


def _values_line_up(one: Strip, other: Strip) -> bool:
    few, many = sorted(([phrase for phrase in strip.phrases if phrase.is_value] for strip in (one, other)), key=len)
    return sum(phrase.near(many, one.em) for phrase in few) > len(few) / 2
