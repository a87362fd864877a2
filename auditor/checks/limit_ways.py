"""Limits and exemption thresholds, from the rule and the frequency."""

import math
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice, product
from typing import cast

from auditor.checks import printed
from auditor.checks.setting import Setting
from auditor.checks.terms import Applied, Leaf, Way, combine, leaves
from auditor.engine import bands
from auditor.engine import relations as r
from auditor.engine.interval import Interval
from auditor.engine.rules import (
    EXEMPTIONS,
    LIMITS,
    REGULATOR_NAMES,
    Band,
    Exemption,
    LimitTable,
    Quantity,
    Threshold,
    Tier,
    fcc,
    kdb,
)
from auditor.engine.rules.exemptions import PORTABLE_CM
from auditor.engine.rules.ised_exemptions import ONE_MW_RATIO
from auditor.engine.rules.other_bands import formula_in_band, other_band_formulas
from extractors.figures import Figure, Role, Tag
from extractors.frozen import replace
from extractors.linking.scope import Scope, Source
from extractors.mentions.unit_words import Dimension
from extractors.names import RADIOS

QUANTITIES: dict[Dimension | None, Quantity] = {
    Dimension.DENSITY: "density",
    Dimension.E_FIELD: "e_field",
    Dimension.H_FIELD: "h_field",
}
TIER_NAMES = {"general": "general population", "occupational": "occupational"}
_FORMER = EXEMPTIONS["fcc-2.1091c"]
_NOT_STRICTEST = "The limit is not taken at the band's strictest frequency."


def regulators_of(scope: Scope, setting: Setting, figure: Figure) -> list[str]:
    """Those whose rules a figure may follow, the likeliest first."""
    named = scope.regulator(figure)
    if named and (figure.regulator or named in setting.regulators or not setting.regulators):
        return ["au", "eu"] if named in ("au", "eu") and "au" in setting.regulators else [named]
    native = ("fcc", "jp") if figure.unit in ("mW/cm²", "mW", None) else ("ised", "eu", "au")
    return sorted(setting.regulators or REGULATOR_NAMES, key=lambda regulator: regulator not in native)


def tiers_of(scope: Scope, setting: Setting, figure: Figure) -> list[Tier]:
    named = scope.tier(figure)
    if named == "occupational" and figure.tier is None:
        return ["occupational", "general"]
    return cast("list[Tier]", [named] if named else setting.tiers)


def limit_ways(scope: Scope, setting: Setting, figure: Figure, quantity: Quantity) -> Iterator[Way]:
    frequencies = scope.find(figure, Role.FREQUENCY)
    tiers = tiers_of(scope, setting, figure)
    tables = [table for name in regulators_of(scope, setting, figure) for table in setting.tables(name)]
    tables = _with_localized(scope, setting, figure, tables)
    ways = (
        way for tier in tiers for table in tables for f in frequencies for way in _from_table(table, tier, quantity, f)
    )
    yield from _for_charger(list(ways), figure) if quantity != "density" and setting.says.charger else ways
    if not frequencies and figure.role is Role.LIMIT:
        yield from _of_its_radio(scope, figure, tables, tiers, quantity)
    if figure.role is Role.LIMIT and tables:
        for frequency in frequencies[:3]:
            yield from _wrong_limits(tables, tiers, quantity, frequency)


def _of_its_radio(
    scope: Scope, figure: Figure, tables: list[LimitTable], tiers: list[Tier], quantity: Quantity
) -> Iterator[Way]:
    """A limit that is the same in every band of Wi-Fi and Bluetooth needs no frequency."""
    radios = scope.keys(figure) & RADIOS
    low, high = bands.WIFI_2G4.uplink[0], bands.WIFI_6G.uplink[1]
    for table, tier in product(tables, tiers) if radios and radios <= {"wifi", "bluetooth"} else ():
        for band in table.at(high, tier, quantity):
            if band.covers(low) and "{f}" not in band.formula:
                term = Applied(r.constant(band.value(high), f"{band.formula} {band.unit} above {band.low:g} MHz"))
                convention = "No frequency is given; the limit is the same in every band of the radio."
                yield Way(term, False, (convention,), clause=table.clause(tier), rule=table.id, tier=tier)


def _with_localized(scope: Scope, setting: Setting, figure: Figure, tables: list[LimitTable]) -> list[LimitTable]:
    """Close to the body, ISED's localized level comes first. Where the report only speaks of it, it comes last."""
    localized = LIMITS["rss102-local"]
    at = next((at for at, table in enumerate(tables) if table.id in ("rss102-5", "rss102-6")), None)
    if at is None:
        return tables
    if any(printed.value_of(s.figure) < PORTABLE_CM for s in scope.find(figure, Role.DISTANCE)[:1]):
        return [*tables[:at], localized, *tables[at:]]
    return [*tables, localized] if setting.says.localized else tables


