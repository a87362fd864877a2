"""Finds the same transmitter in other tables: inputs in one, results in another."""

from collections import defaultdict
from collections.abc import Iterable

from extractors.figures import Record, Role, Tag
from extractors.names import name_words, radios_in

_MEGAHERTZ = {"kHz": 1e-3, "GHz": 1e3}
_MOST_ROWS_A_KEY = 200


class Joins:
    def __init__(self, rows: Iterable[Record]) -> None:
        self._tables: dict[int | None, list[Record]] = defaultdict(list)
        self._by_key: dict[str | float, list[Record]] = defaultdict(list)
        self._order: dict[Record, int] = {}
        self._found: dict[Record, list[tuple[float, Record]]] = {}
        for row in rows:
            self._order[row] = len(self._order)
            self._tables[row.table].append(row)
            for key in _keys(row):
                self._by_key[key].append(row)

    def rows_of(self, table: int | None) -> list[Record]:
        return self._tables[table]

    def matching(self, row: Record, *roles: Role) -> list[Record]:
        """The best matches among the rows of other tables that have one of the roles, nearest first."""
        scored = [(score, other) for score, other in self._scored(row) if other.having(*roles)]
        best = max((score for score, _ in scored), default=0)
        return [other for score, other in scored if score == best]

    def alike(self, row: Record) -> list[Record]:
        """Every match in another table, the best and the rest."""
        return [other for score, other in self._scored(row) if score >= 1]

    def _scored(self, row: Record) -> list[tuple[float, Record]]:
        if row not in self._order:
            return []
        if row not in self._found:
            others = {other for key in _keys(row) for other in self._by_key.get(key, [])[:_MOST_ROWS_A_KEY]}
            scored = [(score, o) for o in others if o.table != row.table and (score := _likeness(row, o))]
            here = self._order[row]
            scored.sort(key=lambda pair: (self._order[pair[1]] > here, abs(self._order[pair[1]] - here)))
            self._found[row] = scored or self._in_same_position(row)
        return self._found[row]

    def _in_same_position(self, row: Record) -> list[tuple[float, Record]]:
        """A wide table may be printed in two parts, the second without names."""
        own, before = self._tables[row.table], self._tables.get((row.table or 0) - 1, [])
        if len(own) != len(before) or row.having(Role.FREQUENCY) or (row.names and len(own) > 1):
            return []
        other = before[own.index(row)]
        # The same columns again are another transmitter's.
        return [] if {f.role for f in row.figures} == {f.role for f in other.figures} else [(0.1, other)]


def _keys(row: Record) -> set[str | float]:
    return {
        *name_words(row.name),
        *radios_in(f"{row.name} {row.context.caption}"),
        *(low for low, _ in _frequencies(row)),
    }


def _frequencies(row: Record) -> list[tuple[float, float]]:
    return [
        (round(f.number * scale, 3), round((f.upper or f.number) * scale, 3))
        for f in row.having(Role.FREQUENCY)
        if Tag.NOMINAL not in f.tags and (scale := _MEGAHERTZ.get(f.unit or "", 1))
    ]


def _around(row: Record) -> frozenset[str]:
    caption = row.context.caption
    return name_words(row.section) | name_words(caption if radios_in(caption) else "")


def _likeness(row: Record, other: Record) -> float:
    mine, theirs = _frequencies(row), _frequencies(other)
    overlap = any(low <= top and bottom <= high for low, high in mine for bottom, top in theirs)
    if mine and theirs and not overlap:
        return 0
    radios, other_radios = radios_in(row.name), radios_in(other.name)
    if radios and other_radios and not radios & other_radios:
        return 0
    words, others = name_words(row.name), name_words(other.name)
    wide, other_wide = words | _around(row), others | _around(other)
    if words and others and (words <= other_wide or others <= wide):
        return 1 + 2 * overlap + len(wide & other_wide) / len(wide | other_wide)
    if overlap:
        return 1 + len(words & others) / 10
    numbered = all(any(word[0].isdigit() for word in side) for side in (words, others))
    return 0.5 + len(words & others) / 100 if radios & other_radios and not numbered else 0
