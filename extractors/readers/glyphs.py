"""Brings the many ways of writing a sign, space or exponent down to the plain ones of `Text`."""

import re
import unicodedata

from extractors.document import UNKNOWN_GLYPH
from extractors.patterns import lazy

# The Adobe Symbol encoding, from 0x20 and from 0xA0.
_SYMBOL_LOW = " !∀#∃%&∋()*+,-./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλµνοπθρστυϖωξψζ{|}~"
_SYMBOL_HIGH = "€ϒ′≤/∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…|—↵ℵℑℜ℘⊗⊕∅∩∪⊃⊇⊄⊂⊆∈∉∠∇®©™∏√·¬∧∨⇔⇐⇑⇒⇓◊〈®©™∑(((" + "[[[{{{| 〉∫∫∫∫)))]]]}}}"
_SYMBOL = dict(enumerate(_SYMBOL_LOW, 0x20)) | dict(enumerate(_SYMBOL_HIGH, 0xA0))

_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿ˙", "0123456789+-()n.")
_RAISED_RUN = lazy("( ?)([⁺⁻]?[⁰¹²³⁴-⁹ⁿ]+(?:[˙·][⁰¹²³⁴-⁹]+)?|⁽[⁰¹²³⁴-⁹]+⁾)")
_TAKES_EXPONENT = lazy(r"(?:(?<![A-Za-z])(?:[cm]?m|[fRrdDE])|(?<![\d.])10)$")
_CID = lazy(r"\(cid:\d{1,6}\)")
_PLAIN_EXPONENT = lazy(r"[-+]?\d+(?:[.,]\d+)?|[A-Za-z]|\([^()]*\)")
_CONTROL = lazy(r"[\x00-\x08\x0b\x0e-\x1f\x7f]")


def _plain_forms() -> dict[int, str]:
    forms = dict.fromkeys([0xA0, 0x1680, *range(0x2000, 0x200B), 0x202F, 0x205F, 0x3000], " ")
    forms |= dict.fromkeys([0xAD, *range(0x200B, 0x2010), *range(0x202A, 0x202F), *range(0x2060, 0x206A), 0xFEFF], "")
    forms |= dict.fromkeys([0x2010, 0x2011, 0x2012, 0x2212, 0x02D7, 0xFE63], "-")
    forms |= {
        0x0192: "f",
        0x210E: "h",
        0x2215: "/",
        0x2044: "/",
        0x2217: "*",
        0x22C5: "·",
        0x2219: "·",
        0x223C: "~",
        0x301C: "~",
    }
    forms |= {0x2266: "≤", 0x2267: "≥", 0x2A7D: "≤", 0x2A7E: "≥", 0x3010: "[", 0x3011: "]"}
    # Full-width forms, ligatures, subscripts and squared units such as ㎒.
    for code in [*range(0xFF01, 0xFF5F), *range(0xFB00, 0xFB07), *range(0x2080, 0x209D), *range(0x3380, 0x33E0)]:
        forms[code] = unicodedata.normalize("NFKC", chr(code)).replace("−", "-").replace("∕", "/")
    forms |= {0x33A0: "cm^2", 0x33A1: "m^2", 0x339F: "mm^2"}
    forms |= {0xF000 + code: sign for code, sign in _SYMBOL.items()}
    # Nobody writes these Symbol characters, and Wingdings has its bullets and check boxes in their places.
    forms |= dict.fromkeys([0xF06E, 0xF075, 0xF076, 0xF0A7, 0xF0D8], "•") | {0xF0FC: "✓"}
    return forms | dict.fromkeys([0xF06F, 0xF0A8], "☐") | dict.fromkeys([0xF078, 0xF0FD, 0xF0FE], "☒")


_PLAIN = _plain_forms()
_MATH_LETTER = lazy("[\U0001d400-\U0001d7ff]")


def symbol(character: str) -> str:
    """What a character shows in the Symbol font, given as its byte or as the private-use code U+F0xx."""
    code = ord(character)
    return _SYMBOL.get(code - 0xF000 if 0xF000 <= code <= 0xF0FF else code, character)


def raised(text: str) -> str:
    """How `Text` writes a raised run."""
    text = text.strip()
    if not text or text in ("®", "™", "°", "st", "nd", "rd", "th") or not text.strip("*"):
        return text
    return f"^{text}" if _PLAIN_EXPONENT.fullmatch(text) else f"^({text})"


def exponent(text: str) -> str:
    """A run that is formatted as raised. Spaces and a closing bracket are often raised along with it, by accident."""
    core = text.strip().rstrip(")]") if "(" not in text else text.strip()
    return raised(plain(core).replace("–", "-")) + text[text.find(core) + len(core) :]


def plain(text: str) -> str:
    """Private-use codes are taken to be Symbol's, so translate those of other fonts first."""
    if "(cid:" in text:
        text = _CID.sub(UNKNOWN_GLYPH, text)
    if not text.isprintable():
        text = _CONTROL.sub(UNKNOWN_GLYPH, text)
    if text.isascii():
        return text
    return _RAISED_RUN.sub(_lowered, without_math_letters(text.translate(_PLAIN)))


def without_math_letters(text: str) -> str:
    """Equation editors set 𝑆, 𝜋 and 𝟐 in alphabets of their own."""
    return _MATH_LETTER.sub(lambda match: unicodedata.normalize("NFKC", match[0]), text)


def _lowered(match: re.Match[str]) -> str:
    attached = _TAKES_EXPONENT.search(match.string[max(match.start() - 4, 0) : match.start()])
    return ("" if attached else match[1]) + "^" + match[2].translate(_RAISED).replace("·", ".")