def _for_charger(ways: list[Way], figure: Figure) -> list[Way]:
    """The limits and their halves, whichever the figure's label speaks of first."""
    half = r.Relation(lambda limit: limit * kdb.CHARGER_SHARE, "50% of {0}", clause="KDB 680106 D01")
    halves = [combine(half, way) for way in ways if way.rule == "fcc-1.1310" and figure.role is Role.LIMIT]
    return [*halves, *ways] if "50" in figure.label or "half" in figure.label else [*ways, *halves]


def _from_table(table: LimitTable, tier: Tier, quantity: Quantity, frequency: Source) -> Iterator[Way]:
    span = printed.as_input(frequency.figure)
    ranged = frequency.figure.upper is not None
    centre = table.strictest(span.low, span.high, tier, quantity) if ranged else printed.value_of(frequency.figure)
    if centre is None:
        return
    for band in table.at(centre, tier, quantity):
        yield _of_band(table, tier, band, Leaf(frequency, pinned=centre if ranged else None))
    if ranged:
        for band in table.at(span.high, tier, quantity):
            whole = band.covers(span.low)
            way = _of_band(table, tier, band, Leaf(frequency, pinned=None if whole else span.high))
            yield replace(way.by_convention(_NOT_STRICTEST), lenient=True)


def _of_band(table: LimitTable, tier: Tier, band: Band, frequency: Leaf) -> Way:
    formula = (
        band.formula.replace("{f}", "{0}") if "{f}" in band.formula else f"{band.formula} {band.unit} at {{0}} MHz"
    )
    return Way(
        Applied(r.Relation(band.value, formula), (frequency,)),
        firm=frequency.source.firm,
        clause=table.clause(tier),
        rule=table.id,
        tier=tier,
        confirmed=band.confirmed_at(frequency.pinned or printed.value_of(frequency.figure)),
    )


def _wrong_limits(tables: list[LimitTable], tiers: list[Tier], quantity: Quantity, frequency: Source) -> Iterator[Way]:
    """The limits of another edition, tier, band or regulator, in the order in which they are suspected."""
    table, tier = tables[0], tiers[0]
    others = [other for other in LIMITS.values() if other not in tables]
    for other in others:
        if (other.regulator == table.regulator == "ised" and other.id == "rss102-4") or (
            table.id == "rss102-4" and other.regulator == "ised"
        ):
            explanation = f"That is the limit of {other.name}; the report answers to {table.name}."
            yield from (w.mistaken("limit-edition", explanation) for w in _from_table(other, tier, quantity, frequency))
    wrong_tier: Tier = "occupational" if tier == "general" else "general"
    for way in _from_table(table, wrong_tier, quantity, frequency):
        yield way.mistaken("limit-tier", f"That is the {TIER_NAMES[wrong_tier]} limit.")
    here = printed.value_of(frequency.figure)
    for band in sorted(table.bands(tier, quantity), key=lambda band: abs(band.low - here)):
        if not band.covers(here):
            where = f"from {band.low:g} MHz up" if band.high >= 100_000 else f"from {band.low:g} to {band.high:g} MHz"
            explanation = f"{band.formula.replace('{f}', 'f')} {band.unit} is the limit {where}."
            yield _of_band(table, tier, band, Leaf(frequency)).mistaken("limit-band", explanation)
    for other in others:
        same = other.regulator == table.regulator
        if other.id != "rss102-4":
            explanation = f"That is the limit of {other.name}; here {table.name} applies."
            for way in _from_table(other, tier, quantity, frequency):
                yield way.mistaken("limit-edition" if same else "limit-regulator", explanation)


def index_threshold_ways(scope: Scope, figure: Figure) -> Iterator[Way]:
    """The 3.0 and 7.5 of the SAR test exclusion."""
    stated = scope.around(figure, 2) if figure.step < 1 and not scope.in_table(figure) else []
    firm = any(index.role is Role.SAR_INDEX for index in (*scope.record(figure).figures, *stated))
    # Any other number is more likely a power whose unit is missing than a misprint of these.
    firm = firm and figure.number < 10 and round(figure.number, 1) == figure.number
    for value in (kdb.SAR_INDEX_LIMIT, kdb.SAR_INDEX_LIMIT_LIMB):
        what = "1-g SAR" if value == kdb.SAR_INDEX_LIMIT else "10-g extremity SAR"
        term = Applied(r.constant(value, f"{value:.1f} for {what}"))
        yield Way(term, firm, clause=EXEMPTIONS["kdb-d01"].clause, rule="kdb-d01")


