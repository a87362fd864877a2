"""Gathers the ragged lines of a header into one row, with each column's whole text."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise

from extractors.document import Text
from extractors.readers import shapes
from extractors.readers.layout.columns import Columns
from extractors.readers.layout.geometry import Phrase, Span, Strip, Word

_NEVER_OPENS = frozenset(["of", "at", "to", "for", "in", "and", "with", "per", "up", "/", "=", "&", ")"])
_MOST_WORDS = 60


@dataclass(slots=True)
class _Label:
    phrase: Phrase
    y: float
    first: int
    last: int


class Header:
    """It may add columns that have a heading and no data, so build it before the body."""

    def __init__(self, strips: Sequence[Strip], columns: Columns) -> None:
        self._columns = columns
        self._em = columns.em
        self._strips = strips
        self._labels: list[_Label] = []
        self._add_empty_columns()
        # From the bottom up: what lies under a phrase tells a group heading from crowded ones.
        for strip in reversed(strips):
            self._labels += self._read(strip)
        self._spread_groups()

    def row(self) -> tuple[Text, ...]:
        return tuple(self._text(self._of(column)) for column in range(len(self._columns)))

    def _of(self, column: int) -> list[_Label]:
        labels = [label for label in self._labels if label.first <= column <= label.last]
        return sorted(labels, key=lambda label: (label.y, label.phrase.left))

    @staticmethod
    def _text(labels: Sequence[_Label]) -> Text:
        # A lone 2 among words is an exponent that lost its place.
        kept = [label for label in labels if label.phrase.string != "2" or not _has_area(labels)]
        return Text.join((label.phrase.text for label in kept), "\n")

    def _add_empty_columns(self) -> None:
        columns = self._columns
        for strip in sorted(self._strips, key=lambda strip: -len(strip.phrases)):
            for phrase in columns.match(strip.phrases, reach=8)[1] + self._outside(strip):
                if not columns.overlapped(phrase) and phrase.string != "2" and not self._is_over_others(phrase, strip):
                    columns.add(phrase)

    def _outside(self, strip: Strip) -> list[Phrase]:
        """Phrases off either end, where the end column has a heading of its own on another line."""
        headed = [p for line in self._strips for p in line.phrases]
        ends = ((strip.phrases[0], self._columns.spans[0]), (strip.phrases[-1], self._columns.spans[-1]))
        whole = self._columns.extent()
        return [
            phrase
            for phrase, column in ends
            if phrase.gap(whole) > 0 and any(other.gap(column) < 0 < other.gap(phrase) for other in headed)
        ]

    def _is_over_others(self, phrase: Phrase, strip: Strip) -> bool:
        return any(
            other.gap(phrase) < 0 and self._columns.overlapped(other)
            for line in self._strips
            if line is not strip
            for other in line.phrases
        )

    def _read(self, strip: Strip) -> list[_Label]:
        if self._columns.in_order(strip.phrases):
            return [_Label(phrase, strip.y, index, index) for index, phrase in enumerate(strip.phrases)]
        labels: list[_Label] = []
        for index, phrase in enumerate(strip.phrases):
            others = strip.phrases[:index] + strip.phrases[index + 1 :]
            taken = {hits[0] for other in others if len(hits := self._columns.overlapped(other)) == 1}
            taken |= {label.last for label in labels}
            labels += self._read_phrase(phrase, strip.y, taken)
        return labels

    def _read_phrase(self, phrase: Phrase, y: float, taken: set[int]) -> list[_Label]:
        reached = [index for index in range(len(self._columns)) if self._zone(index).gap(phrase) < 0]
        reached = [index for index in reached if index not in taken] or reached
        if len(reached) < 2:
            reached = self._flanks(phrase, reached, taken)
        best = min(reached, key=lambda index: self._offset(phrase, index))
        single = [_Label(phrase, y, best, best)]
        if len(reached) == 1:
            return single
        first, last = min(
            ((first, last) for first in reached for last in reached if first < last),
            key=lambda ends: self._group_offset(phrase, *ends) - self._em * self._covers(phrase, *ends),
        )
        group = [_Label(phrase, y, first, last)]
        under = [self._of(index) for index in range(first, last + 1)]
        error, pieces = self._split(phrase, y, reached)
        if all(under) and self._one_quantity(under) and not _repeats(pieces) and len(pieces) <= len(under):
            if (
                self._group_offset(phrase, first, last) < abs(phrase.centre - self._zone(best).centre)
                or len(pieces) > 1
            ):
                return group
        if len(pieces) > 1 and (error <= 0.9 * self._em or not all(under) or _repeats(pieces)):
            return pieces
        if all(under) and self._group_offset(phrase, first, last) < self._offset(phrase, best):
            return group
        return pieces if len(pieces) > 1 else single

    def _flanks(self, phrase: Phrase, reached: list[int], taken: set[int]) -> list[int]:
        """The two columns that a short phrase may stand between."""
        home = reached[0] if reached else self._columns.nearest(phrase)
        other = home + (1 if phrase.centre > self._zone(home).centre else -1)
        free = [index for index in sorted((home, other)) if 0 <= index < len(self._columns) and index not in taken]
        return free or [home]

    def _zone(self, index: int) -> Span:
        """A column's data together with the headings already found for it alone."""
        spans = [self._columns.spans[index], *(la.phrase for la in self._labels if la.first == la.last == index)]
        return Span(min(span.left for span in spans), max(span.right for span in spans))

    def _offset(self, span: Span, index: int) -> float:
        """How far a heading is from lining up with a column; being centred counts for most."""
        own = (label.phrase for label in self._labels if label.first == label.last == index)
        return min(
            min(abs(span.centre - other.centre), span.misalignment(other) + 0.3 * self._em)
            for other in (self._columns.spans[index], *own)
        )

    def _group_offset(self, span: Span, first: int, last: int) -> float:
        left, right = self._zone(first), self._zone(last)
        return min(
            abs(span.centre - centre) for centre in ((left.centre + right.centre) / 2, (left.left + right.right) / 2)
        )

    def _covers(self, span: Span, first: int, last: int) -> int:
        return sum(span.gap(self._columns.spans[index]) < 0 for index in range(first, last + 1))

    @staticmethod
    def _one_quantity(under: Sequence[Sequence[_Label]]) -> bool:
        """Whether the columns already share a heading, or hold one quantity in different units."""
        if all(labels[0] is under[0][0] for labels in under):
            return True
        units = [" ".join(label.phrase.string for label in labels) for labels in under]
        families = {shapes.unit_family(unit) for unit in units}
        return len(families) == 1 and None not in families and len(set(units)) == len(units)

    def _split(self, phrase: Phrase, y: float, reached: Sequence[int]) -> tuple[float, list[_Label]]:
        """The best way to deal a phrase's words out to the columns that it reaches, and its worst misalignment."""
        words = phrase.single_words()
        if not 1 < len(words) <= _MOST_WORDS:
            return 0, []
        space = min(after.left - before.right for before, after in pairwise(words))

        @cache
        def best(start: int, position: int) -> tuple[float, tuple[tuple[int, int, int, float], ...]]:
            if position == len(reached):
                return (0 if start == len(words) else float("inf")), ()
            column = reached[position]
            cost, cuts = best(start, position + 1)
            covered = -min(phrase.gap(self._columns.spans[column]), 0) / max(self._columns.spans[column].width, 1e-6)
            options = [(cost + 3 * self._em * covered, cuts)]
            for end in range(start + 1, min(start + 10, len(words)) + 1):
                error = self._offset(Span(words[start].left, words[end - 1].right), column)
                cost, cuts = best(end, position + 1)
                if start:
                    wider = words[start].left - words[start - 1].right - space
                    cost += self._em * _awkwardness(words[start - 1], words[start]) - 4 * wider
                options.append((cost + error, ((start, end, column, error), *cuts)))
            return min(options, key=lambda option: option[0])

        cuts = best(0, 0)[1]
        pieces = [_Label(Phrase(words[start:end]), y, column, column) for start, end, column, _ in cuts]
        return max((cut[3] for cut in cuts), default=0), pieces

    def _spread_groups(self) -> None:
        """Widen a top heading over neighbours that plainly hang under it, such as `FCC` over three columns."""
        count = len(self._columns)
        for label in sorted(self._labels, key=lambda label: (-label.y, label.first)):
            if not all(any(other.y > label.y for other in self._of(i)) for i in range(label.first, label.last + 1)):
                continue
            first, last = label.first, label.last
            while first > 0 and self._hangs_under(first - 1, label):
                first -= 1
            while last + 1 < count and self._hangs_under(last + 1, label):
                last += 1
            if (first, last) != (label.first, label.last):
                label.first, label.last = self._widest_fit(label, first, last)

    def _widest_fit(self, label: _Label, first: int, last: int) -> tuple[int, int]:
        rivals = [other for other in self._labels if other.y == label.y and other.first > label.last]
        flush = abs(label.phrase.left - self._zone(label.first).left) <= 0.3 * self._em and self._is_flush_left()
        if flush:
            return label.first, min([last, *(other.first - 1 for other in rivals)])
        fits = [
            (start, end)
            for start in range(first, label.first + 1)
            for end in range(label.last, last + 1)
            if self._group_offset(label.phrase, start, end) <= self._pitch(start, end) * 0.36
        ]
        return max(fits, key=lambda ends: ends[1] - ends[0], default=(label.first, label.last))

    def _pitch(self, first: int, last: int) -> float:
        spans = self._columns.spans
        return (spans[last].centre - spans[first].centre) / max(last - first, 1)

    def _is_flush_left(self) -> bool:
        own = [(label.phrase, self._columns.spans[label.first]) for label in self._labels]
        return sum(abs(phrase.left - column.left) <= 0.3 * self._em for phrase, column in own) >= 0.75 * len(own)

    def _hangs_under(self, column: int, group: _Label) -> bool:
        labels = self._of(column)
        if not labels or labels[0].y <= group.y + 0.3 * self._em:
            return False
        below = [self._name(index, group.y) for index in range(len(self._columns))]
        name = below[column]
        if shapes.is_unit(name):
            families = {shapes.unit_family(below[index]) for index in (column, group.first, group.last)}
            return len(families) == 1 or all(shapes.is_unit(below[i]) for i in (group.first, group.last))
        names = Counter(_stem(name) for name in below)
        if names[_stem(name)] > 1 and names[_stem(below[group.first])] > 1 and self._of(group.first)[0] is group:
            return True
        return (
            self._is_sunk(labels)
            and self._is_sunk([la for la in self._of(group.first) if la.y > group.y])
            and self._has_centred_heading()
        )

    def _name(self, column: int, under: float) -> str:
        return " ".join(label.phrase.string for label in self._of(column) if label.y > under)

    def _is_sunk(self, labels: Sequence[_Label]) -> bool:
        middle = (self._strips[0].y + self._strips[-1].y) / 2
        return bool(labels) and labels[0].y >= middle and (labels[0].y + labels[-1].y) / 2 > middle + 0.4 * self._em

    def _has_centred_heading(self) -> bool:
        """Where headings sit at the bottom of their cells, a low one says nothing."""
        top, bottom = self._strips[0].y, self._strips[-1].y
        columns = [self._of(index) for index in range(len(self._columns))]
        return any(labels and labels[0].y > top and labels[-1].y < bottom for labels in columns)


def _stem(name: str) -> str:
    return "".join(character for character in name.split("(")[0].split("[")[0] if not character.isdigit()).strip()


def _has_area(labels: Sequence[_Label]) -> bool:
    return any("W/" in label.phrase.string.replace(" ", "") for label in labels)


def _repeats(pieces: Sequence[_Label]) -> bool:
    """Pieces that share a word, or each name their own unit, are separate headings."""
    words = [word for piece in pieces for word in set(piece.phrase.string.split())]
    return len(set(words)) < len(words) or (len(pieces) > 1 and all(shapes.names_unit(p.phrase.string) for p in pieces))


def _awkwardness(before: Word, after: Word) -> float:
    """The cost, in ems, of starting a new heading between two words."""
    first, second = before.text.text, after.text.text
    if first[-1] in ")]":
        return -0.5 if second[0] not in "([" or shapes.is_unit(second) else 0.5
    if second in _NEVER_OPENS or first in _NEVER_OPENS - {"up"} or first[-1] in "(/[":
        return 3
    if second[0] in "([":
        return 1
    return 0.5 if second[0].islower() and not shapes.is_unit(second) else 0
