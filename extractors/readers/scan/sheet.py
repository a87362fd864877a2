"""From a grey picture to the same pieces and rules that a text PDF gives."""

from collections.abc import Iterator
from statistics import fmean, median

import numpy as np
from PIL.Image import Image

from extractors.readers.pdf.geometry import ASCENT, DESCENT, Matrix, Piece, Rect
from extractors.readers.scan import Sheet
from extractors.readers.scan.cleaning import LETTER, Pixels, evened, straightened, with_dark_text
from extractors.readers.scan.engine import Character, read_line
from extractors.readers.scan.segments import Phrase, Segments, segment
from extractors.readers.scan.spelling import Spelt, measure, spell

_POINTS_PER_PIXEL = 72 / 200
_SAMPLES = 5
_SURE, _CERTAIN = 0.9, 0.96


def read_sheet(picture: Image, to_user: Matrix) -> Sheet:
    found, back = _upright(np.asarray(picture, np.uint8))
    measures = [measure(phrase) for phrase in found.phrases]
    usual = median(size for _, size in measures) if measures else 0
    readings = [_characters(found, phrase) for phrase in found.phrases]
    legible = [measured[0] for measured, reading in zip(measures, readings, strict=True) if _sureness(reading) > _SURE]
    pieces: list[Piece] = []
    for phrase, reading, (baseline, size) in zip(found.phrases, readings, measures, strict=True):
        if not _is_decoration(phrase, reading, found, any(abs(baseline - other) < LETTER for other in legible)):
            # Ink gives only a rough size: a word without tall letters looks small.
            size = usual if 0.7 < size / usual < 1.15 else size
            pieces += _pieces(spell(phrase, reading, baseline, size), baseline, size, back.then(to_user))
    return Sheet(pieces, [Rect(*(side * _POINTS_PER_PIXEL for side in rule)) for rule in found.rules])


def _upright(picture: Pixels) -> tuple[Segments, Matrix]:
    """Try the four ways up, the likeliest first: the model is far surer of words that stand the right way."""
    tried = []
    for image, back in _ways_up(picture):
        found = segment(image)
        words = sorted(found.phrases, key=lambda phrase: abs(len(phrase.marks) - 14))[:_SAMPLES]
        readings = [_characters(found, phrase) for phrase in words]
        legibility = sum(_sureness(reading) * min(1, len(reading) / 3) for reading in readings) / max(1, len(words))
        if legibility > _CERTAIN:
            return found, back
        tried.append((legibility, found, back))
    return max(tried, key=lambda attempt: attempt[0])[1:]


def _ways_up(picture: Pixels) -> Iterator[tuple[Pixels, Matrix]]:
    for other_axis in (False, True):
        level, back = straightened(picture, other_axis=other_axis)
        image = evened(with_dark_text(level))
        yield image, back
        yield np.ascontiguousarray(image[::-1, ::-1]), Matrix(-1, 0, 0, -1, *image.shape[::-1]).then(back)


def _sureness(characters: list[Character]) -> float:
    return fmean(character.confidence for character in characters) if characters else 0


def _characters(found: Segments, phrase: Phrase) -> list[Character]:
    if bars := phrase.bars():
        return [Character(bars, phrase.bounds[0], _SURE)]
    crop, offset = found.crop(phrase)
    return [character._replace(x=character.x + offset) for character in read_line(crop)]


def _is_decoration(phrase: Phrase, reading: list[Character], found: Segments, beside_text: bool) -> bool:
    """Scraps of a logo or a stamp. What is illegible in a line of real text is kept, to show that it was missed."""
    sureness = _sureness(reading)
    if sureness > _SURE and len(reading) > 2:
        return False
    left, top, right, bottom = phrase.bounds
    in_graphic = any(graphic.holds((left + right) / 2, (top + bottom) / 2) for graphic in found.graphics)
    return (in_graphic and not beside_text) or bottom - top > 3 * LETTER or (sureness < 0.7 and not beside_text)


def _pieces(spelt: list[Spelt], baseline: float, size: float, to_user: Matrix) -> Iterator[Piece]:
    y, points = baseline * _POINTS_PER_PIXEL, size * _POINTS_PER_PIXEL
    for text, start, end, spaced, raised in spelt:
        box = to_user.box(start, baseline - ASCENT * size, end, baseline + DESCENT * size)
        # A space must show as a gap, however close the ink is.
        left = (start + 0.06 * size * bool(spaced)) * _POINTS_PER_PIXEL
        right = max(left, end * _POINTS_PER_PIXEL)
        yield Piece(text, left, right, y, points, box, spaced=spaced, ocr=True, script=int(raised))
