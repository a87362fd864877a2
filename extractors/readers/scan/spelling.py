"""Turn the characters recognised in a phrase into pieces, with the spaces and exponents that its ink shows."""

from collections.abc import Iterator
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

import numpy as np

from extractors.document import UNKNOWN_GLYPH
from extractors.readers.pdf.symbols import kind, sign
from extractors.readers.scan.cleaning import LETTER
from extractors.readers.scan.engine import Character
from extractors.readers.scan.mending import mend
from extractors.readers.scan.segments import Phrase

_SURE_OF_PHRASE, _SURE_OF_DIGIT = 0.6, 0.5
_CAPITAL = 0.72
# As shares of the font size. A narrow digit leaves a wide gap beside it without any space.
_SPACE, _SPACE_IN_A_NUMBER, _SPACE_BESIDE_A_ONE = 0.3, 0.34, 0.55


class Spelt(NamedTuple):
    """Characters that touch, all digits or none. In pixels."""

    text: str
    left: float
    right: float
    spaced: bool | None
    raised: bool


def measure(phrase: Phrase) -> tuple[float, float]:
    """The baseline and the font size, in pixels."""
    marks = phrase.marks
    heights = marks[:, 3] - marks[:, 1]
    letters = marks[heights >= 0.5 * heights.max()]
    if heights.max() < LETTER / 3:
        return float(marks[:, 3].max()) + LETTER / 3, LETTER / _CAPITAL
    baseline = float(np.percentile(letters[:, 3], 40, method="nearest"))
    standing = letters[np.abs(letters[:, 3] - baseline) <= 2]
    return baseline, max(baseline - float(standing[:, 1].min()), LETTER / 2) / _CAPITAL


def spell(phrase: Phrase, characters: list[Character], baseline: float, size: float) -> list[Spelt]:
    left, _, right, _ = phrase.bounds
    characters = [c._replace(text="/") if c.text in "I1l|" and _on_a_slash(phrase, c.x) else c for c in characters]
    signs = [c._replace(text=text) for c in characters for text in sign(ord(c.text[0]), "", False)]
    signs = [c._replace(text=text) for c, text in zip(signs, mend("".join(c.text for c in signs)), strict=True)]
    printed = [character for character in signs if character.text != " "]
    if not printed or fmean(character.confidence for character in printed) < _SURE_OF_PHRASE:
        return [Spelt(UNKNOWN_GLYPH, left, right, None, False)]
    after_space = {id(after) for before, after in pairwise(signs) if before.text == " "}
    spelt: list[Spelt] = []
    for character, (start, end) in zip(printed, _extents(phrase, printed), strict=True):
        text = UNKNOWN_GLYPH if character.text.isdigit() and character.confidence < _SURE_OF_DIGIT else character.text
        raised = text.isdecimal() and _is_raised(phrase, start, end, baseline, size)
        if not spelt:
            spelt.append(Spelt(text, start, end, None, False))
            continue
        last = spelt[-1]
        spaced = id(character) in after_space or start - last.right > _space(last.text[-1], text) * size
        if raised and last.text == "-" and len(spelt) > 1:
            last = spelt[-1] = last._replace(raised=True)
        if not spaced and raised == last.raised and kind(text) == kind(last.text):
            spelt[-1] = last._replace(text=last.text + text, right=end)
        else:
            spelt.append(Spelt(text, start, end, spaced, raised))
    return spelt


def _space(before: str, after: str) -> float:
    if "1" in (before, after) or before in ".(-" or after in ".,)":
        return _SPACE_BESIDE_A_ONE
    return _SPACE_IN_A_NUMBER if before.isdecimal() or after.isdecimal() else _SPACE


def _extents(phrase: Phrase, characters: list[Character]) -> Iterator[tuple[float, float]]:
    """Two characters part at the widest gap in the ink between the places where the model saw them."""
    marks = phrase.marks[np.argsort(phrase.marks[:, 0])]
    ends = np.maximum.accumulate(marks[:, 2]).tolist()
    gaps = [(end, start) for end, start in zip(ends, marks[1:, 0].tolist(), strict=False) if start > end]
    start = float(marks[0, 0])
    for before, after in pairwise(characters):
        between = [gap for gap in gaps if before.x < (gap[0] + gap[1]) / 2 <= after.x and gap[0] > start]
        middle = max((before.x + after.x) / 2, start + 1)
        end, following = max(between, key=lambda gap: gap[1] - gap[0], default=(middle, middle))
        yield start, end
        start = following
    yield start, max(ends[-1], start + 1)


def _on_a_slash(phrase: Phrase, x: float) -> bool:
    """The model takes a lone slash for an I or a 1. A slash leans further than italics and has no serif."""
    index = int(np.argmin(np.abs((phrase.marks[:, 0] + phrase.marks[:, 2]) / 2 - x)))
    ys, xs = np.nonzero(phrase.blot(index))
    height = int(np.ptp(ys)) + 1
    if height < 0.7 * LETTER:
        return False
    slope, offset = np.polyfit(ys, xs, 1)
    return bool(slope < -0.235 and np.abs(xs - slope * ys - offset).max() < 0.13 * height)


def _is_raised(phrase: Phrase, left: float, right: float, baseline: float, size: float) -> bool:
    marks = phrase.marks
    own = marks[np.minimum(marks[:, 2], right) - np.maximum(marks[:, 0], left) > 0.3 * (right - left)]
    if not len(own):
        return False
    return bool(own[:, 3].max() < baseline - 0.2 * size and (own[:, 3] - own[:, 1]).max() > 0.28 * size)
