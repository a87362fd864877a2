"""The shape of an exemption from evaluation: a power threshold, and the range in which it may be used."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from auditor.engine.rules.limits import Band, Regulator, Tier

Compared = Literal["conducted", "eirp", "erp", "greater-erp", "greater-eirp"]

COMPARED_NAMES: dict[Compared, str] = {
    "conducted": "the conducted power", "eirp": "the EIRP", "erp": "the ERP",
    "greater-erp": "the greater of conducted power and ERP", "greater-eirp": "the greater of conducted power and EIRP",
}  # fmt: skip

PORTABLE_CM = 20.0
SAR_MAX_MHZ = 6000
LIMB_FACTOR = 2.5


@dataclass(frozen=True, slots=True)
class Threshold:
    """In mW. `convention` is a sentence where this is an accepted reading and not the rule's own."""

    value: float
    working: str
    confirmed: bool = True
    convention: str | None = None

    def scaled(self, factor: float, *, confirmed: bool = True) -> "Threshold":
        if factor == 1:
            return self
        working = f"{factor:g} × ({self.working})"
        return Threshold(self.value * factor, working, self.confirmed and confirmed, self.convention)


class Use(NamedTuple):
    """What a threshold depends on. An input that the exemption does not need may be NaN."""

    f_mhz: float
    distance_cm: float
    limb: bool
    tier: Tier


@dataclass(frozen=True, slots=True, eq=False)
class Exemption:
    """`since` and `until` are the first and last day on which it is accepted."""

    id: str
    regulator: Regulator
    name: str
    clause: str
    compares: Compared
    readings: Callable[[Use], Iterable[Threshold]]
    needs_frequency: bool = True
    needs_distance: bool = False
    frequencies_mhz: tuple[float, float] = (0, math.inf)
    distances_cm: tuple[float, float] = (0, math.inf)
    # A bound on the distance that depends on the frequency.
    joint_range: Callable[[float, float], str | None] | None = None
    range_confirmed: bool = True
    equal_passes: bool = True
    since: date | None = None
    until: date | None = None
    # What a source at its threshold adds to a sum of ratios; None where the rule may not enter one.
    share_of_sum: float | None = 1

    def out_of_range(self, f_mhz: float | None, distance_cm: float | None) -> str | None:
        """Why the method does not apply. An input of None is not judged."""
        for value, (low, high), unit in ((f_mhz, self.frequencies_mhz, "MHz"), (distance_cm, self.distances_cm, "cm")):
            if value is not None and not low <= value <= high:
                return f"{self.clause} applies {_span(low, high, unit)}, not at {value:g} {unit}."
        if self.joint_range and f_mhz is not None and f_mhz > 0 and distance_cm is not None:
            return self.joint_range(f_mhz, distance_cm)
        return None

    def thresholds(
        self, f_mhz: float | None, distance_cm: float | None, *, limb: bool = False, tier: Tier = "general"
    ) -> tuple[Threshold, ...]:
        """Every accepted reading, the rule's own first; worked out even out of range where a formula allows."""
        use = Use(math.nan if f_mhz is None else f_mhz, math.nan if distance_cm is None else distance_cm, limb, tier)
        if self.needs_frequency and not 0 < use.f_mhz < math.inf:
            return ()
        if self.needs_distance and not 0 <= use.distance_cm < math.inf:
            return ()
        try:
            readings = [reading for reading in self.readings(use) if math.isfinite(reading.value)]
        except (ArithmeticError, ValueError):
            return ()  # An absurd input took the formula beyond what a float holds.
        distinct: list[Threshold] = []
        for reading in readings:
            if not any(math.isclose(reading.value, earlier.value) for earlier in distinct):
                distinct.append(reading)
        return tuple(distinct)

    def compared_power(self, conducted_mw: float, eirp_mw: float, erp_mw: float) -> float:
        return {
            "conducted": conducted_mw,
            "eirp": eirp_mw,
            "erp": erp_mw,
            "greater-erp": max(conducted_mw, erp_mw),
            "greater-eirp": max(conducted_mw, eirp_mw),
        }[self.compares]

    def exempts(self, power_mw: float, threshold_mw: float) -> bool:
        return self.equal_passes if math.isclose(power_mw, threshold_mw) else power_mw < threshold_mw


def by_frequency(*bands: Band) -> Callable[[Use], Iterable[Threshold]]:
    """The readings of a threshold that is a table of frequency bands."""

    def readings(use: Use) -> Iterable[Threshold]:
        for band in bands:
            if band.covers(use.f_mhz):
                yield Threshold(band.value(use.f_mhz), f"{band.working(use.f_mhz)} {band.unit}", band.confirmed)

    return readings


def one_milliwatt(use: Use) -> Iterable[Threshold]:
    return (Threshold(1, "1 mW"),)


def _span(low: float, high: float, unit: str) -> str:
    if high == math.inf:
        return f"from {low:g} {unit}"
    return f"from {low:g} to {high:g} {unit}" if low else f"up to {high:g} {unit}"
