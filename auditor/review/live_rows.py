"""Lays the audit's arithmetic out in rows: a transmitter under one rule, from its inputs to its verdict."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import partial

from auditor.checks import printed
from auditor.checks.comparisons import Comparison, Comparisons
from auditor.checks.recompute import Recomputation
from auditor.checks.results import checked_figures
from auditor.checks.terms import Applied, Leaf, Term, Way, leaves
from auditor.checks.transmitters import Transmitters
from auditor.engine import relations as r
from auditor.engine.units import from_engine
from auditor.review.layout import NAMES
from auditor.review.rule_formulas import Function, whole_rule
from auditor.review.sheet_rows import Call, Cell, Node, Row, blanks_in, value_of
from extractors.figures import EXPOSURES, POWERS, RESULTS, Figure, Role, Tag
from extractors.frozen import replace
from extractors.mentions.unit_words import Dimension

_ENGINE_UNITS: dict[Dimension | None, str] = {
    Dimension.FREQUENCY: "MHz", Dimension.LENGTH: "cm", Dimension.POWER: "mW", Dimension.DENSITY: "mW/cm²",
    Dimension.E_FIELD: "V/m", Dimension.H_FIELD: "A/m", Dimension.SAR: "W/kg",
}  # fmt: skip
# These have a column in the engine's unit whatever the report prints, so that rows can be compared.
_MAIN_RESULTS = EXPOSURES | {Role.LIMIT, Role.THRESHOLD, Role.RATIO, Role.SUM}
_STAGES = {Tag.AVERAGE: Role.DUTY, Tag.TUNE_UP: Role.TOLERANCE}
_COMPARED = {
    "density": ("density", "limit", "mW/cm²"), "e_field": ("field", "limit", "V/m"),
    "h_field": ("field", "limit", "A/m"), "power": ("compared power", "threshold", "mW"),
    "sar_index": ("SAR exclusion value", "threshold", None),
}  # fmt: skip


def _call(relation: r.Relation, *arguments: Node) -> Call:
    return Call(Function.of(relation.function), arguments)


def _constant(value: float) -> Call:
    return Call(Function.of(lambda: value))


class Calculation:
    def __init__(
        self,
        recomputation: Recomputation,
        completed: Recomputation,
        stand_ins: Sequence[Figure],
        transmitters: Transmitters,
    ) -> None:
        """`completed` was given `stand_ins` for what the report leaves out, and so knows the formulas that need it."""
        self._recomputation, self._completed, self._stand_ins = recomputation, completed, stand_ins
        self._transmitters = transmitters
        self._rows: dict[int | None, list[Row]] = defaultdict(list)
        self._cells: dict[Figure, dict[Row, Cell]] = defaultdict(dict)
        self._pending: set[Figure] = set()

    def rows(self) -> list[Row]:
        """The transmitters in the report's order, then the sums."""
        figures = [f for f in self._recomputation.scope.figures if self._transmitters.index(f) is not None]
        comparisons = self._comparisons()
        shares: dict[Row, dict[str, Node]] = defaultdict(dict)
        for comparison in comparisons:
            if not _is_sum(comparison.figure):
                self._compare(comparison, shares)
        for row, found in shares.items():
            ratios = list(found.values())
            row.share = row.result("ratio", None, _call(r.GREATER, *ratios) if len(ratios) > 1 else ratios[0])
        for figure in figures:
            if not _is_sum(figure) and figure not in self._cells:
                self._cell(self._home(figure), figure)
        rows = [row for index in sorted(self._rows, key=lambda index: index or 0) for row in self._rows[index]]
        for row in rows:
            self._add_frequency(row)
        held = {comparison.figure: comparison for comparison in comparisons}
        return [*rows, *self._sums([figure for figure in figures if _is_sum(figure)], held)]

    def _comparisons(self) -> list[Comparison]:
        relied_on = {f for f in checked_figures(self._recomputation) if f.role is Role.THRESHOLD}
        found = Comparisons(self._recomputation).all(relied_on)
        if self._completed is not self._recomputation:
            compared = {comparison.figure for comparison in found}
            found += (c for c in Comparisons(self._completed).all(relied_on) if c.figure not in compared)
        return [c for c in found if c.ways and self._transmitters.index(c.figure) is not None]

    def _way(self, figure: Figure) -> Way | None:
        if figure in self._stand_ins:
            return None
        outcome = self._recomputation.outcome(figure)
        return self._completed.outcome(figure).way if outcome.state == "unchecked" else outcome.way

    def _rule_of(self, way: Way | None, depth: int = 3) -> tuple[str | None, str | None]:
        if way is None or way.rule or not depth:
            return (way.rule, way.tier) if way else (None, None)
        below = (self._rule_of(self._way(leaf.figure), depth - 1) for leaf in leaves(way.term))
        return next((rule for rule in below if rule[0]), (None, None))

    def _new_row(self, figure: Figure, rule: tuple[str | None, str | None]) -> Row:
        index = self._transmitters.index(figure)
        assert index is not None
        row = Row(self._transmitters.groups[index].name, figure, rule)
        self._rows[index].append(row)
        return row

    def _compare(self, comparison: Comparison, shares: dict[Row, dict[str, Node]]) -> None:
        quantity, figure = comparison.quantity, comparison.figure
        rule = (comparison.rule, comparison.tier) if comparison.rule else self._rule_of(comparison.ways[1])
        name, limit_name, unit = _COMPARED[quantity]
        rows = [row for row in self._rows[self._transmitters.index(figure)] if row.rule == rule]
        if any(quantity in shares[row] and self._repeats(row, comparison, name, unit) for row in rows):
            return
        row = next((row for row in rows if quantity not in shares[row]), None) or self._new_row(figure, rule)
        exposure, limit = (
            row.result(heading, unit, self._node(row, way.term, way))
            for heading, way in zip((name, limit_name), comparison.ways, strict=True)
        )
        shares[row][quantity] = _call(r.FIELD_RATIO if quantity.endswith("field") else r.RATIO, exposure, limit)
        if not (comparison.certain or comparison.complies or exposure.is_blank or limit.is_blank):
            row.notes["The audit's verdict does not rest on this row: an input or the limit is in doubt."] = None
        row.exempts = limit_name == "threshold"

    def _repeats(self, row: Row, comparison: Comparison, name: str, unit: str | None) -> bool:
        """The exposure that the row has already, printed once more."""
        way = self._way(comparison.figure)
        if way and isinstance(way.term, Leaf) and row in self._cells.get(way.term.figure, ()):
            return True
        return any(
            math.isclose(cell.value, comparison.exposure, rel_tol=printed.SLACK) for cell in row.alike(name, unit)
        )

    def _home(self, figure: Figure) -> Row:
        """The row that holds most of what a figure is worked out from, under the figure's rule."""
        way, own = self._way(figure), self._rows[self._transmitters.index(figure)]
        rule = self._rule_of(way)
        votes = Counter(dict.fromkeys(own, 1))
        for leaf in leaves(way.term) if way else ():
            carries = leaf.figure.role in EXPOSURES | {Role.RATIO}
            votes.update({row: 2 + 8 * carries for row in self._cells.get(leaf.figure, ()) if carries or row in own})
        fitting = (row for row, _ in votes.most_common() if not rule[0] or row.rule[0] is None or row.rule == rule)
        row = next(fitting, None) or self._new_row(figure, rule)
        row.rule = rule if rule[0] else row.rule
        return row

    def _add_frequency(self, row: Row) -> None:
        index = self._transmitters.index(row.first)
        frequency = None if index is None else self._transmitters.groups[index].frequency
        if frequency and not row.alike("frequency", "MHz"):
            self._input(row, frequency)

    def _sums(self, figures: list[Figure], held: dict[Figure, Comparison]) -> Iterator[Row]:
        for figure in figures:
            way = self._way(figure)
            if way and way.restates and self._recomputation.outcome(figure).state == "agrees":
                continue
            index = self._transmitters.index(figure)
            assert index is not None
            row = Row(self._transmitters.groups[index].name, figure, self._rule_of(way), is_sum=True)
            cell = self._cell(row, figure)
            if comparison := held.get(figure):
                limit = self._node(row, comparison.ways[1].term, comparison.ways[1])
                row.share = cell if figure.role is Role.SUM else row.result("sum", None, _call(r.RATIO, cell, limit))
            yield row

    def _node(self, row: Row, term: Term, way: Way) -> Node:
        if isinstance(term, Applied):
            arguments = tuple(self._node(row, argument, way) for argument in term.arguments)
            node = _call(term.relation, *arguments)
            if way.rule and all(isinstance(a, Leaf) and a.figure.role not in POWERS for a in term.arguments):
                rule = whole_rule(way.rule, way.tier or "general", list(map(value_of, arguments)), value_of(node))
                return Call(rule, arguments) if rule else node
            return node
        found = self._term_of_sum(row, term) if row.is_sum else self._leaf(row, term)
        return Call(Function.of(partial(from_engine, unit=term.figure.unit)), (found,)) if term.raw else found

    def _leaf(self, row: Row, leaf: Leaf) -> Node:
        figure = leaf.figure
        if figure.role not in NAMES:
            return _constant(printed.value_of(figure, leaf.unit))
        if leaf.pinned is not None or leaf.unit or figure in self._pending:
            return self._input(row, figure, leaf.unit, leaf.pinned)
        return self._cell(row, figure)

    def _term_of_sum(self, row: Row, leaf: Leaf) -> Node:
        figure = leaf.figure
        elsewhere = [cell for other, cell in self._cells.get(figure, {}).items() if not other.is_sum]
        if elsewhere:
            return next((cell for cell in elsewhere if cell.row.rule == row.rule), elsewhere[0])
        way = None if figure in self._pending else self._way(figure)
        return self._worked(row, figure, way) if way else _constant(printed.value_of(figure, leaf.unit))

    def _worked(self, row: Row, figure: Figure, way: Way) -> Node:
        self._pending.add(figure)
        node = self._node(row, way.term, way)
        self._pending.discard(figure)
        row.notes.update(dict.fromkeys(way.conventions))
        return node

    def _cell(self, row: Row, figure: Figure) -> Cell:
        if row not in self._cells[figure]:
            way = self._way(figure)
            is_result = way or (figure.role in RESULTS and Tag.OPERAND not in figure.tags)
            self._cells[figure][row] = self._result(row, figure, way) if is_result else self._input(row, figure)
        return self._cells[figure][row]

    def _input(self, row: Row, figure: Figure, unit: str | None = None, pinned: float | None = None) -> Cell:
        name, unit, number = NAMES[figure.role], _unit(figure, unit), figure.number
        if figure.role in (Role.FREQUENCY, Role.DISTANCE, Role.RANGE):
            unit = "MHz" if figure.role is Role.FREQUENCY else "cm"
            number = float(f"{printed.value_of(figure) if pinned is None else pinned:.12g}")
        missing = figure in self._stand_ins
        for cell in row.alike(name, unit):
            if (cell.number, cell.missing) == (number, missing) and Tag.CHAIN not in figure.tags:
                return cell
        cell = row.add(name, unit, number)
        cell.missing, cell.read = missing, figure
        return cell

    def _result(self, row: Row, figure: Figure, way: Way | None) -> Cell:
        name, unit = "sum" if row.is_sum else self._name(figure), _unit(figure)
        node = self._worked(row, figure, way) if way else _constant(printed.value_of(figure))
        if way is None:
            row.notes[f"The {name} could not be worked out, and is taken as printed."] = None
        elif figure.role in (Role.LIMIT, Role.THRESHOLD) and isinstance(node, Call) and blanks_in(node):
            node = replace(node, meanwhile=printed.value_of(figure))
            row.notes[f"Until then, the {name} is taken as printed."] = None
        if figure.role in _MAIN_RESULTS:
            node = row.result(name, _ENGINE_UNITS.get(figure.dimension), node)
        cell = row.result(name, unit, node)
        if cell.node is None or (cell.printed and cell.printed.number != figure.number):
            cell = row.add(name, unit, node=cell)
        if cell.printed is None:
            cell.printed, cell.state = figure, self._recomputation.outcome(figure).state
        return cell

    def _name(self, figure: Figure, depth: int = 3) -> str:
        """A power is named for its stage: by its label, or else by what it is worked out from."""
        way = self._way(figure)
        if figure.role is not Role.POWER or not way:
            return NAMES[figure.role]
        if depth and isinstance(way.term, Leaf) and self._way(way.term.figure):
            return self._name(way.term.figure, depth - 1) if way.term.figure.role is Role.POWER else NAMES[Role.POWER]
        sources = {leaf.figure.role for leaf in leaves(way.term)}
        stages = (tag for tag, role in _STAGES.items() if tag in figure.tags or role in sources)
        return NAMES[next(stages, Role.POWER)]


def _is_sum(figure: Figure) -> bool:
    return figure.role is Role.SUM or (Tag.TOTAL in figure.tags and figure.role in RESULTS)


def _unit(figure: Figure, read_as: str | None = None) -> str | None:
    unit = read_as or figure.unit
    return {None: "numeric", "dB": "dBi"}.get(unit, unit) if figure.role is Role.GAIN else unit
