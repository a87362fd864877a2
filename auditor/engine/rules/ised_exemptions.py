"""The exemptions of RSS-102: by e.i.r.p. beyond 20 cm, by the SAR tables within it, and 1 mW above 6 GHz."""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from auditor.engine.rules.exemptions import (
    LIMB_FACTOR,
    PORTABLE_CM,
    SAR_MAX_MHZ,
    Exemption,
    Threshold,
    Use,
    by_frequency,
    one_milliwatt,
)
from auditor.engine.rules.ised import ISSUE_DATES
from auditor.engine.rules.limits import Band, flat, over, times

CONTROLLED_FACTOR = 5
# A source exempt under the 1 mW rule adds this much per mW to the total exposure ratio.
ONE_MW_RATIO = 0.1
SAR_COLUMNS_MM = (5, 10, 15, 20, 25, 30, 35, 40, 45, 50)

EIRP_BANDS = (
    Band(0, 20, flat(1), "W", edges="[)"),
    Band(20, 48, over(4.49, 0.5), "W", edges="[)"),
    Band(48, 300, flat(0.6), "W", edges="[)"),
    Band(300, 6000, times(0.0131, 0.6834), "W", edges="[)"),
    Band(6000, math.inf, flat(5), "W", edges="[)"),
)
_ISSUE_4_EIRP = by_frequency(Band(0, 1500, flat(2.5), "W", False, "[)"), Band(1500, math.inf, flat(5), "W", False))
_ISSUE_4_SAR = by_frequency(
    Band(0, 1000, flat(200), "mW", False, "(]"),
    Band(1000, 2200, flat(100), "mW", False, "(]"),
    Band(2200, 3000, flat(20), "mW", False, "(]"),
    Band(3000, SAR_MAX_MHZ, flat(10), "mW", False, "(]"),
)


@dataclass(frozen=True, slots=True)
class SarTable:
    """Thresholds in mW, a row per frequency in MHz and a column per distance in SAR_COLUMNS_MM."""

    rows: Mapping[int, tuple[int, ...]]
    confirmed: Callable[[int, int], bool]
    factors_confirmed: bool

    def cell(self, row_mhz: int, column_mm: int) -> Threshold:
        value = self.rows[row_mhz][SAR_COLUMNS_MM.index(column_mm)]
        return Threshold(value, f"{value} mW at {row_mhz} MHz, {column_mm} mm", self.confirmed(row_mhz, column_mm))

    def readings(self, use: Use) -> Iterator[Threshold]:
        factor = (LIMB_FACTOR if use.limb else 1) * (CONTROLLED_FACTOR if use.tier == "occupational" else 1)
        if use.f_mhz <= SAR_MAX_MHZ:
            for reading in self._unscaled(use.f_mhz, round(use.distance_cm * 10, 9)):
                yield reading.scaled(factor, confirmed=self.factors_confirmed)

    def _unscaled(self, f_mhz: float, mm: float) -> Iterator[Threshold]:
        rows, columns = _neighbours(list(self.rows), f_mhz), _neighbours(SAR_COLUMNS_MM, mm)
        by_column = [_interpolate(f_mhz, rows, [self.cell(row, column) for row in rows]) for column in columns]
        if f_mhz > max(self.rows):
            convention = f"The table ends at {rows[0]} MHz; its last row is used."
            by_column = [Threshold(cell.value, cell.working, False, convention) for cell in by_column]
        yield by_column[0]
        nearest = min(rows, key=lambda row: abs(row - f_mhz))
        stricter = min(rows, key=lambda row: self.cell(row, columns[0]).value)
        for row, which in ((nearest, "nearest"), (stricter, "stricter neighbouring")):
            cell = self.cell(row, columns[0])
            convention = f"The table's {which} row, {row} MHz, is used without interpolation."
            yield Threshold(cell.value, cell.working, cell.confirmed, convention)
        between = _interpolate(mm, columns, by_column)
        yield Threshold(between.value, between.working, between.confirmed, "The distance is interpolated.")
        between = _interpolate(mm, columns, [self.cell(nearest, column) for column in columns])
        convention = f"The distance is interpolated in the table's nearest row, {nearest} MHz."
        yield Threshold(between.value, between.working, between.confirmed, convention)


def _neighbours(steps: Sequence[int], x: float) -> Sequence[int]:
    """The two steps around x, or the one that it sits on or lies beyond."""
    index = max(bisect_right(steps, x) - 1, 0)
    return steps[index : index + (2 if x > steps[index] else 1)]


