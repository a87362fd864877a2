"""Columns come from the alignment of a table's data rows; every other phrase is then placed among them."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from extractors.readers.layout.spacing import Phrase, Span, Strip
from extractors.readers.sizes import MAX_COLUMNS

# How far a cell may stand from its column, in ems: converters shift cells by a few characters.
DRIFT = 2.5


@dataclass(slots=True)
class Placed:
    """A phrase in the columns `first` to `last`."""

    phrase: Phrase
    first: int
    last: int


class Columns:
    def __init__(self, rows: Sequence[Strip]) -> None:
        ordered = sorted(rows, key=lambda row: -len(row.phrases))
        self.em = ordered[0].em
        self.spans = [Span(phrase.left, phrase.right) for phrase in ordered[0].phrases]
        for row in ordered[1:]:
            self.learn(row.phrases)

    def __len__(self) -> int:
        return len(self.spans)

    def extent(self, first: int = 0, last: int = -1) -> Span:
        return Span(self.spans[first].left, self.spans[last].right)

    def add(self, span: Span) -> None:
        if len(self.spans) >= MAX_COLUMNS:
            return
        self.spans.insert(bisect_left(self.spans, span.centre, key=lambda s: s.centre), Span(span.left, span.right))

    def overlapped(self, span: Span) -> list[int]:
        return [i for i, column in enumerate(self.spans) if column.left < span.right and span.left < column.right]

    def nearest(self, span: Span) -> int:
        return min(range(len(self.spans)), key=lambda index: self._distance(span, index))

    def learn(self, phrases: Sequence[Phrase], reach: float = DRIFT) -> None:
        """Widen the columns to hold these phrases, and open a column for each that has none."""
        placed, strays = self.match(phrases, reach)
        for item in placed:
            if item.first == item.last:
                self.widen(item.first, item.phrase)
        for stray in strays:
            self.add(stray)

    def widen(self, index: int, span: Span) -> None:
        column = self.spans[index]
        if span.left < column.left and (index == 0 or span.left > self.spans[index - 1].right):
            column.left = span.left
        if span.right > column.right and (index + 1 == len(self.spans) or span.right < self.spans[index + 1].left):
            column.right = span.right

    def place(self, phrases: Sequence[Phrase]) -> list[Placed]:
        placed, strays = self.match(phrases, DRIFT)
        if strays:
            placed += (Placed(stray, self.nearest(stray), self.nearest(stray)) for stray in strays)
            placed.sort(key=lambda item: item.phrase.left)
        return placed

    def match(self, phrases: Sequence[Phrase], reach: float) -> tuple[list[Placed], list[Phrase]]:
        """The phrases that have a column, and those that lie clear of all."""
        if self.in_order(phrases):
            return [Placed(phrase, index, index) for index, phrase in enumerate(phrases)], []
        placed: list[Placed] = []
        loose: list[Phrase] = []
        for phrase in phrases:
            hits = self.overlapped(phrase)
            if len(hits) > 1:
                placed += self._cut(phrase, hits)
            elif hits:
                placed.append(Placed(phrase, hits[0], hits[0]))
            else:
                loose.append(phrase)
        taken = {index for item in placed for index in range(item.first, item.last + 1)}
        strays = []
        is_total = 1 < len(phrases) <= len(self.spans) / 2 + 1 and not phrases[0].is_value
        for phrase in loose:
            after = bisect_left(self.spans, phrase.centre, key=lambda span: span.centre)
            free = [i for i in (after - 1, after) if 0 <= i < len(self.spans) and i not in taken]
            best = min(free, key=lambda index: self._distance(phrase, index), default=None)
            if is_total and len(free) == 2 and self._is_midway(phrase, free[0]):
                taken.update(free)
                placed.append(Placed(phrase, *free))
            elif best is None or phrase.gap(self.spans[best]) > reach * self.em:
                strays.append(phrase)
            else:
                taken.add(best)
                placed.append(Placed(phrase, best, best))
        placed.sort(key=lambda item: item.phrase.left)
        return placed, strays

    def in_order(self, phrases: Sequence[Phrase]) -> bool:
        """Whether there is one phrase for each column, none of them plainly in another's place."""
        if len(phrases) != len(self.spans):
            return False
        astray = 0
        for phrase, column in zip(phrases, self.spans, strict=True):
            if phrase.left >= column.right or column.left >= phrase.right:
                if phrase.gap(column) > 2 * DRIFT * self.em:
                    return False
                astray += bool(self.overlapped(phrase)) and phrase.gap(column) > self.em
        return not astray

    def _is_midway(self, phrase: Phrase, left: int) -> bool:
        """Whether a value is centred between two columns, as in a cell merged over both."""
        one, other = self.spans[left].centre, self.spans[left + 1].centre
        return phrase.is_value and abs(2 * phrase.centre - one - other) < (other - one) / 3

    def _distance(self, span: Span, index: int) -> float:
        column = self.spans[index]
        return max(span.gap(column), 0) + abs(span.centre - column.centre) / 4

    def _cut(self, phrase: Phrase, hits: list[int]) -> list[Placed]:
        """A phrase over several columns is crowded cells if a value ends up alone in one, and else a merged cell."""
        words = phrase.single_words()
        homes = groupby(words, key=lambda word: self.nearest(Span(word.left, word.right)))
        pieces = [Placed(Phrase(list(group)), home, home) for home, group in homes]
        whole = all(piece.phrase.string[-1] not in "~±-–(" and piece.phrase.string[0] not in "~±–" for piece in pieces)
        fitted = [p for p in pieces if p.phrase.is_value and p.phrase.misalignment(self.spans[p.first]) <= self.em]
        if len(pieces) == 1 or (whole and fitted and len(fitted) >= len(pieces) - 2):
            return pieces
        if phrase.is_value:
            return [Placed(phrase, self.nearest(phrase), self.nearest(phrase))]
        return [Placed(phrase, hits[0], hits[-1])]
