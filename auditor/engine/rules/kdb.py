"""The SAR test exclusion of FCC KDB 447498 D01 v06, and the 60/f threshold that came before it."""

from collections.abc import Iterator

from auditor.engine import maths
from auditor.engine.rules.exemptions import Exemption, Threshold, Use

SAR_INDEX_LIMIT = 3.0
SAR_INDEX_LIMIT_LIMB = 7.5
FLOOR_MM = 5
# Up to this distance and from this frequency the index applies; elsewhere only a power threshold does.
INDEX_MAX_MM = 50
INDEX_MIN_MHZ = 100
# KDB 680106 D01 holds a wireless charger's fields to this share of the limits.
CHARGER_SHARE = 0.5

# The frequencies for which Appendix A tabulates the threshold.
_APPENDIX_ROWS_MHZ = (150, 300, 450, 835, 900, 1500, 1900, 2450, 3600, 5200, 5400, 5800)


def index_limit(limb: bool) -> float:
    return SAR_INDEX_LIMIT_LIMB if limb else SAR_INDEX_LIMIT


def sar_index(power_mw: float, distance_cm: float, f_mhz: float) -> float:
    return power_mw / max(distance_cm * 10, FLOOR_MM) * maths.sqrt(f_mhz / 1000)


def sar_index_by_rule(power_mw: float, distance_cm: float, f_mhz: float) -> float:
    """With power rounded to whole mW, distance to whole mm and the result to one decimal."""
    return _round_half_up(sar_index(_round_half_up(power_mw), _round_half_up(distance_cm * 10) / 10, f_mhz) * 10) / 10


def estimated_sar(power_mw: float, distance_cm: float, f_mhz: float, limb: bool = False) -> float:
    """In W/kg, for an excluded antenna (4.3.2). Unconfirmed."""
    if distance_cm * 10 > INDEX_MAX_MM:
        return 1.0 if limb else 0.4
    return sar_index(power_mw, distance_cm, f_mhz) / (18.75 if limb else 7.5)


def separation_ratio(sar_1: float, sar_2: float, separation_cm: float) -> float:
    """A pair of antennas is excluded from simultaneous testing up to 0.04 (4.3.2). Unconfirmed."""
    return maths.power(sar_1 + sar_2, 1.5) / (separation_cm * 10)


def _round_half_up(value: float) -> float:
    # round() goes to the even neighbour, and a float may sit a hair under the half.
    return (value + 0.5 + 1e-9) // 1


def _from_100mhz(k: float, f_mhz: float, mm: float) -> tuple[float, str]:
    near = min(mm, INDEX_MAX_MM)
    value, working = k * near / maths.sqrt(f_mhz / 1000), f"{k:g} × {near:g} / √{f_mhz / 1000:g}"
    if mm <= INDEX_MAX_MM:
        return value, working
    slope, printed = (f_mhz / 150, f"{f_mhz:g} / 150") if f_mhz <= 1500 else (10, "10")
    return value + (mm - INDEX_MAX_MM) * slope, f"{working} + ({mm:g} - 50) × {printed}"


def _threshold(k: float, f_mhz: float, mm: float, convention: str | None = None) -> Threshold:
    if f_mhz >= INDEX_MIN_MHZ:
        value, working = _from_100mhz(k, f_mhz, mm)
    else:
        value, working = _from_100mhz(k, INDEX_MIN_MHZ, max(mm, INDEX_MAX_MM))
        value, working = value * (1 + maths.log10(100 / f_mhz)), f"({working}) × (1 + log(100 / {f_mhz:g}))"
        if mm <= INDEX_MAX_MM:
            value, working = value / 2, f"{working} / 2"
    return Threshold(value, f"{working} mW", convention=convention)


def _d01_readings(use: Use) -> Iterator[Threshold]:
    k = index_limit(use.limb)
    stated_mm = max(use.distance_cm * 10, FLOOR_MM)
    mm = _round_half_up(stated_mm)
    yield _threshold(k, use.f_mhz, mm)
    yield _threshold(k, use.f_mhz, stated_mm, "The distance is not rounded to whole millimetres.")
    if use.f_mhz >= INDEX_MIN_MHZ:
        row = min(_APPENDIX_ROWS_MHZ, key=lambda row: abs(row - use.f_mhz))
        tabulated = _threshold(k, row, mm)
        convention = f"The threshold is read from the nearest row of the KDB's table, {row} MHz."
        yield Threshold(_round_half_up(tabulated.value), f"{tabulated.working}, rounded", convention=convention)
    elif mm <= INDEX_MAX_MM:
        yield _threshold(k, INDEX_MIN_MHZ, INDEX_MAX_MM / 2, "Step c) 2) is read as half the threshold at 100 MHz.")


def _too_far_below_100mhz(f_mhz: float, distance_cm: float) -> str | None:
    if f_mhz < INDEX_MIN_MHZ and distance_cm >= 20:
        return f"KDB 447498 D01 v06 4.3.1 applies below 100 MHz only under 20 cm, not at {distance_cm:g} cm."
    return None


def _sixty_over_f(use: Use) -> Iterator[Threshold]:
    yield Threshold(60_000 / use.f_mhz, f"60 / {use.f_mhz / 1000:g} mW", confirmed=False)


EXEMPTIONS = (
    Exemption(
        "kdb-d01",
        "fcc",
        "KDB 447498 D01 v06 SAR test exclusion",
        "KDB 447498 D01 v06 4.3.1",
        "conducted",
        _d01_readings,
        needs_distance=True,
        frequencies_mhz=(0, 6000),
        joint_range=_too_far_below_100mhz,
    ),
    Exemption(
        "kdb-60f",
        "fcc",
        "Former KDB 447498 60/f threshold",
        "KDB 447498 D01 before v05",
        "greater-eirp",
        _sixty_over_f,
        frequencies_mhz=(0, 6000),
        range_confirmed=False,
    ),
)
