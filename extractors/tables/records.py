"""Walks a table's rows and makes a record of each transmitter."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, pairwise

from extractors.context import narrowed
from extractors.document import Table, Text
from extractors.figures import POWERS, RESULTS, Context, Figure, Record, Role, Tag
from extractors.labels import read_label, regulator_in, tier_in
from extractors.mentions.numbers import Comma
from extractors.names import radios_in
from extractors.printed import make_figure, quote_of
from extractors.prose import ProseReader
from extractors.tables import grid as grids
from extractors.tables.cells import figures_in
from extractors.tables.crossed import crossed_lines, is_crossed
from extractors.tables.grid import Cell, Grid, Row, Shape, filled, is_data
from extractors.tables.header import Column, columns_of

_EVALUATED = RESULTS | POWERS | {Role.GAIN, Role.EMISSION, Role.FREQUENCY, Role.DISTANCE, Role.DUTY}


class TableReader:
    def __init__(self, comma: Comma, prose: ProseReader) -> None:
        self._comma = comma
        self._prose = prose
        self._numbers = count()

    def read(self, table: Table, context: Context) -> tuple[list[Record], Shape]:
        parts = [self._read(grid, context) for grid in grids.apart_from_rules(grids.grid_of(table, self._comma))]
        return [record for records, _ in parts for record in records], parts[-1][1]

    def _read(self, grid: Grid, context: Context) -> tuple[list[Record], Shape]:
        shape = grids.shape_of(grid) if grid else Shape.RULE
        if shape in (Shape.ROWS, Shape.COLUMNS, Shape.LIST) and is_crossed(grid):
            return [record for line in crossed_lines(grid) for record in self._prose.read(line, context)], Shape.LIST
        match shape:
            case Shape.ROWS:
                records = list(self._by_rows(grid, context))
            case Shape.COLUMNS:
                records = list(self._by_columns(grid, context))
            case Shape.LIST:
                records = list(self._as_list(grid, context))
            case Shape.LOOKUP:
                records = list(_looked_up(grid, context, next(self._numbers)))
            case Shape.RULE:
                records = []
        return records, shape

    def _as_list(self, grid: Grid, context: Context) -> Iterator[Record]:
        outer = context
        for row in grid:
            cells = filled(row)
            if len(cells) == 1:
                context = narrowed(outer, cells[0].words)
            for pair in _pairs(cells):
                yield from self._as_line(pair, context)

    def _as_line(self, cells: list[Cell], context: Context) -> list[Record]:
        texts = [cell.text for cell in cells]
        if len(cells) > 1 and not cells[0].numeric:
            # A label's line breaks are only wrapping, and a unit may have a cell before the value.
            label = Text(texts[0].text.replace("\n", " ").rstrip(" :=") + ":", texts[0].runs)
            if len(cells) > 2 and cells[1].only_a_unit and cells[2].numeric:
                texts[1:3] = texts[2], texts[1]
            texts[0] = label
        return self._prose.read(Text.join(texts, "  "), context)

    def _by_columns(self, grid: Grid, context: Context) -> Iterator[Record]:
        """A table that repeats its labels under another name is several tables."""
        start = 0
        seen: set[str] = set()
        for index, row in enumerate(grid):
            cells = filled(row)
            following = {later[0].words for later in grid[index + 1 : index + 4] if is_data(later)}
            if (
                len(cells) == 1
                and following
                and following <= seen
                and not (regulator_in(cells[0].words) or tier_in(cells[0].words))
            ):
                yield from self._turned(grid[start:index], context)
                start, seen = index + 1, set()
            if len(cells) == 1 and start in (index, index + 1) and radios_in(cells[0].words):
                context = replace(narrowed(context, cells[0].words), caption=cells[0].words)
            seen.add(row[0].words)
        yield from self._turned(grid[start:], context)

    def _turned(self, grid: Grid, context: Context) -> Iterator[Record]:
        """Rows that only name a section are read as part of the labels below them."""
        rows: list[Row] = []
        section = ""
        for row in grid:
            cells = filled(row)
            if len(cells) == 1 and not cells[0].numeric and not cells[0].verdict:
                yield from self._as_line(cells, context)
                section = " ".join(filter(None, (regulator_in(cells[0].words), tier_in(cells[0].words))))
            elif section and not row[0].numeric:
                label = Cell(Text.join([row[0].text, Text(f"({section})")]), row[0].quantities)
                rows.append([label if cell is row[0] else cell for cell in row])
            else:
                rows.append(row)
        turned = grids.transposed(rows) if any(map(is_data, rows)) else []
        depth = next((index for index, row in enumerate(turned) if any(cell.numeric for cell in row)), 0)
        if depth:
            yield from self._body(turned[:depth], turned[depth:], context, turned=True)
        else:
            yield from self._as_list(grid, context)

    def _by_rows(self, grid: Grid, context: Context) -> Iterator[Record]:
        """A table may start again under a new header."""
        header: list[Row] = []
        body: list[Row] = []
        for row in grid:
            heads = not is_data(row) and sum(cell.names_a_quantity for cell in filled(row)) >= 2
            if heads and any(map(is_data, body)):
                trailing = [body.pop()] if len(filled(body[-1])) == 1 and not is_data(body[-1]) else []
                yield from self._body(header, body, context)
                header, body = [], trailing
            cells = filled(row)
            spanning = len(cells) == 1 and row[0] is cells[0] and (len(row) > 2 or row[-1] is cells[0])
            if (
                not header
                and any(len(cell.words) > 40 and "=" in cell.words for cell in cells)
                and not any(map(is_data, body))
            ):
                yield from self._as_list([row], context)
            elif (
                is_data(row)
                or spanning
                or any(map(is_data, body))
                or (not heads and cells[1:] and cells[-1].verdict and not header)
            ):
                body.append(row)
            else:
                header.append(row)
        yield from self._body(header, body, context)

    def _body(self, header: Grid, body: Grid, context: Context, turned: bool = False) -> Iterator[Record]:
        data = [row for row in body if turned or is_data(row)]
        if not header or not data:
            yield from self._as_list(body, context)
            return
        width = 1 + max((index for row in header for index, cell in enumerate(row) if cell.words), default=0)
        model = grids.realigned(data[0], data[0], width)
        body = [grids.realigned(row, model, width) if is_data(row) and not turned else row for row in body]
        body = body if turned else grids.with_units_of_rows(header, body)
        columns = columns_of(header, [row for row in body if turned or is_data(row)])
        if not any(column.role in _EVALUATED and column.numbers for column in columns):
            return
        rows = _Rows(columns, next(self._numbers), Counter(cell for row in body for cell in set(row)))
        outer, section = context, ""
        for row in body:
            cells = filled(row)
            if not cells:
                continue
            if not any(cell.numeric for cell in cells):
                if len(cells) == 1 and cells[0].verdict is None:
                    section = cells[0].words if len(cells[0].words) < 60 else section
                    context = narrowed(outer, cells[0].words)
                    yield from self._as_line(cells, context)
                elif cells[0] is row[0] and tier_in(cells[0].words):
                    context = narrowed(outer, cells[0].words)
            elif not turned and _is_label_and_value(cells, len(columns)):
                yield from self._as_line(cells, context)
            else:
                yield rows.record(row, context, section)


def _pairs(cells: list[Cell]) -> list[list[Cell]]:
    """A form may have two labels with their values on a line."""
    starts = [i for i in range(2, len(cells) - 1) if cells[i - 1].numeric and cells[i + 1].numeric]
    starts = [i for i in starts if cells[i].names_a_quantity and not cells[i].only_a_unit]
    return [cells[start:end] for start, end in pairwise([0, *starts, len(cells)]) if cells]


def _is_label_and_value(cells: list[Cell], width: int) -> bool:
    lone = len(cells) <= 3 < width and sum(cell.numeric for cell in cells) == 1
    return lone and cells[0].names_a_quantity and not cells[0].label.has("sum")


class _Rows:
    """Makes the records of one table. A merged cell gives the same figures to every row that it covers."""

    def __init__(self, columns: list[Column], table: int, spans: Counter[Cell]) -> None:
        self._columns = columns
        self._table = table
        self._spans = spans
        self._made: dict[Cell, list[Figure]] = {}

    def record(self, row: Row, context: Context, section: str) -> Record:
        placed = {cell: index for index, cell in reversed(list(enumerate(row))) if not cell.empty}
        cells = sorted(placed.items(), key=lambda item: item[1])
        names = [cell.words for cell, index in cells if self._is_name(cell, self._columns[index])]
        name = " ".join(names)
        label = read_label(name)
        total = label.has("sum") and not label.has("frequency")
        combination = "+" in name and len(cells) <= 4
        quote = quote_of(" | ".join(cell.words for cell, _ in cells))
        figures: list[Figure] = []
        verdicts = []
        for cell, index in cells:
            column = self._columns[index]
            if cell.verdict is not None:
                answers_question = cell.words.lower() in ("yes", "no") and column.asks_if_required
                verdicts.append(cell.verdict != answers_question)
            if cell not in self._made:
                self._made[cell] = [
                    replace(
                        _totalled(figure) if total or (combination and figure.role is Role.RATIO) else figure,
                        column=index, rows=self._spans[cell], quote=quote,
                        regulator=figure.regulator or regulator_in(name), tier=figure.tier or tier_in(name),
                    )
                    for figure in figures_in(cell, column)
                ]  # fmt: skip
            figures += [*column.stated, *self._made[cell]] if self._made[cell] else []
        verdict = all(verdicts) if verdicts else None
        return Record(tuple(dict.fromkeys(figures)), context, self._table, tuple(names), verdict, quote, section)

    @staticmethod
    def _is_name(cell: Cell, column: Column) -> bool:
        if cell.verdict is not None:
            return False
        if cell.numeric:
            return (
                column.label.has("name") and column.role is not Role.GAIN and not column.units
            ) or column.label.text == "band"
        return not column.numbers or column.role in (Role.UNKNOWN, Role.OTHER, Role.FREQUENCY) or cell.label.has("sum")


def _totalled(figure: Figure) -> Figure:
    if figure.role in (Role.RATIO, Role.UNKNOWN) and not figure.problem:
        return replace(figure, role=Role.SUM)
    return replace(figure, tags=figure.tags | {Tag.TOTAL})


def _looked_up(grid: Grid, context: Context, table: int) -> Iterator[Record]:
    """Each entry of a quoted look-up table, with its frequency and distance."""
    label = read_label("")
    heading: Row = ()
    for row in grid:
        if not row[0].quantities and grids.distance_steps(row):
            heading = row
        elif heading and row[0].numeric:
            for index, step in grids.distance_steps(heading).items():
                if row[index].numeric:
                    entries = (
                        (row[0], row[0].quantities[0], "MHz", Role.FREQUENCY),
                        (heading[index], step, "mm", Role.DISTANCE),
                        (row[index], row[index].quantities[0], "mW", Role.THRESHOLD),
                    )
                    figures = (
                        make_figure(cell.text, replace(found, unit=found.unit or unit), role, label, {Tag.QUOTED}, "")
                        for cell, found, unit, role in entries
                    )
                    yield Record(tuple(replace(f, tags=frozenset({Tag.QUOTED})) for f in figures), context, table)
