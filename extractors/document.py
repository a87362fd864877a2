"""The one shape that every reader gives a file: paragraphs and tables whose text knows where it stands."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import field
from operator import attrgetter

from extractors.frozen import frozen

# Left, bottom, right, top in PDF user space: before /Rotate and the crop box, as annotations take it.
Box = tuple[float, float, float, float]

# Stands for a glyph that could not be mapped. It may be a minus, so a number that touches it is unreadable.
UNKNOWN_GLYPH = "\ufffd"

_START, _END = attrgetter("start"), attrgetter("end")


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
    sheet: str | None = field(default=None, kw_only=True)
    cell: str | None = field(default=None, kw_only=True)
    box: Box | None = None
    ocr: bool = False
    doubts: tuple[Doubt, ...] = ()


@frozen()
class Run:
    """The characters from `start` up to `end` of a Text stand at `place`."""

    start: int
    end: int
    place: Place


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
        return cls(text, (Run(0, len(text), place),))

    @classmethod
    def join(cls, parts: Iterable["Text"], separator: str = " ") -> "Text":
        parts = list(parts)
        if len(parts) == 1:
            return cls(parts[0].text, parts[0].runs)
        runs: list[Run] = []
        offset = 0
        for part in parts:
            runs += [Run(run.start + offset, run.end + offset, run.place) for run in part.runs] if offset else part.runs
            offset += len(part.text) + len(separator)
        return cls(separator.join([part.text for part in parts]), tuple(runs))

    def slice(self, start: int, end: int) -> "Text":
        runs = [Run(max(r.start, start) - start, min(r.end, end) - start, r.place) for r in self._runs(start, end)]
        return Text(self.text[start:end], tuple(runs))

    def place(self, start: int = 0, end: int | None = None) -> Place:
        """Where a stretch begins, with a box around as much of it as is on that page."""
        places = [run.place for run in self._runs(start, len(self.text) if end is None else end)]
        if not places:
            return Place()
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


@frozen(eq=False)
class Table:
    """Rows of equal length, header rows included.

    A merged cell is the same Text object in every position that it covers; an empty cell is a Text of its own.
    """

    rows: tuple[tuple[Text, ...], ...]


Block = Paragraph | Table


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
