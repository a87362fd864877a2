"""A table's cells with their numbers, and the ways to turn or mend its rows."""

import re
from collections.abc import Sequence

from extractors.document import Text
from extractors.frozen import cached_property, frozen
from extractors.lexicon import Label, read_label, vocabulary
from extractors.mentions import Marked
from extractors.mentions.numbers import Quantity
from extractors.mentions.unit_words import Dimension, dimension_of, units_in
from extractors.patterns import lazy

# The topics by which a heading names a figure of the evaluation.
QUANTITIES = (
    "frequency", "power", "eirp", "erp", "tolerance", "loss", "duty", "gain", "max_gain", "antennas", "emission",
    "field", "range", "distance", "safe", "near_field", "density", "mpe", "limit", "sar_index", "sar", "ratio",
    "ratio_limit", "sum", "margin",
)  # fmt: skip
_NOTHING = lazy(r"[-–—/\\.:*…\s]{0,9}|n/?[apv]\.?|none|nil", re.I)
_ASIDE = lazy(r"\b(?:e\.?i?\.?r\.?p|of|max|peak|avg?|pk|typ|note|for|to|at|sar|g|pass|fail|excluded|exempt)\b", re.I)
# A value may trail off into a remark: "915 (CH32)", "0.05 < limit", "3.2 [PCB]".
_REMARK = lazy(r"[(\[][^()\[\]]{1,40}[)\]]|[<≤].{1,30}$|[#*†][\w\s]{0,8}$|\^\w{1,2}$|note\s?\d$", re.I)
_SYMBOL_WITH_UNIT = lazy(r"(?!dB|m?W\b)[^\s(\[]{1,6}\s?[(\[]")
_CRITERION = lazy(r"[<≤]=? ?1(?:\.0{1,3})? ?\??")
LONGEST_HEADING = 160


@frozen(eq=False, slots=False)
class Cell:
    marked: Marked

    @cached_property
    def words(self) -> str:
        return self.marked.words

    @cached_property
    def quantities(self) -> tuple[Quantity, ...]:
        return self.marked.quantities

    @cached_property
    def empty(self) -> bool:
        return bool(_NOTHING.fullmatch(self.words))

    @cached_property
    def numeric(self) -> bool:
        """It holds values and next to nothing else."""
        if not self.quantities:
            return False
        text = self.marked.text.text
        if self.quantities[0].start == 0 and self.quantities[0].stop == len(text):
            return True
        edges = [0, *(edge for q in self.quantities for edge in (q.start, q.stop)), len(text)]
        lead, *gaps = (text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True))
        rest = f"{lead} {_REMARK.sub('', ' '.join(' '.join(gaps).split()))}"
        return not any(character.isalpha() for character in _ASIDE.sub("", _without_channel(rest)))

    @cached_property
    def label(self) -> Label:
        return read_label(self.words)

    @cached_property
    def names_a_quantity(self) -> bool:
        if self.numeric or self.empty or len(self.words) > LONGEST_HEADING:
            return False
        return bool(set(units_in(self.words)) - {"other"}) or self.label.has(*QUANTITIES)

    @cached_property
    def only_a_unit(self) -> bool:
        short = len(self.words) <= 12 and not _SYMBOL_WITH_UNIT.match(self.words)
        return short and bool(units_in(self.words)) and not self.label.has("ratio", "limit", "power")

    @cached_property
    def verdict(self) -> bool | None:
        said = vocabulary("verdict").whole(self.words) if len(self.words) < 20 and not self.quantities else None
        return None if said is None else said == "pass"


def _without_channel(words: str) -> str:
    return re.sub(r"(?i)\b(?:ch(?:annel)?\.?\s?\d{1,6}|low|mid(?:dle)?|high)\b", "", words)


Row = Sequence[Cell]
Grid = Sequence[Row]


def cell_of(words: str = "") -> Cell:
    return Cell(Marked(Text(words)))


def filled(row: Row) -> list[Cell]:
    return [cell for cell in dict.fromkeys(row) if not cell.empty]


def has_values(row: Row) -> bool:
    return any(cell.numeric for cell in row)


def is_data(row: Row) -> bool:
    cells = filled(row)
    numbers = sum(cell.numeric and not _CRITERION.fullmatch(cell.words) for cell in cells)
    return numbers > 0 and numbers >= sum(cell.names_a_quantity for cell in cells)


def is_header(row: Row) -> bool:
    return not is_data(row) and sum(cell.names_a_quantity for cell in filled(row)) >= 2


def parts_of(grid: Grid) -> list[Grid]:
    """A table may start again under a new header. A title directly above that goes with it."""
    parts: list[list[Row]] = [[]]
    has_data = False
    for row in grid:
        if has_data and not has_values(row) and is_header(row) and not _ends_in_a_colon(row):
            above = parts[-1][-1]
            parts.append([parts[-1].pop()] if len(filled(above)) == 1 and not has_values(above) else [])
            has_data = False
        parts[-1].append(row)
        has_data = has_data or (is_data(row) and len(row) > 2)
    return list(parts)


def _ends_in_a_colon(row: Row) -> bool:
    return filled(row)[0].words.endswith(":")


def labelled_values(row: Row) -> int:
    """How many values follow the row's label, if it names a quantity and no other label comes between them."""
    cells = filled(row)
    first = next((index for index, cell in enumerate(cells) if cell.numeric), 0)
    if not any(cell.names_a_quantity for cell in cells[:first]):
        return 0
    units = {cell.words for cell in cells[first:] if cell.only_a_unit}
    own = {
        dimension_of(u) is Dimension.FREQUENCY or u for c in cells[first:] if c.numeric and (u := c.quantities[0].unit)
    }
    if (
        len(units) > 1
        or (len(own) > 1 and len(cells) - first <= 3)
        or any(cell.names_a_quantity and not cell.only_a_unit for cell in cells[first:-1])
    ):
        return 1
    return sum(cell.numeric for cell in cells)


def transposed(grid: Grid) -> Grid:
    """Turn a column per transmitter into a row per transmitter, with labels and units as the header."""
    columns = [list(column) for column in zip(*grid, strict=True)]
    labelled = [index for index, row in enumerate(grid) if labelled_values(row)]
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


def realigned(row: Row, model: Row, width: int) -> Row:
    """Undo what converters do to a row: a tolerance or a range split into cells, or a merged first cell dropped."""
    cells = list(row)
    for index in range(len(cells) - 1, 0, -1) if len(cells) > width else ():
        overflow = sum(not cell.empty for cell in cells[width:])
        if overflow and cells[index].words.startswith("±") and cells[index - 1].numeric:
            cells[index - 1 :] = [_joined(cells[index - 1 : index + 1]), *cells[index + 1 :], cell_of()]
        elif overflow > 1 and cells[index].words in ("~", "-", "–", "to") and cells[index - 1].numeric:
            cells[index - 1 :] = [_joined(cells[index - 1 : index + 2]), *cells[index + 2 :], cell_of(), cell_of()]
            del cells[len(row) :]
    pattern = [cell.numeric for cell in model[:width]]
    spare = next((n for n, cell in enumerate(reversed(cells[:width])) if cell.words), 0)
    if spare and cells[0].numeric != pattern[0]:
        shifted = [*(cell_of() for _ in range(spare)), *cells][: len(cells)]
        if [cell.numeric for cell in shifted[spare:width]] == pattern[spare:]:
            return shifted
    return cells


def _joined(cells: Row) -> Cell:
    return Cell(Marked.join(cell.marked for cell in cells))
