"""Transmitters against every current limit and exemption, each alone and all together."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from auditor.engine import physics
from auditor.engine.rules import (
    EXEMPTIONS,
    LIMITS,
    REGULATOR_NAMES,
    Compared,
    Exemption,
    LimitTable,
    Quantity,
    Regulator,
    Tier,
    judged_by_sar,
)
from auditor.engine.rules.exemptions import PORTABLE_CM, SAR_MAX_MHZ
from auditor.engine.rules.fcc import FIELD_LIMITS_TO_MHZ
from auditor.engine.rules.kdb import INDEX_MAX_MM, INDEX_MIN_MHZ, index_limit, sar_index_by_rule

SUM_EXEMPTION = "fcc-multiple"
# Replaced on a date that is not confirmed, so it carries none.
_WITHDRAWN = "kdb-60f"
_LOCALIZED = LIMITS["rss102-local"]
_POWER_NAMES = {"conducted": "conducted", "eirp": "EIRP", "erp": "ERP"}
_AS_DENSITY: dict[Quantity, Callable[[float], float]] = {
    "density": float,
    "e_field": physics.density_from_e,
    "h_field": physics.density_from_h,
}


@dataclass(frozen=True, slots=True)
class Source:
    frequency_mhz: float
    power_mw: float
    gain_dbi: float
    distance_cm: float
    duty: float = 1
    loss_db: float = 0
    tune_up_db: float = 0
    tier: Tier = "general"
    limb: bool = False


@dataclass(frozen=True, slots=True)
class LimitResult:
    """`limit` is in mW/cm², V/m or A/m. `ratio` is a ratio of powers, so a field's is squared.

    Where the table does not apply, `reason` says why, and the figures decide nothing.
    """

    rule: str
    regulator: Regulator
    clause: str
    confirmed: bool
    quantity: Quantity
    limit: float
    ratio: float
    margin_db: float
    compliance_distance_cm: float
    complies: bool
    applies: bool = True
    reason: str | None = None


@dataclass(frozen=True, slots=True)
class ExemptionResult:
    rule: str
    regulator: Regulator
    clause: str
    confirmed: bool
    outcome: Literal["exempt", "not-exempt", "not-applicable"]
    reason: str
    power_mw: float
    threshold_mw: float | None
    compares: Compared = "conducted"


@dataclass(frozen=True, slots=True)
class SumResult:
    """The ratios of radios that transmit together. Where a radio has none under the rule, `reason` says so."""

    rule: str
    regulator: Regulator
    confirmed: bool = True
    terms: tuple[float, ...] = ()
    ratio: float | None = None
    margin_db: float | None = None
    compliance_distance_cm: float | None = None
    complies: bool | None = None
    reason: str | None = None


@dataclass(frozen=True, slots=True)
class Calculation:
    """Powers are time-averaged, with tune-up; `conducted_mw` is what reaches the antenna."""

    source: Source
    conducted_mw: float
    eirp_mw: float
    erp_mw: float
    density_mw_cm2: float
    e_field_v_m: float
    h_field_a_m: float
    limits: tuple[LimitResult, ...]
    exemptions: tuple[ExemptionResult, ...]
    notes: tuple[str, ...]


def calculate(source: Source) -> Calculation:
    conducted = source.power_mw * physics.from_db(source.tune_up_db - source.loss_db) * source.duty
    eirp = conducted * physics.from_db(source.gain_dbi)
    density = physics.density(eirp, source.distance_cm)
    limits = {table: _against_limit(table, source, eirp) for table in map(_current, REGULATOR_NAMES)}
    notes = [
        f"{table.name} has no limit on record for this frequency and tier."
        for table, result in limits.items()
        if not result
    ]
    if source.frequency_mhz > SAR_MAX_MHZ:
        limits[_LOCALIZED] = _against_limit(_LOCALIZED, source, eirp)
    if any(judged_by_sar(name, source.frequency_mhz, source.distance_cm) for name in REGULATOR_NAMES):
        notes.append("Within 20 cm and up to 6 GHz, a device that is not exempt needs a SAR evaluation.")
    if source.distance_cm < (near := physics.near_field_distance(source.frequency_mhz)):
        notes.append(f"The distance is within λ/2π ({near:.4g} cm), where the far-field formulas may understate.")
    return Calculation(
        source,
        conducted,
        eirp,
        physics.erp_from_eirp(eirp),
        density,
        physics.e_field(eirp, source.distance_cm),
        physics.h_from_density(density),
        tuple(filter(None, limits.values())),
        tuple(
            _against_exemption(rule, source, conducted, eirp)
            for rule in EXEMPTIONS.values()
            if rule.until is None and rule.id != _WITHDRAWN
        ),
        tuple(notes),
    )


def _against_limit(table: LimitTable, source: Source, eirp_mw: float) -> LimitResult | None:
    """By power density where the table gives one, else by the stricter of the two fields."""
    strictest = {
        quantity: bands[0]
        for quantity in table.tiers[source.tier]
        if (bands := table.at(source.frequency_mhz, source.tier, quantity))
    }
    if not strictest:
        return None
    allowed: dict[Quantity, float] = {
        quantity: _AS_DENSITY[quantity](band.value(source.frequency_mhz)) for quantity, band in strictest.items()
    }
    if table.regulator == "fcc" and source.frequency_mhz <= FIELD_LIMITS_TO_MHZ:
        allowed.pop("density", None)
    quantity: Quantity = "density" if "density" in allowed else min(allowed, key=allowed.__getitem__)
    reason = _why_not(table, source)
    ratio = physics.density(eirp_mw, source.distance_cm) / allowed[quantity]
    return LimitResult(
        table.id,
        table.regulator,
        table.clause(source.tier),
        strictest[quantity].confirmed_at(source.frequency_mhz),
        quantity,
        strictest[quantity].value(source.frequency_mhz),
        ratio,
        -physics.to_db(ratio),
        physics.compliance_distance(eirp_mw, allowed[quantity]),
        _passes(ratio),
        reason is None,
        reason,
    )


def _passes(ratio: float) -> bool:
    return round(ratio, 12) <= 1


def _why_not(table: LimitTable, source: Source) -> str | None:
    close = source.distance_cm < PORTABLE_CM
    if judged_by_sar(table.regulator, source.frequency_mhz, source.distance_cm):
        return "does not apply within 20 cm, where SAR or an exemption decides"
    if table is _LOCALIZED:
        return None if close else "does not apply from 20 cm"
    if table.regulator == "ised" and close and source.frequency_mhz > SAR_MAX_MHZ:
        return "does not apply within 20 cm, where the localized level does"
    return None


def _against_exemption(rule: Exemption, source: Source, conducted_mw: float, eirp_mw: float) -> ExemptionResult:
    f_mhz, distance_cm = source.frequency_mhz, source.distance_cm
    power = rule.compared_power(conducted_mw, eirp_mw, physics.erp_from_eirp(eirp_mw))
    if why_not := rule.out_of_range(f_mhz, distance_cm):
        return ExemptionResult(
            rule.id,
            rule.regulator,
            rule.clause,
            rule.range_confirmed,
            "not-applicable",
            why_not,
            power,
            None,
            rule.compares,
        )
    threshold = rule.thresholds(f_mhz, distance_cm, limb=source.limb, tier=source.tier)[0]
    name = _POWER_NAMES.get(rule.compares) or (
        "conducted" if power == conducted_mw else _POWER_NAMES[rule.compares.removeprefix("greater-")]
    )
    if rule.id == "kdb-d01" and f_mhz >= INDEX_MIN_MHZ and distance_cm * 10 <= INDEX_MAX_MM:
        index, limit = sar_index_by_rule(power, distance_cm, f_mhz), index_limit(source.limb)
        exempt = index <= limit
        reason = f"{name} {power:.5g} mW: exclusion value {index:.1f} {'≤' if exempt else '>'} {limit:.1f}"
    else:
        exempt = rule.exempts(power, threshold.value)
        reason = f"{name} {power:.5g} mW {'≤' if exempt else '>'} {threshold.value:.5g} mW"
    return ExemptionResult(
        rule.id,
        rule.regulator,
        rule.clause,
        threshold.confirmed,
        "exempt" if exempt else "not-exempt",
        reason,
        power,
        threshold.value,
        rule.compares,
    )


def together(radios: Sequence[Calculation]) -> tuple[SumResult, ...]:
    """Each regulator's sum of ratios, and the FCC's sum for an exemption."""
    return (*(_sum_of_limits(name, radios) for name in REGULATOR_NAMES), _sum_for_exemption(radios))


def _applying(radio: Calculation, regulator: Regulator) -> list[LimitResult]:
    return [limit for limit in radio.limits if limit.regulator == regulator and limit.applies]


def _sum_of_limits(regulator: Regulator, radios: Sequence[Calculation]) -> SumResult:
    rule = _current(regulator).id
    limits = [limit for radio in radios for limit in _applying(radio, regulator)]
    if lacking := [radio for radio in radios if not _applying(radio, regulator)]:
        return SumResult(rule, regulator, reason=f"no limit applies at {lacking[0].source.frequency_mhz:g} MHz")
    summed = _summed(rule, regulator, [limit.ratio for limit in limits], all(limit.confirmed for limit in limits))
    distance = physics.joint_distance(*(limit.compliance_distance_cm for limit in limits))
    return replace(summed, compliance_distance_cm=distance)


def _sum_for_exemption(radios: Sequence[Calculation]) -> SumResult:
    """47 CFR 1.1307(b)(3)(ii): under 1 mW in all, or else each source by its most favourable route."""
    if math.fsum(radio.conducted_mw for radio in radios) < 1:
        return _summed(SUM_EXEMPTION, "fcc", [radio.conducted_mw for radio in radios], True)
    routes = [list(_routes(radio)) for radio in radios]
    if lacking := [radio for radio, found in zip(radios, routes, strict=True) if not found]:
        return SumResult(SUM_EXEMPTION, "fcc", reason=f"no route applies at {lacking[0].source.frequency_mhz:g} MHz")
    terms, confirmed = zip(*map(min, routes), strict=True)
    return _summed(SUM_EXEMPTION, "fcc", terms, all(confirmed))


def _routes(radio: Calculation) -> Iterator[tuple[float, bool]]:
    for result in radio.exemptions:
        if result.rule in ("fcc-pth", "fcc-erp") and result.threshold_mw:
            yield result.power_mw / result.threshold_mw, result.confirmed
    # An evaluated source counts by the general population's limit.
    yield from ((limit.ratio, True) for limit in _applying(radio, "fcc") if radio.source.tier == "general")


def _summed(rule: str, regulator: Regulator, terms: Sequence[float], confirmed: bool) -> SumResult:
    total = math.fsum(terms)
    return SumResult(rule, regulator, confirmed, tuple(terms), total, -physics.to_db(total), None, _passes(total))


def _current(regulator: Regulator) -> LimitTable:
    return next(table for table in LIMITS.values() if table.regulator == regulator)
