"""The statements of a table. In a radio report a header may come again, and a row may have a label of its own."""

from collections.abc import Iterator, Sequence

from extractors.document import Table, Text
from extractors.facts.stated import (
    LONG_CELL,
    Frequency,
    Setting,
    Statement,
    TableId,
    in_words,
    named_frequencies,
    sentences_of,
)
from extractors.facts.words import port_in, without_ports
from extractors.frozen import cached_property, frozen, replace
from extractors.lexicon import read_label
from extractors.mentions import Marked, mark, quote_of
from extractors.mentions.numbers import Comma
from extractors.mentions.unit_words import Dimension, dimension_of, units_in
from extractors.patterns import lazy

_MEASURES = frozenset({Dimension.POWER, Dimension.GAIN, Dimension.E_FIELD})
_LEVELS = _MEASURES | {Dimension.DECIBEL}
_ROW_UNITS = _LEVELS | {Dimension.PERCENT, Dimension.FREQUENCY}
_QUANTITIES = ("power", "eirp", "erp", "gain", "frequency", "limit", "field", "margin")
_WORD = lazy(r"[^\W\d_]{2}")
_LONGEST_UNIT, _LONGEST_VALUE = 8, 16
_DEEPEST_HEADER = 4


@frozen(eq=False, slots=False)
class _Cell:
    marked: Marked

    @property
    def words(self) -> str:
        return self.marked.words

    @cached_property
    def is_value(self) -> bool:
        """It holds numbers, and no word besides their units."""
        text, found = self.marked.text.text, self.marked.quantities
        edges = [0, *(edge for quantity in found for edge in (quantity.start, quantity.stop)), len(text)]
        return bool(found) and not any(_WORD.search(text, *gap) for gap in zip(edges[::2], edges[1::2], strict=True))

    @cached_property
    def unit(self) -> str | None:
        """The unit that it gives to other cells."""
        units = [] if self.is_value or len(self.words) > LONG_CELL else units_in(self.words)
        return next((unit for unit in units if dimension_of(unit) in _MEASURES), next(iter(units), None))

    @cached_property
    def is_unit(self) -> bool:
        return len(self.words) <= _LONGEST_UNIT and self.unit is not None

    @cached_property
    def is_label(self) -> bool:
        """It names a quantity, and does not go on to give it."""
        gives = any(dimension_of(quantity.unit) in _MEASURES for quantity in self.marked.quantities)
        if self.is_value or gives or not 2 < len(self.words) <= LONG_CELL:
            return False
        return dimension_of(self.unit) in _ROW_UNITS or read_label(self.words).has(*_QUANTITIES)


_Row = Sequence[_Cell]


