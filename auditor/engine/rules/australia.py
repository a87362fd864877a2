"""ARPANSA RPS S-1 and RPS 3, which it replaced."""

from datetime import date

from auditor.engine.rules.eu import WHOLE_BODY_2020
from auditor.engine.rules.limits import Columns, LimitTable, Row, Tier, columns, f_over, flat, over, times


def _s1(tier: Tier, averaged_e_from_mhz: float) -> Columns:
    """ICNIRP 2020, except that the peak level alone limits E at the lowest frequencies."""
    peak, lowest, *rest = WHOLE_BODY_2020[tier]
    split = lowest._replace(e_field=None), lowest._replace(low=averaged_e_from_mhz, h_field=None)
    return columns("W/m²", peak, *split, *rest, edges="(]")


LIMITS = (
    LimitTable(
        "arpansa-s1",
        "au",
        "ARPANSA RPS S-1",
        {"general": "ARPANSA RPS S-1 Table 4, general public", "occupational": "ARPANSA RPS S-1 Table 4, occupational"},
        {"general": _s1("general", 6.27), "occupational": _s1("occupational", 6.943)},
        since=date(2021, 2, 1),
    ),
    LimitTable(
        "arpansa-rps3",
        "au",
        "ARPANSA RPS 3",
        {"general": "ARPANSA RPS 3, general public", "occupational": "ARPANSA RPS 3, occupational"},
        {
            "general": columns(
                "W/m²",
                Row(1, 10, over(86.8, 0.5), over(0.729), None),
                Row(10, 400, flat(27.4), flat(0.0729), flat(2)),
                Row(400, 2000, times(1.37, 0.5), times(0.00364, 0.5), f_over(200)),
                Row(2000, 300_000, flat(61.4), flat(0.163), flat(10)),
            ),
            "occupational": columns(
                "W/m²",
                Row(10, 400, None, None, flat(10)),
                Row(400, 2000, None, None, f_over(40)),
                Row(2000, 300_000, None, None, flat(50)),
                Row(10, 400, flat(61.4), flat(0.163), None, confirmed=False),
                Row(400, 2000, times(3.07, 0.5), times(0.00814, 0.5), None, confirmed=False),
                Row(2000, 300_000, flat(137), flat(0.364), None, confirmed=False),
            ),
        },
        until=date(2021, 10, 1),
    ),
)
