"""A table's cells with their quantities, and the shape that they make."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property
from itertools import pairwise

from extractors import vocabulary
from extractors.document import Table, Text
from extractors.figures import Role
from extractors.labels import Label, read_label, role_of, tiers_in
from extractors.mentions.numbers import Comma, Quantity, quantities
from extractors.mentions.units import Dimension, dimension_of, units_in
from extractors.patterns import lazy

_NOTHING = lazy(r"[-–—/\\.:*…\s]{0,9}|n/?[apv]\.?|none|nil", re.I)
_ASIDE = lazy(r"\b(?:e\.?i?\.?r\.?p|of|max|peak|avg?|pk|typ|note|for|to|at|sar|g|pass|fail|excluded|exempt)\b", re.I)
_PASSES = lazy(rf"(?:{vocabulary.PASSES}|p)\W{{0,3}}", re.I)
_FAILS = lazy(rf"(?:{vocabulary.FAILS})\W{{0,3}}", re.I)
_RULE_FORMULA = lazy(r"\d\)?\s?/\s?\(?[fƒ](?![a-z])|(?<![a-z])[fƒ]\s?(?:/\s?\d|\^|0\.\d|1/2)|\d\s?R\s?\^?2|√\s?f", re.I)
_SYMBOL_WITH_UNIT = lazy(r"(?!dB|m?W\b)[^\s(\[]{1,6}\s?[(\[]")
_BODY_REGION = lazy(r"head|trunk|limbs?|whole.body", re.I)


@dataclass(frozen=True, eq=False)
class Cell:
    text: Text
    quantities: tuple[Quantity, ...]

    @cached_property
    def words(self) -> str:
        return " ".join(self.text.text.split())

    @cached_property
    def empty(self) -> bool:
        return bool(_NOTHING.fullmatch(self.words))

    @cached_property
    def numeric(self) -> bool:
        """It holds values and next to nothing else."""
        if not self.quantities:
            return False
        edges = [0, *(edge for q in self.quantities for edge in (q.start, q.stop)), len(self.text.text)]
        rest = " ".join(self.text.text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
        return not any(character.isalpha() or character == "#" for character in _ASIDE.sub("", rest))

    @cached_property
    def label(self) -> Label:
        return read_label(self.words)

    @cached_property
    def names_a_quantity(self) -> bool:
        if self.numeric or self.empty or len(self.words) > 160:
            return False
        units = units_in(self.words)
        return (
            bool(units) or role_of(self.label, None) is not Role.UNKNOWN or self.label.has("field", "mpe", "emission")
        )

    @cached_property
    def only_a_unit(self) -> bool:
        short = len(self.words) <= 12 and not _SYMBOL_WITH_UNIT.match(self.words)
        return short and bool(units_in(self.words)) and not self.label.has("ratio", "limit", "power")

    @cached_property
    def verdict(self) -> bool | None:
        if _PASSES.fullmatch(self.words):
            return True
        return False if _FAILS.fullmatch(self.words) else None


Row = Sequence[Cell]
Grid = Sequence[Row]


class Shape(Enum):
    ROWS = auto()  # a row per transmitter
    COLUMNS = auto()  # a column per transmitter
    LIST = auto()  # labels and values, or no structure that is recognised
    LOOKUP = auto()  # a rule's thresholds by frequency and distance
    RULE = auto()  # a quoted table of limits


def blank() -> Cell:
    return Cell(Text(""), ())


def grid_of(table: Table, comma: Comma) -> Grid:
    cells: dict[Text, Cell] = {}
    for row in table.rows:
        for text in row:
            if text not in cells:
                cells[text] = Cell(text, tuple(quantities(text.text, comma)))
    return [[cells[text] for text in row] for row in table.rows if any(text.text.strip() for text in row)]


def filled(row: Row) -> list[Cell]:
    return [cell for cell in dict.fromkeys(row) if not cell.empty]


def is_data(row: Row) -> bool:
    cells = filled(row)
    numbers = sum(cell.numeric for cell in cells)
    return numbers > 0 and numbers >= sum(cell.names_a_quantity for cell in cells)


def shape_of(grid: Grid) -> Shape:
    if _is_lookup(grid):
        return Shape.LOOKUP
    if _is_rule(grid):
        return Shape.RULE
    named_rows = sum(row[0].names_a_quantity and bool(row[-1].quantities) for row in grid)
    if len(grid[0]) == 2 and named_rows >= 2:
        return Shape.LIST
    first_data = next((index for index, row in enumerate(grid) if is_data(row)), len(grid))
    body = [row for row in grid[first_data:] if is_data(row)]
    headed = {
        index
        for row in grid[:first_data]
        if len(filled(row)) > 1
        for index, cell in enumerate(row)
        if cell.names_a_quantity and any(data[index].numeric for data in body)
    }
    labelled = [row for row in grid if _labelled_values(row)]
    in_columns = sum(_labelled_values(row) > 1 for row in labelled)
    header_units = any(units_in(cell.words) for row in grid[:first_data] for cell in row)
    if in_columns >= 2 and len(labelled) == len(body) and not header_units:
        return Shape.COLUMNS
    if headed and (len(headed) > 1 or len(labelled) < 2) and len(labelled) <= max(len(headed), len(body) / 2):
        return Shape.ROWS
    return Shape.COLUMNS if in_columns >= 2 else Shape.LIST


def _labelled_values(row: Row) -> int:
    """How many values follow the row's label, if it names a quantity and no other label comes between them."""
    cells = filled(row)
    first = next((index for index, cell in enumerate(cells) if cell.numeric), 0)
    if not any(cell.names_a_quantity for cell in cells[:first]):
        return 0
    units = {cell.words for cell in cells[first:] if cell.only_a_unit}
    if len(units) > 1 or any(cell.names_a_quantity and not cell.only_a_unit for cell in cells[first:-1]):
        return 1
    return sum(cell.numeric for cell in cells)


