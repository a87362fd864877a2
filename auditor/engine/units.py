"""Between printed units and the engine's own: mW, cm, MHz, mW/cm², V/m, A/m, W/kg and plain ratios."""

from auditor.engine import maths
from auditor.engine.physics import DIPOLE_GAIN, MICROTESLA_PER_A_M

_SCALES = {
    "W": 1e3, "kW": 1e6, "µW": 1e-3, "nW": 1e-6,
    "Hz": 1e-6, "kHz": 1e-3, "GHz": 1e3,
    "mm": 0.1, "m": 100, "in": 2.54, "ft": 30.48,
    "W/m²": 0.1, "µW/cm²": 1e-3, "mW/m²": 1e-4, "W/cm²": 1e3,
    "mV/m": 1e-3, "µV/m": 1e-6, "µT": 1 / MICROTESLA_PER_A_M,
    "%": 0.01,
}  # fmt: skip
# The value of 0 dB, and the decibels in a factor of ten.
_LEVELS = {
    "dBm": (1, 10),
    "dBW": (1e3, 10),
    "dBi": (1, 10),
    "dBd": (DIPOLE_GAIN, 10),
    "dB": (1, 10),
    "dBµV/m": (1e-6, 20),
}


def to_engine(number: float, unit: str | None) -> float:
    if unit in _LEVELS:
        reference, per_decade = _LEVELS[unit]
        return reference * maths.ten_to(number / per_decade)
    return number * _SCALES.get(unit or "", 1)


def from_engine(value: float, unit: str | None) -> float:
    if unit in _LEVELS:
        reference, per_decade = _LEVELS[unit]
        return per_decade * maths.log10(value / reference)
    return value / _SCALES.get(unit or "", 1)
