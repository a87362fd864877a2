"""Cuts running text into sentences and label/value lines."""

import re
from collections.abc import Iterator

from extractors.asides import without_asides
from extractors.document import Text
from extractors.patterns import lazy

_LONGEST = 1200
_LEADER = lazy(r"[._…]{4,200}+[ ]?:?")
_BREAK = lazy(r"\n|(?<=[.;!?。])[ \t]+(?=[A-Z(\[]|$)|;")
_ABBREVIATION = lazy(
    r"(?<=(?:\b(?:max|min|no|ant|freq|approx|fig|ref|rev|ed|avg|incl|sec|vs|cond|calc|tol|dist|nom)|\.[a-z])\.)",
    re.I,
)
_OPEN_END = lazy(
    r"(?<=(?:[=,+×*/(\[<≤~^]|\b(?:of|is|are|the|at|to|and|an?|than|be|by|for|in|with|as|or|its|was|from|on"
    r"|gives?))[ \t]{0,9})"
)
_CONTINUATION = lazy(r"\s{0,200}(?:[=≈<≤)\]*×/+.,]|[a-z](?!\w{0,4}\s?(?:=|\(\w{1,4}\)\s?=)))")
_VALUE_NEXT = lazy(r"\s{0,200}[-(]?\d")
_ENDS_IN_WORD = lazy(r"(?<=(?:[a-z]{3}|:|(?<=[a-z]{3}\s?)\([^()\d]{1,8}2?\))[ \t]{0,9})")
_ENDS_IN_NUMBER = lazy(r"(?<=\d[ \t]{0,9})\s{1,200}(?:dB|m?W\b|mW/|[kMG]Hz|[cm]m\b|V/m)")
_AFTER_SECTION_NUMBER = lazy(r"(?<=^\s{0,200}\d{1,2}(?:[.-]\d{1,2}){0,3}\.)[ \t]", re.M)
_SECTION_NUMBER = lazy(r"\s{0,200}(?:\d{1,2}(?:[.-]\d{1,2}){0,3}[.)]?|\(?[a-z\d]\))\s{1,20}(?=\p{Lu}\p{L})(?!MHz|GHz)")


def without_section_number(text: Text) -> Text:
    number = _SECTION_NUMBER.match(text.text)
    return text.slice(number.end(), len(text.text)) if number else text


def sentences(text: Text) -> Iterator[Text]:
    start = 0
    text = without_asides(Text(_LEADER.sub(_as_sign, text.text), text.runs))
    for found in _BREAK.finditer(text.text):
        if found.start() - start > _LONGEST or _breaks(text.text, found.start(), found[0]):
            yield from _pieces(text, start, found.start())
            start = found.end()
    yield from _pieces(text, start, len(text.text))


def _as_sign(leader: re.Match[str]) -> str:
    """A row of dots leads from a label to its value, or from a formula to its result."""
    line = leader.string[max(0, leader.start() - 80) : leader.start()].rpartition("\n")[2]
    return ("=" if "=" in line else ":").ljust(len(leader[0]))


def _pieces(text: Text, start: int, end: int) -> Iterator[Text]:
    """Text without any break is cut up all the same, so that the work stays linear."""
    while end - start > 2 * _LONGEST:
        cut = max(text.text.rfind(" ", start, start + _LONGEST), start + _LONGEST // 2)
        yield text.slice(start, cut)
        start = cut
    if text.text[start:end].strip():
        yield without_section_number(text.slice(start, end))


def _breaks(text: str, position: int, mark: str) -> bool:
    if mark == ";":
        return True
    if _ABBREVIATION.match(text, position) or _AFTER_SECTION_NUMBER.match(text, position):
        return False
    if mark != "\n" or text[position - 1 : position] == ".":
        return True
    if _SECTION_NUMBER.match(text, position + 1):
        return True
    if _OPEN_END.match(text, position) or _CONTINUATION.match(text, position + 1):
        return False
    if _ENDS_IN_NUMBER.match(text, position):
        return False
    return not (_ENDS_IN_WORD.match(text, position) and _VALUE_NEXT.match(text, position + 1))
