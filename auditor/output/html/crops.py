"""Pictures of the page around a finding, with its figure and its inputs boxed."""

import base64
import io
from contextlib import closing
from dataclasses import dataclass
from functools import lru_cache
from statistics import mode
from typing import NamedTuple

import pypdfium2 as pdfium
from PIL import Image, ImageOps

from auditor.output.html.spots import Spot
from auditor.output.pages import text_turns
from extractors.document import Box

_Rectangle = tuple[float, float, float, float]  # Left, top, width and height, in pixels.

_SAMPLED_BOXES = 20
_SCALE = 2.0  # Pixels to a point.
_MOST_PIXELS = 2400
# The rest are in points.
_ABOVE, _ABOVE_INPUT, _BELOW, _SIDE = 70, 42, 26, 10
_NARROWEST = 380
_APART = 170  # A gap that starts a new crop.
_SNAP = 12
_TALLEST_TABLE = 330


@dataclass(frozen=True)
class Frame:
    """A box in a crop's pixels, from its top left corner."""

    spot: Spot
    x: float
    y: float
    width: float
    height: float


@dataclass(frozen=True)
class Crop:
    page: int
    png: str  # Base64.
    width: int
    height: int
    frames: tuple[Frame, ...]


class Drawn(NamedTuple):
    picture: Image.Image
    scale: float
    boxes: list[_Rectangle]


class Cropper:
    def __init__(self, document: pdfium.PdfDocument) -> None:
        self._document = document
        self._render = lru_cache(maxsize=2)(self._picture)

    def crops(self, spots: list[Spot]) -> list[Crop]:
        """Spots without a box, or on a page that cannot be drawn, are left out."""
        by_page: dict[int, list[tuple[Spot, Box]]] = {}
        for spot in spots:
            if spot.place.page and spot.place.box:
                by_page.setdefault(spot.place.page, []).append((spot, spot.place.box))
        crops = []
        for number, boxed in by_page.items():
            try:
                crops += self._crops_of(number, boxed)
            except pdfium.PdfiumError:
                continue
        return sorted(crops, key=lambda crop: all(frame.spot.kind != "figure" for frame in crop.frames))

    def page(self, number: int, boxes: list[Box]) -> Drawn:
        """The whole page, turned so that the text in most of the boxes is upright. Raises PdfiumError."""
        return self._drawn(number, boxes, boxes[:: len(boxes) // _SAMPLED_BOXES + 1])

    def _drawn(self, number: int, boxes: list[Box], upright: list[Box]) -> Drawn:
        with closing(self._document[number - 1]) as page:
            turn = (mode(text_turns(page, upright)) - page.get_rotation() // 90) % 4
            picture = self._render(number, turn)
            converter = pdfium.PdfPosConv(page, (0, 0, *picture.size, turn))
            scale = max(picture.size) / max(page.get_size())
            return Drawn(picture, scale, [_in_pixels(box, converter) for box in boxes])

    def _crops_of(self, number: int, boxed: list[tuple[Spot, Box]]) -> list[Crop]:
        # Turn the page further where that is what makes the first figure upright.
        picture, scale, boxes = self._drawn(number, [box for _, box in boxed], [boxed[0][1]])
        frames = [Frame(spot, *box) for (spot, _), box in zip(boxed, boxes, strict=True)]
        visible = [
            frame
            for frame in frames
            if -frame.width < frame.x < picture.width and -frame.height < frame.y < picture.height
        ]
        return [_cut(number, picture, cluster, scale) for cluster in _clusters(visible, _APART * scale)]

    def _picture(self, number: int, turn: int) -> Image.Image:
        with closing(self._document[number - 1]) as page:
            scale = min(_SCALE, _MOST_PIXELS / max(page.get_size()))
            with closing(page.render(scale=scale, rotation=90 * turn)) as bitmap:
                picture: Image.Image = bitmap.to_pil().convert("RGB")
        return picture


def encoded(picture: Image.Image) -> str:
    """As a PNG in Base64."""
    png = io.BytesIO()
    picture.quantize(64, dither=Image.Dither.NONE).save(png, "PNG")
    return base64.b64encode(png.getvalue()).decode()


def _in_pixels(box: Box, converter: pdfium.PdfPosConv) -> _Rectangle:
    (x1, y1), (x2, y2) = converter.to_bitmap(*box[:2]), converter.to_bitmap(*box[2:])
    return min(x1, x2), min(y1, y2), abs(x2 - x1), abs(y2 - y1)


def _clusters(frames: list[Frame], apart: float) -> list[list[Frame]]:
    clusters: list[list[Frame]] = []
    for frame in sorted(frames, key=lambda frame: frame.y):
        if not clusters or frame.y - clusters[-1][-1].y > apart:
            clusters.append([])
        clusters[-1].append(frame)
    return clusters


def _cut(number: int, picture: Image.Image, frames: list[Frame], scale: float) -> Crop:
    ink = ImageOps.invert(picture.convert("L")).point(lambda value: 255 if value > 40 else 0)
    has_figure = any(frame.spot.kind == "figure" for frame in frames)
    top = _between_lines(ink, frames[0].y - (_ABOVE if has_figure else _ABOVE_INPUT) * scale, scale)
    if has_figure:
        top = _above_table(ink, top, scale)
    bottom = _between_lines(ink, max(frame.y + frame.height for frame in frames) + _BELOW * scale, scale)

    inked_left, _, inked_right, _ = ink.crop((0, top, ink.width, bottom)).getbbox() or (0, 0, ink.width, 0)
    left = max(0, round(min(inked_left, *(frame.x for frame in frames)) - _SIDE * scale))
    right = max(inked_right, *(frame.x + frame.width for frame in frames)) + _SIDE * scale
    cut = picture.crop((left, top, min(picture.width, round(max(right, left + _NARROWEST * scale))), bottom))

    moved = tuple(Frame(frame.spot, frame.x - left, frame.y - top, frame.width, frame.height) for frame in frames)
    return Crop(number, encoded(cut), cut.width, cut.height, moved)


def _between_lines(ink: Image.Image, near: float, scale: float) -> int:
    """The row with the least ink close to `near`, so that a crop does not cut through a line of text."""
    reach = max(1, round(_SNAP * scale))
    middle = min(max(round(near), 0), ink.height)
    rows = range(max(0, middle - reach), min(ink.height, middle + reach) + 1)
    return min(rows, key=lambda row: (_inked(ink, row), abs(row - middle)))


def _above_table(ink: Image.Image, top: int, scale: float) -> int:
    """Follow a table's upright rules to its head, so that the crop shows what the columns are."""
    rows = range(top, max(0, top - round(_TALLEST_TABLE * scale)), -1)
    blank = next((row for row in rows if not _inked(ink, row)), top)
    return top if blank == top else max(0, blank - round(2 * scale))


def _inked(ink: Image.Image, row: int) -> int:
    return ink.crop((0, row, ink.width, row + 1)).histogram()[255]
