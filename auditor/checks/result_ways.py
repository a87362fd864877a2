"""Exposure and what follows from it: ratio, margin, compliance distance and maximum gain."""

from collections.abc import Iterator
from itertools import islice, product

from auditor.checks import printed
from auditor.checks.adjustments import TOLERANCE
from auditor.checks.gain_ways import gain_ways
from auditor.checks.limit_ways import QUANTITIES, band_edges, limit_ways, shares_of_sum
from auditor.checks.power_ways import PowerChain
from auditor.checks.setting import Setting
from auditor.checks.terms import Applied, Leaf, Way, combine
from auditor.engine import relations as r
from auditor.engine.rules import EXEMPTIONS, kdb
from auditor.engine.rules.ised_exemptions import ONE_MW_RATIO
from extractors.figures import POWERS, Figure, Role, Tag
from extractors.frozen import replace
from extractors.lexicon import read_label
from extractors.linking.scope import SAME_ROW, Scope, Source
from extractors.mentions.unit_words import Dimension

_MOST_COMBINATIONS = 600
_SAR_LIMITS = (1.6, 4.0)


def _each(relation: r.Relation, *choices: list[Way]) -> Iterator[Way]:
    return (combine(relation, *ways) for ways in islice(product(*choices), _MOST_COMBINATIONS))


