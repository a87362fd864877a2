"""Cuts paragraphs into lines and joins them into passages, and finds the captions among them."""

import re
from collections.abc import Iterator
from itertools import groupby

from extractors.document import Paragraph, Text
from extractors.frozen import frozen
from extractors.mentions import Marked, Mention
from extractors.patterns import lazy

_CONTINUES = lazy(r"\s{0,200}(?:[=≈]|[a-z]{2}|(?:m?W|dB[mi]?|[MG]Hz)\b|[-(]?\d[\d.,]{0,20}\s?(?:m?W|dB))")
_VALUE = lazy(r"\d\s?(?:dB|m?W\b|mW/|V/m)|[:=]\s{0,60}-?\d")


@frozen()
class Line:
    paragraph: Paragraph
    marked: Marked


def lines_of(marked: Marked) -> Iterator[Marked]:
    """A line break inside a number, or between it and its unit, parts nothing."""
    text, start = marked.text.text, 0
    inside = {position for q in marked.quantities for position in range(q.start, q.stop)} if "\n" in text else set()
    for found in re.finditer("\n", text):
        if found.start() not in inside:
            yield marked.slice(start, found.start())
            start = found.end()
    yield marked.slice(start, len(text)) if start else marked


def mentions_in(marked: Marked, lines: list[Line], asides: dict[Paragraph, list[Mention]]) -> list[Mention]:
    found = [*marked.mentions, *(mention for line in lines for mention in asides.pop(line.paragraph, ()))]
    order: dict[Text, int] = {line.paragraph.text: index for index, line in enumerate(lines)}
    return sorted(found, key=lambda mention: (order[mention.source], mention.start))


def passages_of(lines: list[Line]) -> Iterator[list[Line]]:
    """Paragraphs, joined where a blank line or a page break fell inside a sentence or an equation."""
    held: list[Line] = []
    for paragraph, group in groupby(lines, key=lambda line: line.paragraph):
        own = list(group)
        if held and (paragraph.heading or held[0].paragraph.heading or not _continues(held[-1], own[0])):
            yield held
            held = []
        held += own
    if held:
        yield held


def _continues(before: Line, after: Line) -> bool:
    ending = before.marked.words
    return ending.endswith("=") or (not ending.endswith(".") and bool(_CONTINUES.match(after.marked.text.text)))


def _is_caption(line: str) -> bool:
    line = line.strip()
    return (
        not line.endswith((".", ","))
        and not re.search(r"\bID\b|IC\s?:\s?\d", line)
        and (not _VALUE.search(line) or bool(re.match(r"[\w./() -]{2,24}:", line)))
    )


def caption_above(text: str) -> str | None:
    """A passage's first line, if it speaks for the rest."""
    first = text.partition("\n")[0]
    return first if _is_caption(first) and (first == text or not _CONTINUES.match(text, len(first))) else None


def caption_below(text: str) -> str | None:
    """A passage's last line, if it speaks for what follows."""
    _, parted, last = text.rpartition("\n")
    return last if parted and _is_caption(last) and not _VALUE.search(last) and last.lstrip()[:1].isupper() else None
