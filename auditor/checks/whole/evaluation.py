"""The evaluation as a reviewer sees it: rows, each of one radio, held against a limit."""

import math
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any

from auditor.checks import describe, printed
from auditor.checks.comparisons import Comparison
from auditor.checks.figure_findings import finding
from auditor.checks.radios.naming import band_at, bands_named, families_in, radio_of
from auditor.checks.recompute import Recomputation
from auditor.checks.terms import Leaf, Term, evaluate, leaves
from auditor.checks.transmitters import Transmitters
from auditor.checks.verdict import regulator_of
from auditor.engine.bands import RadioBand, Span
from auditor.engine.interval import Interval
from auditor.engine.units import from_engine
from auditor.models import Finding
from extractors.figures import Figure, Record, Role, Tag
from extractors.frozen import cached_property, frozen, replace
from extractors.linking.scope import Source
from extractors.names import RADIOS

# What a figure would be instead, in the engine's units; None leaves it as it is.
Instead = Callable[[Figure], float | None]
_DEEPEST = 12
_A_RADIO_OF_ITS_OWN = re.compile(
    r"\b(?:radio|module|trans[mc]\w+|srd|ism|sub.?1? ?g\w*|sigfox|wi.?sun|m.?bus|mesh|telemetry|proprietary"
    r"|satellite)\b",
    re.I,
)


@frozen(eq=False, slots=False)
class Row:
    """One exposure of one transmitter, against one limit or threshold."""

    comparison: Comparison
    record: Record
    transmitter: int | None
    name: str
    words: str  # what names its radio and its mode
    radio: str | None  # a family such as "wifi", or else the name of a radio of no known family
    span: Span | None  # its frequency, in MHz
    regime: tuple[str | None, str]  # regulator and tier
    roots: tuple[Leaf, ...]  # the declared inputs that it goes back to

    @property
    def ratio(self) -> float:
        return _ratio(self.comparison, self.comparison.exposure, self.comparison.limit)

    @property
    def bands(self) -> tuple[RadioBand, ...]:
        """By its frequency where that tells, and else by its name."""
        found = self.span and band_at(self.radio, (self.span[0] + self.span[1]) / 2)
        return (found,) if found else bands_named(self.words, self.radio)

    def lies_in(self, spans: Iterable[Span]) -> bool:
        return any(self.span and self.span[0] <= high * 1.002 and low <= self.span[1] * 1.002 for low, high in spans)

    def inputs(self, role: Role) -> list[Leaf]:
        return list({leaf.figure: leaf for leaf in self.roots if leaf.figure.role is role}.values())


def without_class(name: str) -> str:
    """ "DTS" is the FCC's class for Wi-Fi, and for Bluetooth LE, Zigbee and LoRa too."""
    return re.sub(r"(?i)\bdts\b", "", name).strip()


def _ratio(comparison: Comparison, exposure: float, limit: float) -> float:
    share = exposure / limit
    return share * share if comparison.quantity in ("e_field", "h_field") else share


def ratio_shown(ratio: float) -> str:
    """To three digits, without an exponent, and close to 1 with the digits that show on which side it is."""
    digits = 5 if 0.995 < ratio < 1.005 else 3
    return f"{ratio:.{max(0, digits - 1 - math.floor(math.log10(ratio)))}f}" if ratio > 1e-9 else "0"


