"""Holds each exposure against its limit, as printed and as it should be."""

import math
from collections.abc import Collection, Iterator
from typing import Literal

from auditor.checks import printed
from auditor.checks.recompute import Recomputation
from auditor.checks.terms import Applied, Leaf, Way, combine, leaves
from auditor.engine import relations as r
from auditor.engine.rules import EXEMPTIONS, Tier, kdb
from extractors.figures import POWERS, Figure, Role, Tag
from extractors.frozen import frozen, replace
from extractors.linking.scope import SAME_ROW, Source
from extractors.mentions.unit_words import Dimension

Compared = Literal["density", "e_field", "h_field", "power", "sar_index", "sum"]
_QUANTITIES: dict[Dimension | None, Compared] = {
    Dimension.DENSITY: "density", Dimension.E_FIELD: "e_field", Dimension.H_FIELD: "h_field",
}  # fmt: skip


@frozen()
class Comparison:
    quantity: Compared
    figure: Figure  # what a finding points at
    exposure: float
    limit: float
    declared: float | None
    declared_limit: float | None
    complies: bool
    certain: bool  # every input is firmly known
    culprits: frozenset[Figure]
    rule: str | None = None
    tier: Tier | None = None
    compared: Figure | None = None  # the power that the report holds against a threshold
    ways: tuple[Way, ...] = ()  # to the exposure and to the limit

    @property
    def complies_as_printed(self) -> bool:
        declared = self.exposure if self.declared is None else self.declared
        return declared <= (self.limit if self.declared_limit is None else self.declared_limit)


def _own(figure: Figure) -> Way:
    return Way.of(Source(figure, SAME_ROW))


def _figures_in(way: Way) -> Iterator[Figure]:
    return (leaf.figure for leaf in leaves(way.term))


def _constant(value: float) -> Way:
    return Way(Applied(r.constant(value, f"{value:g}")))


