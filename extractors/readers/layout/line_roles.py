"""The part that one line or phrase can play in a table, judged by itself."""

from collections.abc import Sequence
from itertools import pairwise

from extractors.patterns import lazy
from extractors.readers import shapes
from extractors.readers.layout.spacing import Phrase, Strip

MOST_LINES_BETWEEN_ROWS = 8

_STATEMENT = lazy(r"[A-Za-z.)\]] ?:(?: |$)|[A-Za-z]:\w")
_MARKER = lazy(r"\d{1,2}(?:\.\d{1,2}){0,4}[.)]?|\(?[a-zA-Z][.)]|\(\w{1,3}\)|[^\w\s]")


def is_marker(text: str) -> bool:
    """A bullet, or the number of a list item or footnote."""
    return bool(_MARKER.fullmatch(text))


def is_wordy(phrase: Phrase) -> bool:
    return not phrase.is_value and not shapes.is_placeholder(phrase.string)


def is_aside(phrase: Phrase) -> bool:
    """A unit, or something in brackets."""
    text = phrase.string
    return shapes.is_unit(text) or (text[0] in "([" and text[-1] in ")]" and text.count(text[0]) == 1)


def dangles(phrase: Phrase) -> bool:
    """Whether a range breaks off at the end of the phrase."""
    return len(phrase.string) > 2 and phrase.string.endswith(("-", "–", "~", "/", "±", " to"))


def states(phrase: Phrase) -> bool:
    return ":" in phrase.string and bool(_STATEMENT.search(phrase.string))


def is_remainder(strip: Strip) -> bool:
    """A line of units and asides, which finish the cells above."""
    return all(map(is_aside, strip.phrases))


def is_statement(strip: Strip) -> bool:
    """`label: value`, which reads best as a plain line. A label with a row of values is not one."""
    if ":" not in strip.string and "=" not in strip.string:
        return False
    first, last = strip.phrases[0], strip.phrases[-1]
    if not (states(first) or "=" in first.string or last.string.startswith(":")):
        return False
    if strip.values < 2:
        return not strip.values or len(strip.phrases) <= 4
    # One quantity in two units.
    units = {phrase.string for phrase in strip.phrases[1:] if shapes.is_unit(phrase.string)}
    return strip.values == 2 and (len(units) == 2 or (last.is_value and is_aside(last)))


def is_prose(strip: Strip) -> bool:
    return strip.values < 2 and any(shapes.is_sentence(phrase.string) for phrase in strip.phrases)


def is_apart(strip: Strip) -> bool:
    """A heading, caption or page line: never part of a table."""
    line = strip.string
    if shapes.page_number(line) or "....." in line:
        return True
    return len(strip.phrases) <= 2 and (shapes.is_caption(line) or shapes.is_numbered_heading(line))


def unit_labels(strip: Strip) -> int:
    """How many phrases after the first name a unit, other than the unit of a value just before."""
    return sum(
        not phrase.is_value
        and shapes.names_unit(phrase.string)
        and not (before.is_value and shapes.is_unit(phrase.string))
        for before, phrase in pairwise(strip.phrases)
    )


def is_data(strip: Strip) -> bool:
    count = len(strip.phrases)
    if not strip.values or count < 2:
        return False
    if strip.values == count:
        return True
    first = strip.phrases[0]
    if strip.values == 1 and (shapes.is_sentence(first.string) if count > 2 else first.is_value):
        return False
    return not (is_statement(strip) or is_apart(strip) or strip.values <= unit_labels(strip) or _is_justified(strip))


def is_pair(strip: Strip) -> bool:
    """A short label with something beside it, or a row of short texts."""
    if len(strip.phrases) < 2 or is_statement(strip) or is_apart(strip):
        return False
    label = strip.phrases[0].string
    if any(map(states, strip.phrases[2:])) or _is_justified(strip):
        return False
    return not shapes.is_sentence(label) and label[-1] not in ",;" and (not label[0].islower() or strip.values > 0)


def is_quantity(row: Strip) -> bool:
    """A row that is one quantity: its label ends in a unit, or a unit has a cell of its own."""
    label = row.phrases[0]
    return not label.is_value and (
        shapes.names_unit(label.string) or any(shapes.is_unit(p.string) for p in row.phrases)
    )


def starts_over(strips: Sequence[Strip], run: Sequence[int], index: int) -> bool:
    """Whether the list of quantities in `run` begins again at `index`, under another transmitter's title."""
    first, above, row = strips[run[0]], strips[index - 1], strips[index]
    if len(above.phrases) > 1 or len(row.phrases) > 3 or row.phrases[0].string != first.phrases[0].string:
        return False
    return 2 * sum(is_quantity(strips[earlier]) for earlier in run[:20]) >= len(run[:20])


def heads(strip: Strip, row: Strip) -> bool:
    """Whether a line has words where a data row has its values."""
    if len(strip.phrases) < 2 or 2 * strip.values > row.values:
        return False
    values = [cell for cell in row.phrases if cell.is_value]
    over = sum(is_wordy(phrase) and phrase.near(values, strip.em) for phrase in strip.phrases)
    return over > max(strip.values, 1) or (not strip.values and over == row.values)


def _is_justified(strip: Strip) -> bool:
    """Prose stretched to the margin has wide gaps too, but they are small and come before small words."""
    running = sum(
        after.string[:2].isalpha()
        and after.left - before.right <= 2 * strip.em
        and after.string.split()[0].islower()
        and not shapes.is_unit(after.string)
        for before, after in pairwise(strip.phrases)
    )
    return running > 0 and running >= strip.values and 3 * running >= len(strip.phrases) - 1
