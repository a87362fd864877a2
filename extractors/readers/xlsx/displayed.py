"""The cells of a sheet, as Excel displays them."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from extractors.document import UNKNOWN_GLYPH, Place, Text
from extractors.patterns import lazy
from extractors.readers import glyphs
from extractors.readers.package import count, is_true, setting
from extractors.readers.sizes import MAX_TABLE_CELLS, refuse_above
from extractors.readers.xlsx import formats

_REFERENCE = lazy(r"\$?([A-Za-z]{1,3})\$?(\d{1,7})")
_ESCAPE = lazy(r"_x([0-9A-Ca-c][0-9A-Fa-f]{3})_")
_LAST_COLUMN = 16_384

# Row and column, counted from 1.
Position = tuple[int, int]


class Area(NamedTuple):
    rows: range
    columns: range

    def holds(self, at: Position) -> bool:
        return at[0] in self.rows and at[1] in self.columns


class Sheet(NamedTuple):
    """Positions do not count hidden rows and columns. A merged cell is the same Text at each of its positions."""

    cells: dict[Position, Text]
    hidden_rows: list[int]
    # The names of the cells that show no value.
    errors: list[str]
    uncalculated: list[str]


def position(reference: str) -> Position | None:
    if not (match := _REFERENCE.fullmatch(reference)):
        return None
    column = 0
    for letter in match[1].upper():
        column = column * 26 + ord(letter) - 64
    return int(match[2]), column


def area(reference: str) -> Area | None:
    first, last = position(reference.partition(":")[0]), position(reference.rpartition(":")[2])
    return Area(range(first[0], last[0] + 1), range(first[1], last[1] + 1)) if first and last else None


def cell_name(at: Position) -> str:
    row, column = at
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(65 + letter) + letters
    return f"{letters}{row}"


def shown_as(number: int, hidden: list[int]) -> int:
    """Which of the visible rows or columns this one is."""
    return number - bisect_left(hidden, number)


class CellReader:
    """Holds what the sheets of a workbook share."""

    def __init__(self, workbook: Element, strings: Element, styles: Element) -> None:
        self._strings = strings.findall("si")
        self._from_1904 = is_true(setting(workbook, "workbookPr", "date1904"))
        self._calculates_on_load = is_true(setting(workbook, "calcPr", "fullCalcOnLoad"))
        codes = formats.BUILT_IN | {
            count(code.get("numFmtId"), -1): code.get("formatCode", "") for code in styles.findall("numFmts/numFmt")
        }
        self._formats = [
            codes.get(count(xf.get("numFmtId"), 0), formats.GENERAL) for xf in styles.findall("cellXfs/xf")
        ]

    def read(self, part: Element, name: str, window: Area | None) -> Sheet:
        """Without hidden rows and columns, and without what lies outside the `window`."""
        sheet = Sheet({}, [], [], [])
        hidden_rows: set[int] = set()
        hidden_columns = _hidden_columns(part)
        merged = [found for cell in part.findall("mergeCells/mergeCell") if (found := area(cell.get("ref", "")))]
        corners = {(found.rows.start, found.columns.start) for found in merged}
        # A program that writes formulas without working them out may store 0 for each, and ask Excel to do it.
        has_stand_ins = self._calculates_on_load and all(
            cell.findtext("v") in (None, "", "0") for cell in part.iterfind("sheetData/row/c[f]")
        )

        def is_shown(at: Position) -> bool:
            return at[0] not in hidden_rows and at[1] not in hidden_columns and (not window or window.holds(at))

        for at, cell in _positioned(part, hidden_rows):
            if not is_shown(at) and at not in corners:
                continue
            if cell.find("f") is not None and (has_stand_ins or not _has_value(cell)):
                text = UNKNOWN_GLYPH
                sheet.uncalculated.append(cell_name(at))
            else:
                text = self._displayed(cell)
                if cell.get("t") == "e":
                    sheet.errors.append(cell_name(at))
            if text:
                sheet.cells[at] = Text.at(text, Place(sheet=name, cell=cell_name(at)))
        _spread(sheet.cells, merged)
        down, across = sorted(hidden_rows), sorted(hidden_columns)
        shown = {
            (shown_as(at[0], down), shown_as(at[1], across)): text for at, text in sheet.cells.items() if is_shown(at)
        }
        return sheet._replace(cells=shown, hidden_rows=down)

    def _displayed(self, cell: Element) -> str:
        style, kind, stored = count(cell.get("s"), 0), cell.get("t", "n"), cell.findtext("v") or ""
        code = self._formats[style] if style < len(self._formats) else formats.GENERAL
        if kind == "n":
            text = self._number(stored, code) if stored.strip() else ""
        elif kind == "s":
            index = count(stored, len(self._strings))
            text = _rich_text(self._strings[index]) if index < len(self._strings) else UNKNOWN_GLYPH
        elif kind == "inlineStr":
            text = "".join(map(_rich_text, cell.findall("is")))
        else:
            text = {"b": "TRUE" if stored == "1" else "FALSE", "d": stored[:10]}.get(kind, stored)
        if text and kind in ("s", "inlineStr", "str"):
            text = formats.displayed_text(text, code)
        lines = glyphs.plain(_ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)).splitlines()
        return "\n".join(" ".join(line.split()) for line in lines if line.strip())

    def _number(self, stored: str, code: str) -> str:
        try:
            value = float(stored)
        except ValueError:
            return stored
        return formats.displayed(value, code, from_1904=self._from_1904) if math.isfinite(value) else UNKNOWN_GLYPH


def _has_value(cell: Element) -> bool:
    return (
        bool(cell.findtext("v"))
        or (cell.get("t") == "str" and cell.find("v") is not None)
        or len(cell.findall("is")) > 0
    )


def _is_hidden(line: Element, size: str) -> bool:
    return is_true(line.get("hidden")) or bool(re.fullmatch(r"0(?:\.0*)?", line.get(size, "")))


def _hidden_columns(part: Element) -> set[int]:
    hidden: set[int] = set()
    for column in part.findall("cols/col")[:_LAST_COLUMN]:
        if _is_hidden(column, "width"):
            hidden.update(range(count(column.get("min"), 1), min(count(column.get("max"), 0), _LAST_COLUMN) + 1))
    return hidden


def _positioned(part: Element, hidden_rows: set[int]) -> Iterator[tuple[Position, Element]]:
    """Adds to `hidden_rows` as it goes. A row or cell that does not say where it is follows the one before."""
    number = 0
    for row in part.iterfind("sheetData/row"):
        number, column = count(row.get("r"), number + 1), 0
        if _is_hidden(row, "ht"):
            hidden_rows.add(number)
        for cell in row.iterfind("c"):
            column = (position(cell.get("r", "")) or (number, column + 1))[1]
            if len(cell):
                yield (number, column), cell


def _spread(cells: dict[Position, Text], merged: list[Area]) -> None:
    """Only over the rows and columns that are in use, since a merge may run to the end of the sheet."""
    rows, columns = ({at[axis] for at in cells} for axis in (0, 1))
    last_row, last_column = max(rows, default=0), max(columns, default=0)
    size = 0
    for found in merged:
        if text := cells.get((found.rows.start, found.columns.start)):
            down = range(found.rows.start, min(found.rows.stop, last_row + 1))
            across = range(found.columns.start, min(found.columns.stop, last_column + 1))
            size += len(down) * len(across)
            refuse_above(size, MAX_TABLE_CELLS, "cells in a table")
            cells.update(((row, column), text) for row in down for column in across)


def _rich_text(item: Element) -> str:
    parts = [item.findtext("t") or ""]
    for run in item.iterfind("r"):
        text = run.findtext("t") or ""
        if setting(run, "rPr/rFont") == "Symbol":
            text = "".join(map(glyphs.symbol, text))
        parts.append(glyphs.exponent(text) if setting(run, "rPr/vertAlign") == "superscript" else text)
    return "".join(parts)
