"""Writes the sheet Calculation. Its formulas still hold when the rows are sorted."""

import math
from collections import defaultdict
from collections.abc import Sequence

from xlsxwriter.utility import xl_col_to_name

from auditor.checks import describe
from auditor.checks.limit_ways import TIER_NAMES
from auditor.engine.rules import EXEMPTIONS, LIMITS
from auditor.engine.units import from_engine, to_engine
from auditor.review import CALCULATION
from auditor.review.anchors import Spots
from auditor.review.formulas import Formula, call, choice, written
from auditor.review.layout import NAMES, PRINTED, ROW_NUMBER, Key
from auditor.review.sheet import AMBER, EDITABLE, GREEN, GREY, RED, Book, Sheet, Style, page_of
from auditor.review.sheet_rows import Cell, Column, Node, Row, blanks_in, shown
from extractors.figures import Figure, Tag
from extractors.frozen import replace

_ALWAYS = (
    Column("frequency", "MHz"), Column("gain", "dBi"), Column("distance", "cm"), Column("ratio"),
)  # fmt: skip
_ORDER = list(NAMES.values())
_INPUT: Style = EDITABLE | {"font_color": "#0B4FBF"}
_MISSING: Style = _INPUT | {"bg_color": "#FFE66B"}
_BY_STATE = {"differs": RED, "inherited": AMBER, "unchecked": GREY}
# How far a changed input must move a result from the printed figure before that is highlighted.
_APART, _APART_DB = 0.03, 0.13
_EMPTY = Formula('""')


def write_calculation(book: Book, rows: Sequence[Row], spots: Spots[Figure], filled: frozenset[Figure]) -> None:
    """`filled` holds the inputs that an earlier worksheet supplied, and that this one is to supply again."""
    _Writer(book, rows).write(spots, filled)


def verdict_of(row: Row, share: float) -> str:
    return _verdicts(row)[share > 1 + 1e-9]


def _verdicts(row: Row) -> tuple[str, str]:
    return ("exempt", "not exempt") if row.exempts else ("pass", "fail")


