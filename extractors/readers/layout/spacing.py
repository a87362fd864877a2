"""Words, lines, and the phrases that wide gaps cut a line into."""

import re
from collections.abc import Iterable, Sequence

from extractors.document import Text
from extractors.frozen import frozen
from extractors.readers import shapes

# Distances are in ems (line heights). One space of a text file is 0.5 wide and one blank line 1.0 high.
WIDE_GAP = 0.75
BLANK = 0.9


@frozen()
class Word:
    """It may hold single spaces, where its characters are evenly spread."""

    text: Text
    left: float
    right: float


@frozen()
class Line:
    """y grows downwards, in any unit in which `bottom - top` is about the font size."""

    words: tuple[Word, ...]
    top: float
    bottom: float
    bold: bool = False


class Span:
    """A stretch of the page's width."""

    __slots__ = ("left", "right")

    def __init__(self, left: float, right: float) -> None:
        self.left = left
        self.right = right

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    @property
    def width(self) -> float:
        return self.right - self.left

    def gap(self, other: "Span") -> float:
        """Negative where the two overlap."""
        return max(self.left, other.left) - min(self.right, other.right)

    def near(self, others: Iterable["Span"], slack: float = 0) -> bool:
        return any(self.gap(other) < slack for other in others)

    def misalignment(self, other: "Span") -> float:
        """How far the two are from being flush left, flush right or centred."""
        return min(abs(self.left - other.left), abs(self.right - other.right), abs(self.centre - other.centre))


class Phrase(Span):
    """Words with only spaces between them."""

    __slots__ = ("is_value", "string", "words")

    def __init__(self, words: Sequence[Word]) -> None:
        self.left = words[0].left
        self.right = words[-1].right
        self.words = words
        self.string = words[0].text.text if len(words) == 1 else " ".join([word.text.text for word in words])
        self.is_value = shapes.is_value(self.string)

    @property
    def text(self) -> Text:
        return self.words[0].text if len(self.words) == 1 else Text.join([word.text for word in self.words])

    def single_words(self) -> list[Word]:
        singles = []
        for word in self.words:
            string = word.text.text
            step = (word.right - word.left) / len(string)
            for match in re.finditer(r"\S+", string):
                start, end = match.span()
                singles.append(Word(word.text.slice(start, end), word.left + start * step, word.left + end * step))
        return singles


class Strip(Span):
    """A line cut into phrases."""

    __slots__ = ("bold", "bottom", "em", "phrases", "string", "top", "values", "y")

    def __init__(self, phrases: list[Phrase], line: "Line | Strip") -> None:
        self.left = phrases[0].left
        self.right = phrases[-1].right
        self.phrases = phrases
        self.top: float = line.top
        self.bottom: float = line.bottom
        self.bold: bool = line.bold
        self.em = max(self.bottom - self.top, 1e-6)
        self.y = (self.top + self.bottom) / 2
        self.string = "  ".join([phrase.string for phrase in phrases])
        self.values = sum([phrase.is_value for phrase in phrases])

    @property
    def text(self) -> Text:
        return self.phrases[0].text if len(self.phrases) == 1 else Text.join((p.text for p in self.phrases), "  ")

    def space_to(self, below: "Strip") -> float:
        """The white space between two lines, in ems."""
        return (below.top - self.bottom) / max(self.em, below.em)
