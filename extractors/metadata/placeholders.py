"""Template text that was never replaced."""

import re
from collections.abc import Iterator
from itertools import islice

from extractors.document import Document, Table
from extractors.frozen import frozen
from extractors.keyed import Keyed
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
_PROMPT = Keyed(r"Click (?:or tap )?(?:here )?to enter (?:text|a date)|Choose an item", re.I)
_LEFT_OPEN = Keyed(r"\(to be (?:completed|filled in)\)", re.I)
_CELL_ERROR = (
    r"#(?:REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|N/A\b|SPILL!|WERT!|BEZUG!|ZAHL!|VALEUR!)"
    r"|\bErr:5\d\d\b|(?<=\t)#{4,20}(?=\s)"
)
_BROKEN = Keyed(rf"Error! (?:Reference source not found|Bookmark not defined)|(?P<cell>{_CELL_ERROR})", re.I)
_RESULT = lazy(
    r"densit|ratio\b|\bmpe\b|result|\be\.?i?\.?r\.?p|\bsum\b|total|limit|threshold|margin|distance|\bsar\b|field"
    r"|W ?/ ?c?m|V/m|\bmW\b|\bS ?=",
    re.I,
)
_VALUE = lazy(r"(?<![\w#/.])\d*\.?\d*[1-9]")
_PROMPTS_OF_A_BLANK_FORM = 3
_MOST_ERRORS = 200
_HEADER_ROWS, _HEADER_REACH = 12, 1500


@frozen()
class Placeholder:
    """`broken` marks the error text of a word processor or spreadsheet, as against a field left unfilled."""

    excerpt: Excerpt
    broken: bool = False
    for_result: bool = False  # it stands where a result should


def read_placeholders(document: Document) -> list[Placeholder]:
    """The first occurrence of each."""
    full = FullText(document)
    found = [(span, False, False) for span in _unfilled(full)] + [
        (match.span(), True, bool(match["cell"]) and _stands_for_a_result(full, match.start()))
        for match in islice(_BROKEN.finditer(full.text), _MOST_ERRORS)
    ]
    first: dict[tuple[str, bool], Placeholder] = {}
    for (start, end), broken, for_result in sorted(found):
        if (key := (full.text[start:end].lower(), for_result)) not in first:
            first[key] = Placeholder(full.excerpt(start, end), broken, for_result)
    return list(first.values())


def _stands_for_a_result(full: FullText, start: int) -> bool:
    """Under or after a result's name, in a case that has inputs. A template's spare rows have none."""
    block, before = full.block(start), full.line_before(start)
    if not isinstance(block, Table) or len(block.rows[0]) == 2:
        in_a_row = len(_VALUE.findall(before)) > 2 and _RESULT.search(full.before(start, _HEADER_REACH))
        return bool(in_a_row or _RESULT.search(f"{before[-60:]} {full.line_after(start, 20)}"))
    cell = full.piece(start)
    row = next(row for row in block.rows if cell in row)
    column = [other[row.index(cell)] for other in block.rows[: block.rows.index(row)]]
    left = row[: row.index(cell)]
    named_across = _RESULT.search(" ".join(text.text for text in left[:2]))
    return any(
        named and (total or sum(bool(_VALUE.search(text.text)) for text in inputs) > 1)
        for named, inputs, total in (
            (_RESULT.search(" ".join(text.text for text in column[:_HEADER_ROWS])), left, named_across),
            (named_across, column, False),
        )
    )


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
