"""The part that one line can play in a table, judged by the line alone."""

import re
from itertools import pairwise

from extractors.readers import shapes
from extractors.readers.layout.geometry import Phrase, Strip
from extractors.readers.limits import MAX_COLUMNS

_STATEMENT = re.compile(r"[A-Za-z.)\]] ?:(?: |$)|[A-Za-z]:\w")


def is_wordy(phrase: Phrase) -> bool:
    return not phrase.is_value and not shapes.is_placeholder(phrase.string)


def states(phrase: Phrase) -> bool:
    return ":" in phrase.string and bool(_STATEMENT.search(phrase.string))


def is_statement(strip: Strip) -> bool:
    """`label: value`, which reads best as a plain line. A label with a row of values is not one."""
    if ":" not in strip.string and "=" not in strip.string:
        return False
    first = strip.phrases[0].string
    if strip.values > 1 or (strip.values and len(strip.phrases) > 4):
        return False
    return bool(_STATEMENT.search(first)) or "=" in first or strip.phrases[-1].string.startswith(":")


def is_prose(strip: Strip) -> bool:
    return any(shapes.is_sentence(phrase.string) for phrase in strip.phrases) and strip.values < 2


def is_apart(strip: Strip) -> bool:
    """A heading, caption or page line: never part of a table."""
    line = strip.string
    if shapes.page_number(line) or "....." in line:
        return True
    return len(strip.phrases) <= 2 and (shapes.is_caption(line) or shapes.is_numbered_heading(line))


def unit_labels(strip: Strip) -> int:
    """How many phrases after the first name a unit, other than the unit of a value just before."""
    phrases = strip.phrases
    return sum(
        not phrase.is_value
        and shapes.names_unit(phrase.string)
        and not (before.is_value and shapes.is_unit(phrase.string))
        for before, phrase in pairwise(phrases)
    )


def is_data(strip: Strip) -> bool:
    count = len(strip.phrases)
    if not strip.values or not 2 <= count <= MAX_COLUMNS:
        return False
    if strip.values == count:
        return True
    if (
        is_statement(strip)
        or is_apart(strip)
        or (shapes.is_sentence(strip.phrases[0].string) and strip.values < 2 < count - 1)
    ):
        return False
    if strip.values == 1 and strip.phrases[0].is_value and count == 2:
        return False
    return strip.values > unit_labels(strip) and not _is_justified(strip)


def is_pair(strip: Strip) -> bool:
    """A short label with something beside it, or a row of short texts."""
    if not 2 <= len(strip.phrases) <= MAX_COLUMNS or is_statement(strip) or is_apart(strip):
        return False
    label = strip.phrases[0].string
    if any(_STATEMENT.search(phrase.string) for phrase in strip.phrases[2:]) or _is_justified(strip):
        return False
    return not shapes.is_sentence(label) and label[-1] not in ",;" and (not label[0].islower() or strip.values > 0)


def _is_justified(strip: Strip) -> bool:
    """Prose stretched to the margin has wide gaps too, but they are small and lie between small letters."""
    phrases = strip.phrases
    running = sum(
        after.left - before.right <= 2 * strip.em and after.string[:2].isalpha() and after.string.split()[0].islower()
        for before, after in pairwise(phrases)
        if not shapes.is_unit(after.string)
    )
    return running > 0 and running >= strip.values and 3 * running >= len(phrases) - 1
