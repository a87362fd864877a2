"""Makes a table of each run of data lines, with its header and the lines of text that belong to it."""

from collections.abc import Iterator, Sequence

from extractors.document import Table
from extractors.readers.layout import line_roles
from extractors.readers.layout.alignment import Columns
from extractors.readers.layout.body import body_rows, is_section
from extractors.readers.layout.bounds import body_end, body_start, header_start, is_text_row
from extractors.readers.layout.header import header_row
from extractors.readers.layout.spacing import Strip


def tables_of(strips: Sequence[Strip], runs: list[list[int]]) -> Iterator[tuple[int, int, Table]]:
    for run in runs:
        while len(run) > 1 and line_roles.heads(strips[run[0]], strips[run[1]]):
            del run[0]
    floor = 0
    for number, run in enumerate(runs):
        rows = [strips[index] for index in run]
        columns = Columns(rows)
        ceiling = runs[number + 1][0] if number + 1 < len(runs) else len(strips)
        end = body_end(strips, run, ceiling, columns)
        first = body_start(strips, run[0], floor, end, columns)
        start = header_start(strips, first, floor, columns)
        if end - start == 1:
            continue
        while first - start > 1 and is_text_row(strips[first - 1], rows, columns):
            first -= 1
        yield start, end, _table(strips[start:first], strips[first:end], columns)
        floor = end


def _table(head: Sequence[Strip], body: Sequence[Strip], columns: Columns) -> Table:
    for strip in body:
        if not line_roles.is_data(strip) and not is_section(strip, columns):
            columns.learn(strip.phrases, reach=0.5 if len(strip.phrases) == 1 else 2)
    header = [header_row(head, columns)] if head else []
    return Table((*header, *body_rows(body, columns)))