def threshold_ways(scope: Scope, setting: Setting, figure: Figure) -> Iterator[Way]:
    regulators = regulators_of(scope, setting, figure)
    rules = list(dict.fromkeys(rule for name in regulators for rule in setting.exemptions(name)))
    frequencies, distances = scope.find(figure, Role.FREQUENCY)[:6], scope.find(figure, Role.DISTANCE)[:3]
    tiers = tiers_of(scope, setting, figure)
    if distances and EXEMPTIONS["fcc-mobile"].out_of_range(None, printed.value_of(distances[0].figure)):
        rules = [rule for rule in rules if rule.id != "fcc-mobile"]
    if "erp20" in figure.label.replace(" ", "")[:12]:
        at_20cm = r.Relation(fcc.erp_at_20cm, "2040 × f(GHz) below 1.5 GHz, else 3060 mW, at {0}")
        by = "fcc-mobile" if EXEMPTIONS["fcc-mobile"] in rules else "fcc-pth"
        for source in frequencies:
            yield from (Way(Applied(at_20cm, (leaf,)), source.firm, rule=by) for leaf in band_edges(source))
        return
    named = [rule for rule in rules if _is_meant(rule, setting, figure, distances)]
    if "fcc" in regulators and _is_the_former_exclusion(setting, figure, frequencies):
        named = [_FORMER]
    # A named exemption whose inputs are missing could explain any figure.
    decidable = all(
        (any(s.firm for s in frequencies) or not rule.needs_frequency)
        and (any(s.firm for s in distances) or not rule.needs_distance)
        for rule in named
    )
    one_milliwatt = [rule for rule in rules if rule.id.endswith("1mw") and math.isclose(printed.value_of(figure), 1)]
    among_its_routes = {"fcc-1.1307", "kdb-d04"}.intersection(setting.cited)
    for rule in one_milliwatt[:1] * any(setting.names(rule) or among_its_routes for rule in one_milliwatt):
        yield from _from_exemption(rule, figure, frequencies, distances, tiers, False)
    for rule in sorted(rules, key=lambda rule: rule not in named):
        firm = decidable and rule in named and (rule.needs_frequency or len(named) == 1 or rule.id == "en62479")
        if rule in named or not rule.out_of_range(
            *(printed.value_of(s[0].figure) if s else None for s in (frequencies, distances))
        ):
            ways = _from_exemption(rule, figure, frequencies, distances, tiers, setting.says.mentions_limbs)
            yield from ways if firm else (way.weak() for way in ways)
    for rule in named:
        if rule.needs_frequency and decidable:
            yield from _of_other_bands(rule, frequencies[0], distances[:1])
        if rule.id.startswith("rss102"):
            kind = rule.id.rpartition("-")[2]
            for other in (EXEMPTIONS[f"rss102-{issue}-{kind}"] for issue in (6, 5, 4)):
                if other not in rules:
                    explanation = f"That is the threshold of {other.name}; the report answers to {rule.name}."
                    for way in _from_exemption(other, figure, frequencies, distances, tiers[:1], False):
                        yield replace(way, firm=way.firm and decidable).mistaken("limit-edition", explanation)


def _of_other_bands(rule: Exemption, frequency: Source, distances: list[Source]) -> Iterator[Way]:
    """A threshold by the formula of a band that the frequency is not in, or with the frequency in GHz."""
    here = printed.value_of(frequency.figure)
    arguments = tuple(Leaf(source) for source in (frequency, *distances[: rule.needs_distance]))
    if own := formula_in_band(rule.id, here):
        in_gigahertz = r.Relation(lambda f_mhz, *distance: own(f_mhz / 1000, *distance), "{0}")
        explanation = "The frequency is put in as GHz where the formula takes MHz."
        yield Way(Applied(in_gigahertz, arguments)).mistaken("unit-frequency", explanation)
    for formula, where in other_band_formulas(rule.id, here):
        yield Way(Applied(r.Relation(formula, "{0}"), arguments)).mistaken(
            "limit-band", f"That is the formula {where}."
        )