class Results:
    def __init__(self, scope: Scope, setting: Setting, chain: PowerChain) -> None:
        self._scope = scope
        self._setting = setting
        self._chain = chain

    def distances(self, figure: Figure, portable: bool = False) -> list[Way]:
        """Of statements in words, one that suits the method comes before one that does not."""
        found = self._scope.find(figure, Role.DISTANCE)
        if found and found[0].origin == SAME_ROW:
            in_column = [s for s in found if s.figure.column == figure.column]
            return [Way.of(source) for source in in_column or found]
        if not any(source.firm for source in found):
            chosen = [s for s in self._scope.find(figure, Role.SAFE_DISTANCE) if s.figure is not figure]
            found += [replace(source, firm=False) for source in chosen[:2]]

        def unsuited(source: Source) -> bool:
            return Tag.BOUND in source.figure.tags and (printed.value_of(source.figure) < 20) != portable

        return [
            Way.of(source).weak() if unsuited(source) else Way.of(source) for source in sorted(found, key=unsuited)[:4]
        ]

    def printed_beside(self, figure: Figure, role: Role, dimension: Dimension | None) -> list[Way]:
        """Results of a kind that belong with the figure: in its row, or in the sentences around it."""
        scope = self._scope
        if scope.in_table(figure):
            found = [Source(f, SAME_ROW) for f in scope.own(figure, role)]
            found = [s for s in found if s.figure.dimension is dimension] or scope.joined(figure, role)
            if not found and role in (Role.LIMIT, Role.THRESHOLD):
                found = [s for s in scope.stated(figure, role) if not scope.in_table(s.figure)]
        else:
            found = scope.stated(figure, role)
        return [Way.of(s) for s in found if s.figure.dimension is dimension and Tag.QUOTED not in s.figure.tags][:6]

    def limits(self, figure: Figure, dimension: Dimension = Dimension.DENSITY) -> list[Way]:
        beside = self.printed_beside(figure, Role.LIMIT, dimension)
        if beside and all(isinstance(way.term, Leaf) and way.term.source.origin == SAME_ROW for way in beside):
            return beside
        by_rule = limit_ways(self._scope, self._setting, figure, QUANTITIES[dimension])
        return [*beside, *(way for way in by_rule if not way.slip)][:24]

    def _densities(self, figure: Figure) -> list[Way]:
        return self.printed_beside(figure, Role.DENSITY, Dimension.DENSITY) or list(self._predicted(figure))[:60]

    def _predicted(self, figure: Figure) -> Iterator[Way]:
        return _each(r.DENSITY, self._chain.reaching(figure, Role.EIRP), self.distances(figure))

    def _in_other_unit(self, figure: Figure) -> Iterator[Way]:
        """The same result just before it, in another unit."""
        scope = self._scope
        for earlier in scope.nearby(figure, figure.role)[0][:1]:
            adjacent = scope.position(figure) - scope.position(earlier) == 1
            together = scope.record(earlier) is scope.record(figure) or not (
                scope.in_table(figure) or scope.in_table(earlier)
            )
            if adjacent and together and earlier.dimension is figure.dimension and earlier.unit != figure.unit:
                way = Way.of(Source(earlier, "stated beside it"))
                yield way if scope.compatible(earlier, figure) and figure.role is not Role.LIMIT else way.weak()

    def density(self, figure: Figure) -> Iterator[Way]:
        predicted = list(self._predicted(figure))
        yield from predicted
        yield from self._in_other_unit(figure)
        yield from _each(
            r.DENSITY_FROM_E,
            self.printed_beside(figure, Role.FIELD, Dimension.E_FIELD)[:1] if self._field_first(figure) else [],
        )
        yield from self._reflected(predicted)

    def _reflected(self, ways: list[Way]) -> Iterator[Way]:
        for relation in (r.GROUND_REFLECTION, r.FULL_REFLECTION) if self._setting.says.reflection else ():
            yield from (way.by_convention("Ground reflection is included.") for way in _each(relation, ways))

    def _field_first(self, figure: Figure) -> bool:
        before = self._scope.nearby(figure, Role.FIELD)[0]
        return bool(before) and self._scope.position(figure) - self._scope.position(before[0]) <= 4

    def field(self, figure: Figure) -> Iterator[Way]:
        fields = list(_each(r.E_FIELD, self._chain.reaching(figure, Role.EIRP), self.distances(figure)))
        if not self._scope.in_table(figure) or not fields:
            emissions = self._scope.find(figure, Role.EMISSION)[:1]
            fields = [way if Tag.EQUATED in figure.tags else way.weak() for way in map(Way.of, emissions)] + fields
        if figure.dimension is Dimension.H_FIELD:
            beside = self.printed_beside(figure, Role.FIELD, Dimension.E_FIELD)
            fields = list(_each(r.H_FROM_E, fields + (beside if fields else [way.weak() for way in beside])))
        yield from (way.weak() for way in fields) if Tag.MEASURED in figure.tags else fields

    def emission(self, figure: Figure) -> Iterator[Way]:
        """A measured field strength is an input, unless it is another one with the tolerance added."""
        above = self._scope.nearby(figure, Role.EMISSION)[0][:1]
        other_row = self._scope.in_table(figure) and above and above[0] in self._scope.column(figure)
        earlier = [] if other_row else [Way.of(Source(f, "stated above", False)) for f in above]
        yield from self._in_other_unit(figure)
        tolerances = [Way.of(s) for s in self._scope.find(figure, Role.TOLERANCE)[:1] if s.figure.in_decibels]
        for way in _each(r.FIELD_WITH_TOLERANCE, earlier, tolerances):
            way = replace(way, firm=Tag.TUNE_UP in figure.tags and Tag.MEASURED not in figure.tags)
            yield replace(way, includes=frozenset({TOLERANCE}), applied=frozenset({TOLERANCE}))

    def _sar_inputs(self, figure: Figure) -> tuple[list[Way], list[Way], list[Way]]:
        frequencies: list[Way] = []
        for source in self._scope.find(figure, Role.FREQUENCY)[:6]:
            edges = band_edges(source)
            edges[:2] = edges[1::-1] if source.figure.upper else edges[:2]
            frequencies += (Way(leaf, source.firm) for leaf in edges)
        return self._chain.reaching(figure, None)[:24], self.distances(figure, portable=True)[:2], frequencies

    def sar_index(self, figure: Figure) -> Iterator[Way]:
        inputs = self._sar_inputs(figure)
        yield from (replace(way, rule="kdb-d01") for way in _each(r.SAR_INDEX, *inputs))
        for relation in (r.SAR_INDEX_BY_RULE, r.SAR_INDEX_WHOLE_MW):
            for way in _each(relation, *inputs):
                yield replace(way.by_convention("Power is rounded to whole mW first, as D01 says."), rule="kdb-d01")

    def sar(self, figure: Figure) -> Iterator[Way]:
        for relation in (r.ESTIMATED_SAR, r.ESTIMATED_LIMB_SAR):
            yield from (replace(way, confirmed=False) for way in _each(relation, *self._sar_inputs(figure)))

    def _pairs(self, figure: Figure) -> Iterator[tuple[list[Way], list[Way], bool]]:
        """Each kind of exposure at hand with its limits, and whether it is a field strength."""
        thresholds = self.printed_beside(figure, Role.THRESHOLD, Dimension.POWER)
        fields = {d: self.printed_beside(figure, Role.FIELD, d) for d in (Dimension.E_FIELD, Dimension.H_FIELD)}
        densities = self.printed_beside(figure, Role.DENSITY, Dimension.DENSITY)
        indexes = self.printed_beside(figure, Role.SAR_INDEX, None)
        if densities or not (thresholds or indexes or any(fields.values())):
            predicted = not densities and not self._scope.all(Role.LIMIT, Role.DENSITY)
            yield [way.weak() if predicted else way for way in self._densities(figure)], self.limits(figure), False
        for dimension, found in fields.items():
            if found:
                yield found, self.limits(figure, dimension), True
        if thresholds:
            yield (
                self._chain.reaching(figure, None)[:24] + self._chain.reaching(figure, Role.ERP)[:8],
                thresholds,
                False,
            )
        constants = (
            (indexes, (kdb.SAR_INDEX_LIMIT, kdb.SAR_INDEX_LIMIT_LIMB)),
            (self.printed_beside(figure, Role.SAR, Dimension.SAR), _SAR_LIMITS),
        )
        for exposures, values in constants:
            yield exposures, [Way(Applied(r.constant(value, f"{value:.1f}"))) for value in values], False

    def ratio(self, figure: Figure) -> Iterator[Way]:
        for exposures, limits, field in self._pairs(figure):
            if field:
                yield from _each(r.FIELD_RATIO, exposures, limits)
            yield from _each(r.RATIO, exposures, limits)
            yield from shares_of_sum(self._setting, _each(r.RATIO, exposures, limits))
        yield from self._under_one_milliwatt(figure)
        yield from self._in_other_unit(figure)
        if not self._scope.own(figure, Role.DENSITY):
            for density in self._scope.nearby(figure, Role.DENSITY)[0][:24]:
                for limit in self._scope.own(density, Role.LIMIT)[:1] * self._scope.in_table(density):
                    yield combine(r.RATIO, *(Way.of(Source(f, "another table", firm=False)) for f in (density, limit)))

    def _under_one_milliwatt(self, figure: Figure) -> Iterator[Way]:
        """ISED's ratio for an exempt source above 6 GHz, where the 1 mW is not printed beside it."""
        rule = EXEMPTIONS["ised-1mw"]
        frequencies = [printed.value_of(source.figure) for source in self._scope.find(figure, Role.FREQUENCY)]
        if "ised" in self._setting.regulators and any(not rule.out_of_range(f, None) for f in frequencies):
            tenth = r.Relation(
                lambda power: ONE_MW_RATIO * power, f"{ONE_MW_RATIO:g} × {{0}} / 1 mW", clause=rule.clause
            )
            yield from (combine(tenth, power).weak() for power in self._chain.reaching(figure, None)[:8])

    def margin(self, figure: Figure) -> Iterator[Way]:
        for exposures, limits, field in self._pairs(figure):
            if figure.unit in ("dB", None):
                ways = _each(r.FIELD_MARGIN if field else r.MARGIN, limits, exposures)
                yield from ways if figure.unit else (way.weak() for way in ways)
            if figure.unit == "%":
                yield from _each(r.HEADROOM, exposures, limits)
            elif not figure.in_decibels:
                yield from _each(r.DIFFERENCE, limits, exposures)
                yield from _each(r.DIFFERENCE, exposures, limits)
        if figure.unit is None:
            yield from _each(
                r.RATIO, self.distances(figure), self.printed_beside(figure, Role.SAFE_DISTANCE, Dimension.LENGTH)
            )

    def safe_distance(self, figure: Figure) -> Iterator[Way]:
        of_field = list(_each(r.DENSITY_FROM_E, self.printed_beside(figure, Role.LIMIT, Dimension.E_FIELD)))
        limits = (
            self.printed_beside(figure, Role.LIMIT, Dimension.DENSITY)[:1] and self.limits(figure) + of_field
        ) or of_field + self.limits(figure)
        eirps = self._chain.reaching(figure, Role.EIRP)[:24]
        ways = list(_each(r.SAFE_DISTANCE, [*eirps, *self._reflected(eirps)], limits))
        yield from ways
        yield from self._in_other_unit(figure)
        floor = "The distance is not given below the 20 cm of a mobile device."
        yield from (way.by_convention(floor) for way in _each(r.MOBILE_FLOOR, ways))
        chosen = printed.value_of(figure)
        # A small distance that is printed with decimals was calculated, not chosen.
        is_round = round(chosen, 6) % 5 == 0 and (chosen > 15 or figure.unit == "m" or figure.step >= 1)
        if is_round and "calculat" not in figure.label:
            raised = r.Relation(lambda distance: max(distance, chosen), f"max({{0}}, {chosen:g} cm)")
            yield from (
                way.by_convention("A round distance beyond the calculated one is chosen.")
                for way in _each(raised, ways)
            )

    def near_field(self, figure: Figure) -> Iterator[Way]:
        for source in self._scope.find(figure, Role.FREQUENCY):
            yield from (combine(r.NEAR_FIELD, Way(leaf, source.firm)) for leaf in band_edges(source))

    def gain(self, figure: Figure) -> Iterator[Way]:
        yield from gain_ways(self._scope, figure)
        # "Maximum antenna gain" names the antenna's own in one report, and the highest allowed in the next.
        if (
            Tag.MAXIMUM in figure.tags
            and figure.in_decibels
            and figure.step < 0.1
            and self._scope.nearby(figure, Role.LIMIT)[0]
        ):
            yield from (way.weak() for way in islice(self.max_gain(figure), 8))

    def max_gain(self, figure: Figure) -> Iterator[Way]:
        scope = self._scope
        powers = self._chain.reaching(figure, Role.POWER)[:12]
        thresholds = [Way.of(Source(f, SAME_ROW)) for f in scope.own(figure, Role.THRESHOLD) if f.unit]
        yield from _each(r.OVER, list(_each(r.TO_EIRP, thresholds)), powers)
        by_exposure = _each(r.MAX_GAIN, powers, self.distances(figure), self.limits(figure))
        if read_label(figure.label).has("eirp", "erp") and not scope.own(figure, Role.RADIATED_CAP):
            # The cap of each band's service rule is stated in words, if at all.
            caps = [Way.of(s).weak() for s in scope.stated(figure, Role.THRESHOLD) if s.figure.unit]
            yield from _each(r.OVER, [*caps, *_each(r.TO_EIRP, caps)], powers)
            by_exposure = (way.weak() for way in by_exposure)
        yield from by_exposure
        for cap in scope.own(figure, Role.RADIATED_CAP):
            capped = Way.of(Source(cap, SAME_ROW))
            capped = combine(r.TO_EIRP, capped) if Tag.RADIATED_ERP in cap.tags else capped
            elsewhere = [
                s
                for row in scope.joins.alike(scope.record(figure))
                for f in row.having(*POWERS)
                for s in [Source(f, "another table")]
            ]
            yield from _each(r.OVER, [capped], powers + [Way.of(source).weak() for source in elsewhere])
        earlier = [f for f in scope.own(figure, Role.MAX_GAIN) if scope.position(f) < scope.position(figure)]
        if len(earlier) > 1 and scope.in_table(figure):
            yield combine(r.LESSER, *(Way.of(Source(f, SAME_ROW)) for f in reversed(earlier)))
        yield from self._in_other_unit(figure)
