"""Works out every derived figure from its printed neighbours and from the report's root inputs."""

import weakref
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, islice
from typing import Literal

from auditor.checks import printed, slips
from auditor.checks.adjustments import is_unity
from auditor.checks.limit_ways import QUANTITIES, index_threshold_ways, limit_ways, threshold_ways
from auditor.checks.power_ways import PowerChain
from auditor.checks.restatements import is_summary, is_summary_row, restatements
from auditor.checks.result_ways import Results
from auditor.checks.setting import Setting, is_probed
from auditor.checks.sum_ways import SUM_CLAUSE, sum_ways
from auditor.checks.terms import Applied, Leaf, Way, evaluate, leaves
from auditor.checks.written_ways import written_ways
from auditor.engine import relations as r
from auditor.engine.interval import Interval
from auditor.engine.units import from_engine
from extractors.figures import EXPOSURES, POWERS, RESULTS, Figure, Role, Tag
from extractors.frozen import frozen, replace
from extractors.linking.scope import SAME_ROW, SAME_SENTENCE, Scope, Source
from extractors.mentions.unit_words import Dimension

State = Literal["input", "agrees", "differs", "inherited", "unchecked"]
_MOST_WAYS = 3000
_MOST_PEERS = 12
_DEEPEST = 40
# Slips that a misjudged input would produce just as well.
_VAGUE = ("gain-omitted", "decimal-shift")
_TELLTALE = ("gain-as-numeric", "dbm-as-mw", "duty-twice", "distance-not-squared", "erp-for-eirp", "eirp-for-erp")


@frozen()
class Outcome:
    state: State
    value: float  # what it should be, in the engine's units
    span: Interval  # what a later figure may have been worked out from
    way: Way | None = None
    culprits: frozenset[Figure] = frozenset()
    slip: slips.Slip | None = None
    rival: str | None = None  # why it is not called wrong: another reading lies too close
    ambiguous: bool = False  # its inputs had to be chosen among several statements

    @property
    def wrong(self) -> bool:
        return self.state in ("differs", "inherited")


Known = Callable[[Figure], Outcome | None]


