"""Divides the records into blocks, each of which is about one thing."""

from collections.abc import Hashable, Iterable, Iterator

from extractors.figures import Record, Role, Tag
from extractors.frozen import replace


def in_blocks(records: Iterable[Record]) -> Iterator[Record]:
    """Number the blocks anew: where a list starts over with its first label, it turns to another transmitter."""
    number, block = 0, -1
    opening: Hashable = None
    for record in records:
        stated = [f for f in record.figures if f.role is not Role.UNKNOWN and not f.tags & {Tag.QUOTED, Tag.OPERAND}]
        key = (stated[0].label, stated[0].role, stated[0].unit) if stated and record.table is None else None
        if record.context.block != block or (key and key == opening):
            number, block, opening = number + 1, record.context.block, None
        opening = opening or key
        yield replace(record, context=replace(record.context, block=number))
