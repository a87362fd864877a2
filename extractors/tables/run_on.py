"""Rebuilds a table whose cells a converter ran together, so that only its words and units part the columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from extractors.document import Block, Paragraph, Table, Text
from extractors.labels import normalise
from extractors.mentions.units import Dimension, dimension_of, units_in
from extractors.patterns import lazy

_LINKS = ("to", "at", "of", "for", "into", "=")
_FEWEST_VALUES = 3
_MOST_HEADER_LINES = 40
_LONGEST_LINE = 300
_VALUE = (
    r"[<≤]?[-+±]?\d[\d.,]{0,20}(?:e[-+]\d\d?)?(?:\s?(?:[-–~±/]|\+/-)\s?\d[\d.,]{0,20})?"
    r"(?:\s?(?:%|dB[mi]?\b|[mk]?W\b|[MG]Hz\b|[cm]m\b))?"
)
_TOKEN = lazy(rf"(?P<value>(?!802\.1){_VALUE}(?:\s?\({_VALUE}\))?(?!\S)|--?(?!\S)|N/A(?!\S))|\S+", re.I)
_HEADER_TOKEN = lazy(r"[(\[][^()\[\]]{1,24}[)\]]|[^\s(\[]+")
_ENDS_HEADER = lazy(r"[a-z]{6}\.$|[:;]$|=(?!\s?\d{1,3}\s?cm)|\b(?:the|is|are|shall)\b|/f\b|\bf/")
# The word on which a column's heading ends, with the units that it can take.
_HEADS: dict[str, tuple[Dimension, ...]] = {
    r"freq\w*|f": (Dimension.FREQUENCY,),
    r"power|pwr|pout|eirp|erp|pth": (Dimension.POWER,),
    r"gain": (Dimension.GAIN,),
    r"distance|separation": (Dimension.LENGTH,),
    r"density|mpe": (Dimension.DENSITY,),
    r"strength": (Dimension.E_FIELD,),
    r"duty|cycle|factor": (Dimension.PERCENT,),
    r"tolerance|loss|margin": (Dimension.DECIBEL,),
    r"limits?|thresholds?": (Dimension.DENSITY, Dimension.POWER, Dimension.E_FIELD),
    r"ratio|results?|value": (),
    r"modes?|band|channel|ch|modulation|technology|type|verdict|conclusion|remarks?|exclusion": (),
}
_ANY_HEAD = lazy("|".join(_HEADS))
_NAMING = lazy(r"modes?|band|channel|ch|modulation|technology|type|verdict|conclusion|remarks?|exclusion")
# Pairs of such words that make one heading.
_COMPOUND = lazy(
    r"power (?:density|limit|tolerance)"
    r"|(?:density|mpe|erp|eirp|strength|exclusion) (?:limits?|thresholds?|ratio|results?|value)"
    r"|duty (?:cycle|factor)|separation distance|mpe distance|channel freq\w*|freq\w* band"
    r"|thresholds? (?:erp|power|value)"
    r"|e?i?rp power|limits? (?:value|power)|tolerance power|results? (?:ratio|value)|modulation type"
)

Line = tuple[Paragraph, Text]


@dataclass
class _Heading:
    words: list[Text] = field(default_factory=list)
    head: str = ""
    units: list[Text] = field(default_factory=list)


def with_run_on_tables(paragraphs: list[Paragraph]) -> Iterator[Block]:
    """Consecutive paragraphs, with any such table among their lines made a table."""
    lines = lines_of(paragraphs)
    done = index = 0
    while index < len(lines):
        end = index
        while end < len(lines) and _is_row(lines[end][1]):
            end += 1
        if end > index:
            first = _header_start([line for _, line in lines[max(done, index - _MOST_HEADER_LINES) : index]], index)
            rows = [_split(line) for _, line in lines[index:end]]
            # Where the header begins is not marked: take the start that accounts for most columns.
            tables = {
                start: _table([line for _, line in lines[start:index]], rows) for start in reversed(range(first, index))
            }
            start = max(tables, key=lambda start: len(table.rows[0]) if (table := tables[start]) else 0, default=index)
            if table := tables.get(start):
                yield from paragraphs_of(lines[done:start])
                yield table
                done = end
        index = end + 1
    yield from paragraphs_of(lines[done:]) if done else paragraphs


def lines_of(paragraphs: list[Paragraph]) -> list[Line]:
    return [(p, p.text.slice(*line.span())) for p in paragraphs for line in re.finditer(r"[^\n]+", p.text.text)]


def paragraphs_of(lines: list[Line]) -> Iterator[Paragraph]:
    grouped: dict[Paragraph, list[Text]] = {}
    for paragraph, line in lines:
        grouped.setdefault(paragraph, []).append(line)
    return (Paragraph(Text.join(texts, "\n"), paragraph.heading) for paragraph, texts in grouped.items())


def _split(line: Text) -> tuple[list[Text], list[Text], list[Text]]:
    """A line's words before its last run of values, that run, and the words after it."""
    tokens = list(_TOKEN.finditer(line.text))
    end = len(tokens)
    while end and not tokens[end - 1]["value"]:
        end -= 1
    start = end
    while start and tokens[start - 1]["value"]:
        start -= 1
    texts = [line.slice(*token.span()) for token in tokens]
    return texts[:start], texts[start:end], texts[end:]


