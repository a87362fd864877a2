"""A document as one string, for searches that cross cells and paragraphs."""

from bisect import bisect_right
from collections.abc import Iterator

from extractors.document import Block, Document, Paragraph, Place, Text
from extractors.frozen import frozen

QUOTE_REACH = 120
# About as many characters as a cover page holds.
HEAD = 1500

# One character for one, so that offsets hold.
_PLAIN = str.maketrans("‐‑‒–—−－：（）\u00a0\u2009\u202f\u3000", "-------:()    ")


@frozen()
class Excerpt:
    """Some printed words, where they stand, and the line around them."""

    text: str
    place: Place
    quote: str


class FullText:
    """Paragraphs and table rows end in a newline, cells in a tab. Dashes and spaces are made plain."""

    def __init__(self, document: Document) -> None:
        self._starts: list[int] = []
        self._pieces: list[tuple[Text, Block]] = []
        parts: list[str] = []
        offset = 0
        for block in document.blocks:
            for piece, part in _parts(block):
                self._starts.append(offset)
                self._pieces.append((piece, block))
                parts.append(part)
                offset += len(part)
        self._printed = "".join(parts)
        self.text = self._printed
        for odd, plain in _PLAIN.items():
            self.text = self.text.replace(chr(odd), chr(plain))

    def place(self, start: int, end: int) -> Place:
        index = bisect_right(self._starts, start) - 1
        piece, offset = self._pieces[index][0], self._starts[index]
        return piece.place(start - offset, end - offset)

    def piece(self, position: int) -> Text:
        """The paragraph's or cell's text that a position lies in."""
        return self._pieces[bisect_right(self._starts, position) - 1][0]

    def block(self, position: int) -> Block:
        return self._pieces[bisect_right(self._starts, position) - 1][1]

    def before(self, position: int, reach: int) -> str:
        return self.text[max(position - reach, 0) : position]

    def line_before(self, position: int, reach: int = QUOTE_REACH) -> str:
        return self.before(position, reach).rpartition("\n")[2]

    def line_after(self, position: int, reach: int = QUOTE_REACH) -> str:
        return self.text[position : position + reach].partition("\n")[0]

    def excerpt(self, start: int, end: int) -> Excerpt:
        line = self._printed[start - len(self.line_before(start)) : end + len(self.line_after(end))]
        return Excerpt(self._printed[start:end], self.place(start, end), " ".join(line.split()))


def _parts(block: Block) -> Iterator[tuple[Text, str]]:
    if isinstance(block, Paragraph):
        yield block.text, block.text.text + "\n"
        return
    for row in block.rows:
        cells = list(dict.fromkeys(row))
        for cell in cells:
            yield cell, cell.text.replace("\n", " ") + ("\n" if cell is cells[-1] else "\t")
