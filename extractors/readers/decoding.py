"""Bytes to characters."""

import codecs
import contextlib
import re

from extractors.document import UnreadableError
from extractors.patterns import lazy

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = lazy("[\x00-\x08\x0e-\x19\x1c-\x1f\ufffd]")
_EAST_ASIAN = ("gb18030", "cp932", "cp949", "cp950")
_SIGN_AMONG_FIGURES = lazy(r"(?<![^\x00-\x7f])[±×÷π≤≥≦≧°µμ√²～§](?![^\x00-\x7f])")
_SAMPLE = 8192


def decode(data: bytes, declared: str | None = None) -> str:
    """A byte-order mark decides; then valid UTF-8; then the `declared` encoding; then a code page."""
    text = _characters(data, declared)
    sample = text[:_SAMPLE]
    if len(_NOT_TEXT.findall(sample)) > max(len(sample) / 20, 2):
        raise UnreadableError("binary data, not a PDF, Word, Excel, HTML, text or picture file")
    return text.rstrip("\x00\x1a")


def _characters(data: bytes, declared: str | None) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return data.decode(encoding, "replace")
    even, odd = data[0:_SAMPLE:2], data[1:_SAMPLE:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 8:
            return data.decode(encoding, "replace")
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        lenient = data.decode("utf-8", "replace")
    # UTF-8 that was cut short or has a stray byte still has more good sequences than bad ones.
    bad = lenient.count("\ufffd")
    if len(lenient) - len(lenient.encode("ascii", "ignore")) - bad > bad:
        return lenient
    if declared and not re.match(r"utf|iso-?8859-1$|latin-?1$|(?:us-)?ascii", declared, re.IGNORECASE):
        try:
            return data.decode(declared, "replace")
        except (LookupError, ValueError):
            pass
    return _legacy(data)


def _legacy(data: bytes) -> str:
    """East Asian code pages spell ± and × in two bytes, which Windows-1252 would turn into letters."""
    readings = [data.decode("cp1252", "replace")]
    for encoding in _EAST_ASIAN:
        with contextlib.suppress(UnicodeDecodeError):
            readings.append(data.decode(encoding))
    return max(readings, key=lambda text: len(_SIGN_AMONG_FIGURES.findall(text)))