def _is_row(line: Text) -> bool:
    if len(line.text) > _LONGEST_LINE or "=" in line.text or sum(map(str.isdigit, line.text)) < 5:
        return False
    name, values, verdict = _split(line)
    return len(values) >= _FEWEST_VALUES and len(name) <= 6 and len(verdict) <= 3


def _header_start(above: list[Text], first_row: int) -> int:
    count = 0
    for line in reversed(above):
        if len(line.text) > _LONGEST_LINE or _ENDS_HEADER.search(line.text.rstrip()) or _is_row(line):
            break
        count += 1
    return first_row - count


def _unit(token: Text) -> str | None:
    word = token.text.strip("()[]")
    units = units_in(word.partition("@")[0])
    return units[0] if units and (token.text[0] in "([" or len(word) <= 8) else None


def _headings(lines: list[Text]) -> list[_Heading]:
    headings = [_Heading()]
    spare: list[Text] = []
    for line in lines:
        tokens = [line.slice(*token.span()) for token in _HEADER_TOKEN.finditer(line.text)]
        # A line of nothing but units is the lower row of a header, unless it closes the heading above.
        lower_row = len(tokens) > 1 and all(map(_unit, tokens))
        for token in tokens:
            current, word = headings[-1], normalise(token.text)
            after_number = bool(current.words) and current.words[-1].text[-1].isdigit()
            if _unit(token) and not (after_number and token.text[0] not in "(["):
                if lower_row or not current.words:
                    spare.append(token)
                else:
                    current.units.append(token)
                    headings.append(_Heading())
                continue
            is_head = bool(_ANY_HEAD.fullmatch(word))
            joins = (
                is_head
                and _COMPOUND.fullmatch(f"{current.head} {word}")
                and normalise(current.words[-1].text) in (current.head, "of")
            )
            follows_link = bool(current.words) and normalise(current.words[-1].text) in _LINKS
            trails = word in _LINKS or word[:1] in "(@" or follows_link or (after_number and bool(_unit(token)))
            if current.head and not joins and not trails:
                headings.append(current := _Heading())
            current.words.append(token)
            current.head = word if is_head else current.head
    _share_out(spare, headings)
    return [heading for heading in headings if heading.words]


def _share_out(units: list[Text], headings: list[_Heading]) -> None:
    """Give each unit, in order, to the next heading without one that can take it."""
    waiting = [heading for heading in headings if heading.head and not heading.units]
    for token in units:
        unit = _unit(token)
        for index, heading in enumerate(waiting):
            takes = next(dimensions for pattern, dimensions in _HEADS.items() if re.fullmatch(pattern, heading.head))
            if dimension_of(unit) in takes and unit not in map(_unit, heading.units):
                heading.units.append(token)
                del waiting[:index]
                break


def _table(header: list[Text], parts: list[tuple[list[Text], list[Text], list[Text]]]) -> Table | None:
    headings = [h for h in _headings(header) if h.units or (h.head and not _NAMING.fullmatch(h.head))]
    if (
        any(verdict for _, _, verdict in parts)
        and headings
        and headings[-1].head.startswith("result")
        and not headings[-1].units
    ):
        headings.pop()
    cells = [
        Text.join([*heading.words, *unit]) for heading in headings for unit in [[u] for u in heading.units] or [[]]
    ]
    width = min(len(values) for _, values, _ in parts)
    if len(cells) < _FEWEST_VALUES or len(cells) > width or sum(bool(h.units) for h in headings) < 2:
        return None
    body = []
    for name, values, verdict in parts:
        spare = values[: len(values) - len(cells)]
        if not all(value.text.isdigit() and len(value.text) <= 3 for value in spare):
            return None
        body.append((Text.join([*name, *spare]), *values[len(spare) :], Text.join(verdict)))
    return Table(((Text("Mode"), *cells, Text("Verdict")), *body))
