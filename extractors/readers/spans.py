"""Lays out the cells of a marked-up table, which carry spans instead of positions."""

from collections.abc import Sequence
from dataclasses import dataclass

from extractors.document import Block, Paragraph, Table, Text
from extractors.readers.sizes import MAX_COLUMNS, MAX_TABLE_CELLS, refuse_above


@dataclass(slots=True)
class Cell:
    blocks: list[Block]
    columns: int = 1
    rows: int = 1
    continues_above: bool = False


def table_blocks(rows: Sequence[Sequence[Cell]]) -> list[Block]:
    """The table, then any tables nested in it. A table that only frames content is unwrapped."""
    cells = [cell for row in rows for cell in row]
    nested = [block for cell in cells for block in cell.blocks if isinstance(block, Table)]
    if all(len(row) < 2 for row in rows) or (nested and all(len(row) < 3 for row in rows) and len(rows) < 3):
        return [block for cell in cells for block in cell.blocks]
    grid = _grid(rows)
    return [Table(grid), *nested] if any(cell.text for row in grid for cell in row) else list(nested)


def _text(cell: Cell) -> Text:
    return Text.join((block.text for block in cell.blocks if isinstance(block, Paragraph)), "\n")


def _grid(rows: Sequence[Sequence[Cell]]) -> tuple[tuple[Text, ...], ...]:
    grid: list[dict[int, Text]] = [{} for _ in rows]
    size = 0
    for number, row in enumerate(rows):
        column = 0
        for cell in row:
            while column in grid[number]:
                column += 1
            text = _text(cell)
            if cell.continues_above and number and not text.text:
                text = grid[number - 1].get(column, text)
            width = min(max(cell.columns, 1), MAX_COLUMNS)
            covered = grid[number : number + max(cell.rows, 1)]
            size += width * len(covered)
            refuse_above(size, MAX_TABLE_CELLS, "cells in a table")
            for positions in covered:
                positions.update(dict.fromkeys(range(column, column + width), text if text.text else Text("")))
            column += width
    width = max((max(row, default=-1) + 1 for row in grid), default=0)
    refuse_above(width * len(grid), MAX_TABLE_CELLS, "cells in a table")
    full = [[row.get(column) or Text("") for column in range(width)] for row in grid if row]
    # Word adds a grid column wherever two rows' borders differ by a hair; it holds nothing of its own.
    kept = [c for c in range(width) if not c or any(row[c].text and row[c] is not row[c - 1] for row in full)]
    kept = _without_slivers(full, kept)
    return tuple(tuple(row[column] if row[column].text else Text("") for column in kept) for row in full)


def _without_slivers(rows: Sequence[Sequence[Text]], columns: list[int]) -> list[int]:
    """Drop each column whose cells all belong to one of its neighbours."""
    kept: list[int] = []
    for position, column in enumerate(columns):
        beside = kept[-1:] + columns[position + 1 : position + 2]
        if not kept or any(row[column].text and all(row[column] is not row[other] for other in beside) for row in rows):
            kept.append(column)
    return kept
