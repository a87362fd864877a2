"""The reference levels of RSS-102 Issues 4, 5 and 6, and the localized level that Amendment 1 added to Issue 5."""

from datetime import date

from auditor.engine.rules.limits import LimitTable, Row, columns, f_over, flat, over, over_ghz, times

# First and last day accepted, transition included.
ISSUE_DATES: dict[int, tuple[date, date | None]] = {
    6: (date(2023, 12, 15), None),
    5: (date(2015, 3, 19), date(2024, 12, 14)),
    4: (date(2010, 3, 1), date(2015, 9, 14)),
}

_PUBLIC = (
    Row(10, 20, flat(27.46), flat(0.0728), flat(2)),
    Row(20, 48, over(58.07, 0.25), over(0.1540, 0.25), over(8.944, 0.5)),
    Row(48, 300, flat(22.06), flat(0.05852), flat(1.291)),
    Row(300, 6000, times(3.142, 0.3417), times(0.008335, 0.3417), times(0.02619, 0.6834)),
    Row(6000, 150_000, flat(61.4), flat(0.163), flat(10)),
    Row(150_000, 300_000, times(0.158, 0.5), times(4.21e-4, 0.5), times(6.67e-5)),
)
_CONTROLLED = (
    Row(10, 20, flat(61.4), flat(0.163), flat(10)),
    Row(20, 48, over(129.8, 0.25), over(0.3444, 0.25), over(44.72, 0.5)),
    Row(48, 100, flat(49.33), flat(0.1309), flat(6.455)),
    Row(100, 6000, times(15.60, 0.25), times(0.04138, 0.25), times(0.6455, 0.5)),
    Row(6000, 150_000, flat(137), flat(0.364), flat(50)),
    Row(150_000, 300_000, times(0.354, 0.5), times(9.40e-4, 0.5), times(3.33e-4)),
)

# Issue 6 revised the levels below 10 MHz; its values are not known here, so it has no rows there.
LIMITS = (
    LimitTable(
        "rss102-6",
        "ised",
        "RSS-102 Issue 6",
        {
            "general": "RSS-102 Issue 6 5.3.2 Table 7, general public",
            "occupational": "RSS-102 Issue 6 5.3.2, controlled use",
        },
        {"general": columns("W/m²", *_PUBLIC), "occupational": columns("W/m²", *_CONTROLLED)},
        *ISSUE_DATES[6],
    ),
    LimitTable(
        "rss102-5",
        "ised",
        "RSS-102 Issue 5",
        {
            "general": "RSS-102 Issue 5 Table 4, general public",
            "occupational": "RSS-102 Issue 5 Table 6, controlled use",
        },
        {
            "general": columns(
                "W/m²",
                Row(0.003, 10, flat(83), flat(90), None),
                Row(0.1, 10, None, over(0.73), None),
                Row(1.1, 10, over(87, 0.5), None, None),
                *_PUBLIC,
            ),
            "occupational": columns(
                "W/m²",
                Row(0.003, 10, flat(170), flat(180), None),
                Row(0.1, 10, None, over(1.6), None, confirmed=False),
                Row(1.29, 10, over(193, 0.5), None, None),
                *_CONTROLLED,
            ),
        },
        *ISSUE_DATES[5],
    ),
    LimitTable(
        "rss102-4",
        "ised",
        "RSS-102 Issue 4",
        {"general": "RSS-102 Issue 4, general public", "occupational": "RSS-102 Issue 4, controlled use"},
        {
            "general": columns(
                "W/m²",
                Row(0.003, 1, flat(280), flat(2.19), None),
                Row(1, 10, over(280), over(2.19), None),
                Row(10, 30, flat(28), over(2.19), None),
                Row(30, 300, flat(28), flat(0.073), flat(2)),
                Row(300, 1500, times(1.585, 0.5), times(0.0042, 0.5), f_over(150)),
                Row(1500, 150_000, flat(61.4), flat(0.163), None),
                Row(1500, 150_000, None, None, flat(10), seen=(2400, 2500)),
                confirmed=False,
            ),
            "occupational": columns(
                "W/m²",
                Row(30, 300, None, None, flat(10)),
                Row(300, 1500, None, None, f_over(30)),
                Row(1500, 150_000, None, None, flat(50)),
                confirmed=False,
            ),
        },
        *ISSUE_DATES[4],
        new_until=date(2015, 3, 18),
    ),
    LimitTable(
        "rss102-local",
        "ised",
        "RSS-102 localized level above 6 GHz",
        {
            "general": "RSS-102, localized level, general public",
            "occupational": "RSS-102, localized level, controlled use",
        },
        {
            "general": columns("W/m²", Row(6000, 300_000, None, None, over_ghz(55, 0.177)), confirmed=False),
            "occupational": columns("W/m²", Row(6000, 300_000, None, None, over_ghz(275, 0.177)), confirmed=False),
        },
        since=date(2021, 2, 2),
    ),
)
