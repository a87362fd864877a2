"""What a printed number stands for, and when a computed one agrees with it."""

from auditor.engine.interval import Interval
from auditor.engine.units import to_engine
from extractors.figures import Figure, Role, Tag
from extractors.mentions.unit_words import Dimension

# For π = 3.14, 377 or 120π, and the like.
SLACK = 0.01
# Labs write 95.2 and 95.3 for the 95.23 dB between dBµV/m at 3 m and dBm.
FIELD_SLACK = 0.02
_CHOSEN = frozenset({Role.DISTANCE, Role.RANGE, Role.TOLERANCE, Role.ANTENNAS, Role.RADIATED_CAP})
# A band's name is the round number at or just below it.
_BAND_WIDTH = {5000: 1.18, 6000: 1.19, 800: 1.12}


def value_of(figure: Figure, unit: str | None = None) -> float:
    return to_engine(figure.number, unit or figure.unit)


def _spread(figure: Figure, by: float, unit: str | None = None) -> Interval:
    unit = unit or figure.unit
    return Interval.of(to_engine(figure.number - by, unit), to_engine(figure.number + by, unit))


def as_input(figure: Figure, unit: str | None = None, rounded: bool = False) -> Interval:
    """Nominal inputs are exact, or "0 dBi" would excuse an error of 12%."""
    if figure.role is Role.FREQUENCY:
        low = value_of(figure)
        if figure.upper is not None:
            return Interval.of(low, to_engine(figure.upper, figure.unit))
        if Tag.NOMINAL in figure.tags:
            return Interval(low * 0.98, low * _BAND_WIDTH.get(round(low), 1.04))
        return _spread(figure, figure.step / 2)
    measured_power = (
        figure.dimension is Dimension.POWER and not figure.in_decibels and figure.role is not Role.THRESHOLD
    )
    nominal = figure.role in _CHOSEN or (figure.step >= 1 and not (measured_power and figure.digits > 1))
    return _spread(figure, 0 if nominal and not rounded else figure.step / 2, unit)


def as_result(figure: Figure) -> Interval:
    """The values that may be printed so: rounded, or with the last digit cut off or rounded up."""
    if Tag.BELOW in figure.tags:
        return Interval.of(0, value_of(figure))
    if figure.step >= 1 and figure.role is Role.LIMIT and figure.digits == 1:
        return Interval.of(value_of(figure)).widened(0.03)
    coarse = figure.step >= 1 and (figure.digits <= 1 or figure.in_decibels)
    half_step = coarse and figure.role is not Role.SAFE_DISTANCE
    return _spread(figure, figure.step * (0.5 if half_step else 0.999))


def as_rounded(figure: Figure) -> Interval:
    return _spread(figure, figure.step / 2)


def agrees(figure: Figure, computed: Interval, slack: float = SLACK) -> bool:
    return as_result(figure).meets(computed.widened(slack))


def shown(number: float, like: Figure | None = None) -> str:
    """A recomputed number, to the places of the printed one but never fewer than three digits."""
    if like and like.step >= 1e-9 and (abs(number) >= 10 * like.step or like.in_decibels) and like.step < 1:
        places = len(f"{like.step:.10f}".rstrip("0")) - 2
        return f"{number:.{places}f}"
    return f"{number:.0f}" if abs(number) >= 1000 else f"{number:.4g}"


def with_unit(text: str, unit: str | None) -> str:
    if unit in (None, "numeric"):
        return text
    return f"{text}%" if unit == "%" else f"{text} {unit}"
