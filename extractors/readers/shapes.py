"""What a piece of text looks like: a value, a unit, a heading. Shape only; meaning is given later."""

import re
from functools import lru_cache

from extractors.keyed import Keyed
from extractors.patterns import lazy

_POWER = r"dBm|dBW|[mµμuk]?W|[Ww]atts?"
_GAIN = r"dBi|dBd|[Nn]umeric(?:al)?|[Ll]inear|[Nn]um\.?|[Ll]in\.?|ratio"
_LENGTH = r"[cm]?m|met(?:er|re)s?|inch(?:es)?|in\.?|ft|feet"
_DENSITY = r"[mµμu]?W ?/ ?c?m(?: ?\^?2|²)?"
_FIELD = r"dB ?[µμu]V(?:/m)?|[VA] ?/ ?m"
_FAMILIES = [lazy(rf"[(\[]?(?:{units}) ?[)\]]?") for units in (_POWER, _GAIN, _LENGTH, _DENSITY, _FIELD)]
_UNIT = rf"(?:{_DENSITY}|{_FIELD}|W/kg|{_POWER}|{_GAIN}|dBc?|[kKMG]?H[zZ]|{_LENGTH}|%|ms|minutes)"

_BARE_UNIT = lazy(rf"[(\[]? ?{_UNIT} ?[)\]]?")
_ENDS_IN_UNIT = lazy(rf"(?:[(\[] ?{_UNIT}(?: rms)? ?[)\]]|(?<![\d\s])[ /]{_UNIT}):?$")
_VALUE = lazy(
    r"(?!802\.1[15])[<>≤≥=~≈*(±+\-–\ufffd ]{0,4}[.,]?\d"
    r"(?>[\d.,\s±+\-–—~～/*^()\[\]<>≤≥=×%@:\ufffd]|[eEx](?= ?[-+\d])|"
    rf"(?:{_UNIT}|to|at|E?I?RP|f|R|dbi|dbm)(?![A-Za-z]))*+"
)
_FORMULA = lazy(r"[fF] ?/ ?\d+")
_NUMBER = lazy(r"[-+<]?\d+(?:[.,]\d+)*(?:[eE][-+]?\d+)?%?")
_PLACEHOLDER = lazy(r"[-–—/.…\\]{1,4}|N/?A|n/?a|N\.A\.")
_PAGE_NUMBER = Keyed(
    r"(?<![a-z])(?:page|seite|sheet|pg\.)(?: no\.?| number)? {0,3}:? {0,3}(\d{1,4})"
    r"(?: {0,3}(?:of|/|von) {0,3}(\d{1,4})(?!\d|\.\d)|$)",
    re.IGNORECASE,
)
_NUMBERED = lazy(
    r"(?:(?:Section|Annex|Appendix|Chapter) \w{1,3}[.:]?|\d{1,2}(?:\.\d{1,2}){0,4}[.)]?|[IVX]{1,4}\.) {1,2}(?=[A-Z§])"
)
_CAPTION = lazy(
    r"(?:Table|Tab\.|Figure|Fig\.) ?[\dA-Z]{1,3}(?![\dA-Z]|(?-i: [a-z]))|(?:Notes?|Remarks?)\b ?\d? ?[:.]",
    re.IGNORECASE,
)

LONGEST_LABEL = 90


@lru_cache(maxsize=4096)
def _is_value(text: str) -> bool:
    return bool(_VALUE.fullmatch(text) or _FORMULA.fullmatch(text))


def is_value(text: str) -> bool:
    """A number, range or tolerance, perhaps with units: `13 ± 1`, `38.45 ERP`, `1.995 (3dBi)`."""
    return len(text) <= 48 and _is_value(text)


def is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def is_placeholder(text: str) -> bool:
    return bool(_PLACEHOLDER.fullmatch(text))


def is_unit(text: str) -> bool:
    return bool(_BARE_UNIT.fullmatch(text))


def names_unit(text: str) -> bool:
    """A unit alone, or a label that ends in one."""
    return is_unit(text) or bool(_ENDS_IN_UNIT.search(text[-24:]))


def unit_family(text: str) -> int | None:
    """The same number for bare units that express the same thing, such as dBm and mW."""
    return next((index for index, family in enumerate(_FAMILIES) if family.fullmatch(text)), None)


def page_number(line: str) -> tuple[int, int | None] | None:
    """The page and the count of pages in a line such as `Page 17 of 20`, unless it is part of a sentence."""
    if len(line) > 200 or not (match := _PAGE_NUMBER.search(line)):
        return None
    before = line[: match.start()]
    if re.search(r"(?:\b(?:on|see|from|at|in|to|of)|[,(]) ?$", before[-8:], re.IGNORECASE):
        return None
    return int(match[1]), int(match[2]) if match[2] else None


def is_caption(line: str) -> bool:
    return bool(_CAPTION.match(line))


def is_sentence(text: str) -> bool:
    spaces = text.count(" ")
    return spaces >= 11 or (spaces >= 4 and text.endswith(".") and text[-4:-1].islower() and "." not in text[-4:-1])


def is_numbered_heading(line: str) -> bool:
    if len(line) > 120 or not (match := _NUMBERED.match(line)):
        return False
    title = line[match.end() :]
    first = title.split(" ", 1)[0]
    if (
        is_unit(first.rstrip(",:"))
        or first in ("CFR", "C.F.R.")
        or "=" in title
        or title.endswith((",", ";"))
        or "  " in title
    ):
        return False
    return not is_sentence(title) and not re.search(r": *\S*\d", title[:LONGEST_LABEL])


def is_heading(line: str, *, bold: bool = False) -> bool:
    """Whether a line that stands alone is a heading by its number, weight or capitals."""
    if is_numbered_heading(line):
        return True
    if len(line) > LONGEST_LABEL or "  " in line or "=" in line or ":" in line[:-1] or is_sentence(line):
        return False
    if bold:
        return line[0].isalpha() or line[0] == "§"
    return line.isupper() and bool(re.search(r"[A-Z]{5}", line)) and not re.search(r"[\d/]", line)
