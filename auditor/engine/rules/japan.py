"""The limits of Japan's Radio Act Enforcement Regulations."""

from auditor.engine.rules.limits import LimitTable, Row, columns, f_over, flat, over, times

LIMITS = (
    LimitTable(
        "japan",
        "jp",
        "Japan Radio Act Art. 21-3",
        {
            "general": "Radio Act Enforcement Regulations Art. 21-3, general environment",
            "occupational": "Japan, controlled environment",
        },
        {
            "general": columns(
                "mW/cm²",
                Row(0.1, 3, flat(275), over(2.18), None),
                Row(3, 30, over(824), over(2.18), None),
                Row(30, 300, flat(27.5), flat(0.0728), flat(0.2)),
                Row(300, 1500, times(1.585, 0.5), f_over(237.8, 0.5), f_over(1500)),
                Row(1500, 300_000, flat(61.4), flat(0.163), flat(1)),
                edges="(]",
            ),
            "occupational": columns(
                "mW/cm²",
                Row(30, 300, flat(61.4), flat(0.163), flat(1)),
                Row(300, 1500, None, None, f_over(300), confirmed=False),
                Row(1500, 300_000, None, None, flat(5), confirmed=False),
                edges="(]",
            ),
        },
    ),
)
