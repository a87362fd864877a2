"""Digits that are no quantity: clause numbers, dates, IDs, footnote marks and the numbers in names."""

import re
from collections.abc import Iterator
from functools import lru_cache

from extractors.patterns import lazy

_NO_UNIT = r"(?![\d.,]{0,9}\s?(?:dB|m?W\b|mW|[kMG]Hz|[cm]?m\b|%|numeric|linear|x\b))"
_KINDS = {
    "a clause, standard or page number": r"""
        (?:§{1,2}|\b(?:sections?|sec\.|clauses?|parts?|table|figure|fig\.|issue|annex|appendix|paragraph|chapter|
            bulletin|edition|ed\.|kdb|cfr|oet|rss|spr|en|iec|iso|ieee|std\.?|ansi|note|rev\.?|ver\.?|version|no\.|formula|equation|
            step|column|item|art(?:icle|\.)|amendment|safety\scode|notice|title|pages?(?:\s\d{1,4}\s(?:of|/))?))
        [\s-]{0,2}\d{1,7}(?:[.:/-]\d{1,6}){0,4}(?![\d.,]{0,9}\s?(?:dB|mW|[MG]Hz|[cm]m\b))
        (?:\s?\(\w{1,3}\)){0,5}(?:\s?[:(]\s?(?:19|20)\d\d(?![.,]?\d|\s?[MG]Hz))?
      | (?<=\b(?:(?:defined|given|specified|described|listed|shown|stated|out)\s{1,3}in|see|according\sto)\s{1,3})
        [1-9]\d?\.\d{1,2}(?=\.?(?:\s{0,3}[(,)]|\s{0,9}$|\s(?:of|and|for|above|below)\b)|\.\s)
      | (?<=\bparts?\s\d\d[a-z]?(?:(?:,|/|\s(?:and|or|&))\s?\d\d[a-z]?){0,4}(?:,|/|,?\s(?:and|or|&))\s?)
        \d\d(?![\d.,]{0,4}\s?(?:dB|m?W|[cm]m))(?!\d)
      | (?<![\d.,])(?:1\.13(?:07|10)|2\.109[13]|15\.(?:247|407|249|231|209))(?![\d]|\s?(?:dB|mW|W\b))
        (?:\s?\(\w{1,3}\)){0,5}(?::\s?(?:19|20)\d\d\b)?
      | (?<![\d.,])[1-9]\d?\.\d{1,4}(?:\((?-i:[a-z]|\d\d?)\)){1,5}(?<!\([mw]\))
      | (?<=\b(?-i:[A-Z])\.)\d{1,2}(?:\.\d{1,2}){0,3}(?![\d.,]{0,6}\s?(?:dB|m?W))
      | (?:\((?:[a-z]|\d{1,2}|[ivx]{2,4})\)\s?){2,6} | \b447\s?498\b | \b47\s?CFR | \b\d{4}/\d{1,3}/E[CU]
      | (?<![\d.,])\d{1,3}(?:\.\d{1,2}){2,4}(?!\d)""",
    "a date": r"""
        (?<![\d.,])(?:\d{4}[-/.]\d{1,2}[-/.]\d{1,2}|\d{1,2}[-/.]\d{1,2}[-/.]\d{4})(?!\d)
      | \b(?:\d{1,2}[ -])?(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}(?<!margin)\.?[ -]{1,2}
        (?:\d{1,2}(?:st|nd|rd|th)?[,.]?[ ]{0,2})?(?:19|20)\d\d\b""",
    "an ID": r"""
        \b\d{4,6}[a-z]?-[a-z][a-z\d-]{1,14}\b | (?<![\d.,])\d{7,14}(?:[-/]\d{1,8}){1,4}(?![.,]?\d)
      | (?<![\d.,])\d{11,20}(?![.,]?\d|\s?(?:Hz|m?W|dB))
      | (?<=\b(?:model|hvin|pmn|fvin|serial|report|fcc\s?id)(?:\s(?:no|name|number))?[.\s]{0,3}:[ \t]{0,40})[\w.-]{2,40}
      | (?-i:(?<=\b[A-Z]{2,6}-)\d{1,5}(?![\d.,]{0,9}\d|\s?(?:dB|m?W|[kMG]Hz|[cm]?m\b|[-~=+*/)])))
      | (?-i:(?<=[A-Z]-)\d{2,5}-?[WM]\b)""",
    "part of a formula or a conversion": r"""
        \b1\s?mW/cm\s?\^?2\)?\s?(?:=|is|equals|(?:corresponds|is\sequivalent)\sto)\s?10\s?W/m\s?\^?2
      | \b10\s?W/m\s?\^?2\s(?:is\sequivalent|corresponds)\sto\s1\s?mW/cm\s?\^?2
      | \b10\s?W/m\s?\^?2\s?=\s?1\s?mW/cm\s?\^?2(?<=(?:note|using|where)\W{1,3}.{10,30})
      | (?<=\blog\s?)10(?=\s?\() | (?<=\)\^?)1/2(?![\d.,]) | (?<=λ\s?/\s?\(?)2(?=\s?(?:π|pi))""",
    "part of a name": rf"""
        \b802\.1[15](?:\.4)?[a-z]{{0,2}}(?:/[a-z]{{1,2}}){{0,6}}
      | (?<=\b(?:ant\.?|antenna|chain|port|radio|source|module)[ ])\d{{1,2}}(?=[ ]{{0,3}}[(\[]|[ ]\p{{L}}|$){_NO_UNIT}
      | (?<=\b(?:bands?|cat\.?|category|class|ch\.?|channel|u-?nii|mcs|qam|wi-?fi|sf|mode|option)[ -])
        \d{{1,3}}(?![.,]?\d|\s?[-~–]\s?\d{{3}}){_NO_UNIT}
      | (?<![\d.,])\d{{1,2}}(?=[ ](?:ports?|way|carriers|channels|(?:time)?slots?|streams?|elements?)\b)
      | (?<=(?:le|fsk|phy)[ _(-]{{0,2}})[123]\s?(?-i:M)\b | \b\d{{1,3}}\s?M\s{{1,2}}(?:bps|phy)
      | (?<=\b(?:bt|ble|bluetooth|usb)[ ]v?)[1-6]\.\d(?![.,]?\d|\s?G){_NO_UNIT}""",
    "the share of a limit that is allowed": r"""
        (?<=\blimits?\s?[(×x*]\s?)50\s?%
      | (?<![\d.,])50\s?%(?=\s(?:[\w-]{1,8}\s)?limit
          |\sof\s(?:[\w-]{1,8}\s){0,3}limits?(?:\s?[:(=,]|\sof|\sis)\s?[\dAV])""",
    "a footnote mark": r"""
        (?<![±*/×√+=^]\s?|[±/-]\s?\d(?:\.\d)?\s?|log|sqrt)(?:\([1-9]\)|\[[1-9]\d?\])(?!\s?(?:\^|[*/×]|dB|m?W\b))
      | (?<=\S[ ]?)(?<![\d)π][ ]?(?=\*))[\#*†][1-9](?![.,]?\d)(?=\)|\s{0,9}$) | ^\#[1-9](?=[ ])""",
}
_REASONS = tuple(_KINDS)
# Spares the rest from being tried at every letter: a reference begins with a sign, a digit, a word near one, or
# after a colon.
_BEGINNING = lazy(r"[\d§(\[#*†](?<!\d\d)|[a-zA-Z](?<!\w.)(?=\D{0,22}+\d)|:[ \t]{0,40}(?=[\w.-])")
_REFERENCE = lazy("|".join(f"({pattern})" for pattern in _KINDS.values()), re.I | re.X)
_PLAIN_NUMBER = lazy(r"-?\d{1,6}(?:\.\d{1,9})?(?<!1\.13\d\d)(?<!2\.109\d)(?<!802\.11)")


@lru_cache(maxsize=1024)
def references(text: str) -> tuple[tuple[int, int, str], ...]:
    """Where each stands, and what it is."""
    return () if _PLAIN_NUMBER.fullmatch(text) else tuple(_references(text))


def _references(text: str) -> Iterator[tuple[int, int, str]]:
    done = 0
    for beginning in _BEGINNING.finditer(text):
        start = beginning.end() if beginning[0][0] == ":" else beginning.start()
        if start >= done and (found := _REFERENCE.match(text, start)):
            done = found.end()
            yield start, done, _REASONS[(found.lastindex or 1) - 1]


def without_references(text: str) -> str:
    """Every character keeps its place."""
    parts, done = [], 0
    for start, end, _ in references(text):
        parts += [text[done:start], "#" * (end - start)]
        done = end
    return "".join([*parts, text[done:]])
