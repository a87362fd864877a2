"""ICNIRP 1998 and 2020, the workers' directive 2013/35/EU, and the low-power exclusion of EN 62479."""

from collections.abc import Iterator

from auditor.engine.physics import MICROTESLA_PER_A_M
from auditor.engine.rules.exemptions import Exemption, Threshold, Use
from auditor.engine.rules.limits import Law, LimitTable, Row, Tier, columns, f_over, flat, over, over_ghz, times

# Peak levels that hold beside the averaged ones up to 10 MHz.
_PEAK: dict[Tier, Row] = {
    "general": Row(0.1, 10, flat(83), flat(21), None, edges="[]"),
    "occupational": Row(0.1, 10, flat(170), flat(80), None, edges="[]"),
}

# The first row is the peak level, the second the averaged level up to 30 MHz.
WHOLE_BODY_2020: dict[Tier, tuple[Row, ...]] = {
    "general": (
        _PEAK["general"],
        Row(0.1, 30, over(300, 0.7), over(2.2), None, edges="[]"),
        Row(30, 400, flat(27.7), flat(0.073), flat(2)),
        Row(400, 2000, times(1.375, 0.5), times(0.0037, 0.5), f_over(200)),
        Row(2000, 300_000, None, None, flat(10)),
    ),
    "occupational": (
        _PEAK["occupational"],
        Row(0.1, 30, over(660, 0.7), over(4.9), None, edges="[]"),
        Row(30, 400, flat(61), flat(0.16), flat(10)),
        Row(400, 2000, times(3, 0.5), times(0.008, 0.5), f_over(40)),
        Row(2000, 300_000, None, None, flat(50)),
    ),
}


def _from_microtesla(law: Law) -> Law:
    return Law(f"{law.formula} / {MICROTESLA_PER_A_M:.5g}", law.coefficient / MICROTESLA_PER_A_M, law.exponent)


LIMITS = (
    LimitTable(
        "icnirp-1998",
        "eu",
        "1999/519/EC (ICNIRP 1998)",
        {"general": "1999/519/EC Annex III Table 2", "occupational": "ICNIRP 1998, occupational"},
        {
            "general": columns(
                "W/m²",
                Row(0.003, 0.15, flat(87), flat(5), None),
                Row(0.15, 1, flat(87), over(0.73), None),
                Row(1, 10, over(87, 0.5), over(0.73), None),
                Row(10, 400, flat(28), flat(0.073), flat(2)),
                Row(400, 2000, times(1.375, 0.5), times(0.0037, 0.5), f_over(200)),
                Row(2000, 300_000, flat(61), flat(0.16), flat(10)),
            ),
            "occupational": columns(
                "W/m²",
                Row(0.003, 0.065, flat(610), flat(24.4), None),
                Row(0.065, 1, flat(610), over(1.6), None),
                Row(1, 10, over(610), over(1.6), None),
                Row(10, 400, flat(61), flat(0.16), flat(10)),
                Row(400, 2000, times(3, 0.5), None, f_over(40)),
                Row(2000, 300_000, flat(137), None, None),
                Row(2000, 300_000, None, None, flat(50), confirmed=False, seen=(2000, 10_000)),
                Row(400, 2000, None, times(0.008, 0.5), None, confirmed=False),
                Row(2000, 300_000, None, flat(0.36), None, confirmed=False),
            ),
        },
    ),
    LimitTable(
        "icnirp-2020",
        "eu",
        "ICNIRP 2020, whole body",
        {"general": "ICNIRP 2020 Table 5, general public", "occupational": "ICNIRP 2020 Table 5, occupational"},
        {tier: columns("W/m²", *rows, edges="(]") for tier, rows in WHOLE_BODY_2020.items()},
    ),
    LimitTable(
        "icnirp-2020-local",
        "eu",
        "ICNIRP 2020, local",
        {"general": "ICNIRP 2020 Table 6, general public", "occupational": "ICNIRP 2020 Table 6, occupational"},
        {
            "general": columns(
                "W/m²",
                _PEAK["general"],
                Row(0.1, 30, over(671, 0.7), over(4.9), None, edges="[]"),
                Row(30, 400, flat(62), flat(0.163), flat(10)),
                Row(400, 2000, times(4.72, 0.43), times(0.0123, 0.43), times(0.058, 0.86)),
                Row(2000, 6000, None, None, flat(40)),
                Row(6000, 300_000, None, None, over_ghz(55, 0.177), edges="()"),
                Row(300_000, 300_000, None, None, flat(20), edges="[]"),
                edges="(]",
            ),
            "occupational": columns(
                "W/m²",
                _PEAK["occupational"],
                Row(0.1, 30, over(1504, 0.7), over(10.8), None, edges="[]"),
                Row(30, 400, flat(139), flat(0.36), flat(50)),
                Row(400, 2000, times(10.58, 0.43), times(0.0274, 0.43), times(0.29, 0.86)),
                Row(2000, 6000, None, None, flat(200)),
                Row(6000, 300_000, None, None, over_ghz(275, 0.177), edges="()"),
                Row(300_000, 300_000, None, None, flat(100), edges="[]"),
                edges="(]",
            ),
        },
    ),
    LimitTable(
        "eu-2013-35",
        "eu",
        "2013/35/EU",
        {"occupational": "2013/35/EU, workers' action levels"},
        {
            "occupational": columns(
                "W/m²",
                Row(0.1, 1, flat(610), None, None),
                Row(0.1, 10, None, _from_microtesla(over(2)), None),
                Row(1, 10, over(610), None, None),
                Row(10, 400, flat(61), _from_microtesla(flat(0.2)), None),
                Row(400, 2000, times(3, 0.5), _from_microtesla(times(0.01, 0.5)), None),
                Row(2000, 300_000, flat(140), _from_microtesla(flat(0.45)), flat(50), edges="[]"),
                edges="[)",
            )
        },
    ),
)


def _low_power(use: Use) -> Iterator[Threshold]:
    head_and_trunk, limbs = (100, 200) if use.tier == "occupational" else (20, 40)
    value = limbs if use.limb else head_and_trunk
    yield Threshold(value, f"{value} mW")


EXEMPTIONS = (
    Exemption(
        "en62479",
        "eu",
        "EN 62479 and EN 50663 low-power exclusion",
        "EN 62479:2010 4.2",
        "conducted",  # available antenna power, or total radiated power: neither has the gain in it
        _low_power,
        needs_frequency=False,
        frequencies_mhz=(10, 300_000),
    ),
)
