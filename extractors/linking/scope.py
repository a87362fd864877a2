"""Where a figure's inputs come from. The nearest statement wins, and each remembers its origin."""

import copy
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence

from extractors.figures import POWERS, RESULTS, Figure, Record, Role, Tag
from extractors.frozen import frozen, replace
from extractors.lexicon import regulator_in, tier_in
from extractors.linking.blocks import in_blocks
from extractors.linking.joins import Joins
from extractors.names import RADIOS, keys_in, radios_in

# How many statements before and after a figure are looked at, and how many different values are offered.
_REACH, _CHOICES = 60, 8
_BESIDE = 10
_WIDE_ROW, _INPUTS_IN_A_GROUP, _RESULTS_IN_A_GROUP = 60, 4, 16
_ASIDES = frozenset({Tag.QUOTED, Tag.OPERAND})
SAME_ROW, SAME_SENTENCE, OTHER_TABLE = "same row", "same sentence", "same transmitter in another table"


@frozen()
class Source:
    """A candidate input. One that is not `firm` may confirm a figure but never refute it."""

    figure: Figure
    origin: str
    firm: bool = True


class Scope:
    def __init__(self, records: Iterable[Record], assumed: Sequence[Figure] = ()) -> None:
        self.records = tuple(in_blocks(records))
        self._assumed = assumed
        self._supplied: Mapping[Figure, Sequence[Figure]] = {}
        self._record: dict[Figure, Record] = {}
        self._position: dict[Figure, int] = {}
        self._by_role: dict[Role, list[Figure]] = defaultdict(list)
        self._columns: dict[Hashable, list[Figure]] = defaultdict(list)
        self._stated: dict[tuple[Figure, tuple[Role, ...]], list[Source]] = {}
        self._in_block: Counter[tuple[int, Role, str | None]] = Counter()
        for record in self.records:
            for figure in record.figures:
                if figure not in self._record:
                    self._record[figure] = record
                    self._position[figure] = len(self._position)
                    self._by_role[figure.role].append(figure)
                    self._columns[self._column_key(figure)].append(figure)
                    self._in_block[record.context.block, figure.role, figure.unit] += not figure.tags & _ASIDES
        self._tables_of_radios = {
            r.table for r in self.records if r.names and not radios_in(r.section) and radios_in(r.name)
        }
        self._headed = {key[:3] for key in self._columns if isinstance(key, tuple) and len(key) == 4}
        self.figures = list(self._record)
        self.joins = Joins(r for r in self.records if r.table is not None and Tag.QUOTED not in r.figures[0].tags)

    def over(self, records: Iterable[Record]) -> "Scope":
        """Other records under the same assumptions."""
        return Scope(records, self._assumed)

    def assuming(
        self, more: Sequence[Figure] = (), supplied: Mapping[Figure, Sequence[Figure]] | None = None
    ) -> "Scope":
        """The same figures, with `more` inputs assumed for all of them, or some `supplied` for single ones."""
        scope = copy.copy(self)
        scope._assumed, scope._supplied = [*self._assumed, *more], supplied or self._supplied
        return scope

    def assumed(self, figure: Figure, *roles: Role) -> list[Source]:
        """What the reviewer gives for the figure's transmitter, or else for all."""
        found = (f for f in (*self._supplied.get(figure, ()), *self._assumed) if f.role in roles)
        return [Source(f, "set by the reviewer") for f in found][:1]

    def around(self, figure: Figure, reach: int) -> list[Figure]:
        """The figures on either side of one, whatever their role."""
        here = self.position(figure)
        return [*reversed(self.figures[max(0, here - reach) : here]), *self.figures[here + 1 : here + reach // 2]]

    def all(self, *roles: Role) -> list[Figure]:
        return sorted((f for role in roles for f in self._by_role[role]), key=self.position)

    def record(self, figure: Figure) -> Record:
        return self._record[figure]

    def position(self, figure: Figure) -> int:
        return self._position.get(figure, -1)

    def precedes(self, one: Figure, other: Figure) -> bool:
        return self.position(one) < self.position(other)

    def in_table(self, figure: Figure) -> bool:
        return figure in self._record and self._record[figure].table is not None

    def column(self, figure: Figure) -> list[Figure]:
        """The figures of its column, or those with its label in other lists; itself included."""
        return self._columns[self._column_key(figure)]

    def _column_key(self, figure: Figure) -> Hashable:
        table = self._record[figure].table
        if table is None:
            return (figure.label, figure.role, figure.unit) if figure.label and not figure.tags & _ASIDES else figure
        return table, figure.column, figure.role, figure.unit

    def _same_block(self, figure: Figure, candidates: list[Figure]) -> list[Figure]:
        """Where a block deals with one transmitter, what it states holds for all of it, in any order."""
        record = self._record[figure]
        block = record.context.block
        if (
            record.table is not None
            or self._in_block[block, figure.role, figure.unit] > 1 + (figure.role in POWERS) * 2
        ):
            return []
        return [f for f in candidates if self._record[f].context.block == block and not self.in_table(f)]

    def regulator(self, figure: Figure) -> str | None:
        return figure.regulator or self._record[figure].context.regulator

    def tier(self, figure: Figure) -> str | None:
        return figure.tier or self._record[figure].context.tier

    def keys(self, figure: Figure) -> frozenset[str]:
        if figure.keys:
            return figure.keys
        record = self._record[figure]
        named = keys_in(record.name) if record.names else None
        # In a table of several radios, the caption's is not that of every row.
        return named or (frozenset() if record.table in self._tables_of_radios else record.context.keys)

    def compatible(self, one: Figure, other: Figure) -> bool:
        """Whether two results could belong to the same regulator and tier."""
        first, second = self._record[one].context, self._record[other].context
        regulators = (one.regulator or first.regulator, other.regulator or second.regulator)
        tiers = (one.tier or first.tier, other.tier or second.tier)
        return (None in regulators or regulators[0] == regulators[1]) and (None in tiers or tiers[0] == tiers[1])

    def own(self, figure: Figure, *roles: Role) -> list[Figure]:
        """The same row's or sentence's figures: from its own column, then leftwards, then rightwards."""
        record = self._record[figure]
        if record.by_role.keys().isdisjoint(roles):
            return []
        figures = record.figures
        if len(figures) > _WIDE_ROW:
            figures = self._nearest_in_row(figure, roles)
        at = figures.index(figure)
        others = figures[:at][::-1] + figures[at + 1 :]
        found = [f for f in others if f.role in roles and (f.role not in RESULTS or self.compatible(f, figure))]
        if len(found) > 1:
            found.sort(key=lambda f: (f.column is None or f.column != figure.column, Tag.NOMINAL in f.tags))
        return found

    def _nearest_in_row(self, figure: Figure, roles: tuple[Role, ...]) -> tuple[Figure, ...]:
        """With the figure itself. A row of hundreds of columns is many groups, and the far ones are not its own."""
        record, found, position = self._record[figure], {figure}, self._position.__getitem__
        for role in roles:
            figures = record.by_role.get(role, [])
            reach = (
                _WIDE_ROW if figure.role is Role.SUM else _RESULTS_IN_A_GROUP if role in RESULTS else _INPUTS_IN_A_GROUP
            )
            at = bisect_left(figures, position(figure), key=position)
            found.update(figures[max(0, at - reach) : at + reach])
        return tuple(sorted(found, key=position))

    def joined(self, figure: Figure, *roles: Role) -> list[Source]:
        if not self.in_table(figure):
            return []
        rows = self.joins.matching(self._record[figure], *roles)
        found = (f for row in rows for f in reversed(row.having(*roles)))
        return [Source(f, OTHER_TABLE) for f in found if f.role not in RESULTS or self.compatible(f, figure)]

    def find(self, figure: Figure, *roles: Role) -> list[Source]:
        """The candidates for an input, best first."""
        own = [f for f in self.own(figure, *roles) if Tag.QUOTED not in f.tags or Tag.QUOTED in figure.tags]
        if self.in_table(figure):
            exact = [f for f in own if Tag.NOMINAL not in f.tags]
            found = [Source(f, SAME_ROW) for f in exact] or self.joined(figure, *roles)
            found = found or [Source(f, SAME_ROW) for f in own]
            if found:
                return found
            if self._is_withheld(self._record[figure], roles):
                return self.assumed(figure, *roles)
        stated = self.stated(figure, *roles)
        supplied = any(f.role in roles for f in self._supplied.get(figure, ()))
        if not supplied and (above := self._in_row_above(figure, roles)):
            # The cell may be a merged one, so what is stated elsewhere cannot refute the row either.
            return [*above, *(replace(source, firm=False) for source in stated)]
        if any(source.firm for source in stated):
            return stated
        return self.assumed(figure, *roles) or stated

    def _is_withheld(self, row: Record, roles: tuple[Role, ...]) -> bool:
        """A cell that says "TBD" is filled by nothing that stands elsewhere."""
        return any((row.table, column, role) in self._headed for column, _ in row.blanks for role in roles)

    def _in_row_above(self, figure: Figure, roles: tuple[Role, ...]) -> list[Source]:
        """A converter leaves a merged cell's value in the first of its rows."""
        table = self._record[figure].table
        if table is None or roles != (Role.FREQUENCY,):
            return []
        above = next((f for f in self.nearby(figure, *roles)[0][:1] if self._record[f].table == table), None)
        return [Source(above, "the row above", firm=False)] if above and Tag.NOMINAL not in above.tags else []

    def nearby(self, figure: Figure, *roles: Role) -> tuple[list[Figure], list[Figure]]:
        """Figures of the roles before and after it, nearest first."""
        here, position = self.position(figure), self._position.__getitem__
        before: list[Figure] = []
        after: list[Figure] = []
        for role in roles:
            if figures := self._by_role.get(role):
                at = bisect_left(figures, here, key=position)
                before += figures[max(0, at - _REACH) : at]
                after += figures[at + (figures[at : at + 1] == [figure]) : at + _REACH]
        return sorted(before, key=position, reverse=True), sorted(after, key=position)

    def stated(self, figure: Figure, *roles: Role) -> list[Source]:
        """What headings, sentences, notes and lists say, outside the figure's own row."""
        if (figure, roles) not in self._stated:
            self._stated[figure, roles] = self._find_stated(figure, roles)
        return list(self._stated[figure, roles])

    def _find_stated(self, figure: Figure, roles: tuple[Role, ...]) -> list[Source]:
        record = self._record[figure]
        before, after = self.nearby(figure, *roles)
        if not before and not after:
            return []
        candidates = [f for f in before + after if self._may_state(f, figure)]
        plain = [f for f in candidates if Tag.QUOTED not in f.tags]
        named, by_name = self._named_alike(figure, plain)
        own = [f for f in named if self._record[f] is record]
        exact = [f for f in named if not f.tags & {Tag.BOUND, Tag.NOMINAL}]
        current = self._current(figure, exact)
        in_block = self._same_block(figure, [f for f in plain if not f.tags & {Tag.BOUND, Tag.NOMINAL}])
        if (
            any(Tag.OPERAND not in f.tags and f.role not in (Role.EIRP, Role.ERP) for f in in_block)
            and len(self.column(figure)) > 1
        ):
            chosen, by_name = [*own, *in_block], True
        elif Role.DISTANCE in roles:
            # A note on the distance holds for every radio, whichever it stands under.
            general = [f for f in plain if not f.keys and not self.in_table(f) and len(self.column(f)) == 1]
            chosen = [*own, *current, *exact, *named, *general]
        elif POWERS.intersection(roles):
            earlier = [f for f in named if self.position(f) < self.position(figure)]
            later = [f for f in named if Tag.EQUATED not in f.tags]
            chosen = [*current, *earlier][:_CHOICES] if current else earlier or later
        else:
            # What another section states is no nearer than the rest.
            remote = all(self._record[f].context.section != record.context.section for f in current) and self.in_table(
                figure
            )
            chosen = [*own, *current, *exact] if remote else [*own, *current]
            chosen = chosen or exact or named
        firm = by_name or Role.FREQUENCY not in roles or self._alike_in_every_row(figure)
        sources = [Source(f, self._origin(f, figure), firm) for f in _distinct(chosen)]
        if not sources and (Role.DISTANCE in roles or Role.GAIN in roles):
            return [Source(f, self._origin(f, figure), False) for f in _distinct(candidates)]
        return sources

    def _may_state(self, candidate: Figure, figure: Figure) -> bool:
        record, own = self._record[candidate], self._record[figure]
        if candidate.role in RESULTS and not self.compatible(candidate, figure):
            return False
        if record.table is None:
            return True
        if Tag.QUOTED in candidate.tags or record.table == own.table:
            return False
        # Another table speaks for a row only where it has one value to give.
        return own.table is None or len({f.number for f in self.column(candidate)[:_REACH]}) == 1

    def _named_alike(self, figure: Figure, candidates: list[Figure]) -> tuple[list[Figure], bool]:
        """Those that name the figure's radio, if any do; otherwise those that name no other."""
        keys = self.keys(figure)
        radios = keys & RADIOS
        fitting = [f for f in candidates if not (radios and (r := self.keys(f) & RADIOS) and not r & radios)]
        best = max((len(self.keys(f) & keys) for f in fitting), default=0)
        if not best:
            return fitting, False
        # A statement right beside the figure needs no name.
        beside = (f for f in self._current(figure, fitting) if self.position(figure) - self.position(f) <= _BESIDE)
        unnamed = {f for f in beside if not self.keys(f) and not self.in_table(f) and not self.in_table(figure)}
        return [f for f in fitting if len(self.keys(f) & keys) == best or f in unnamed], True

    def _current(self, figure: Figure, candidates: list[Figure]) -> list[Figure]:
        """Those stated since the last result of the figure's kind: the inputs of this transmitter."""
        record, here = self._record[figure], self.position(figure)
        earlier = self.nearby(figure, figure.role)[0] if figure.role in RESULTS else []
        boundary = next((self.position(f) for f in earlier if self._closes_a_case(f, record)), -1)
        found = [f for f in candidates if boundary < self.position(f) < here]
        in_section = [f for f in found if self._record[f].context.section == record.context.section]
        return in_section or found

    def _closes_a_case(self, earlier: Figure, record: Record) -> bool:
        other = self._record[earlier]
        return (
            other is not record
            and Tag.QUOTED not in earlier.tags
            and (other.table is None or other.table != record.table)
        )

    def _alike_in_every_row(self, figure: Figure) -> bool:
        """A frequency stated once cannot be that of rows whose results differ."""
        rows = self.column(figure)[:_REACH]
        if not self.in_table(figure):
            return True
        names = (self._record[f].name for f in rows)
        if (
            all(not name or regulator_in(name) or tier_in(name) for name in names)
            and len({self.keys(f) for f in rows}) == 1
        ):
            stated = [f for f in self.all(Role.FREQUENCY) if not f.tags & _ASIDES]
            section = self._record[figure].context.section
            here = [f for f in stated if self._record[f].context.section == section and Tag.NOMINAL not in f.tags]
            return len({f.number for f in here or stated}) == 1 or len({f.number for f in rows}) == 1
        one_radio = len({self.keys(f) & RADIOS for f in rows}) == 1
        return len({f.number for f in rows}) == 1 or (one_radio and figure.role is Role.SAR_INDEX)

    def _origin(self, source: Figure, figure: Figure) -> str:
        if self._record[source] is self._record[figure]:
            return SAME_SENTENCE
        return "stated above" if self.position(source) < self.position(figure) else "stated below"


def _distinct(figures: Iterable[Figure]) -> Iterator[Figure]:
    seen: set[tuple[float, float | None, str | None, Role]] = set()
    for figure in figures:
        value = (figure.number, figure.upper, figure.unit, figure.role)
        if value not in seen and len(seen) < 2 * _CHOICES:
            seen.add(value)
            yield figure
