"""Template text that was never replaced."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from extractors.document import Document
from extractors.metadata.fulltext import Excerpt, FullText
from extractors.patterns import lazy

_BRACKETED = lazy(r"(?:\[\[?|<<?|\$?\{\{?|«) ?(?P<words>[a-z][a-z\s_./'’#-]{1,50}?) ?(?:\]\]?|>>?|\}\}?|»)", re.I)
_PARTY = (
    r"(?:product|model|applicant|client|customer|company|manufacturer|grantee|device|eut|dut|equipment|brand|trade"
    r"|lab(?:oratory)?|engineer|reviewer|author|report|project|job|serial|issue|test|fcc|ic|ised|your)(?:.?s)?"
)
_FIELD = lazy(
    rf"(?:{_PARTY} ?){{1,3}}(?:name|number|no\.?|#|id|date|address|description|title)(?: here)?"
    rf"|(?:name|date) of (?:the )?{_PARTY}|(?:insert|enter|fill in) .+|.+ (?:goes )?here|placeholder.*"
    r"|tbd|to be (?:completed|determined|confirmed|filled in)",
    re.I,
)
# Also used as bracketed headings, so they count only inside a sentence or as a value.
_BARE_FIELD = lazy(r"product|model|applicant|client|customer|company|manufacturer|date", re.I)
_UNFILLED = lazy(
    r"\b(?:(?:FCC ?ID|IC|model(?: name| number| no\.?)?|product(?: name)?|applicant|report (?:number|no\.?)"
    r"|date of issue|issued? date)[ .]{0,60}+[:\t][ \t]{0,60}+"
    r"(?P<value>TB[DC]\b|X{3}[X-]{0,20}+(?![\w-])|(?:20)?(?:XX|YYYY|DD|MM)[-/.](?:XX|MM|DD)[-/.](?:20)?[XYD]{2,4}\b)"
    r"|(?P<figure>(?<![.-])(?:X{1,3}\.X{1,4}|X{2,4}|TBD) ?(?:dBm|dBi|mW|cm|MHz)\b)|(?P<filler>lorem ipsum))",
    re.I,
)
_PROMPT = lazy(r"Click (?:or tap )?(?:here )?to enter (?:text|a date)|Choose an item", re.I)
_LEFT_OPEN = lazy(r"\(to be (?:completed|filled in)\)", re.I)
_BROKEN = lazy(r"Error! (?:Reference source not found|Bookmark not defined)|#(?:REF!|VALUE!|NAME\?|DIV/0!)", re.I)
_PROMPTS_OF_A_BLANK_FORM = 3


@dataclass(frozen=True, slots=True)
class Placeholder:
    """`broken` marks the error text of a word processor or spreadsheet, as against a field left unfilled."""

    excerpt: Excerpt
    broken: bool = False


def read_placeholders(document: Document) -> list[Placeholder]:
    """The first occurrence of each."""
    full = FullText(document)
    spans = [(span, False) for span in _unfilled(full)] + [
        (match.span(), True) for match in _BROKEN.finditer(full.text)
    ]
    first: dict[str, Placeholder] = {}
    for (start, end), broken in sorted(spans):
        if (key := full.text[start:end].lower()) not in first:
            first[key] = Placeholder(full.excerpt(start, end), broken)
    return list(first.values())


def _unfilled(full: FullText) -> Iterator[tuple[int, int]]:
    for match in _BRACKETED.finditer(full.text):
        words = " ".join(match["words"].replace("_", " ").split())
        before, after = full.line_before(match.start()), full.line_after(match.end())
        is_label = not before.strip() and bool(re.match(r" *[:\t]|  +\S", after))
        in_text = bool(re.search(r"(?::|\b(?:the|for|by|of|on|that|to))\s*$", before, re.I))
        if not is_label and (_FIELD.fullmatch(words) or (in_text and _BARE_FIELD.fullmatch(words))):
            yield match.span()
    for match in _UNFILLED.finditer(full.text):
        # "Contains FCC ID: XXXX" shows how to word a label.
        if not re.search(r"contain|e\.g\.|example|format", full.line_before(match.start()), re.I):
            yield match.span(match.lastgroup or 0)
    yield from (match.span() for match in _LEFT_OPEN.finditer(full.text))
    prompts = [match.span() for match in _PROMPT.finditer(full.text)]
    if len(prompts) < _PROMPTS_OF_A_BLANK_FORM:
        yield from prompts
