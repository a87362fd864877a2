"""Cuts lines into phrases at their wide gaps."""

from collections.abc import Sequence
from itertools import pairwise

from extractors.patterns import lazy
from extractors.readers import shapes
from extractors.readers.layout import line_roles
from extractors.readers.layout.spacing import WIDE_GAP, Line, Phrase, Strip, Word
from extractors.readers.layout.staircase import level_staircases
from extractors.readers.layout.superscripts import restore_superscripts
from extractors.readers.sizes import MAX_COLUMNS

_JOINS_BOTH_SIDES = frozenset(["~", "～", "±", "+/-", "=", "×"])
_TWO_NUMBERS = lazy(r"\d%? [-+<]?\d")
_THOUSANDS = lazy(r"[-+]?\d{1,3} \d{3}(?!\d)")


def to_strips(lines: Sequence[Line]) -> list[Strip]:
    strips = [Strip(phrases, line) for line in lines if (phrases := _phrases(line))]
    return level_staircases(restore_superscripts(strips))


def _phrases(line: Line) -> list[Phrase]:
    wide = WIDE_GAP * (line.bottom - line.top)
    groups: list[list[Word]] = []
    last: Word | None = None
    for word in [word for word in line.words if word.text.text.strip()]:
        if last and (word.left - last.right < wide or _bridges_a_gap(last, word, wide)):
            groups[-1].append(word)
        else:
            groups.append([word])
        last = word
    phrases = [Phrase(group) for group in groups]
    if len(phrases) == 2 and _is_list_item(*phrases):
        return [Phrase(groups[0] + groups[1])]
    if len(phrases) == 1:
        return phrases
    pieces = [piece for phrase in phrases for piece in _part_numbers(phrase)]
    return pieces if len(pieces) <= MAX_COLUMNS else [Phrase([word for group in groups for word in group])]


def _bridges_a_gap(before: Word, after: Word, wide: float) -> bool:
    first, second = before.text.text, after.text.text
    gap = after.left - before.right
    if second == ":" or second[0] == "=":
        return True
    return gap < 4 * wide and (first in _JOINS_BOTH_SIDES or second in _JOINS_BOTH_SIDES or first[-1] in "=~")


def _is_list_item(marker: Phrase, rest: Phrase) -> bool:
    if rest.is_value or shapes.is_unit(rest.string) or shapes.is_unit(marker.string):
        return False
    return line_roles.is_marker(marker.string) and marker.gap(rest) < 8 * rest.width / len(rest.string) + marker.width


def _part_numbers(phrase: Phrase) -> list[Phrase]:
    """Two numbers with one space between them are crowded cells, unless the space groups thousands."""
    if len(phrase.string) > 120 or not _TWO_NUMBERS.search(phrase.string) or shapes.is_sentence(phrase.string):
        return [phrase]
    words = phrase.single_words()
    groups = [[words[0]]]
    for before, after in pairwise(words):
        first, second = before.text.text, after.text.text
        crowded = shapes.is_number(first) and shapes.is_number(second) and not _THOUSANDS.match(f"{first} {second}")
        if crowded and not (second.startswith(("-", "+")) and len(words) == 2 and len(first) > 2 and "." not in second):
            groups.append([])
        groups[-1].append(after)
    return [Phrase(group) for group in groups]
