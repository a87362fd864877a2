"""The power chain: tune-up, cable loss, duty cycle and gain, between conducted power, EIRP and ERP."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

from auditor.checks import printed
from auditor.checks.adjustments import BY_TAG, DUTY, NO_TUNE_UP, TOLERANCE, Adjustments, is_unity
from auditor.checks.gain_ways import gains
from auditor.checks.terms import Applied, Leaf, Way, combine
from auditor.engine import relations as r
from extractors.figures import POWERS, Figure, Role, Tag
from extractors.frozen import replace
from extractors.linking.scope import OTHER_TABLE, SAME_ROW, SAME_SENTENCE, Scope, Source

_SOURCES = (*POWERS, Role.EMISSION)
_STAGES = frozenset({Tag.MEASURED, Tag.TARGET, Tag.TUNE_UP, Tag.AVERAGE, Tag.CHAIN, Tag.TOTAL, Tag.GREATER})
_OTHER_MEASURES = frozenset({Tag.AVERAGE, Tag.AT_ANTENNA, Tag.CHAIN, Tag.TOTAL, Tag.GREATER, Tag.OPERAND, Tag.EQUATED})
_ALONG = (Role.EMISSION, Role.POWER, Role.EIRP, Role.ERP)
_LATE = frozenset({Tag.EQUATED, Tag.GREATER, Tag.GENERIC, Tag.OPERAND})
# How many figures may stand between two statements that belong to one calculation.
_NEAR = 12
_MOST_SOURCES = 8
_USUAL_RANGE = Way(Applied(r.constant(300, "3 m")), conventions=("The field strength is taken as measured at 3 m.",))


class PowerChain:
    def __init__(self, scope: Scope, way_to: Callable[[Figure], Way | None]) -> None:
        """`way_to` tells how a figure was found to be worked out."""
        self._scope = scope
        self._way_to = way_to
        self._twins: dict[Figure, Figure] = {}
        self._applied = partial(_applied, way_to)
        self._adjustments = Adjustments(scope, self._applied, self._twins.get)
        for one, other in pairwise(scope.figures):
            if one not in self._twins and self._are_twins(one, other):
                self._twins[one], self._twins[other] = other, one

    def _are_twins(self, one: Figure, other: Figure) -> bool:
        """One power in two units, side by side."""
        if one.role not in POWERS or one.role is not other.role or one.unit == other.unit:
            return False
        if Tag.OPERAND in one.tags | other.tags or (Tag.QUOTED in one.tags) != (Tag.QUOTED in other.tags):
            return False
        records = self._scope.record(one), self._scope.record(other)
        if records[0] is not records[1] and (records[0].table, records[1].table) != (None, None):
            return False
        stages = one.tags & _STAGES, other.tags & _STAGES
        return stages[0] == stages[1] or (one.in_decibels and not stages[1])

    def twin(self, figure: Figure) -> Figure | None:
        return self._twins.get(figure)

    def includes(self, figure: Figure) -> frozenset[str]:
        tagged = {name for tag, name in BY_TAG.items() if tag in figure.tags}
        if Tag.TARGET in figure.tags:
            tagged.discard(TOLERANCE)
        way = self._way_to(figure)
        return frozenset(tagged | way.includes if way else tagged)

    def sources(self, figure: Figure) -> list[Source]:
        """The powers and field strengths that a figure may come from, nearest first."""
        scope, is_power = self._scope, figure.role in POWERS
        twin = self._twins.get(figure)

        def usable(other: Figure) -> bool:
            if not is_power:
                return True
            if _ALONG.index(other.role) > _ALONG.index(figure.role) and other in self._twins and not other.in_decibels:
                return False
            if other is twin:
                return self._scope.precedes(other, figure) and not figure.in_decibels
            return self._scope.precedes(other, figure) or (
                _stage(other) < _stage(figure)
                and not other.tags & _LATE
                and not (Tag.AT_ANTENNA in other.tags and figure.role is Role.POWER)
                and (other.in_decibels or other.role is not figure.role or not figure.in_decibels)
            )

        found = (
            [Source(f, SAME_ROW) for f in scope.own(figure, *_SOURCES) if usable(f)] if scope.in_table(figure) else []
        )
        # A power to the right of a result is its input only if the report has no other.
        after = [source for source in found if self._scope.precedes(figure, source.figure)]
        found = found[: len(found) - len(after)]
        if is_power and any(_stage(s.figure) <= _stage(figure) for s in found):
            after = [s for s in after if found[0].figure.role is not Role.EMISSION and Tag.TUNE_UP in s.figure.tags]
        if is_power and not any(_stage(s.figure) <= _stage(figure) for s in found + after):
            found, after = [], found + after
        elif any(s.figure.in_decibels or "power" in s.figure.label for s in after):
            return found + after
        found = found or [source for source in scope.joined(figure, *_SOURCES) if usable(source.figure)]
        if not found and not (
            is_power and scope.in_table(figure) and len(scope.column(figure)) > 1 and figure.role is Role.POWER
        ):
            found = [source for source in scope.stated(figure, *_SOURCES) if usable(source.figure)]
        return (found + after)[: 2 * _MOST_SOURCES]

    def ways(self, figure: Figure) -> Iterator[Way]:
        """The ways to a printed power, EIRP or ERP."""
        twin = self._twins.get(figure)
        if twin and not figure.in_decibels and (twin.in_decibels or self._scope.precedes(twin, figure)):
            origin = SAME_ROW if self._scope.in_table(figure) else SAME_SENTENCE
            leaf = Leaf(Source(twin, origin), rounded=self._scope.precedes(figure, twin))
            yield Way(leaf, includes=self.includes(twin), applied=self._applied(twin))
            if twin.in_decibels and twin.tags - {Tag.EQUATED} == figure.tags - {Tag.EQUATED} and figure.tags & _STAGES:
                return
        sources = self.sources(figure)
        yield from self._combined(figure, sources)
        if figure.role is Role.POWER and self._scope.in_table(figure) and not figure.tags & {Tag.MEASURED, Tag.TARGET}:
            rated = (f for row in self._scope.joins.alike(self._scope.record(figure)) for f in row.having(Role.POWER))
            sources += [Source(f, OTHER_TABLE, firm=False) for f in rated if Tag.TARGET in f.tags][:_MOST_SOURCES]
        if figure.role is Role.POWER and not (Tag.GENERIC in figure.tags or self._scope.in_table(figure)):
            sources = [s for s in sources if s.figure.role is Role.POWER] + [
                s for s in sources if s.figure.role is not Role.POWER and not self._conducted_is_known(figure, sources)
            ]
        for way in self._from(sources, figure, figure.role):
            if not way.slip and self._is_coincidence(way, figure):
                continue
            yield way if twin is None or figure.in_decibels or not twin.in_decibels else way.weak()

    def _is_coincidence(self, way: Way, figure: Figure) -> bool:
        """Two declared powers may be equal without one following from the other."""
        same = (
            isinstance(way.term, Leaf) and way.term.figure.unit == figure.unit and way.term.figure.role is figure.role
        )
        carried_on = figure.tags & {Tag.EQUATED, Tag.ROUNDED, Tag.GENERIC} or (
            figure.tags & {Tag.AVERAGE, Tag.AT_ANTENNA} and self._scope.find(figure, Role.DUTY, Role.LOSS)
        )
        return (same and not carried_on) or (
            Tag.TARGET in figure.tags and figure.role is Role.POWER and figure.in_decibels
        )

    def reaching(self, figure: Figure, role: Role | None) -> list[Way]:
        """The ways to the power that a result needs; any printed power will do where `role` is None."""
        sources = sorted(self.sources(figure), key=lambda source: role is Role.POWER and source.figure.role is not role)
        # Where the chains are added up, one of them alone is not the power.
        added_up = Tag.CHAIN not in figure.tags and any(
            Tag.TOTAL in s.figure.tags and s.origin == SAME_ROW for s in sources
        )
        whole = [s for s in sources if not (added_up and s.figure.tags & {Tag.CHAIN, Tag.TOTAL} == {Tag.CHAIN})]
        ways = [*self._from(whole, figure, role), *self._chains_added(figure, sources, role)]
        plain = [way for way in ways if not way.slip]
        # Each printed power first, as it stands: later ways are cut off where there are too many.
        return [
            *plain[:1],
            *sorted(plain[1:], key=lambda way: not isinstance(way.term, Leaf)),
            *(w for w in ways if w.slip),
        ]

    @staticmethod
    def _conducted_is_known(figure: Figure, sources: list[Source]) -> bool:
        stated = any(s.figure.role is Role.POWER and Tag.OPERAND not in s.figure.tags for s in sources)
        return stated and Tag.CONDUCTED in figure.tags and sources[0].figure.role is not Role.EMISSION

    def _combined(self, figure: Figure, sources: list[Source]) -> Iterator[Way]:
        by_role = {role: next((s for s in sources if s.figure.role is role), None) for role in POWERS}
        conducted = by_role[Role.POWER]
        if conducted and figure.role is Role.POWER and figure.tags & {Tag.GREATER, Tag.MAXIMUM, Tag.GENERIC}:
            for role in (Role.ERP, Role.EIRP):
                if (
                    (radiated := by_role[role])
                    and self._scope.precedes(radiated.figure, figure)
                    and self._scope.precedes(conducted.figure, figure)
                ):
                    way = combine(r.GREATER, Way.of(conducted), Way.of(radiated))
                    way = replace(way, includes=self.includes(conducted.figure))
                    yield way if Tag.GREATER in figure.tags else way.weak()
        for way in self._chains_added(figure, sources, figure.role):
            yield way if Tag.TOTAL in figure.tags and Tag.TUNE_UP not in figure.tags else way.weak()

    def _chains_added(self, figure: Figure, sources: list[Source], role: Role | None) -> Iterator[Way]:
        chains = [s for s in sources if Tag.CHAIN in s.figure.tags and s.origin in (SAME_ROW, sources[0].origin)]
        chains = [
            s for s in chains if s.figure.unit == chains[0].figure.unit and s.figure.role is chains[0].figure.role
        ]
        if len(chains) > 1 and Tag.CHAIN not in figure.tags:
            total = combine(r.SUM, *(Way.of(source) for source in reversed(chains)))
            yield from self._converted(total, chains[0].figure.role, figure, role)

    def _from(self, sources: list[Source], figure: Figure, role: Role | None) -> Iterator[Way]:
        tuned = [s.figure for s in sources if TOLERANCE in self.includes(s.figure) and s.origin == sources[0].origin]
        listed = tuned and (
            self._scope.in_table(tuned[0])
            or (any(Tag.TARGET in s.figure.tags for s in sources) and Tag.AVERAGE in figure.tags)
        )
        wants_tune_up = listed and not figure.tags & {Tag.MEASURED, Tag.TARGET}
        for source in sources:
            untuned = TOLERANCE not in self.includes(source.figure)
            higher = self._higher_beside(source, sources) if figure.role is not Role.POWER else None
            for start in self._start(source, figure):
                for way in self._adjustments.applied_to(start, source, figure):
                    own_role = Role.EIRP if source.figure.role is Role.EMISSION else source.figure.role
                    for converted in self._converted(way, own_role, figure, role):
                        omitted = wants_tune_up and untuned and TOLERANCE not in way.includes and not way.slip
                        if omitted and self._outranked(source.figure, tuned[0], figure):
                            converted = converted.mistaken("tune-up-omitted", NO_TUNE_UP)
                        elif untuned and not way.slip and TOLERANCE not in way.includes and higher:
                            explanation = f"It is worked out from the lower power, where {higher} is printed too."
                            converted = converted.mistaken("tune-up-omitted", explanation)
                        yield converted if self._is_derived(figure, source, way) else converted.weak()

    def _higher_beside(self, source: Source, sources: list[Source]) -> str | None:
        """The declared maximum that stands beside a measured power. An average, a peak or a total is another thing."""
        scope, power = self._scope, source.figure
        if power.role is not Role.POWER or power.tags & _OTHER_MEASURES or self._applied(power):
            return None
        for other in (s.figure for s in sources if s.figure.role is Role.POWER and s.origin == source.origin):
            beside = source.origin == SAME_ROW or abs(scope.position(other) - scope.position(power)) <= 2
            declared = other.tags & {Tag.MAXIMUM, Tag.TARGET} and not other.tags & {*_OTHER_MEASURES, Tag.MEASURED}
            alike = (other.keys, Tag.PEAK in other.tags) == (power.keys, Tag.PEAK in power.tags)
            lesser = Tag.MEASURED in power.tags or not power.tags & {Tag.MAXIMUM, Tag.TARGET}
            if beside and declared and alike and lesser and printed.as_input(other).low > printed.as_result(power).high:
                return printed.with_unit(other.text, other.unit)
        return None

    def _outranked(self, source: Figure, tuned: Figure, figure: Figure) -> bool:
        """Whether a tune-up power stands beside the power that was used."""
        if figure.role is Role.POWER and Tag.TUNE_UP not in figure.tags and self._scope.precedes(tuned, source):
            return False
        return source.role is Role.POWER or self._scope.precedes(source, tuned)

    def _start(self, source: Source, figure: Figure) -> Iterator[Way]:
        start = replace(Way.of(source), includes=self.includes(source.figure), applied=self._applied(source.figure))
        if source.figure.role is not Role.EMISSION:
            yield start
            return
        ranges = [Way.of(found) for found in self._scope.find(source.figure, Role.RANGE)[:2]]
        for distance in ranges or [_USUAL_RANGE]:
            yield combine(r.EIRP_FROM_FIELD, start, distance)

    def _converted(self, way: Way, have: Role, figure: Figure, want: Role | None) -> Iterator[Way]:
        if want is None or have is want:
            yield way
            if have is Role.POWER and (want is None or Tag.GENERIC in figure.tags):
                radiated = (combine(r.TIMES, way, gain) for gain in gains(self._scope, figure))
                yield from (w.by_convention("The EIRP stands for the power.") for w in radiated)
            elif have is Role.EIRP and want is None:
                yield from (combine(r.OVER, way, gain) for gain in gains(self._scope, figure))
            return
        if have is Role.POWER:
            eirps = [combine(r.TIMES, way, gain) for gain in gains(self._scope, figure)]
            eirps = eirps or [way.by_convention("No gain is given: the power is taken as radiated.").weak()]
        else:
            eirps = [way if have is Role.EIRP else combine(r.TO_EIRP, way)]
        if want is Role.POWER:
            yield from (combine(r.OVER, eirps[0], gain) for gain in gains(self._scope, figure))
            yield way
        else:
            yield from eirps if want is Role.EIRP else (combine(r.TO_ERP, eirp) for eirp in eirps)

    def _is_derived(self, figure: Figure, source: Source, way: Way) -> bool:
        """Whether a power must follow from the source, or may be an input of its own."""
        scope, power = self._scope, source.figure
        if figure.role not in POWERS:
            return self._scope.precedes(power, figure) or source.origin in (SAME_ROW, OTHER_TABLE, SAME_SENTENCE)
        if self._scope.precedes(figure, power):
            radiated = figure.role is not Role.POWER and power.role is Role.POWER and Tag.MEASURED not in figure.tags
            if radiated and source.origin == SAME_ROW and not scope.own(figure, Role.EMISSION):
                return len([f for f in scope.own(figure, Role.POWER) if f.in_decibels == power.in_decibels]) == 1
            return (
                Tag.TARGET in power.tags
                and Tag.TUNE_UP in figure.tags
                and figure.role is power.role
                and TOLERANCE in way.applied
            )
        if Tag.EQUATED in figure.tags:
            # Arithmetic that could not be parsed may take off decibels that have no role.
            terms = (f for f in scope.around(figure, 1) if f.role is Role.UNKNOWN and f.unit == "dB")
            return figure.expression is not None or figure.role is not Role.POWER or not any(terms)
        if scope.in_table(power) and not scope.in_table(figure) and len(scope.column(power)) > 1:
            return False
        near = source.origin in (SAME_ROW, OTHER_TABLE) or scope.position(figure) - scope.position(power) <= _NEAR
        # So many digits were calculated, however much is quoted in between.
        near = near or (figure.digits > 3 and power.in_decibels and self._next_power(power) is figure)
        if not near or figure.tags & {Tag.TARGET, Tag.CHAIN, Tag.GREATER, Tag.TOTAL, Tag.OPERAND} - power.tags:
            return False
        if power.role is Role.EMISSION:
            return Tag.TUNE_UP not in figure.tags or TOLERANCE in way.includes
        if (Tag.MEASURED in figure.tags) > (Tag.MEASURED in power.tags):
            return False
        if Tag.TUNE_UP in figure.tags and TOLERANCE not in way.includes and not way.slip:
            return False
        continuous = [s for s in scope.find(figure, Role.DUTY)[:1] if is_unity(s.figure)]
        if Tag.AVERAGE in figure.tags and DUTY not in way.includes and not continuous:
            return False
        if figure.role is not power.role:
            separate = (
                scope.in_table(figure)
                and source.origin not in (SAME_ROW, OTHER_TABLE)
                and len(scope.column(figure)) > 1
            )
            return figure.role is not Role.POWER and not separate
        if (
            Tag.AVERAGE in figure.tags
            and continuous
            and Tag.AVERAGE not in power.tags
            and self._next_power(power) is figure
        ):
            return True
        gained = way.includes - self.includes(power)
        promised = {name for tag, name in BY_TAG.items() if tag in figure.tags}
        if Tag.MAXIMUM in figure.tags and Tag.MAXIMUM not in power.tags and scope.in_table(figure):
            promised.add(TOLERANCE)
        if gained & promised:
            return not (Tag.MEASURED in power.tags and Tag.TARGET not in power.tags and TOLERANCE in gained)
        # A label that is only a unit, or the same label again, names the same power.
        unnamed = figure.in_decibels and not power.in_decibels and len(figure.label) < 8 and not scope.in_table(figure)
        converted = power.in_decibels and not figure.in_decibels
        follows = source.origin in (SAME_ROW, OTHER_TABLE) or self._next_power(power) is figure
        return ((converted or unnamed) and follows) or (converted and figure.label == power.label != "")

    def _next_power(self, figure: Figure) -> Figure | None:
        return next(iter(self._scope.nearby(figure, *POWERS)[1]), None)


def _stage(figure: Figure) -> tuple[int, bool, bool]:
    """How far along the chain a power is, whatever the order in which it is printed."""
    tuned = Tag.TUNE_UP in figure.tags and Tag.TARGET not in figure.tags
    return _ALONG.index(figure.role), Tag.AVERAGE in figure.tags, tuned


def _applied(way_to: Callable[[Figure], Way | None], figure: Figure) -> frozenset[str]:
    way = way_to(figure)
    return way.applied if way else frozenset()
