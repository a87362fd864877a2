"""One transmitter against every current limit and exemption."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from auditor.engine import physics
from auditor.engine.rules import EXEMPTIONS, LIMITS, REGULATOR_NAMES, Exemption, LimitTable, Quantity, Regulator, Tier
from auditor.engine.rules.exemptions import PORTABLE_CM, SAR_MAX_MHZ
from auditor.engine.rules.kdb import INDEX_MAX_MM, INDEX_MIN_MHZ, index_limit, sar_index_by_rule

# Replaced on a date that is not confirmed, so it carries none.
_WITHDRAWN = "kdb-60f"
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
    """`limit` is in mW/cm², V/m or A/m. `ratio` is a ratio of powers, so a field's is squared."""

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
    current = [next(table for table in LIMITS.values() if table.regulator == name) for name in REGULATOR_NAMES]
    limits = {table: _against_limit(table, source, eirp) for table in current}
    notes = [
        f"{table.name} has no limit on record for this frequency and tier."
        for table, result in limits.items()
        if not result
    ]
    if source.distance_cm < PORTABLE_CM and source.frequency_mhz <= SAR_MAX_MHZ:
        notes.append("Within 20 cm the FCC and ISED judge by SAR or an exemption, not by these limits.")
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
    quantity: Quantity = "density" if "density" in allowed else min(allowed, key=allowed.__getitem__)
    ratio = physics.density(eirp_mw, source.distance_cm) / allowed[quantity]
    return LimitResult(
        table.id,
        table.regulator,
        table.clause(source.tier),
        strictest[quantity].confirmed,
        quantity,
        strictest[quantity].value(source.frequency_mhz),
        ratio,
        -physics.to_db(ratio),
        physics.compliance_distance(eirp_mw, allowed[quantity]),
        round(ratio, 12) <= 1,
    )


def _against_exemption(rule: Exemption, source: Source, conducted_mw: float, eirp_mw: float) -> ExemptionResult:
    f_mhz, distance_cm = source.frequency_mhz, source.distance_cm
    power = rule.compared_power(conducted_mw, eirp_mw, physics.erp_from_eirp(eirp_mw))
    if why_not := rule.out_of_range(f_mhz, distance_cm):
        return ExemptionResult(
            rule.id, rule.regulator, rule.clause, rule.range_confirmed, "not-applicable", why_not, power, None
        )
    threshold = rule.thresholds(f_mhz, distance_cm, limb=source.limb, tier=source.tier)[0]
    if rule.id == "kdb-d01" and f_mhz >= INDEX_MIN_MHZ and distance_cm * 10 <= INDEX_MAX_MM:
        index, limit = sar_index_by_rule(power, distance_cm, f_mhz), index_limit(source.limb)
        exempt = index <= limit
        reason = f"exclusion value {index:.1f} {'≤' if exempt else '>'} {limit:.1f}"
    else:
        exempt = rule.exempts(power, threshold.value)
        name = {conducted_mw: "conducted", eirp_mw: "EIRP"}.get(power, "ERP")
        name = {"conducted": "conducted", "eirp": "EIRP", "erp": "ERP"}.get(rule.compares, name)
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
    )
