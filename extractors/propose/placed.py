"""A second cut of a header that was read as text: each word goes to the column that it stands above."""

import re
from collections.abc import Iterator, Sequence
from itertools import dropwhile

from extractors.document import Box
from extractors.mentions import Marked
from extractors.patterns import lazy
from extractors.propose.grid import Cell, Grid

_MOST_ROWS = 5
_SENTENCE = lazy(r"(?:\S{1,30} ){7}")


def headers_by_place(lines: Sequence[Marked], rows: Grid) -> Iterator[Grid]:
    """By phrases and by single words; none unless the file says where they stand. The rows may be on the next page."""
    columns = zip(*rows[:_MOST_ROWS], strict=True)
    centres = [_centre([cell.marked.text.place().box for cell in cells]) for cells in columns]
    known = {index: centre for index, centre in enumerate(centres) if centre is not None}
    sentences = (at for at, line in enumerate(lines) if _SENTENCE.search(line.text.text))
    below = lines[max(sentences, default=-1) + 1 :]
    for piece in (r"\S+(?: \S+)*", r"\S+") if len(known) > 2 else ():
        stacks: dict[int, list[Marked]] = {}
        for line in dropwhile(lambda line: "  " not in line.text.text.strip(), below):
            for part in (line.slice(*found.span()) for found in re.finditer(piece, line.text.text)):
                if (centre := _centre([part.text.place().box])) is not None:
                    stacks.setdefault(min(known, key=lambda index: abs(known[index] - centre)), []).append(part)
        if 2 * len(stacks) > len(known):
            yield [[Cell(Marked.join(stacks.get(index, ()))) for index in range(len(centres))]]


def _centre(boxes: Sequence[Box | None]) -> float | None:
    middles = [(box[0] + box[2]) / 2 for box in boxes if box]
    return sum(middles) / len(middles) if middles else None
