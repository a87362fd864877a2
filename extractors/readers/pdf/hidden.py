"""The hidden text of a searchable scan is another program's first look: a number in it is unsure without a second."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from extractors.document import Doubt
from extractors.readers.compose.baselines import split_lines, split_words
from extractors.readers.compose.geometry import Piece, Rect, from_user_space
from extractors.readers.scan.doubts import meaning, numerals_in


class _Number(NamedTuple):
    text: str
    pieces: list[Piece]
    rect: Rect


def mark_doubts(pieces: Sequence[Piece], seen: Sequence[Piece] = ()) -> bool:
    """Whether the page has hidden numbers. `seen` is what OCR reads in its picture, if it has looked."""
    hidden, second = list(_numbers([piece for piece in pieces if piece.ocr])), list(_numbers(seen))
    for number in hidden:
        there = [other for other in second if _coincide(number.rect, other.rect)]
        alike = [other for other in there if meaning(other.text) == meaning(number.text)]
        doubts = [doubt for other in alike[:1] for doubt in other.pieces[-1].doubts]
        for piece in number.pieces:
            piece.doubts += tuple(doubts) if alike else (Doubt(number.text, tuple(other.text for other in there)),)
    return bool(hidden)


def _numbers(pieces: Sequence[Piece]) -> Iterator[_Number]:
    for turn in {piece.turn for piece in pieces}:
        for line in split_lines(piece for piece in pieces if piece.turn == turn):
            for word in split_words(line):
                for text, span in numerals_in([piece.text for piece in word]):
                    own = word[span.start : span.stop]
                    yield _Number(text, own, Rect.around(from_user_space(piece.box) for piece in own))


def _coincide(one: Rect, other: Rect) -> bool:
    """Hidden text lies only roughly over its ink."""
    across = min(one.right, other.right) - max(one.left, other.left)
    down = min(one.bottom, other.bottom) - max(one.top, other.top)
    return across > min(one.width, other.width) / 4 and down > min(one.height, other.height) / 4
