"""Tables whose cells are set apart by tabs, pipes, box drawing, semicolons or commas."""

import csv
import re
from collections.abc import Sequence
from itertools import pairwise

from extractors.document import Table, Text
from extractors.patterns import lazy
from extractors.readers import shapes
from extractors.readers.sizes import MAX_COLUMNS, MAX_TABLE_CELLS, refuse_above
from extractors.readers.text import ragged
from extractors.readers.text.boxes import boxed_rows
from extractors.readers.text.source import SourceLine

_BARS = "|│┃║¦"
_BAR = lazy(rf"(?<!\\)[{_BARS}]")
_RULE = lazy(r"[-=+:|_~ \t\u2500-\u257f]+")
_ABSOLUTE = lazy(r"\|[EHS]\|")
_MARKER = lazy(r"[^\w\s]|\d{1,2}(?:\.\d{1,2})*[.)]?|\(?[a-z]\)|[a-z]\.")
_OTHER_STRUCTURE = lazy(r"\t|   |^#| \||^<table")
_ROW_OF_ANOTHER_KIND = lazy(r"(?:[\t|][^\t|]*+){3}")
_DECIMAL = lazy(r"-?\d{1,6}[.,]\d{1,9}")
_PADDED_SEPARATOR = lazy(r"[,;] +")
_MOST_BLANK_LINES = 3
_SEPARATORS = lazy(rf"[\t;,{_BARS}]")

# The index of the line after those looked at, and their table if they make one.
Scanned = tuple[int, Table | None]


def is_rule(raw: str) -> bool:
    """A drawn line, as opposed to a row of dashes that stand for empty cells."""
    return bool(_RULE.fullmatch(raw)) and bool(re.search(r"[-=_]{3}|[\u2500\u2501\u2550]|[|:]-+:?\|", raw))


def table_at(lines: Sequence[SourceLine], start: int) -> Scanned:
    raw = lines[start].raw
    if not _SEPARATORS.search(raw):
        return start + 1, None
    if separator := _prevailing_separator(lines, start):
        return _separated(lines, start, separator)
    if _has_bars(raw):
        return _barred(lines, start)
    if "\t" in raw.strip() or (
        raw.startswith("\t") and start + 1 < len(lines) and "\t" in lines[start + 1].raw.strip()
    ):
        return _tabbed(lines, start)
    return _separated(lines, start, ";" if ";" in raw else ",")


def _prevailing_separator(lines: Sequence[SourceLine], start: int) -> str | None:
    """A tab, bar or semicolon in one cell of a CSV file sets nothing apart, as the line below shows."""
    raw, below = lines[start].raw, lines[start + 1].raw if start + 1 < len(lines) else ""
    if any(map(_ROW_OF_ANOTHER_KIND.search, (raw, below))) or all(map(_has_other_structure, (raw, below))):
        return None
    for separator in ";,":
        if len(_fields(raw, separator)) == len(_fields(below, separator)) > 3:
            return separator if separator == ";" or raw.count(";") < 2 else None
    return None


def _has_other_structure(raw: str) -> bool:
    return bool(_OTHER_STRUCTURE.search(_PADDED_SEPARATOR.sub(",", raw.strip(" "))))


def _has_bars(raw: str) -> bool:
    return bool(_BAR.search(_ABSOLUTE.sub("", raw)))


def _bar_cells(raw: str) -> list[str]:
    hidden = _ABSOLUTE.sub(lambda match: match[0].replace("|", "\\|"), raw.strip())
    cells = _BAR.split(hidden)
    return cells[:-1] if not cells[-1] else cells


def _barred(lines: Sequence[SourceLine], start: int) -> Scanned:
    end = start
    while end < len(lines) and (_has_bars(lines[end].raw) or (is_rule(lines[end].raw))):
        end += 1
        if end + 1 < len(lines) and not lines[end].raw and _resumes(lines, end + 1):
            end += 1
    run = [line for line in lines[start:end] if line.raw]
    content = [line for line in run if not is_rule(line.raw)]
    if not content or (len(run) < 2 and not run[0].raw.lstrip().startswith(tuple(_BARS))):
        return end, None
    outer = all(line.raw.lstrip()[0] in _BARS for line in content if _BAR.sub("", line.raw).strip())
    boxed = any(re.search(r"\+[-=]|[\u2500\u2550]", line.raw) for line in run if is_rule(line.raw))
    if boxed and outer and (drawn := boxed_rows(run, is_rule)):
        return end, _table(drawn)
    rows = [[line.text(cell) for cell in _bar_cells(line.raw)[outer:]] for line in content]
    return end, _table(rows if outer else ragged.restore_dropped(rows))


def _resumes(lines: Sequence[SourceLine], index: int) -> bool:
    """Whether the line after a blank one is another data row of the table above."""
    above, below = (_bar_cells(lines[i].raw) for i in (index - 2, index))
    return len(above) == len(below) > 2 and sum(shapes.is_value(cell.strip()) for cell in below) > 1


