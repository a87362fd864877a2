"""Reads a grid as a row for each transmitter, under a header."""

from collections import Counter

from extractors.figures import Context, Figure, Record
from extractors.frozen import frozen
from extractors.lexicon import read_label, regulator_in, tier_in
from extractors.mentions import Marked, quote_of
from extractors.mentions.unit_words import units_in
from extractors.names import radios_in
from extractors.patterns import lazy
from extractors.propose.columns import Columns
from extractors.propose.grid import Cell, Grid, Row, filled, has_values, is_data, realigned
from extractors.propose.headings import Heading, headings_of
from extractors.propose.lists import as_line
from extractors.propose.outline import narrowed
from extractors.propose.prose import ProseReader
from extractors.propose.regions import Layout, Shape
from extractors.propose.signs import Earlier

_SAME = lazy(r'(?i)ditto|same(?: as above)?|as above|["“”〃]|(?:low|mid|high)\w{0,4}(?: ch\w{0,5})?')
_LONGEST_SECTION, _LONGEST_NAME = 60, 100
# For a header that names every column of numbers, and for each of the first few that it names.
_ALL_NAMED, _EACH_NAMED, _FEW = 3.0, 1.0, 5


@frozen()
class Surroundings:
    """What a table is read among."""

    context: Context
    earlier: Earlier
    table: int


def header_and_body(grid: Grid) -> tuple[Grid, Grid]:
    """Titles and notes across the table count as body, wherever they stand."""
    header: list[Row] = []
    body: list[Row] = []
    for index, row in enumerate(grid):
        if is_data(row):
            return header, [*body, *grid[index:]]
        cells = filled(row)
        spanning = len(cells) == 1 and row[0] is cells[0] and (len(row) > 2 or row[-1] is cells[0])
        note = any(len(cell.words) > 40 and "=" in cell.words for cell in cells) and not header
        (body if spanning or note else header).append(row)
    return header, body


def by_rows(header: Grid, body: Grid, around: Surroundings, shape: Shape = Shape.ROWS) -> Layout | None:
    turned = shape is Shape.COLUMNS
    data = [row for row in body if (has_values(row) if turned else is_data(row))]
    # The first lines of a form have no bare numbers, and are no header for all that.
    if not header or not data or (not turned and len(header) > 2 and len(header[0]) <= 3):
        return None
    if not turned:
        width = 1 + max((index for row in header for index, cell in enumerate(row) if cell.words), default=0)
        model = realigned(data[0], data[0], width)
        body = [realigned(row, model, width) if is_data(row) else row for row in body]
    headings = headings_of(header)
    holds_values = [any(row[index].numeric for row in body) for index in range(len(headings))]
    rows = _Rows(headings, holds_values, around.table, Counter(cell for row in body for cell in set(row)))
    prose = ProseReader(Earlier(around.earlier))
    parts: list[Layout] = []
    records: list[Record] = []
    context, section = around.context, ""
    for row in body:
        cells = filled(row)
        lines: list[Marked] = [cell.marked for cell in cells if len(cell.words) > _LONGEST_NAME and not cell.numeric]
        if not has_values(row) and (len(cells) < 3 or not any(cell.quantities for cell in cells)):
            lines = [as_line(cells)] if cells else []
            if len(cells) == 1 and cells[0].verdict is None:
                section = cells[0].words if len(cells[0].words) < _LONGEST_SECTION else section
                context = narrowed(around.context, cells[0].words)
            elif cells and cells[0] is row[0] and tier_in(cells[0].words):
                context = narrowed(around.context, cells[0].words)
        elif not turned and _is_label_and_value(cells, len(headings)):
            lines = [as_line(cells)]
        else:
            records.append(rows.record(row, context, section))
        if lines := [line for line in lines if line.quantities and line not in rows.read]:
            rows.read.update(lines)
            parts.append(prose.layout((line, context) for line in lines))
            records += parts[-1].drafted

    valued = [heading for heading, values in zip(headings, holds_values, strict=True) if values]
    # Beside a sum, a radio's name heads that radio's term.
    adds_up = any(heading.label.has("sum") for heading in valued)
    named = sum(heading.names_a_quantity or (adds_up and bool(radios_in(heading.words))) for heading in valued)
    weight = _ALL_NAMED * named / sum(holds_values) + _EACH_NAMED * min(named, _FEW)
    slots = (*rows.columns.slots(), *(slot for part in parts for slot in part.slots))
    asides = {mention: reason for part in parts for mention, reason in part.asides.items()}
    in_header = (mention for row in header for cell in row for mention in cell.marked.mentions)
    asides |= {
        m: "part of a heading" for m in in_header if not (m.quantity and m.quantity.step < 0.1 and m.quantity.unit)
    }
    reason = f"a {'column' if turned else 'row'} for each transmitter"
    return Layout(shape, weight, reason, tuple(records), slots, asides | rows.columns.asides)


