"""A second cut of a header that was read as text: each word goes to the column that it stands above."""

import re
from collections.abc import Sequence

from extractors.document import Box
from extractors.mentions import Marked
from extractors.propose.grid import Cell, Grid, cell_of

_MOST_ROWS, _LONGEST_PHRASE = 5, 6


def header_by_place(lines: Sequence[Marked], rows: Grid) -> Grid:
    """Nothing, unless the file says where its words stand. The rows may be on the next page."""
    centres = [
        _centre([cell.marked.text.place().box for cell in cells]) for cells in zip(*rows[:_MOST_ROWS], strict=True)
    ]
    known = {index: centre for index, centre in enumerate(centres) if centre is not None}
    stacks: dict[int, list[Marked]] = {}
    for line in lines if len(known) > 2 else ():
        phrases = [line.slice(*found.span()) for found in re.finditer(r"\S+(?: \S+)*", line.text.text)]
        if any(len(phrase.words.split()) > _LONGEST_PHRASE for phrase in phrases):
            stacks.clear()  # A sentence: the header can only begin below it.
            continue
        for phrase in phrases if len(phrases) > 1 or stacks else ():
            if (centre := _centre([phrase.text.place().box])) is not None:
                stacks.setdefault(min(known, key=lambda index: abs(known[index] - centre)), []).append(phrase)
    if 2 * len(stacks) <= len(known):
        return []
    return [[Cell(Marked.join(stacks[index])) if index in stacks else cell_of() for index in range(len(centres))]]


def _centre(boxes: Sequence[Box | None]) -> float | None:
    middles = [(box[0] + box[2]) / 2 for box in boxes if box]
    return sum(middles) / len(middles) if middles else None
