"""Cut a cleaned scan into rules and phrases, so that no phrase crosses from one cell into the next."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from extractors.readers import sizes
from extractors.readers.compose.geometry import Rect
from extractors.readers.scan.cleaning import (
    FAINT,
    LETTER,
    Pixels,
    artwork,
    components,
    darker,
    evened,
    ink_level,
    morph,
    painted,
    with_dark_text,
)
from extractors.readers.sizes import refuse_above

# In pixels, for letters LETTER high.
_SHORTEST_ACROSS, _SHORTEST_DOWN, _THICKEST_RULE, _SMALLEST_GRID = 45, 31, 9, 90
_SMALLEST_LETTER, _TALLEST_LETTER, _SPECK = 8, 110, 3
_REACH = 0.6
_DOT, _SHORTEST_LEADER = 9, 6


@dataclass(slots=True)
class Phrase:
    """`marks` holds left, top, right and bottom of each blot of ink, and `labels` their numbers in `sheet`."""

    marks: NDArray[np.int32]
    labels: NDArray[np.int64]
    sheet: NDArray[np.int32]

    def blot(self, index: int) -> NDArray[np.bool_]:
        left, top, right, bottom = self.marks[index].tolist()
        return np.asarray(self.sheet[top:bottom, left:right] == self.labels[index])

    def bars(self) -> str:
        """What a phrase of nothing but dots or level bars says: the model cannot read those alone."""
        widths, heights = (self.marks[:, 2:] - self.marks[:, :2]).T
        if len(widths) >= _SHORTEST_LEADER and max(widths.max(), heights.max()) <= _DOT and np.ptp(heights) <= 2:
            return "." * len(widths)
        if heights.max() >= LETTER / 3 or (widths < 1.5 * heights).all():
            return ""
        return "=" if len(widths) == 2 and abs(self.marks[0, 1] - self.marks[1, 1]) > heights.max() else "-"

    @property
    def bounds(self) -> tuple[int, int, int, int]:
        return _box(self.marks)


@dataclass(slots=True)
class Segments:
    """`graphics` are the places of logos, stamps and signatures, and `lettering` the labels of all phrases."""

    rules: list[Rect]
    phrases: list[Phrase]
    image: Pixels
    graphics: list[Rect]
    lettering: NDArray[np.int64]

    def crop(self, phrase: Phrase) -> tuple[Pixels, int]:
        """The phrase alone on white with a margin, and the x of the crop's left edge."""
        left, top, right, bottom = phrase.bounds
        left, top = max(left - 3, 0), max(top - 2, 0)
        window = np.s_[top : bottom + 2, left : right + 3]
        own = morph(np.isin(phrase.sheet[window], phrase.labels).astype(np.uint8), cv2.MORPH_DILATE, 7, 5)
        alone = np.where(own, self.image[window], 255).astype(np.uint8)
        margin = max(2, round(0.14 * len(alone)), (LETTER + 8 - len(alone)) // 2)
        return np.pad(alone, ((margin, margin), (2 * margin, 2 * margin)), constant_values=255), left - 2 * margin

    def wide_crop(self, phrase: Phrase) -> tuple[Pixels, int]:
        """As `crop`, but with all nearby that is no other phrase: a point or minus may be too faint to be ink."""
        left, top, right, bottom = phrase.bounds
        left, top = max(left - LETTER, 0), max(top - 3, 0)
        window = np.s_[top : bottom + 3, left : right + LETTER // 2]
        foreign = np.isin(phrase.sheet[window], np.setdiff1d(self.lettering, phrase.labels)).astype(np.uint8)
        near = np.where(morph(foreign, cv2.MORPH_DILATE, 3, 3), 255, self.image[window]).astype(np.uint8)
        margin = max(4, round(0.22 * len(near)), (LETTER + 16 - len(near)) // 2)
        return np.pad(near, margin, constant_values=255), left - margin


def segment(level: Pixels) -> Segments:
    plain = with_dark_text(level)
    image = evened(plain)
    rules, across, down = _find_rules(image)
    image = np.where(morph(across | down, cv2.MORPH_DILATE, 3, 3), 255, image).astype(np.uint8)
    labels, stats = components(darker(image, ink_level(image)))
    marks = np.column_stack([stats[:, :2], stats[:, :2] + stats[:, 2:4]])
    usable = np.flatnonzero((stats[:, 4] >= _SPECK) & (stats[:, 3] <= _TALLEST_LETTER))
    refuse_above(len(usable), sizes.MAX_MARKS_IN_A_PICTURE, "separate marks in a picture")
    dots = (stats[:, 2:4].max(axis=1) <= _DOT) & (stats[:, 4] > 0.7 * stats[:, 2] * stats[:, 3])
    leaders = _leaders(marks, usable[dots[usable]])
    usable = np.setdiff1d(usable, [index for leader in leaders for index in leader]).astype(np.int64)
    groups = _gathered(_chained(marks, usable, down), marks, down) + leaders
    graphics = artwork(plain) + [Rect(*mark) for mark in marks[stats[:, 2:4].min(axis=1) > 3 * LETTER].tolist()]
    phrases = [Phrase(marks[group], np.array(group) + 1, labels) for group in groups]
    return Segments(rules, phrases, image, graphics, np.array([i + 1 for group in groups for i in group], np.int64))


def _find_rules(image: Pixels) -> tuple[list[Rect], Pixels, Pixels]:
    """The rules, with masks of the horizontal and the vertical ones."""
    labels, stats = components(darker(image, FAINT))
    # Straight strokes count only in something bigger than a letter or a smudged word, and less solid than a logo.
    sprawling = (stats[:, 2:4].max(axis=1) >= _SMALLEST_GRID) & (
        (stats[:, 3] > 2 * LETTER) | (stats[:, 2] > 2 * _SMALLEST_GRID) | (stats[:, 3] <= _THICKEST_RULE)
    )
    sprawling &= (stats[:, 4] < 0.3 * stats[:, 2] * stats[:, 3]) | (stats[:, 2:4].min(axis=1) <= 2 * LETTER)
    drawn = painted(labels, sprawling)
    rules: list[Rect] = []
    masks: list[Pixels] = []
    for size in ((_SHORTEST_ACROSS, 1), (1, _SHORTEST_DOWN)):
        labels, stats = components(morph(drawn, cv2.MORPH_OPEN, *size))
        lengths = stats[:, 2:4].max(axis=1)
        real = stats[:, 4] <= _THICKEST_RULE * lengths
        if masks:
            # A bracket that stands on an underline is as tall as a cell's side, but has no rule at its top.
            for index in np.flatnonzero(lengths < 3 * LETTER).tolist():
                x, y, width = stats[index, :3].tolist()
                real[index] &= masks[0][max(y - 3, 0) : y + 6, x : x + width].any()
        masks.append(painted(labels, real))
        rules += [Rect(x, y, x + width, y + height) for x, y, width, height, _ in stats[real].tolist()]
    return rules, masks[0], masks[1]


def _leaders(marks: NDArray[np.int32], dots: NDArray[np.int64]) -> list[list[int]]:
    """Rows of dots, as in a table of contents. Read with the words beside them, they make those illegible."""
    if not len(dots):
        return []
    canvas = np.zeros(marks[dots, :1:-1].max(axis=0) + 1, np.uint8)
    canvas[marks[dots, 3], marks[dots, 2]] = 1
    labels, _ = components(morph(canvas, cv2.MORPH_DILATE, 15, 3))
    rows: dict[int, list[int]] = {}
    for index, label in zip(dots.tolist(), labels[marks[dots, 3], marks[dots, 2]].tolist(), strict=True):
        rows.setdefault(label, []).append(index)
    return [row for row in rows.values() if len(row) >= _SHORTEST_LEADER and np.ptp(marks[row, 3]) <= _DOT]


def _chained(marks: NDArray[np.int32], usable: NDArray[np.int64], down: Pixels) -> list[list[int]]:
    """Letters whose middles are level and near form a group. A dot or a dash is a group of its own."""
    canvas = np.zeros(down.shape, np.uint8)
    letters, groups = [], []
    for index, (left, top, right, bottom) in zip(usable.tolist(), marks[usable].tolist(), strict=True):
        height, middle = bottom - top, (top + bottom) // 2
        if height < _SMALLEST_LETTER:
            groups.append([index])
            continue
        reach, half = round(_REACH * min(max(height, LETTER), 2 * LETTER)), max(2, min(height // 5, 6))
        canvas[max(middle - half, 0) : middle + half + 1, max(left - reach, 0) : right + reach] = 1
        letters.append((index, middle, (left + right) // 2))
    canvas[down > 0] = 0
    labels, _ = components(canvas)
    chains: dict[int, list[int]] = {}
    for index, y, x in letters:
        chains.setdefault(int(labels[y, x]) or -index - 1, []).append(index)
    return groups + list(chains.values())


def _gathered(groups: list[list[int]], marks: NDArray[np.int32], down: Pixels) -> list[list[int]]:
    """Give points, signs and exponents to the nearest phrase. Of those that stand alone, only dashes are kept."""
    boxes = [_box(marks[group]) for group in groups]
    owners = np.zeros(down.shape, np.int32)
    kept: list[list[int]] = []
    for index in sorted(range(len(groups)), key=lambda i: (boxes[i][1] - boxes[i][3], boxes[i][0] - boxes[i][2])):
        left, top, right, bottom = boxes[index]
        small = bottom - top < _SMALLEST_LETTER
        owner = _nearest(owners, down, boxes[index], small) if small or bottom - top < 0.85 * LETTER else 0
        if owner:
            kept[owner - 1] += groups[index]
        elif not small or right - left >= max(6, 2 * (bottom - top)):
            kept.append(groups[index])
            owner = len(kept)
        if owner:
            window = owners[top:bottom, left:right]
            window[window == 0] = owner
    return _rejoined(kept, marks, owners, down)


def _rejoined(
    groups: list[list[int]], marks: NDArray[np.int32], owners: NDArray[np.int32], down: Pixels
) -> list[list[int]]:
    """Join the phrases that only a colon or an equals sign, now part of one of them, had kept apart."""
    boxes = [_box(marks[group]) for group in groups]
    for index in sorted(range(len(groups)), key=lambda index: -boxes[index][0]):
        left, top, _, bottom = boxes[index]
        middle, start = (top + bottom) // 2, max(left - round(0.8 * LETTER), 0)
        near = owners[top:bottom, start : left + 2]
        for other in np.unique(near[near > 0] - 1).tolist():
            level = abs((boxes[other][1] + boxes[other][3]) // 2 - middle) <= LETTER / 3
            if level and boxes[other][0] < left and not down[middle, start:left].any():
                groups[other] += groups[index]
                groups[index] = []
                break
    return [group for group in groups if group]


def _box(marks: NDArray[np.int32]) -> tuple[int, int, int, int]:
    left, top = marks[:, :2].min(axis=0).tolist()
    right, bottom = marks[:, 2:].max(axis=0).tolist()
    return left, top, right, bottom


def _nearest(owners: NDArray[np.int32], down: Pixels, box: tuple[int, ...], small: bool) -> int:
    left, top, right, bottom = box
    slack, reach = (4, LETTER) if small else (-((bottom - top) // 4), LETTER // 2)
    x0, y0, middle = max(left - reach, 0), max(top - slack, 0), (top + bottom) // 2
    walls: NDArray[np.int64] = np.flatnonzero(down[middle, x0 : right + reach]) + x0
    x1 = int(walls[walls >= right].min(initial=right + reach))
    x0 = int(walls[walls < left].max(initial=x0))
    ys, xs = np.nonzero(owners[y0 : bottom + slack, x0:x1])
    if not len(xs):
        return 0
    best = int(np.argmin(np.maximum(left - x0 - xs, xs + x0 - right).clip(0) + 3 * np.abs(ys + y0 - middle)))
    return int(owners[ys[best] + y0, xs[best] + x0])
