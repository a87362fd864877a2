"""Cuts running text into sentences and label/value lines, without what only stands among them."""

import re
from collections.abc import Callable, Iterator

from extractors.document import Text
from extractors.mentions import Marked, Mention
from extractors.names import radios_in
from extractors.patterns import lazy

_LONGEST = 1200
_LEADER = lazy(r"[._…]{4,200}+[ ]?:?")
_BREAK = lazy(r"\n|(?<=[.;!?。])[ \t]+(?=[A-Z(\[]|$)|;")
_ABBREVIATION = lazy(
    r"(?<=(?:\b(?:max|min|no|ant|freq|approx|fig|ref|rev|ed|avg|incl|sec|vs|cond|calc|tol|dist|nom)|\.[a-z])\.)",
    re.I,
)
_OPEN_END = lazy(
    r"(?<=(?:[=,+×*/(\[<≤~^]|\b(?:of|is|are|the|at|to|and|an?|than|be|by|for|in|with|as|or|its|was|from|on"
    r"|gives?))[ \t]{0,9})"
)
_CONTINUATION = lazy(r"\s{0,200}(?:[=≈<≤)\]*×/+.,]|[a-z](?!\w{0,4}\s?(?:=|\(\w{1,4}\)\s?=)|W/[^\n:]{1,40}:))")
_VALUE_NEXT = lazy(r"\s{0,200}[-(]?\d(?![\d.,]{0,12} ?\w{1,3}(?: [a-z]{1,20}){6}(?<=:\s{0,200}\S[^\n]{0,200}))")
_ENDS_IN_WORD = lazy(r"(?<=(?:[a-z]{3}|:|(?<=[a-z]{3}\s?)\([^()\d]{1,8}2?\))[ \t]{0,9})")
_ENDS_IN_NUMBER = lazy(r"(?<=\d[ \t]{0,9})\s{1,200}(?:dB|m?W\b|mW/|[kMG]Hz|[cm]m\b|V/m)")
_AFTER_SECTION_NUMBER = lazy(r"(?<=^\s{0,200}\d{1,2}(?:[.-]\d{1,2}){0,3}\.)[ \t]", re.M)
_SECTION_NUMBER = lazy(
    r"\s{0,200}(?:(?!0\.)\d{1,2}(?:[.-]\d{1,2}){0,3}[.)]?|\(?[a-z\d]\))\s{1,20}(?=\p{Lu}\p{L})(?![MG]Hz|Watt|Numeric)"
    r"|\s{0,200}\d{1,2}[.)](?=\s{0,20}\p{L}|\s{1,9}[(\[§]|$)"
)
_TICKS = "■☒☑⊠"
_UNTICKED = lazy(rf"[☐□][^☐□{_TICKS}\n]{{1,160}}")
# A legend set beside the steps of a worked equation.
_SIDE_NOTE = lazy(
    r"(?<=\S[ ]{2,80})(?:-[ ]?Note:?|\p{L}{1,4}[ ]?=[ ]?\p{L}{4}(?:[^\d=\n]|\^2){8,100}+)[ ]{0,9}(?=\n[ ]{0,80}=|$)"
)
_NAMED_TERM = lazy(r"(?<=[\d%][ ]?)\([^()=\n]{2,30}\)(?=[ ]?[+=])")
_FORMULA_LINE = lazy(r"[ ]{0,80}(\p{L}\w{0,7})[ ]{0,9}=(?:[^=\n]{0,200}=){0,3}([^=\n]{3,200})")
_OPERATOR = lazy(r"[*×√+]|\)[ ]?/|[ ][/x][ ]")


def sentences(marked: Marked) -> tuple[list[Marked], dict[Mention, str]]:
    """The sentences, and the numbers that are in none of them with what they are."""
    asides: dict[Mention, str] = {}
    steps: tuple[tuple[Callable[[str], str], str], ...] = (
        (_without_unticked, "an option that is not ticked"),
        (_without_legends, "part of a name"),
    )
    for step, reason in steps:
        if (words := step(marked.text.text)) != marked.text.text:
            before, marked = marked, marked.reworded(words)
            asides |= dict.fromkeys(set(before.mentions) - set(marked.mentions), reason)
    words = marked.text.text
    if not marked.quantities:  # Only numbers need their places.
        return [Marked(Text(words[start:end])) for start, end in _spans(words)], asides
    parts = [marked.slice(start, end) for start, end in _spans(words)]
    kept = {mention for part in parts for mention in part.mentions}
    return parts, asides | {mention: "a section's number" for mention in marked.mentions if mention not in kept}


def _blank(found: re.Match[str]) -> str:
    return " " * len(found[0])


def _without_unticked(words: str) -> str:
    # A lone □ is as often a sign that was lost in conversion.
    return _UNTICKED.sub(_blank, words) if "☐" in words or any(tick in words for tick in _TICKS) else words


def _without_legends(words: str) -> str:
    words = _LEADER.sub(_as_sign, words)
    if "=" not in words:
        return words
    words = _NAMED_TERM.sub(
        lambda found: _blank(found) if radios_in(found[0]) else found[0], _SIDE_NOTE.sub(_blank, words)
    )
    # "d = √(…) / 27.5" above "d = 0.12 m" is one equation.
    lines = words.split("\n")
    open_symbol = None
    for index, line in enumerate(lines):
        found = _FORMULA_LINE.fullmatch(line)
        if found and found[1] == open_symbol:
            lines[index] = " " * found.end(1) + line[found.end(1) :]
        open_symbol = found[1] if found and _OPERATOR.search(found[2]) else None
    return "\n".join(lines)


def _as_sign(leader: re.Match[str]) -> str:
    """A row of dots leads from a label to its value, or from a formula to its result."""
    line = leader.string[max(0, leader.start() - 80) : leader.start()].rpartition("\n")[2]
    return ("=" if "=" in line else ":").ljust(len(leader[0]))


def _spans(text: str) -> Iterator[tuple[int, int]]:
    start = 0
    for found in _BREAK.finditer(text):
        if found.start() - start > _LONGEST or _breaks(text, found.start(), found[0]):
            yield from _pieces(text, start, found.start())
            start = found.end()
    yield from _pieces(text, start, len(text))


def _pieces(text: str, start: int, end: int) -> Iterator[tuple[int, int]]:
    """Text without any break is cut up all the same, so that the work stays linear."""
    while end - start > 2 * _LONGEST:
        cut = max(text.rfind(" ", start, start + _LONGEST), start + _LONGEST // 2)
        yield start, cut
        start = cut
    if text[start:end].strip():
        number = _SECTION_NUMBER.match(text, start, end)
        yield number.end() if number else start, end


def _breaks(text: str, position: int, mark: str) -> bool:
    if mark == ";":
        return True
    if _ABBREVIATION.match(text, position) or _AFTER_SECTION_NUMBER.match(text, position):
        return False
    if mark != "\n" or text[position - 1 : position] == ".":
        return True
    if _SECTION_NUMBER.match(text, position + 1):
        return True
    if _OPEN_END.match(text, position) or _CONTINUATION.match(text, position + 1):
        return False
    if _ENDS_IN_NUMBER.match(text, position):
        return False
    return not (_ENDS_IN_WORD.match(text, position) and _VALUE_NEXT.match(text, position + 1))
