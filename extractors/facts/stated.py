"""A mention with the words that stand before it, beside it and above it; and those of a sentence or a cell."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from extractors.facts.subjects import Sections
from extractors.frozen import frozen, replace
from extractors.mentions import Marked, Mention
from extractors.mentions.numbers import Quantity
from extractors.mentions.unit_words import dimension_of, units_in
from extractors.patterns import lazy
from extractors.propose.sentences import sentences

_BETWEEN_ITEMS = lazy(r" ?(?:[,/&]|and) ?")
_WRAPPED = lazy(r"\n(?<=(?: [a-zà-ÿ’'()]{1,20},?){3} ?\n)(?![^\n:]{1,40}:)")
SHORT_LINE, LONG_CELL = 90, 120
_FEW_WORDS = 3
# Below this, a frequency among a mode's words is its bandwidth.
_LOWEST_NAMED_MHZ = 200

TableId = tuple[int, int]  # its page, and its place among the blocks


class Frequency(NamedTuple):
    number: float
    upper: float | None
    unit: str


@frozen()
class Setting:
    """What stands above a number, outside its row or sentence."""

    sections: Sections
    heading: str = ""  # the nearest, whatever it is about
    caption: str = ""  # the last short lines
    frequencies: tuple[Frequency, ...] = ()

    @property
    def subject(self) -> str | None:
        return self.sections.section.subject

    @property
    def section(self) -> str:
        """The heading of the test of output power, if it is in one."""
        return self.sections.section.words if self.subject == "power" else ""

    def under(self, line: Marked, is_heading: bool = False) -> "Setting":
        """The setting below a line."""
        words = line.words
        sections, named = self.sections.after(words), named_frequencies(line.quantities)
        if sections == self.sections and (len(words) > SHORT_LINE or words.endswith(".")):
            return self
        if is_heading or sections != self.sections:
            return Setting(sections, words, words, named)
        heading = words if len(words.split()) <= _FEW_WORDS and not line.quantities else self.heading
        return replace(self.captioned(words), heading=heading, frequencies=named or self.frequencies)

    def captioned(self, words: str) -> "Setting":
        return replace(self, caption=f"{self.caption[-SHORT_LINE:]} {words}".strip())


@dataclass(frozen=True, slots=True, eq=False)
class Statement:
    mention: Mention
    quantity: Quantity
    unit: str | None  # its own, or that of its row or column
    setting: Setting
    quote: str
    before: str = ""  # in its sentence or cell
    own: str = ""  # the end of that, back to the last value of its kind
    after: str = ""
    row: str = ""  # the label of its row, if that names a quantity
    names: str = ""  # the other words of its row
    column: str = ""
    header: str = ""  # the headings of all the columns
    frequencies: tuple[Frequency, ...] = ()
    table: TableId | None = None

    @property
    def labels(self) -> tuple[str, ...]:
        """The words that may say what it is, the nearest first."""
        return tuple(filter(None, (self.before, self.row, self.column)))


def named_frequencies(quantities: Iterable[Quantity]) -> tuple[Frequency, ...]:
    return tuple(
        Frequency(found.number, found.upper, found.unit)
        for found in quantities
        if (found.unit == "MHz" and found.number >= _LOWEST_NAMED_MHZ) or found.unit == "GHz"
    )


def sentences_of(marked: Marked) -> list[Marked]:
    """A manual's sentence runs over many lines, and breaks anywhere."""
    return sentences(marked.reworded(_WRAPPED.sub(" ", marked.text.text)))[0]


def in_words(marked: Marked, setting: Setting) -> Iterator[Statement]:
    """The values of a sentence or a cell. In "Wi-Fi: 2 dBi, LoRa: 3 dBi" each has its own words."""
    text, found = marked.text.text, marked.quantities
    for quantity, mention in zip(found, marked.mentions, strict=True):
        if quantity.problem or quantity.tolerance:
            continue
        before = text[: quantity.start]
        alike = [other for other in found if quantity.unit and dimension_of(other.unit) is dimension_of(quantity.unit)]
        start = max((other.stop for other in alike if other.stop <= quantity.start), default=0)
        after = _trailing(text, quantity, alike)
        near = [other for other in found if start <= other.start < quantity.stop + len(after) and other is not quantity]
        ahead = named_frequencies(other for other in near if other.start < quantity.start)
        labelled = units_in(before[-LONG_CELL:]) if quantity is found[0] and not quantity.unit else ()
        yield Statement(
            mention,
            quantity,
            quantity.unit or _unit_of_list(text, quantity, found) or next(iter(labelled), None),
            setting,
            mention.quote,
            before=" ".join(before.split()),
            own=" ".join(before[start:].split()),
            after=" ".join(after.split()),
            frequencies=ahead or named_frequencies(near),
        )


def _unit_of_list(text: str, quantity: Quantity, found: Sequence[Quantity]) -> str | None:
    """As in "2.1 / 3.4 dBi". A whole number before another is more often a name."""
    for later in found[found.index(quantity) + 1 :]:
        if quantity.step >= 1 or not _BETWEEN_ITEMS.fullmatch(text, quantity.stop, later.start):
            return None
        if later.unit:
            return later.unit
        quantity = later
    return None


def _trailing(text: str, quantity: Quantity, alike: list[Quantity]) -> str:
    """The words after a value, as in "3 dBi for Wi-Fi", unless they lead up to the next."""
    end = min((other.start for other in alike if other.start >= quantity.stop), default=len(text))
    words = text[quantity.stop : end]
    if end == len(text):
        return words
    own = words.partition("\n")[0].partition(",")[0]
    return "" if own == words and words.rstrip().endswith(":") else own
