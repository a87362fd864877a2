"""Numbers as labs print them, with their units."""

import re
from collections.abc import Iterator
from decimal import Decimal
from enum import Enum, auto
from functools import lru_cache

from extractors.document import UNKNOWN_GLYPH
from extractors.frozen import frozen, replace
from extractors.mentions.references import without_references
from extractors.mentions.unit_words import Dimension, dimension_of, unit_after
from extractors.patterns import lazy

# Beyond these a number is no figure of an exposure report, and its powers would overflow.
_LARGEST, _FINEST, MOST_DECIBELS = 1e12, 1e-24, 250


class Comma(Enum):
    """What the comma of "1,250" is in a document."""

    THOUSANDS = auto()
    DECIMAL = auto()
    ONLY_DECIMAL = auto()  # and no point marks decimals, so that of "1.250" marks thousands
    AMBIGUOUS = auto()


@frozen()
class Quantity:
    text: str
    number: float
    step: float
    start: int
    end: int  # of the number
    stop: int  # of the unit
    unit: str | None = None
    upper: float | None = None
    tolerance: bool = False  # written after ±
    problem: str | None = None  # why its value cannot be trusted

    def at(self, start: int, end: int, stop: int) -> "Quantity":
        return Quantity(
            self.text, self.number, self.step, start, end, stop, self.unit, self.upper, self.tolerance, self.problem
        )


_NUMBER = lazy(
    r"""
    (?=[\d±+.–—‒‐‑−﹣－-])(?!\.\D)
    (?P<tolerance>(?:±|\+\s?/?\s?-)\s?)?
    (?:(?<![\w)\]%]\s?(?=.\s))(?<![\w)\]%.-])(?P<sign>[-–+]|(?<=(?:^|[:=(\s]))[—‒‐‑−﹣－])(?:(?<=(?:^|[:=(]\s{0,2})-)\s)?)?
    (?<![\d^]|\d\.|\d,(?=\d{1,3}(?!\d))|\^[-(]|[a-wyz_§#](?<!\bto|\bof|\bis|\bat|[+*/]\s?pi)|[a-z]{2}x)
    (?P<digits>
        \d{1,3}(?:,\d{3}){1,4}(?!\d)(?:\.\d{1,20})?
      | \d{1,3}(?:['’`´ʼ]\d{3}){1,4}(?!\d)(?:[.,]\d{1,20})?
      | (?<=(?:^|[\n:=~～(–-]|\b(?:to|and|between|from|at|is))\s{0,3})(?:\d{1,2}|100)[ ]\d{3}(?:[.,]\d{1,4})?
        (?=\s{0,3}(?:$|[\n~～–)-]|to\b|MHz|mW))
      | [1-9]\d{0,2}(?:\.\d{3}){1,4},\d{1,20}(?![.,]?\d)
      | \d{4}(?=,\d{4}(?!\d))
      | \d{1,20}(?:[.,]\d{1,24})?
      | (?<![\w.)])\.\d{1,20}
    )
    (?:\s?e(?P<exponent>[-+]\d{1,2}|\d{1,2}(?<!\se\d{1,2}))(?!\d)
      | \s?[×x*·]\s?10\s?(?:\^\(?(?P<exponent>[-+]?\d{1,2})\)?|(?P<exponent>-\d)))?
    (?!\d|\.\d)
    """,
    re.I | re.X,
)
_WITHOUT_GROUPING = str.maketrans("", "", " '’`´ʼ")
_GLUED = lazy(r"(?!x\s?[\d(√]|pi|log|sqrt|to\d)[a-z]|-(?!to)[a-z]{3}|\s?-\s?g\b|\s?g(?:rams?)?\b(?!\s?=)", re.I)
_RANGE_LINK = lazy(r"\s{0,3}(?:-{1,3}|[–—~～]|to|\.\.\.?|…)\s{0,3}", re.I)
_EQUALS_SOON = lazy(r"(?:[^\n]{0,24}|\s{0,24})=")
# A search skips to the first digit only where the pattern opens with it.
_DECIMAL_COMMA = lazy(r"\d(?<![\d.,].)(?:(?<=0),\d{1,20}|\d{0,3},(?:\d{1,2}|\d{5,20}))(?![.,]?\d)")
_DECIMAL_POINT = lazy(r"\d(?<![\d.,].)(?:(?<=0)\.\d{1,20}|\d{0,5}\.\d{1,9}(?=\s?(?:dB|m?W|\t|$)))(?![.,]?\d)", re.M)
_THREE_AFTER_COMMA = lazy(r"[1-9]\d{0,2},\d{3}")
_THREE_AFTER_POINT = lazy(r"[1-9]\d{0,2}\.\d{3}")


def comma_style(text: str) -> Comma:
    """Judge by the numbers whose separator leaves no doubt."""
    commas, points = len(_DECIMAL_COMMA.findall(text)), len(_DECIMAL_POINT.findall(text))
    if commas > 2 * points or (commas >= 5 and commas > points):
        grouped = all(map(_THREE_AFTER_POINT.fullmatch, _DECIMAL_POINT.findall(without_references(text))))
        return Comma.ONLY_DECIMAL if grouped else Comma.DECIMAL
    return Comma.THOUSANDS if points > 2 * commas else Comma.AMBIGUOUS


