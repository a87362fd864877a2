"""Parts headings that stand so close that only one space is left between them."""

from collections.abc import Sequence
from functools import cache
from itertools import pairwise

from extractors.readers import shapes
from extractors.readers.layout.header_phrases import Label, Labels
from extractors.readers.layout.spacing import Phrase, Span

_CONNECTIVES = frozenset(["of", "at", "to", "for", "in", "and", "with", "per", "/", "=", "&"])
_MOST_WORDS = 60
_MOST_WORDS_IN_A_HEADING = 10

# The words from, up to; their column; their misalignment.
_Cut = tuple[int, int, int, float]


def deal_out(phrase: Phrase, y: float, reached: Sequence[int], labels: Labels) -> tuple[float, list[Label]]:
    """The best way to share a phrase's words among the columns that it reaches, and its worst misalignment."""
    words = phrase.single_words()
    if not 1 < len(words) <= _MOST_WORDS:
        return 0, []
    strings = [word.text.text for word in words]
    gaps = [after.left - before.right for before, after in pairwise(words)]
    breaks = [0.0] + [
        labels.em * _awkwardness(*pair) - 4 * (gap - min(gaps))
        for pair, gap in zip(pairwise(strings), gaps, strict=True)
    ]

    @cache
    def best(start: int, position: int) -> tuple[float, tuple[_Cut, ...]]:
        if position == len(reached):
            return (0 if start == len(words) else float("inf")), ()
        column = reached[position]
        data = labels.columns.spans[column]
        cost, cuts = best(start, position + 1)
        options = [(cost + 3 * labels.em * max(-phrase.gap(data), 0) / max(data.width, 1e-6), cuts)]
        for end in range(start + 1, min(start + _MOST_WORDS_IN_A_HEADING, len(words)) + 1):
            error = labels.offset(Span(words[start].left, words[end - 1].right), column)
            repeats = end - start - len(set(strings[start:end]))
            cost, cuts = best(end, position + 1)
            options.append(
                (cost + error + breaks[start] + 3 * labels.em * repeats, ((start, end, column, error), *cuts))
            )
        return min(options, key=lambda option: option[0])

    cuts = best(0, 0)[1]
    pieces = [Label(Phrase(words[start:end]), y, column, column) for start, end, column, _ in cuts]
    return max((cut[3] for cut in cuts), default=0), pieces


def are_separate(pieces: Sequence[Label]) -> bool:
    """Pieces that share a word, or each name their own unit, cannot be one heading."""
    words = [word for piece in pieces for word in set(piece.phrase.string.split())]
    return len(set(words)) < len(words) or sum(shapes.names_unit(piece.phrase.string) for piece in pieces) > 1


def _awkwardness(before: str, after: str) -> float:
    """The cost, in ems, of starting a new heading between two words."""
    if before[-1] in ")]":
        return -1 if after[0] not in "([" or shapes.is_unit(after) else 0.5
    if after in _CONNECTIVES or after in ("up", ")") or before in _CONNECTIVES or before[-1] in "(/[":
        return 3
    if after[0] in "([":
        return 1
    return 0.5 if after[0].islower() and not shapes.is_unit(after) else 0
