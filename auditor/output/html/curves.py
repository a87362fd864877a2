"""Limits and exemption thresholds as curves over frequency."""

import math
from dataclasses import dataclass

from auditor.engine.physics import W_M2_PER_MW_CM2
from auditor.engine.rules import EXEMPTIONS, LIMITS, Exemption, LimitTable, Quantity, Tier
from auditor.models import Exposure, Transmitter
from auditor.output.amounts import amount

Point = tuple[float, float]

_SAMPLES = 160
_SAME_THRESHOLD = 0.05


@dataclass(frozen=True)
class Curve:
    name: str
    points: tuple[Point, ...]  # MHz, and the limit in the rule's own unit.
    applied: bool = True


def rule_name(exposure: Exposure) -> str:
    rule = LIMITS.get(exposure.rule or "") or EXEMPTIONS.get(exposure.rule or "")
    return rule.name if rule else "rule not identified"


def in_rule_unit(exposure: Exposure) -> Exposure:
    """A density in W/m² where that is what its rule prints."""
    table = LIMITS.get(exposure.rule or "")
    bands = table.bands(exposure.tier or "general", "density") if table and exposure.quantity == "density" else ()
    if not bands or bands[0].unit != "W/m²":
        return exposure
    values = exposure.model_dump(include={"declared", "recomputed", "declared_limit", "limit"}, exclude_none=True)
    scaled = {name: value * W_M2_PER_MW_CM2 for name, value in values.items()}
    return exposure.model_copy(update={"unit": "W/m²", **scaled})


def curves_for(transmitter: Transmitter, exposure: Exposure, low: float, high: float) -> list[Curve]:
    """The curve that the exposure is held against, and the other tier's; nothing where the rule is not known."""
    tier = exposure.tier or "general"
    if exposure.quantity == "sar_index":
        return [Curve("threshold", ((low, exposure.limit), (high, exposure.limit)))]
    if exposure.quantity == "power":
        exemption = EXEMPTIONS.get(exposure.rule or "")
        return _threshold_curve(exemption, transmitter, exposure, low, high) if exemption else []
    table = LIMITS.get(exposure.rule or "")
    if table is None:
        return []
    curves = (Curve(name, _limits(table, name, exposure.quantity, low, high), name == tier) for name in table.tiers)
    return [curve for curve in curves if curve.points]


def _limits(table: LimitTable, tier: Tier, quantity: Quantity, low: float, high: float) -> tuple[Point, ...]:
    edges = (edge for band in table.bands(tier, quantity) for edge in (band.low, band.high) if low < edge < high)
    # A point on each side of an edge keeps a step upright.
    frequencies = sorted([*_samples(low, high), *(edge * side for edge in edges for side in (1 - 1e-9, 1 + 1e-9))])
    return tuple((f, bands[0].printed_value(f)) for f in frequencies if (bands := table.at(f, tier, quantity)))


def _threshold_curve(
    rule: Exemption, transmitter: Transmitter, exposure: Exposure, low: float, high: float
) -> list[Curve]:
    distances = [amount(given.declared) for given in transmitter.inputs if given.role == "distance"]
    tier = exposure.tier or "general"
    # The result does not say which distance and body part were used: take those that give its threshold.
    for distance in distances if rule.needs_distance else [None]:
        for limb in (False, True):
            readings = rule.thresholds(transmitter.frequency_mhz, distance, limb=limb, tier=tier)
            if any(math.isclose(reading.value, exposure.limit, rel_tol=_SAME_THRESHOLD) for reading in readings):
                points = tuple(
                    (f, found[0].value)
                    for f in _samples(low, high)
                    if not rule.out_of_range(f, None) and (found := rule.thresholds(f, distance, limb=limb, tier=tier))
                )
                name = "threshold" if distance is None else f"threshold at {distance:g} cm"
                return [Curve(name, points)] if points else []
    return []


def _samples(low: float, high: float) -> list[float]:
    return [low * (high / low) ** (step / _SAMPLES) for step in range(_SAMPLES + 1)]
