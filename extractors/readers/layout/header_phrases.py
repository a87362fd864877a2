"""The phrases of a header, each with the columns that it stands over."""

from collections.abc import Sequence
from dataclasses import dataclass

from extractors.readers import shapes
from extractors.readers.layout.alignment import Columns
from extractors.readers.layout.spacing import Phrase, Span


@dataclass(slots=True, eq=False)
class Label:
    phrase: Phrase
    y: float
    first: int
    last: int

    @property
    def covered(self) -> range:
        return range(self.first, self.last + 1)


class Labels:
    def __init__(self, columns: Columns) -> None:
        self.columns = columns
        self.em = columns.em
        self.all: list[Label] = []
        self._by_column: list[list[Label]] = [[] for _ in columns.spans]
        self._own: list[list[Span]] = [[span] for span in columns.spans]
        self._zones = list(columns.spans)

    def add(self, label: Label) -> None:
        self.all.append(label)
        self._enter(label, label.covered)
        if label.first == label.last:
            self._own[label.first].append(label.phrase)
            self._measure(label.first)

    def widen(self, label: Label, first: int, last: int) -> None:
        self._enter(label, [column for column in range(first, last + 1) if column not in label.covered])
        if label.first == label.last and (first, last) != (label.first, label.last):
            self._own[label.first].remove(label.phrase)
            self._measure(label.first)
        label.first, label.last = min(first, label.first), max(last, label.last)

    def _enter(self, label: Label, columns: Sequence[int]) -> None:
        for column in columns:
            self._by_column[column].append(label)
            self._by_column[column].sort(key=lambda other: (other.y, other.phrase.left))

    def of(self, column: int) -> list[Label]:
        """In reading order."""
        return self._by_column[column]

    def name(self, column: int, under: float) -> str:
        return " ".join(label.phrase.string for label in self.of(column) if label.y > under)

    def _measure(self, column: int) -> None:
        spans = self._own[column]
        self._zones[column] = Span(min(span.left for span in spans), max(span.right for span in spans))

    def zone(self, column: int) -> Span:
        """A column's data together with the headings already found for it alone."""
        return self._zones[column]

    def offset(self, span: Span, column: int) -> float:
        """How far a heading is from lining up with a column; being centred counts for most."""
        return min(
            min(abs(span.centre - own.centre), span.misalignment(own) + 0.3 * self.em) for own in self._own[column]
        )

    def group_offset(self, span: Span, first: int, last: int) -> float:
        left, right = self.zone(first), self.zone(last)
        return min(abs(2 * span.centre - twice) for twice in (left.centre + right.centre, left.left + right.right)) / 2

    def has_unit(self, column: int, under: float) -> bool:
        return any(shapes.names_unit(label.phrase.string) for label in self.of(column) if label.y > under)

    def is_ambiguous(self, column: int, under: float) -> bool:
        """Whether another column is called the same, so that only a heading above tells them apart."""
        name = _without_unit(self.name(column, under))
        others = (self.name(other, under) for other in range(len(self.columns)) if other != column)
        return bool(name) and any(
            _without_unit(other) == name and not _same_quantity(other, self.name(column, under)) for other in others
        )


def _without_unit(name: str) -> str:
    return name.split("(")[0].split("[")[0].strip()


def _same_quantity(one: str, other: str) -> bool:
    """`Power (dBm)` beside `Power (mW)` needs no heading above, but two densities may be two regulators'."""
    return one != other and "W/" not in one.replace(" ", "")
