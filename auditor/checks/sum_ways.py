"""Sums over transmitters."""

from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterator
from itertools import islice, pairwise, product
from math import prod

from auditor.checks import printed
from auditor.checks.terms import Way, combine
from auditor.engine import relations as r
from extractors.figures import Figure, Record, Role, Tag
from extractors.frozen import replace
from extractors.linking.scope import SAME_ROW, SAME_SENTENCE, Scope, Source
from extractors.names import keys_in, name_words, radios_in

SUM_CLAUSE = "KDB 447498 D01 7.2; 47 CFR 1.1307(b)(3)(ii)(B)"
_WORST_BAND = "Each radio enters the sum once, with its worst band."
_MOST_TERMS = 60
# Among more combinations than this, one would fit any figure.
_MOST_GUESSES = 12
_BAND_EDGES_MHZ = (1000, 2300, 3000, 5925)
_Addend = tuple[Record, Way, float]


def sum_ways(scope: Scope, figure: Figure) -> Iterator[Way]:
    # A sum that is written out says itself which terms it has.
    return (way for way in _sums(scope, figure) if not (figure.expression and _WORST_BAND in way.conventions))


def _sums(scope: Scope, figure: Figure) -> Iterator[Way]:
    record = scope.record(figure)
    role = Role.RATIO if figure.role is Role.SUM else figure.role
    own = [
        f
        for f in reversed(scope.own(figure, role))
        if (Tag.TOTAL not in f.tags and f.dimension is figure.dimension) or f.role is Role.RATIO
    ]
    if len(own) > 1 and figure.rows == 1:
        origin = SAME_SENTENCE if record.table is None else SAME_ROW
        yield from _added([(record, Way.of(Source(f, origin)), f.number) for f in own], firm=record.table is not None)
    if record.table is not None:
        addends = [a for row in _rows_summed(scope, figure) for a in _addends(scope, row, figure)]
        yield from _grouped(addends, firm=True)
        if addends or own:
            return
    yield from _from_elsewhere(scope, figure)


def _rows_summed(scope: Scope, figure: Figure) -> list[Record]:
    record = scope.record(figure)
    rows = scope.joins.rows_of(record.table)
    at = rows.index(record)
    if figure.rows > 1:
        return rows[at : at + figure.rows]

    def has_total(row: Record) -> bool:
        return any(f.column == figure.column and (f.role is Role.SUM or Tag.TOTAL in f.tags) for f in row.figures)

    start = max((i + 1 for i in range(max(0, at - _MOST_TERMS), at) if has_total(rows[i])), default=0)
    if not _addends(scope, record, figure):
        return rows[start:at]
    # A merged cell in text leaves the sum beside just one of its rows.
    totals = [i for i, row in enumerate(rows[: at + _MOST_TERMS]) if has_total(row)]
    if len(totals) == 1:
        return rows
    if totals[0] == 0:
        return rows[at : next((i for i in totals if i > at), len(rows))]
    size = len(rows) // len(totals)
    return rows[at - at % size : at - at % size + size]


def _addends(scope: Scope, row: Record, total: Figure) -> list[_Addend]:
    def fitting(role: Role) -> list[Figure]:
        found = [
            f for f in row.having(role) if scope.compatible(f, total) and f is not total and Tag.TOTAL not in f.tags
        ]
        if role is total.role:
            found = [f for f in found if f.unit == total.unit]
        same_table = row.table == scope.record(total).table
        found.sort(key=lambda f: abs((f.column or 0) - (total.column or 0) + 0.1) if same_table else 0)
        return found if row.table is None else found[:1]

    def way(figure: Figure) -> Way:
        return Way.of(Source(figure, "summed row"))

    if direct := fitting(Role.RATIO if total.role is Role.SUM else total.role):
        return [(row, way(figure), printed.value_of(figure)) for figure in direct]
    if total.role is Role.SUM:
        for exposure, limit in (
            (Role.DENSITY, Role.LIMIT),
            (Role.ERP, Role.THRESHOLD),
            (Role.EIRP, Role.THRESHOLD),
            (Role.POWER, Role.THRESHOLD),
        ):
            if (
                (top := fitting(exposure))
                and (bottom := fitting(limit))
                and top[0].dimension is bottom[0].dimension
                and bottom[0].number
            ):
                return [
                    (
                        row,
                        combine(r.RATIO, way(top[0]), way(bottom[0])),
                        printed.value_of(top[0]) / printed.value_of(bottom[0]),
                    )
                ]
    return []


