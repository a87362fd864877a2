"""What a report is made of, before it becomes a file."""

from dataclasses import dataclass

# Stands in a cell that is merged with the one on its left.
MERGED = None


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Table:
    rows: list[list[str | None]]
    header_rows: int

    def spans(self):
        """Each cell as (row, first column, last column, text)."""
        for y, row in enumerate(self.rows):
            starts = [x for x, cell in enumerate(row) if cell is not MERGED]
            for first, following in zip(starts, [*starts[1:], len(row)], strict=True):
                yield y, first, following - 1, row[first]

    def widths(self, measure, gap):
        """The least column widths at which every cell fits, given what `measure(row, text)` says that it needs."""
        widths = [0] * len(self.rows[0])
        for y, first, last, text in sorted(self.spans(), key=lambda span: span[2] - span[1]):
            short = measure(y, text) - sum(widths[first : last + 1]) - gap * (last - first)
            for x in range(first, last + 1):
                widths[x] += max(-(-short // (last - first + 1)), 0)
        return widths