class Comparisons:
    def __init__(self, recomputation: Recomputation) -> None:
        self._recomputation = recomputation
        self._scope = recomputation.scope
        self._results = recomputation.results

    def all(self, relied_on: Collection[Figure] = ()) -> list[Comparison]:
        """`relied_on` holds the quoted thresholds that stand in for the report's own."""
        found: list[Comparison | None] = []
        for figure in self._scope.figures:
            way = self._recomputation.outcome(figure).way
            aside = figure.tags & {Tag.QUOTED, Tag.OPERAND} and figure not in relied_on
            if aside or (way and way.restates and figure.role is not Role.THRESHOLD):
                continue
            if figure.role in (Role.DENSITY, Role.FIELD) and figure.dimension in _QUANTITIES:
                found += self._against_limits(figure)
            elif figure.role is Role.SAR_INDEX:
                found.append(self._index(figure))
            elif figure.role is Role.THRESHOLD and figure.dimension is Dimension.POWER:
                found.append(self._against_threshold(figure))
            elif figure.role is Role.SUM and self.adds_ratios(figure):
                found.append(self._compare("sum", figure, _own(figure), _constant(1)))
            elif figure.role is Role.SAFE_DISTANCE and not self._scope.all(Role.DENSITY):
                found.append(self._at_stated_distance(figure))
        return [comparison for comparison in found if comparison]

    def adds_ratios(self, figure: Figure) -> bool:
        way = self._recomputation.outcome(figure).way
        if way is None:
            return False
        roles = {leaf.figure.role for leaf in leaves(way.term)}
        return bool(roles & {Role.RATIO, Role.LIMIT, Role.THRESHOLD}) and Role.SAR not in roles

    def _compare(self, quantity: Compared, figure: Figure, exposure: Way, limit: Way) -> Comparison | None:
        recomputation = self._recomputation
        value, allowed = recomputation.value(exposure), recomputation.value(limit)
        span, allowed_span = recomputation.span(exposure), recomputation.span(limit)
        if value is None or not allowed or span is None or allowed_span is None:
            return None
        outcomes = [recomputation.outcome(leaf.figure) for way in (exposure, limit) for leaf in leaves(way.term)]
        unsure = any(f.rival and not recomputation.agrees(f) for f in (figure, *_figures_in(limit)))
        ruled = (recomputation.outcome(limit.term.figure).way if isinstance(limit.term, Leaf) else None) or limit
        return Comparison(
            quantity, figure, value, allowed,
            declared=recomputation.value(exposure, as_printed=True) if isinstance(exposure.term, Leaf) else None,
            declared_limit=recomputation.value(limit, as_printed=True) if isinstance(limit.term, Leaf) else None,
            complies=value <= allowed * (1 + 1e-9) or span.low <= allowed_span.high >= value / (1 + printed.SLACK),
            certain=exposure.firm and limit.firm and ruled.confirmed and not unsure
            and not any(o.ambiguous for o in outcomes),
            culprits=frozenset().union(*(outcome.culprits for outcome in outcomes)),
            rule=ruled.rule, tier=ruled.tier, ways=(exposure, limit),
        )  # fmt: skip

    def _against_limits(self, figure: Figure) -> Iterator[Comparison | None]:
        assert figure.dimension is not None
        limits = self._results.limits(figure, figure.dimension)
        in_row = [way for way in limits if isinstance(way.term, Leaf) and way.term.source.origin == SAME_ROW]
        in_row = [way for way in in_row if next(leaves(way.term)).figure.unit == figure.unit] or in_row
        if in_row:
            found = [
                c for way in in_row if (c := self._compare(_QUANTITIES[figure.dimension], figure, _own(figure), way))
            ]
            # One exposure beside both tiers' limits is meant to meet either.
            either = len({c.tier for c in found}) > 1
            yield from (replace(c, certain=False) if either and c.tier == "general" else c for c in found)
            return
        here = self._scope.position(figure)
        limits.sort(
            key=lambda way: abs(self._scope.position(way.term.figure) - here) if isinstance(way.term, Leaf) else 1e9
        )
        found = [c for way in limits if (c := self._compare(_QUANTITIES[figure.dimension], figure, _own(figure), way))]
        if found and (isinstance(limits[0].term, Leaf) or limits[0].firm):
            disputed = any(c.complies != found[0].complies for c in found if c.tier == found[0].tier)
            yield replace(found[0], certain=found[0].certain and (found[0].complies or not disputed))

    def _at_stated_distance(self, figure: Figure) -> Comparison | None:
        way, distances = self._recomputation.outcome(figure).way, self._results.distances(figure)
        if not (way and isinstance(way.term, Applied) and way.term.relation is r.SAFE_DISTANCE and distances):
            return None
        eirp, limit = (replace(way, term=term) for term in way.term.arguments)
        comparison = self._compare("density", figure, combine(r.DENSITY, eirp, distances[0]), limit)
        # A report that prints a distance beyond the usual 20 cm asks for that distance.
        relied_on = printed.value_of(figure) <= (self._recomputation.value(distances[0]) or 0)
        wrong = self._recomputation.outcome(figure).culprits
        return (
            comparison and relied_on and replace(comparison, declared=0.0 if wrong else None, culprits=wrong)
        ) or None

    def _index(self, figure: Figure) -> Comparison | None:
        thresholds = self._results.printed_beside(figure, Role.THRESHOLD, None)
        values = [way for way in thresholds if self._recomputation.outcome(next(leaves(way.term)).figure).way]
        limb = Tag.LIMB in figure.tags or self._recomputation.setting.says.on_a_limb
        limit = max(values, key=lambda way: self._recomputation.value(way) or 0, default=None)
        limit = limit or _constant(kdb.SAR_INDEX_LIMIT_LIMB if limb else kdb.SAR_INDEX_LIMIT)
        comparison = self._compare("sar_index", figure, _own(figure), limit)
        way = self._recomputation.outcome(figure).way
        if comparison and way and isinstance(way.term, Applied) and len(way.term.arguments) == 3 and not way.written:
            by_rule = replace(way, term=replace(way.term, relation=r.SAR_INDEX_BY_RULE))
            rounded = self._recomputation.value(by_rule)
            if rounded is not None and (rounded <= comparison.limit) != comparison.complies:
                comparison = replace(
                    comparison, exposure=rounded, complies=not comparison.complies, ways=(by_rule, limit)
                )
        return comparison and replace(comparison, rule="kdb-d01")

    def _against_threshold(self, figure: Figure) -> Comparison | None:
        recomputation = self._recomputation
        way = recomputation.outcome(figure).way
        compared = self._compared_power(figure)
        rule = EXEMPTIONS.get(way.rule or "") if way else None
        # A row of a template that was left empty has its threshold, and is about no power elsewhere.
        is_blank = self._scope.in_table(figure) and self._scope.record(figure).figures == (figure,)
        if compared is None or (is_blank and not self._scope.record(figure).names and self._scope.in_table(compared)):
            return None
        # "The 1 mW exemption" in a heading is the threshold again, and no power of the product.
        if compared.text == figure.text and compared.unit == figure.unit and not self._scope.in_table(compared):
            return None
        candidates = [_own(compared)]
        if rule and rule.id == "en62479":
            # Reports mostly show EIRP. The standard asks for less: the power that reaches the antenna.
            conducted = self._first(figure, Role.POWER)
            if conducted and (recomputation.value(candidates[0]) or 0) > recomputation.outcome(figure).value:
                candidates = [min(conducted, candidates[0], key=lambda way: recomputation.value(way) or math.inf)]
        elif rule:
            conducted, eirp, erp = (self._first(figure, role) for role in (Role.POWER, Role.EIRP, Role.ERP))
            wanted = {
                "conducted": [conducted], "eirp": [eirp], "erp": [erp],
                "greater-erp": [conducted, erp], "greater-eirp": [conducted, eirp],
            }[rule.compares]  # fmt: skip
            candidates = [w for w in wanted if w] or candidates
        exposure = max(candidates, key=lambda way: recomputation.value(way) or 0)
        comparison = self._compare("power", figure, exposure, _own(figure))
        greatest = combine(r.GREATER, *candidates) if len(candidates) > 1 else exposure
        comparison = comparison and replace(comparison, ways=(greatest, _own(figure)))
        near = self._scope.in_table(figure) or Tag.COMPARED in figure.tags or len(self._scope.all(Role.THRESHOLD)) <= 4
        return comparison and replace(
            comparison, declared=printed.value_of(compared), compared=compared, certain=comparison.certain and near
        )

    def _compared_power(self, threshold: Figure) -> Figure | None:
        """The power that stands against a threshold: the term of its ratio, or the last one in a like unit."""
        scope = self._scope
        for ratio in scope.own(threshold, Role.RATIO):
            way = self._recomputation.outcome(ratio).way
            terms = [leaf.figure for leaf in leaves(way.term)] if way else []
            if len(terms) == 2 and terms[1] is threshold and terms[0].role in POWERS:
                return terms[0]
        sources = [s.figure for s in self._recomputation.chain.sources(threshold) if s.figure.role in POWERS]
        alike = [f for f in sources if f.in_decibels == threshold.in_decibels]
        return next(iter(alike or sources), None)

    def _first(self, figure: Figure, role: Role) -> Way | None:
        """The power of a kind: as printed if it is, else worked out."""
        ways = [way for way in self._recomputation.chain.reaching(figure, role) if way.firm and not way.slip]
        if role is Role.POWER:
            ways = [w for w in ways if any(leaf.figure.role in (Role.POWER, Role.GAIN) for leaf in leaves(w.term))]
            ways = [w for w in ways if not any(leaf.figure.tags & {Tag.GREATER} for leaf in leaves(w.term))]
        direct = (w for w in ways if next(leaves(w.term)).figure.role is role)
        return next(direct, ways[0] if ways else None)