def _from_elsewhere(scope: Scope, figure: Figure) -> Iterator[Way]:
    """A sum in a sentence or a table of its own, of ratios that stand further up."""
    roles = (Role.RATIO, Role.DENSITY, Role.THRESHOLD) if figure.role is Role.SUM else (figure.role,)
    before = [f for f in scope.nearby(figure, *roles)[0] if scope.compatible(f, figure) and Tag.QUOTED not in f.tags]
    if not before:
        return
    table = scope.record(before[0]).table
    rows = list(dict.fromkeys(scope.record(f) for f in reversed(before) if scope.record(f).table == table))
    addends = [a for row in rows for a in _addends(scope, row, figure)]
    if not addends and table is None and figure.role is Role.SUM:
        yield from _grouped(list(_worked_in_lines(scope, figure)), firm=False)
    record = scope.record(figure)
    parts = [name_words(part) | radios_in(part) for part in (record.name or record.text[:200]).split("+")]
    if len(parts) > 1:
        named = [_named(addends, part) for part in parts]
        worst = [found[0] for found in named if found]
        if len({row for row, _, _ in worst}) == len(parts):
            yield from _added(worst, firm=True)
            # The lab may have picked another mode of a radio than the worst.
            for picked in islice(product(*named), 1, _MOST_TERMS):
                yield next(_added(list(picked), firm=False))
    distinct_radios = len({_radio(row) for row, _, _ in addends}) == len(addends)
    yield from _grouped(
        addends, firm=len(parts) == 1 and (distinct_radios or len(addends) == 2) and len(scope.all(Role.SUM)) <= 2
    )
    if not distinct_radios and figure.digits > 2:
        yield from _any_mode_of_each(addends)


def _any_mode_of_each(addends: list[_Addend]) -> Iterator[Way]:
    """A sum that names no terms may take any one row of each radio. Whether those are the worst is asked later."""
    by_radio: dict[Hashable, list[_Addend]] = {}
    for addend in addends:
        by_radio.setdefault(_radio(addend[0]), []).append(addend)
    if len(by_radio) > 1 and prod(map(len, by_radio.values())) <= _MOST_GUESSES:
        yield from (next(_added(list(picked), firm=False)) for picked in product(*by_radio.values()))


def _worked_in_lines(scope: Scope, total: Figure) -> Iterator[_Addend]:
    """Each density above with the limit on the line after it."""
    above = reversed(scope.nearby(total, Role.DENSITY, Role.LIMIT)[0])
    stated = [f for f in above if Tag.QUOTED not in f.tags and scope.compatible(f, total)]
    for density, limit in pairwise(stated):
        if (
            (density.role, limit.role) == (Role.DENSITY, Role.LIMIT)
            and limit.dimension is density.dimension
            and limit.number
        ):
            ratio = combine(r.RATIO, *(Way.of(Source(f, "stated above")) for f in (density, limit)))
            yield scope.record(density), ratio, printed.value_of(density) / printed.value_of(limit)


def _named(addends: list[_Addend], words: frozenset[str]) -> list[_Addend]:
    """The rows that a name fits, the best fit and then the highest first."""

    def shared(addend: _Addend) -> int:
        name = f"{addend[0].section} {addend[0].name}"
        return len(words & (name_words(name) | radios_in(name)))

    return sorted(filter(shared, addends), key=lambda addend: (shared(addend), addend[2]), reverse=True)


def _radio(row: Record) -> Hashable:
    return radios_in(row.name) or radios_in(row.section) or row.names[:1] or row


def _band(row: Record) -> Hashable:
    exact = (printed.value_of(f) for f in row.having(Role.FREQUENCY)[-1:])
    return next((bisect_left(_BAND_EDGES_MHZ, frequency) for frequency in exact), row)


def _grouped(addends: list[_Addend], firm: bool) -> Iterator[Way]:
    if len(addends) < 2:
        return
    yield from _added(addends, firm)
    groupings: tuple[Callable[[Record], Hashable], ...] = (
        _radio,
        lambda row: row.names[:1] or row,
        lambda row: row.section or row,
        lambda row: keys_in(f"{row.section} {row.name}") or row,
        lambda row: (_radio(row), any(printed.value_of(f) > 3000 for f in row.having(Role.FREQUENCY))),
        lambda row: (radios_in(row.name), _band(row)),
    )
    for grouping in groupings:
        worst = {grouping(addend[0]): addend for addend in sorted(addends, key=lambda addend: addend[2])}
        if 1 < len(worst) < len(addends):
            yield next(_added(list(worst.values()), firm)).by_convention(_WORST_BAND)


def _added(addends: list[_Addend], firm: bool) -> Iterator[Way]:
    ways = [way for _, way, _ in addends[:_MOST_TERMS]]
    yield replace(combine(r.SUM, *ways), firm=firm, clause=SUM_CLAUSE)
    densities = [row.having(Role.DENSITY)[:1] for row, _, _ in addends[:_MOST_TERMS]]
    if all(densities):
        unweighted = combine(r.SUM, *(Way.of(Source(found[0], "summed row")) for found in densities))
        yield unweighted.mistaken("sum-of-densities", "The densities are added without dividing each by its limit.")
