"""The shape of a table of exposure limits."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Literal, NamedTuple

from auditor.engine import maths
from auditor.engine.physics import W_M2_PER_MW_CM2

Regulator = Literal["fcc", "ised", "eu", "au", "jp"]
Tier = Literal["general", "occupational"]
Quantity = Literal["density", "e_field", "h_field"]

REGULATOR_NAMES: dict[Regulator, str] = {"fcc": "FCC", "ised": "ISED", "eu": "EU", "au": "Australia", "jp": "Japan"}


class Law(NamedTuple):
    """coefficient × f^exponent with f in MHz, and the way the rule prints it."""

    formula: str
    coefficient: float
    exponent: float


def flat(value: float) -> Law:
    return Law(f"{value:g}", value, 0)


def times(coefficient: float, exponent: float = 1) -> Law:
    return Law(f"{coefficient:g} × {_raised(exponent)}", coefficient, exponent)


def over(coefficient: float, exponent: float = 1) -> Law:
    return Law(f"{coefficient:g} / {_raised(exponent)}", coefficient, -exponent)


def over_ghz(coefficient: float, exponent: float) -> Law:
    return Law(f"{coefficient:g} / ({{f}} / 1000)^{exponent:g}", coefficient * 1000**exponent, -exponent)


def f_over(divisor: float, exponent: float = 1) -> Law:
    return Law(f"{_raised(exponent)} / {divisor:g}", 1 / divisor, exponent)


def _raised(exponent: float) -> str:
    return {1: "{f}", 2: "{f}²", 0.5: "√{f}"}.get(exponent, f"{{f}}^{exponent:g}")


@dataclass(frozen=True, slots=True)
class Band:
    """One cell of a table. `edges` says in interval notation which ends belong to it."""

    low: float
    high: float
    law: Law
    unit: str
    confirmed: bool = True
    edges: str = "[]"
    seen: tuple[float, float] | None = None  # the part of an unconfirmed band that is confirmed

    def confirmed_at(self, f_mhz: float) -> bool:
        return self.confirmed or (self.seen is not None and self.seen[0] <= f_mhz <= self.seen[1])

    @property
    def formula(self) -> str:
        return self.law.formula

    def printed_value(self, f_mhz: float) -> float:
        """In the table's own unit."""
        return self.law.coefficient * maths.power(f_mhz, self.law.exponent)

    def value(self, f_mhz: float) -> float:
        """In mW/cm², V/m, A/m or mW, even outside the band."""
        printed = self.printed_value(f_mhz)
        if self.unit == "W/m²":
            return printed / W_M2_PER_MW_CM2
        return printed * 1000 if self.unit == "W" else printed

    def working(self, f_mhz: float) -> str:
        return self.formula.format(f=f"{f_mhz:g}")

    def covers(self, f_mhz: float) -> bool:
        above = f_mhz >= self.low if self.edges[0] == "[" else f_mhz > self.low
        below = f_mhz <= self.high if self.edges[1] == "]" else f_mhz < self.high
        return above and below


Columns = Mapping[Quantity, tuple[Band, ...]]


class Row(NamedTuple):
    low: float
    high: float
    e_field: Law | None
    h_field: Law | None
    density: Law | None
    confirmed: bool = True
    edges: str | None = None
    seen: tuple[float, float] | None = None


def columns(density_unit: str, *rows: Row, edges: str = "[]", confirmed: bool = True) -> Columns:
    """Turn a table as printed, a row per band, into the bands of each quantity."""
    units: dict[Quantity, str] = {"e_field": "V/m", "h_field": "A/m", "density": density_unit}
    return {
        quantity: tuple(
            Band(row.low, row.high, law, unit, confirmed and row.confirmed, row.edges or edges, row.seen)
            for row in rows
            if (law := getattr(row, quantity))
        )
        for quantity, unit in units.items()
    }


@dataclass(frozen=True, slots=True, eq=False)
class LimitTable:
    """One edition of a regulator's limits. `since` and `until` are the first and last day on which it is accepted."""

    id: str
    regulator: Regulator
    name: str
    clauses: Mapping[Tier, str]
    tiers: Mapping[Tier, Columns]
    since: date | None = None
    until: date | None = None
    new_until: date | None = None  # the last day for a new application, if the transition was not open to those

    def clause(self, tier: Tier) -> str:
        return self.clauses.get(tier, self.name)

    def bands(self, tier: Tier, quantity: Quantity) -> tuple[Band, ...]:
        return self.tiers.get(tier, {}).get(quantity, ())

    def at(self, f_mhz: float, tier: Tier, quantity: Quantity) -> tuple[Band, ...]:
        """Strictest first. Two at a shared edge, and below 10 MHz where a peak level holds beside an averaged one."""
        covering = (band for band in self.bands(tier, quantity) if band.covers(f_mhz))
        return tuple(sorted(covering, key=lambda band: band.value(f_mhz)))

    def strictest(self, low_mhz: float, high_mhz: float, tier: Tier, quantity: Quantity) -> float | None:
        """The lowest of the frequencies in a range that have the lowest limit."""
        candidates = []
        for band in self.bands(tier, quantity):
            first = band.low if band.covers(band.low) else math.nextafter(band.low, math.inf)
            last = band.high if band.covers(band.high) else math.nextafter(band.high, 0)
            start, end = max(low_mhz, first), min(high_mhz, last)
            if start <= end:
                # Every law is monotonic. Rounding keeps float noise from breaking a tie.
                candidates += [(round(band.value(f), 12), f) for f in (start, end)]
        return min(candidates)[1] if candidates else None