class _Writer:
    def __init__(self, book: Book, rows: Sequence[Row]) -> None:
        self._rows = rows
        self._numbers = {row: number for number, row in enumerate(rows, 1)}
        self._beside: dict[Column, list[Cell]] = defaultdict(list)
        for cell in (cell for row in rows for cell in row.cells.values() if cell.printed):
            self._beside[cell.column].append(cell)
        columns = dict.fromkeys([*_ALWAYS, *(column for row in rows for column in row.cells)])
        widths: dict[str, float] = {"transmitter": 26, ROW_NUMBER: 6, "rule": 34, "page": 8}
        for column in sorted(columns, key=lambda column: (_ORDER.index(column.name), column.number)):
            headings = [column.heading, *[PRINTED + column.heading] * (column in self._beside)]
            widths |= {heading: max(10, *(len(word) + 2 for word in heading.split())) for heading in headings}
        widths |= {"verdict": 11, "notes": 48}
        self._sheet = Sheet(
            book, CALCULATION, widths, frozen=1, centred=widths.keys() - {"transmitter", "rule", "notes"}
        )

    def write(self, spots: Spots[Figure], filled: frozenset[Figure]) -> None:
        for row in self._numbers:
            self._add(row, spots, filled)
        for column, cells in self._beside.items():
            self._highlight_departures(column, cells)
        verdict = self._address("verdict", 1)
        self._sheet.highlight("verdict", f'OR({verdict}="fail",{verdict}="not exempt")', RED)
        self._sheet.add_filters()

    def _add(self, row: Row, spots: Spots[Figure], filled: frozenset[Figure]) -> None:
        inputs = {c.column.heading: c for c in row.cells.values() if c.node is None}
        given = {heading: cell for heading, cell in inputs.items() if not cell.missing}
        key = Key(
            spot=spots.of(row.first),
            was={heading: cell.number for heading, cell in given.items() if cell.read not in filled}
            | {"transmitter": row.transmitter},
            assumed=tuple(h for h, cell in given.items() if cell.read and Tag.ASSUMED in cell.read.tags),
            results=tuple(column.heading for column in row.cells if column.heading not in inputs),
        )
        missing = [cell.column.name for cell in inputs.values() if cell.missing]
        notes = [
            *(f"No {name} was found in the report: fill it in." for name in missing),
            *(f"The {given[heading].column.name} is the reviewer's." for heading in key.assumed),
            *row.notes,
        ]
        about: dict[str, str | float] = {
            "transmitter": row.transmitter,
            ROW_NUMBER: self._numbers[row],
            "rule": _rule_name(row),
            "page": page_of(describe.declared(row.first)),
            "notes": " ".join(notes),
        }
        styles = {heading: _MISSING if cell.missing else _INPUT for heading, cell in inputs.items()}
        styles |= {"transmitter": {"bold": True}, "notes": GREY}
        index = self._sheet.add(about | {heading: cell.number for heading, cell in given.items()}, styles, key)
        for cell in row.cells.values():
            if cell.node is not None:
                self._add_result(index, cell, cell.node)
        if row.share:
            passes, fails = (Formula(f'"{word}"') for word in _verdicts(row))
            formula = choice(call("ROUND", self._reference(row.share, row), 9), "<=", 1, passes, fails)
            known = verdict_of(row, row.share.value) if math.isfinite(row.share.value) else math.nan
            self._add_formula(index, "verdict", formula, row.share, known, GREEN | {"bold": True})

    def _add_result(self, index: int, cell: Cell, node: Node) -> None:
        heading, figure, value = cell.column.heading, cell.printed, shown(cell)
        formula = written(lambda result: from_engine(result, cell.column.unit), self._formula(node, cell.row))
        self._add_formula(index, heading, formula, node, value, {"num_format": _places(cell.column, value)})
        if figure:
            places = _zeros(round(-math.log10(figure.step)))
            style = {"num_format": f'"<"{places}' if Tag.BELOW in figure.tags else places}
            self._sheet.write(index, PRINTED + heading, figure.number, style | _BY_STATE.get(cell.state, {}))

    def _add_formula(
        self, index: int, heading: str, formula: Formula, node: Node, value: str | float, style: Style
    ) -> None:
        """A result stays empty while an input is, because a spreadsheet would take that for zero."""
        row = self._rows[index - 1]
        if blanks := blanks_in(node):
            formula, value = self._once_filled(blanks, row, formula, _EMPTY), ""
        self._sheet.write_formula(index, heading, formula.text, value, style)

    def _formula(self, node: Node, row: Row) -> Formula:
        if isinstance(node, Cell):
            return self._reference(node, row)
        formula = node.function.write(*(self._formula(argument, row) for argument in node.arguments))
        if node.meanwhile is None:
            return formula
        return self._once_filled(blanks_in(replace(node, meanwhile=None)), row, formula, node.meanwhile)

    def _once_filled(self, blanks: list[Cell], row: Row, formula: Formula, meanwhile: Formula | float) -> Formula:
        return choice(call("COUNT", *(self._place(cell, row) for cell in blanks)), "<", len(blanks), meanwhile, formula)

    def _reference(self, cell: Cell, row: Row) -> Formula:
        return written(lambda number: to_engine(number, cell.column.unit), self._place(cell, row))

    def _place(self, cell: Cell, row: Row) -> Formula:
        """Another row is looked up by its number."""
        if cell.row is row:
            return Formula(self._address(cell.column.heading, self._numbers[row]))
        values, numbers = (Formula(f"${c}:${c}") for c in map(self._letter, (cell.column.heading, ROW_NUMBER)))
        return call("INDEX", values, call("MATCH", self._numbers[cell.row], numbers, 0))

    def _letter(self, heading: str) -> str:
        return str(xl_col_to_name(self._sheet.columns[heading]))

    def _address(self, heading: str, index: int) -> str:
        return f"{self._letter(heading)}{index + 1}"

    def _highlight_departures(self, column: Column, cells: list[Cell]) -> None:
        """The audit's own differences are filled in for good. This marks those that an edit brings about."""
        result, figure = self._address(column.heading, 1), self._address(PRINTED + column.heading, 1)
        in_decibels = (column.unit or "").startswith("dB")
        gaps = (
            abs(shown(cell) - cell.printed.number) / (1 if in_decibels else abs(shown(cell)) or 1)
            for cell in cells
            if cell.printed and cell.state != "differs" and not cell.is_blank and math.isfinite(shown(cell))
        )
        allowed = f"{max([_APART_DB if in_decibels else _APART, *(1.05 * gap for gap in gaps)]):.3G}"
        apart = f"ABS({result}-{figure})>{allowed}{'' if in_decibels else f'*ABS({result})'}"
        self._sheet.highlight(PRINTED + column.heading, f"IF(COUNT({result},{figure})=2,{apart},FALSE)", RED)


def _rule_name(row: Row) -> str:
    rule, tier = row.rule
    if rule in LIMITS:
        return f"{LIMITS[rule].name}, {TIER_NAMES[tier or 'general']}"
    return EXEMPTIONS[rule].name if rule in EXEMPTIONS else ""


def _places(column: Column, value: float) -> str:
    """Four significant digits, or two places of a decibel."""
    if (column.unit or "").startswith("dB"):
        return "0.00"
    if not 0 < abs(value) < math.inf:
        return "0.0000"
    return "0.000E+00" if abs(value) < 1e-5 else _zeros(3 - math.floor(math.log10(abs(value))))


def _zeros(places: int) -> str:
    return f"0.{'0' * places}" if places > 0 else "0"