class TableWalk:
    def __init__(self, number: TableId, setting: Setting, comma: Comma) -> None:
        self._number, self._comma = number, comma
        self.setting = setting
        self._header: list[_Row] = []
        self._across: dict[int, tuple[Frequency, ...]] = {}
        self._in_body = False
        self._names_above = ""

    def run_on_from(self, above: "TableWalk", table: Table) -> None:
        """Take the header of the table just above. In text, the names on the left may be cut into other columns."""
        first = [_Cell(mark(text, self._comma)) for text in table.rows[0]]
        if not above._header or not any(cell.is_value for cell in first) or sum(cell.is_label for cell in first) > 1:
            return
        shift = len(first) - len(above._header[0])
        if shift and any(_is_limit(cell.words) for row in above._header for cell in row):
            return
        blanks = [_Cell(Marked(Text(""))) for _ in range(shift)]
        self._header = [[*blanks, *row][-len(first) :] for row in above._header]
        self._across = {index + shift: found for index, found in above._across.items()}
        self.setting, self._in_body = above.setting, True

    def walk(self, table: Table) -> Iterator[Statement]:
        cells: dict[Text, _Cell] = {}
        for texts in table.rows:
            row = [cells.get(text) or cells.setdefault(text, _Cell(mark(text, self._comma))) for text in texts]
            filled = _filled(row)
            found = list(self._in_row(row, filled)) if any(cell.marked.quantities for cell in filled) else []
            yield from found
            if any(cell.is_value for cell in filled) and any(_is_level(statement, row) for statement in found):
                self._in_body, self._names_above = True, found[-1].names
            elif len(filled) == 1 and not filled[0].is_value:
                above = replace(self.setting, frequencies=()) if self._in_body else self.setting
                self.setting = above.under(filled[0].marked)
            elif filled:
                self._take_as_header(row, filled, found)

    def _take_as_header(self, row: _Row, filled: list[_Cell], found: list[Statement]) -> None:
        if self._in_body and any(cell.is_label for cell in filled):
            self._header, self._across, self._in_body = [], {}, False
        if not _heads_columns(filled):
            # "Test mode | 802.11b" above the columns.
            if not self._in_body and read_label(filled[0].words).has("name", "channel"):
                self.setting = self.setting.captioned(filled[1].words[:LONG_CELL] if filled[1:] else "")
            return
        labelled = {s.mention.source: s for s in found if s.row and dimension_of(s.unit) is Dimension.FREQUENCY}
        for index, cell in enumerate(row):
            if value := labelled.get(cell.marked.text):
                self._across[index] = (Frequency(value.quantity.number, value.quantity.upper, value.unit or ""),)
            elif named := named_frequencies(cell.marked.quantities):
                self._across[index] = named
        if not self._in_body:
            self._header = [*self._header[1 - _DEEPEST_HEADER :], row]

    def _in_row(self, row: _Row, filled: list[_Cell]) -> Iterator[Statement]:
        stacks = [
            [cell for cell in _filled([above[index] for above in self._header]) if not cell.is_value]
            for index in range(len(row))
        ]
        shared = {
            "header": " ".join(dict.fromkeys(cell.words for stack in stacks for cell in stack)),
            "quote": quote_of(" | ".join(cell.words for cell in filled)),
        }
        down = tuple(found for cell in filled for found in _frequency_under(cell, stacks[row.index(cell)]))
        unit_cell = next((cell.unit for cell in filled[1:] if cell.is_unit), None)
        label: _Cell | None = None
        for cell in filled:
            index = row.index(cell)
            if not cell.marked.quantities:
                label = _label_after(cell, label, filled)
                continue
            others = [other for other in filled if other not in (cell, label) and not other.is_value]
            if label and dimension_of(unit := label.unit or unit_cell) in _ROW_UNITS:
                column = " ".join(above.words for above in stacks[index] if not above.unit or _is_limit(above.words))
            else:
                column, unit = self._column(cell, stacks[index], stacks)
            names = " ".join(other.words for other in others if len(other.words) <= LONG_CELL)
            frequencies = (
                down
                or self._across.get(index)
                or named_frequencies(quantity for other in others for quantity in other.marked.quantities)
                or next(iter(self._across.values()), ())
            )
            for value in (value for part in self._parts(cell) for value in in_words(part, self.setting)):
                is_bare = cell.is_value or (len(cell.words) <= _LONGEST_VALUE and value.quantity.step < 1)
                yield replace(
                    value,
                    unit=value.unit or (unit if is_bare else None),
                    quote=value.quote if len(cell.words) > LONG_CELL else shared["quote"],
                    row=label.words if label else "",
                    names=names
                    or (self._names_above if self._in_body and self._header and (label or not row[0].words) else ""),
                    column=column,
                    header=shared["header"],
                    frequencies=value.frequencies or frequencies,
                    table=self._number,
                )
            label = _label_after(cell, label, filled)

    def _parts(self, cell: _Cell) -> list[Marked]:
        if len(cell.words) <= LONG_CELL or not cell.marked.quantities:
            return [cell.marked]
        return sentences_of(cell.marked)

    def _column(self, cell: _Cell, stack: list[_Cell], stacks: list[list[_Cell]]) -> tuple[str, str | None]:
        """A column's heading and unit. In text, a heading that is centred over several columns stands above one."""
        words = " ".join(above.words for above in stack)
        if unit := next((above.unit for above in reversed(stack) if above.unit and above.unit != "other"), None):
            return words, unit
        label = read_label(words)
        if label.has("frequency") and not label.has("index"):
            return words, "MHz"
        is_level = cell.is_value and cell.marked.quantities[0].step < 1
        if not is_level or label.has("duty", "time", "ratio", "gain", "bandwidth") or "/" in words:
            return words, None
        titles = (*(above.words for other in stacks for above in other if above.unit), self.setting.caption)
        for title in titles:
            unit = next((unit for unit in units_in(title) if dimension_of(unit) in _MEASURES), None)
            if unit and not _is_limit(title):
                return f"{without_ports(title) if port_in(words) else title} {words}".strip(), unit
        return words, None


def _filled(row: _Row) -> list[_Cell]:
    return [cell for cell in dict.fromkeys(row) if cell.words]


def _label_after(cell: _Cell, label: _Cell | None, filled: list[_Cell]) -> _Cell | None:
    """The label that holds for the rest of the row."""
    if cell.is_label and not (label and cell.is_unit):
        return cell
    starts_a_pair = cell.words.endswith(":") and not cell.marked.quantities and len(filled) % 2 == 0
    return None if starts_a_pair else label


def _is_limit(words: str) -> bool:
    return read_label(words).has("limit")


def _is_level(statement: Statement, row: _Row) -> bool:
    """Whole numbers after "Mode" or "Channel" only name the columns."""
    if dimension_of(statement.unit) not in _LEVELS:
        return False
    is_numbering = not row[0].marked.quantities and read_label(row[0].words).has("channel", "name")
    return statement.quantity.step < 1 or not is_numbering


def _heads_columns(filled: list[_Cell]) -> bool:
    """Otherwise the row is a label with its value."""
    if (
        (":" in filled[0].words and len(filled) == 2)
        or filled[0].words.endswith(":")
        or any(len(cell.words) > LONG_CELL for cell in filled)
    ):
        return False
    return len(filled) > 2 or (filled[-1].is_label and not filled[-1].marked.quantities)


def _frequency_under(cell: _Cell, stack: list[_Cell]) -> tuple[Frequency, ...]:
    """Of "6 (2437)" under "Channel (MHz)", it is the larger number."""
    if not cell.marked.quantities:
        return ()
    if cell.is_value and (named := named_frequencies(cell.marked.quantities)):
        return named
    heading = " ".join(above.words for above in stack)
    units = [unit for unit in units_in(heading) if dimension_of(unit) is Dimension.FREQUENCY]
    label = read_label(heading)
    if label.has("bandwidth", "tolerance", "power", "gain") or not (label.has("frequency") or units):
        return ()
    found = max(cell.marked.quantities, key=lambda quantity: quantity.number)
    if dimension_of(found.unit) not in (None, Dimension.FREQUENCY):
        return ()
    return (Frequency(found.number, found.upper, found.unit or next(iter(units), "MHz")),) if found.number > 0 else ()
