"""The one shape that every reader gives a file: paragraphs and tables whose text knows where it stands."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from operator import itemgetter

from extractors.frozen import cached_property, frozen

# Left, bottom, right, top in PDF user space: before /Rotate and the crop box, as annotations take it.
Box = tuple[float, float, float, float]

# Stands for a glyph that could not be mapped. It may be a minus, so a number that touches it is unreadable.
UNKNOWN_GLYPH = "\ufffd"

_START, _END = itemgetter(0), itemgetter(1)


class UnreadableError(Exception):
    """The file cannot be read. The message is one line that names the cause, without the file's name."""


@frozen()
class Doubt:
    """Digits that OCR is not sure of, and what else it saw there.

    With no rivals, they were not looked at twice. A rival need not be a number: it may be nothing, or unreadable.
    """

    read: str
    rivals: tuple[str, ...] = ()

    def readings(self) -> Iterator[str]:
        """The rivals. Unless all are legible, also what a lost or mistaken character, or a speck, would hide."""
        yield from self.rivals
        if self.rivals and not any(UNKNOWN_GLYPH in rival for rival in self.rivals):
            return
        for index in range(len(self.read) + 1):
            head, tail = self.read[:index], self.read[index:]
            yield head + tail.lstrip(".,-")
            yield from (head + character + rest for character in "0123456789.-" for rest in (tail, tail[1:]))


@frozen()
class Place:
    """A number from OCR has no `doubts` if two looks read it the same way, both with confidence."""

    page: int | None = None
    line: int | None = None
    box: Box | None = None
    ocr: bool = False
    doubts: tuple[Doubt, ...] = ()
    sheet: str | None = None
    cell: str | None = None


# The characters of a Text from a start up to an end stand at a place. A bare tuple, since each word has several.
Run = tuple[int, int, Place]


@frozen(eq=False)
class Text:
    """Plain text without markup.

    A raised run is written `^2`, `^-4` or `^(a b)`, a lowered one is joined to its word (`Pth`), a minus is `-`, and a
    line break is a newline. Runs are in order and do not overlap.
    """

    text: str
    runs: tuple[Run, ...] = ()

    @classmethod
    def at(cls, text: str, place: Place) -> "Text":
        return cls(text, ((0, len(text), place),))

    @classmethod
    def join(cls, parts: Iterable["Text"], separator: str = " ") -> "Text":
        parts = list(parts)
        if len(parts) == 1:
            return cls(parts[0].text, parts[0].runs)
        runs: list[Run] = []
        offset = 0
        for part in parts:
            runs += [(start + offset, end + offset, place) for start, end, place in part.runs] if offset else part.runs
            offset += len(part.text) + len(separator)
        return cls(separator.join([part.text for part in parts]), tuple(runs))

    def slice(self, start: int, end: int) -> "Text":
        runs = [(first - start, last - start, place) for first, last, place in self._runs(start, end)]
        if runs:
            runs[0] = max(runs[0][0], 0), *runs[0][1:]
            runs[-1] = runs[-1][0], min(runs[-1][1], end - start), runs[-1][2]
        return Text(self.text[start:end], tuple(runs))

    def place(self, start: int = 0, end: int | None = None) -> Place:
        """Where a stretch begins, with a box around as much of it as is on that page."""
        runs = self._runs(start, len(self.text) if end is None else end)
        if len(runs) < 2:
            return runs[0][2] if runs else Place()
        places = [place for _, _, place in runs]
        first = places[0]
        boxes = [place.box for place in places if place.box and place.page == first.page]
        if len(boxes) < 2:
            return first
        left, bottom, right, top = zip(*boxes, strict=True)
        doubts = tuple(dict.fromkeys(doubt for place in places for doubt in place.doubts))
        return Place(first.page, first.line, (min(left), min(bottom), max(right), max(top)), first.ocr, doubts)

    def _runs(self, start: int, end: int) -> tuple[Run, ...]:
        first = bisect_right(self.runs, start, key=_END)
        return self.runs[first : bisect_left(self.runs, end, first, key=_START)]


@frozen(eq=False)
class Paragraph:
    """Consecutive lines of running text. `furniture` marks a running header or footer."""

    text: Text
    heading: bool = False
    furniture: bool = False

    @property
    def strings(self) -> tuple[str, ...]:
        return (self.text.text,)


@frozen(eq=False, slots=False)
class Table:
    """Rows of equal length, header rows included.

    A merged cell is the same Text object in every position that it covers; an empty cell is a Text of its own.
    """

    rows: tuple[tuple[Text, ...], ...]

    @cached_property
    def strings(self) -> tuple[str, ...]:
        """A tab-separated line for each row."""
        return tuple("\t".join([cell.text for cell in dict.fromkeys(row)]) for row in self.rows)


Block = Paragraph | Table


def texts_of(block: Block) -> Iterator[Text]:
    """A merged cell comes once for each position that it covers."""
    return iter((block.text,)) if isinstance(block, Paragraph) else (cell for row in block.rows for cell in row)


def opening_place(block: Block) -> Place:
    for text in texts_of(block):
        if text.runs:
            return text.runs[0][2]
    return Place()


def strings_of(blocks: Iterable[Block]) -> list[str]:
    """As `Document.texts`, without their places."""
    return [string for block in blocks for string in block.strings]


@frozen()
class Gap:
    """Something that may hold results and could not be read, such as a pasted picture."""

    page: int | None
    reason: str
    picture: bool = False  # or text that can be read only as a picture


@frozen()
class Document:
    """Blocks in reading order. A long PDF holds only its front matter and the pages about exposure."""

    blocks: tuple[Block, ...]
    pages: int | None = None
    gaps: tuple[Gap, ...] = ()

    def texts(self) -> Iterator[Text]:
        """Every paragraph, and every table row as one tab-separated line."""
        for block in self.blocks:
            if isinstance(block, Paragraph):
                yield block.text
            else:
                yield from (Text.join(dict.fromkeys(row), "\t") for row in block.rows)
