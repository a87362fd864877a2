"""Read what is drawn on a page: rules, tick boxes and pictures."""

import ctypes
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import pypdfium2
import pypdfium2.raw as raw

from extractors.readers import sizes
from extractors.readers.compose.geometry import Matrix, Piece, Rect, from_user_space, to_user_space
from extractors.readers.compose.symbols import EMPTY_BOX, TICKED_BOX
from extractors.readers.pdf import native
from extractors.readers.sizes import refuse_above

# In points. A fill thicker than a rule is shading; one thicker than a hairline may be a strip of it.
_RULE_WIDTH, _HAIRLINE, _STRAIGHT = 3.2, 1.6, 0.8
_TICK_BOX_SIDES = (5, 14)
_MAX_SEGMENTS = 20_000
_MAX_FORM_DEPTH = 16

_Point = tuple[float, float]


class Picture(NamedTuple):
    rect: Rect
    pixels: int


@dataclass(slots=True)
class Drawings:
    """`curves` counts filled curved shapes, which in great numbers are text turned into outlines."""

    rules: list[Rect] = field(default_factory=list)
    ticks: list[Piece] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)
    curves: int = 0


def read_drawings(page: pypdfium2.PdfPage, number: int) -> Drawings:
    collector = _Collector(number)
    handle = native.address(page.raw)
    collector.walk(handle, native.page_count(handle), native.page_object, None, 0)
    return collector.finish()


class _Collector:
    def __init__(self, number: int) -> None:
        self._number = number
        self._found = Drawings()
        self._objects = 0
        self._shades: set[tuple[int, ...]] = set()
        self._strips: list[tuple[Rect, tuple[int, ...]]] = []
        self._squares: list[Rect] = []
        self._slashes: set[tuple[int, int]] = set()
        self._floats = native.Slots(ctypes.c_float, 6)
        self._ints = native.Slots(ctypes.c_int, 2)

    def walk(self, parent: int, count: int, child: Callable[..., int], outer: Matrix | None, depth: int) -> None:
        self._count(count)
        for handle, kind in native.children(child, parent, count):
            if kind == raw.FPDF_PAGEOBJ_PATH:
                self._path(handle, outer)
            elif kind == raw.FPDF_PAGEOBJ_IMAGE:
                self._image(handle, outer)
            elif kind == raw.FPDF_PAGEOBJ_FORM and depth < _MAX_FORM_DEPTH:
                self.walk(handle, native.form_count(handle), native.form_object, self._matrix(handle, outer), depth + 1)

    def finish(self) -> Drawings:
        self._found.rules += (rect for rect, colour in self._strips if colour not in self._shades)
        for square in self._squares:
            x, y = _spot(square)
            ticked = any((x + dx, y + dy) in self._slashes for dx in (-1, 0, 1) for dy in (-1, 0, 1))
            text, baseline = TICKED_BOX if ticked else EMPTY_BOX, square.bottom - 0.1 * square.height
            self._found.ticks.append(
                Piece(text, square.left, square.right, baseline, square.height, to_user_space(square), spaced=True)
            )
        return self._found

    def _count(self, objects: int) -> None:
        self._objects += objects
        refuse_above(self._objects, sizes.MAX_OBJECTS_ON_A_PAGE, f"drawing objects on page {self._number}")

    def _matrix(self, handle: int, outer: Matrix | None) -> Matrix:
        native.object_matrix(handle, self._floats.at[0])
        own = Matrix(*self._floats.values[:])
        return own.then(outer) if outer else own

    def _bounds(self, handle: int, outer: Matrix | None) -> Rect:
        native.object_bounds(handle, *self._floats.at[:4])
        box = self._floats.values[:4]
        return from_user_space(outer.box(*box) if outer else box)

    def _image(self, handle: int, outer: Matrix | None) -> None:
        rect = self._bounds(handle, outer)
        if min(rect.width, rect.height) <= _HAIRLINE:
            self._found.rules.append(rect)
        elif native.image_size(handle, *self._ints.at):
            self._found.pictures.append(Picture(rect, self._ints.values[0] * self._ints.values[1]))

    def _path(self, handle: int, outer: Matrix | None) -> None:
        rect = self._bounds(handle, outer)
        width, height = rect.width, rect.height
        if width <= _RULE_WIDTH and height <= _RULE_WIDTH:
            return
        native.path_mode(handle, *self._ints.at)
        filled, stroked = self._ints.values[:]
        segments = native.path_count(handle)
        if not (filled or stroked) or segments > _MAX_SEGMENTS:
            return
        if segments <= 5 and min(width, height) <= _HAIRLINE:
            self._found.rules.append(rect)
            return
        for points in self._subpaths(handle, segments, outer, bool(stroked)):
            if stroked:
                self._stroke(points)
            else:
                self._fill(points, handle)

    def _subpaths(self, handle: int, segments: int, outer: Matrix | None, stroked: bool) -> Iterator[list[_Point]]:
        """The straight stretches of a path. A fill with a curve in it is a letter or a logo, and gives none."""
        matrix = self._matrix(handle, outer)
        points: list[_Point] = []
        for index in range(segments):
            segment = native.path_segment(handle, index)
            kind = native.segment_type(segment)
            if kind == raw.FPDF_SEGMENT_BEZIERTO and not stroked:
                self._found.curves += max(1, segments // 25)
                return
            if kind != raw.FPDF_SEGMENT_LINETO:
                if len(points) > 1:
                    yield points
                points = []
            native.segment_point(segment, *self._floats.at[:2])
            x, y = matrix.point(*self._floats.values[:2])
            points.append((x, -y))
        if len(points) > 1:
            yield points

    def _stroke(self, points: list[_Point]) -> None:
        rect = _around(points)
        sides = [_around(pair) for pair in pairwise(points)]
        straight = [side for side in sides if min(side.width, side.height) <= _STRAIGHT]
        small = all(_TICK_BOX_SIDES[0] <= side <= _TICK_BOX_SIDES[1] for side in (rect.width, rect.height))
        if small and not straight:
            self._slashes.add(_spot(rect))
        elif small and len(straight) >= 4 and abs(rect.width - rect.height) < 1:
            self._squares.append(rect)
        else:
            self._found.rules += straight

    def _fill(self, points: list[_Point], handle: int) -> None:
        rect = _around(points)
        thickness = min(rect.width, rect.height)
        if thickness <= _HAIRLINE:
            self._found.rules.append(rect)
        elif thickness <= _RULE_WIDTH:
            self._strips.append((rect, native.fill_colour(handle)))
        elif max((colour := native.fill_colour(handle))[:3]) > 100:
            self._shades.add(colour)


def _around(points: list[_Point] | tuple[_Point, ...]) -> Rect:
    xs, ys = zip(*points, strict=True)
    return Rect(min(xs), min(ys), max(xs), max(ys))


def _spot(rect: Rect) -> tuple[int, int]:
    return int((rect.left + rect.right) // 6), int((rect.top + rect.bottom) // 6)