def _is_label_and_value(cells: list[Cell], width: int) -> bool:
    lone = len(cells) <= 3 < width and sum(cell.numeric for cell in cells) == 1
    return lone and cells[0].names_a_quantity and not cells[0].label.has("sum")


class _Rows:
    """Makes the records of one table. A merged cell gives the same figures to every row that it covers."""

    def __init__(self, headings: list[Heading], holds_values: list[bool], table: int, spans: Counter[Cell]) -> None:
        self.columns = Columns(headings, holds_values)
        self.read: set[Marked] = set()
        self._headings = headings
        self._holds_values = holds_values
        self._table = table
        self._spans = spans
        self._made: dict[Cell, list[Figure]] = {}
        self._units_at = next(
            (i for i, heading in enumerate(headings) if heading.label.text in ("unit", "units")), None
        )

    def record(self, row: Row, context: Context, section: str) -> Record:
        placed = {cell: index for index, cell in reversed(list(enumerate(row))) if not cell.empty}
        cells = sorted(placed.items(), key=lambda item: item[1])
        names = [cell.words for cell, index in cells if self._is_name(cell, index)]
        name = " ".join(names)
        label = read_label(name)
        totals = label.has("sum") and not label.has("frequency")
        combines = "+" in name and len(cells) <= 4 and not any(heading.label.has("sum") for heading in self._headings)
        signs = frozenset({"total_row"} if totals else {"combination_row"} if combines else ())
        quote = quote_of(" | ".join(cell.words for cell, _ in cells))
        named = {"quote": quote, "regulator": regulator_in(name), "tier": tier_in(name)}
        figures: list[Figure] = []
        verdicts = []
        for cell, index in cells:
            if (said := self._headings[index].verdict(cell)) is not None:
                verdicts.append(said)
            if cell not in self._made and (cell.numeric or len(cell.words) <= _LONGEST_NAME):
                unit = self._unit_of_row(row, index)
                self._made[cell] = self.columns.drafts(
                    cell, index, signs, unit, column=index, rows=self._spans[cell], **named
                )
            if made := self._made.get(cell):
                figures += [*self.columns.stated(index), *made]
        verdict = all(verdicts) if verdicts else None
        worded = (i for i, cell in enumerate(row) if self._holds_values[i] and not (cell.empty or self._made.get(cell)))
        blanks = tuple(
            (i, row[i].words) for i in worded if row.count(row[i]) == 1 and not _SAME.fullmatch(row[i].words)
        )
        return Record(
            tuple(dict.fromkeys(figures)), context, self._table, tuple(names), verdict, quote, section, blanks
        )

    def _unit_of_row(self, row: Row, index: int) -> str | None:
        """A column headed "Unit" gives each row's unit to the result and the limit beside it."""
        label = self._headings[index].label
        if self._units_at is None or not row[self._units_at].only_a_unit or label.has("ratio"):
            return None
        return units_in(row[self._units_at].words)[0] if label.has("density", "limit", "mpe", "result") else None

    def _is_name(self, cell: Cell, index: int) -> bool:
        heading = self._headings[index]
        if cell.verdict is not None or len(cell.words) > _LONGEST_NAME:
            return False
        if cell.numeric:
            return (heading.label.has("name") and not heading.names_a_quantity) or heading.label.text == "band"
        placing = heading.label.has("frequency", "channel") or not heading.names_a_quantity
        return not self._holds_values[index] or placing or cell.label.has("sum")
