"""Turn a character code into the sign that a reader sees, which for symbol fonts depends on the font."""

import re
import unicodedata
from functools import lru_cache

from extractors.document import UNKNOWN_GLYPH

EMPTY_BOX, TICKED_BOX = "☐", "☒"

# The Adobe Symbol encoding from 0x20 and from 0xA0; pieces of tall brackets are given as the bracket.
_SYMBOL = dict(
    enumerate(
        " !∀#∃%&∋()*+,-./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}~",
        0x20,
    )
) | dict(
    enumerate(
        "€ϒ′≤/∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓◊〈®©™Σ((([[[{{{| 〉∫∫∫∫)))]]]}}}",
        0xA0,
    )
)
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
_SYMBOL_FONT = re.compile(r"(?:[a-z]{6}\+)?(?:symbol|standardsym)")
_PRIVATE_BYTES = range(0xF020, 0xF100)
_PLAIN = {"\x02": "-", "\ufffe": "-", "\xad": "-", "−": "-", "‐": "-", "‑": "-", "‒": "-", "μ": "µ"}


@lru_cache(maxsize=4096)
def sign(code: int, font: str, unmapped: bool) -> str:
    """The text of one glyph. `font` is in lower case; `unmapped` means that `code` is no Unicode but the font's own."""
    byte = code & 0xFF if code in _PRIVATE_BYTES else code
    if "dings" in font and byte < 0x100:
        signs = _WINGDINGS_2 if re.search("dings[ -]?2", font) else _WINGDINGS
        return " " if byte == 0x20 else signs.get(byte, "•")
    # A Symbol font has no Latin letters: one that comes from it is a byte taken at face value.
    if _SYMBOL_FONT.match(font) and (code in _PRIVATE_BYTES or unmapped or _is_face_value(code)):
        return _SYMBOL.get(byte, UNKNOWN_GLYPH)
    if unmapped or code > 0x10FFFF:
        return UNKNOWN_GLYPH
    character = chr(code)
    if character in _PLAIN:
        return _PLAIN[character]
    if character.isspace():
        return " "
    category = unicodedata.category(character)
    if category in ("Cc", "Co", "Cs", "Cn"):
        return UNKNOWN_GLYPH
    if category == "Cf":
        return ""
    # Ligatures, full-width forms, subscripts and the letters of an equation editor. Not superscripts: 10³ is not 103.
    if 0xFB00 <= code <= 0xFB06 or 0xFF01 <= code <= 0xFF5E or 0x2080 <= code <= 0x209C or 0x1D400 <= code <= 0x1D7FF:
        return unicodedata.normalize("NFKC", character)
    return character


def _is_face_value(code: int) -> bool:
    return code in (0xA3, 0xB3, 0xB4, 0xD6) or (code < 0x80 and chr(code).isalpha())
