"""The worth of a printed input, so that 20 dBm and 100 mW compare as equal."""

from auditor.engine.physics import DIPOLE_GAIN, from_db
from auditor.models import Declared
from extractors.mentions.numbers import quantities

_FACTORS = {
    "nW": 1e-6, "µW": 1e-3, "W": 1e3, "kW": 1e6, "dBW": 1e3, "dBd": DIPOLE_GAIN, "%": 0.01,
    "Hz": 1e-6, "kHz": 1e-3, "GHz": 1e3, "mm": 0.1, "m": 100, "in": 2.54, "ft": 30.48,
}  # fmt: skip


def amounts(declared: Declared) -> list[float]:
    """In mW, cm, MHz or as a plain ratio: one value, both ends of a range, or none for text that is no number."""
    found = quantities(declared.text)
    if not found or found[0].problem:
        return []
    first = found[0]
    unit = declared.unit or first.unit or ""
    ends = [first.number] if first.upper is None else [first.number, first.upper]
    try:
        return [(from_db(end) if unit.startswith("dB") else end) * _FACTORS.get(unit, 1) for end in ends]
    except OverflowError:
        return []


def amount(declared: Declared) -> float | None:
    """The low end, for a range."""
    return min(amounts(declared), default=None)
