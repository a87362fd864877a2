"""The characters of one Word paragraph, equations included."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from xml.etree.ElementTree import Element

from extractors.document import UNKNOWN_GLYPH
from extractors.readers import glyphs
from extractors.readers.package import is_on, setting

# Tracked deletions, properties, and content that is read on its own.
LEFT_OUT = frozenset(["del", "moveFrom", "pPr", "rPr", "Fallback", "txbxContent", "sdtPr", "rt"])
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
_WINGDINGS = {0x6F: "☐", 0x71: "☐", 0x72: "☐", 0xA8: "☐", 0xA3: "☐", 0x52: "☒", 0x53: "☒", 0x54: "☒", 0x78: "☒"}
_WINGDINGS |= {0xFD: "☒", 0xFE: "☒", 0xFC: "✓", 0x6E: "■", 0xE0: "→", 0xE8: "→"}


def find_all(element: Element, *tags: str) -> Iterator[Element]:
    """The outermost visible elements of these kinds."""
    for child in element:
        if child.tag in tags:
            yield child
        elif child.tag not in LEFT_OUT:
            yield from find_all(child, *tags)


def paragraph_text(paragraph: Element) -> str:
    pieces = (
        (False, _math(item)) if item.tag == "oMath" else (_is_raised(item), _run_text(item))
        for item in _outside_instructions(find_all(paragraph, "r", "oMath"))
    )
    parts = []
    for is_raised, group in groupby((piece for piece in pieces if piece[1]), key=lambda piece: piece[0]):
        text = "".join(text for _, text in group)
        parts.append(glyphs.exponent(text) if is_raised else text)
    return glyphs.plain("".join(parts))


def _outside_instructions(items: Iterable[Element]) -> Iterator[Element]:
    """A field in the formula of another keeps its own result, which is not printed."""
    is_instructing: list[bool] = []
    for item in items:
        marks = [mark.get("fldCharType") for mark in item.findall("fldChar")]
        if marks or not any(is_instructing):
            yield item
        for mark in marks:
            if mark == "begin":
                is_instructing.append(True)
            else:
                is_instructing[-1:] = [False] if mark == "separate" else []


def is_bold(paragraph: Element) -> bool:
    runs = [run for run in find_all(paragraph, "r") if _run_text(run).strip()]
    return bool(runs) and all(is_on(run, "rPr/b") for run in runs)


def _is_raised(run: Element) -> bool:
    if setting(run, "rPr/vertAlign") == "superscript":
        return True
    half_points = setting(run, "rPr/position") or ""
    return bool(re.fullmatch(r"[5-9]|1\d", half_points)) and bool(re.fullmatch(r"[-−]?\d", _run_text(run)))


def _run_text(run: Element) -> str:
    font = setting(run, "rPr/rFonts", "ascii") or ""
    parts = []
    for child in run:
        if child.tag == "t":
            parts.append(_in_font(child.text or "", font))
        elif child.tag == "sym" and re.fullmatch(r"[\dA-Fa-f]{2,4}", code := child.get("char", "")):
            parts.append(_in_font(chr(int(code, 16)).encode(errors="replace").decode(), child.get("font", "")))
        else:
            parts.append(_CHARACTERS.get(child.tag, ""))
    return "".join(parts)


def _in_font(text: str, font: str) -> str:
    if font == "Symbol":
        return "".join(map(glyphs.symbol, text))
    if font.startswith(("Wingdings", "Webdings")):
        return "".join(" " if sign == " " else _WINGDINGS.get(ord(sign) & 0xFF, UNKNOWN_GLYPH) for sign in text)
    return text


def _math(element: Element | None) -> str:
    if element is None or element.tag in LEFT_OUT or element.tag.endswith("Pr"):
        return ""

    def part(tag: str) -> str:
        return _math(element.find(tag)).strip()

    match element.tag:
        case "r":
            return _run_text(element)
        case "f":
            return f"({part('num')})/({part('den')})"
        case "sSup" | "sSub" | "sSubSup":
            return part("e") + part("sub") + glyphs.raised(glyphs.plain(part("sup")))
        case "rad":
            return f"({part('e')})^(1/{degree})" if (degree := part("deg")) not in ("", "2") else f"√({part('e')})"
        case "d":
            opening, closing = (setting(element, f"dPr/{end}Chr") for end in ("beg", "end"))
            inside = ", ".join(map(_math, element.findall("e")))
            return ("(" if opening is None else opening) + inside + (")" if closing is None else closing)
        case "nary":
            return f"{setting(element, 'naryPr/chr') or '∫'} {part('e')}"
        case "func":
            return f"{part('fName')} {part('e')}"
        case "eqArr" | "m":
            return "; ".join(filter(None, map(_math, element)))
    return "".join(map(_math, element))