@lru_cache(maxsize=1024)
def quantities(text: str, comma: Comma = Comma.THOUSANDS) -> tuple[Quantity, ...]:
    """Cached, since a table repeats its values and every page its header."""
    masked = without_references(text)
    return tuple(_joined(list(_scan(masked, comma)), masked))


def _scan(text: str, comma: Comma) -> Iterator[Quantity]:
    position = 0
    while found := _NUMBER.search(text, position):
        unit, stop = unit_after(text, found.end())
        position = stop
        if unit is None and _GLUED.match(text, stop):
            continue
        # Nothing reaches a thousand GHz or dB.
        small = comma is Comma.ONLY_DECIMAL and (unit or "").startswith(("GHz", "dB"))
        value, problem = _value(found["digits"].translate(_WITHOUT_GROUPING), Comma.DECIMAL if small else comma)
        value = value.scaleb(int(found["exponent"] or 0))
        step = 10.0 ** int(value.as_tuple().exponent)
        # Before a quantity that cannot be negative, a dash is punctuation.
        sign = found["sign"] if unit is None or unit.startswith(("dB", "%")) else None
        start = found.start("sign") if sign else found.start("digits")
        if UNKNOWN_GLYPH in (text[start - 1 : start], text[found.end() : found.end() + 1]):
            problem = "it touches a character that could not be read"
        if value > _LARGEST or step < _FINEST:
            problem = "it is out of any plausible range"
        if (unit or "").startswith("dB") and abs(float(value)) + step > MOST_DECIBELS:
            problem = "it is out of any plausible range"
        number = -float(value) if sign and sign != "+" else float(value)
        printed = text[start : found.end()]
        yield Quantity(printed, number, step, start, found.end(), stop, unit, None, bool(found["tolerance"]), problem)


def _value(digits: str, comma: Comma) -> tuple[Decimal, str | None]:
    if 0 < digits.find(".") < digits.find(",") or (
        comma is Comma.ONLY_DECIMAL and _THREE_AFTER_POINT.fullmatch(digits)
    ):
        return Decimal(digits.replace(".", "").replace(",", ".")), None
    if "." in digits or digits.count(",") > 1:
        return Decimal(digits.replace(",", "")), None
    if not _THREE_AFTER_COMMA.fullmatch(digits) or comma in (Comma.DECIMAL, Comma.ONLY_DECIMAL):
        return Decimal(digits.replace(",", ".")), None
    doubt = "its comma may mark decimals or thousands, and the file uses neither or both"
    return Decimal(digits.replace(",", "")), doubt if comma is Comma.AMBIGUOUS else None


def _joined(found: list[Quantity], text: str) -> list[Quantity]:
    """Make one quantity of a range, and give "17 ± 1 dBm" its unit."""
    joined: list[Quantity] = []
    for quantity in found:
        last = joined[-1] if joined else None
        if last and (span := _range(last, quantity, text)):
            joined[-1] = span
            continue
        if last and (fraction := _fraction(last, quantity, text)):
            joined[-1] = fraction
            continue
        if last and quantity.tolerance and quantity.start - last.stop <= 6:
            if last.unit is None and quantity.unit in ("dBm", "dB"):
                joined[-1] = replace(last, unit="dBm" if quantity.unit == "dBm" else None)
            if quantity.unit in ("dBm", None):
                quantity = replace(quantity, unit="dB")
        joined.append(quantity)
    return joined


def _fraction(top: Quantity, bottom: Quantity, text: str) -> Quantity | None:
    """A duty cycle of "1/8" or "1:8.3" is one number."""
    if text[top.stop : bottom.start].strip() not in ("/", ":") or top.unit or bottom.unit or top.step != 1:
        return None
    alone = top.start == 0 and bottom.stop == len(text) and top.number < 9
    named = "duty" in text[max(0, top.start - 80) : bottom.stop + 20].lower()
    if not 0 < top.number < bottom.number < 1000 or not (alone or named) or text[bottom.stop :][:4].lstrip()[:1] == "=":
        return None
    printed = text[top.start : bottom.end]
    return replace(top, text=printed, number=top.number / bottom.number, end=bottom.end, stop=bottom.stop)


_MEGAHERTZ = {"Hz": 1e-6, "kHz": 1e-3, "MHz": 1.0, "GHz": 1e3}


def _range(low: Quantity, high: Quantity, text: str) -> Quantity | None:
    signed = high.text[0] in "-–"
    if low.upper is not None or low.number <= 0 or not _RANGE_LINK.fullmatch(text, low.stop, high.start + signed):
        return None
    unit = low.unit or high.unit
    if dimension_of(unit) not in (Dimension.FREQUENCY, Dimension.LENGTH, None):
        return None
    if low.unit and dimension_of(high.unit) not in (dimension_of(low.unit), None):
        return None
    upper = abs(high.number) * _MEGAHERTZ.get(high.unit or unit or "", 1) / _MEGAHERTZ.get(unit or "", 1)
    # Between bare numbers before an equals sign, a dash is a subtraction.
    if upper <= low.number or (unit is None and _EQUALS_SOON.match(text, high.stop)):
        return None
    return replace(low, text=text[low.start : high.end], end=high.end, stop=high.stop, unit=unit, upper=upper)
