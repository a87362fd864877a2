"""Every printed number, parsed once. Later stages cut and join texts, and the mentions go with them."""

from collections.abc import Iterable, Iterator

from extractors.document import Place, Text
from extractors.frozen import cached_property, frozen, replace
from extractors.mentions.numbers import Comma, Quantity, quantities
from extractors.mentions.references import references
from extractors.mentions.unit_words import unit_after
from extractors.patterns import lazy

_DIGITS = lazy(r"\d+(?:[.,]\d+)*")
_SQUARE_OF_A_UNIT = lazy(r"(?<=c?m\s?\^?\s?-?)[12](?![.,]?\d)")
_QUOTE_LENGTH = 300


@frozen(eq=False)
class Mention:
    """A printed number. It is its own id: there is one object for each."""

    source: Text
    start: int
    end: int
    quantity: Quantity | None = None
    aside: str | None = None  # what it is, if it is no quantity

    @property
    def text(self) -> str:
        return " ".join(self.source.text[self.start : self.end].split())

    @property
    def place(self) -> Place:
        return self.source.place(self.start, self.end)

    @property
    def quote(self) -> str:
        return quote_of(self.source.text, self.start)


@frozen(eq=False, slots=False)
class Marked:
    """A text with its quantities. Their offsets are those in this text; each leads back to its mention."""

    text: Text
    quantities: tuple[Quantity, ...] = ()
    mentions: tuple[Mention, ...] = ()  # one for each quantity

    @cached_property
    def words(self) -> str:
        return " ".join(self.text.text.split())

    def slice(self, start: int, end: int) -> "Marked":
        if start == 0 and end == len(self.text.text):
            return self
        if not self.quantities:
            return Marked(self.text.slice(start, end))
        inside = [(q, m) for q, m in zip(self.quantities, self.mentions, strict=True) if start <= q.start < end]
        found = (q.at(q.start - start, min(q.end, end) - start, min(q.stop, end) - start) for q, _ in inside)
        return Marked(self.text.slice(start, end), tuple(found), tuple(mention for _, mention in inside))

    def reworded(self, words: str) -> "Marked":
        """With other characters in the same places. A number that was blanked is left out."""
        kept = [(q, m) for q, m in zip(self.quantities, self.mentions, strict=True) if words[q.end - 1] != " "]
        return Marked(Text(words, self.text.runs), tuple(q for q, _ in kept), tuple(m for _, m in kept))

    @classmethod
    def join(cls, parts: Iterable["Marked"], separator: str = " ") -> "Marked":
        """A number that ends one part takes the unit that opens the next."""
        pieces = list(parts)
        if len(pieces) == 1:
            return pieces[0]
        text = Text.join([part.text for part in pieces], separator)
        found: list[Quantity] = []
        offset = 0
        for part in pieces:
            found += (_moved(quantity, offset) for quantity in part.quantities)
            offset += len(part.text.text)
            if part.quantities and found[-1].unit is None and found[-1].stop == offset:
                unit, stop = unit_after(text.text, offset)
                found[-1] = replace(found[-1], unit=unit, stop=stop)
            offset += len(separator)
        return cls(text, tuple(found), tuple(mention for part in pieces for mention in part.mentions))


def _moved(quantity: Quantity, by: int) -> Quantity:
    return quantity.at(quantity.start + by, quantity.end + by, quantity.stop + by) if by else quantity


def mark(text: Text, comma: Comma = Comma.THOUSANDS) -> Marked:
    if not _DIGITS.search(text.text):
        return Marked(text)
    found = quantities(text.text, comma)
    return Marked(text, found, tuple([Mention(text, q.start, q.end, q) for q in found]))


def all_mentions(marked: Marked) -> Iterator[Mention]:
    """Its quantities and, between them, the digits that are none, in the order in which they are printed."""
    text, done = marked.text, 0
    if not marked.quantities and not _DIGITS.search(text.text):
        return
    known = [(q.start, q.stop, mention) for q, mention in zip(marked.quantities, marked.mentions, strict=True)]
    for start, end, reason in references(text.text):
        if _DIGITS.search(text.text, start, end):
            known.append((start, end, Mention(text, start, end, aside=reason)))
    for start, stop, mention in sorted(known, key=lambda item: item[0]):
        if done < start:
            yield from _in_words(text, done, start)
        yield mention
        done = stop
    if done < len(text.text):
        yield from _in_words(text, done, len(text.text))


def _in_words(text: Text, start: int, end: int) -> Iterator[Mention]:
    for found in _DIGITS.finditer(text.text, start, end):
        if not _SQUARE_OF_A_UNIT.match(text.text, found.start()):
            raised = "^" in text.text[max(0, found.start() - 2) : found.start()]
            yield Mention(text, *found.span(), aside="an exponent or a footnote mark" if raised else "part of a name")


def quote_of(text: str, around: int = 0) -> str:
    start = max(0, around - _QUOTE_LENGTH // 2) if len(text) > _QUOTE_LENGTH else 0
    return " ".join(text[start : start + _QUOTE_LENGTH].split())