class Recomputation:
    def __init__(
        self, scope: Scope, setting: Setting, names_slips: bool = True, known: Known = lambda figure: None
    ) -> None:
        """Without `names_slips` it is quicker, and only tells what agrees. What is `known` is not worked out again."""
        self._known = known
        self._names_slips = names_slips
        self.scope = scope
        self.setting = setting
        # A cycle would keep the whole document until the collector finds it, which takes a twentieth of a run.
        weakly: Recomputation = weakref.proxy(self)
        self.chain = PowerChain(scope, lambda figure: weakly._way_to(figure))
        self.results = Results(scope, setting, self.chain)
        self._outcomes: dict[Figure, Outcome] = {}
        self._pending: set[Figure] = set()
        self._provisional: set[Figure] = set()
        self._blocked = 0
        self._by_role: dict[Role, Callable[[Figure], Iterator[Way]]] = {
            Role.GAIN: self.results.gain,
            Role.EMISSION: self.results.emission,
            Role.DENSITY: self.results.density,
            Role.FIELD: self.results.field,
            Role.LIMIT: partial(_limit_ways, scope, setting),
            Role.THRESHOLD: partial(_threshold_ways, scope, setting),
            Role.SAR_INDEX: self.results.sar_index,
            Role.SAR: self.results.sar,
            Role.RATIO: self.results.ratio,
            Role.SUM: lambda figure: sum_ways(scope, figure),
            Role.MARGIN: self.results.margin,
            Role.SAFE_DISTANCE: self.results.safe_distance,
            Role.NEAR_FIELD: self.results.near_field,
            Role.MAX_GAIN: self.results.max_gain,
            **dict.fromkeys(POWERS, self.chain.ways),
        }

    def outcome(self, figure: Figure) -> Outcome:
        if figure in self._outcomes:
            self._blocked += figure in self._provisional
            return self._outcomes[figure]
        if known := self._known(figure):
            return known
        if figure in self._pending or len(self._pending) > _DEEPEST:
            return self._as_printed(figure)
        self._pending.add(figure)
        blocked = self._blocked
        outcome = self._outcomes[figure] = self._resolve(figure)
        self._pending.discard(figure)
        # What could not use a figure that was still being worked out is tried again once that is known.
        if self._pending and self._blocked > blocked:
            self._provisional.add(figure)
        while self._provisional and not self._pending:
            del self._outcomes[self._provisional.pop()]
        return outcome

    def agrees(self, figure: Figure) -> bool:
        return self.outcome(figure).state == "agrees"

    def settle(self) -> None:
        """Work out every figure. One that only inherits, from a figure that turned out right, is tried afresh."""
        for last_try in (False, True):
            for figure in self.scope.figures:
                outcome = self.outcome(figure)
                if outcome.state == "inherited" and any(self.outcome(c).state != "differs" for c in outcome.culprits):
                    del self._outcomes[figure]
                    if last_try:
                        self._outcomes[figure] = replace(self._as_printed(figure), state="unchecked")

    def value(self, way: Way, as_printed: bool = False) -> float | None:
        """The way's result from what its inputs should be, or from what is printed."""
        result = evaluate(way.term, lambda leaf: Interval.of(self.centre(leaf, as_printed)))
        return result.low if result else None

    def span(self, way: Way, as_printed: bool = False) -> Interval | None:
        return evaluate(way.term, lambda leaf: self.leaf_span(leaf, as_printed))

    def centre(self, leaf: Leaf, as_printed: bool = False) -> float:
        figure = leaf.figure
        if leaf.pinned is not None:
            return leaf.pinned
        outcome = self.outcome(figure)
        value = printed.value_of(figure, leaf.unit) if as_printed or leaf.unit or not outcome.wrong else outcome.value
        if outcome.state == "agrees" and not (as_printed or leaf.unit or leaf.raw) and figure.digits < 3:
            value = outcome.value
        return from_engine(value, figure.unit) if leaf.raw else value

    def leaf_span(self, leaf: Leaf, as_printed: bool = False) -> Interval:
        figure = leaf.figure
        if leaf.pinned is not None:
            return Interval.of(leaf.pinned)
        outcome = self.outcome(figure)
        if leaf.unit or (leaf.rounded and not outcome.way) or (as_printed and outcome.wrong):
            span = printed.as_input(figure, leaf.unit, leaf.rounded)
        else:
            span = outcome.span
        return Interval.of(*(from_engine(end, figure.unit) for end in (span.low, span.high))) if leaf.raw else span

    def strictest(self, limit: Figure) -> float | None:
        """A limit's value at the strictest frequency of its band."""
        way = self.outcome(limit).way
        ways = _limit_ways(self.scope, self.setting, limit)
        alike = (w for w in ways if way and (w.rule, w.tier) == (way.rule, way.tier) and not w.slip)
        first = next(alike, None)
        return self.value(first) if first else None

    def derivations(self, figure: Figure) -> Iterator[Way]:
        """The accepted ways from the stated inputs, whatever arithmetic the report writes out."""
        ways = self._by_role[figure.role](figure) if figure.role in self._by_role else ()
        return (way for way in islice(ways, _MOST_WAYS) if not way.slip)

    def _way_to(self, figure: Figure) -> Way | None:
        way = self.outcome(figure).way
        return self.outcome(next(leaves(way.term)).figure).way if way and way.restates else way

    def _as_printed(self, figure: Figure) -> Outcome:
        expected = figure.role in RESULTS and not figure.tags & {Tag.QUOTED, Tag.OPERAND}
        expected = expected and not is_probed(self.setting, self.scope, figure)
        return Outcome("unchecked" if expected else "input", printed.value_of(figure), printed.as_input(figure))

    def _ways(self, figure: Figure) -> Iterator[Way]:
        """The accepted readings, the rule's own first, and the known mistakes."""
        scope = self.scope
        if Tag.OPERAND in figure.tags:
            return (way.weak() for way in restatements(scope, figure) if figure.role in (*POWERS, Role.GAIN))
        derived = self._by_role[figure.role](figure)
        if Tag.TOTAL in figure.tags and figure.role in EXPOSURES | {Role.SAFE_DISTANCE}:
            derived = chain(sum_ways(scope, figure), (way.weak() for way in derived))
        elif (figure.role is Role.SAR and not scope.in_table(figure)) or _adds_up_chains(scope, figure):
            derived = chain(derived, (way.weak() for way in sum_ways(scope, figure)))
        if figure.role is Role.SUM and figure.expression and not self._adds_up_as_written(figure):
            derived = (way for way in derived if way.slip)
        repeated = restatements(scope, figure)
        if is_summary(scope, figure):
            ways = chain(repeated, (way.weak() for way in derived if not way.slip and figure.digits > 2))
        else:
            binding = scope.in_table(figure) and figure.role in (Role.RATIO, Role.THRESHOLD, Role.LIMIT)
            # A row that was read only in part may be about something else than its namesake.
            binding = binding and not scope.own(figure, Role.UNKNOWN)
            binding = binding or (figure.role in EXPOSURES and is_summary_row(scope, figure))
            alike = (
                w.weak()
                for w in repeated
                if next(leaves(w.term)).figure.unit == figure.unit or figure.role not in POWERS
            )
            ways = chain(derived, written_ways(scope, figure), repeated if binding else alike)
        return (
            (way.weak() for way in ways)
            if Tag.QUOTED in figure.tags or (Tag.GENERIC in figure.tags and not scope.in_table(figure))
            else ways
        )

    def _adds_up_as_written(self, total: Figure) -> bool:
        """If it does not, no other choice of terms makes it right."""
        spans = (self.span(way, as_printed=True) for way in written_ways(self.scope, total))
        return any(span is None or printed.agrees(total, span) for span in spans)

    def _resolve(self, figure: Figure) -> Outcome:
        if figure.role not in self._by_role or Tag.ASSUMED in figure.tags or self._is_a_reading(figure):
            return self._as_printed(figure)
        tried: list[Way] = []
        deferred: list[tuple[Way, Interval]] = []
        mistakes: list[Way] = []
        inherited: Outcome | None = None
        for way, span in self._workable(figure, mistakes):
            if not way.firm or way.written or (way.restates and any(not other.restates for other in tried)):
                deferred.append((way, span))
                continue
            if self._agrees(figure, way, span):
                return self._agreeing(figure, way, span)
            tried.append(way)
            inherited = inherited or self._inheriting(figure, way, span)
        binding = list(tried)
        for way, span in deferred:
            # The report's own sums may be right, or a figure copied faithfully, and still be of the wrong thing.
            if way.restates and any(other.written and other.firm for other in tried):
                continue
            telling = figure.digits > 2 or not binding or way.written or way.restates or way.rule
            agrees = bool(telling) and self._agrees(figure, way, span)
            if agrees and binding and not inherited and self._mistaken(figure, binding, mistakes, way):
                break
            if agrees and (way.firm or not inherited):
                return self._agreeing(figure, way, span)
            tried.append(way)
            inherited = inherited or self._inheriting(figure, way, span)
        return inherited or self._unexplained(figure, tried, mistakes)

    def _is_a_reading(self, figure: Figure) -> bool:
        """Near a coil, E and H follow neither from the power nor from each other."""
        if not is_probed(self.setting, self.scope, figure) or figure.expression:
            return False
        beside = self.scope.own(figure, Role.FIELD)
        return not any(other.dimension is figure.dimension and other.unit != figure.unit for other in beside)

    def _workable(self, figure: Figure, mistakes: list[Way]) -> Iterator[tuple[Way, Interval]]:
        """The accepted readings that have a result. Known mistakes are set aside in `mistakes`."""
        for way in islice(self._ways(figure), _MOST_WAYS):
            if way.slip:
                mistakes.append(way)
            elif any(leaf.figure in self._pending for leaf in leaves(way.term)):
                self._blocked += 1
            elif not self._mixes_rows(figure, way) and (span := self.span(way)):
                yield way, span

    def _mixes_rows(self, figure: Figure, way: Way) -> bool:
        """A figure in a sentence may come from any row of a table, but not from one's power and another's gain."""
        if self.scope.in_table(figure) or way.written or way.clause == SUM_CLAUSE:
            return False
        rows = {
            self.scope.record(f)
            for leaf in leaves(way.term)
            if self.scope.in_table(f := leaf.figure) and f.rows == 1 and leaf.source.origin.startswith("stated")
        }
        # Nor from a row's power and another table's gain, where the row has a gain of its own.
        return len(rows) > len({row.table for row in rows}) or sum(bool(row.having(Role.GAIN)) for row in rows) > 1

    def _mistaken(self, figure: Figure, binding: list[Way], mistakes: list[Way], way: Way) -> bool:
        if way.restates:
            original = next(leaves(way.term)).figure
            listed = original in self.scope.column(figure) or Tag.TUNE_UP in figure.tags - original.tags
            summarises = not self.scope.in_table(original) and is_summary_row(self.scope, figure)
            return listed or (
                self.scope.in_table(figure) and figure.role in (Role.LIMIT, *EXPOSURES) and not summarises
            )
        if way.written and figure.role in POWERS and Tag.OPERAND in next(leaves(binding[0].term)).figure.tags:
            return False
        if way.rule and all(other.restates for other in binding):
            return False
        slip = slips.diagnose(self, figure, binding, mistakes)
        return slip is not None and slip.code not in (*_VAGUE, "other-row")

    def _agrees(self, figure: Figure, way: Way, span: Interval) -> bool:
        if way.restates:
            original = next(leaves(way.term)).figure
            if original.unit == figure.unit and original.number == figure.number:
                return printed.agrees(figure, span) or not self.outcome(original).wrong
        from_field = any(leaf.figure.role is Role.EMISSION for leaf in leaves(way.term))
        return printed.agrees(figure, span, printed.FIELD_SLACK if from_field else printed.SLACK)

    def _agreeing(self, figure: Figure, way: Way, span: Interval) -> Outcome:
        if way.restates and (original := self.outcome(next(leaves(way.term)).figure)).way is None:
            return replace(self._as_printed(figure), span=original.span.including(printed.value_of(figure)))
        value = self.value(way)
        own = printed.as_result(figure)
        if value is None or not own.widened(printed.FIELD_SLACK).meets(Interval.of(value)):
            value = min(max(printed.value_of(figure), span.low), span.high) if way.lenient or value is None else value
        # Labs carry the rounded figure forward, or the unrounded one.
        carried = Interval.of(max(span.low, min(own.low, span.high)), min(span.high, max(own.high, span.low)))
        return Outcome("agrees", value, carried.including(printed.value_of(figure)), way)

    def _inheriting(self, figure: Figure, way: Way, span: Interval) -> Outcome | None:
        wrong = [leaf.figure for leaf in leaves(way.term) if self.outcome(leaf.figure).wrong]
        value = self.value(way)
        if not wrong or value is None or not self._follows_in_part(figure, way, wrong):
            return None
        return Outcome("inherited", value, span, way, frozenset().union(*(self.outcome(f).culprits for f in wrong)))

    def _follows_in_part(self, figure: Figure, way: Way, wrong: list[Figure]) -> bool:
        """From all the wrong inputs as printed, or from one of them while the others were only misprinted."""
        for taken in [wrong, *([one] for one in wrong[:4] if len(wrong) > 1)]:
            span = evaluate(way.term, lambda leaf, taken=taken: self.leaf_span(leaf, leaf.figure in taken))  # type: ignore[misc]
            if span and printed.agrees(figure, span):
                return True
        return False

    def _unexplained(self, figure: Figure, tried: list[Way], mistakes: list[Way]) -> Outcome:
        firm = [way for way in tried if way.firm] or self._like_its_column(figure, tried)
        firm = [way for way in firm if not way.restates or self.outcome(next(leaves(way.term)).figure).way] or (
            [way for way in firm if figure.role in RESULTS | POWERS]
        )
        firm = firm or self._outvoted(figure, tried) or self._betrayed_by_a_slip(figure, tried, mistakes)
        if not firm or self._may_be_capped(figure, firm[0]):
            return self._as_printed(figure)
        slip = slips.diagnose(self, figure, firm, mistakes) if self._names_slips else None
        way = slip.way if slip and slip.way else self._likeliest(figure, firm)
        if rival := figure.rival or self._rival_in(way):
            return replace(self._as_printed(figure), state="unchecked", rival=rival)
        value, span = self.value(way), self.span(way)
        if value is None or span is None or (value <= 0 and figure.in_decibels):
            return self._as_printed(figure)
        if slip and (first := self._same_slip_before(figure, way, slip)):
            return Outcome("inherited", value, span, way, frozenset({first}))
        ambiguous = any(self._was_chosen(leaf.source, firm) for leaf in leaves(way.term))
        return Outcome("differs", value, span, way, frozenset({figure}), slip, ambiguous=ambiguous)

    def _rival_in(self, way: Way) -> str | None:
        """What else an input may be."""
        inputs = (f for leaf in leaves(way.term) if not ((f := leaf.figure).role is Role.DUTY and is_unity(f)))
        return next((f.rival for f in inputs if f.rival and not self.agrees(f)), None)

    def _same_slip_before(self, figure: Figure, way: Way, slip: slips.Slip) -> Figure | None:
        """A slip in a step that is not printed shows in each result of that step, and is still one slip."""
        powers = {leaf.figure for leaf in leaves(way.term) if leaf.figure.role in POWERS}
        for other in self.scope.around(figure, 12) if powers else ():
            outcome = self._outcomes.get(other)
            if not (outcome and outcome.slip and outcome.way) or other.role not in EXPOSURES - {figure.role}:
                continue
            if outcome.slip.code == slip.code and powers & {leaf.figure for leaf in leaves(outcome.way.term)}:
                return other
        return None

    def _outvoted(self, figure: Figure, tried: list[Way]) -> list[Way]:
        """A power in dBm is not an input of its own if the mW beside it follow from elsewhere, and not from it."""
        twin = self.chain.twin(figure)
        if twin is None or not figure.in_decibels or printed.agrees(twin, printed.as_result(figure)):
            return []
        return [way for way in tried if not way.restates and (span := self.span(way)) and printed.agrees(twin, span)]

    def _betrayed_by_a_slip(self, figure: Figure, tried: list[Way], mistakes: list[Way]) -> list[Way]:
        """A figure that might have been an input is none, if a known slip gives it to three digits."""
        derivable = (
            figure.role in (Role.EIRP, Role.ERP, Role.GAIN, Role.DENSITY, Role.FIELD) or Tag.AVERAGE in figure.tags
        )
        if not derivable or figure.digits < 3 or figure.tags & {Tag.QUOTED, Tag.OPERAND, Tag.MEASURED, Tag.TARGET}:
            return []
        ways = [
            w
            for w in tried
            if not (w.restates or w.written or w.conventions) and all(leaf.source.firm for leaf in leaves(w.term))
        ]
        slip = slips.diagnose(self, figure, ways[:4], mistakes[:8]) if ways else None
        return ways if slip and slip.code in _TELLTALE else []

    def _peer_ways(self, figure: Figure) -> list[Way | None]:
        """How the other figures of its column came out, as far as they are known or can be without it."""
        column = self.scope.column(figure)
        at = column.index(figure)
        peers = [
            f for f in column[max(0, at - _MOST_PEERS) : at + _MOST_PEERS] if f is not figure and f not in self._pending
        ]
        outcomes = [self.outcome(peer) for peer in peers]
        return [outcome.way if outcome.state == "agrees" else None for outcome in outcomes]

    def _like_its_column(self, figure: Figure, tried: list[Way]) -> list[Way]:
        """A relation that holds in the other rows of a table is meant to hold in this one."""
        if (
            not tried
            or Tag.QUOTED in figure.tags
            or any(
                self.scope.position(f) >= 0 and f is not figure and f in self.scope.column(figure)
                for f in self._pending
            )
        ):
            return []
        peers = self._peer_ways(figure)
        shapes = [_shape(way) for way in peers if way]
        usual = max(shapes, key=shapes.count, default=None)
        if shapes.count(usual) < max(2, 0.7 * len(peers)):  # type: ignore[arg-type]
            return []
        return [way for way in tried if _shape(way) == usual and all(leaf.source.firm for leaf in leaves(way.term))]

    def _likeliest(self, figure: Figure, firm: list[Way]) -> Way:
        """The way that the rest of its column follows, or else the first."""
        if figure.role is Role.THRESHOLD:
            plain = [way for way in firm if not way.conventions] or firm
            rules = {way.rule: way for way in reversed(plain)}
            target = printed.value_of(figure)
            firm = sorted(
                rules.values(), key=lambda way: abs((v := self.value(way) or 0) - target) / (abs(v) + abs(target) or 1)
            )
        done = [self._outcomes[f] for f in self.scope.column(figure)[:50] if f in self._outcomes]
        usual = {_shape(outcome.way) for outcome in done if outcome.state == "agrees" and outcome.way}
        return next((way for way in firm if _shape(way) in usual), firm[0])

    def _may_be_capped(self, figure: Figure, way: Way) -> bool:
        """A module's maximum gain may be held lower by a radiated power rule that the report does not work out."""
        if figure.role is not Role.MAX_GAIN or self.scope.own(figure, Role.RADIATED_CAP):
            return False
        if any(way for way in self._peer_ways(figure)):
            return False
        lower = printed.value_of(figure) < (self.value(way) or 0)
        return lower and (
            figure.step >= 0.1 or (self.setting.says.other_gain_caps and not self.scope.own(figure, Role.DENSITY))
        )

    @staticmethod
    def _was_chosen(source: Source, ways: list[Way]) -> bool:
        if source.origin in (SAME_ROW, SAME_SENTENCE) or source.figure.role not in (
            Role.GAIN,
            Role.FREQUENCY,
            Role.DISTANCE,
        ):
            return False
        others = [
            printed.value_of(leaf.figure)
            for way in ways[:50]
            for leaf in leaves(way.term)
            if leaf.figure.role is source.figure.role
        ]
        return max(others) > 1.05 * min(others)


def _limit_ways(scope: Scope, setting: Setting, figure: Figure) -> Iterator[Way]:
    if figure.dimension in QUANTITIES:
        yield from limit_ways(scope, setting, figure, QUANTITIES[figure.dimension])


def _threshold_ways(scope: Scope, setting: Setting, figure: Figure) -> Iterator[Way]:
    if figure.dimension is not Dimension.POWER:
        return index_threshold_ways(scope, figure)
    return threshold_ways(scope, setting, figure)


def _adds_up_chains(scope: Scope, figure: Figure) -> bool:
    """A total under a row for each antenna port."""
    return figure.role in POWERS and Tag.TOTAL in figure.tags and Tag.TOTAL not in scope.column(figure)[0].tags


def _shape(way: Way) -> tuple[object, ...]:
    """What two ways in different rows share if they are the same formula on the same columns."""
    outermost = way.term.relation if isinstance(way.term, Applied) and not way.rule else None
    return (
        outermost is r.GREATER,
        way.rule,
        way.tier,
        tuple((leaf.figure.role, leaf.figure.column) for leaf in leaves(way.term)),
    )