class Evaluation:
    def __init__(
        self,
        recomputation: Recomputation,
        transmitters: Transmitters,
        comparisons: list[Comparison],
        is_decisive: Callable[[Comparison], bool],
        has_gaps: bool,
    ) -> None:
        self.recomputation = recomputation
        self.scope = recomputation.scope
        self.setting = recomputation.setting
        self.passages = recomputation.setting.passages
        self.transmitters = transmitters
        self.totals = [c for c in comparisons if c.quantity == "sum"]
        self._has_gaps = has_gaps
        alone = (c for c in comparisons if c.quantity != "sum" and c.limit > 0 and is_decisive(c))
        self.rows = _with_radios([self._row(c) for c in alone if Tag.TOTAL not in c.figure.tags])

    @cached_property
    def is_read_in_part(self) -> bool:
        """What seems to be missing may then stand in what was not read."""
        unknown = [f for f in self.scope.all(Role.UNKNOWN) if f.step < 1 and not f.tags & {Tag.QUOTED, Tag.OPERAND}]
        return self._has_gaps or sum(map(self.scope.in_table, unknown)) > 2

    def at(self, figure: Figure, code: str, message: str, *others: Figure, **details: Any) -> Finding:
        """A finding on a figure. `others` are those that it is at odds with."""
        details.setdefault("transmitter", self.transmitters.index(figure))
        inputs = tuple(describe.as_input(Source(other, "stated elsewhere")) for other in others)
        return finding(code, message, declared=describe.declared(figure), inputs=inputs, **details)

    def roots(self, terms: Iterable[Term], depth: int = 0) -> Iterator[Leaf]:
        for leaf in (leaf for term in terms for leaf in leaves(term)):
            way = self.recomputation.outcome(leaf.figure).way
            if way and depth < _DEEPEST:
                yield from self.roots([way.term], depth + 1)
            else:
                yield leaf

    def ratio_if(self, row: Row, instead: Instead) -> float | None:
        """The row's ratio, had some of its inputs other values."""
        changed = [self._value(way.term, instead, 0) for way in row.comparison.ways]
        before = [self._value(way.term, lambda figure: None, 0) for way in row.comparison.ways]
        if len(changed) != 2 or not all(changed) or not all(before):
            return None
        exposure, limit = (new / old for new, old in zip(changed, before, strict=True) if new and old)
        return row.ratio * _ratio(row.comparison, exposure, limit)

    def consequence(self, rows: Iterable[Row], instead: Instead, value: str) -> tuple[str, bool | None]:
        """A sentence on what the less favourable value does, and whether the verdict changes by it."""
        ratios = {row: ratio for row in rows if (ratio := self.ratio_if(row, instead)) is not None}
        if not ratios:
            return "", None
        worst = max(ratios, key=lambda row: ratios[row])
        changes = any(row.ratio <= 1 < ratio for row, ratio in ratios.items())
        bound = "threshold" if worst.comparison.quantity in ("power", "sar_index") else "limit"
        side = f"{'over' if ratios[worst] > 1 else 'within'} the {bound}"
        said = f"With {value}, the ratio of {worst.name} is {ratio_shown(ratios[worst])}, {side}"
        for total in self.totals if not changes else ():
            added = self._value(total.ways[0].term, instead, 0)
            if added and total.exposure <= 1 < added:
                return f"{said}, but the sum of ratios is {added:.3g}, over 1.", True
        return f"{said}.", changes

    def _value(self, term: Term, instead: Instead, depth: int) -> float | None:
        def of_leaf(leaf: Leaf) -> Interval:
            value, way = instead(leaf.figure), self.recomputation.outcome(leaf.figure).way
            if value is None and way and depth < _DEEPEST:
                value = self._value(way.term, instead, depth + 1)
            if value is None:
                return Interval.of(self.recomputation.centre(leaf))
            return Interval.of(from_engine(value, leaf.figure.unit) if leaf.raw else value)

        result = evaluate(term, of_leaf)
        return result.low if result else None

    def _row(self, comparison: Comparison) -> Row:
        scope, figure = self.scope, comparison.compared or comparison.figure
        figure = figure if scope.position(figure) >= 0 and not scope.in_table(comparison.figure) else comparison.figure
        record, index = scope.record(figure), self.transmitters.index(comparison.figure)
        caption = record.context.caption if ":" not in record.context.caption[:9] or record.table is None else ""
        keys = scope.keys(figure) & RADIOS if caption or figure.keys else frozenset()
        own, section = map(without_class, (record.name, record.section))
        radio = radio_of(own, section) or (min(keys) if len(keys) == 1 and own == record.name else None)
        words = f"{section} {own}".strip()
        if radio == "cellular" and (passage := self.passages.holding(figure.mention)) and passage.header:
            # A column "Band" may hold the bare number.
            numbered = (f"Band {name}" if name.isdigit() else name for name in record.names)
            words = " ".join((record.section, *numbered)).strip() if "band" in passage.header.lower() else words
        if not words or (radio and not families_in(words) and families_in(caption) == {radio}):
            words = f"{caption} {words}".strip()
        found = [source.figure for source in scope.find(figure, Role.FREQUENCY) if source.firm]
        roots = tuple(self.roots(way.term for way in comparison.ways))
        used = [leaf.figure for leaf in roots if leaf.figure in found] or (found if len(found) == 1 else [])
        used = used or [f for f in found if scope.record(f) is record][:1]
        span = printed.as_input(used[0]) if used else None
        regulator = regulator_of(comparison) or scope.regulator(comparison.figure)
        return Row(
            comparison, record, index,
            name=self.transmitters.groups[index].name if index is not None else words or "the transmitter",
            words=words, radio=radio, span=(span.low, span.high) if span else None, roots=roots,
            regime=(regulator or next(iter(self.setting.regulators), None), comparison.tier or "general"),
        )  # fmt: skip


def _with_radios(rows: list[Row]) -> list[Row]:
    """A row that names no radio is a mode of the radio whose band it lies in, or else a radio of its own."""
    named = {row.radio for row in rows}
    at = {row.span[0]: row.radio for row in rows if row.span and row.radio and row.radio != "cellular"}

    def radio(row: Row) -> str | None:
        if row.span and any(band.holds(row.span[0]) for band in bands_named(row.words, "cellular")):
            return "cellular"
        if _A_RADIO_OF_ITS_OWN.search(row.record.name) and not (row.span and band_at("wifi", row.span[0])):
            # Rows in one band are channels or antenna options, whatever they are called.
            near = (name for mhz, name in at.items() if row.span and math.isclose(mhz, row.span[0], rel_tol=0.1))
            name = next(near, None) or row.record.names[0]
            return at.setdefault(row.span[0], name) if row.span else None
        fitting = [f for f in ("wifi", "bluetooth") if f in named and row.span and band_at(f, row.span[0])]
        return fitting[0] if len(fitting) == 1 and not without_class(row.record.name) else None

    return [row if row.radio else replace(row, radio=radio(row)) for row in rows]
