"""47 CFR 1.1310, the exemptions of 1.1307(b)(3)(i), and the present and the former exclusion of 2.1091(c)."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from auditor.engine import maths
from auditor.engine.physics import near_field_distance
from auditor.engine.rules.exemptions import (
    LIMB_FACTOR,
    PORTABLE_CM,
    Exemption,
    Threshold,
    Use,
    by_frequency,
    one_milliwatt,
)
from auditor.engine.rules.limits import Band, LimitTable, Row, columns, f_over, flat, over, times

EXEMPTIONS_IN_FORCE = date(2021, 5, 3)
# Parties that already held an authorization had two years to follow them.
TRANSITION_ENDS = date(2023, 5, 3)
PTH_FLOOR_CM = 0.5
# Up to here policy takes the field limits, for portable devices too.
FIELD_LIMITS_TO_MHZ = 4

# FCC policy, not part of Table 1.
_BELOW_THE_TABLE = (
    Row(0, 0.1, flat(83), flat(90), None, edges="(]"),
    Row(0.1, 0.3, flat(614), flat(1.63), None, edges="[)"),
)

LIMITS = (
    LimitTable(
        "fcc-1.1310",
        "fcc",
        "47 CFR 1.1310",
        {
            "general": "47 CFR 1.1310 Table 1, general population",
            "occupational": "47 CFR 1.1310 Table 1, occupational",
        },
        {
            "general": columns(
                "mW/cm²",
                *_BELOW_THE_TABLE,
                Row(0.3, 1.34, flat(614), flat(1.63), flat(100)),
                Row(1.34, 30, over(824), over(2.19), over(180, 2)),
                Row(30, 300, flat(27.5), flat(0.073), flat(0.2)),
                Row(300, 1500, None, None, f_over(1500)),
                Row(1500, 100_000, None, None, flat(1)),
            ),
            "occupational": columns(
                "mW/cm²",
                *_BELOW_THE_TABLE,
                Row(0.3, 3, flat(614), flat(1.63), flat(100)),
                Row(3, 30, over(1842), over(4.89), over(900, 2)),
                Row(30, 300, flat(61.4), flat(0.163), flat(1)),
                Row(300, 1500, None, None, f_over(300)),
                Row(1500, 100_000, None, None, flat(5)),
            ),
        },
    ),
)

# Threshold ERP at 1 m; it grows with the square of the distance.
ERP_BANDS = (
    Band(0.3, 1.34, flat(1920), "W"),
    Band(1.34, 30, over(3450, 2), "W"),
    Band(30, 300, flat(3.83), "W"),
    Band(300, 1500, times(0.0128), "W"),
    Band(1500, 100_000, flat(19.2), "W"),
)


def erp_at_20cm(f_mhz: float) -> float:
    return 2040 * f_mhz / 1000 if f_mhz < 1500 else 3060


def pth_exponent(f_mhz: float) -> float:
    return -maths.log10(60 / (erp_at_20cm(f_mhz) * maths.sqrt(f_mhz / 1000)))


def _pth(f_mhz: float, distance_cm: float) -> Threshold:
    erp20 = f"2040 × {f_mhz / 1000:g}" if f_mhz < 1500 else "3060"
    if distance_cm >= PORTABLE_CM:
        return Threshold(erp_at_20cm(f_mhz), f"{erp20} mW")
    x = pth_exponent(f_mhz)
    value = erp_at_20cm(f_mhz) * maths.power(distance_cm / PORTABLE_CM, x)
    return Threshold(value, f"{erp20} × ({distance_cm:g} / 20)^{x:.4f} mW")


def _pth_readings(use: Use) -> Iterator[Threshold]:
    factor = LIMB_FACTOR if use.limb else 1
    yield _pth(use.f_mhz, max(use.distance_cm, PTH_FLOOR_CM)).scaled(factor, confirmed=False)
    if 0 < use.distance_cm < PTH_FLOOR_CM:
        unfloored = _pth(use.f_mhz, use.distance_cm).scaled(factor, confirmed=False)
        yield replace(unfloored, convention="The distance is taken as stated, without the 5 mm floor.")


def _erp_readings(use: Use) -> Iterator[Threshold]:
    metres = use.distance_cm / 100
    nearest = min(max(use.f_mhz, ERP_BANDS[0].low), ERP_BANDS[-1].high)
    bands = sorted((band for band in ERP_BANDS if band.covers(nearest)), key=lambda band: band.value(use.f_mhz))
    for index, band in enumerate(bands):
        convention = f"{use.f_mhz:g} MHz is in two rows of the table; the other row is used." if index else None
        working = f"{band.working(use.f_mhz)} × {metres:g}² W"
        yield Threshold(band.value(use.f_mhz) * metres * metres, working, convention=convention)


def _in_near_field(f_mhz: float, distance_cm: float) -> str | None:
    least = near_field_distance(f_mhz)
    if distance_cm >= least:
        return None
    return f"47 CFR 1.1307(b)(3)(i)(C) applies from λ/2π, {least:.4g} cm at {f_mhz:g} MHz, not at {distance_cm:g} cm."


EXEMPTIONS = (
    Exemption(
        "fcc-1mw",
        "fcc",
        "FCC 1 mW exemption",
        "47 CFR 1.1307(b)(3)(i)(A)",
        "conducted",
        one_milliwatt,
        needs_frequency=False,
        share_of_sum=None,
        since=EXEMPTIONS_IN_FORCE,
    ),
    Exemption(
        "fcc-pth",
        "fcc",
        "FCC SAR-based exemption",
        "47 CFR 1.1307(b)(3)(i)(B)",
        "greater-erp",
        _pth_readings,
        needs_distance=True,
        frequencies_mhz=(300, 6000),
        distances_cm=(0, 40),  # KDB 447498 D04 counts less than 5 mm as 5 mm.
        since=EXEMPTIONS_IN_FORCE,
    ),
    Exemption(
        "fcc-erp",
        "fcc",
        "FCC MPE-based exemption",
        "47 CFR 1.1307(b)(3)(i)(C)",
        "erp",
        _erp_readings,
        needs_distance=True,
        frequencies_mhz=(0.3, 100_000),
        joint_range=_in_near_field,
        since=EXEMPTIONS_IN_FORCE,
    ),
    Exemption(
        "fcc-mobile",
        "fcc",
        "FCC exclusion of mobile devices",
        "47 CFR 2.1091(c)(1)",
        "erp",
        lambda use: (_pth(use.f_mhz, PORTABLE_CM),),
        frequencies_mhz=(300, 6000),
        distances_cm=(PORTABLE_CM, 40),
        since=EXEMPTIONS_IN_FORCE,
    ),
    Exemption(
        "fcc-2.1091c",
        "fcc",
        "Former FCC exclusion of mobile devices",
        "47 CFR 2.1091(c) (2020)",
        "erp",
        by_frequency(Band(0, 1500, flat(1.5), "W"), Band(1500, math.inf, flat(3), "W", edges="()")),
        distances_cm=(PORTABLE_CM, math.inf),
        equal_passes=False,
        until=date(2021, 5, 2),
    ),
)
