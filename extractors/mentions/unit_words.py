"""The spellings of units. What a unit is worth is the engine's business."""

import re
from collections.abc import Iterator
from enum import StrEnum, auto
from functools import lru_cache

from extractors.patterns import lazy


class Dimension(StrEnum):
    FREQUENCY = auto()
    POWER = auto()
    GAIN = auto()
    DECIBEL = auto()
    LENGTH = auto()
    DENSITY = auto()
    E_FIELD = auto()
    H_FIELD = auto()
    PERCENT = auto()
    SAR = auto()
    OTHER = auto()


_SQUARED = r"(?:\s{0,3}\^?\s?2(?![.,]?\d)|²|\?|\ssq\b)?"
_PER = r"\s{0,2}(?:/|per\s)\s{0,2}"
_CM2 = rf"(?:(?:sq\.?\s?|square\s)?(?:cm|centimet(?:er|re)){_SQUARED})"
_M2 = rf"(?:(?:sq\.?\s?|square\s)?m(?:et(?:er|re))?{_SQUARED})"
_MICRO = "[µμu]"

# Longer spellings come before their own beginnings.
_UNITS: tuple[tuple[str, Dimension, str], ...] = (
    ("mW/cm²", Dimension.DENSITY, rf"m\s?W(?:{_PER}{_CM2}|[ ·.]?cm\^?-2|icm{_SQUARED})"),
    ("µW/cm²", Dimension.DENSITY, rf"{_MICRO}W{_PER}{_CM2}"),
    ("mW/m²", Dimension.DENSITY, rf"mW{_PER}{_M2}(?![a-z])"),
    ("W/cm²", Dimension.DENSITY, rf"W{_PER}{_CM2}"),
    ("W/m²", Dimension.DENSITY, rf"W(?:atts?)?(?:{_PER}{_M2}|[ ·.]?m\s?\^?-2)(?![a-z])"),
    ("W/kg", Dimension.SAR, rf"W{_PER}kg|mW{_PER}g"),
    ("dBµV/m", Dimension.E_FIELD, rf"dB\s?\(?[µμu\ufffd]?\s?V(?:{_PER}m)?"),
    ("mV/m", Dimension.E_FIELD, rf"mV{_PER}m"),
    ("µV/m", Dimension.E_FIELD, rf"{_MICRO}V{_PER}m"),
    ("V/m", Dimension.E_FIELD, rf"V\s?(?:rms)?{_PER}m"),
    ("A/m", Dimension.H_FIELD, rf"A\s?(?:rms)?{_PER}m"),
    ("µT", Dimension.H_FIELD, rf"{_MICRO}T"),
    (
        "other",
        Dimension.OTHER,
        rf"dBm{_PER}\d{{0,3}}\s?[kM]?Hz|dB{_PER}m|dBc|S/m|[kMG]bps|mAh?(?!x)|[mµμun]s|ppm|k?Ω|ohms?|hPa|mbar|m?V(?:dc|ac)?|°\s?C|℃"
        r"|(?<=\s[(\[])(?-i:A|s|g|kg|k?Pa)(?=[)\]])",
    ),
    ("dBm", Dimension.POWER, r"dB\s?mW?"),
    ("dBW", Dimension.POWER, r"dBW"),
    ("dBi", Dimension.GAIN, r"dB\s?ic?"),
    ("dBd", Dimension.GAIN, r"dBd"),
    ("dB", Dimension.DECIBEL, r"dB"),
    (
        "numeric",
        Dimension.GAIN,
        r"(?:in\s)?(?:numeric(?:al)?|linear)(?!\s(?:terms|inter|thresh))|(?:num|lin)(?=\.?\s?(?:[)\]]|$|\n))|unitless",
    ),
    ("mW", Dimension.POWER, r"mW(?:atts?)?|milli-?watts?"),
    ("µW", Dimension.POWER, rf"{_MICRO}W|microwatts?"),
    ("nW", Dimension.POWER, r"nW"),
    ("kW", Dimension.POWER, r"kW"),
    ("W", Dimension.POWER, r"W(?:atts?)?"),
    ("GHz", Dimension.FREQUENCY, r"GHz"),
    ("MHz", Dimension.FREQUENCY, r"MHz"),
    ("kHz", Dimension.FREQUENCY, r"kHz"),
    ("Hz", Dimension.FREQUENCY, r"Hz"),
    ("other", Dimension.OTHER, r"(?<!/)c?m\^?2(?![.,]?\d)|minutes?|mins?(?=\s?[)\]]|\.?$)|seconds?|hours?"),
    ("mm", Dimension.LENGTH, r"mm|millimet(?:er|re)s?"),
    ("cm", Dimension.LENGTH, r"(?<!W/)cm|centimet(?:er|re)s?"),
    ("m", Dimension.LENGTH, r"m(?:et(?:er|re)s?)?(?!\d)"),
    ("in", Dimension.LENGTH, r"inch(?:es)?|in(?=\s?[)\]])"),
    ("ft", Dimension.LENGTH, r"ft|feet|foot"),
    ("%", Dimension.PERCENT, r"%|percent"),
)
_DIMENSIONS: dict[str | None, Dimension] = {symbol: dimension for symbol, dimension, _ in _UNITS}
UNITS = tuple(symbol for symbol, dimension, _ in _UNITS if dimension is not Dimension.OTHER)
_ANY = "(?:" + "|".join(f"({spelling})" for _, _, spelling in _UNITS) + ")(?!(?<!%)[a-wyz]|(?<=\\dW)\\d)"
_UNIT = lazy(_ANY, re.I)
_BEFORE_UNIT = lazy(r"-|\s{0,12}[(\[]?\s?")
_WORD_START = lazy(r"(?<![a-z0-9.])(?=[^\W\d])|(?<=[a-z]{4})(?=dB[mi])|(?=%)", re.I)
_NUMBER_BEFORE = lazy(r"(?<=(?<![a-z^\d])\d[\d.,]{0,12}\s?)", re.I)


def dimension_of(unit: str | None) -> Dimension | None:
    return _DIMENSIONS.get(unit)


def unit_after(text: str, position: int) -> tuple[str | None, int]:
    """The unit that follows a number ending at `position`, and where it ends."""
    if position == len(text):
        return None, position
    gap = _BEFORE_UNIT.match(text, position)
    found = gap and _UNIT.match(text, gap.end())
    if not (gap and found):
        return None, position
    end = found.end()
    if any(bracket in gap[0] for bracket in "([") and text[end : end + 1] in (")", "]"):
        end += 1
    return _UNITS[(found.lastindex or 1) - 1][0], end


def _units_among_words(label: str) -> Iterator[re.Match[str]]:
    end = 0
    for start in _WORD_START.finditer(label):
        if start.start() >= end and (found := _UNIT.match(label, start.start())):
            end = found.end()
            yield found


@lru_cache(maxsize=4096)
def units_in(label: str) -> tuple[str, ...]:
    """The units that a label gives its values: not those of a number inside it, such as "at 20 cm"."""
    units = [
        _UNITS[(found.lastindex or 1) - 1][0]
        for found in _units_among_words(label)
        if not _NUMBER_BEFORE.match(label, found.start()) or found[0].lower().startswith(("numeric", "linear"))
    ]
    return tuple(dict.fromkeys(units))
