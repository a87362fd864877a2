"""Follows a report's headings, to know whether a number stands in the test of output power or in another."""

import re
from functools import lru_cache
from typing import NamedTuple

from extractors.facts.words import cues_in
from extractors.frozen import frozen, replace
from extractors.lexicon import vocabulary
from extractors.patterns import lazy

LONGEST_HEADING = 120
_MOST_WORDS = 10

_OPENING = lazy(
    r"""\s{0,9}(?:(?P<number>(?:[1-9]\d?|[a-h](?=\.\d))(?:\.\d{1,2}){0,4})
            (?:\.?\s{1,9}|\.?(?=[a-z]{3}))(?!db|[mgk]hz|m?w\b|[cm]m\b)
        | (?P<appendix>(?:appendix|annex|test\ item)\b(?:\s[a-z]?[\d.]{0,5}\b)?[\s:.–-]{0,9}))?""",
    re.I | re.X,
)
# What a title may hold besides words: a clause, a standard, a band or a width.
_CITED = lazy(
    r"""\([^()]{0,40}\) | §\s?[\d.]+ | \b(?:etsi\ )?en\ ?\d{3}\ ?\d{3}(?:-\d\d?)? | \brss[ -]?\w{3}
    | \b(?:fcc|ised|cfr|part|(?:sub-?)?clause|section)\b | \b\d{1,2}\.\d{3,4}\b | \b\d(?:\.\d{1,2}){2,5}\b
    | \b802\.11\w{0,2} | \b\d(?:\.\d)?\ ?g(?:hz)?\b | (?<![\d.])-?\d{1,3}\ ?(?=db\b|%|khz)""",
    re.I | re.X,
)
_TITLE = lazy(r"[\s:,&–-]{0,20}[a-z%][a-z\s&/%–'’.,-]{2,90}[:：]?\s{0,9}", re.I)
_SENTENCE = lazy(
    r"[a-z]{2}\.$|\.{3}|\b(?:pass(?:ed)?|complie[sd]|n/a|shall|is|are|was|were|set|the eut|to the)\b", re.I
)
# Without a number, such a line is the caption of a drawing or the head of a column.
_NO_TITLE = lazy(r"set[ -]?up|diagram|figure|photo|[(\[](?:db|m?w\b|mhz)", re.I)


class Heading(NamedTuple):
    number: tuple[int, ...]
    subject: str | None  # "power", "product" or "other"
    words: str


@frozen()
class Sections:
    """The numbered headings in force, outermost first, and a title without a number below them."""

    numbered: tuple[Heading, ...] = ()
    title: Heading | None = None

    @property
    def section(self) -> Heading:
        """The nearest heading that has a subject."""
        headings = (self.title, *reversed(self.numbered))
        return next((heading for heading in headings if heading and heading.subject), Heading((), None, ""))

    def after(self, line: str) -> "Sections":
        heading = heading_in(line)
        if heading is None:
            return self
        if not heading.number:
            return replace(self, title=heading) if self._yields_to(heading) else self
        if heading.subject is None and not self._goes_on_to(heading.number):
            return self  # An item of a list.
        above = (last for last in self.numbered if last.number == heading.number[: len(last.number)] != heading.number)
        return Sections((*above, heading))

    def _yields_to(self, title: Heading) -> bool:
        """The limits of spurious emissions are headed "Maximum power" too."""
        if title.subject == "power" and self.section.subject == "other":
            return "output" in cues_in(title.words)
        return title.subject is not None and title.subject != self.section.subject

    def _goes_on_to(self, number: tuple[int, ...]) -> bool:
        last = self.numbered[-1].number if self.numbered else ()
        depth = len(number) - 1
        return depth < len(last) and number == (*last[:depth], last[depth] + 1)


@lru_cache(maxsize=4096)
def heading_in(line: str) -> Heading | None:
    opening = _OPENING.match(line)
    if not opening or len(line) > LONGEST_HEADING:
        return None
    title = _CITED.sub(" ", line[opening.end() :])
    if not _TITLE.fullmatch(title) or len(title.split()) > _MOST_WORDS or _SENTENCE.search(line.rstrip()):
        return None
    if not opening["number"] and not opening["appendix"] and _NO_TITLE.search(line):
        return None
    names = vocabulary("subject").names(title)
    subject = names[0] if names else None
    if {"power", "other"} <= set(names):
        # "Output power and spectral density" holds powers, but "EIRP spectral density" does not.
        subject = "power" if re.search(r" and |&", title, re.I) else "other"
    if opening["appendix"] and subject:
        return Heading((0,), subject, line)
    parts = opening["number"].lower().split(".") if opening["number"] else ()
    return Heading(tuple(int(part) if part.isdigit() else ord(part) for part in parts), subject, line)
