"""Turn the characters recognised in a phrase into pieces, with the spaces and exponents that its ink shows."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from statistics import fmean

import numpy as np

from extractors.document import UNKNOWN_GLYPH
from extractors.readers.compose.symbols import SUPERSCRIPTS, kind, sign
from extractors.readers.scan.cleaning import LETTER
from extractors.readers.scan.doubts import Spelt
from extractors.readers.scan.engine import Character
from extractors.readers.scan.mending import mend
from extractors.readers.scan.segments import Phrase

_SURE_OF_PHRASE, _SURE_OF_DIGIT = 0.6, 0.5
_CAPITAL, _SLASH_LEAN = 0.72, 0.14
_EXPONENT_SIGNS = frozenset("0123456789.,-+/" + SUPERSCRIPTS)
# As shares of the font size. A narrow digit leaves a wide gap beside it without any space.
_SPACE, _SPACE_IN_A_NUMBER, _SPACE_BESIDE_A_ONE = 0.3, 0.34, 0.55


def measure(phrase: Phrase) -> tuple[float, float]:
    """The baseline and the font size, in pixels."""
    marks = phrase.marks
    heights = marks[:, 3] - marks[:, 1]
    letters = marks[heights >= 0.5 * heights.max()]
    if phrase.bars():
        return float(marks[:, 3].max()) + LETTER / 3 * (phrase.bars() in ("-", "=")), LETTER / _CAPITAL
    baseline = float(np.percentile(letters[:, 3], 40, method="nearest"))
    height = baseline - float(letters[np.abs(letters[:, 3] - baseline) <= 2][:, 1].min())
    # No descender hangs this low: most of the letters were an exponent.
    if len(lower := letters[letters[:, 3] - baseline > 0.55 * height]):
        baseline, height = float(lower[:, 3].min()), float((lower[:, 3] - lower[:, 1]).max())
    return baseline, max(height, LETTER / 2) / _CAPITAL


def spell(phrase: Phrase, characters: list[Character], baseline: float, size: float) -> list[Spelt]:
    left, _, right, _ = phrase.bounds
    characters = [c._replace(text="/") if c.text in "I1l|" and _on_a_slash(phrase, c.x) else c for c in characters]
    signs = [c._replace(text=text) for c in characters for text in sign(ord(c.text[0]), "", False)]
    signs = [c._replace(text=text) for c, text in zip(signs, mend("".join(c.text for c in signs)), strict=True)]
    signs = [c._replace(text="λ/") if (c.text, d.text) == ("λ", "2") else c for c, d in pairwise([*signs, *signs[:1]])]
    printed = [character for character in signs if character.text != " "]
    if not printed or fmean(character.confidence for character in printed) < _SURE_OF_PHRASE:
        return [Spelt(UNKNOWN_GLYPH, left, right, None, False)]
    after_space = {id(after) for before, after in pairwise(signs) if before.text == " "}
    spelt: list[Spelt] = []
    exponents = set(_exponents(phrase, printed, baseline, size))
    for index, (character, (start, end)) in enumerate(zip(printed, _extents(phrase, printed), strict=True)):
        text = UNKNOWN_GLYPH if character.text.isdigit() and character.confidence < _SURE_OF_DIGIT else character.text
        raised = index in exponents
        if not spelt:
            spelt.append(Spelt(text, start, end, None, False, character.rivals))
            continue
        last = spelt[-1]
        spaced = id(character) in after_space or start - last.right > _space(last.text[-1], text) * size
        spaced = spaced and not raised
        if not spaced and raised == last.raised and kind(text) == kind(last.text):
            rivals = (*(rival + text for rival in last.rivals), *(last.text + rival for rival in character.rivals))
            spelt[-1] = last._replace(text=last.text + text, right=end, rivals=rivals)
        else:
            spelt.append(Spelt(text, start, end, spaced, raised, character.rivals))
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
    """The model takes a slash for an I or a 1. A slash is one plain stroke that leans more than its neighbours."""
    order = np.argsort(np.abs((phrase.marks[:, 0] + phrase.marks[:, 2]) / 2 - x))[:9].tolist()
    height = phrase.marks[order[0], 3] - phrase.marks[order[0], 1]
    lean, spread = _stroke(phrase, order[0])
    if height < 0.7 * LETTER or lean < _SLASH_LEAN or spread > 0.14 * height:
        return False
    others = [_stroke(phrase, index)[0] for index in order[1:]]
    return lean > _SLASH_LEAN + 0.1 or not others or sorted(others)[len(others) // 3] < 0.07


def _stroke(phrase: Phrase, index: int) -> tuple[float, float]:
    """How far a mark leans to the right for its height, and how far its ink strays from that line."""
    ys, xs = np.nonzero(phrase.blot(index))
    ys, xs = ys - ys.mean(), xs - xs.mean()
    lean = -float((xs * ys).sum() / max((ys * ys).sum(), 1))
    return lean, float(np.abs(xs + lean * ys).max())


def _exponents(phrase: Phrase, characters: list[Character], baseline: float, size: float) -> Iterator[int]:
    """Indices of the characters that answer to marks above the baseline."""
    marks = sorted(phrase.marks.tolist())
    for aloft, group in groupby(marks, key=lambda mark: mark[3] < baseline - 0.2 * size):
        run = list(group)
        while run and run[-1][3] - run[-1][1] < 0.28 * size:
            run.pop()
        if not aloft or not run or run[0] is marks[0]:
            continue
        left, right = run[0][0], run[-1][2]
        # The upper half of a broken digit has its lower half beneath it.
        if any(
            min(mark[2], right) - max(mark[0], left) > (right - left) / 2 for mark in marks if mark[1] >= run[-1][3] - 3
        ):
            continue
        nearest = sorted(range(len(characters)), key=lambda index: abs(characters[index].x - (left + right) / 2))
        chosen = nearest[: max(len(run), sum(left <= character.x <= right for character in characters))]
        signs = [characters[index].text for index in chosen]
        # A 9 that has lost its tail stands no higher than the digits beside it.
        stump = signs == ["9"] and run[0][1] > baseline - (_CAPITAL + 0.06) * size
        if not stump and _EXPONENT_SIGNS.issuperset(signs) and any(map(str.isdigit, signs)):
            yield from chosen
            # The 0 of a raised 0.5 may have run into the letter before it.
            if (first := min(chosen)) and characters[first].text in ".," and characters[first - 1].text == "0":
                yield first - 1
