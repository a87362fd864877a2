"""Reads a grid as labels with their values: a form, or a row for each quantity."""

from collections.abc import Iterator
from itertools import pairwise

from extractors.document import Text
from extractors.figures import Context
from extractors.mentions import Marked
from extractors.mentions.unit_words import units_in
from extractors.propose.grid import Cell, Grid, Row, filled, is_data
from extractors.propose.outline import narrowed


def as_line(cells: list[Cell]) -> Marked:
    parts = [cell.marked for cell in cells]
    if len(cells) > 1 and not cells[0].numeric:
        # A unit may have a cell before the value.
        if len(cells) > 2 and cells[1].only_a_unit and cells[2].numeric:
            parts[1:3] = parts[2], parts[1]
        parts[0] = _as_label(parts[0])
    return Marked.join(parts, "  ")


def _as_label(marked: Marked) -> Marked:
    """A label's line breaks are only wrapping."""
    words = marked.text.text.replace("\n", " ").rstrip(" :=")
    return Marked(Text(f"{words}:", marked.text.runs), marked.quantities, marked.mentions)


def listed_lines(grid: Grid, outer: Context) -> Iterator[tuple[Marked, Context]]:
    context = outer
    done: set[Cell] = set()
    for row in grid:
        cells = filled(row)
        if len(cells) == 1:
            context = narrowed(outer, cells[0].words)
        # A label that covers several rows speaks for each; a number is read once.
        cells = [
            Cell(Marked(cell.marked.text)) if cell in done else cell
            for cell in cells
            if not (cell in done and cell.numeric)
        ]
        done.update(row)
        # A form may have two labels with their values on a line.
        starts = [i for i in range(2, len(cells) - 1) if cells[i - 1].numeric and cells[i + 1].numeric]
        starts = [
            i
            for i in starts
            if cells[i].names_a_quantity and (not cells[i].only_a_unit or _has_another_unit(cells[i - 2], cells[i]))
        ]
        yield from ((as_line(cells[start:end]), context) for start, end in pairwise([0, *starts, len(cells)]) if cells)


def _has_another_unit(label: Cell, unit: Cell) -> bool:
    units = units_in(label.words)
    return bool(units) and not label.only_a_unit and units_in(unit.words)[0] not in units


def _top(grid: Grid) -> int:
    """The row directly above the first values."""
    return max(0, next((index for index, row in enumerate(grid) if is_data(row)), 0) - 1)


def is_crossed(grid: Grid) -> bool:
    """Whether each row names a quantity, and the columns are its result, its limit and their ratio."""
    heads, body = grid[_top(grid)], [row for row in grid if is_data(row)]
    valued = [head for index, head in enumerate(heads) if any(row[index].numeric for row in body)]
    if is_data(heads) or len(valued) < 2 or any(set(units_in(head.words)) - {"%"} for head in valued):
        return False
    limits = [head for head in valued if head.label.has("limit") and not head.label.has("ratio")]
    compare = all(head.label.has("limit", "result", "ratio", "margin") for head in valued)
    return compare and 0 < len(limits) < len(valued) and any(map(_names_an_exposure, body))


def _names_an_exposure(row: Row) -> bool:
    has_unit = any(cell.quantities[-1].unit if cell.numeric else units_in(cell.words) for cell in filled(row))
    return has_unit and row[0].label.has("density", "field", "power", "eirp", "erp")


def crossed_lines(grid: Grid) -> Iterator[Marked]:
    """A label and value line for each cell."""
    top = _top(grid)
    yield from (
        cell.marked for cell in dict.fromkeys(c for row in grid[:top] for c in filled(row)) if cell not in grid[top]
    )
    yield from (head.marked for head in filled(grid[top]) if head.quantities)
    for row in grid[top + 1 :]:
        unit = next((cell.words for cell in row[1:] if cell.only_a_unit and not cell.numeric), "")
        if not is_data(row):
            yield Marked.join((cell.marked for cell in filled(row)), "  ")
            continue
        yield row[0].marked
        for head, cell in zip(grid[top], row, strict=True):
            if cell.numeric:
                relative = head.label.has("ratio", "margin")
                label = Marked(Text(f"{head.words}:" if relative else f"{head.words} {row[0].words}:"))
                after = "" if cell.quantities[-1].unit else "%" if "%" in head.words else "" if relative else unit
                yield Marked.join([label, cell.marked, Marked(Text(after))])
