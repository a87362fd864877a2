"""From a grey picture to the same pieces and rules that a text PDF gives."""

from collections.abc import Iterator
from statistics import fmean, median

import numpy as np
from PIL.Image import Image

from extractors.readers.compose.geometry import ASCENT, DESCENT, Matrix, Piece, Rect, Sheet
from extractors.readers.scan.cleaning import LETTER, Pixels, straightened
from extractors.readers.scan.doubts import Spelt, compared, has_digits, with_poor_print_doubted
from extractors.readers.scan.engine import Character, read_line
from extractors.readers.scan.segments import Phrase, Segments, segment
from extractors.readers.scan.spelling import measure, spell

_POINTS_PER_PIXEL = 72 / 200
_SAMPLES, _LONG_PHRASE = 7, 12
_NEIGHBOUR = 22 * LETTER
_SURE, _CERTAIN = 0.9, 0.96
# The second look is wider, so that the model takes more steps over each digit.
_STRETCH = 1.4


def read_sheet(picture: Image, to_user: Matrix) -> Sheet:
    found, back = _upright(np.asarray(picture, np.uint8))
    measures = [measure(phrase) for phrase in found.phrases]
    usual = median(size for _, size in measures) if measures else 0
    readings = [_characters(found, phrase) for phrase in found.phrases]
    legible = [
        _sureness(reading) > _SURE and (len(reading) > 2 or 0.6 < size / usual < 1.6)
        for reading, (_, size) in zip(readings, measures, strict=True)
    ]
    anchors = {
        phrase.bounds: len(reading) > 2
        for phrase, reading, good in zip(found.phrases, readings, legible, strict=True)
        if good
    }
    phrases: list[list[Spelt]] = []
    lines: list[tuple[float, float]] = []
    for phrase, reading, (baseline, size), good in zip(found.phrases, readings, measures, legible, strict=True):
        if (good and len(reading) > 2) or not _is_decoration(phrase, reading, found.graphics, anchors):
            # Ink gives only a rough size: a word without tall letters looks small.
            nominal = usual if 0.7 < size / usual < 1.15 else size
            spacing = size if len(reading) > _LONG_PHRASE else nominal
            spelt = spell(phrase, reading, baseline, spacing)
            if has_digits(spelt):
                spelt = compared(spelt, spell(phrase, _read(*found.wide_crop(phrase), _STRETCH), baseline, spacing))
            phrases.append(spelt)
            lines.append((baseline, nominal))
    placed = zip(with_poor_print_doubted(phrases), lines, strict=True)
    pieces = [piece for spelt, line in placed for piece in _pieces(spelt, *line, back.then(to_user))]
    return Sheet(pieces, [Rect(*(side * _POINTS_PER_PIXEL for side in rule)) for rule in found.rules])


def _upright(picture: Pixels) -> tuple[Segments, Matrix]:
    """Try the four ways up, the likeliest first: the model is far surer of words that stand the right way."""
    tried = []
    for image, back in _ways_up(picture):
        found = segment(image)
        words = sorted(found.phrases, key=lambda phrase: abs(len(phrase.marks) - 14))[:_SAMPLES]
        readings = [_characters(found, phrase) for phrase in words]
        # The worst few are left out: they may be parts of a stamp.
        scores = sorted(_sureness(reading) * min(1, len(reading) / 3) for reading in readings)
        legibility = fmean(scores[len(scores) // 3 :]) if scores else 0
        if legibility > _CERTAIN:
            return found, back
        tried.append((legibility, found, back))
    return max(tried, key=lambda attempt: attempt[0])[1:]


def _ways_up(picture: Pixels) -> Iterator[tuple[Pixels, Matrix]]:
    for other_axis in (False, True):
        image, back = straightened(picture, other_axis=other_axis)
        yield image, back
        yield np.ascontiguousarray(image[::-1, ::-1]), Matrix(-1, 0, 0, -1, *image.shape[::-1]).then(back)


def _sureness(characters: list[Character]) -> float:
    return fmean(character.confidence for character in characters) if characters else 0


def _characters(found: Segments, phrase: Phrase) -> list[Character]:
    if bars := phrase.bars():
        left, _, right, _ = phrase.bounds
        return [Character(bar, left + (right - left) * (i + 0.5) / len(bars), _SURE) for i, bar in enumerate(bars)]
    return _read(*found.crop(phrase))


def _read(crop: Pixels, offset: int, stretch: float = 1) -> list[Character]:
    return [character._replace(x=character.x + offset) for character in read_line(crop, stretch)]


def _is_decoration(
    phrase: Phrase, reading: list[Character], graphics: list[Rect], anchors: dict[tuple[int, int, int, int], bool]
) -> bool:
    """Scraps of a logo, stamp or photograph. What is illegible beside legible text stays, to show that it was missed.

    `anchors` holds the bounds of every legible phrase, and whether it is a whole word.
    """
    left, top, right, bottom = own = phrase.bounds
    x, y = (left + right) / 2, (top + bottom) / 2
    if bottom - top > 3 * LETTER:
        return True
    beside = [
        box
        for box in anchors
        if box[1] <= y <= box[3] and box != own and max(box[0] - right, left - box[2]) < _NEIGHBOUR
    ]
    if around := [graphic for graphic in graphics if graphic.holds(x, y)]:
        words = [box for box in beside if anchors[box]]
        return not any(graphic.left < box[2] and box[0] < graphic.right for graphic in around for box in words)
    return not beside and own not in anchors and (len(reading) <= 2 or _sureness(reading) < 0.7)


def _pieces(spelt: list[Spelt], baseline: float, size: float, to_user: Matrix) -> Iterator[Piece]:
    y, points = baseline * _POINTS_PER_PIXEL, size * _POINTS_PER_PIXEL
    for text, start, end, spaced, raised, _, doubts in spelt:
        box = to_user.box(start, baseline - ASCENT * size, end, baseline + DESCENT * size)
        # A space must show as a gap, however close the ink is.
        left = (start + 0.06 * size * bool(spaced)) * _POINTS_PER_PIXEL
        right = max(left, end * _POINTS_PER_PIXEL)
        yield Piece(text, left, right, y, points, box, spaced=spaced, ocr=True, script=int(raised), doubts=doubts)
