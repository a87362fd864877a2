"""Each transmitter's exposure against the limit curves, laid out on logarithmic axes."""

import math
from dataclasses import dataclass

from auditor.models import Exposure, Report, Transmitter
from auditor.output import wording
from auditor.output.html.curves import Curve, curves_for, in_rule_unit, rule_name

LEFT, RIGHT, TOP, BOTTOM = 62, 590, 14, 266
_MOST_TICKS = 7
_PLOTTABLE = (1e-30, 1e30)
_LABEL_ROOM = 14


@dataclass(frozen=True)
class Axis:
    """Whole decades, from 10^low at `start` to 10^high at `end`."""

    low: int
    high: int
    start: float
    end: float

    @classmethod
    def around(cls, values: list[float], room: float, start: float, end: float) -> "Axis":
        return cls(math.floor(math.log10(min(values) / room)), math.ceil(math.log10(max(values) * room)), start, end)

    def at(self, value: float) -> float:
        share = (math.log10(value) - self.low) / (self.high - self.low)
        return round(self.start + share * (self.end - self.start), 1)

    @property
    def ticks(self) -> list[tuple[float, str]]:
        step = math.ceil((self.high - self.low) / _MOST_TICKS)
        return [(self.at(10.0**power), f"{10.0**power:g}") for power in range(self.low, self.high + 1, step)]


@dataclass(frozen=True)
class Row:
    number: int
    transmitter: Transmitter
    exposure: Exposure

    @property
    def share(self) -> str:
        limit = self.exposure.limit
        return wording.percent(self.exposure.recomputed / limit) if limit > 0 else ""


@dataclass(frozen=True)
class Marker:
    """Heights on the chart; None for a value that is not printed or that a logarithmic axis cannot show."""

    row: Row
    x: float
    recomputed: float | None
    declared: float | None
    limit: float | None
    declared_limit: float | None
    labelled: bool


@dataclass(frozen=True)
class Line:
    curve: Curve
    points: str
    label_at: tuple[float, float]
    anchor: str


@dataclass(frozen=True)
class Plot:
    x: Axis
    y: Axis
    lines: list[Line]
    markers: list[Marker]


@dataclass(frozen=True)
class Chart:
    title: str
    unit: str
    rows: list[Row]
    plot: Plot | None


def charts(report: Report) -> list[Chart]:
    """One for each quantity and rule."""
    groups: dict[tuple[str, str | None, str | None], list[Row]] = {}
    for transmitter in report.transmitters:
        for exposure in transmitter.exposures:
            rows = groups.setdefault((exposure.quantity, exposure.rule, exposure.tier), [])
            rows.append(Row(len(rows) + 1, transmitter, in_rule_unit(exposure)))
    return [_chart(rows) for rows in groups.values()]


def _chart(rows: list[Row]) -> Chart:
    first = rows[0].exposure
    title = wording.joined(wording.capitalised(wording.name_of(first.quantity)), rule_name(first), first.tier)
    return Chart(title, first.unit or "", rows, _plot(rows))


def _plot(rows: list[Row]) -> Plot | None:
    placed = [(row, f) for row in rows if (f := _plottable(row.transmitter.frequency_mhz))]
    values = [value for row, _ in placed for value in _values(row.exposure) if value]
    if not values:
        return None
    x = Axis.around([f for _, f in placed], 3, LEFT, RIGHT)
    found = (curves_for(row.transmitter, row.exposure, 10.0**x.low, 10.0**x.high) for row in _distinct(placed))
    curves = [curve for curve in dict.fromkeys(c for some in found for c in some) if _fits(curve)]
    y = Axis.around([*values, *(limit for curve in curves for _, limit in curve.points)], 1.6, BOTTOM, TOP)

    markers: list[Marker] = []
    labels: list[tuple[float, float]] = []
    # Where numbers would overlap, the highest exposure keeps its own.
    for row, f in sorted(placed, key=lambda pair: -pair[0].exposure.recomputed):
        recomputed, declared, limit, declared_limit = (
            y.at(value) if value else None for value in _values(row.exposure)
        )
        spot = (x.at(f), recomputed or 0)
        labelled = all(math.dist(spot, other) > _LABEL_ROOM for other in labels)
        labels += [spot] if labelled else []
        markers.append(Marker(row, spot[0], recomputed, declared, limit, declared_limit, labelled))
    return Plot(x, y, [_line(curve, x, y) for curve in curves], markers)


def _line(curve: Curve, x: Axis, y: Axis) -> Line:
    points = [(x.at(f), y.at(limit)) for f, limit in curve.points]
    # Above the curve's higher end, a name does not cross it.
    label_at, anchor = (points[0], "start") if points[0][1] < points[-1][1] else (points[-1], "end")
    return Line(curve, " ".join(f"{across},{up}" for across, up in points), label_at, anchor)


def _distinct(placed: list[tuple[Row, float]]) -> list[Row]:
    """A limit table is the same for every row; a threshold can depend on the row's distance."""
    if placed[0][0].exposure.quantity not in ("power", "sar_index"):
        return [placed[0][0]]
    return list({row.exposure.limit: row for row, _ in placed}.values())


def _values(exposure: Exposure) -> list[float | None]:
    return list(map(_plottable, (exposure.recomputed, exposure.declared, exposure.limit, exposure.declared_limit)))


def _plottable(value: float | None) -> float | None:
    return value if value is not None and _PLOTTABLE[0] < value < _PLOTTABLE[1] else None


def _fits(curve: Curve) -> bool:
    return all(_plottable(limit) for _, limit in curve.points)