def _is_the_former_exclusion(setting: Setting, figure: Figure, frequencies: list[Source]) -> bool:
    """Its round figures are within rounding of the present threshold at some frequencies, and are still not that."""
    label = figure.label.replace(" ", "")
    if "fcc-2.1091" not in setting.cited or "fcc-pth" in setting.cited or "pth" in label or "erp20" in label:
        return False
    here = printed.as_rounded(figure) if figure.in_decibels else Interval.of(printed.value_of(figure))
    return any(
        here.meets(Interval.of(threshold.value).widened(1e-4))
        for source in frequencies
        for threshold in _FORMER.thresholds(printed.value_of(source.figure), None)
    )


def _is_meant(rule: Exemption, setting: Setting, figure: Figure, distances: list[Source]) -> bool:
    if rule.id.startswith("rss102") and "ised" in setting.regulators and any(source.firm for source in distances):
        distance = printed.value_of(distances[0].figure)
        kinds = [kind for kind in ("rss102-sar", "rss102-eirp") if kind in setting.cited]
        if len(kinds) != 1:
            return rule.id.endswith("sar") == (distance < 20)
    if rule.id == "fcc-pth" and "pth" in figure.label.replace(" ", "").replace("erpth", ""):
        return True
    # A module's report cites 2.1091(c) and goes on to the power limits of the service rules.
    if rule.id == "fcc-mobile" and not re.search(r"th\b|thresh|exempt|exclu", figure.label):
        return False
    return setting.names(rule)


def _from_exemption(
    rule: Exemption, figure: Figure, frequencies: list[Source], distances: list[Source], tiers: list[Tier], limbs: bool
) -> Iterator[Way]:
    edges = [leaf for source in frequencies for leaf in band_edges(source)]
    for frequency in edges if rule.needs_frequency else [None]:
        for distance in [Leaf(source) for source in distances] if rule.needs_distance else [None]:
            for tier in tiers:
                for limb in (True, False) if Tag.LIMB in figure.tags else (False, True) if limbs else (False,):
                    readings = _readings(rule, frequency, distance, tier, limb)
                    # A rule's wording mentions limbs anyway, so that much does not excuse a second convention.
                    yield from islice(readings, 1) if limb and Tag.LIMB not in figure.tags else readings


def shares_of_sum(setting: Setting, ratios: Iterable[Way]) -> Iterator[Way]:
    """Under ISED's 1 mW exemption, a source's exposure ratio is a tenth of its power over the threshold."""
    tenth = r.Relation(
        lambda ratio: ONE_MW_RATIO * ratio, f"{ONE_MW_RATIO:g} × {{0}}", clause=EXEMPTIONS["ised-1mw"].clause
    )
    for way in ratios if "ised" in setting.regulators else ():
        bounds = (leaf.figure for leaf in leaves(way.term) if leaf.figure.role is Role.THRESHOLD and leaf.figure.unit)
        if any(math.isclose(printed.value_of(bound), 1) for bound in bounds):
            yield combine(tenth, way)


def band_edges(source: Source) -> list[Leaf]:
    """A single frequency, or both ends of a band and its middle."""
    if source.figure.upper is None and Tag.NOMINAL not in source.figure.tags:
        return [Leaf(source)]
    span = printed.as_input(source.figure)
    if source.figure.upper is None:
        return [Leaf(source, pinned=printed.value_of(source.figure)), Leaf(source)]
    return [Leaf(source, pinned=span.low), Leaf(source, pinned=span.high), Leaf(source)]


def _readings(rule: Exemption, frequency: Leaf | None, distance: Leaf | None, tier: Tier, limb: bool) -> Iterator[Way]:
    arguments = tuple(leaf for leaf in (frequency, distance) if leaf)

    def thresholds(*values: float, limb: bool = limb) -> tuple[Threshold, ...]:
        return rule.thresholds(values[0] if frequency else None, values[-1] if distance else None, limb=limb, tier=tier)

    def reading(index: int, *values: float) -> float:
        found = thresholds(*values)
        if not found:
            raise ValueError("outside the rule's table")
        return found[min(index, len(found) - 1)].value

    here = [leaf.pinned or printed.value_of(leaf.figure) for leaf in arguments]
    if limb and thresholds(*here) == thresholds(*here, limb=False):
        limb = False
    for index, threshold in enumerate(thresholds(*here)):
        conventions = (threshold.convention, "The threshold is that for limbs." if limb else None)
        yield Way(
            Applied(r.Relation(partial(reading, index), threshold.working, filled_in=True), arguments),
            firm=all(leaf.source.firm for leaf in arguments),
            conventions=tuple(filter(None, conventions)),
            clause=rule.clause,
            rule=rule.id,
            tier=tier,
            confirmed=threshold.confirmed,
        )