def _interpolate(x: float, steps: Sequence[int], cells: Sequence[Threshold]) -> Threshold:
    if len(steps) == 1:
        return cells[0]
    (x0, x1), (y0, y1) = steps, (cell.value for cell in cells)
    working = f"{y0:.5g} + ({y1:.5g} - {y0:.5g}) × ({x:g} - {x0}) / ({x1} - {x0}) mW"
    return Threshold(y0 + (y1 - y0) * (x - x0) / (x1 - x0), working, all(cell.confirmed for cell in cells))


SAR_TABLES = {
    "rss102-6-sar": SarTable(
        {
            300: (45, 116, 139, 163, 189, 216, 246, 280, 319, 362),
            450: (32, 71, 87, 104, 124, 147, 175, 208, 248, 296),
            835: (21, 32, 41, 54, 72, 96, 129, 172, 228, 298),
            1900: (6, 10, 18, 33, 57, 92, 138, 194, 257, 323),
            2450: (3, 7, 16, 32, 56, 89, 128, 170, 209, 245),
            3500: (2, 6, 15, 29, 50, 72, 94, 114, 134, 158),
            5800: (1, 5, 13, 23, 32, 41, 54, 74, 102, 128),
        },
        confirmed=lambda row_mhz, column_mm: row_mhz in (2450, 5800) and column_mm <= 25,
        factors_confirmed=False,
    ),
    "rss102-5-sar": SarTable(
        {
            300: (71, 101, 132, 162, 193, 223, 254, 284, 315, 345),
            450: (52, 70, 88, 106, 123, 141, 159, 177, 195, 213),
            835: (17, 30, 42, 55, 67, 80, 92, 105, 117, 130),
            1900: (7, 10, 18, 34, 60, 99, 153, 225, 316, 431),
            2450: (4, 7, 15, 30, 52, 83, 123, 173, 235, 309),
            3500: (2, 6, 16, 32, 55, 86, 124, 170, 225, 290),
            5800: (1, 6, 15, 27, 41, 56, 71, 85, 97, 106),
        },
        confirmed=lambda row_mhz, column_mm: True,
        factors_confirmed=True,
    ),
}


def _issue_4_sar(use: Use) -> Iterator[Threshold]:
    return (reading.scaled(CONTROLLED_FACTOR if use.tier == "occupational" else 1) for reading in _ISSUE_4_SAR(use))


def _eirp_exemption(issue: int, section: str, readings: Callable[[Use], Iterable[Threshold]]) -> Exemption:
    return Exemption(
        f"rss102-{issue}-eirp",
        "ised",
        f"RSS-102 Issue {issue} e.i.r.p. exemption",
        f"RSS-102 Issue {issue} {section}",
        "eirp",
        readings,
        distances_cm=(PORTABLE_CM, math.inf),
        range_confirmed=issue > 4,
        since=ISSUE_DATES[issue][0],
        until=ISSUE_DATES[issue][1],
    )


def _sar_exemption(issue: int, section: str, readings: Callable[[Use], Iterable[Threshold]]) -> Exemption:
    return Exemption(
        f"rss102-{issue}-sar",
        "ised",
        f"RSS-102 Issue {issue} SAR exemption",
        f"RSS-102 Issue {issue} {section}",
        "greater-eirp",
        readings,
        needs_distance=issue > 4,
        frequencies_mhz=(0, SAR_MAX_MHZ),
        distances_cm=(0, PORTABLE_CM),
        range_confirmed=issue > 4,
        since=ISSUE_DATES[issue][0],
        until=ISSUE_DATES[issue][1],
    )


EXEMPTIONS = (
    _eirp_exemption(6, "6.6", by_frequency(*EIRP_BANDS)),
    _eirp_exemption(5, "2.5.2", by_frequency(*EIRP_BANDS)),
    _eirp_exemption(4, "2.5.2", _ISSUE_4_EIRP),
    _sar_exemption(6, "6.3 Table 11", SAR_TABLES["rss102-6-sar"].readings),
    _sar_exemption(5, "2.5.1 Table 1", SAR_TABLES["rss102-5-sar"].readings),
    _sar_exemption(4, "2.5.1", _issue_4_sar),
    Exemption(
        "ised-1mw",
        "ised",
        "ISED 1 mW exemption above 6 GHz",
        "ISED Notice 2021-DRS0005",
        "greater-eirp",
        one_milliwatt,
        needs_frequency=False,
        frequencies_mhz=(6000, 30_000),
        since=date(2021, 7, 20),
        share_of_sum=ONE_MW_RATIO,
    ),
)
