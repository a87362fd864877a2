"""Turn a character code into the sign that a reader sees, which for symbol fonts depends on the font."""

import re
import unicodedata

from extractors.document import UNKNOWN_GLYPH
from extractors.patterns import lazy
from extractors.readers import glyphs

EMPTY_BOX, TICKED_BOX = "☐", "☒"
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺"
LOWERED = str.maketrans(SUPERSCRIPTS, "0123456789-+")

_WINGDINGS = {
    **dict.fromkeys((0x6F, 0x70, 0x71, 0x72, 0xA8), EMPTY_BOX),
    **dict.fromkeys((0x78, 0xFD, 0xFE), TICKED_BOX),
    **dict.fromkeys((0xE0, 0xE8, 0xF0), "→"),
    0xFB: "✗",
    0xFC: "✓",
}
_WINGDINGS_2 = {
    **dict.fromkeys((0x2A, 0xA3), EMPTY_BOX),
    **dict.fromkeys((0x51, 0x52, 0x53, 0x54), TICKED_BOX),
    0x4F: "✗",
    0x50: "✓",
}
_SYMBOL_FONT = lazy(r"(?:[a-z]{6}\+)?(?:symbol|standardsym)")
_PRIVATE_BYTES = range(0xF020, 0xF100)
# pdfium marks a hyphen at the end of a line with the first two.
_HYPHENS = (0x02, 0xFFFE, 0xAD)


def sign(code: int, font: str, unmapped: bool) -> str:
    """The text of one glyph. `font` is in lower case; `unmapped` means that `code` is no Unicode but the font's own."""
    byte = code & 0xFF if code in _PRIVATE_BYTES else code
    if "dings" in font and byte < 0x100:
        signs = _WINGDINGS_2 if re.search("dings[ -]?2", font) else _WINGDINGS
        return " " if byte == 0x20 else signs.get(byte, "•")
    # A Symbol font has no Latin letters: one that comes from it is a byte taken at face value.
    if _SYMBOL_FONT.match(font) and (code in _PRIVATE_BYTES or unmapped or _is_face_value(code)):
        return glyphs.symbol(chr(byte)) if 0x20 <= byte < 0x7F or 0xA0 <= byte < 0xFF else UNKNOWN_GLYPH
    if unmapped or code > 0x10FFFF:
        return UNKNOWN_GLYPH
    if code in _HYPHENS:
        return "-"
    character = chr(code)
    if character.isspace():
        return " "
    if unicodedata.category(character) in ("Cc", "Co", "Cs", "Cn"):
        return UNKNOWN_GLYPH
    # Superscript signs wait until their neighbours are known: 10⁻³ has one exponent.
    return character if character in SUPERSCRIPTS else glyphs.plain(character).replace("μ", "µ")


def kind(text: str) -> int:
    """Characters of different kinds never share a piece: digits, superscript signs, and all others."""
    return 1 if text[-1].isdecimal() else 2 if text[-1] in SUPERSCRIPTS else 0


def _is_face_value(code: int) -> bool:
    return code in (0xA3, 0xB3, 0xB4, 0xD6) or (code < 0x80 and chr(code).isalpha())