def _tabbed(lines: Sequence[SourceLine], start: int) -> Scanned:
    rows: list[list[Text]] = []
    end = start
    while end < len(lines):
        line = lines[end]
        if "\t" in line.raw:
            rows.append([line.text(cell) for cell in line.raw.split("\t")])
        elif _interrupts_rows(lines, end):
            rows.append([line.text()])
        else:
            break
        end += 1
    filled = [[cell.text for cell in row if cell.text] for row in rows]
    if all(
        len(row) < 2 or (len(row) == 2 and _MARKER.fullmatch(row[0]) and not shapes.is_value(row[1])) for row in filled
    ):
        return end, None
    rows = ragged.with_header_restored(rows)
    return end, _table(ragged.without_padding(rows, [line.raw for line in lines[start:end]]))


def _interrupts_rows(lines: Sequence[SourceLine], index: int) -> bool:
    """Whether a blank line or a section's name lies between two data rows of one table."""
    raw = lines[index].raw
    if index + 1 >= len(lines) or shapes.is_sentence(raw) or shapes.is_caption(raw) or shapes.is_numbered_heading(raw):
        return False
    above, below = lines[index - 1].raw.split("\t"), lines[index + 1].raw.split("\t")
    values = sum(shapes.is_value(cell.strip()) for cell in below)
    return len(above) == len(below) > 2 and 2 * values >= len(below)


def _separated(lines: Sequence[SourceLine], start: int, separator: str) -> Scanned:
    rows: list[list[str]] = []
    firsts: list[SourceLine] = []
    end = index = start
    while index < len(lines) and index - end <= _MOST_BLANK_LINES:
        raw, after = _record(lines, index)
        if raw:
            cells = _fields(raw, separator)
            is_alike = len(cells) == len(rows[0]) > 3 if rows else _prevailing_separator(lines, index) == separator
            if _has_other_structure(raw) and not (is_alike and not _ROW_OF_ANOTHER_KIND.search(raw)):
                break
            if len(cells) < 2 or (rows and not _fits(cells, len(rows[0]))):
                break
            if index > end and not any(shapes.is_value(cell.strip()) for cell in cells):
                break
            rows.append(cells)
            firsts.append(lines[index])
            end = after
        index = after
    if not _is_stray_row(rows) and (not _is_table(rows) or (separator == "," and _commas_are_punctuation(rows))):
        return max(end, start + 1), None
    return end, _table([[line.text(cell) for cell in row] for line, row in zip(firsts, rows, strict=True)])


def _is_stray_row(rows: Sequence[Sequence[str]]) -> bool:
    """A row that a note has cut off from its table. As a line of text, its figures would pass for no results."""
    return len(rows) == 1 and len(rows[0]) > 4 and sum(bool(_DECIMAL.fullmatch(cell)) for cell in rows[0]) > 2


def _fits(cells: Sequence[str], width: int) -> bool:
    """A row of values may lack its last cells, or have a note after them."""
    if len(cells) == width:
        return True
    # Empty cells show that a line is a row, as no sentence has two commas together.
    return sum(not cell or shapes.is_value(cell.strip()) for cell in cells) > width / 2 and width > 3


def _record(lines: Sequence[SourceLine], index: int) -> tuple[str, int]:
    """A line, with those after it that a quoted cell runs on into, and the index of the next."""
    raw = ""
    for after, line in enumerate(lines[index : index + 6], index + 1):
        raw += line.raw
        if raw.count('"') % 2 == 0:
            return raw, after
        raw += "\n"
    return lines[index].raw, index + 1


def _fields(raw: str, separator: str) -> list[str]:
    if not 0 < raw.count(separator) < MAX_COLUMNS or len(raw) > 10_000:
        return []
    try:
        return next(csv.reader([raw], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return []


def _is_table(rows: Sequence[Sequence[str]]) -> bool:
    """Values in cells of their own, rather than statements strung along a line."""
    if len(rows) < 2 or (len(rows) == 2 == len(rows[0])):
        return False
    statements = sum(":" in cell.strip()[:-1] or "=" in cell for row in rows for cell in row)
    has_values = any(shapes.is_value(cell.strip()) for row in rows for cell in row[1:])
    return has_values and statements <= len(rows) * len(rows[0]) / 4


def _commas_are_punctuation(rows: Sequence[Sequence[str]]) -> bool:
    """Commas in sentences, or inside numbers: a real table has a header of words and rows of bare values."""
    if any(shapes.is_sentence(cell) for row in rows for cell in row if len(rows) < 4):
        return True
    inside_numbers = all(any(a[-1:].isdigit() and b[:1].isdigit() for a, b in pairwise(row)) for row in rows)
    bare = sum(any(shapes.is_number(cell.strip()) for cell in row[1:]) for row in rows)
    return inside_numbers or bare < len(rows) / 3


def _table(rows: Sequence[Sequence[Text]]) -> Table:
    rows = [row for row in rows if any(cell.text for cell in row)]
    width = max(map(ragged.filled_length, rows), default=0)
    refuse_above(width * len(rows), MAX_TABLE_CELLS, "cells in a table")
    padded = [[*row[:width], *(Text("") for _ in range(width - len(row)))] for row in rows]
    ragged.merge_across(padded)
    return Table(tuple(map(tuple, padded)))