def _is_rule(grid: Grid) -> bool:
    formulas = sum(any(len(cell.words) < 30 and _RULE_FORMULA.search(cell.words) for cell in row) for row in grid)
    # The tier may have a column before the frequency ranges.
    firsts = (row[1 if len(row) > 1 and tiers_in(row[0].words) else 0] for row in grid)
    ranges = [q for cell in firsts for q in cell.quantities[:1] if q.upper]
    adjoining = sum(low.upper == high.number for low, high in pairwise(ranges))
    wide = sum(q.upper is not None and q.upper >= 4 * q.number for q in ranges)
    if (formulas and (wide or adjoining)) or (adjoining >= 2 and wide) or wide >= 2:
        return True
    heading = " ".join(cell.label.text for row in grid[:3] for cell in filled(row))
    if any(words in heading for words in ("averaging time", "reference period")) or (
        wide and "power density" in heading and "gain" not in heading
    ):
        return True
    body = [row for row in grid if is_data(row)]
    by_body_region = [row for row in body if any(_BODY_REGION.search(c.words) or tiers_in(c.words) for c in row)]
    return (
        len(body) >= 2
        and len(by_body_region) == len(body)
        and all(sum(c.numeric for c in filled(r)) == 1 for r in body)
    )


def apart_from_rules(grid: Grid) -> list[Grid]:
    """In text, results may follow a quoted table of limits with nothing between."""
    if not _is_rule(grid):
        return [grid]
    starts = [
        index
        for index in range(2, len(grid))
        if any(cell.numeric for cell in grid[index - 1])
        and not any(cell.numeric for cell in grid[index])
        and sum(cell.names_a_quantity for cell in filled(grid[index])) >= 2
    ]
    parts = [grid[start:end] for start, end in pairwise([0, *starts, len(grid)])]
    has_results = any(
        not _is_rule(part) and any(cell.label.has("eirp", "gain", "distance") for cell in part[0]) for part in parts
    )
    return parts if has_results else [grid]


