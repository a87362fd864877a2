"""Gathers figures under the transmitters that a reviewer would speak of."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field

from auditor.checks import printed
from auditor.checks.describe import as_text
from auditor.checks.radios.naming import families_in, title_of
from auditor.checks.recompute import Recomputation
from auditor.checks.terms import leaves
from extractors.figures import POWERS, Figure, Role, Tag
from extractors.linking.scope import Source
from extractors.names import name_words
from extractors.patterns import lazy

_TOGETHER = "Simultaneous transmission"
_BOUNDS = (Role.LIMIT, Role.THRESHOLD)
_LONGEST_SECTION = 4
_SAYS_NOTHING = lazy(r"^worst case$|\b(?:test data|results?)\b", re.I)


@dataclass
class Group:
    name: str
    frequency: Figure | None
    is_named: bool  # it is a row of a table, with a name or a frequency of its own
    inputs: dict[Figure, Source] = field(default_factory=dict)


class Transmitters:
    def __init__(self, recomputation: Recomputation, figures: list[Figure]) -> None:
        self._recomputation = recomputation
        self._scope = recomputation.scope
        self.groups: list[Group] = []
        self._by_key: dict[Hashable, int] = {}
        self._index: dict[Figure, int] = {}
        self._tables: dict[Hashable, dict[int | None, object]] = {}
        anchors = {figure: self._anchor(figure) for figure in figures}
        # A limit or a gain in a sentence belongs with the calculation around it.
        placed = [anchor for anchor in anchors.values() if anchor and not self._scope.in_table(anchor)]
        placed = [anchor for anchor in placed if anchor.role is not Role.SUM]
        current = placed[0] if placed else None
        for figure, anchor in anchors.items():
            if anchor and not self._scope.in_table(anchor) and anchor.role is not Role.SUM:
                current = anchor
            self._add(figure, anchor or current or figure)
        self._only_limits = set(self._index.values()) - {
            index
            for figure, index in self._index.items()
            if figure.role not in _BOUNDS and Tag.QUOTED not in figure.tags
        }

    def is_only_limits(self, index: int) -> bool:
        return index in self._only_limits

    def index(self, figure: Figure) -> int | None:
        return self._index.get(figure)

    def _anchor(self, figure: Figure) -> Figure | None:
        """The table cell, sum or root power that a figure goes back to."""
        if figure.role is Role.THRESHOLD and not self._scope.in_table(figure):
            figure = next(iter(self._scope.own(figure, *POWERS)), figure)
        for _ in range(12):
            way = self._recomputation.outcome(figure).way
            restates = way is not None and way.restates
            if not restates and (self._scope.in_table(figure) or figure.role is Role.SUM):
                return figure
            inputs = [leaf.figure for leaf in leaves(way.term)] if way else []
            parents = [f for f in inputs if restates or f.role in (*POWERS, Role.EMISSION, Role.DENSITY, Role.FIELD)]
            if not parents:
                break
            figure = parents[0]
        return figure if figure.role in (*POWERS, Role.EMISSION) else None

    def _add(self, figure: Figure, anchor: Figure) -> None:
        key, name, frequency = self._identify(anchor, figure)
        if key not in self._by_key:
            self._by_key[key] = len(self.groups)
            record = self._scope.record(anchor)
            is_named = record.table is not None and bool(record.names or record.having(Role.FREQUENCY))
            self.groups.append(Group(name, frequency, is_named))
        self._index[figure] = self._by_key[key]
        group = self.groups[self._by_key[key]]
        way = self._recomputation.outcome(figure).way
        for leaf in leaves(way.term) if way and name != _TOGETHER else ():
            if self._recomputation.outcome(leaf.figure).state == "input" and leaf.figure.role is not Role.UNKNOWN:
                group.inputs.setdefault(leaf.figure, leaf.source)

    def _identify(self, anchor: Figure, figure: Figure) -> tuple[Hashable, str, Figure | None]:
        scope, record = self._scope, self._scope.record(anchor)
        if anchor.role is Role.SUM or (Tag.TOTAL in anchor.tags and anchor.role not in POWERS):
            return _TOGETHER, _TOGETHER, None
        found = [s.figure for s in scope.find(anchor if record.table is not None else figure, Role.FREQUENCY) if s.firm]
        own = bool(found) and scope.record(found[0]) is record if found and scope.position(found[0]) >= 0 else False
        frequency = found[0] if own or len(found) == 1 else None
        radios = " / ".join(title_of(key) for key in sorted(scope.keys(anchor)) if key.isalpha())
        name = f"{_short(record.section, record.name)} {record.name}".strip() or record.section or radios
        caption = families_in(record.context.caption) if not record.context.caption.startswith("Product") else ()
        name = name or " / ".join(map(title_of, caption if len(caption) == 1 else ()))
        if frequency and frequency.text not in name:
            name = f"{name} {_tidy(frequency)}".strip()
        name = name or f"Transmitter {len(self.groups) + 1}"
        if record.table is None:
            return anchor, name, frequency
        # The same name and frequency in another table is the same transmitter; in the same table it is not.
        key = (name_words(f"{record.section} {record.name}"), frequency and printed.value_of(frequency))
        first = self._tables.setdefault(key, {}).setdefault(record.table, record)
        return key if first is record and any(key) else record, name, frequency


def _tidy(frequency: Figure) -> str:
    """ "2402MHz~2480MHz" as "2402-2480 MHz"."""
    if frequency.upper is None or "z" not in frequency.text.lower():
        return as_text(frequency)
    return f"{frequency.number:g}-{frequency.upper:g} {frequency.unit}"


def _short(section: str, name: str) -> str:
    """Of a heading such as "Highest level of BLE" over some rows, the part that names their radio."""
    words = section.split()
    if len(words) <= _LONGEST_SECTION and not _SAYS_NOTHING.search(section):
        return section
    start = next((at for at, word in enumerate(words) if families_in(word)), len(words))
    return "" if families_in(name) else " ".join(words[start:][:_LONGEST_SECTION])
