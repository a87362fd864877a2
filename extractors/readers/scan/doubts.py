"""Compare two readings of a phrase, and say of each of its numbers what else it may be."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import NamedTuple

from extractors.document import UNKNOWN_GLYPH, Doubt
from extractors.patterns import lazy
from extractors.readers.compose.symbols import LOWERED

_NUMERAL = lazy(rf"(?:(?<![\w)])-)?[0-9{UNKNOWN_GLYPH}]+(?:[.,][0-9{UNKNOWN_GLYPH}]+)*")
_THOUSANDS = lazy(r"-?[1-9]\d{0,2}[.,]\d{3}")
_BROKEN = lazy(r"(?:(?<![.,\d])\d+|\d(\.))$")
_NO_POINTS = str.maketrans("", "", ".,")
# With this share of its numbers unsure, and at least this many, a picture is too poor for two looks to be enough.
_POOR_SHARE, _POOR_COUNT = 0.15, 5
_DASHES = str.maketrans("‐‑‒–—−－一", "-" * 8)


class Spelt(NamedTuple):
    """Characters that touch, all digits or none. In pixels. `rivals` are its text with one character read otherwise."""

    text: str
    left: float
    right: float
    spaced: bool | None
    raised: bool
    rivals: tuple[str, ...] = ()
    doubts: tuple[Doubt, ...] = ()


class _Numeral(NamedTuple):
    text: str
    pieces: range
    left: float
    right: float


def has_digits(reading: list[Spelt]) -> bool:
    return any(piece.text.isdecimal() for piece in reading)


def compared(first: list[Spelt], second: list[Spelt]) -> list[Spelt]:
    """The better reading, each piece with the doubt about the number that it is a part of."""
    if _is_mended(first, second):
        first, second = second, first
    others = [_numerals(reading) for reading in (second, *_variants(first), *_variants(second))]

    def rivals(numeral: _Numeral) -> tuple[str, ...]:
        seen = {meaning(text): text for text in (_in_place_of(numeral, other) for other in others)}
        return tuple(text for meant, text in seen.items() if meant != meaning(numeral.text))

    return _doubted(first, rivals)


def with_poor_print_doubted(phrases: list[list[Spelt]]) -> list[list[Spelt]]:
    """Where many numbers of a picture are unsure, both looks at the others may have gone wrong in the same way."""
    unsure = [bool(phrase[numeral.pieces[-1]].doubts) for phrase in phrases for numeral in _numerals(phrase)]
    if sum(unsure) < max(_POOR_COUNT, _POOR_SHARE * len(unsure)):
        return phrases
    return [_doubted(phrase, lambda _: (UNKNOWN_GLYPH,)) for phrase in phrases]


def _doubted(reading: list[Spelt], rivals_of: Callable[[_Numeral], tuple[str, ...]]) -> list[Spelt]:
    pieces = list(reading)
    for numeral in _numerals(reading):
        rivals = rivals_of(numeral)
        for index in numeral.pieces if rivals else ():
            pieces[index] = pieces[index]._replace(doubts=(*pieces[index].doubts, Doubt(numeral.text, rivals)))
    return pieces


def _is_mended(first: list[Spelt], second: list[Spelt]) -> bool:
    """The same digits with one more point among them: a point is lost far oftener than it is imagined."""
    one, two = ("".join(numeral.text for numeral in _numerals(reading)) for reading in (first, second))
    return len(two) > len(one) and one.translate(_NO_POINTS) == two.translate(_NO_POINTS)


def meaning(text: str) -> str:
    """A comma is as good as a point, except where either may mark thousands."""
    return text if _THOUSANDS.fullmatch(text) else text.replace(",", ".")


def _variants(reading: list[Spelt]) -> Iterator[list[Spelt]]:
    for index, piece in enumerate(map(_lowered, reading)):
        variants = [piece._replace(text=rival) for rival in piece.rivals]
        if piece.raised and index and piece.text.isdecimal() and not (before := reading[index - 1]).raised:
            if before.text == "10":
                # The minus of an exponent is the smallest mark on the page.
                variants.append(piece._replace(text=f"-{piece.text}"))
            elif piece.text != "2":
                # The top of a broken digit looks like an exponent.
                variants.append(piece._replace(raised=False))
        if (
            piece.spaced
            and piece.text.isdecimal()
            and (gap := _BROKEN.search("".join(p.text for p in reading[:index][-2:])))
        ):
            # A lost point leaves a gap, and a gap may open after a point.
            variants.append(piece._replace(text=piece.text if gap[1] else f".{piece.text}", spaced=False))
        yield from ([*reading[:index], variant, *reading[index + 1 :]] for variant in variants)


def _lowered(piece: Spelt) -> Spelt:
    """The model may name an exponent by a sign of its own."""
    plain = piece.text.translate(LOWERED)
    return piece if plain == piece.text else piece._replace(text=plain, raised=True)


def numerals_in(parts: list[str]) -> Iterator[tuple[str, range]]:
    """The digits of each number in a text, with its sign and points, and which of the text's parts hold them."""
    owners = [index for index, part in enumerate(parts) for _ in part]
    for found in _NUMERAL.finditer("".join(parts).translate(_DASHES)):
        yield found[0], range(owners[found.start()], owners[found.end() - 1] + 1)


def _numerals(reading: list[Spelt]) -> list[_Numeral]:
    pieces = [_lowered(piece) for piece in reading]
    parts = [
        " " * (bool(piece.spaced) or piece.raised != before.raised) + piece.text
        for before, piece in pairwise(pieces[:1] + pieces)
    ]
    return [_Numeral(text, span, pieces[span[0]].left, pieces[span[-1]].right) for text, span in numerals_in(parts)]


def _in_place_of(numeral: _Numeral, others: list[_Numeral]) -> str:
    """What another reading has on the same ink."""
    return " ".join(
        other.text
        for other in others
        if min(other.right, numeral.right) - max(other.left, numeral.left)
        > min(other.right - other.left, numeral.right - numeral.left) / 2
    )
