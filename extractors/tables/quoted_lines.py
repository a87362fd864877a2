"""Finds a rule's own table among lines of text that lost their columns, so that it is not read as results."""

import re
from collections.abc import Iterator
from itertools import pairwise

from extractors.document import Block, Paragraph, Table, Text
from extractors.mentions.numbers import quantities
from extractors.patterns import lazy
from extractors.tables.run_on import Line, lines_of, paragraphs_of

_LONGEST_LINE = 200
_WORDS = lazy(r"[a-z]{2}(?<!na)|=", re.I)
_WHOLE_NUMBER = r"[<≤>≥]?\s?\d{1,4}(?:\s?m[mW])?"
_WHOLE_NUMBERS = lazy(rf"(?<!\S){_WHOLE_NUMBER}(?:\s{{1,40}}{_WHOLE_NUMBER}){{3,14}}(?!\S)")
_ENTRY = lazy(r"\d{1,4}")
_LOOKUP_CAPTION = lazy(r"(?:\s{0,9}(?:SAR|Test|Exclusion|Threshold|\(mW\))){1,5}\s{0,9}", re.I)
# A table without rows says "a rule was quoted here" and holds no figure.
_QUOTED_RULE = Table(())


def with_quoted_tables(paragraphs: list[Paragraph]) -> Iterator[Block]:
    lines = lines_of(paragraphs)
    done = index = 0
    while index < len(lines):
        table, end = _limits(lines, index) or _lookup(lines, index) or (None, index + 1)
        if table:
            yield from paragraphs_of(lines[done:index])
            yield table
            done = end
        index = end
    yield from paragraphs_of(lines[done:]) if done else paragraphs


def _is_wordless(line: Text) -> bool:
    return len(line.text) < _LONGEST_LINE and not _WORDS.search(line.text)


def _limits(lines: list[Line], start: int) -> tuple[Table, int] | None:
    """Lines of numbers and formulas, from one that opens with a very wide band."""
    first = lines[start][1]
    band = quantities(first.text.lstrip())[:1] if _is_wordless(first) else []
    if not band or band[0].start or not (band[0].upper or 0) >= 4 * band[0].number > 0:
        return None
    end = start + 1
    while end < len(lines) and _is_wordless(lines[end][1]):
        end += 1
    return _QUOTED_RULE, end


def _entries(line: Text) -> list[Text]:
    run = _WHOLE_NUMBERS.search(line.text[:_LONGEST_LINE])
    return [line.slice(*entry.span()) for entry in _ENTRY.finditer(line.text, *run.span())] if run else []


def _lookup(lines: list[Line], start: int) -> tuple[Table, int] | None:
    """Distances that count up in steps, then a frequency and as many thresholds on each line."""
    distances = _entries(lines[start][1])
    rises = {int(high.text) - int(low.text) for low, high in pairwise(distances)}
    if not rises or not rises <= {5, 10}:
        return None
    rows = [(Text("MHz, mm"), *distances)]
    end = start + 1
    while end < len(lines):
        if len(entries := _entries(lines[end][1])) == len(rows[0]):
            rows.append(tuple(entries))
        elif not _LOOKUP_CAPTION.fullmatch(lines[end][1].text):
            break
        end += 1
    return (Table(tuple(rows)), end) if len(rows) > 2 else None
