"""Blanks what stands among a report's statements without being one. Every character keeps its place."""

import re

from extractors.document import Text
from extractors.names import radios_in
from extractors.patterns import lazy

_TICKS = "■☒☑⊠"
_UNTICKED = lazy(rf"[☐□][^☐□{_TICKS}\n]{{1,160}}")
# A legend set beside the steps of a worked equation.
_SIDE_NOTE = lazy(
    r"(?<=\S[ ]{2,80})(?:-[ ]?Note:?|\p{L}{1,4}[ ]?=[ ]?\p{L}{4}(?:[^\d=\n]|\^2){8,100}+)[ ]{0,9}(?=\n[ ]{0,80}=|$)"
)
_NAMED_TERM = lazy(r"(?<=[\d%][ ]?)\([^()=\n]{2,30}\)(?=[ ]?[+=])")
_FORMULA_LINE = lazy(r"[ ]{0,80}(\p{L}\w{0,7})[ ]{0,9}=(?:[^=\n]{0,200}=){0,3}([^=\n]{3,200})")
_OPERATOR = lazy(r"[*×√+]|\)[ ]?/|[ ][/x][ ]")


def without_asides(text: Text) -> Text:
    words = text.text
    # A lone □ is as often a sign that was lost in conversion.
    if "☐" in words or any(tick in words for tick in _TICKS):
        words = _UNTICKED.sub(_blank, words)
    if "=" in words:
        words = _SIDE_NOTE.sub(_blank, words)
        words = _NAMED_TERM.sub(lambda found: _blank(found) if radios_in(found[0]) else found[0], words)
        words = _without_repeated_symbols(words)
    return Text(words, text.runs)


def _blank(found: re.Match[str]) -> str:
    return " " * len(found[0])


def _without_repeated_symbols(words: str) -> str:
    """ "d = √(…) / 27.5" above "d = 0.12 m" is one equation."""
    lines = words.split("\n")
    open_symbol = None
    for index, line in enumerate(lines):
        found = _FORMULA_LINE.fullmatch(line)
        if found and found[1] == open_symbol:
            lines[index] = " " * found.end(1) + line[found.end(1) :]
        open_symbol = found[1] if found and _OPERATOR.search(found[2]) else None
    return "\n".join(lines)
