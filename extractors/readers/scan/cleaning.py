"""Make a scan look like fresh print: black on white, level, and with letters of a known size."""

from typing import TypeAlias

import cv2
import numpy as np
from numpy.typing import NDArray

from extractors.readers.compose.geometry import Matrix, Rect

Pixels: TypeAlias = NDArray[np.uint8]

# Grey levels of an evened image: text is darker than the first, and the faintest rule darker than the second.
INK, FAINT = 165, 215
# The median height in pixels of the letters of 10 point text at 200 dots an inch.
LETTER = 18
_LONGEST_SIDE = 4500
_MAX_SKEW = 6.0
# Print whose darkest tenth is lighter than this is pale.
_BLACK = 30


def morph(image: Pixels, operation: int, width: int, height: int) -> Pixels:
    return np.asarray(cv2.morphologyEx(image, operation, np.ones((height, width), np.uint8)), np.uint8)


def darker(image: Pixels, level: int) -> Pixels:
    return (image < level).astype(np.uint8)


def components(mask: Pixels) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
    """A label for each pixel, and left, top, width, height and area for each label from 1."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask, connectivity=8)
    return np.asarray(labels, np.int32), np.asarray(stats[1:], np.int32)


def painted(labels: NDArray[np.int32], chosen: NDArray[np.bool_]) -> Pixels:
    """A mask of the chosen components."""
    return np.asarray(np.concatenate([[0], chosen]).astype(np.uint8)[labels], np.uint8)


def evened(image: Pixels) -> Pixels:
    """Shading, stains and uneven light become white."""
    return np.asarray(cv2.divide(image, morph(image, cv2.MORPH_CLOSE, 15, 15), scale=255), np.uint8)


def ink_level(image: Pixels) -> int:
    """The grey level that parts ink from paper. In pale or blurred print, points and hairlines are lighter than INK."""
    ink = image[image < INK]
    black = float(np.percentile(ink, 10)) if ink.size else 0
    if black < _BLACK:
        return INK
    darkish, paper = np.percentile(image[::4, ::4], (25, 50)).tolist()
    return round(max(INK, min(INK + (255 - INK) * black / 255, paper - 8 * (paper - darkish), FAINT)))


def straightened(image: Pixels, *, other_axis: bool) -> tuple[Pixels, Matrix]:
    """The image with level lines of text, though perhaps upside down, and the map back to its old pixels.

    Whether the lines run across or down is a guess, and `other_axis` reverses it.
    """
    back = Matrix()
    if max(image.shape) > _LONGEST_SIDE:
        image, back = _warped(image, 0, _LONGEST_SIDE / max(image.shape))
    ink = darker(evened(image), INK)
    labels, stats = components(ink)
    sides = stats[:, 2:4].max(axis=1)
    is_letter = (sides >= 5) & (sides < 150) & (stats[:, 4] >= 8)
    letters, lettering = stats[is_letter], painted(labels, is_letter)
    if len(letters) < 5:
        return image, back
    # Smearing along the lines joins more letters than smearing across them.
    reach = max(3, int(np.median(letters[:, 2:4].max(axis=1)) * 0.4))
    along, across = (len(components(morph(lettering, cv2.MORPH_DILATE, *size))[1]) for size in ((reach, 1), (1, reach)))
    sideways = (across < along) != other_axis
    # The taller letters count, lest a footer in small print set the scale of a page.
    scale = 1.1 * LETTER / float(np.percentile(letters[:, 2 if sideways else 3], 80))
    scale = 1 if 0.7 < scale < 1.4 else min(scale, _LONGEST_SIDE / max(image.shape))
    angle = _skew(np.rot90(ink) if sideways else ink) + 90 * sideways
    if angle == 0 and scale == 1:
        return image, back
    image, undo = _warped(image, angle, scale)
    return image, undo.then(back)


def with_dark_text(image: Pixels) -> Pixels:
    """Invert the cells that are printed light on dark. Their edges become rules."""
    solid = morph(morph(darker(image, 175), cv2.MORPH_OPEN, 25, 5), cv2.MORPH_CLOSE, 9, 31)
    image = image.copy()
    for left, top, width, height, area in components(solid)[1].tolist():
        if width < 90 or height < 24 or area < 0.8 * width * height:
            continue
        patch = image[top : top + height, left : left + width]
        inner = patch[3:-3, 3:-3]
        ground = float(np.median(inner))
        flat = (np.abs(inner - ground) < 20).mean() > 0.6
        if flat and ground < 175 and (inner > ground + 60).sum() > 2 * (inner < ground - 60).sum() + 30:
            patch[:] = 255 - np.clip((patch - ground) * 255 / (255 - ground), 0, 255)
            cv2.rectangle(image, (left, top), (left + width - 1, top + height - 1), (0,), 2)
    return image


def artwork(image: Pixels) -> list[Rect]:
    """Where the photographs and solid logos are: dark ground that is not the even shading of cells."""
    ground = morph(image, cv2.MORPH_CLOSE, 9, 9)
    labels, stats = components(darker(ground, 190))
    found = []
    for label, (left, top, width, height, area) in enumerate(stats.tolist(), 1):
        if min(width, height) > LETTER:
            window = np.s_[top : top + height, left : left + width]
            tones = ground[window][labels[window] == label]
            even = (np.abs(tones - np.median(tones)) < 15).mean() > 0.7
            if not even or (area < 0.8 * width * height and max(width, height) < 20 * LETTER):
                found.append(Rect(left - LETTER, top - LETTER, left + width + LETTER, top + height + LETTER))
    return found


def _skew(ink: Pixels) -> float:
    """The angle in degrees at which the ink falls into the sharpest rows."""
    ys, xs = np.nonzero(ink)
    step = max(1, len(xs) // 40_000) | 1
    ys, xs = ys[::step], xs[::step]

    def sharpness(angle: float) -> float:
        rows = np.rint(ys - xs * np.tan(np.radians(angle))).astype(np.int64)
        return float((np.bincount(rows - rows.min()).astype(np.float64) ** 2).sum())

    coarse = max(np.arange(-_MAX_SKEW, _MAX_SKEW + 0.1, 0.25).tolist(), key=sharpness)
    best = max((coarse + fine / 40 for fine in range(-10, 11)), key=sharpness)
    return float(best) if abs(best) >= 0.07 else 0.0


def _warped(image: Pixels, angle: float, scale: float) -> tuple[Pixels, Matrix]:
    height, width = image.shape
    forward = np.asarray(cv2.getRotationMatrix2D((0, 0), angle, scale), np.float64)
    corners = forward[:, :2] @ np.array([[0, width, 0, width], [0, 0, height, height]])
    forward[:, 2] = -np.rint(corners.min(axis=1))
    size = np.rint(np.ptp(corners, axis=1)).astype(int).tolist()
    source = cv2.GaussianBlur(image, (0, 0), 0.4 / scale) if scale < 0.75 else image
    paper = float(np.percentile(image[::8, ::8], 75))
    warped = cv2.warpAffine(source, forward, size, flags=cv2.INTER_CUBIC, borderValue=(paper,))
    return np.asarray(warped, np.uint8), Matrix(*cv2.invertAffineTransform(forward).T.ravel().tolist())