def distance_steps(row: Row) -> dict[int, Quantity]:
    """The columns of a row that counts up in steps of 5 or 10, as the distances of a look-up table do."""
    steps = {
        index: cell.quantities[-1]
        for index, cell in enumerate(row)
        if len(cell.quantities) == 1 and dimension_of(cell.quantities[0].unit) in (None, Dimension.LENGTH)
    }
    rises = [high.number - low.number for low, high in pairwise(steps.values())]
    return steps if len(rises) >= 3 and set(rises) <= {5, 10} else {}


def _is_lookup(grid: Grid) -> bool:
    text = " ".join(cell.words for row in grid[:4] for cell in filled(row))
    return "mm" in text and "Hz" in text and any(distance_steps(row) for row in grid[:3])


def transposed(grid: Grid) -> Grid:
    """Turn a column per transmitter into a row per transmitter, with labels and units as the header."""
    columns = [list(column) for column in zip(*grid, strict=True)]
    labelled = [index for index, row in enumerate(grid) if _labelled_values(row)]
    holds_values = [any(column[index].numeric for index in labelled) for column in columns]
    if not any(holds_values):
        return []
    first = holds_values.index(True)
    for column, beside, values in zip(columns[first:], columns[first + 1 :], holds_values[first:], strict=False):
        # A name centred over a value and its unit may fall to the unit's column.
        if values and column[0].empty and not beside[0].only_a_unit and any(cell.only_a_unit for cell in beside):
            column[0], beside[0] = beside[0], column[0]
    units = [c for c, values in zip(columns[first:], holds_values[first:], strict=True) if not values]
    header = columns[:first] + [column for column in units if any(cell.only_a_unit for cell in column)]
    return header + [column for column, values in zip(columns, holds_values, strict=True) if values]


def with_units_of_rows(header: Grid, body: Grid) -> Grid:
    """A column headed "Unit" gives each row's unit to the result and the limit beside it."""
    headings = [read_label(" ".join(cell.words for cell in filled(stack))) for stack in zip(*header, strict=True)]
    at = next((index for index, label in enumerate(headings) if label.text in ("unit", "units")), None)
    bare = [
        index
        for index, label in enumerate(headings)
        if label.has("density", "limit", "mpe", "result") and not (label.has("ratio") or units_in(label.text))
    ]
    if at is None or not bare:
        return body
    rows = [list(row) for row in body]
    for row in rows:
        for index in bare if row[at].only_a_unit else ():
            if row[index].numeric and len(row[index].quantities) == 1 and not row[index].quantities[0].unit:
                quantity = replace(row[index].quantities[0], unit=units_in(row[at].words)[0])
                row[index] = Cell(row[index].text, (quantity,))
    return rows


def realigned(row: Row, model: Row, width: int) -> Row:
    """Undo what converters do to a row: a tolerance or a range split into cells, or a merged first cell dropped."""
    cells = list(row)
    for index in range(len(cells) - 1, 0, -1):
        split = cells[index].words.startswith("±") and cells[index - 1].numeric
        if split and not all(cell.empty for cell in cells[width:]):
            text = Text.join([cells[index - 1].text, cells[index].text])
            cells[index - 1 : index + 1] = [Cell(text, tuple(quantities(text.text)))]
            cells.append(blank())
    for index in range(len(cells) - 2, 0, -1):
        split = cells[index].words in ("~", "-", "–", "to") and cells[index - 1].numeric and cells[index + 1].numeric
        if split and sum(not cell.empty for cell in cells[width:]) >= 2:
            text = Text.join(cell.text for cell in cells[index - 1 : index + 2])
            cells[index - 1 : index + 2] = [Cell(text, tuple(quantities(text.text)))]
            cells += (blank(), blank())
    pattern = [cell.numeric for cell in model[:width]]
    spare = next((n for n, cell in enumerate(reversed(cells[:width])) if cell.words), 0)
    if spare and cells[0].numeric != pattern[0]:
        shifted = [*(blank() for _ in range(spare)), *cells][: len(cells)]
        if [cell.numeric for cell in shifted[spare:width]] == pattern[spare:]:
            return shifted
    return cells
