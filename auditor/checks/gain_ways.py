"""Antenna gain: dBi, dBd and numeric, net of cable loss, and of several antennas together."""

from collections.abc import Iterator
from itertools import islice

from auditor.checks.terms import Applied, Leaf, Way, combine
from auditor.engine import relations as r
from extractors.figures import RESULTS, Figure, Role, Tag
from extractors.linking.scope import SAME_ROW, SAME_SENTENCE, Scope, Source

_MOST_DBI = 50
_BESIDE = (SAME_ROW, SAME_SENTENCE)


def gains(scope: Scope, figure: Figure) -> list[Way]:
    """The gains that a figure may be worked out with."""
    sources = scope.find(figure, Role.GAIN)[:6]
    if figure.role is not Role.MAX_GAIN and scope.in_table(figure) and not scope.own(figure, Role.GAIN):
        # A module's exposure is worked out with the most gain that it may be given.
        allowed = (f for f in scope.own(figure, Role.MAX_GAIN) if scope.precedes(f, figure))
        sources = [*(Source(f, SAME_ROW) for f in islice(allowed, 1)), *sources]
    ways = [way for source in sources for way in _readings(source, scope.in_table(source.figure))]
    if not any(Tag.DIRECTIONAL in source.figure.tags for source in sources):
        convention = "The antennas' directional gain is used."
        ways += (way.by_convention(convention).weak() for way in _of_array(scope, figure, sources))
    return ways


def _readings(source: Source, in_table: bool) -> Iterator[Way]:
    gain = source.figure
    if gain.unit is None and ((in_table and gain.number <= _MOST_DBI) or gain.number <= 0):
        yield Way(Leaf(source, unit="dBi"), source.firm, ("The gain has no unit and is read as dBi.",))
    if gain.unit is not None or gain.number > 0:
        yield Way.of(source)


def _of_array(scope: Scope, figure: Figure, sources: list[Source]) -> Iterator[Way]:
    singles = [s for s in sources if s.figure.in_decibels and Tag.DIRECTIONAL not in s.figure.tags]
    for count in scope.find(figure, Role.ANTENNAS)[:1]:
        yield from (combine(r.ARRAY_GAIN, Way.of(single), Way.of(count)) for single in singles[:1])
    if (
        len(singles) > 1
        and len({s.figure.unit for s in singles}) == 1
        and all(s.origin in _BESIDE or Tag.CHAIN in s.figure.tags for s in singles)
    ):
        antennas = [Way.of(source) for source in reversed(singles)]
        yield from (combine(relation, *antennas) for relation in (r.CORRELATED_GAIN, r.UNCORRELATED_GAIN, r.GREATER))


def gain_ways(scope: Scope, figure: Figure) -> Iterator[Way]:
    here = scope.position(figure)
    if not figure.in_decibels:
        yield from _numeric(scope, figure)
        return
    earlier = [s for s in scope.find(figure, Role.GAIN) if scope.position(s.figure) < here and s.figure.in_decibels]
    beside = [s for s in earlier if s.origin in _BESIDE or here - scope.position(s.figure) <= 3]
    if Tag.DIRECTIONAL in figure.tags or Tag.EQUATED in figure.tags:
        named = Tag.DIRECTIONAL in figure.tags and "directional" in figure.label
        yield from (way if named and beside else way.weak() for way in _of_array(scope, figure, beside or earlier))
        for source in beside[:1]:
            yield Way.of(source).weak()
            for count in (2, 3, 4, 8) if named and not scope.find(figure, Role.ANTENNAS) else ():
                array = combine(r.ARRAY_GAIN, Way.of(source), Way(Applied(r.constant(count, f"10 log {count}"))))
                yield array.by_convention(f"The number of antennas is not stated; the gain is that of {count}.").weak()
            yield from (
                combine(r.OVER, Way.of(source), Way.of(loss)).weak() for loss in scope.find(figure, Role.LOSS)[:1]
            )
        yield from (way.weak() for way in _of_listed_antennas(scope, figure) if named)
    partners = (f for f in scope.nearby(figure, Role.GAIN)[0][:3] if figure.unit == "dBd" and f.unit == "dBi")
    listed = [Source(f, "stated above") for f in partners if not scope.in_table(f) and here - scope.position(f) <= 8]
    for source in [*beside, *listed[:1]]:
        if {source.figure.unit, figure.unit} == {"dBi", "dBd"} and _stand_alike(scope, source.figure, figure):
            yield Way.of(source)


def _stand_alike(scope: Scope, one: Figure, other: Figure) -> bool:
    """A gain in the description is no conversion of one in a table: if they differ, they are two gains."""
    return scope.in_table(one) == scope.in_table(other)


def _of_listed_antennas(scope: Scope, figure: Figure) -> Iterator[Way]:
    """A table of antennas has a row for each."""
    earlier = (f for f in scope.nearby(figure, Role.GAIN)[0] if scope.in_table(f) and f.in_decibels)
    for column in {id(scope.column(f)): scope.column(f) for f in earlier if Tag.DIRECTIONAL not in f.tags}.values():
        if 1 < len(column) <= 8:
            antennas = [Way.of(Source(f, "the table of antennas")) for f in column]
            yield from (combine(relation, *antennas) for relation in (r.CORRELATED_GAIN, r.UNCORRELATED_GAIN))


def _numeric(scope: Scope, figure: Figure) -> Iterator[Way]:
    here = scope.position(figure)
    own = [
        Source(f, SAME_ROW if scope.in_table(f) else SAME_SENTENCE)
        for f in scope.own(figure, Role.GAIN)
        if f.in_decibels
    ]
    sources = own or [s for s in scope.joined(figure, Role.GAIN) if s.figure.in_decibels]
    if not sources:
        adjacent = [
            f for side in scope.nearby(figure, Role.GAIN) for f in side[:1] if abs(scope.position(f) - here) == 1
        ]
        sources = [Source(f, "stated beside it") for f in adjacent if f.in_decibels and not scope.in_table(f)]
        stated = (s for s in scope.stated(figure, Role.GAIN) if s.figure.in_decibels)
        sources += [s for s in stated if scope.in_table(figure) or not scope.record(s.figure).having(*RESULTS)]
    if figure.unit is None and own and Tag.EQUATED not in figure.tags and figure.label == own[0].figure.label:
        return  # One label over several values: the gains of several bands, with the unit given once.
    if figure.unit is None and any(source.figure.number == figure.number != 1 for source in sources):
        return  # The dBi figure again, without its unit.
    for source in sources:
        way = Way(
            Leaf(source, rounded=bool(own) and scope.position(source.figure) > here and figure.step >= 1), source.firm
        )
        # Without a unit, a gain that stands apart may be the dBi figure itself.
        apart = scope.in_table(figure) or abs(scope.position(source.figure) - here) > 1
        yield way.weak() if figure.unit is None and apart and not own else way
    for source in sources[:1]:
        yield from (combine(r.OVER, Way.of(source), Way.of(loss)).weak() for loss in scope.find(figure, Role.LOSS)[:1])
    yield from (way.weak() for way in _of_array(scope, figure, sources))
