"""Groups the lines outside tables into paragraphs and headings."""

from collections.abc import Sequence

from extractors.document import Block, Paragraph, Text
from extractors.readers import shapes
from extractors.readers.layout.spacing import BLANK, Strip


def paragraphs(strips: Sequence[Strip]) -> list[Block]:
    blocks: list[Block] = []
    pending: list[Strip] = []

    def flush() -> None:
        if pending:
            blocks.append(Paragraph(Text.join((strip.text for strip in pending), "\n")))
            pending.clear()

    for index, strip in enumerate(strips):
        if pending and pending[-1].space_to(strip) >= BLANK:
            flush()
        following = strips[index + 1] if index + 1 < len(strips) else None
        if _is_heading(strip, pending[-1] if pending else None, following):
            flush()
            blocks.append(Paragraph(strip.text, heading=True))
        else:
            pending.append(strip)
    flush()
    return blocks


def _is_heading(strip: Strip, above: Strip | None, below: Strip | None) -> bool:
    if not shapes.is_heading(strip.string, bold=strip.bold):
        return False
    if above and (above.string[-1] in ",=" or (shapes.is_sentence(above.string) and above.string[-1].isalpha())):
        return False
    runs_on = below is not None and strip.space_to(below) < BLANK and below.string[0].islower()
    return not (runs_on and strip.string.count(" ") > 5)
